"""Text files: tabs, CSV and Markdown, in the encodings that Japanese software writes."""

import csv
import io
import re

from criteria.sheet import SheetError

MAX_ROWS = 20_000
TOO_MANY_ROWS = f"行が多すぎます(上限{MAX_ROWS:,}行)"
MAX_COLUMNS = 60


def decode(data: bytes) -> str:
    """JMA's files all say 基準, or name a river, so the right encoding is the one in which they do."""
    damaged = False
    for encoding in ("utf-8", "cp932", "utf-16-le", "utf-16-be", "euc_jp", "utf-32-le", "utf-32-be"):
        text = data.decode(encoding, errors="replace")
        if re.search("基準|件名|府県予報区", text):
            # A file cut off inside its last character is refused later, as cut off.
            text = text.rstrip("\ufffd")
            if "\ufffd" not in text:
                return text.lstrip("\ufeff")
            damaged = True
    if damaged:
        raise SheetError("文字化けしている箇所があります。UTF-8で保存し直してください")
    raise SheetError("気象庁の基準のファイルではないか、文字コードを判別できません")


def plain_rows(data: bytes) -> list[list[str]]:
    text = decode(data)
    lines = text.splitlines()
    if len(lines) > MAX_ROWS:
        raise SheetError(TOO_MANY_ROWS)
    heading = "".join(line for line in lines if re.search("府県予報区|一次細分区域", line))
    delimiter = max("|\t,;", key=heading.count) if re.search("[|\t,;]", heading) else None
    if heading and delimiter is None:
        raise SheetError("列の区切りが分かりません。タブ区切り、CSV、Markdownの表のいずれかで保存してください")
    if delimiter == "|":
        rows = [line.strip().removeprefix("|").split("|") for line in lines if line.strip("|-: \t")]
    else:
        try:
            rows = list(csv.reader(io.StringIO(text, newline=None), delimiter=delimiter or "\t", skipinitialspace=True))
        except csv.Error as error:
            raise SheetError(f"表として読めません({error})") from error
    return [row[:MAX_COLUMNS] for row in rows]
