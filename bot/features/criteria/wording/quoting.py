"""Quotes a sheet. JMA's wording is kept; only the 以上 or 以下 that it leaves unsaid is added."""

import re
from functools import lru_cache

from bot.wording.phrases import listed, number
from criteria.conditions import AllOf, bare_comparison
from criteria.footnotes import DIRECTIONS
from criteria.hazards import Hazard
from criteria.sheet import Cell, CellState, Criterion, Footnote, Guide, Sheet
from criteria.text import circle_item_numbers

UNSET = "基準なし"
LOST = "(基準はありますが、手元の基準表ではこの欄が欠落しています)"
UNREAD = {
    CellState.ABSENT: "不明(基準表にこの行が見つかりません)",
    CellState.FAULTY: "不明(基準表のこの欄を正しく読み取れません)",
}

_BARE_FIGURE = re.compile(r"(\d ?(?:m/s|m/秒|cm|mm|m|%))(?![a-z/]| ?(?:以上|以下|未満|より|くらい|前後))")
_WITH_SNOW = re.compile(r" (雪\S*を伴う)$")
_ITEM = re.compile(r" (?=[①-⑨]|[\d夏冬][^ :]{0,24}[月旬日期季)]:)")


def quote(cell: Cell, hazard: Hazard) -> str:
    if cell.state is CellState.EMPTY:
        return UNSET
    if cell.state is CellState.LOST:
        return LOST
    if cell.state in UNREAD:
        return UNREAD[cell.state]
    if cell.state is CellState.WORDING:
        return cell.wording + ("(※手元の基準表では、この文の一部が欠落しています)" if cell.truncated else "")
    bound = "以上" if bare_comparison(hazard).upward else "以下"
    text = _with_bound(cell.wording, bound)
    both = hazard is Hazard.DRY and all(isinstance(rule.condition, AllOf) for rule in cell.rules)
    return text + ("(両方を満たすとき)" if both else "")


@lru_cache(maxsize=1024)  # most wordings are shared by many towns
def _with_bound(wording: str, bound: str) -> str:
    return _BARE_FIGURE.sub(rf"\1{bound}", circle_item_numbers(wording))


def wholly_unread(criterion: Criterion) -> str | None:
    """Returns what to say in place of a criterion of which no cell can be quoted."""
    cells = criterion.cells
    return UNREAD[cells[0].state] if all(cell.state in UNREAD for cell in cells) else None


def quote_lines(cell: Cell, hazard: Hazard) -> list[str]:
    """Quotes a cell with each numbered item and each season on a line of its own."""
    items = _ITEM.split(quote(cell, hazard))
    if items[0].startswith("①") and len(cell.rules) > 1:
        return ["次のいずれか", *items]
    return items


def heading_of(criterion: Criterion) -> str:
    """Returns the label that all the cells share, unless their wording already says it."""
    labels = {cell.indicator for cell in criterion.cells}
    label = labels.pop() if len(labels) == 1 else None
    said = label and all(label in cell.wording.replace(" ", "") for cell in criterion.cells)
    return "" if not label or said or criterion.unset else label


def label_of(cell: Cell, criterion: Criterion) -> str:
    own = cell.indicator if len({sibling.indicator for sibling in criterion.cells}) > 1 else None
    return " ".join(filter(None, (f"{own}:" if own else None, cell.zone)))


def one_line(criterion: Criterion) -> str:
    """Quotes a criterion on one line: 平均風速 陸上20m/s以上、宗谷海峡25m/s以上."""
    if criterion.unset:
        return UNSET
    if unread := wholly_unread(criterion):
        return unread
    quoted = [f"{label_of(cell, criterion)}{quote(cell, criterion.hazard)}" for cell in criterion.cells]
    endings = {match[1] if (match := _WITH_SNOW.search(text)) else "" for text in quoted}
    shared = endings.pop() if len(endings) == 1 else ""
    cells = listed(text.removesuffix(shared).strip() for text in quoted) + (f"({shared})" if shared else "")
    return f"{heading_of(criterion)} {cells}".strip()


def footnote_line(footnote: Footnote, subject: str = "") -> str:
    if footnote.guides:
        return f"目安: {listed(map(_guide, footnote.guides))}"
    return f"注{f'({subject})' if subject else ''}: {footnote.wording}"


def footnote_lines(sheet: Sheet, criterion: Criterion) -> list[str]:
    """Quotes a criterion's footnotes. Where the rows have different labels, a note names its row."""
    if not any(cell.marks for cell in criterion.cells):
        return []
    notes = sheet.footnotes_of(*(cell for cell in criterion.cells if cell.state not in UNREAD))
    rows = criterion.cells if notes and not heading_of(criterion) else ()
    return [
        footnote_line(note, listed(cell.indicator for cell in rows if note.mark in cell.marks and cell.indicator))
        for note in notes
    ]


def winds_of(guide: Guide) -> str:
    return "・".join(DIRECTIONS[direction] for direction in guide.directions) + "の風のとき" if guide.directions else ""


def _guide(guide: Guide) -> str:
    return f"{guide.station}は{winds_of(guide)}{number(guide.value)}m/s"
