"""Answers to 「大雪警報は50cmでしたっけ?」: whether the figure is the sheet's, and if not, what is."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bot.answers.what_if.applicability import holds_in, is_station, may_hold_on
from bot.answers.what_if.findings import quantities_for
from bot.language.request import DEPARTURES, Claim, Day, Measure, Supposition
from bot.wording.phrases import lines, listed, number
from bot.wording.what_if.answer import MEASURES
from criteria.conditions import SNOWFALL_HOURS, BelowNormal, Comparison, Threshold, leaves, quantities
from criteria.figures import storm_index
from criteria.hazards import WIND_HAZARDS, Hazard, warning_name
from criteria.sheet import Criterion, Sheet
from criteria.zones import is_water

_BOUNDS = {Comparison.AT_LEAST: "以上", Comparison.AT_MOST: "以下"}


class _Printed(NamedTuple):
    name: str  # of the warning
    label: str  # the zone or season that it is for
    value: float
    hours: int = 0
    guide: bool = False
    term: str = ""  # what is measured, where the unit does not show it
    bound: str = ""


def verdicts(title: str, sheet: Sheet, claims: Sequence[Claim]) -> str:
    return lines(*dict.fromkeys(_verdict(title, sheet, claim) for claim in claims))


def _verdict(title: str, sheet: Sheet, claim: Claim) -> str:
    figure = claim.figure
    criteria = [each for each in sheet.ladder(claim.want.hazard) if claim.want.level in (None, each.level)]
    if figure.measure is Measure.GUST and any(each.hazard in WIND_HAZARDS for each in criteria):
        return "❌ 基準は瞬間風速ではなく、平均風速です。"
    if figure.measure is Measure.SNOW_DEPTH and not any(
        next(_printed(sheet, figure, each, ()), None) for each in criteria
    ):
        fallen = _verdict(title, sheet, claim._replace(figure=figure._replace(measure=Measure.SNOWFALL), unasked=True))
        return fallen and lines("基準は積雪の深さではなく、新たに降った量(降雪の深さ)です。", fallen)
    printed = list(
        dict.fromkeys(each for criterion in criteria for each in _printed(sheet, figure, criterion, claim.days))
    )
    unit = "℃" if figure.measure in DEPARTURES else MEASURES[figure.measure][1]
    value = f"{number(figure.value)}{unit}"
    same = [each for each in printed if each.value == figure.value and each.hours in (0, figure.hours or each.hours)]
    own = [each for each in same if not each.guide] or same
    if not own:
        shown = [each for each in printed if not each.guide or figure.where]
        said = f"{number(figure.hours)}時間で{value}" if figure.hours else value
        names = listed(each.name for each in shown)
        actual = listed((f"{each.name}が" if "、" in names else "") + _text(each, unit) for each in shown)
        return f"❌ {title}の{names}の基準は{said}ではなく、{actual}です。" if shown else ""
    names = listed(each.name for each in own)
    rest = [each for each in printed if each.name in {one.name for one in own} and each not in same and not each.guide]
    others = (
        f"({listed(_text(each, unit, 'は') for each in rest)})" if rest and all(each.label for each in rest) else ""
    )
    # It is not simply right if it holds only at sea, in one season or one zone of the land, or the other way round.
    others_on_land = any(each.label != own[0].label and not is_water(each.label) for each in rest)
    partly = others_on_land or (bool(rest) and is_water(own[0].label))
    mark = "" if partly or claim.unasked or not (own[0].bound or claim.bound).startswith(claim.bound) else "⭕ "
    compound = any(len(quantities(rule.condition)) > 1 for each in criteria for rule in each.rules)
    what = "目安は" if own[0].guide else "条件のひとつは" if compound else "基準は"
    return f"{mark}{title}の{names}の{what}、{listed(_text(each, unit) for each in own)}です{others}。"


def _text(each: _Printed, unit: str, particle: str = "で") -> str:
    scope = f"{each.label}{f'{each.hours}時間' if each.hours else ''}"
    return f"{scope and scope + particle}{each.term}{number(each.value)}{unit}{each.bound}"


def _printed(sheet: Sheet, figure: Supposition, criterion: Criterion, days: Sequence[Day]) -> Iterator[_Printed]:
    """The criterion's figures of the same kind, for the place that the question names."""
    name = warning_name(criterion.hazard, criterion.level)
    if (index := storm_index(criterion)) and figure.measure in (Measure.PRESSURE, Measure.WIND):
        pressure = figure.measure is Measure.PRESSURE
        value, term = (index.pressure, "中心気圧") if pressure else (index.wind, "最大風速")
        yield _Printed(name, "", value, term=term, bound="以下" if pressure else "以上")
    kinds = quantities_for(figure.measure)
    rules = [(cell, rule) for cell in criterion.cells for rule in cell.rules if holds_in(rule, criterion, figure.where)]
    rules = [each for each in rules if may_hold_on(each[1], days) or criterion.hazard is Hazard.FROST]
    for cell, rule in rules:
        for leaf in leaves(rule.condition):
            if isinstance(leaf, Threshold) and leaf.quantity in kinds and figure.measure not in DEPARTURES:
                hours = SNOWFALL_HOURS.get(leaf.quantity, 0)
                season = rule.season.wording if rule.season and criterion.hazard is not Hazard.FROST else None
                term = "" if hours or leaf.quantity.unit in ("m/s", "m", "mm") else leaf.quantity.term
                yield _Printed(
                    name,
                    " ".join(filter(None, (season, rule.zone))),
                    leaf.value,
                    hours,
                    term=term,
                    bound=_BOUNDS.get(leaf.comparison, ""),
                )
            elif isinstance(leaf, BelowNormal) and leaf.quantity in kinds and figure.measure in DEPARTURES:
                yield _Printed(
                    name,
                    rule.season.wording if rule.season else "",
                    leaf.degrees,
                    term=f"{leaf.quantity.term}が平年より",
                    bound="以上低いとき",
                )
        for guide in sheet.guides_of(cell):
            if figure.measure is Measure.WIND and (not figure.where or is_station(guide, figure.where)):
                yield _Printed(name, guide.station, guide.value, guide=True)
