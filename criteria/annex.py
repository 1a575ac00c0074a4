"""The annexes (別紙) to which 大雨, 土砂災害, 高潮 and 氾濫 point."""

import csv
import io
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from criteria.formats.plain import decode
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

_SOIL_LEVELS = {"2-1": Level.EMERGENCY, "2-2": Level.DANGER, "2-3": Level.ADVISORY}
_NO_VALUE = {"", "-", "－", "−", "―", "-1", "-1.0"}
_RAIN_COLUMN = re.compile(
    r"レベル([2-5])大雨(?:特別警報|危険警報|警報|注意報)の(複合基準における)?(表面雨量指数|流域雨量指数)基準値"
)
_SOIL_COLUMN = re.compile(r"60分雨量(\d+)ミリの時の土壌雨量指数")


class AnnexRow(NamedTuple):
    mesh: str = ""  # the 1 km cell
    place: str = ""  # a river, or a stretch of coast
    gauge: str = ""
    figures: tuple[tuple[int, str, float], ...] = ()  # level, what is measured, value


class Span(NamedTuple):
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


def read_annex(data: bytes, name: str) -> Annex:
    """An annex is known by its title line, since JMA has renamed the files before."""
    try:
        lines = csv.reader(io.TextIOWrapper(io.BytesIO(decode(data).encode()), encoding="utf-8"))
        title = fold(",".join(next(lines)))
        number = re.search(r"別紙 ?([12]-\d|3)", title)
        if number is None or not any(number[1] in numbers for numbers in ANNEXES_OF.values()):
            raise SheetError("1行目に、対応している別紙の件名がありません")
        columns = _Columns(number[1], [fold(cell).replace(" ", "").lstrip("#") for cell in next(lines, [])])
        rows: dict[str, dict[AnnexRow, None]] = {}
        for line in lines:
            if any(line):
                rows.setdefault(line[0].strip().zfill(7), {})[columns.read(line, lines.line_num)] = None
        if not rows:
            raise SheetError("データの行がありません")
    except (SheetError, csv.Error) as error:
        raise SheetError(f"{name}: {error}") from error
    updated = re.search(r"更新日:([^,]+)", title)
    return Annex(number[1], updated[1] if updated else "", {code: list(found) for code, found in rows.items()})


def spans(annexes: Mapping[str, Sequence[AnnexRow]], mesh: str | None = None) -> list[Span]:
    """Ranges over one town's rows of one hazard's annexes, or the values of a single cell."""
    values: dict[tuple[int, str, str], list[float]] = {}
    for number, rows in annexes.items():
        # Level 4 of 大雨 is issued only for the cells that another annex lists.
        listed = annexes.get({"1-1": "1-3", "1-2": "1-4"}.get(number, ""))
        targets = None if listed is None else {(row.mesh, row.place) for row in listed}
        for row in (row for row in rows if mesh is None or row.mesh in (mesh, "")):
            for level, measure, value in row.figures:
                if level != Level.DANGER or targets is None or (row.mesh, row.place) in targets:
                    values.setdefault((level, measure, row.place), []).append(value)
    return [Span(*key, min(found), max(found)) for key, found in values.items()]


def mesh_code(latitude: float, longitude: float) -> str:
    """The standard 1 km cell (JIS X 0410, third order) that holds a point."""
    row, column = math.floor(latitude * 120 + 1e-9), math.floor((longitude - 100) * 80 + 1e-9)
    return f"{row // 80:02}{column // 80:02}{row % 80 // 10}{column % 80 // 10}{row % 10}{column % 10}"


class _Columns:
    """Where each thing is in one annex, going by its header."""

    def __init__(self, number: str, header: list[str]) -> None:
        self._number, self._header = number, header
        self._figures: list[tuple[int, int, str]] = []
        for index, title in enumerate(header):
            if match := _RAIN_COLUMN.fullmatch(title):
                self._figures.append((index, int(match[1]), ("複合基準の" if match[2] else "") + match[3]))
            elif (match := _SOIL_COLUMN.fullmatch(title)) and int(match[1]) in RAINFALLS and number in _SOIL_LEVELS:
                self._figures.append((index, _SOIL_LEVELS[number], f"60分雨量{match[1]}mmのとき"))
        self._seen: dict[tuple[int, str], tuple[int, str, float]] = {}  # a million rows share a few hundred figures
        self._expect(bool(header) and re.search("コ[ー-]ド", header[0]) is not None, "区域コード")
        self._mesh = self._find("格子番号") if number != "3" else None
        self._place = self._find("河川名") if number in ("1-2", "1-4") else None
        self._gauge = self._river_number = None
        if number == "3":
            self._place, self._gauge = self._find("河川|予報区"), self._find("観測所")
        elif self._place is not None:
            self._river_number = self._find("河川番号")
        measure = {"1-1": "表面雨量指数", "1-2": "流域雨量指数"}.get(number)
        if measure:
            levels = {level for _, level, each in self._figures if each == measure}
            self._expect(len(levels) == len(Hazard.RAIN.levels), f"各レベルの{measure}基準値")
        elif number in _SOIL_LEVELS:
            self._expect(len(self._figures) == len(RAINFALLS), "60分雨量ごとの土壌雨量指数")

    def read(self, line: list[str], line_number: int) -> AnnexRow:
        if len(line) < len(self._header) or not re.fullmatch(r"\d{6,7}", line[0].strip()):
            raise SheetError(f"{line_number}行目が欠けているか、区域コードで始まっていません")
        figures = []
        for index, level, measure in self._figures:
            text = line[index].strip()
            if text in _NO_VALUE:
                continue
            if (index, text) not in self._seen:
                if not re.fullmatch(r"\d{1,5}(\.\d+)?", text):
                    raise SheetError(f"{line_number}行目の「{text[:10]}」は数値ではありません")
                self._seen[index, text] = level, measure, float(text)
            figures.append(self._seen[index, text])
        mesh, place, gauge, river = (
            "" if index is None else line[index].strip()
            for index in (self._mesh, self._place, self._gauge, self._river_number)
        )
        return AnnexRow(mesh, "" if river.endswith("000") or place in _NO_VALUE else place, gauge, tuple(figures))

    def _find(self, pattern: str) -> int:
        found = [index for index, title in enumerate(self._header) if index and re.search(pattern, title)]
        self._expect(bool(found), pattern.split("|")[0])
        return found[0]

    def _expect(self, present: bool, what: str) -> None:
        if not present:
            raise SheetError(f"別紙{self._number}の見出しが想定と違います({what}の列がありません)")
