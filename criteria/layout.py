"""Finds the parts of a sheet among a file's rows: heading, table and footnotes."""

import itertools
import re
from datetime import date

from criteria.footnotes import read_footnote
from criteria.sheet import Footnote, Sheet, SheetError
from criteria.table import MAX_CELL_LENGTH, TableReader
from criteria.text import CORRECTIONS, correct, fold

Row = list[str]

CREDIT = "出典: 気象庁ホームページの発表基準一覧表を加工 (公共データ利用規約 第1.0版)"
SYSTEM_START = date(2026, 5, 28)  # the first sheets with 危険警報 and numbered levels

_DISTRICT, _SUBDIVISION, _REGION = _PLACE_LABELS = ("府県予報区", "一次細分区域", "市町村等をまとめた地域")
_DATE = re.compile(r"(令和|平成|R|H)?(元|\d{1,4})[年./-](\d{1,2})[月./-](\d{1,2})日?(?:現在|$)")
_OFFICE = re.compile(r"発表官署:?(.+?(?:気象台|測候所|気象庁(?:本庁|大気海洋部)?)|.+)")
_PAGE_NUMBER = re.compile(r"-?\d{1,3}(?:/\d{1,3})?-?(?:ページ)?")
_FOOTNOTE = re.compile(r"(?:^|(?<=。)) ?[*※](\d{1,2}) ?")
_ERA_STARTS = {"令和": 2018, "R": 2018, "平成": 1988, "H": 1988, None: 0}


def split_sheets(raw_rows: list[Row]) -> list[list[Row]]:
    """Folded rows without empty cells, one list for each sheet in the file."""
    folded = ([text for cell in row if (text := fold(cell[: 4 * MAX_CELL_LENGTH]))] for row in raw_rows)
    # Some converters repeat a merged cell in every column that it spans.
    rows = [[text for text, _ in itertools.groupby(row)] for row in folded if row]
    starts, name = [], None
    for index, row in enumerate(rows):
        # The heading of the same town, repeated on a second page, starts nothing.
        if _DISTRICT in _squeezed(row) and row[0] != name:
            name, start = row[0], index
            while start and _is_heading(rows[start - 1]):
                start -= 1
            starts.append(start)
    if not starts:
        raise SheetError("気象庁の発表基準一覧表ではないようです(「府県予報区」の行がありません)")
    return [rows[start:end] for start, end in itertools.pairwise([0, *starts[1:], len(rows)])]


def read_rows(rows: list[Row]) -> Sheet:
    """One sheet from its folded rows. It is not yet checked for completeness."""
    whole = "\n".join(map(" ".join, rows))
    rows = [[correct(text) for text in row] for row in rows]
    heading = ["".join(_squeezed(row)) for row in rows if _is_heading(row)]
    as_of = _date(heading)
    if as_of < SYSTEM_START or ("洪水" in whole and "レベル" not in whole):
        raise SheetError(f"2026年5月の制度変更より前の基準表です({as_of}現在)。新しい基準表を使ってください")
    office = next((match[1] for text in heading if (match := _OFFICE.search(text))), None)
    if office is None:
        raise SheetError("発表官署の記載がありません")

    place: dict[str, str] = {}
    table, notes = TableReader(), []
    for row in rows:
        cells = _squeezed(row)
        if label := next((label for label in _PLACE_LABELS if label in cells), None):
            at = cells.index(label)
            place.setdefault(label, "".join(cells[at + 1 :]))
            if at:
                place.setdefault("name", cells[0])
        elif not place or _is_heading(row) or (len(row) == 1 and _PAGE_NUMBER.fullmatch(cells[0])):
            continue
        elif table.finished or _FOOTNOTE.match(row[0]):
            notes.append(" ".join(row))
        else:
            table.add(row)
    for label in ("name", *_PLACE_LABELS):
        if not place.get(label):
            raise SheetError(f"{'市町村名' if label == 'name' else label}の記載がありません")
    return Sheet(
        format=1,
        credit=CREDIT,
        name=place["name"],
        district=place[_DISTRICT],
        subdivision=place[_SUBDIVISION],
        region=place[_REGION],
        office=office,
        as_of=as_of,
        criteria=table.criteria(),
        footnotes=_footnotes(notes),
        corrections=tuple(pair for pair in CORRECTIONS if pair[0] in whole),
    )


def _squeezed(row: Row) -> Row:
    return [text.replace(" ", "") for text in row]


def _is_heading(row: Row) -> bool:
    text = "".join(_squeezed(row))
    return "発表基準一覧表" in text or "発表官署" in text or _DATE.match(text.lstrip("#(").rstrip(")")) is not None


def _date(heading: list[str]) -> date:
    match = next((match for text in heading if (match := _DATE.search(text))), None)
    if match is None:
        raise SheetError("基準の日付(令和○年○月○日現在)がありません")
    try:
        return date(_ERA_STARTS[match[1]] + int(match[2].replace("元", "1")), int(match[3]), int(match[4]))
    except ValueError:
        raise SheetError(f"基準の日付が正しくありません: {match[0]}") from None


def _footnotes(lines: list[str]) -> tuple[Footnote, ...]:
    notes: list[tuple[int, str]] = []
    for line in lines:
        rest, *parts = _FOOTNOTE.split(line)
        if rest and notes and not notes[-1][1].endswith("。"):
            notes[-1] = (notes[-1][0], notes[-1][1] + rest)  # a wrapped line
        elif re.search(r"目安|\d ?(?:m|cm|℃|%)", rest):
            raise SheetError(f"表の後に、どの欄のものか分からない記載があります: {rest[:30]}")
        notes += [(int(mark), wording.strip()) for mark, wording in zip(parts[::2], parts[1::2], strict=True)]
    if any(len(wording) > MAX_CELL_LENGTH for _, wording in notes):
        raise SheetError(f"{MAX_CELL_LENGTH}文字を超える脚注があります")
    return tuple(read_footnote(mark, wording) for mark, wording in dict.fromkeys(notes))
