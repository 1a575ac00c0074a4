"""What changed between two sheets of one area."""

import re
from dataclasses import dataclass

from criteria.hazards import Hazard, Level
from criteria.sheet import Cell, CellState, Sheet

_FOOTNOTES = "脚注"


@dataclass(frozen=True)
class Difference:
    hazard: Hazard
    level: Level
    label: str  # the zone, or else the indicator
    old: str | Cell | None  # a footnote's wording or a cell; None if that sheet has no such thing
    new: str | Cell | None

    @property
    def alters_a_figure(self) -> bool:
        """Returns whether a figure changed.

        Other words around the same figures, a row that could not be read and the return of a lost one do not count.
        """
        if any(isinstance(side, Cell) and side.unread for side in (self.old, self.new)):
            return False
        if isinstance(self.old, Cell) and (self.old.state is CellState.LOST or self.old.truncated):
            return False
        return _figures(self.old) != _figures(self.new)


def differences(old: Sheet, new: Sheet) -> list[Difference]:
    """Returns what changed. Spacing, and the numbers given to footnotes, are layout and make no difference."""
    before, after = _contents(old), _contents(new)
    found = []
    for key in {**after, **before}:
        hazard, level, label = key
        was_unread, now_unread = _unread_cell(old, hazard, level), _unread_cell(new, hazard, level)
        if (was_unread and now_unread) or ((was_unread or now_unread) and label == _FOOTNOTES):
            continue
        was, now = before.get(key), after.get(key)
        if _essence(was) != _essence(now):
            found.append(Difference(hazard, level, label, was_unread or was, now_unread or now))
    return found


def _unread_cell(sheet: Sheet, hazard: Hazard, level: Level) -> Cell | None:
    """Returns an unread cell, to stand for its criterion: what such a row seems to say or lack is no revision."""
    criterion = sheet.criterion(hazard, level)
    return next((cell for cell in criterion.cells if cell.unread), None) if criterion else None


def _contents(sheet: Sheet) -> dict[tuple[Hazard, Level, str], str | Cell]:
    contents: dict[tuple[Hazard, Level, str], str | Cell] = {}
    for criterion in sheet.criteria:
        for cell in (cell for cell in criterion.cells if cell.state is not CellState.ABSENT):
            label = cell.zone or (cell.indicator if criterion.hazard is Hazard.RAIN else None) or ""
            contents[criterion.hazard, criterion.level, label] = cell
        if footnotes := sheet.footnotes_of(*criterion.cells):
            contents[criterion.hazard, criterion.level, _FOOTNOTES] = " ".join(
                footnote.wording for footnote in footnotes
            )
    return contents


def _essence(content: str | Cell | None) -> object:
    if isinstance(content, Cell):
        return content.state, content.wording.replace(" ", "")
    return content and content.replace(" ", "")


def _figures(content: str | Cell | None) -> object:
    if isinstance(content, Cell):
        return content.rules or _figures(content.wording)
    return None if content is None else re.findall(r"-?\d+(?:\.\d+)?|[東西南北]+", content)
