"""Chooses which of a sheet's criteria supposed figures are set beside."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from bot.features.criteria.facts.what_if.applicability import holds_in, is_station, may_hold_on
from bot.features.criteria.facts.what_if.findings import QUANTITIES, Supposed, quantities_for
from bot.language.request import LAND, Circumstances, Day, Request, Snow, Supposition, Want
from criteria.conditions import Rule, Snowing, quantities
from criteria.hazards import SHEET_HAZARDS, WIND_HAZARDS, Hazard, Level
from criteria.quantities import Quantity
from criteria.sheet import Cell, Guide, Sheet
from criteria.truth import Truth
from criteria.verdicts import Verdict

MOST_CASES = 6
# A figure alone does not show that it is the season for frost, that the murk is fog, or that there is snow to melt.
_ONLY_IF_MEANT = (Hazard.FROST, Hazard.FOG, Hazard.SNOWMELT)
_DEEP_WINTER = (12, 1, 2)
_FROST_WITHIN = 10  # degrees of zero; further off, 霜 is not what is being asked about
_COLD_MONTHS = tuple(map(Day, (11, 12, 1, 2, 3)))  # in which a temperature below zero with no date is taken to be
_AIR = (Quantity.TEMPERATURE, Quantity.MIN_TEMPERATURE)


@dataclass(frozen=True)
class RuleVerdict:
    """How the figures stand against one rule, or against one station's 目安."""

    hazard: Hazard
    level: Level
    cell: Cell
    rule: Rule
    finding: Verdict
    guide: Guide | None = None
    off_season: bool = False
    elsewhere: bool = False  # the rule is for another zone than the figure

    @property
    def season(self) -> str:
        return self.rule.season.wording if self.rule.season and not self.off_season else ""

    @property
    def lacks_only_snow(self) -> bool:
        return self.finding.truth is Truth.UNKNOWN and self.finding.unsaid == (Snowing(),)

    @property
    def reached(self) -> bool:
        """For 風雪 the wind alone counts here, and the answer says that snow is needed too."""
        return not self.off_season and (self.finding.truth is Truth.MET or self.lacks_only_snow)


class Case(NamedTuple):
    suppositions: Sequence[Supposition]
    circumstances: Circumstances
    found: dict[Hazard, list[RuleVerdict]]  # empty for a hazard that the figures cannot be compared with


def cases(sheet: Sheet, request: Request) -> list[Case]:
    """「14m/sと18m/sでは?」 is two cases, and so are two dates. A wind and a temperature together are one.

    One more than `MOST_CASES` is given where there are too many, so that the answer can say so.
    """
    groups, days = _groups(request.suppositions), request.circumstances.days
    dated = [request.circumstances._replace(days=(day,)) for day in days] or [request.circumstances]
    if len(groups) == len(dated):
        pairs = list(zip(groups, dated, strict=True))
    else:
        pairs = [(group, circumstances) for circumstances in dated for group in groups]
    apart = len({each.where for each in request.suppositions}) > 1 and len(groups) > 1
    return [
        Case(group, circumstances, _compare(Supposed(sheet, group, circumstances), request.wants, apart=apart))
        for group, circumstances in pairs[: MOST_CASES + 1]
    ]


def _groups(suppositions: Sequence[Supposition]) -> list[list[Supposition]]:
    """The first figure of each kind, then the second of each. A kind given once is in every group."""
    # Falls over 12 and 24 hours go together, unless they are in different zones or one has no time.
    rivals = {
        one.measure
        for one in suppositions
        for other in suppositions
        if one.measure is other.measure and (not one.hours or one.where != other.where)
    }
    kinds = [
        (_AIR[0] if each.measure in _AIR else each.measure, 0 if each.measure in rivals else each.hours)
        for each in suppositions
    ]
    groups: list[list[Supposition]] = [[] for _ in range(max(map(kinds.count, kinds)))]
    for index, (each, kind) in enumerate(zip(suppositions, kinds, strict=True)):
        own_group = groups[kinds[:index].count(kind)]
        for group in groups if kinds.count(kind) == 1 else [own_group]:
            group.append(each)
    return groups


def _compare(supposed: Supposed, wants: Sequence[Want], *, apart: bool) -> dict[Hazard, list[RuleVerdict]]:
    """A figure that bears on no hazard named is compared with its own: left out, it would seem harmless."""

    @cache
    def outcomes(hazard: Hazard) -> list[RuleVerdict]:
        own = list(_outcomes(supposed, hazard, apart=apart))
        return own if any(each.finding.checks for each in own) else []

    snow = supposed.circumstances.snow
    measures = list(dict.fromkeys(each.measure for each in supposed.suppositions))
    named = [want.hazard for want in wants]
    outright = [want.hazard for want in wants if want.level]
    chosen = list(named)
    if snow >= Snow.FALLING and (Hazard.WIND in named or not set(named) & set(WIND_HAZARDS)):
        chosen.append(Hazard.SNOWSTORM)
    if not outright and (len(measures) > 1 or supposed.suppositions[0].hours):
        chosen += [each for each in SHEET_HAZARDS if each not in WIND_HAZARDS and any(map(_is_near, outcomes(each)))]
    for measure in measures:
        if not any(_uses(outcomes(hazard), measure) for hazard in named):
            hazards = _own_hazards(measure, supposed, named)
            covered = any(_uses(outcomes(hazard), measure) for hazard in chosen)
            chosen += [hazard for hazard in hazards if outcomes(hazard) or not covered]
    if snow is Snow.NONE and Hazard.SNOWSTORM in chosen:
        chosen.append(Hazard.WIND)

    def order(hazard: Hazard) -> tuple[bool, int]:
        first = next((at for at, measure in enumerate(measures) if _uses(outcomes(hazard), measure)), len(measures))
        return hazard not in outright, first

    return {hazard: outcomes(hazard) for hazard in sorted(chosen, key=order)}


def _uses(outcomes: Sequence[RuleVerdict], measure: Quantity) -> bool:
    kinds = quantities_for(measure)
    return any(check.quantity in kinds for each in outcomes for check in each.finding.checks)


def _own_hazards(measure: Quantity, supposed: Supposed, named: Sequence[Hazard]) -> Sequence[Hazard]:
    circumstances, measures = supposed.circumstances, {each.measure for each in supposed.suppositions}
    if measure is Quantity.WIND and circumstances.snow is Snow.BLOWING:
        return (Hazard.SNOWSTORM,)
    if measure in (Quantity.PRESSURE, Quantity.GUST) and set(named) & {*WIND_HAZARDS, Hazard.WAVE}:
        return ()
    if measure is Quantity.VISIBILITY and circumstances.snow is Snow.BLOWING:
        return ()
    if measure is Quantity.RAIN and Quantity.SNOW_DEPTH in measures:
        return (Hazard.SNOWMELT, Hazard.RAIN)
    if measure is Quantity.RAIN and Quantity.MELT in measures:
        return ()
    if measure is Quantity.SNOW_DEPTH and Quantity.SNOWFALL in measures:
        return (Hazard.AVALANCHE,)
    if measure is Quantity.MAX_TEMPERATURE and len(measures) > 1 and Quantity.SNOW_DEPTH not in measures:
        return ()
    snowy = not measures.isdisjoint((Quantity.SNOWFALL, Quantity.SNOW_DEPTH, Quantity.WATER_TEMPERATURE))
    wintry = snowy or circumstances.snow >= Snow.FALLING or any(day.month in _DEEP_WINTER for day in circumstances.days)
    frosty = not wintry and all(
        abs(each.value) < _FROST_WITHIN for each in supposed.suppositions if each.measure is measure
    )
    return [hazard for hazard in measure.hazards if hazard is not Hazard.FROST or frosty]


def _is_near(outcome: RuleVerdict) -> bool:
    """Worth showing unasked: it is met, or several of its figures are and none fails."""
    finding = outcome.finding
    met = {check.quantity for check in finding.checks if check.truth is Truth.MET}
    near = finding.truth is Truth.MET or (finding.truth is Truth.UNKNOWN and len(met) > 1)
    return near and not outcome.off_season and outcome.hazard not in _ONLY_IF_MEANT


def _outcomes(supposed: Supposed, hazard: Hazard, *, apart: bool) -> Iterator[RuleVerdict]:
    """The rules that the figures bear on and, so that none is taken for the whole year's, the other seasons'."""
    freezing = any(each.measure in _AIR and each.value < 0 for each in supposed.suppositions)
    sheet, days = supposed.sheet, supposed.circumstances.days or (_COLD_MONTHS if freezing else ())
    for criterion in sheet.ladder(hazard):
        rules = [(cell, rule) for cell in criterion.cells for rule in cell.rules]
        in_season = [(cell, rule) for cell, rule in rules if may_hold_on(rule, days)]
        for cell, rule in in_season or rules:
            where = _where(supposed, rule)
            elsewhere = not holds_in(rule, criterion, where)
            if apart and elsewhere:
                continue
            guides = [
                each for each in sheet.guides_of(cell) if _applies(each, where, supposed.circumstances, apart=apart)
            ]
            for guide in (None, *guides):
                finding = supposed.judge(rule.condition, cell, guide)
                if finding.checks or (rule.season and not guide):
                    yield RuleVerdict(hazard, criterion.level, cell, rule, finding, guide, not in_season, elsewhere)


def _where(supposed: Supposed, rule: Rule) -> str:
    """Where the figure that the rule turns on is said to be."""
    needed = quantities(rule.condition)
    bearing = (each for each in supposed.suppositions if needed.intersection(QUANTITIES.get(each.measure, ())))
    return next((each.where for each in bearing if each.where), "")


def _applies(guide: Guide, where: str, circumstances: Circumstances, *, apart: bool) -> bool:
    if guide.directions and circumstances.direction and circumstances.direction not in guide.directions:
        return False
    return is_station(guide, where) or not where or (where == LAND and not apart)
