"""Works out what a question supposes from the figures it gives: sums, rates and departures from the normal."""

import re
from collections.abc import Sequence

from bot.language.data_files import Wordings, beside
from bot.language.figures.measures import TEMPERATURES, Said
from bot.language.figures.windows import windows_in
from bot.language.request import Supposition
from criteria.quantities import Quantity

PACE = re.compile("ぺーす|ずつ|毎時|時間[あ当]たり|の?勢い|この調子")
PACE_HOURS = 12  # the commonest window of the snow criteria

_WORDS = Wordings(beside(__file__, "arithmetic.tsv"))
_DEPARTURES = {
    Quantity.MIN_TEMPERATURE: Quantity.MIN_BELOW_NORMAL,
    Quantity.MEAN_TEMPERATURE: Quantity.MEAN_BELOW_NORMAL,
}
_BEAUFORT = re.compile(r"風力[がは]? ?(1[01]|[1-9])(?![\d.mめ])")
_FORCE_FROM = (0.3, 1.6, 3.4, 5.5, 8.0, 10.8, 13.9, 17.2, 20.8, 24.5, 28.5, 32.7)  # m/s, for forces 1 to 12


def suppositions(text: str, said: Sequence[Said]) -> tuple[Supposition, ...]:
    said = departures(text, said)
    said = _summed(text, said)
    said = _paced(text, said)
    found = [_multiplied(text, figure) for figure in said]
    for force in map(int, _BEAUFORT.findall(text)):  # both ends of its range
        speeds = _FORCE_FROM[force - 1], round(_FORCE_FROM[force] - 0.1, 1)
        found += [Supposition(Quantity.WIND, speed) for speed in speeds]
    return tuple(dict.fromkeys(found))


def departures(text: str, said: Sequence[Said]) -> list[Said]:
    """Turns temperatures into departures from the normal: 平年より8度低い, 平年が-7度のところ-15度."""
    temperatures = [figure for figure in said if figure.supposition.measure in TEMPERATURES]
    may_be_normals = temperatures if len(temperatures) > 1 else []
    normals = [figure for figure in may_be_normals if _WORDS.the_normal.search(text, 0, figure.start)]
    normal = normals[0].supposition if normals else None
    return [
        figure.meaning(_departure(text, figure, normal)) if figure in temperatures else figure
        for figure in said
        if figure not in normals
    ]


def _departure(text: str, said: Said, normal: Supposition | None) -> Supposition:
    """Returns how far below the normal it is, or the temperature itself if it is not set against the normal."""
    figure, measure, before = said.supposition, said.supposition.measure, text[: said.start]
    compared = _WORDS.colder_or_warmer.match(text, said.end)
    if _WORDS.added.search(before[-3:]):  # あと2度低く
        return figure
    if normal:
        measure = measure if measure in _DEPARTURES else normal.measure
        below = round(normal.value - figure.value, 2)
    elif _WORDS.from_normal.search(before) or (compared and "下回" not in compared[0]):
        warmer = (compared and not compared["colder"]) or before.endswith(("+", "ぷらす"))
        below = -abs(figure.value) if warmer else abs(figure.value)
        measure = Quantity.MIN_TEMPERATURE if measure is Quantity.TEMPERATURE and "朝" in text else measure
    else:
        return figure
    return figure._replace(measure=_DEPARTURES.get(measure, Quantity.BELOW_NORMAL), value=below)


def _multiplied(text: str, said: Said) -> Supposition:
    match = _WORDS.times.match(text, said.end)
    factor = 1 if match is None else 0.5 if match[2] else float(match[1] or 2)
    return said.supposition._replace(value=round(said.supposition.value * factor, 2))


def _summed(text: str, said: Sequence[Said]) -> list[Said]:
    """Combines figures: 15cm、そのあと15cm is 30cm of snowfall, and 積雪が80cmから115cm is 35cm."""
    found = list(said[:1])
    for figure in said[1:]:
        found[-1:] = _combined(text, found[-1], figure)
    return found


def _combined(text: str, earlier: Said, later: Said) -> list[Said]:
    first, second, between = earlier.supposition, later.supposition, text[earlier.end : later.start]
    both_snow = {first.measure, second.measure} <= {Quantity.SNOWFALL, Quantity.SNOW_DEPTH}
    added = _WORDS.added.search(between)
    totalled = re.match(".{0,6}(?:合わせ|あわせ|合計)", text[later.end :])
    if both_snow and first.where == second.where and (added or totalled):
        return _snow_added(earlier, later)
    if first.measure is second.measure and added and (change := _WORDS.change.match(text, later.end)):
        sign = -1 if change[1] else 1
        return [later.meaning(first._replace(value=round(first.value + sign * second.value, 2)))]
    if both_snow and second.value > first.value and _has_grown(text, between, later):
        fallen = Supposition(Quantity.SNOWFALL, second.value - first.value, first.hours or second.hours, second.where)
        depth = Supposition(Quantity.SNOW_DEPTH, second.value, 0, second.where)
        return [later.meaning(fallen), later.meaning(depth)]
    return [earlier, later]


def _snow_added(earlier: Said, later: Said) -> list[Said]:
    first, second = earlier.supposition, later.supposition
    total = first._replace(value=first.value + second.value)
    if first.measure is Quantity.SNOW_DEPTH:
        return [earlier.meaning(total), later.meaning(second._replace(measure=Quantity.SNOWFALL))]
    hours = first.hours + second.hours if first.hours and second.hours else 0
    whole = later.meaning(total._replace(hours=hours))
    # Past the criteria's usual window, the heavier part says more than the sum.
    heavier = earlier if first.value >= second.value else later
    return [heavier, whole] if hours > PACE_HOURS else [whole]


def _has_grown(text: str, between: str, later: Said) -> bool:
    became = re.match("に|まで|へ", text[later.end :]) or "→" in between
    return "積雪" in text and bool(_WORDS.grown.match(between) or "後に" in between) and bool(became)


def _paced(text: str, said: Sequence[Said]) -> list[Said]:
    """Turns a rate of snowfall into its total: 1時間5センチが10時間続いたら is 50cm."""
    lengths = windows_in(text) if said else []
    found = []
    for figure in said:
        rate = figure.supposition
        goes_on = [span.hours for span in lengths if span.start >= figure.end and _WORDS.goes_on.match(text, span.end)]
        own = any(span.end <= figure.start for span in lengths)
        hours = goes_on[0] if goes_on else PACE_HOURS if PACE.search(text) else 0
        if rate.measure is Quantity.SNOWFALL and own and 0 < rate.hours < hours:
            rate = rate._replace(value=round(rate.value * hours / rate.hours, 1), hours=hours)
        found.append(figure.meaning(rate))
    return found
