"""Why a sheet could not be had, for a reader who did not choose the file and does not run the server."""

import re

# A reason is written for operators: the file's name, the cause, a detail in brackets, and then any advice.
_FILE_NAME = re.compile(r"^[!-~]+: ")
_DETAIL = re.compile(r"\([ -~]+\)|\(.*\)$")
_ADVICE = re.compile(r"。[^。]*ください$")

_NOT_A_SHEET = "届いたファイルが基準表ではないようです"
# By words in the cause, where even that means nothing to such a reader.
_PLAINER = {
    "^接続できません": "気象庁のサイトにつながりません",
    "^応答がありません": "気象庁のサイトから応答がありません",
    "文字コード|一覧表ではない|列の区切り|JSON|Excel|PDFではありません": _NOT_A_SHEET,
    "処理": "ファイルの読み取りが途中で止まりました",
}


def reason_line(reason: str) -> str:
    cause = _DETAIL.sub("", _ADVICE.sub("", _FILE_NAME.sub("", reason)))
    plainer = (text for words, text in _PLAINER.items() if re.search(words, cause))
    return f"理由: {next(plainer, cause)}"
