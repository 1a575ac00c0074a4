"""Judges 「大雪警報は50cmでしたっけ?」: which of a sheet's figures a claim matches."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bot.features.criteria.facts.what_if.applicability import holds_in, is_station, may_hold_on
from bot.features.criteria.facts.what_if.findings import quantities_for
from bot.language.request import Claim
from criteria.conditions import SNOWFALL_HOURS, BelowNormal, Comparison, Rule, Threshold, leaves, quantities
from criteria.figures import storm_index
from criteria.hazards import WIND_HAZARDS, Hazard, Level
from criteria.quantities import DEPARTURES, Quantity
from criteria.sheet import Criterion, Sheet
from criteria.zones import is_water

BOUNDS = {Comparison.AT_LEAST: "以上", Comparison.AT_MOST: "以下"}


class Printed(NamedTuple):
    """A figure as the sheet has it."""

    warning: tuple[Hazard, Level]
    value: float
    scope: str = ""  # the season, zone or station that it is for, in the sheet's words
    quantity: Quantity | None = None  # None for a station's 目安 and for a storm's index
    hours: int = 0
    bound: str = ""
    guide: bool = False


class ClaimVerdict(NamedTuple):
    claim: Claim
    instead: Quantity | None = None  # what the criterion is of, if not what was claimed
    matched: Sequence[Printed] = ()
    others: Sequence[Printed] = ()  # the matched warnings' other figures or, with no match, the right ones
    confirmed: bool = False  # a plain yes would be true
    compound: bool = False  # the criterion turns on other quantities too
    unread: Sequence[Criterion] = ()  # the claim matches nothing else, and may be the figure of one of these


def judge(sheet: Sheet, claim: Claim) -> ClaimVerdict:
    criteria = [each for each in sheet.ladder(claim.want.hazard) if claim.want.level in (None, each.level)]
    if claim.figure.measure is Quantity.GUST and any(each.hazard in WIND_HAZARDS for each in criteria):
        return ClaimVerdict(claim, instead=Quantity.WIND)
    if claim.figure.measure is Quantity.SNOW_DEPTH and not _printed(sheet, criteria, claim._replace(days=())):
        as_snowfall = claim._replace(figure=claim.figure._replace(measure=Quantity.SNOWFALL), unasked=True)
        return _match(sheet, criteria, as_snowfall)._replace(instead=Quantity.SNOWFALL)
    return _match(sheet, criteria, claim)


def _match(sheet: Sheet, criteria: Sequence[Criterion], claim: Claim) -> ClaimVerdict:
    figure, printed = claim.figure, _printed(sheet, criteria, claim)
    same = [each for each in printed if each.value == figure.value and each.hours in (0, figure.hours or each.hours)]
    matched = [each for each in same if not each.guide] or same
    unread = [each for each in criteria if each.unread]
    if not matched and unread:
        return ClaimVerdict(claim, unread=unread)
    if not matched:
        return ClaimVerdict(claim, others=[each for each in printed if not each.guide or figure.where])
    first, warnings = matched[0], {each.warning for each in matched}
    others = [each for each in printed if each.warning in warnings and each not in same and not each.guide]
    # It is not simply right if it holds only at sea, in one season or one zone of the land, or the other way round.
    only_at_sea = bool(others) and is_water(first.scope)
    differs_on_land = any(each.scope != first.scope and not is_water(each.scope) for each in others)
    reversed_bound = bool(first.bound and claim.bound) and first.bound != claim.bound
    partly_read = any((each.hazard, each.level) in warnings for each in unread)
    confirmed = not (only_at_sea or differs_on_land or reversed_bound or partly_read or claim.unasked)
    compound = any(len(quantities(rule.condition)) > 1 for each in criteria for rule in each.rules)
    return ClaimVerdict(claim, None, matched, others, confirmed, compound)


def _printed(sheet: Sheet, criteria: Sequence[Criterion], claim: Claim) -> list[Printed]:
    return list(dict.fromkeys(each for criterion in criteria for each in _of_criterion(sheet, criterion, claim)))


def _of_criterion(sheet: Sheet, criterion: Criterion, claim: Claim) -> Iterator[Printed]:
    """Its figures of the claim's kind, for the place and the days that the claim names."""
    warning, measure, where = (criterion.hazard, criterion.level), claim.figure.measure, claim.figure.where
    index = storm_index(criterion)
    if index and measure is Quantity.PRESSURE:
        yield Printed(warning, index.pressure, bound=BOUNDS[Comparison.AT_MOST])
    if index and measure is Quantity.WIND:
        yield Printed(warning, index.wind, bound=BOUNDS[Comparison.AT_LEAST])
    for cell in criterion.cells:
        for rule in cell.rules:
            in_season = may_hold_on(rule, claim.days) or criterion.hazard is Hazard.FROST
            if not in_season or not holds_in(rule, criterion, where):
                continue
            yield from _of_rule(rule, criterion, measure)
            for guide in sheet.guides_of(cell):
                if measure is Quantity.WIND and (not where or is_station(guide, where)):
                    yield Printed(warning, guide.value, guide.station, guide=True)


def _of_rule(rule: Rule, criterion: Criterion, measure: Quantity) -> Iterator[Printed]:
    warning, kinds = (criterion.hazard, criterion.level), quantities_for(measure)
    season = rule.season.wording if rule.season and criterion.hazard is not Hazard.FROST else ""
    for leaf in leaves(rule.condition):
        if isinstance(leaf, Threshold) and leaf.quantity in kinds and measure not in DEPARTURES:
            scope, hours = " ".join(filter(None, (season, rule.zone))), SNOWFALL_HOURS.get(leaf.quantity, 0)
            yield Printed(warning, leaf.value, scope, leaf.quantity, hours, BOUNDS.get(leaf.comparison, ""))
        elif isinstance(leaf, BelowNormal) and leaf.quantity in kinds and measure in DEPARTURES:
            yield Printed(warning, leaf.degrees, season, leaf.quantity, bound=BOUNDS[Comparison.AT_LEAST])
