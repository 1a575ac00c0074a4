"""Judges readings against a criterion: met, not met or unknown, with the figures that decided it."""

import math
import operator
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from enum import IntEnum, StrEnum
from typing import Protocol

from criteria.conditions import (
    AllOf,
    AnyOf,
    BelowNormal,
    Comparison,
    Condition,
    HeavySnow,
    Lasting,
    Phrase,
    Rule,
    Snowing,
    Threshold,
)
from criteria.footnotes import wind_speeds
from criteria.hazards import Hazard, Level
from criteria.history import DAY, HOUR, STEP, Measurement, day_of, start_of
from criteria.quantities import Quantity
from criteria.seasons import has_assumed_dates, in_season
from criteria.sheet import Cell, CellState, Guide, Sheet
from criteria.zones import Terrain, holds_station, is_water, terrain_of

ABOUT_TOLERANCE = 1.0  # how kijun reads 0℃くらい; messages say so

_OPERATORS = {
    Comparison.AT_LEAST: operator.ge,
    Comparison.ABOVE: operator.gt,
    Comparison.AT_MOST: operator.le,
    Comparison.BELOW: operator.lt,
}
# A margin of this much counts as far off, which lets hazards in different units be put in order.
_FAR = {"℃": 10.0, "%": 40.0}


class Truth(IntEnum):
    """Ordered so that `min` is and, and `max` is or."""

    NOT_MET = 0
    UNKNOWN = 1
    MET = 2


class Assumption(StrEnum):
    """Where a verdict rests on something that the sheet does not say."""

    LOWLAND = "lowland"
    HIGHLAND = "highland"
    SEASON_DATES = "season_dates"
    SNOWFALL_WINDOW = "snowfall_window"
    ABOUT = "about"
    SEVERAL_HOURS = "several_hours"
    SNOW_INFERRED = "snow_inferred"
    MEASURABLE_PART = "measurable_part"


class Weather(Protocol):
    def measure(self, quantity: Quantity, at: datetime) -> Measurement | None: ...
    def normal(self, quantity: Quantity, day: date) -> float | None: ...
    def wind_direction(self, at: datetime) -> int | None: ...
    def snowing(self, at: datetime) -> bool | None: ...


@dataclass(frozen=True)
class Site:
    """What a sheet needs to know of a station."""

    names: frozenset[str] = frozenset()  # as the sheet's footnotes call it
    terrain: Terrain = Terrain.LOWLAND


@dataclass(frozen=True)
class Check:
    """One figure beside its limit."""

    quantity: Quantity
    comparison: Comparison
    limit: float | None  # None when it depends on a normal that is not held
    measured: Measurement | None
    truth: Truth
    guided: bool = False  # the limit is the station's 目安
    below_normal: float | None = None  # the limit is this far below the day's normal

    @property
    def margin(self) -> float | None:
        """How far the figure still has to go; zero or less once it is there."""
        if self.measured is None or self.limit is None:
            return None
        gap = self.limit - self.measured.value
        if self.comparison is Comparison.ABOUT:
            return round(abs(gap) - ABOUT_TOLERANCE, 1)
        return round(gap if self.comparison.upward else -gap, 1)


@dataclass(frozen=True)
class Verdict:
    truth: Truth
    checks: tuple[Check, ...] = ()
    assumptions: frozenset[Assumption] = frozenset()
    distance: float = math.inf  # 0 at the criterion, about 1 when far from it


def judge(sheet: Sheet, hazard: Hazard, level: Level, site: Site, weather: Weather, at: datetime) -> Verdict | None:
    """One criterion at one station, or None if no part of it that was read can apply there."""
    criterion = sheet.criterion(hazard, level)
    verdicts, unread = [], False
    for cell in criterion.cells if criterion else ():
        unread |= cell.state in (CellState.WORDING, CellState.LOST) and not is_water(cell.zone)
        unread |= cell.unread and holds_station(cell.zone, site.terrain)
        for rule in cell.rules:
            if holds_station(rule.zone, site.terrain) and (
                verdict := _judge_rule(sheet, hazard, cell, rule, site, weather, at)
            ):
                verdicts.append(verdict)
    if not verdicts and criterion and criterion.unread and unread and level is Level.WARNING:
        # Once the advisory's figure is reached, nothing shows that the warning's is not.
        advisory = judge(sheet, hazard, Level.ADVISORY, site, weather, at)
        return Verdict(Truth.UNKNOWN) if advisory and advisory.truth is Truth.MET else None
    if not verdicts:
        return None
    return _any([*verdicts, Verdict(Truth.UNKNOWN)] if unread else verdicts)


def evaluate(condition: Condition, weather: Weather, at: datetime, guide: Guide | None = None) -> Verdict:
    """A condition alone, with no season or sheet around it. A 目安 given here is applied in any wind."""
    return _Judge(weather, guides=[guide.model_copy(update={"directions": ()})] if guide else ()).verdict(condition, at)


def measurable_part(condition: Condition) -> Condition | None:
    """The condition without the requirements that no station observes."""
    if isinstance(condition, AllOf):
        parts = tuple(part for each in condition.conditions if (part := measurable_part(each)))
        return AllOf(conditions=parts) if parts else None
    unobserved = isinstance(condition, Threshold) and not condition.quantity.is_observed
    return None if unobserved or isinstance(condition, Phrase) else condition


def _judge_rule(
    sheet: Sheet, hazard: Hazard, cell: Cell, rule: Rule, site: Site, weather: Weather, at: datetime
) -> Verdict | None:
    condition = measurable_part(rule.condition)
    if condition is None:
        return Verdict(Truth.UNKNOWN) if isinstance(rule.condition, Phrase | AllOf) else None
    if not in_season(rule.season, day_of(at)):
        return Verdict(Truth.NOT_MET)
    assumptions = set()
    if hazard not in (Hazard.ICING, Hazard.WET_SNOW):
        condition = rule.condition
    elif _drops_something(rule.condition):
        assumptions.add(Assumption.MEASURABLE_PART)
    if terrain_of(rule.zone):
        assumptions.add(Assumption(site.terrain.value))
    if has_assumed_dates(rule.season):
        assumptions.add(Assumption.SEASON_DATES)
    guides = [guide for guide in sheet.guides_of(cell) if guide.station in site.names]
    sheet_for_snow = None if hazard is Hazard.SNOW else sheet
    verdict = _Judge(weather, rule, guides, sheet_for_snow, site).verdict(condition, at)
    if verdict.truth is Truth.NOT_MET and not guides and _may_reach_an_unread_guide(sheet, cell, verdict):
        verdict = replace(verdict, truth=Truth.UNKNOWN)
    return replace(verdict, assumptions=verdict.assumptions | assumptions)


def _may_reach_an_unread_guide(sheet: Sheet, cell: Cell, verdict: Verdict) -> bool:
    """A 目安 that was not understood, or is tied to no cell, may be this station's, and below the area's figure."""
    unread = [each.wording for each in sheet.footnotes_of(cell) if not each.guides]
    untied = [note for note in sheet.notes if "目安" in note]
    speeds = [speed for wording in (*unread, *untied) for speed in wind_speeds(wording)]
    winds = [check for check in verdict.checks if check.quantity is Quantity.WIND and check.truth is Truth.NOT_MET]
    return any(check.measured and check.measured.value >= speed for check in winds for speed in speeds)


def _drops_something(condition: Condition) -> bool:
    if isinstance(condition, AllOf):
        return any(_drops_something(part) for part in condition.conditions)
    return measurable_part(condition) is None


@dataclass(frozen=True)
class _Judge:
    weather: Weather
    rule: Rule | None = None
    guides: Sequence[Guide] = ()
    sheet: Sheet | None = None
    site: Site = Site()

    def verdict(self, condition: Condition, at: datetime) -> Verdict:
        match condition:
            case AllOf():
                return _all([self.verdict(part, at) for part in condition.conditions])
            case AnyOf():
                return _any([self.verdict(part, at) for part in condition.conditions])
            case Lasting():
                return self._lasting(condition, at)
            case Threshold():
                return self._threshold(condition, at)
            case BelowNormal():
                return self._below_normal(condition, at)
            case Snowing():
                truth = {True: Truth.MET, False: Truth.NOT_MET, None: Truth.UNKNOWN}[self.weather.snowing(at)]
                return Verdict(
                    truth,
                    (),
                    frozenset({Assumption.SNOW_INFERRED}),
                    {Truth.MET: 0, Truth.UNKNOWN: 0.5, Truth.NOT_MET: 1}[truth],
                )
            case HeavySnow():
                snow = self.sheet and judge(self.sheet, Hazard.SNOW, condition.level, self.site, self.weather, at)
                return snow or Verdict(Truth.UNKNOWN)
            case Phrase():
                return Verdict(Truth.UNKNOWN, distance=0)

    def _threshold(self, threshold: Threshold, at: datetime) -> Verdict:
        guide = self._guide(at) if threshold.quantity is Quantity.WIND else None
        limit = guide.value if guide else threshold.value
        measured = self.weather.measure(threshold.quantity, at)
        truth = compare(measured, threshold.comparison, limit)
        return self._verdict_of(
            Check(threshold.quantity, threshold.comparison, limit, measured, truth, guide is not None)
        )

    def _guide(self, at: datetime) -> Guide | None:
        """A 目安 for certain winds holds in exactly those; in doubt the area's figure does."""
        direction = self.weather.wind_direction(at)
        for_this_wind = [guide for guide in self.guides if direction in guide.directions]
        return next(iter(for_this_wind or [guide for guide in self.guides if not guide.directions]), None)

    def _below_normal(self, condition: BelowNormal, at: datetime) -> Verdict:
        measured = self.weather.measure(condition.quantity, at)
        normal = self.weather.normal(condition.quantity, day_of(measured.at if measured else at))
        limit = None if normal is None else round(normal - condition.degrees, 1)
        truth = Truth.UNKNOWN if limit is None else compare(measured, Comparison.AT_MOST, limit)
        return self._verdict_of(
            Check(condition.quantity, Comparison.AT_MOST, limit, measured, truth, below_normal=condition.degrees)
        )

    def _verdict_of(self, check: Check) -> Verdict:
        # Yesterday's mean may belong to the season that has just ended.
        if self.rule and check.measured and not in_season(self.rule.season, day_of(check.measured.at)):
            return Verdict(Truth.NOT_MET)
        assumptions = {Assumption.SNOWFALL_WINDOW} if check.quantity is Quantity.SNOWFALL else set()
        assumptions |= {Assumption.ABOUT} if check.comparison is Comparison.ABOUT else set()
        distance = math.inf
        if check.margin is not None and check.measured and check.limit is not None:
            distance = check.margin / _FAR.get(check.quantity.unit, max(check.limit, check.measured.value, 1))
        return Verdict(check.truth, (check,), frozenset(assumptions), distance)

    def _lasting(self, lasting: Lasting, at: datetime) -> Verdict:
        if lasting.unit == "days":
            earlier = [start_of(day_of(at) - DAY * age) - STEP for age in range(lasting.count - 1)]
        else:
            earlier = [at - STEP * step for step in range(1, lasting.count * (HOUR // STEP) + 1)]
        now = self.verdict(lasting.condition, at)
        before = [self.verdict(lasting.condition, moment).truth for moment in earlier]
        if lasting.unit == "hours" and before.count(Truth.UNKNOWN) <= len(before) // 10:
            before = [truth for truth in before if truth is not Truth.UNKNOWN]  # a stray gap does not break a run
        several = {Assumption.SEVERAL_HOURS} if isinstance(lasting.condition, Snowing) else set()
        return replace(now, truth=min([now.truth, *before]), assumptions=now.assumptions | several)


def compare(measured: Measurement | None, comparison: Comparison, limit: float) -> Truth:
    if measured is None:
        return Truth.UNKNOWN
    if comparison is Comparison.ABOUT:
        return Truth.MET if abs(measured.value - limit) <= ABOUT_TOLERANCE else Truth.NOT_MET
    met = _OPERATORS[comparison](measured.value, limit)
    could_differ = measured.maybe_lower if met == comparison.upward else measured.maybe_higher
    return Truth.UNKNOWN if could_differ else Truth.MET if met else Truth.NOT_MET


def _all(verdicts: list[Verdict]) -> Verdict:
    distances = [verdict.distance for verdict in verdicts]
    return Verdict(
        min(verdict.truth for verdict in verdicts),
        tuple(check for verdict in verdicts for check in verdict.checks),
        frozenset(assumption for verdict in verdicts for assumption in verdict.assumptions),
        max(1 if each == math.inf else each for each in distances) if min(distances) < math.inf else math.inf,
    )


def _any(verdicts: list[Verdict]) -> Verdict:
    """The figures shown are those of the alternative that is met, or else of the nearest one."""
    best = min(verdicts, key=lambda verdict: (verdict.truth is not Truth.MET, verdict.distance, not verdict.checks))
    return replace(best, truth=max(verdict.truth for verdict in verdicts))
