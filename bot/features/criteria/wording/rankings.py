"""Towns side by side."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence

from bot.facts.town import TownCriteria
from bot.features.criteria.facts.rankings import (
    Differences,
    Incomparable,
    RankedTown,
    Ranking,
    Row,
    SideBySide,
    Table,
)
from bot.features.criteria.wording import quoting
from bot.features.criteria.wording.sections import provisional_line
from bot.language.request import Intent
from bot.wording.phrases import CREDIT, figure, lines, listed, paragraphs
from criteria.conditions import Threshold, bare_comparison, leaves
from criteria.hazards import Hazard, Level, warning_name
from criteria.quantities import Quantity
from criteria.zones import is_water

_MOST_NAMES = 5
NOT_COMPARABLE = "{}の基準は区域ごとに条件の形や単位が違うため、順位をつけられません。"
NAME_TOWNS = "市町村名を挙げて聞くと、並べてお答えします。"


def ranking_answer(facts: Ranking | Incomparable, intent: Intent) -> str:
    if isinstance(facts, Incomparable):
        cannot = NOT_COMPARABLE.format(listed(hazard.term() for hazard in facts.hazards))
        if not facts.rows:
            return cannot + NAME_TOWNS
        caveats = _caveats(facts.criteria_of_towns, _unread_titles(facts.rows))
        return paragraphs(cannot, *map(side_by_side, facts.rows), lines(*caveats, CREDIT))
    if intent in (Intent.RANKS, Intent.RANKS_FROM_TOP):
        text = ranks(facts.table, facts.titles, facts.marked, facts.unread, from_top=intent is Intent.RANKS_FROM_TOP)
    else:
        text = extremes(facts.table, lowest=intent is not Intent.HIGHEST, highest=intent is not Intent.LOWEST)
    scope = f"{facts.prefecture}の" if facts.prefecture else ""
    left_out = [
        f"⚠️ {warning_name(*row)}の基準を読み取れず、比べていない区域: {_some(own)}" for row, own in facts.unread.items()
    ]
    partly_read = {title for own in facts.unread.values() for title in own}
    uncompared = partly_read - {entry.title for entries in facts.table.values() for entry in entries}
    caveats = [*left_out, *_caveats(facts.criteria_of_towns, partly_read)]
    return ranking(text, caveats, facts.table, sheets=len(facts.titles) - len(uncompared), scope=scope)


def summary(facts: SideBySide) -> str:
    text = lines(*(line for row in facts.rows for line in _row_compared(facts.table, row)))
    return lines("比較", text) if text else ""


def extremes(table: Table, *, lowest: bool, highest: bool) -> list[str]:
    text = []
    for (hazard, level, quantity), entries in table.items():
        for wanted, word, pick in ((lowest, "低い", min), (highest, "高い", max)):
            if wanted:
                value = pick(entry.value for entry in entries)
                ease = (
                    f"({'達しやすい' if (pick is min) == _rises_to(hazard) else '達しにくい'})"
                    if lowest and highest
                    else ""
                )
                text += [
                    f"{warning_name(hazard, level)}の基準値({quantity.term})がいちばん{word}{ease}のは、次の区域です。",
                    f"・{_names(entries, value)} {figure(value, quantity)}",
                ]
    return text


def ranks(
    table: Table,
    titles: Sequence[str],
    marked: Collection[str],
    unread: Mapping[tuple[Hazard, Level], Sequence[str]],
    *,
    from_top: bool,
) -> list[str]:
    """Lists every value that some town has, in order. The marked towns are told their rank."""
    text = []
    for (hazard, level, quantity), entries in table.items():
        text.append(f"{warning_name(hazard, level)}の基準値({quantity.term})の{'高' if from_top else '低'}い順")
        first = sorted(entries, key=lambda entry: entry.title not in marked)
        text += [
            f"・{figure(value, quantity)} {_names(first, value)}"
            for value in sorted({entry.value for entry in entries}, reverse=from_top)
        ]
        accounted_for = {*(entry.title for entry in entries), *unread.get((hazard, level), ())}
        lacking = [title for title in titles if title not in accounted_for]
        if lacking and hazard in (Hazard.WAVE, Hazard.SNOWMELT):  # elsewhere a missing figure is another window's
            text.append(f"・数値の基準なし {_some(lacking)}")
        for own in (entry for entry in entries if entry.title in marked):
            below, above = (sum(side * town.value < side * own.value for town in entries) for side in (1, -1))
            rank = f"低いほうから{below + 1}番目、高いほうから{above + 1}番目"
            ends = {(True, True): "ほかと同じ値", (True, False): "いちばん低い値", (False, True): "いちばん高い値"}
            text.append(f"{_name(own)}は、{ends.get((not below, not above), rank)}です。")
    return text


def ranking(text: Sequence[str], caveats: Sequence[str], table: Table, *, sheets: int, scope: str) -> str:
    if not text:
        return lines(f"手元にある{scope}基準表({sheets}区域)には、比べられる基準がありません。", *caveats)
    zoned = any(hazard in (Hazard.WIND, Hazard.SNOWSTORM, Hazard.FOG) for hazard, _, _ in table)
    return lines(
        *text, f"手元に基準表がある{scope}{sheets}区域で比べました{'(陸上の基準)' if zoned else ''}。", *caveats, CREDIT
    )


def _row_compared(table: Table, row: Row) -> list[str]:
    """Says of one criterion that it is the same everywhere, or its figures and the lowest, or that it differs."""
    hazard, level = row[0][1].hazard, row[0][1].level
    name = warning_name(hazard, level)
    if unread := _unread_titles([row]):
        return [f"・{name}: {listed(unread)}の基準を読み取れず、比べられません"]
    if _is_same(row):
        return [f"・{name}: 同じ基準です"]
    shared = {key[2]: own for key, own in table.items() if key[:2] == (hazard, level)}
    shared = {quantity: own for quantity, own in shared.items() if len({entry.title for entry in own}) > 1}
    if not shared:
        return [f"・{name}: {_unlike(row) or '基準が異なります'}"]
    land = "陸上の" if any(cell.zone == "陸上" for _, criterion in row for cell in criterion.cells) else ""
    text = []
    for quantity, own in shared.items():
        figures = listed(f"{_name(entry)} {figure(entry.value, quantity)}" for entry in own)
        text.append(f"・{name}({land}{quantity.term}): {figures}{_gap(own, quantity, hazard)}")
    if all(len({entry.value for entry in own}) == 1 for own in shared.values()):
        text[-1] += "。ほかの条件が違います"
    return text


def differences(facts: Differences) -> str:
    """Sets whole sheets side by side."""
    rows = facts.rows
    titles = listed(title for title, _ in rows[0])
    same = listed(warning_name(row[0][1].hazard, row[0][1].level) for row in rows if _is_same(row))
    return paragraphs(
        f"{titles}の基準の違い",
        *(side_by_side(row) for row in rows if not _is_same(row)),
        f"同じ基準: {same}" if same else None,
        lines(*_caveats(facts.criteria_of_towns, _unread_titles(rows))),
        lines("大雨・氾濫・土砂災害・高潮の基準値は別紙にあり、場所ごとに違います。", CREDIT),
    )


def side_by_side(row: Row) -> str:
    name = warning_name(row[0][1].hazard, row[0][1].level)
    return lines(name, *(f"・{title}: {quoting.one_line(criterion)}" for title, criterion in row))


def _unread_titles(rows: Iterable[Row]) -> list[str]:
    return [title for row in rows for title, criterion in row if criterion.unread]


def _caveats(criteria_of_towns: Sequence[TownCriteria], unread: Collection[str]) -> list[str]:
    """Lists the provisional notes, and links the original for each town whose title is in `unread`."""
    return [
        *(
            f"{provisional_line(note)}({town.title})"
            for town in criteria_of_towns
            for note in town.sheet.provisional_notes
        ),
        *(f"{town.title}の原本: {town.original}" for town in criteria_of_towns if town.title in unread),
    ]


def _is_same(row: Row) -> bool:
    """Says whether the towns agree. Sheets differ in spacing and particles, so understood cells go by meaning."""
    meanings = {
        tuple((rule.condition, rule.season, is_water(rule.zone) or rule.zone) for rule in criterion.rules)
        + tuple({"視程障害" in cell.wording for cell in criterion.cells})
        if all(cell.rules for cell in criterion.cells)
        else re.sub(r"\s|(?<=台風)[とや]", "", quoting.one_line(criterion))
        for _, criterion in row
    }
    return len(meanings) == 1 and not _unread_titles([row])


def _unlike(row: Row) -> str:
    """Names the figures that differ, where the towns' criteria are otherwise of one shape."""
    found = [[leaf for rule in criterion.rules for leaf in leaves(rule.condition)] for _, criterion in row]
    if len({tuple((leaf.kind, getattr(leaf, "quantity", None)) for leaf in own) for own in found}) > 1:
        return ""
    unlike = [
        (
            first.quantity,
            [(title, leaf.value) for (title, _), leaf in zip(row, alike, strict=True) if isinstance(leaf, Threshold)],
        )
        for alike in zip(*found, strict=True)
        if isinstance(first := alike[0], Threshold) and len(set(alike)) > 1
    ]
    return "。".join(
        f"{quantity.term}が違います({listed(f'{title} {figure(value, quantity)}' for title, value in own)})"
        for quantity, own in unlike
    )


def _gap(entries: Sequence[RankedTown], quantity: Quantity, hazard: Hazard) -> str:
    low, high = (pick(entries, key=lambda entry: entry.value) for pick in (min, max))
    if low.value == high.value:
        return "(この値は同じ)"
    gap = figure(high.value - low.value, quantity).replace("%", "ポイント")
    less = "短い" if quantity is Quantity.VISIBILITY else "低い"
    easier = "" if _rises_to(hazard) else f"。達しやすいのは{high.title}"
    return f"({low.title}が{gap}{less}{easier})" if len(entries) == 2 else ""


def _rises_to(hazard: Hazard) -> bool:
    return bare_comparison(hazard).upward and hazard is not Hazard.FROST


def _names(entries: Sequence[RankedTown], value: float) -> str:
    return _some(list(dict.fromkeys(_name(entry) for entry in entries if entry.value == value)))


def _some(names: Sequence[str]) -> str:
    return listed(names[:_MOST_NAMES]) + (f"ほか{len(names) - _MOST_NAMES}区域" if len(names) > _MOST_NAMES else "")


def _name(entry: RankedTown) -> str:
    return f"{entry.title}({entry.label})" if entry.label else entry.title
