"""What must be true of a row before it is served, and of an operator's file before it is accepted."""

from collections.abc import Iterator

from criteria.conditions import thresholds
from criteria.footnotes import is_cut
from criteria.hazards import SHEET_HAZARDS, WIND_HAZARDS, Hazard, Level, warning_name
from criteria.quantities import Quantity
from criteria.sheet import Cell, CellState, Criterion, Sheet

# Wider than any figure JMA sets, so that only a slipped digit or sign falls outside.
_PLAUSIBLE = {"m/s": (3, 60), "cm": (1, 500), "mm": (1, 500), "%": (5, 100), "℃": (-45, 40), "m": (10, 5000)}
_PLAUSIBLE_WAVE = (0.5, 15)
_IN_EVERY_TOWN = (Hazard.RAIN, Hazard.WIND, Hazard.THUNDER, Hazard.FOG, Hazard.DRY)
_WHOLE_LADDERS = (*WIND_HAZARDS, Hazard.SNOW, Hazard.WAVE, Hazard.SURGE)


def marked(sheet: Sheet) -> Sheet:
    """Returns the sheet with a criterion for every hazard and level, and each cell that fails a check as faulty."""
    criteria = []
    for criterion in sheet.criteria:
        cells = tuple(_marked_cell(sheet, criterion, cell) for cell in criterion.cells)
        if cells:
            criteria.append(criterion.model_copy(update={"cells": cells}))
    held = {(criterion.hazard, criterion.level) for criterion in criteria}
    for hazard in SHEET_HAZARDS:
        for level in hazard.levels:
            if (hazard, level) not in held:
                criteria.append(Criterion(hazard=hazard, level=level, cells=(Cell(state=CellState.ABSENT),)))
    # No answer would show a footnote whose mark is nowhere in the table.
    used = sheet.footnotes_of(*(cell for _, cell in sheet.cells()))
    unused = [f"*{footnote.mark} {footnote.wording}" for footnote in sheet.footnotes if footnote not in used]
    changes = {"criteria": tuple(criteria), "footnotes": tuple(used), "notes": (*sheet.notes, *unused)}
    return sheet.model_copy(update=changes)


def refusals(sheet: Sheet) -> list[str]:
    """Returns the signs that a marked sheet is cut off or contradicts itself."""
    rivers = sheet.ladder(Hazard.FLOOD)[0].cells[0]
    reaches_its_end = bool(sheet.footnotes or rivers.annexes)
    cut = "" if reaches_its_end else "表が途中で切れています"
    if missing := list(_missing_rows(sheet)):
        names = "、".join(missing[:4]) + (f"など{len(missing)}行" if len(missing) > 4 else "")
        return [reason for reason in (cut, f"必要な行がありません: {names}") if reason]
    reasons = [cell.fault or "読み取れない欄があります" for _, cell in sheet.cells() if cell.state is CellState.FAULTY]
    if cut and (rivers.state is CellState.ABSENT or "別紙".startswith(rivers.wording)):
        reasons.append(cut)
    for note in sheet.notes:
        if note.startswith("*") and "目安" in note:
            reasons.append(f"脚注{note.split()[0]}に対応する印が表にありません")
    return reasons


def _missing_rows(sheet: Sheet) -> Iterator[str]:
    """Yields the names of the rows that the sheet must have and lacks.

    A town may do without a hazard, but not without one that is issued everywhere, or one rung of a ladder.
    """
    for hazard in SHEET_HAZARDS:
        ladder = sheet.ladder(hazard)
        absent = [criterion.level for criterion in ladder if criterion.cells[0].state is CellState.ABSENT]
        is_set = any(cell.wording for criterion in ladder for cell in criterion.cells)
        if hazard in _IN_EVERY_TOWN or (hazard in _WHOLE_LADDERS and is_set):
            optional = Level.DANGER if hazard is Hazard.RAIN else None  # it needs cells that 別紙1-3 or 1-4 lists
            yield from (warning_name(hazard, level) for level in absent if level is not optional)


def _marked_cell(sheet: Sheet, criterion: Criterion, cell: Cell) -> Cell:
    faults = (*_footnote_faults(sheet, cell), *_figure_faults(sheet, criterion, cell))
    fault = next(iter(faults or _ladder_faults(sheet, criterion, cell)), cell.fault)
    if fault is None and cell.state is not CellState.FAULTY:
        return cell
    return cell.model_copy(update={"state": CellState.FAULTY, "rules": (), "fault": fault})


def _footnote_faults(sheet: Sheet, cell: Cell) -> Iterator[str]:
    for mark in cell.marks:
        wordings = [footnote.wording for footnote in sheet.footnotes if footnote.mark == mark]
        if not wordings:
            yield f"表にある印*{mark}の脚注がありません(ファイルが途中で切れていませんか)"
        elif len(wordings) > 1:
            yield f"脚注*{mark}が重複しています"
        elif is_cut(wordings[0]):
            yield f"脚注*{mark}が途中で切れています"


def _ladder_faults(sheet: Sheet, criterion: Criterion, cell: Cell) -> Iterator[str]:
    """Yields a fault where a warning's figure is not above its advisory's.

    Both cells of such a pair are faulty, since nothing tells which is wrong.
    """
    hazard = criterion.hazard
    other_level = {Level.ADVISORY: Level.WARNING, Level.WARNING: Level.ADVISORY}.get(criterion.level)
    counterpart = sheet.criterion(hazard, other_level) if other_level else None
    for other_cell in counterpart.cells if counterpart else ():
        if counterpart is None or any(_figure_faults(sheet, counterpart, other_cell)):
            continue
        advisory, warning = (cell, other_cell) if criterion.level is Level.ADVISORY else (other_cell, cell)
        for zone, quantity, high in _figures(sheet, warning):
            for other_zone, other_quantity, low in _figures(sheet, advisory):
                same_place = zone == other_zone or {zone, other_zone} == {None, "陸上"}
                if quantity is other_quantity and same_place and high <= low:
                    yield (
                        f"{warning_name(hazard, Level.WARNING)}の基準({zone or ''}{high:g}{quantity.unit})が"
                        f"{warning_name(hazard, Level.ADVISORY)}の基準({low:g}{quantity.unit})を上回っていません"
                    )


def _figures(sheet: Sheet, cell: Cell) -> Iterator[tuple[str | None, Quantity, float]]:
    """Yields each figure with its zone. A station's 目安 counts as a zone of its own."""
    for rule in cell.rules:
        yield from ((rule.zone, threshold.quantity, threshold.value) for threshold in thresholds(rule.condition))
    yield from ((guide.station, Quantity.WIND, guide.value) for guide in sheet.guides_of(cell) if not guide.directions)


def _figure_faults(sheet: Sheet, criterion: Criterion, cell: Cell) -> Iterator[str]:
    for _, quantity, value in _figures(sheet, cell):
        low, high = _PLAUSIBLE_WAVE if quantity is Quantity.WAVE else _PLAUSIBLE[quantity.unit]
        if not low <= value <= high:
            name = warning_name(criterion.hazard, criterion.level)
            yield f"{name}の{quantity.term}{value:g}{quantity.unit}は、基準としてありえない値です"
