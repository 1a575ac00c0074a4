"""One warning area's criteria sheet, and the JSON in which it is kept."""

from collections.abc import Iterator
from datetime import date
from enum import StrEnum
from typing import Annotated, Final, Literal

from pydantic import AfterValidator, ValidationError

from criteria.conditions import Frozen, Rule
from criteria.hazards import Hazard, Level

FORMAT: Final = 2  # it only added unread rows, other rows and notes, so a file of format 1 is read as one of 2


class SheetError(Exception):
    """A file cannot be used. The text gives the reason in Japanese, because operators read it in the chat."""


class CellState(StrEnum):
    CONDITION = "condition"  # the grammar accounts for all of it
    WORDING = "wording"  # quoted in answers, never evaluated
    EMPTY = "empty"  # JMA sets no criterion
    LOST = "lost"  # JMA sets one, but it is missing from this copy
    ABSENT = "absent"  # the sheet has no such row, as far as kijun can tell
    FAULTY = "faulty"  # it fails a check, so neither its figures nor its wording can be relied on


class Cell(Frozen):
    state: CellState
    indicator: str | None = None  # the row's label, such as 平均風速
    zone: str | None = None
    wording: str = ""
    rules: tuple[Rule, ...] = ()
    marks: tuple[int, ...] = ()
    annexes: tuple[str, ...] = ()
    truncated: bool = False  # part of the wording was lost in conversion
    fault: str | None = None  # which check a faulty cell fails, in Japanese

    @property
    def unread(self) -> bool:
        return self.state in (CellState.ABSENT, CellState.FAULTY)


class Criterion(Frozen):
    hazard: Hazard
    level: Level
    cells: tuple[Cell, ...]

    @property
    def unset(self) -> bool:
        return all(cell.state is CellState.EMPTY for cell in self.cells)

    @property
    def unread(self) -> bool:
        """Returns whether the row is absent or faulty, so that only the original can say what the criterion is."""
        return any(cell.unread for cell in self.cells)

    @property
    def rules(self) -> tuple[Rule, ...]:
        return tuple(rule for cell in self.cells for rule in cell.rules)


class Guide(Frozen):
    """A 目安: the wind speed that stands in for the criterion at one station."""

    station: str
    value: float
    directions: tuple[int, ...] = ()  # 1 is NNE and 16 is N, as in AMeDAS; none means every direction


class Footnote(Frozen):
    mark: int
    wording: str
    guides: tuple[Guide, ...] = ()


class Sheet(Frozen):
    format: Annotated[Literal[1, 2], AfterValidator(lambda _: FORMAT)]
    credit: str
    name: str
    district: str  # 府県予報区
    subdivision: str  # 一次細分区域
    region: str  # 市町村等をまとめた地域
    office: str
    as_of: date
    criteria: tuple[Criterion, ...]
    footnotes: tuple[Footnote, ...] = ()
    corrections: tuple[tuple[str, str], ...] = ()  # misread, and what was put in its place
    other_rows: tuple[str, ...] = ()  # rows of the table that kijun does not know, as printed
    notes: tuple[str, ...] = ()  # text that no mark ties to a cell, as printed

    @property
    def is_whole(self) -> bool:
        return not any(criterion.unread for criterion in self.criteria)

    @property
    def provisional_notes(self) -> list[str]:
        """Returns the notes that say that lowered criteria are in use, as after an earthquake."""
        footnotes = (footnote.wording for footnote in self.footnotes)
        return [note for note in (*self.notes, *self.other_rows, *footnotes) if "暫定" in note]

    def criterion(self, hazard: Hazard, level: Level) -> Criterion | None:
        return next(
            (criterion for criterion in self.criteria if criterion.hazard is hazard and criterion.level is level), None
        )

    def ladder(self, hazard: Hazard) -> list[Criterion]:
        """Returns the hazard's criteria, lowest level first."""
        return sorted(
            (criterion for criterion in self.criteria if criterion.hazard is hazard),
            key=lambda criterion: criterion.level,
        )

    def cells(self) -> Iterator[tuple[Criterion, Cell]]:
        return ((criterion, cell) for criterion in self.criteria for cell in criterion.cells)

    def footnotes_of(self, *cells: Cell) -> list[Footnote]:
        marks = {mark for cell in cells for mark in cell.marks}
        return [footnote for footnote in self.footnotes if footnote.mark in marks]

    def guides_of(self, *cells: Cell) -> list[Guide]:
        return [guide for footnote in self.footnotes_of(*cells) for guide in footnote.guides]

    def to_json(self, indent: int | None = None) -> str:
        # Defaults are written too: each condition's `kind` is one.
        return self.model_dump_json(indent=indent, exclude_none=True)

    @classmethod
    def from_json(cls, text: str | bytes) -> "Sheet":
        try:
            return cls.model_validate_json(text)
        except ValidationError as error:
            first = error.errors()[0]
            where = ".".join(map(str, first["loc"]))
            if where == "format" and first["type"] != "missing":
                raise SheetError(
                    "このバージョンのkijunでは読めない形式のJSONです(formatが1でも2でもありません)"
                ) from error
            raise SheetError(f"kijunの基準JSONとして読めません({where or '構文の誤り'})") from error
