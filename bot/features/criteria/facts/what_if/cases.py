"""Chooses which of a sheet's criteria supposed figures are set beside."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from bot.features.criteria.facts.what_if.applicability import holds_in, is_station, may_hold_on
from bot.features.criteria.facts.what_if.supposed import Supposed, quantities_for, stands_for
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
class RuleOutcome:
    """How the figures stand against one rule, or against one station's 目安."""

    hazard: Hazard
    level: Level
    cell: Cell
    rule: Rule
    verdict: Verdict
    guide: Guide | None = None
    off_season: bool = False
    elsewhere: bool = False  # the rule is for another zone than the figure

    @property
    def season(self) -> str:
        return self.rule.season.wording if self.rule.season and not self.off_season else ""

    @property
    def lacks_only_snow(self) -> bool:
        return self.verdict.truth is Truth.UNKNOWN and self.verdict.unsaid == (Snowing(),)

    @property
    def reached(self) -> bool:
        """Says whether it is reached. For 風雪 the wind alone counts, and the answer says that snow is needed too."""
        return not self.off_season and (self.verdict.truth is Truth.MET or self.lacks_only_snow)


_OutcomesOf = Callable[[Hazard], list[RuleOutcome]]


class Case(NamedTuple):
    suppositions: Sequence[Supposition]
    circumstances: Circumstances
    found: dict[Hazard, list[RuleOutcome]]  # empty for a hazard that the figures cannot be compared with


def cases(sheet: Sheet, request: Request) -> list[Case]:
    """Splits a question into cases: 「14m/sと18m/sでは?」 is two, as are two dates. A wind and a temperature are one.

    One more than `MOST_CASES` is given where there are too many, so that the answer can say so.
    """
    groups, days = _groups(request.suppositions), request.circumstances.days
    dated = [request.circumstances._replace(days=(day,)) for day in days] or [request.circumstances]
    if len(groups) == len(dated):
        pairs = list(zip(groups, dated, strict=True))
    else:
        pairs = [(group, circumstances) for circumstances in dated for group in groups]
    apart = len({figure.where for figure in request.suppositions}) > 1 and len(groups) > 1
    return [
        Case(group, circumstances, _compare(Supposed(sheet, group, circumstances), request.wants, apart=apart))
        for group, circumstances in pairs[: MOST_CASES + 1]
    ]


def _groups(suppositions: Sequence[Supposition]) -> list[list[Supposition]]:
    """Groups the first figure of each kind, then the second of each. A kind given once is in every group."""
    # Falls over 12 and 24 hours go together, unless they are in different zones or one has no time.
    rivals = {
        first.measure
        for first in suppositions
        for second in suppositions
        if first.measure is second.measure and (not first.hours or first.where != second.where)
    }
    kinds = [
        (_AIR[0] if figure.measure in _AIR else figure.measure, 0 if figure.measure in rivals else figure.hours)
        for figure in suppositions
    ]
    groups: list[list[Supposition]] = [[] for _ in range(max(map(kinds.count, kinds)))]
    for index, (figure, kind) in enumerate(zip(suppositions, kinds, strict=True)):
        own_group = groups[kinds[:index].count(kind)]
        for group in groups if kinds.count(kind) == 1 else [own_group]:
            group.append(figure)
    return groups


def _compare(supposed: Supposed, wants: Sequence[Want], *, apart: bool) -> dict[Hazard, list[RuleOutcome]]:
    """Returns the outcomes by hazard: first those whose warning is named outright, then in the figures' order."""

    @cache
    def outcomes(hazard: Hazard) -> list[RuleOutcome]:
        own = list(_outcomes(supposed, hazard, apart=apart))
        return own if any(outcome.verdict.checks for outcome in own) else []

    measures, outright = supposed.measures, [want.hazard for want in wants if want.level]
    named = [want.hazard for want in wants]
    chosen = [*named, Hazard.SNOWSTORM] if supposed.circumstances.snow >= Snow.FALLING else list(named)
    if not outright:
        chosen += _near_hazards(supposed, outcomes)
    for measure in measures:
        chosen += _for_left_out(measure, supposed, named, chosen, outcomes)
    if supposed.circumstances.snow is Snow.NONE and Hazard.SNOWSTORM in chosen:
        chosen.append(Hazard.WIND)

    def order(hazard: Hazard) -> tuple[bool, int]:
        first = next((at for at, measure in enumerate(measures) if _uses(outcomes(hazard), measure)), len(measures))
        return hazard not in outright, first

    return {hazard: outcomes(hazard) for hazard in sorted(chosen, key=order)}


def _near_hazards(supposed: Supposed, outcomes: _OutcomesOf) -> list[Hazard]:
    """Returns the hazards that several figures, or a fall over a stated time, bring near."""
    if len(supposed.measures) == 1 and not supposed.suppositions[0].hours:
        return []
    return [hazard for hazard in SHEET_HAZARDS if hazard not in WIND_HAZARDS and any(map(_is_near, outcomes(hazard)))]


def _for_left_out(
    measure: Quantity, supposed: Supposed, named: Sequence[Hazard], chosen: Sequence[Hazard], outcomes: _OutcomesOf
) -> list[Hazard]:
    """Returns a figure's own hazards if it bears on none that is named: left out, it would seem harmless."""
    if any(_uses(outcomes(hazard), measure) for hazard in named):
        return []
    covered = any(_uses(outcomes(hazard), measure) for hazard in chosen)
    return [hazard for hazard in _own_hazards(measure, supposed, named) if outcomes(hazard) or not covered]


def _uses(outcomes: Sequence[RuleOutcome], measure: Quantity) -> bool:
    kinds = quantities_for(measure)
    return any(check.quantity in kinds for outcome in outcomes for check in outcome.verdict.checks)


def _own_hazards(measure: Quantity, supposed: Supposed, named: Sequence[Hazard]) -> Sequence[Hazard]:
    """Returns the hazards that a figure is about, given what else the question says."""
    circumstances, measures = supposed.circumstances, supposed.measures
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
    return [hazard for hazard in measure.hazards if hazard is not Hazard.FROST or _may_mean_frost(measure, supposed)]


def _may_mean_frost(measure: Quantity, supposed: Supposed) -> bool:
    circumstances = supposed.circumstances
    snowy = not {Quantity.SNOWFALL, Quantity.SNOW_DEPTH, Quantity.WATER_TEMPERATURE}.isdisjoint(supposed.measures)
    wintry = snowy or circumstances.snow >= Snow.FALLING or any(day.month in _DEEP_WINTER for day in circumstances.days)
    values = (figure.value for figure in supposed.suppositions if figure.measure is measure)
    return not wintry and all(abs(value) < _FROST_WITHIN for value in values)


def _is_near(outcome: RuleOutcome) -> bool:
    """Says whether it is worth showing unasked: it is met, or several of its figures are and none fails."""
    verdict = outcome.verdict
    met = {check.quantity for check in verdict.checks if check.truth is Truth.MET}
    near = verdict.truth is Truth.MET or (verdict.truth is Truth.UNKNOWN and len(met) > 1)
    return near and not outcome.off_season and outcome.hazard not in _ONLY_IF_MEANT


def _outcomes(supposed: Supposed, hazard: Hazard, *, apart: bool) -> Iterator[RuleOutcome]:
    """Judges the rules that the figures bear on, and other seasons' so that none passes for the whole year's."""
    freezing = any(figure.measure in _AIR and figure.value < 0 for figure in supposed.suppositions)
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
                guide for guide in sheet.guides_of(cell) if _applies(guide, where, supposed.circumstances, apart=apart)
            ]
            for guide in (None, *guides):
                verdict = supposed.judge(rule.condition, cell, guide)
                if verdict.checks or (rule.season and not guide):
                    yield RuleOutcome(hazard, criterion.level, cell, rule, verdict, guide, not in_season, elsewhere)


def _where(supposed: Supposed, rule: Rule) -> str:
    """Returns where the figure that the rule turns on is said to be."""
    needed = quantities(rule.condition)
    bearing = (figure for figure in supposed.suppositions if needed.intersection(stands_for(figure.measure)))
    return next((figure.where for figure in bearing if figure.where), "")


def _applies(guide: Guide, where: str, circumstances: Circumstances, *, apart: bool) -> bool:
    if guide.directions and circumstances.direction and circumstances.direction not in guide.directions:
        return False
    return is_station(guide, where) or not where or (where == LAND and not apart)
