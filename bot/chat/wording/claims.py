"""Answers to 「大雪警報は50cmでしたっけ?」: whether the figure is the sheet's, and if not, what is."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bot.chat.request import DEPARTURES, Claim, Measure, Supposition
from bot.chat.supposed import QUANTITIES
from bot.chat.what_if import is_in, is_station
from bot.chat.wording.terms import lines, listed, number
from bot.chat.wording.what_if import MEASURES
from criteria.conditions import SNOWFALL_HOURS, BelowNormal, Threshold, leaves
from criteria.figures import storm_index
from criteria.hazards import WIND_HAZARDS, Hazard, warning_name
from criteria.sheet import Criterion, Sheet


class _Printed(NamedTuple):
    name: str  # of the warning
    label: str  # the zone, season or measure that it is for
    value: float
    hours: int = 0
    guide: bool = False


def verdicts(sheet: Sheet, claims: Sequence[Claim]) -> str:
    by_figure: dict[Supposition, dict[tuple[Criterion, ...], None]] = {}
    for want, figure in claims:
        criteria = tuple(each for each in sheet.ladder(want.hazard) if want.level in (None, each.level))
        by_figure.setdefault(figure, {})[criteria] = None
    return lines(
        *dict.fromkeys(
            _verdict(sheet, figure, criteria) for figure, ladders in by_figure.items() for criteria in ladders
        )
    )


def _verdict(sheet: Sheet, figure: Supposition, criteria: Sequence[Criterion]) -> str:
    if figure.measure is Measure.GUST and any(each.hazard in WIND_HAZARDS for each in criteria):
        return "❌ 基準は瞬間風速ではなく、平均風速です。"
    if figure.measure is Measure.SNOW_DEPTH and not any(next(_printed(sheet, figure, each), None) for each in criteria):
        figure = figure._replace(measure=Measure.SNOWFALL)
    printed = list(dict.fromkeys(each for criterion in criteria for each in _printed(sheet, figure, criterion)))
    unit = "℃" if figure.measure in DEPARTURES else MEASURES[figure.measure][1]
    value = f"{number(figure.value)}{unit}"
    same = [each for each in printed if each.value == figure.value and each.hours in (0, figure.hours or each.hours)]
    own = [each for each in same if not each.guide] or same
    if not own:
        shown = [each for each in printed if not each.guide or figure.where]
        said = f"{number(figure.hours)}時間で{value}" if figure.hours else value
        if len(shown) == 1 and shown[0].label:
            return f"❌ {shown[0].name}の基準({shown[0].label})は、{said}ではなく{_text(shown[0]._replace(label=''), unit)}です。"
        names = listed(each.name for each in shown)
        actual = listed((f"{each.name}が" if "、" in names else "") + _text(each, unit) for each in shown)
        return f"❌ {names}の基準は、{said}ではなく{actual}です。" if shown else ""
    names = listed(each.name for each in own)
    rest = [each for each in printed if each.name in {one.name for one in own} and each not in same and not each.guide]
    others = f"({listed(_text(each, unit) for each in rest)})" if rest and all(each.label for each in rest) else ""
    mark = "⭕ " if not rest or own[0] is printed[0] else ""  # the figure for the sea is not simply right
    return f"{mark}{names}の{'目安' if own[0].guide else '基準'}は、{listed(_text(each, unit) for each in own)}です{others}。"


def _text(each: _Printed, unit: str) -> str:
    scope = f"{each.label}{f'{each.hours}時間' if each.hours else ''}"
    return f"{f'{scope}で' if scope else ''}{number(each.value)}{unit}"


def _printed(sheet: Sheet, figure: Supposition, criterion: Criterion) -> Iterator[_Printed]:
    """The criterion's figures of the same kind, for the place that the question names."""
    name = warning_name(criterion.hazard, criterion.level)
    if (index := storm_index(criterion)) and figure.measure in (Measure.PRESSURE, Measure.WIND):
        pressure = figure.measure is Measure.PRESSURE
        yield _Printed(name, "" if pressure else "台風の最大風速", index.pressure if pressure else index.wind)
    kinds = QUANTITIES.get(figure.measure, ())
    rules = [(cell, rule) for cell in criterion.cells for rule in cell.rules if is_in(rule.zone, figure.where)]
    for cell, rule in rules:
        for leaf in leaves(rule.condition):
            if isinstance(leaf, Threshold) and leaf.quantity in kinds and figure.measure not in DEPARTURES:
                hours = SNOWFALL_HOURS.get(leaf.quantity, 0)
                season = rule.season.wording if rule.season and criterion.hazard is not Hazard.FROST else None
                term = leaf.quantity.term if criterion.hazard is Hazard.DRY else None
                yield _Printed(name, " ".join(filter(None, (season, rule.zone, term))), leaf.value, hours)
            elif isinstance(leaf, BelowNormal) and leaf.quantity in kinds and figure.measure in DEPARTURES:
                yield _Printed(name, rule.season.wording if rule.season else "", leaf.degrees)
        for guide in (guide for note in sheet.footnotes_of(cell) for guide in note.guides):
            if figure.measure is Measure.WIND and (not figure.where or is_station(guide, figure.where)):
                yield _Printed(name, guide.station, guide.value, guide=True)
