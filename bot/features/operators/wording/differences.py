"""How a revised sheet differs from the one before."""

from collections.abc import Sequence

from bot.features.criteria.wording import quoting
from bot.wording.phrases import SHEETS_PAGE
from criteria.differences import Difference, differences
from criteria.hazards import warning_name
from criteria.sheet import Cell, Sheet


def changes(old: Sheet, new: Sheet) -> list[str]:
    return difference_lines(differences(old, new))


def difference_lines(found: Sequence[Difference]) -> list[str]:
    """Lists how two sheets differ.

    A row that one of the sheets could not give is not known to have changed, and is not said to have.
    """
    lost = {(difference.hazard, difference.level) for difference in found if _is_unread(difference.new)}
    regained = {(difference.hazard, difference.level) for difference in found if _is_unread(difference.old)}
    text = []
    for difference in found:
        name = warning_name(difference.hazard, difference.level)
        if (difference.hazard, difference.level) in lost:
            text.append(f"・{name}: 新しい基準表から読み取れません(変更の有無は不明。観測値との比較も止まります)")
        elif (difference.hazard, difference.level) not in regained:
            text.append(_difference_line(difference))
        elif difference.new is not None:
            text.append(
                f"・{f'{name} {difference.label}'.strip()}: {_content(difference, difference.new)}(前の基準表では読み取れず)"
            )
    return [*dict.fromkeys(text), *([f"原本で確認してください: {SHEETS_PAGE}"] if lost else [])]


def is_known_change(found: Sequence[Difference]) -> bool:
    unread = {
        (difference.hazard, difference.level)
        for difference in found
        if _is_unread(difference.old) or _is_unread(difference.new)
    }
    return any((difference.hazard, difference.level) not in unread for difference in found)


def _is_unread(content: str | Cell | None) -> bool:
    return isinstance(content, Cell) and content.state in quoting.UNREAD


def _difference_line(difference: Difference) -> str:
    name = f"{warning_name(difference.hazard, difference.level)} {difference.label}".strip()
    return f"・{name}: {_content(difference, difference.old)} → {_content(difference, difference.new)}"


def _content(difference: Difference, content: str | Cell | None) -> str:
    return quoting.quote(content, difference.hazard) if isinstance(content, Cell) else content or "(なし)"
