"""Fills the rows that could not be read in one copy of a sheet from another copy of the same edition."""

from criteria.sheet import Cell, Footnote, Sheet


def mended(sheet: Sheet, copy: Sheet) -> Sheet:
    """Returns the sheet with its unread rows taken from the copy.

    Another edition lends nothing: the row that cannot be read may be the one that changed.
    """
    if sheet.is_whole or copy.as_of != sheet.as_of:
        return sheet
    criteria, footnotes = [], list(sheet.footnotes)
    for criterion in sheet.criteria:
        spare = copy.criterion(criterion.hazard, criterion.level)
        if criterion.unread and spare and not spare.unread:
            cells = tuple(_with_its_footnotes(cell, copy, footnotes) for cell in spare.cells)
            criteria.append(spare.model_copy(update={"cells": cells}))
        else:
            criteria.append(criterion)
    return sheet.model_copy(update={"criteria": tuple(criteria), "footnotes": tuple(footnotes)})


def _with_its_footnotes(cell: Cell, source: Sheet, footnotes: list[Footnote]) -> Cell:
    """Adds to `footnotes` those that it lacks. The two copies may number them differently."""
    marks = []
    for note in source.footnotes_of(cell):
        same = next((held for held in footnotes if (held.wording, held.guides) == (note.wording, note.guides)), None)
        if same is None:
            same = note.model_copy(update={"mark": max((held.mark for held in footnotes), default=0) + 1})
            footnotes.append(same)
        marks.append(same.mark)
    return cell.model_copy(update={"marks": tuple(marks)})
