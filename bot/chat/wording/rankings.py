"""Towns side by side."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from bot.chat.wording.terms import CREDIT, figure, lines, listed
from criteria.conditions import Quantity
from criteria.hazards import Hazard, Level, warning_name

_MOST_NAMES = 5
NOT_COMPARABLE = "{}の基準は区域ごとに条件の形や単位が違うため、順位をつけられません。市町村名を挙げてもらえれば、並べてお答えします。"


class Entry(NamedTuple):
    title: str
    label: str  # the zone and season
    value: float


Table = Mapping[tuple[Hazard, Level, Quantity], Sequence[Entry]]


def ranking(table: Table, *, lowest: bool, highest: bool, sheets: int, scope: str) -> str:
    text = []
    for (hazard, level, quantity), entries in table.items():
        for wanted, word, pick in ((lowest, "低い", min), (highest, "高い", max)):
            if wanted:
                value = pick(entry.value for entry in entries)
                names = list(dict.fromkeys(_name(entry) for entry in entries if entry.value == value))
                more = f"ほか{len(names) - _MOST_NAMES}区域" if len(names) > _MOST_NAMES else ""
                text += [
                    f"{warning_name(hazard, level)}の基準値({quantity.term})がいちばん{word}のは",
                    f"・{listed(names[:_MOST_NAMES])}{more} {figure(value, quantity)}",
                ]
    if not text:
        return f"読み込み済みの{scope}基準表({sheets}区域)には、比べられる基準がありません。"
    land = (
        "陸上の基準で、" if any(hazard in (Hazard.WIND, Hazard.SNOWSTORM, Hazard.FOG) for hazard, _, _ in table) else ""
    )
    return lines(*text, f"{land}基準表を読み込み済みの{scope}{sheets}区域で比べました。", CREDIT)


def comparison(table: Table) -> str:
    """One line for each figure that more than one of the towns has."""
    return lines(
        *(
            f"・{warning_name(hazard, level)}({quantity.term}): "
            + listed(f"{_name(entry)} {figure(entry.value, quantity)}" for entry in entries)
            for (hazard, level, quantity), entries in table.items()
            if len({entry.title for entry in entries}) > 1
        )
    )


def _name(entry: Entry) -> str:
    return f"{entry.title}({entry.label})" if entry.label else entry.title
