"""What of a sheet kijun cannot evaluate, in words that are the same for every town that has the same gap."""

from collections.abc import Iterator

from criteria.hazards import Level, warning_name
from criteria.sheet import CellState, Sheet


def unevaluated(sheet: Sheet) -> list[str]:
    return list(dict.fromkeys(_gaps(sheet)))


def _gaps(sheet: Sheet) -> Iterator[str]:
    for criterion, cell in sheet.cells():
        name = warning_name(criterion.hazard, criterion.level)
        meant_to_be_judged = not criterion.hazard.numbered and criterion.level < Level.EMERGENCY
        if cell.state is CellState.ABSENT:
            yield f"[行なし] {name}"
        elif cell.state is CellState.FAULTY:
            yield f"[不整合] {name}: {cell.fault}"
        elif cell.state is CellState.LOST:
            yield f"[欠落] {name}"
        elif cell.state is CellState.WORDING and meant_to_be_judged:
            yield f"[文章] {name}: {cell.wording}"
    for footnote in sheet.footnotes:
        if "目安" in footnote.wording and not footnote.guides:
            yield f"[脚注] {footnote.wording}"
    yield from (f"[不明な行] {row}" for row in sheet.other_rows)
    yield from (f"[注記] {note}" for note in sheet.notes)
