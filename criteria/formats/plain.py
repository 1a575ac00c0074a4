"""Text files: tabs, CSV and Markdown."""

import csv
import io
import re

from criteria.decoding import decode
from criteria.sheet import SheetError

MAX_ROWS = 20_000
TOO_MANY_ROWS = f"行が多すぎます(上限{MAX_ROWS:,}行)"
MAX_COLUMNS = 60


def text_of(data: bytes) -> str:
    text = decode(data)
    if text is None:
        raise SheetError(
            "文字コードを判別できません。途中で切れたり文字化けしたりしていないか確かめ、UTF-8で保存し直してください"
        )
    if "\ufffd" in text:
        raise SheetError("文字化けしている箇所があります。UTF-8で保存し直してください")
    return text


def plain_rows(data: bytes) -> list[list[str]]:
    text = text_of(data)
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
