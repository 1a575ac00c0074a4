"""Judges a rule's condition: met, not met or unknown, with what decided it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Generic, NamedTuple, TypeVar

from bot.own_rules.days import is_one_of
from bot.own_rules.facts import Bulletins, Facts, HeldBulletin, HeldWarning, Warnings
from bot.own_rules.findings import (
    Evidence,
    FigureFound,
    Finding,
    Lifting,
    LiftState,
    Missing,
    NoWarning,
    OutOfSeason,
    WarningFound,
)
from bot.own_rules.meaning import (
    Bulletined,
    Either,
    Every,
    Gauge,
    InSeason,
    Lifted,
    Named,
    OnWeekdays,
    Reached,
    Test,
    Warned,
    Where,
    tests_in,
)
from bot.watch.status import Phenomenon
from criteria.conditions import Comparison
from criteria.hazards import Hazard, Level
from criteria.history import STEP, day_of, on_the_hour, start_of
from criteria.seasons import in_season
from criteria.truth import Truth, all_of, any_of, compare

MOST_PER_TEST = 6  # pieces of evidence


_Held = TypeVar("_Held", HeldWarning, HeldBulletin)
FigureOverride = Callable[[Reached], Truth | None]  # None leaves the figure to be judged on the facts


class TruthAt(NamedTuple):
    at: datetime
    truth: Truth


@dataclass(slots=True)
class _TownTruth(Generic[_Held]):
    """Whether a town has a warning or a 気象防災速報 that a test looks for."""

    area: str
    truth: Truth
    found: list[_Held]


class _BareFinding(NamedTuple):
    """A finding without its time, which is cheaper to make for each part of a rule."""

    truth: Truth
    evidence: Sequence[Evidence] = ()
    more: int = 0
    lifting: Lifting | None = None

    def finding(self, at: datetime) -> Finding:
        return Finding(truth=self.truth, at=at, evidence=tuple(self.evidence), more=self.more, lifting=self.lifting)


def judge(test: Test, facts: Facts, at: datetime) -> Finding:
    return _judge(test, facts, at).finding(at)


def truth_if(test: Test, override: FigureOverride, facts: Facts, at: datetime) -> Truth:
    """Says how a test would stand if some of its figures stood as `override` says."""
    return _judge(test, facts, at, override).truth


def lifted_since(test: Lifted, facts: Facts, since: datetime, at: datetime) -> Finding:
    """Judges a lifting as if its day had begun at another time."""
    return _lifted(test, facts, since, at).finding(at)


def met_within(test: Test, facts: Facts, start: datetime, end: datetime) -> Finding:
    """Judges it when first met, both ends included; failing that when first unknown; failing that at the end."""
    truth, moments = any_of(truths_within(test, facts, start, end))
    return judge(test, facts, moments[0].at if moments and truth is not Truth.NOT_MET else end)


def truths_within(test: Test, facts: Facts, start: datetime, end: datetime) -> list[TruthAt]:
    """Returns how it stood at both ends and at each time between at which that can change, oldest first."""
    return [TruthAt(moment, _judge(test, facts, moment).truth) for moment in _moments(test, facts, start, end)]


def _moments(test: Test, facts: Facts, start: datetime, end: datetime) -> list[datetime]:
    """Returns the times at which the test's truth can change."""
    tests = list(tests_in(test))
    places = [place for part in tests if isinstance(part, Warned | Bulletined) for place in part.places]
    moments = {start, end}
    for area in _areas_of(places):
        moments.update(facts.turns(area, start, end))
    if any(isinstance(part, Reached | InSeason | OnWeekdays) for part in tests):
        first = on_the_hour(start)
        moments.update(first + STEP * step for step in range((end - first) // STEP + 1))
    return sorted(moment for moment in moments if start <= moment <= end)


def _judge(test: Test, facts: Facts, at: datetime, override: FigureOverride | None = None) -> _BareFinding:
    match test:
        case Warned():
            return _warned(test, facts, at)
        case Lifted():
            return _lifted(test, facts, start_of(day_of(at)), at)
        case Bulletined():
            return _bulletined(test, facts, at)
        case Reached():
            given = override(test) if override else None
            return _reached(test, facts, at) if given is None else _BareFinding(given)
        case InSeason():
            return _on_the_day(in_season(test.season, day_of(at)))
        case OnWeekdays():
            return _on_the_day(is_one_of(test.days, test.holidays, day_of(at)))
        case Named():
            return _judge(test.test, facts, at, override)
        case Every() | Either():
            combine = all_of if isinstance(test, Every) else any_of
            truth, deciding = combine([_judge(part, facts, at, override) for part in test.tests])
            evidence = dict.fromkeys(found for part in deciding for found in part.evidence)
            return _BareFinding(truth, list(evidence), sum(part.more for part in deciding))
    return _BareFinding(Truth.UNKNOWN)


def _bounded(truth: Truth, evidence: Sequence[Evidence]) -> _BareFinding:
    return _BareFinding(truth, evidence[:MOST_PER_TEST], max(0, len(evidence) - MOST_PER_TEST))


def _on_the_day(holds: bool) -> _BareFinding:
    return _BareFinding(Truth.MET) if holds else _BareFinding(Truth.NOT_MET, [OutOfSeason()])


def _areas_of(places: Iterable[Where]) -> list[str]:
    return list(dict.fromkeys(area for place in places for area in place.areas))


def _warned(test: Warned, facts: Facts, at: datetime) -> _BareFinding:
    """Judges it met if any town has one. The gravest come first, and of those the earliest."""
    by_area = {area: facts.warnings(area, at) for area in _areas_of(test.places)}
    truth, towns = any_of([_warned_in(test, area, warnings) for area, warnings in by_area.items()])
    if truth is Truth.MET:
        found = [(town.area, warning) for town in towns for warning in town.found]
        found.sort(key=lambda pair: (-pair[1].level, pair[1].since))
        shown = [
            WarningFound(town=facts.town_name(area), name=held.name, since=held.since, continued=held.continued)
            for area, held in found[:MOST_PER_TEST]
        ]
        return _BareFinding(truth, shown, len(found) - len(shown))
    if truth is Truth.UNKNOWN:
        return _unconfirmed(test.places, {town.area for town in towns}, facts)
    missing = Missing(level=test.level, hazards=test.hazards)
    absent = [
        NoWarning(
            place=place.name, missing=missing, instead=_near_misses(test, (by_area[area] for area in place.areas))
        )
        for place in test.places
    ]
    return _bounded(Truth.NOT_MET, absent)


def _warned_in(test: Warned, area: str, warnings: Warnings) -> _TownTruth[HeldWarning]:
    if found := [warning for warning in warnings.held if warning.sure and _is(test, warning)]:
        return _TownTruth(area, Truth.MET, found)
    return _TownTruth(area, Truth.UNKNOWN if _may_hide(test, warnings) else Truth.NOT_MET, [])


def _lifted(test: Lifted, facts: Facts, since: datetime, at: datetime) -> _BareFinding:
    """Judges it met only if its warnings are confirmed to be gone. One that is lifted at `since` counts."""
    present = _judge(test.test, facts, at)
    if present.truth is Truth.MET:
        return present._replace(truth=Truth.NOT_MET, lifting=Lifting(state=LiftState.IN_FORCE))
    if present.truth is Truth.UNKNOWN:
        return present._replace(lifting=Lifting(state=LiftState.UNCONFIRMED))
    course = truths_within(test.test, facts, since - timedelta.resolution, at)
    ever_stood, moments = any_of(course)
    if ever_stood is Truth.UNKNOWN:
        return present._replace(truth=Truth.UNKNOWN, lifting=Lifting(state=LiftState.NOT_IN_FORCE))
    if ever_stood is Truth.NOT_MET:
        return present._replace(lifting=Lifting(state=LiftState.NEVER_STOOD))
    stood = moments[-1].at
    later = [moment for moment in course if moment.at > stood]
    gone = next(moment.at for moment in later if moment.truth is Truth.NOT_MET)
    last = tuple(found for found in _judge(test.test, facts, stood).evidence if isinstance(found, WarningFound))
    lifting = Lifting(state=LiftState.LIFTED, warnings=last, at=gone, exact=gone == later[0].at)
    return present._replace(truth=Truth.MET, lifting=lifting)


def _is(test: Warned, warning: HeldWarning) -> bool:
    """Says whether the test looks for this warning. A rule that means 暴風雪 as well as 暴風 names both."""
    level = warning.level if warning.hazard else Level.ADVISORY  # all that is sure of an unknown code
    return level >= test.level and (not test.hazards or warning.hazard in test.hazards)


def _may_hide(test: Warned, warnings: Warnings) -> bool:
    for warning in warnings.held:
        if _is(test, warning) or (warning.hazard is None and _overlap(test, warning.may_be or Hazard)):
            return True
    return bool(warnings.unconfirmed) and _overlap(test, warnings.unconfirmed)


def _overlap(test: Warned, hazards: Iterable[Hazard]) -> bool:
    return any(not test.hazards or hazard in test.hazards for hazard in hazards)


def _near_misses(test: Warned, in_areas: Iterable[Warnings]) -> tuple[str, ...]:
    near = [
        warning
        for warnings in in_areas
        for warning in warnings.held
        if test.hazards and warning.sure and warning.hazard and _overlap(test, warning.hazard.kin)
    ]
    near.sort(key=lambda warning: -warning.level)
    return tuple(dict.fromkeys(warning.name for warning in near))[:MOST_PER_TEST]


def _bulletined(test: Bulletined, facts: Facts, at: datetime) -> _BareFinding:
    truth, towns = any_of([_bulletined_in(test, area, facts.bulletins(area, at)) for area in _areas_of(test.places)])
    if truth is Truth.MET:
        found = [
            WarningFound(town=facts.town_name(town.area), name=bulletin.name, since=bulletin.since)
            for town in towns
            for bulletin in town.found
        ]
        return _bounded(truth, sorted(found, key=lambda bulletin: bulletin.since))
    if truth is Truth.UNKNOWN:
        return _unconfirmed(test.places, {town.area for town in towns}, facts)
    missing = Missing(phenomena=test.phenomena)
    return _bounded(Truth.NOT_MET, [NoWarning(place=place.name, missing=missing) for place in test.places])


def _bulletined_in(test: Bulletined, area: str, bulletins: Bulletins) -> _TownTruth[HeldBulletin]:
    wanted = set(test.phenomena)
    if Phenomenon.TORNADO in wanted:  # a sighting takes the advisory's place
        wanted.add(Phenomenon.TORNADO_SIGHTED)
    if found := [bulletin for bulletin in bulletins.held if not wanted or bulletin.phenomenon in wanted]:
        return _TownTruth(area, Truth.MET, found)
    return _TownTruth(area, Truth.NOT_MET if bulletins.confirmed else Truth.UNKNOWN, [])


def _unconfirmed(places: Sequence[Where], doubtful: set[str], facts: Facts) -> _BareFinding:
    """Names a place whole if all of it is in doubt, and otherwise by its towns that are."""
    names: list[str] = []
    for place in places:
        towns = [area for area in place.areas if area in doubtful]
        names += [place.name] if len(towns) == len(place.areas) else map(facts.town_name, towns)
    return _bounded(Truth.UNKNOWN, [NoWarning(place=name, confirmed=False) for name in dict.fromkeys(names)])


def _reached(test: Reached, facts: Facts, at: datetime) -> _BareFinding:
    """Judges it at any of its gauges, or a go-ahead at all of them. The most severe figure comes first."""
    combine = all_of if test.is_go_ahead else any_of
    truth, deciding = combine([_figure(test, gauge, facts, at) for gauge in test.gauges])
    deciding.sort(key=lambda found: (found.value is None, -_severity(test, found.value or 0)))
    return _bounded(truth, deciding)


def _severity(test: Reached, value: float) -> float:
    if test.comparison is Comparison.ABOUT:
        return -abs(value - test.limit)
    return value if test.comparison.upward != test.is_go_ahead else -value


def _figure(test: Reached, gauge: Gauge, facts: Facts, at: datetime) -> FigureFound:
    figure = facts.figure(gauge.id, test.what, test.reset, at)
    return FigureFound(
        station=gauge.name,
        what=test.what,
        comparison=test.comparison,
        limit=test.limit,
        truth=compare(figure, test.comparison, test.limit),
        value=figure.value if figure else None,
        at=figure.at if figure else None,
        at_least=figure.maybe_higher if figure else False,
        at_most=figure.maybe_lower if figure else False,
        began=figure.began if figure else None,
        reset=test.reset,
    )
