"""Judges a rule's condition: met, not met or unknown, with what decided it."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from bot.own_rules.facts import Facts, HeldWarning, Warnings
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
    OwnRule,
    Reached,
    Test,
    Warned,
    Where,
    tests_in,
)
from bot.watch.status import Phenomenon
from criteria.conditions import Comparison
from criteria.evaluation import Truth, compare
from criteria.hazards import Hazard, Level
from criteria.history import STEP, day_of, on_the_hour, start_of
from criteria.seasons import in_season

MOST_PER_TEST = 6  # pieces of evidence


class _Verdict(NamedTuple):
    truth: Truth
    evidence: Sequence[Evidence] = ()
    more: int = 0
    lifting: Lifting | None = None

    def finding(self, at: datetime) -> Finding:
        return Finding(truth=self.truth, at=at, evidence=tuple(self.evidence), more=self.more, lifting=self.lifting)


def judge(test: Test, facts: Facts, at: datetime) -> Finding:
    return _verdict(test, facts, at).finding(at)


def lifted_since(test: Lifted, facts: Facts, since: datetime, at: datetime) -> Finding:
    """Judges a lifting as if its day had begun at another time."""
    return _lifted(test, facts, since, at).finding(at)


def met_within(test: Test, facts: Facts, start: datetime, end: datetime) -> Finding:
    """As it stood when first met, both ends included; failing that when first unknown; failing that at the end."""
    unknown = None
    for moment, truth in truths_within(test, facts, start, end):
        if truth is Truth.MET:
            return judge(test, facts, moment)
        if truth is Truth.UNKNOWN:
            unknown = unknown or moment
    return judge(test, facts, unknown or end)


def truths_within(test: Test, facts: Facts, start: datetime, end: datetime) -> Iterator[tuple[datetime, Truth]]:
    """Yields how it stood at both ends and at each time between at which that can change, oldest first."""
    return ((moment, _verdict(test, facts, moment).truth) for moment in _moments(test, facts, start, end))


def applies(rule: OwnRule, at: datetime) -> bool:
    day = day_of(at)
    return in_season(rule.season, day) and (not rule.weekdays or day.weekday() in rule.weekdays)


def _moments(test: Test, facts: Facts, start: datetime, end: datetime) -> list[datetime]:
    """The times at which the verdict can change."""
    tests = list(tests_in(test))
    places = [place for each in tests if isinstance(each, Warned | Bulletined) for place in each.places]
    moments = {start, end}
    for area in _areas_of(places):
        moments.update(facts.turns(area, start, end))
    if any(isinstance(each, Reached | InSeason | OnWeekdays) for each in tests):
        first = on_the_hour(start)
        moments.update(first + STEP * step for step in range((end - first) // STEP + 1))
    return sorted(moment for moment in moments if start <= moment <= end)


def _verdict(test: Test, facts: Facts, at: datetime) -> _Verdict:
    match test:
        case Warned():
            return _warned(test, facts, at)
        case Lifted():
            return _lifted(test, facts, start_of(day_of(at)), at)
        case Bulletined():
            return _bulletined(test, facts, at)
        case Reached():
            return _reached(test, facts, at)
        case InSeason():
            return _on_the_day(in_season(test.season, day_of(at)))
        case OnWeekdays():
            return _on_the_day(day_of(at).weekday() in test.days)
        case Named():
            return _verdict(test.test, facts, at)
        case Every() | Either():
            parts = [_verdict(part, facts, at) for part in test.tests]
            truths = [part.truth for part in parts]
            return _decided(min(truths) if isinstance(test, Every) else max(truths), parts)


def _decided(truth: Truth, parts: Sequence[_Verdict]) -> _Verdict:
    deciding = [part for part in parts if part.truth is truth]
    evidence = dict.fromkeys(each for part in deciding for each in part.evidence)
    return _Verdict(truth, list(evidence), sum(part.more for part in deciding))


def _bounded(truth: Truth, evidence: Sequence[Evidence]) -> _Verdict:
    return _Verdict(truth, evidence[:MOST_PER_TEST], max(0, len(evidence) - MOST_PER_TEST))


def _on_the_day(holds: bool) -> _Verdict:
    return _Verdict(Truth.MET) if holds else _Verdict(Truth.NOT_MET, [OutOfSeason()])


def _areas_of(places: Iterable[Where]) -> list[str]:
    return list(dict.fromkeys(area for place in places for area in place.areas))


def _warned(test: Warned, facts: Facts, at: datetime) -> _Verdict:
    """One town is enough, whatever is unknown of the others. The gravest come first, and of those the earliest."""
    by_area = {area: facts.warnings(area, at) for area in _areas_of(test.places)}
    found = [
        (area, each) for area, warnings in by_area.items() for each in warnings.held if each.sure and _is(test, each)
    ]
    if found:
        found.sort(key=lambda pair: (-pair[1].level, pair[1].since))
        shown = [
            WarningFound(town=facts.town_name(area), name=each.name, since=each.since, continued=each.continued)
            for area, each in found[:MOST_PER_TEST]
        ]
        return _Verdict(Truth.MET, shown, len(found) - len(shown))
    if doubtful := {area for area, warnings in by_area.items() if _may_hide(test, warnings)}:
        return _unconfirmed(test.places, doubtful, facts)
    missing = Missing(level=test.level, hazards=test.hazards)
    absent = [
        NoWarning(
            place=place.name, missing=missing, instead=_near_misses(test, (by_area[area] for area in place.areas))
        )
        for place in test.places
    ]
    return _bounded(Truth.NOT_MET, absent)


def _lifted(test: Lifted, facts: Facts, since: datetime, at: datetime) -> _Verdict:
    """Only warnings that are confirmed to be gone are lifted. One that is lifted at `since` counts."""
    present = _verdict(test.test, facts, at)
    if present.truth is Truth.MET:
        return present._replace(truth=Truth.NOT_MET, lifting=Lifting(state=LiftState.IN_FORCE))
    if present.truth is Truth.UNKNOWN:
        return present._replace(lifting=Lifting(state=LiftState.UNCONFIRMED))
    truths = dict(truths_within(test.test, facts, since - timedelta.resolution, at))
    stood = max((moment for moment, truth in truths.items() if truth is Truth.MET), default=None)
    if stood is None and Truth.UNKNOWN in truths.values():
        return present._replace(truth=Truth.UNKNOWN, lifting=Lifting(state=LiftState.NOT_IN_FORCE))
    if stood is None:
        return present._replace(lifting=Lifting(state=LiftState.NEVER_STOOD))
    later = [moment for moment in truths if moment > stood]
    gone = next(moment for moment in later if truths[moment] is Truth.NOT_MET)
    last = tuple(found for found in _verdict(test.test, facts, stood).evidence if isinstance(found, WarningFound))
    lifting = Lifting(state=LiftState.LIFTED, warnings=last, at=gone, exact=gone == later[0])
    return present._replace(truth=Truth.MET, lifting=lifting)


def _is(test: Warned, warning: HeldWarning) -> bool:
    """Hazards are taken as stored: a rule that means 暴風雪 as well as 暴風 names both."""
    level = warning.level if warning.hazard else Level.ADVISORY  # all that is sure of an unknown code
    return level >= test.level and (not test.hazards or warning.hazard in test.hazards)


def _may_hide(test: Warned, warnings: Warnings) -> bool:
    for each in warnings.held:
        if _is(test, each) or (each.hazard is None and _overlap(test, each.may_be or Hazard)):
            return True
    return _overlap(test, warnings.unconfirmed)


def _overlap(test: Warned, hazards: Iterable[Hazard]) -> bool:
    return any(not test.hazards or hazard in test.hazards for hazard in hazards)


def _near_misses(test: Warned, in_areas: Iterable[Warnings]) -> tuple[str, ...]:
    near = [
        each
        for warnings in in_areas
        for each in warnings.held
        if test.hazards and each.sure and each.hazard and _overlap(test, each.hazard.kin)
    ]
    near.sort(key=lambda each: -each.level)
    return tuple(dict.fromkeys(each.name for each in near))[:MOST_PER_TEST]


def _bulletined(test: Bulletined, facts: Facts, at: datetime) -> _Verdict:
    wanted = set(test.phenomena)
    if Phenomenon.TORNADO in wanted:  # a sighting takes the advisory's place
        wanted.add(Phenomenon.TORNADO_SIGHTED)
    by_area = {area: facts.bulletins(area, at) for area in _areas_of(test.places)}
    found = [
        WarningFound(town=facts.town_name(area), name=each.name, since=each.since)
        for area, bulletins in by_area.items()
        for each in bulletins.held
        if not wanted or each.phenomenon in wanted
    ]
    if found:
        return _bounded(Truth.MET, sorted(found, key=lambda each: each.since))
    if doubtful := {area for area, bulletins in by_area.items() if not bulletins.confirmed}:
        return _unconfirmed(test.places, doubtful, facts)
    missing = Missing(phenomena=test.phenomena)
    return _bounded(Truth.NOT_MET, [NoWarning(place=place.name, missing=missing) for place in test.places])


def _unconfirmed(places: Sequence[Where], doubtful: set[str], facts: Facts) -> _Verdict:
    """A place is named whole if all of it is in doubt, and otherwise by its towns that are."""
    names: list[str] = []
    for place in places:
        towns = [area for area in place.areas if area in doubtful]
        names += [place.name] if len(towns) == len(place.areas) else map(facts.town_name, towns)
    return _bounded(Truth.UNKNOWN, [NoWarning(place=name, confirmed=False) for name in dict.fromkeys(names)])


def _reached(test: Reached, facts: Facts, at: datetime) -> _Verdict:
    """A silent gauge leaves it unknown, unless another decides it. The most severe figure comes first."""
    figures = [_figure(test, gauge, facts, at) for gauge in test.gauges]
    truths = [each.truth for each in figures] or [Truth.UNKNOWN]
    truth = min(truths) if test.is_go_ahead else max(truths)
    deciding = [each for each in figures if each.truth is truth]
    deciding.sort(key=lambda each: (each.value is None, -_severity(test, each.value or 0)))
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
