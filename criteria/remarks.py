"""Sets aside a column of remarks that someone has added to the left or the right of a sheet."""

import re

from criteria.labels import DISTRICT, LEVELS, is_label, is_river_label, is_suffix, label, looks_like_a_criterion
from criteria.zones import ZONE

Row = list[str]

_HEADER = re.compile(r"(?:備考|メモ|コメント|注記|摘要|補足)欄?|(?i:notes?|memo|remarks?)")
_OF_THE_SHEET = re.compile(r"[*※]\d|.*(?:発表基準一覧表|発表官署|現在)")


def without_remarks(grid: list[Row]) -> tuple[list[Row], list[str]]:
    """Returns the rows without their empty cells and remarks, and the remarks. `grid` has every cell in its column."""
    columns = _TableColumns(grid)
    rows: list[Row] = []
    remarks: list[str] = []
    for row in grid:
        filled = _filled(row)
        kept: Row = []
        for column, text in filled:
            (remarks if columns.is_remark(row, filled, column, kept) else kept).append(text)
        if kept:
            rows.append(kept)
    return rows, remarks


class _TableColumns:
    """Where the table lies in the grid, which tells its cells from the remarks beside it."""

    def __init__(self, grid: list[Row]) -> None:
        self._left, self._right = _left_edge(grid), _right_edge(grid)
        self._of_remarks = _remark_columns(grid, self._right)
        self._is_aligned = len({column for row in grid for column, text in _filled(row) if label(text) in LEVELS}) == 1

    def is_remark(self, row: Row, filled: list[tuple[int, str]], column: int, kept: Row) -> bool:
        """Returns whether a cell is a remark. `kept` has the table's cells to its left."""
        text = row[column]
        labels_a_row = len(filled) > 1 and self._left <= column == filled[0][0] < self._right
        if _HEADER.fullmatch(label(text)) and not labels_a_row:
            return True
        if len(filled) == 1 and _OF_THE_SHEET.match(text):
            return False
        if column < self._left:
            return not (is_label(text) or is_river_label(text) or re.fullmatch(ZONE, text))
        if column <= self._right or is_suffix(text) or is_label(text):
            return False
        return (
            (column in self._of_remarks and column == filled[-1][0])
            or not looks_like_a_criterion(text)
            or (self._is_aligned and not row[column - 1])
            or any(map(looks_like_a_criterion, kept))
        )


def _filled(row: Row) -> list[tuple[int, str]]:
    """Returns the filled cells with their columns.

    Some converters repeat a merged cell in every column that it spans, and it counts once.
    """
    cells: list[tuple[int, str]] = []
    for column, text in enumerate(row):
        if text and not (cells and cells[-1][1] == text):
            cells.append((column, text))
    return cells


def _left_edge(grid: list[Row]) -> int:
    """Returns the column of the town's name and of the levels."""
    columns = []
    for row in grid:
        filled = _filled(row)
        for at, (column, text) in enumerate(filled):
            if label(text) in LEVELS:
                columns.append(column)
            elif at and label(text) == DISTRICT:
                columns.append(filled[at - 1][0])
    return min(columns, default=0)


def _right_edge(grid: list[Row]) -> int:
    """Returns the last column in which a criterion surely stands: one that names an annex, or has no gap before it."""
    columns = []
    for row in grid:
        for column, text in _filled(row):
            if looks_like_a_criterion(text) and any(row[:column]):
                before = row[column - 1]
                if text.startswith("別紙") or (before and not looks_like_a_criterion(before)):
                    columns.append(column)
                break
    return max(columns, default=max(map(len, grid), default=0))


def _remark_columns(grid: list[Row], right: int) -> set[int]:
    """Returns the columns beyond the edge that have a header, or that somewhere follow a criterion."""
    columns = set()
    for row in grid:
        has_criterion = any(looks_like_a_criterion(text) for text in row[: right + 1])
        for column, text in _filled(row):
            if column > right and (has_criterion or _HEADER.fullmatch(label(text))):
                columns.add(column)
    return columns
