"""What kijun made of one sheet, for an operator who checks it."""

from collections.abc import Sequence

from bot.features.criteria.wording import quoting
from bot.wording.phrases import era_date, lines
from criteria.hazards import warning_name
from criteria.sheet import CellState, Sheet

_UNREAD_STATES = {CellState.ABSENT: "行なし", CellState.FAULTY: "異常"}


def sheet_report(sheet: Sheet, unresolved: Sequence[str] | None) -> str:
    """Describes a sheet for `kijun check`. `unresolved` is None if the sheet's town is not a known area."""
    states = [cell.state for _, cell in sheet.cells()]
    words = {CellState.CONDITION: "条件", CellState.WORDING: "文章", CellState.EMPTY: "空欄", CellState.LOST: "欠落"}
    words |= {state: word for state, word in _UNREAD_STATES.items() if state in states}
    return lines(
        f"{sheet.name}({sheet.district}、{sheet.office}、{era_date(sheet.as_of)}現在)",
        "  "
        + "、".join(f"{word} {states.count(state)}" for state, word in words.items())
        + "(文章は引用するだけで、評価しません)",
        *(
            f"  [{words[cell.state]}] {warning_name(criterion.hazard, criterion.level)} "
            + " ".join(
                filter(
                    None,
                    (
                        quoting.label_of(cell, criterion),
                        quoting.quote(cell, criterion.hazard),
                        cell.fault,
                        *(f"*{mark}" for mark in cell.marks),
                    ),
                )
            )
            for criterion, cell in sheet.cells()
        ),
        *(f"  [脚注*{note.mark}] {quoting.footnote_line(note)}" for note in sheet.footnotes),
        *(f"  [ほかの行] {row}" for row in sheet.other_rows),
        *(f"  [注記] {note}" for note in sheet.notes),
        *(f"  [訂正] {misread} → {printed}" for misread, printed in sheet.corrections),
        *(f"  [注意] {caution}" for caution in map(unresolved_station, unresolved or ())),
        "  [注意] 手元の区域一覧にない市町村です。質問には答えられますが、一覧に載るまで通知はできません"
        if unresolved is None
        else None,
    )


def unresolved_station(name: str) -> str:
    return f"脚注の観測所「{name}」を特定できないため、その目安は【観測】に使われません"
