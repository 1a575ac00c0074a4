"""Judges 「大雪警報は50cmでしたっけ?」: which of a sheet's figures a claim matches."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from bot.features.criteria.facts.what_if.applicability import holds_in, is_station, may_hold_on
from bot.features.criteria.facts.what_if.supposed import quantities_for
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
    criteria = [
        criterion for criterion in sheet.ladder(claim.want.hazard) if claim.want.level in (None, criterion.level)
    ]
    if claim.figure.measure is Quantity.GUST and any(criterion.hazard in WIND_HAZARDS for criterion in criteria):
        return ClaimVerdict(claim, instead=Quantity.WIND)
    if claim.figure.measure is Quantity.SNOW_DEPTH and not _printed(sheet, criteria, claim._replace(days=())):
        as_snowfall = claim._replace(figure=claim.figure._replace(measure=Quantity.SNOWFALL), unasked=True)
        return _match(sheet, criteria, as_snowfall)._replace(instead=Quantity.SNOWFALL)
    return _match(sheet, criteria, claim)


def _match(sheet: Sheet, criteria: Sequence[Criterion], claim: Claim) -> ClaimVerdict:
    printed = _printed(sheet, criteria, claim)
    of_the_area = [figure for figure in printed if not figure.guide]
    same = [figure for figure in printed if _is_claimed(figure, claim)]
    if not same:
        if unread := [criterion for criterion in criteria if criterion.unread]:
            return ClaimVerdict(claim, unread=unread)
        return ClaimVerdict(claim, others=printed if claim.figure.where else of_the_area)
    matched = [figure for figure in same if not figure.guide] or same
    warnings = {figure.warning for figure in matched}
    others = [figure for figure in of_the_area if figure.warning in warnings and figure not in same]
    confirmed = _is_simply_right(claim, matched[0], others) and not _any_unread(criteria, warnings)
    return ClaimVerdict(claim, None, matched, others, confirmed, _is_compound(criteria))


def _is_claimed(printed: Printed, claim: Claim) -> bool:
    figure = claim.figure
    return printed.value == figure.value and printed.hours in (0, figure.hours or printed.hours)


def _is_simply_right(claim: Claim, matched: Printed, others: Sequence[Printed]) -> bool:
    """Says no if the figure holds only at sea, in one season or one zone of the land, or the other way round."""
    only_at_sea = bool(others) and is_water(matched.scope)
    differs_on_land = any(figure.scope != matched.scope and not is_water(figure.scope) for figure in others)
    reversed_bound = bool(matched.bound and claim.bound) and matched.bound != claim.bound
    return not (only_at_sea or differs_on_land or reversed_bound or claim.unasked)


def _any_unread(criteria: Sequence[Criterion], warnings: Collection[tuple[Hazard, Level]]) -> bool:
    return any(criterion.unread and (criterion.hazard, criterion.level) in warnings for criterion in criteria)


def _is_compound(criteria: Sequence[Criterion]) -> bool:
    return any(len(quantities(rule.condition)) > 1 for criterion in criteria for rule in criterion.rules)


def _printed(sheet: Sheet, criteria: Sequence[Criterion], claim: Claim) -> list[Printed]:
    return list(dict.fromkeys(figure for criterion in criteria for figure in _of_criterion(sheet, criterion, claim)))


def _of_criterion(sheet: Sheet, criterion: Criterion, claim: Claim) -> Iterator[Printed]:
    """Yields its figures of the claim's kind, for the place and the days that the claim names."""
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
