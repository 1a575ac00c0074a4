"""Finds the parts of a sheet among a file's rows: heading, table, footnotes and notes."""

import itertools
import re
from dataclasses import dataclass, field
from datetime import date

from criteria.footnotes import is_closed, is_cut, read_footnote
from criteria.labels import DISTRICT, NOTE, PLACE_LABELS, REGION, SNOWING, SUBDIVISION, is_label, label
from criteria.remarks import Row, without_remarks
from criteria.sheet import FORMAT, Footnote, Sheet, SheetError
from criteria.table import MAX_CELL_LENGTH, TableReader
from criteria.text import CORRECTIONS, UNREADABLE, correct, fold

CREDIT = "出典: 気象庁ホームページの発表基準一覧表を加工 (公共データ利用規約 第1.0版)"
SYSTEM_START = date(2026, 5, 28)  # the first sheets with 危険警報 and numbered levels
UNDATED = "基準の日付を読み取れなかったため、現行制度の開始日を表示しています。"

_TITLE = re.compile(r"[^※*。]*発表基準一覧表")
_DATE = re.compile(r"(令和|平成|R|H)?(元|\d{1,4})[年./-](\d{1,2})[月./-](\d{1,2})日?(?:現在|$)")
_OFFICE = re.compile(r"発表官署:?(.+?(?:気象台|測候所|気象庁(?:本庁|大気海洋部)?)|.+)")
_TOWN_IN_RIVER_ROW = re.compile(r"河川予報区のうち、?(.+?)に(?:関係する|係る)")
_PAGE_NUMBER = re.compile(r"-?\d{1,3}(?:/\d{1,3})?-?(?:ページ)?")
_MARK = r"[*※](\d{1,2})(?![\d.]*(?:割|月|日|年|時間|km)) ?"
_NEXT_NOTE = re.compile(r"(?<=。) ?(?=※|\*\d)")
_ERA_STARTS = {"令和": 2018, "R": 2018, "平成": 1988, "H": 1988, None: 0}
_FULL_LINE = 40  # characters; a shorter line was not wrapped for want of room


@dataclass(frozen=True)
class PrintedSheet:
    """A sheet as printed, before its checks."""

    sheet: Sheet
    faults: tuple[str, ...]  # those that belong to no one cell
    last_line: str | None  # the footnote or note with which it ends, if it ends with one


def split_sheets(raw_rows: list[Row]) -> list[list[Row]]:
    """Returns the folded rows, in one list for each sheet in the file."""
    folded = ([fold(cell[: 4 * MAX_CELL_LENGTH]) if cell else "" for cell in row] for row in raw_rows)
    rows = [row for row in folded if any(row)]
    starts, name = [], None
    for index, row in enumerate(rows):
        # The heading of the same town, repeated on a second page, starts nothing.
        if DISTRICT in map(label, row) and _before(row, DISTRICT) != name:
            name, start = _before(row, DISTRICT), index
            while start and any(map(_is_heading, rows[start - 1])):
                start -= 1
            starts.append(start)
    if not starts and not any(label(text) in PLACE_LABELS or _TITLE.match(text) for row in rows for text in row):
        raise SheetError("気象庁の発表基準一覧表ではないようです(「府県予報区」の行がありません)")
    return [rows[start:end] for start, end in itertools.pairwise([0, *starts[1:], len(rows)])]


def read_rows(grid: list[Row]) -> PrintedSheet:
    """Reads one sheet from its folded rows. Raises only for a sheet of the old system, or of no town."""
    whole = "\n".join(map(" ".join, grid))
    rows, remarks = without_remarks([[correct(text) for text in row] for row in grid])
    page = _Page()
    for row in rows:
        page.add(row)
    faults = page.table.faults
    as_of = _date(page.heading, faults)
    _refuse_old_system(as_of, whole)
    name = page.name or _town_in_river_row(whole)
    faults += page.faults(whole)
    footnotes, notes = page.footnotes_and_notes()
    if as_of is None:
        notes.insert(0, UNDATED)
    sheet = Sheet(
        format=FORMAT,
        credit=CREDIT,
        name=name,
        district=page.places.get(DISTRICT, ""),
        subdivision=page.places.get(SUBDIVISION, ""),
        region=page.places.get(REGION, ""),
        office=page.office,
        as_of=as_of or SYSTEM_START,
        criteria=page.table.criteria(),
        footnotes=tuple(dict.fromkeys(footnotes)),
        corrections=tuple(pair for pair in CORRECTIONS if pair[0] in whole),
        other_rows=tuple(page.table.other_rows),
        notes=tuple(dict.fromkeys((*notes, *page.asides, *page.table.asides, *remarks))),
    )
    return PrintedSheet(sheet, tuple(faults), page.lines[-1] if page.in_lines else None)


def _refuse_old_system(as_of: date | None, whole: str) -> None:
    if (as_of and as_of < SYSTEM_START) or ("洪水" in whole and "レベル" not in whole):
        dated = f"({as_of}現在)" if as_of else ""
        raise SheetError(f"2026年5月の制度変更より前の基準表です{dated}。新しい基準表を使ってください")


def _town_in_river_row(whole: str) -> str:
    if found := _TOWN_IN_RIVER_ROW.search(correct(whole).replace(" ", "")):
        return found[1]
    raise SheetError("市町村名の記載がありません")


@dataclass
class _Page:
    """Gives each row to the part of the sheet that it belongs to."""

    name: str | None = None
    places: dict[str, str] = field(default_factory=dict)
    heading: list[str] = field(default_factory=list)
    table: TableReader = field(default_factory=TableReader)
    lines: list[str] = field(default_factory=list)  # footnotes and notes
    asides: list[str] = field(default_factory=list)  # text beside the heading
    in_lines: bool = False

    @property
    def office(self) -> str:
        return next((match[1] for text in self.heading if (match := _OFFICE.search(text))), "")

    def faults(self, whole: str) -> list[str]:
        """Returns the faults outside the table. `whole` is all of the sheet's text."""
        required = {"発表官署": self.office, DISTRICT: self.places.get(DISTRICT)}
        faults = [f"{term}の記載がありません" for term, text in required.items() if not text]
        if UNREADABLE in whole:
            faults.append("文字として取り出せない箇所があります")
        if any(len(line) > MAX_CELL_LENGTH for line in self.lines):
            faults.append(f"{MAX_CELL_LENGTH}文字を超える脚注があります")
        return faults

    def footnotes_and_notes(self) -> tuple[list[Footnote], list[str]]:
        footnotes, notes = [], []
        for line in dict.fromkeys(self.lines):
            if mark := re.match(_MARK, line):
                footnotes.append(read_footnote(int(mark[1]), line[mark.end() :].strip()))
            else:
                notes.append(line)
        return footnotes, notes

    def add(self, row: Row) -> None:
        was_in_lines, self.in_lines = self.in_lines, False
        place = next((place for place in PLACE_LABELS if place in map(label, row)), None)
        is_note = NOTE.match(row[0]) and not SNOWING.fullmatch(row[0]) and not any(map(is_label, row[1:2]))
        if place:
            self._add_place(row, place)
        elif not is_note and any(map(_is_heading, row[:2])) and not any(map(is_label, row)):
            self._add_heading(row)
        elif len(row) == 1 and _PAGE_NUMBER.fullmatch(label(row[0])):
            self.in_lines = was_in_lines
        elif is_note or self._is_prose(row, was_in_lines):
            line, *beside = row
            while beside and (re.fullmatch(rf"{_MARK}|{NOTE.pattern}", line) or is_cut(line)):
                line += f" {beside.pop(0)}"
            self.asides += beside
            self._add_line(line, may_be_wrapped=was_in_lines and not is_note)
        else:
            self.table.add(row)

    def _is_prose(self, row: Row, was_in_lines: bool) -> bool:
        if len(row) > 1 or is_label(row[0]):
            return False
        return was_in_lines or not self.table.is_open or (row[0].endswith("。") and not self.table.goes_on(row))

    def _add_place(self, row: Row, place: str) -> None:
        at = [label(text) for text in row].index(place)
        before, after = row[:at], row[at + 1 :]
        if before and self.name in (None, label(before[-1])):
            self.name = label(before.pop())
        if after and self.places.setdefault(place, label(after[0])) == label(after[0]):
            after.pop(0)
        self.asides += before + after

    def _add_heading(self, row: Row) -> None:
        text = "".join(row).replace(" ", "")
        parts = re.sub("(発表官署:?)\t", r"\1", "\t".join(row)).replace("\t現在", "現在").split("\t")
        is_late = bool(self.table.drafts) and text not in self.heading
        for part in parts:
            squeezed = part.replace(" ", "").strip("#()")
            rest = _DATE.sub("", _OFFICE.sub("", _TITLE.sub("", squeezed, count=1)))
            if rest.strip("#()") or (is_late and not any(squeezed in earlier for earlier in self.heading)):
                self.asides.append(part)
            if _is_heading(part):
                self.heading.append(squeezed)

    def _add_line(self, line: str, *, may_be_wrapped: bool) -> None:
        first, *further = _NEXT_NOTE.split(line)
        last = self.lines[-1] if may_be_wrapped else "。"
        if not is_closed(last) and (is_cut(last) or len(last) >= _FULL_LINE):
            self.lines[-1] += first
        else:
            self.lines.append(first)
        self.lines += further
        self.in_lines = True


def _before(row: Row, place: str) -> str:
    words = ["", *(label(text) for text, _ in itertools.groupby(row) if text)]
    return words[words.index(place) - 1]


def _is_heading(text: str) -> bool:
    text = text.replace(" ", "").strip("#()")
    return bool(_TITLE.match(text) or text.startswith("発表官署") or _DATE.match(text))


def _date(heading: list[str], faults: list[str]) -> date | None:
    matches = [match for text in heading if (match := _DATE.search(text))]
    if not matches:
        faults.append("基準の日付(令和○年○月○日現在)がありません")
        return None
    match = next((match for match in matches if "現在" in match[0]), matches[0])
    try:
        return date(_ERA_STARTS[match[1]] + int(match[2].replace("元", "1")), int(match[3]), int(match[4]))
    except ValueError:
        faults.append(f"基準の日付が正しくありません: {match[0]}")
        return None
