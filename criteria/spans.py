"""Totals and extremes of a station's readings over a span of time."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import takewhile
from typing import NamedTuple

from criteria.history import DAY, HOUR, STEP, History, Measurement, on_the_hour
from criteria.quantities import Quantity

DRY_HOURS = 6  # so long without rain or snow ends a spell; messages say so


class RunningSums(NamedTuple):
    """The running sums that a station reports of one thing, longest first."""

    windows: dict[timedelta, Quantity]

    @property
    def step(self) -> timedelta:
        return min(self.windows)

    @property
    def hourly(self) -> Quantity:
        return self.windows[HOUR]


RAIN = RunningSums(
    {DAY: Quantity.RAIN_24H, 3 * HOUR: Quantity.RAIN_3H, HOUR: Quantity.RAIN_1H, STEP: Quantity.RAIN_10M}
)
SNOWFALL = RunningSums(
    {
        DAY: Quantity.SNOWFALL_24H,
        12 * HOUR: Quantity.SNOWFALL_12H,
        6 * HOUR: Quantity.SNOWFALL_6H,
        HOUR: Quantity.SNOWFALL_1H,
    }
)


class Lull(NamedTuple):
    """What ends a spell: so many hours of the clock in a row, each with no more than so much."""

    hours: int
    at_most: float = 0


class Onset(NamedTuple):
    at: datetime  # the start of the first wet hour
    certain: bool  # False if the record runs out before a dry spell, so that it may have begun earlier


def step_of(element: Quantity) -> timedelta:
    """Snow is reported only on the hour."""
    return HOUR if element is Quantity.SNOW_DEPTH or element in SNOWFALL.windows.values() else STEP


def round_down(moment: datetime, step: timedelta) -> datetime:
    hour = on_the_hour(moment)
    return hour + step * ((moment - hour) // step)


def total(history: History, gauge: RunningSums, start: datetime, end: datetime) -> Measurement | None:
    """The station's own sums, laid end to end. With gaps it is a lower bound, and None if that is zero."""
    start, end = round_down(start, gauge.step), round_down(end, gauge.step)
    if end <= start:
        return None
    if end - start in gauge.windows:
        own = history.reported(gauge.windows[end - start], end)
        if own and not own.maybe_higher:
            return own
    so_far = {start: Measurement(0, start)}
    for at in _times(start + gauge.step, end, gauge.step):
        ways = [Measurement(so_far[at - gauge.step].value, at, maybe_higher=True)]  # across a gap
        for window, element in gauge.windows.items():
            before = so_far.get(at - window)
            if before and (last := history.reported(element, at)):
                ways.append(Measurement(before.value + last.value, at, before.maybe_higher or last.maybe_higher))
        whole = [way for way in ways if not way.maybe_higher]
        so_far[at] = whole[0] if whole else max(ways, key=lambda way: way.value)
    found = so_far[end]
    if found.maybe_higher and not found.value:
        return None
    return Measurement(round(found.value, 1), end, found.maybe_higher)


def running_since(history: History, gauge: RunningSums, end: datetime, lull: Lull) -> Onset:
    """When the spell that is going on at `end` began, or `end` if there is none.

    Missing hours that may complete a lull are not crossed, so what fell since is never too much.
    """
    began = end = round_down(end, gauge.step)
    hours = _hours_back(history, gauge, end, lull.at_most)
    quiet, certain = 0, True
    while quiet < lull.hours:
        at, wet = next(hours)
        if wet:
            began, quiet, certain = at - HOUR, 0, True
        else:
            quiet += at == on_the_hour(at)  # the hour up to 10:20 overlaps the one up to 10:00
            certain = certain and wet is not None
    return Onset(began, certain)


def onset(history: History, gauge: RunningSums, end: datetime) -> Onset | None:
    """When the latest spell began. None if nothing is known to have fallen in the day before `end`."""
    end = round_down(end, gauge.step)
    last_day = takewhile(lambda hour: end - hour[0] < DAY, _hours_back(history, gauge, end, 0))
    last_wet = next((at for at, wet in last_day if wet), None)
    return running_since(history, gauge, last_wet, Lull(DRY_HOURS)) if last_wet else None


def total_since(history: History, gauge: RunningSums, began: Onset, end: datetime) -> Measurement | None:
    found = total(history, gauge, began.at, end)
    return Measurement(found.value, found.at, found.maybe_higher or not began.certain) if found else None


def total_since_onset(history: History, gauge: RunningSums, end: datetime) -> tuple[Onset, Measurement] | None:
    began = onset(history, gauge, end)
    found = total_since(history, gauge, began, end) if began else None
    return (began, found) if began and found else None


def extreme(history: History, element: Quantity, start: datetime, end: datetime, *, lowest: bool) -> Measurement | None:
    """The latest of the highest or lowest readings. Any gap may hide one that goes further."""
    step = step_of(element)
    times = [at for at in _times(round_down(start, step), end, step) if at >= start]
    found = [each for at in reversed(times) if (each := history.reported(element, at))]
    if not found:
        return None
    best = (min if lowest else max)(found, key=lambda each: each.value)
    gaps = len(found) < len(times) or any(each.maybe_higher for each in found)
    return Measurement(best.value, best.at, maybe_higher=gaps and not lowest, maybe_lower=gaps and lowest)


def _times(first: datetime, last: datetime, step: timedelta) -> list[datetime]:
    return [first + step * count for count in range((last - first) // step + 1)]


def _hours_back(
    history: History, gauge: RunningSums, at: datetime, limit: float
) -> Iterator[tuple[datetime, bool | None]]:
    """Whether more than the limit fell in the hour up to `at`, then in each hour of the clock. None is unknown."""
    quiet_from = at  # a longer sum within the limit speaks for the hours in it that are missing
    while True:
        for window, element in gauge.windows.items():
            if (found := history.reported(element, at)) and not found.maybe_higher and found.value <= limit:
                quiet_from = min(quiet_from, at - window)
        if (fallen := history.reported(gauge.hourly, at)) and fallen.value > limit:
            yield at, True
        else:
            yield at, False if quiet_from <= at - HOUR else None
        at = on_the_hour(at - STEP)
