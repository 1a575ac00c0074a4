"""The annexes (別紙) to which 大雨, 土砂災害, 高潮 and 氾濫 point."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from criteria.decoding import decode
from criteria.hazards import Hazard, Level
from criteria.sheet import SheetError
from criteria.text import fold

ANNEXES_OF = {
    Hazard.RAIN: ("1-1", "1-2", "1-3", "1-4"),
    Hazard.LANDSLIDE: ("2-1", "2-2", "2-3"),
    Hazard.FLOOD: ("3",),
    Hazard.SURGE: ("4",),
}
# Annex 2 is a curve of 151 points for each cell. These hourly rainfalls, in mm, are the ones kept.
RAINFALLS = (0, 30, 50, 80)
# The place of a span of annex 1-2 that has no river's name. For cells with no river it is empty.
UNNAMED_RIVER = "名称のない河川"
RIVER_UNKNOWN = "河川名のない格子"  # without a river number, an unnamed river and no river look alike

LEVEL_4_LISTS = {"1-1": "1-3", "1-2": "1-4"}  # level 4 of 大雨 is issued only for what another annex lists

_BASIN_INDEX = "流域雨量指数"
_FEW_ROWS, _SMALL_SHARE = 3, 0.1  # with more damaged rows than both, a file's ranges would mislead
_NUMBER = re.compile(r"\d{1,5}(\.\d+)?")
_ROW_START = re.compile(rb"[\r\n]\d{6}")
_SOIL_LEVELS = {"2-1": Level.EMERGENCY, "2-2": Level.DANGER, "2-3": Level.ADVISORY}
_NO_VALUE = {"", "-", "－", "−", "―", "-1", "-1.0"}
_RAIN_COLUMN = re.compile(
    r"レベル([2-5])大雨(?:特別警報|危険警報|警報|注意報)の(複合基準における)?(表面雨量指数|流域雨量指数)基準値"
)
_SOIL_COLUMN = re.compile(r"60分雨量(\d+)ミリの時の土壌雨量指数")

Figure = tuple[int, str, float]  # level, what is measured, value


class UnknownAnnexError(SheetError):
    """A table that is none of the annexes that kijun reads. Nothing need be wrong with it."""


class AnnexRow(NamedTuple):
    mesh: str = ""  # the 1 km cell
    place: str = ""  # a river, or a stretch of coast
    gauge: str = ""
    figures: tuple[Figure, ...] = ()
    river_number: str = ""  # empty where none is known


class CellRange(NamedTuple):
    """The range of one figure over a town's cells."""

    level: int
    measure: str
    place: str
    low: float
    high: float


@dataclass(frozen=True)
class Annex:
    number: str
    updated: str
    rows: dict[str, list[AnnexRow]]  # by area code
    faults: tuple[str, ...] = ()  # why some rows were left out


def read_annex(data: bytes, name: str) -> Annex:
    """Reads an annex, which is known by its title line, since JMA has renamed the files before."""
    try:
        lines = _lines_of(data)
        heading = csv.reader(lines)
        title, header = fold(",".join(next(heading, []))), next(heading, [])
        columns = _Columns(_number_in(title, header), [fold(cell).replace(" ", "").lstrip("#") for cell in header])
        rows, faults = _read_rows(enumerate(lines, heading.line_num + 1), columns)
    except UnknownAnnexError as error:
        raise UnknownAnnexError(f"{name}: {error}") from error
    except (SheetError, csv.Error) as error:
        raise SheetError(f"{name}: {error}") from error
    if columns.number == "1-2" and not columns.has_basin_decimals:
        rows = {code: from_tenths(own) for code, own in rows.items()}
    updated = re.search(r"更新日:([^,]+)", title)
    return Annex(columns.number, updated[1] if updated else "", rows, tuple(f"{name}: {fault}" for fault in faults))


def is_basin_index(measure: str) -> bool:
    """Returns whether the measure is a 流域雨量指数, alone or in a 複合基準."""
    return measure.endswith(_BASIN_INDEX)


def level_4_list(measure: str) -> str:
    """Returns the annex that lists where level 4 applies to a measure of 大雨."""
    return LEVEL_4_LISTS["1-1" if measure == "表面雨量指数" else "1-2"]


def from_tenths(rows: Iterable[AnnexRow]) -> list[AnnexRow]:
    """Divides each 流域雨量指数 by ten: JMA writes 18.3 as 183. The 表面雨量指数 beside it is as printed."""

    @cache
    def scaled(level: int, measure: str, value: float) -> Figure:
        return level, measure, value / 10 if is_basin_index(measure) else value

    return [row._replace(figures=tuple(scaled(*figure) for figure in row.figures)) for row in rows]


def spans(annexes: Mapping[str, Sequence[AnnexRow]], mesh: str | None = None) -> list[CellRange]:
    """Returns the ranges over one town's rows of one hazard's annexes, or the values of a single cell."""
    values: dict[tuple[int, str, str], list[float]] = {}
    for number, rows in annexes.items():
        listed = annexes.get(LEVEL_4_LISTS.get(number, ""))
        level_4 = None if listed is None else _Level4List(listed, rows)
        for row in (row for row in rows if mesh is None or row.mesh in (mesh, "")):
            place = _river_of(row) if number == "1-2" else row.place
            for level, measure, value in row.figures:
                if level != Level.DANGER or level_4 is None or level_4.covers(row):
                    values.setdefault((level, measure, place), []).append(value)
    return [CellRange(*key, min(found), max(found)) for key, found in values.items()]


def mesh_code(latitude: float, longitude: float) -> str:
    """Returns the standard 1 km cell (JIS X 0410, third order) that holds a point."""
    row, column = math.floor(latitude * 120 + 1e-9), math.floor((longitude - 100) * 80 + 1e-9)
    return f"{row // 80:02}{column // 80:02}{row % 80 // 10}{column % 80 // 10}{row % 10}{column % 10}"


def _river_of(row: AnnexRow) -> str:
    if row.place or _is_no_river(row.river_number):
        return row.place
    return UNNAMED_RIVER if row.river_number else RIVER_UNKNOWN


def _is_no_river(river_number: str) -> bool:
    return river_number == "0" or river_number.endswith("000")


class _Level4List:
    """Joins 1-3 or 1-4 to the rows with the values: by river number, and failing that by name, or else by cell."""

    def __init__(self, listed: Iterable[AnnexRow], rows: Iterable[AnnexRow]) -> None:
        self._by_cell: dict[str, list[AnnexRow]] = {}
        for entry in listed:
            self._by_cell.setdefault(entry.mesh, []).append(entry)
        self._cells_with_nameless_row = {row.mesh for row in rows if not row.place}

    def covers(self, row: AnnexRow) -> bool:
        return any(self._is_same_river(entry, row) for entry in self._by_cell.get(row.mesh, ()))

    def _is_same_river(self, entry: AnnexRow, row: AnnexRow) -> bool:
        if entry.river_number and row.river_number:
            return entry.river_number == row.river_number
        means_nameless_row = not entry.river_number and row.mesh in self._cells_with_nameless_row
        if entry.place or means_nameless_row or _is_no_river(entry.river_number):
            return entry.place == row.place
        return True


def _lines_of(data: bytes) -> Iterator[str]:
    first_row = _ROW_START.search(data)
    text = decode(data, heading=data[: first_row.start()] if first_row else data) or ""
    return io.TextIOWrapper(io.BytesIO(text.encode()), encoding="utf-8")  # StringIO takes four bytes a character


def _number_in(title: str, header: list[str]) -> str:
    found = re.search(r"別紙 ?(\d+(?:-\d+)*)", re.sub("[ー−‐―]", "-", title))
    if found and any(found[1] in numbers for numbers in ANNEXES_OF.values()) and found[1] != "4":
        return found[1]
    is_table = len(header) > 1 or re.search("件名|別紙", title)
    if not is_table or re.search("^ *<|[\0\ufffd]", title):  # such as an error page
        raise SheetError("1行目に別紙の件名がありません")
    raise UnknownAnnexError("1行目に、対応している別紙の件名がありません")


def _read_rows(lines: Iterator[tuple[int, str]], columns: "_Columns") -> tuple[dict[str, list[AnnexRow]], list[str]]:
    """Returns the rows by area code, and why some were left out.

    Each line is split alone, so that a stray quotation mark cannot swallow those after it.
    """
    rows: dict[str, dict[AnnexRow, None]] = {}
    count, damage = 0, []
    for line_number, line in lines:
        if not line.strip(", \t\n\x1a") or line.startswith("#"):
            continue
        count += 1
        cells = next(csv.reader([line]))
        if len(cells) < columns.width and not line.endswith("\n"):
            raise SheetError(f"{line_number}行目が欠けています(ファイルが途中で切れています)")
        try:
            row = columns.read(cells)
        except SheetError as error:
            damage.append(f"{line_number}行目{error}")
        else:
            rows.setdefault(cells[0].strip().zfill(7), {})[row] = None
    is_an_empty_list = columns.is_list and not count
    if not (rows or is_an_empty_list) or len(damage) > max(_FEW_ROWS, count * _SMALL_SHARE):
        raise SheetError(damage[0] if damage else "データの行がありません")
    faults = [f"{damage[0]}。読めない{len(damage)}行を除いて取り込みました"] if damage else []
    return {code: list(found) for code, found in rows.items()}, faults


class _Columns:
    """Where each thing is in one annex, going by its header."""

    def __init__(self, number: str, header: list[str]) -> None:
        self.number, self.width, self._header = number, len(header), header
        self.is_list = number in LEVEL_4_LISTS.values()  # it may have nothing for a town, or for any
        self.has_basin_decimals = False  # in the rows so far. 18.0 counts: it is not a number of tenths
        self._figures: list[tuple[int, int, str]] = []
        for index, title in enumerate(header):
            if match := _RAIN_COLUMN.fullmatch(title):
                self._figures.append((index, int(match[1]), ("複合基準の" if match[2] else "") + match[3]))
            elif (match := _SOIL_COLUMN.fullmatch(title)) and int(match[1]) in RAINFALLS and number in _SOIL_LEVELS:
                self._figures.append((index, _SOIL_LEVELS[number], f"60分雨量{match[1]}mmのとき"))
        self._seen: dict[tuple[int, str], Figure] = {}  # a million rows share a few hundred figures
        self._expect(bool(header) and re.search("コ[ー-]ド", header[0]) is not None, "区域コード")
        self._mesh = self._find("格子番号") if number != "3" else None
        self._place = self._gauge = self._river_number = None
        if number == "3":
            self._place, self._gauge = self._find("河川|予報区"), self._find("観測所")
        elif number in ("1-2", "1-4"):
            self._river_number = self._find("河川番号")
            if any("河川名" in title for title in header):
                self._place = self._find("河川名")
        measure = {"1-1": "表面雨量指数", "1-2": _BASIN_INDEX}.get(number)
        if measure:
            levels = {level for _, level, measured in self._figures if measured == measure}
            self._expect(len(levels) == len(Hazard.RAIN.levels), f"各レベルの{measure}基準値")
        elif number in _SOIL_LEVELS:
            self._expect(len(self._figures) == len(RAINFALLS), "60分雨量ごとの土壌雨量指数")

    def read(self, line: list[str]) -> AnnexRow:
        """Reads one row. The text of an error is written to follow "line N"."""
        if len(line) < self.width or not re.fullmatch(r"\d{6,7}", line[0].strip()):
            raise SheetError("が欠けているか、区域コードで始まっていません")
        if self._figures and "".join(line[self.width :]).strip():
            raise SheetError("の列が見出しより多くなっています")
        figures = self._read_figures(line)
        mesh, place, gauge, river = (
            "" if index is None else line[index].strip()
            for index in (self._mesh, self._place, self._gauge, self._river_number)
        )
        if self._mesh is not None and not mesh.isdecimal() and not (self.is_list and mesh in _NO_VALUE):
            raise SheetError("の格子番号が読めません")
        if "\ufffd" in place + gauge + river:
            raise SheetError("が文字化けしています")
        river = "" if river in _NO_VALUE else river.lstrip("0") or "0"
        return AnnexRow(mesh, "" if _is_no_river(river) or place in _NO_VALUE else place, gauge, figures, river)

    def _read_figures(self, line: list[str]) -> tuple[Figure, ...]:
        """Goes on past a bad value, since the others still tell whether the file has decimals."""
        figures, unreadable = [], []
        for index, level, measure in self._figures:
            text = line[index].strip()
            if text in _NO_VALUE:
                continue
            if (index, text) not in self._seen:
                if not _NUMBER.fullmatch(text):
                    unreadable.append(text)
                    continue
                self._seen[index, text] = level, measure, float(text)
                self.has_basin_decimals |= is_basin_index(measure) and "." in text
            figures.append(self._seen[index, text])
        if unreadable:
            raise SheetError(f"の「{unreadable[0][:10]}」は数値ではありません")
        return tuple(figures)

    def _find(self, pattern: str) -> int:
        found = [index for index, title in enumerate(self._header) if index and re.search(pattern, title)]
        self._expect(bool(found), pattern.split("|")[0])
        return found[0]

    def _expect(self, present: bool, what: str) -> None:
        if not present:
            raise SheetError(f"別紙{self.number}の見出しが想定と違います({what}の列がありません)")
