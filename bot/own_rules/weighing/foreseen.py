"""Whether JMA expects what a test looks for. Only hours that are not yet over count."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import NamedTuple

from bot.own_rules.facts import Facts, ForeseenSeries, ForeseenStep
from bot.own_rules.findings import ExpectationFound
from bot.own_rules.meaning import (
    Foreseen,
    Foresight,
    areas_of,
)
from bot.own_rules.weighing.bare import MOST_PER_TEST, BareFinding, bounded
from bot.watch.runs import runs
from bot.watch.sight import FOREVER
from criteria.hazards import Hazard, Level
from criteria.history import DAY, day_of, start_of
from criteria.truth import Truth, any_of

_Hours = tuple[datetime, datetime]


class _SeriesTruth(NamedTuple):
    """What one series says of the hours asked about."""

    truth: Truth
    area: str
    hazard: Hazard | None = None
    steps: Sequence[ForeseenStep] = ()  # those that decided it


def foreseen(test: Foreseen, facts: Facts, at: datetime) -> BareFinding:
    midnight = start_of(day_of(at))
    asked = [(midnight + DAY * day, midnight + DAY * (day + 1)) for day in sorted(test.days)]
    truth, deciding = any_of(
        [said for area in areas_of(test.places) for said in _in_area(test, area, facts, asked or [(at, FOREVER)], at)]
    )
    if truth is Truth.MET:
        return _expected(test, deciding, facts)
    evidence = []
    for place in test.places:
        if own := [said for said in deciding if said.area in place.areas]:
            steps = [step for said in own for step in said.steps]
            found = ExpectationFound(
                place=place.name,
                by=test.by,
                truth=truth,
                hazards=test.hazards,
                level=_threshold(test),
                hours=tuple(asked),
                issued=max((step.issued for step in steps), default=None),
            )
            evidence.append(found)
    return bounded(truth, evidence)


def _threshold(test: Foreseen) -> Level:
    if test.by is Foresight.OUTLOOK:
        return test.level
    return Level.WARNING if test.by is Foresight.HIGH_CHANCE else Level.ADVISORY


def _in_area(test: Foreseen, area: str, facts: Facts, asked: Sequence[_Hours], at: datetime) -> list[_SeriesTruth]:
    """Reads each series that the test asks about. A hazard that it names and JMA does not is unknown."""
    wanted = {Hazard.WIND if hazard is Hazard.SNOWSTORM else hazard for hazard in test.hazards}
    held = [
        series
        for series in facts.foreseen(area, test.by)
        if (series.hazard in wanted if wanted else series.hazard.levels[-1] >= test.level)
    ]
    readings = [_read(test, area, series, asked, at) for series in held]
    is_lacking = not held or not wanted <= {series.hazard for series in held}
    return [*readings, _SeriesTruth(Truth.UNKNOWN, area)] if is_lacking else readings


def _read(test: Foreseen, area: str, series: ForeseenSeries, asked: Sequence[_Hours], at: datetime) -> _SeriesTruth:
    steps = [step for start, end in asked for step in series.steps if step.start < end and step.end > max(start, at)]
    known = [step for step in steps if step.level is not None and step.known_from <= at < step.stale_from]
    # 早期注意情報 has one item for wind with and without snow.
    needs_snow = test.by is Foresight.OUTLOOK and series.hazard is Hazard.WIND and _is_only_with_snow(test)
    threshold = _threshold(test)
    if met := [step for step in known if (step.level or 0) >= threshold and (step.with_snow or not needs_snow)]:
        return _SeriesTruth(Truth.MET, area, series.hazard, met)
    if known and len(known) == len(steps) and (not test.days or _cover(known, asked, max(at, series.steps[0].start))):
        return _SeriesTruth(Truth.NOT_MET, area, series.hazard, known)
    return _SeriesTruth(Truth.UNKNOWN, area)


def _cover(steps: Sequence[ForeseenStep], days: Sequence[_Hours], first: datetime) -> bool:
    """Says whether the steps speak of each day from `first` on. A report begins with the step after its issue."""
    covered = runs(steps)
    return all(
        first < end and any(run.start <= max(start, first) and end <= run.end for run in covered) for start, end in days
    )


def _is_only_with_snow(test: Foreseen) -> bool:
    return Hazard.SNOWSTORM in test.hazards and Hazard.WIND not in test.hazards


def _expected(test: Foreseen, readings: Iterable[_SeriesTruth], facts: Facts) -> BareFinding:
    """Gives each town's hazards with the hours of each level, the gravest first."""
    by_level: dict[tuple[Level, str, Hazard], list[ForeseenStep]] = {}
    for reading in readings:
        for step in reading.steps:
            hazard = Hazard.SNOWSTORM if step.with_snow else reading.hazard
            if step.level and hazard:
                by_level.setdefault((step.level, reading.area, hazard), []).append(step)
    shown = sorted(by_level.items(), key=lambda item: -item[0][0])[:MOST_PER_TEST]
    evidence = [
        ExpectationFound(
            place=facts.town_name(area),
            by=test.by,
            truth=Truth.MET,
            hazards=(hazard,),
            level=level,
            hours=tuple((run.start, run.end) for run in runs(steps)),
            issued=max(step.issued for step in steps),
        )
        for (level, area, hazard), steps in shown
    ]
    return BareFinding(Truth.MET, evidence, len(by_level) - len(shown))
