"""Judges readings against a criterion: met, not met or unknown, with the figures that decided it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Protocol

from criteria.conditions import (
    AllOf,
    BelowNormal,
    Condition,
    HeavySnow,
    Lasting,
    Leaf,
    Phrase,
    Rule,
    Season,
    Snowing,
    Threshold,
)
from criteria.footnotes import wind_speeds
from criteria.hazards import Hazard, Level
from criteria.history import DAY, HOUR, STEP, Measurement, day_of, start_of
from criteria.quantities import Quantity
from criteria.seasons import has_assumed_dates, in_season
from criteria.sheet import Cell, CellState, Guide, Sheet
from criteria.truth import Truth, all_of
from criteria.verdicts import Assumption, Verdict, evaluate, of_alternatives, of_below_normal, of_threshold
from criteria.zones import Terrain, holds_station, is_water, terrain_of

_SNOWING_DISTANCE = {Truth.MET: 0, Truth.UNKNOWN: 0.5, Truth.NOT_MET: 1}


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


def judge(sheet: Sheet, hazard: Hazard, level: Level, site: Site, weather: Weather, at: datetime) -> Verdict | None:
    """Judges one criterion at one station. Returns None if no part of it that was read can apply there."""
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
    return of_alternatives([*verdicts, Verdict(Truth.UNKNOWN)] if unread else verdicts)


def _measurable_part(condition: Condition) -> Condition | None:
    """Returns the condition without the requirements that no station observes."""
    if isinstance(condition, AllOf):
        parts = tuple(filter(None, map(_measurable_part, condition.conditions)))
        return AllOf(conditions=parts) if parts else None
    unobserved = isinstance(condition, Threshold) and not condition.quantity.is_observed
    return None if unobserved or isinstance(condition, Phrase) else condition


def _judge_rule(
    sheet: Sheet, hazard: Hazard, cell: Cell, rule: Rule, site: Site, weather: Weather, at: datetime
) -> Verdict | None:
    condition = _measurable_part(rule.condition)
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
    verdict = evaluate(condition, _StationReadings(weather, at, rule.season, guides, sheet_for_snow, site))
    if verdict.truth is Truth.NOT_MET and not guides and _may_reach_an_unread_guide(sheet, cell, verdict):
        verdict = replace(verdict, truth=Truth.UNKNOWN)
    return replace(verdict, assumptions=verdict.assumptions | assumptions)


def _may_reach_an_unread_guide(sheet: Sheet, cell: Cell, verdict: Verdict) -> bool:
    """Says whether the wind reaches a 目安 that was not understood or is tied to no cell, and may be this station's."""
    unread = [footnote.wording for footnote in sheet.footnotes_of(cell) if not footnote.guides]
    untied = [note for note in sheet.notes if "目安" in note]
    speeds = [speed for wording in (*unread, *untied) for speed in wind_speeds(wording)]
    winds = [check for check in verdict.checks if check.quantity is Quantity.WIND and check.truth is Truth.NOT_MET]
    return any(check.measured and check.measured.value >= speed for check in winds for speed in speeds)


def _drops_something(condition: Condition) -> bool:
    if isinstance(condition, AllOf):
        return any(_drops_something(part) for part in condition.conditions)
    return _measurable_part(condition) is None


@dataclass(frozen=True)
class _StationReadings:
    """The source of one rule's leaves at one station and time."""

    weather: Weather
    at: datetime
    season: Season | None
    guides: Sequence[Guide]
    sheet: Sheet | None  # whose 大雪 criterion the rule may refer to
    site: Site

    def judge_leaf(self, leaf: Leaf) -> Verdict:
        match leaf:
            case Threshold() | BelowNormal():
                return self._figure(leaf)
            case Snowing():
                truth = Truth.of(self.weather.snowing(self.at))
                return Verdict(truth, (), frozenset({Assumption.SNOW_INFERRED}), _SNOWING_DISTANCE[truth])
            case HeavySnow():
                snow = self.sheet and judge(self.sheet, Hazard.SNOW, leaf.level, self.site, self.weather, self.at)
                return snow or Verdict(Truth.UNKNOWN)
            case Phrase():
                return Verdict(Truth.UNKNOWN, distance=0)

    def judge_duration(self, lasting: Lasting) -> Verdict:
        if lasting.unit == "days":
            earlier = [start_of(day_of(self.at) - DAY * age) - STEP for age in range(lasting.count - 1)]
        else:
            earlier = [self.at - STEP * step for step in range(1, lasting.count * (HOUR // STEP) + 1)]
        if not earlier:
            return Verdict(Truth.MET)
        truth, deciding = all_of([evaluate(lasting.condition, replace(self, at=moment)) for moment in earlier])
        if truth is Truth.UNKNOWN and lasting.unit == "hours" and len(deciding) <= len(earlier) // 10:
            truth = Truth.MET  # a stray gap does not break a run
        several = {Assumption.SEVERAL_HOURS} if isinstance(lasting.condition, Snowing) else set()
        return Verdict(truth, assumptions=frozenset(several))

    def _figure(self, leaf: Threshold | BelowNormal) -> Verdict:
        measured = self.weather.measure(leaf.quantity, self.at)
        day = day_of(measured.at if measured else self.at)
        if measured and not in_season(self.season, day):  # yesterday's mean may be of the season that has just ended
            return Verdict(Truth.NOT_MET)
        if isinstance(leaf, BelowNormal):
            return of_below_normal(leaf, measured, self.weather.normal(leaf.quantity, day))
        return of_threshold(leaf, measured, self._guide() if self.guides else None)

    def _guide(self) -> Guide | None:
        """Returns the 目安 that applies. One for certain winds holds in exactly those, and not in doubt."""
        direction = self.weather.wind_direction(self.at)
        for_this_wind = [guide for guide in self.guides if direction in guide.directions]
        return next(iter(for_this_wind or [guide for guide in self.guides if not guide.directions]), None)
