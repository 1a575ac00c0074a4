"""The times at which a test's truth can change."""

from collections.abc import Iterator
from datetime import datetime, time, timedelta

from bot.own_rules.facts import Facts
from bot.own_rules.figures import last_showing
from bot.own_rules.meaning import (
    AsAt,
    AtLeast,
    Bulletined,
    DailyStart,
    Either,
    Every,
    Foreseen,
    InSeason,
    Lasted,
    Lifted,
    Named,
    Not,
    OnWeekdays,
    Reached,
    Test,
    Warned,
    areas_of,
)
from criteria.hazards import Hazard
from criteria.history import DAY, STEP, on_the_hour

_INSTANT = timedelta.resolution


def moments_of(test: Test, facts: Facts, start: datetime, end: datetime) -> list[datetime]:
    """Returns both ends and the turns between them, oldest first."""
    return sorted({start, end, *(turn for turn in _turns(test, facts, start, end) if start < turn < end)})


def turns_with_time(test: Test) -> bool:
    """Says whether the passing of time alone can change it, with no news and no reading."""
    return test.start is not None if test.kind == "reached" else test.kind in ("lasted", "as_at", "foreseen")


def _turns(test: Test, facts: Facts, start: datetime, end: datetime) -> Iterator[datetime]:
    """Yields at least the turns within the span."""
    match test:
        case Warned() | Bulletined():
            yield from _turns_of_warnings(test, facts, start, end)
        case Reached() | InSeason() | OnWeekdays():
            first = on_the_hour(start)
            yield from (first + STEP * step for step in range((end - first) // STEP + 1))
            if test.kind == "reached" and isinstance(test.start, DailyStart):
                yield from (turn + _INSTANT for turn in _daily(test.start.at, start, end))
        case Foreseen():
            yield from _daily(time(), start, end)
            yield from _turns_of_steps(test, facts)
        case Lasted():
            length = timedelta(minutes=test.minutes)
            yield from _turns(test.test, facts, start, end)
            yield from (turn + length for turn in _turns(test.test, facts, start - length, end - length))
        case AsAt():
            yield from _daily(test.at, start, end)
        case Lifted() | Named() | Not():
            yield from _turns(test.test, facts, start, end)
        case Every() | Either() | AtLeast():
            for part in test.tests:
                yield from _turns(part, facts, start, end)


def _turns_of_warnings(test: Warned | Bulletined, facts: Facts, start: datetime, end: datetime) -> Iterator[datetime]:
    for area in areas_of(test.places):
        yield from facts.turns(area, start, end)
        if test.kind == "warned" and test.zone:
            zonings = (zoning for hazard in test.hazards or Hazard for zoning in facts.zonings(area, hazard))
            yield from (turn for zoning in zonings for turn in (zoning.start, zoning.end))


def _turns_of_steps(test: Foreseen, facts: Facts) -> Iterator[datetime]:
    for area in areas_of(test.places):
        for series in facts.foreseen(area, test.by):
            if not test.hazards or any(hazard in test.hazards for hazard in series.hazard.kin):
                yield from {turn for step in series.steps for turn in (step.end, step.known_from, step.stale_from)}


def _daily(of_day: time, start: datetime, end: datetime) -> Iterator[datetime]:
    first = last_showing(of_day, start)
    return (first + DAY * day for day in range((end - first) // DAY + 1))
