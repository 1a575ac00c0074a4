"""Sets aside a column of remarks that someone has added to the left or the right of a sheet."""

import re

from criteria.labels import DISTRICT, LEVELS, is_label, is_river_label, is_suffix, label, looks_like_a_criterion
from criteria.zones import ZONE

Row = list[str]

_HEADER = re.compile(r"(?:備考|メモ|コメント|注記|摘要|補足)欄?|(?i:notes?|memo|remarks?)")
_OF_THE_SHEET = re.compile(r"[*※]\d|.*(?:発表基準一覧表|発表官署|現在)")


def without_remarks(grid: list[Row]) -> tuple[list[Row], list[str]]:
    """The rows without their empty cells and remarks, and the remarks. `grid` has every cell in its column."""
    left, right = _left_edge(grid), _right_edge(grid)
    sure = _remark_columns(grid, right)
    is_aligned = len({column for row in grid for column, text in _filled(row) if label(text) in LEVELS}) == 1
    rows: list[Row] = []
    remarks: list[str] = []
    for row in grid:
        filled = _filled(row)
        kept: Row = []
        for column, text in filled:
            if _HEADER.fullmatch(label(text)) and not (len(filled) > 1 and left <= column == filled[0][0] < right):
                is_remark = True
            elif len(filled) == 1 and _OF_THE_SHEET.match(text):
                is_remark = False
            elif column < left:
                is_remark = not (is_label(text) or is_river_label(text) or re.fullmatch(ZONE, text))
            elif column > right and not is_suffix(text) and not is_label(text):
                is_last = column == filled[-1][0]
                is_remark = (column in sure and is_last) or not looks_like_a_criterion(text)
                is_remark |= is_aligned and not row[column - 1]
                is_remark |= any(looks_like_a_criterion(each) for each in kept)
            else:
                is_remark = False
            (remarks if is_remark else kept).append(text)
        if kept:
            rows.append(kept)
    return rows, remarks


def _filled(row: Row) -> list[tuple[int, str]]:
    """Some converters repeat a merged cell in every column that it spans."""
    cells: list[tuple[int, str]] = []
    for column, text in enumerate(row):
        if text and not (cells and cells[-1][1] == text):
            cells.append((column, text))
    return cells


def _left_edge(grid: list[Row]) -> int:
    """The column of the town's name and of the levels."""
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
    """The last column in which a criterion surely stands: one that names an annex, or has no gap before it."""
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
    """Those beyond the edge that have a header, or that somewhere follow a criterion."""
    columns = set()
    for row in grid:
        has_criterion = any(looks_like_a_criterion(text) for text in row[: right + 1])
        for column, text in _filled(row):
            if column > right and (has_criterion or _HEADER.fullmatch(label(text))):
                columns.add(column)
    return columns
