"""What changed between two sheets of one area."""

import re
from dataclasses import dataclass

from criteria.hazards import Hazard, Level
from criteria.sheet import Cell, CellState, Sheet


@dataclass(frozen=True)
class Difference:
    hazard: Hazard
    level: Level
    label: str  # the zone, or else the indicator
    old: str | Cell | None  # a footnote's wording or a cell; None if that sheet has no such thing
    new: str | Cell | None

    @property
    def alters_a_figure(self) -> bool:
        """As against other words around the same figures, or the return of what conversion had lost."""
        if isinstance(self.old, Cell) and (self.old.state is CellState.LOST or self.old.truncated):
            return False
        return _figures(self.old) != _figures(self.new)


def differences(old: Sheet, new: Sheet) -> list[Difference]:
    """Spacing, and the numbers given to footnotes, are layout and make no difference."""
    before, after = _contents(old), _contents(new)
    return [
        Difference(*key, before.get(key), after.get(key))
        for key in {**after, **before}
        if _essence(before.get(key)) != _essence(after.get(key))
    ]


def _contents(sheet: Sheet) -> dict[tuple[Hazard, Level, str], str | Cell]:
    contents: dict[tuple[Hazard, Level, str], str | Cell] = {}
    for criterion in sheet.criteria:
        for cell in criterion.cells:
            label = cell.zone or (cell.indicator if criterion.hazard is Hazard.RAIN else None) or ""
            contents[criterion.hazard, criterion.level, label] = cell
        if footnotes := sheet.footnotes_of(*criterion.cells):
            contents[criterion.hazard, criterion.level, "脚注"] = " ".join(each.wording for each in footnotes)
    return contents


def _essence(content: str | Cell | None) -> object:
    if isinstance(content, Cell):
        return content.state, content.wording.replace(" ", "")
    return content and content.replace(" ", "")


def _figures(content: str | Cell | None) -> object:
    if isinstance(content, Cell):
        return content.rules or _figures(content.wording)
    return None if content is None else re.findall(r"-?\d+(?:\.\d+)?|[東西南北]+", content)
