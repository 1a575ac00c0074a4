"""Totals and extremes of a station's readings over a span of time."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import takewhile
from typing import NamedTuple

from criteria.history import DAY, HOUR, STEP, History, Measurement, on_the_hour
from criteria.quantities import Quantity

DRY_HOURS = 6  # so long without rain or snow ends a spell; messages say so


class Lull(NamedTuple):
    """What ends a spell: so many hours of the clock in a row, each with no more than so much."""

    hours: int
    at_most: float = 0


USUAL_LULL = Lull(DRY_HOURS)


class Onset(NamedTuple):
    at: datetime  # the start of the first wet hour
    certain: bool  # False if the record runs out before a dry spell, so that it may have begun earlier


def round_down(moment: datetime, step: timedelta) -> datetime:
    hour = on_the_hour(moment)
    return hour + step * ((moment - hour) // step)


def nearest(moment: datetime, step: timedelta) -> datetime:
    return round_down(moment + step / 2, step)


def total(history: History, fall: Quantity, start: datetime, end: datetime) -> Measurement | None:
    """Adds up the station's own sums of rain or snow. With gaps it is a lower bound, and None if that is zero."""
    start, end = round_down(start, fall.step), round_down(end, fall.step)
    if end <= start:
        return None
    if end - start in fall.windows:
        own = history.reported(fall.windows[end - start], end)
        if own and not own.maybe_higher:
            return own
    so_far = {start: Measurement(0, start)}
    for at in times_between(start + fall.step, end, fall.step):
        ways = [Measurement(so_far[at - fall.step].value, at, maybe_higher=True)]  # across a gap
        for length, window in fall.windows.items():
            before = so_far.get(at - length)
            if before and (last := history.reported(window, at)):
                ways.append(Measurement(before.value + last.value, at, before.maybe_higher or last.maybe_higher))
        whole = [way for way in ways if not way.maybe_higher]
        so_far[at] = whole[0] if whole else max(ways, key=lambda way: way.value)
    found = so_far[end]
    if found.says_nothing:
        return None
    return Measurement(round(found.value, 1), end, found.maybe_higher)


def running_since(history: History, fall: Quantity, end: datetime, lull: Lull) -> Onset:
    """Returns when the spell that is going on at `end` began, or `end` if there is none.

    Missing hours that may complete a lull are not crossed, so what fell since is never too much.
    """
    began = end = round_down(end, fall.step)
    hours = _hours_back(history, fall, end, lull.at_most)
    quiet, certain = 0, True
    while quiet < lull.hours:
        at, wet = next(hours)
        if wet:
            began, quiet, certain = at - HOUR, 0, True
        else:
            quiet += at == on_the_hour(at)  # the hour up to 10:20 overlaps the one up to 10:00
            certain = certain and wet is not None
    return Onset(began, certain)


def onset(history: History, fall: Quantity, end: datetime) -> Onset | None:
    """Returns when the latest spell began, or None if nothing is known to have fallen in the day before `end`."""
    end = round_down(end, fall.step)
    last_day = takewhile(lambda hour: end - hour[0] < DAY, _hours_back(history, fall, end, 0))
    last_wet = next((at for at, wet in last_day if wet), None)
    return running_since(history, fall, last_wet, USUAL_LULL) if last_wet else None


def total_since(history: History, fall: Quantity, began: Onset, end: datetime) -> Measurement | None:
    found = total(history, fall, began.at, end)
    return Measurement(found.value, found.at, found.maybe_higher or not began.certain) if found else None


def total_since_onset(history: History, fall: Quantity, end: datetime) -> tuple[Onset, Measurement] | None:
    began = onset(history, fall, end)
    found = total_since(history, fall, began, end) if began else None
    return (began, found) if began and found else None


def extreme(
    history: History, quantity: Quantity, start: datetime, end: datetime, *, lowest: bool
) -> Measurement | None:
    """Returns the latest of the highest or lowest readings. Any gap may hide one that goes further."""
    step = quantity.step
    times = [at for at in times_between(round_down(start, step), end, step) if at >= start]
    found = [reading for at in reversed(times) if (reading := history.reported(quantity, at))]
    if not found:
        return None
    best = (min if lowest else max)(found, key=lambda reading: reading.value)
    gaps = len(found) < len(times) or any(reading.maybe_higher for reading in found)
    return Measurement(best.value, best.at, maybe_higher=gaps and not lowest, maybe_lower=gaps and lowest)


def times_between(first: datetime, last: datetime, step: timedelta) -> list[datetime]:
    return [first + step * count for count in range((last - first) // step + 1)]


def _hours_back(history: History, fall: Quantity, at: datetime, limit: float) -> Iterator[tuple[datetime, bool | None]]:
    """Yields whether more than the limit fell in the hour to `at`, then in each clock hour. None is unknown."""
    quiet_from = at  # a longer sum within the limit speaks for the hours in it that are missing
    while True:
        for length, window in fall.windows.items():
            if (found := history.reported(window, at)) and not found.maybe_higher and found.value <= limit:
                quiet_from = min(quiet_from, at - length)
        if (fallen := history.reported(fall.windows[HOUR], at)) and fallen.value > limit:
            yield at, True
        else:
            yield at, False if quiet_from <= at - HOUR else None
        at = on_the_hour(at - STEP)
