"""A rule's figure at any moment: that of the station's latest reading, while it is fresh."""

from collections.abc import Iterator
from datetime import datetime, time, timedelta
from math import ceil

from bot.own_rules.meaning import Counting, DailyStart, ManualStart, Reached, Reset
from bot.watch.assessment import STALE_AFTER
from criteria.history import DAY, JST, STEP, History, Measurement, day_of, start_of
from criteria.measuring import first_needed, measure, source_of, total_from
from criteria.quantities import Method, Quantity
from criteria.spans import USUAL_LULL, Lull, round_down


def latest_figure(
    history: History, quantity: Quantity, at: datetime, counting: Counting | None = None
) -> Measurement | None:
    """Returns the quantity as of the latest reading up to `at`, or None if that is missing or stale."""
    latest = _latest_time(history, source_of(quantity), at)
    if isinstance(counting, DailyStart | ManualStart):
        since = counted_from(counting, at)
        return total_from(history, quantity.base, since, latest) if latest and since <= at else None
    if quantity.method is Method.WHOLE_DAYS:
        # They need no fresh reading. But until that of 24:00 comes, the day before is not over.
        latest = latest or at
    return measure(history, quantity, latest, _lull_of(counting)) if latest else None


def first_reading(history: History, quantity: Quantity, at: datetime, counting: Counting | None) -> datetime:
    """Returns the time of the earliest reading that the figure needs, as far as those held can tell."""
    if isinstance(counting, DailyStart | ManualStart):
        return round_down(min(counted_from(counting, at), at), quantity.step)
    return first_needed(history, quantity, at, _lull_of(counting))


def counted_from(start: DailyStart | ManualStart, at: datetime) -> datetime:
    """Returns when a total began. At the very time of a daily start it is still that of the day that ends."""
    if isinstance(start, DailyStart):
        return last_showing(start.at, at - timedelta.resolution)
    return start.since or at


def last_showing(of_day: time, at: datetime) -> datetime:
    """Returns when the clock last showed a time of day, which may be `at` itself."""
    today = datetime.combine(day_of(at), of_day, JST)
    return today if today <= at else today - DAY


def readings_within(
    test: Reached, length: timedelta, latest: datetime, at: datetime
) -> Iterator[tuple[datetime, bool]]:
    """Yields, latest first, the earlier times at which a figure must be met to have lasted so long.

    With each comes whether it takes the reading of that very time. A day's figure counts as it ended each day, and a
    running sum speaks for the hours that it sums.
    """
    what = test.what
    is_of_a_day = what.is_daily or what.method is Method.WHOLE_DAYS
    if length >= DAY and (is_of_a_day or isinstance(test.start, DailyStart)):
        last_end = counted_from(test.start, at) if test.start else start_of(day_of(at)) - STEP
        yield from ((last_end - DAY * day, False) for day in range(ceil(length / DAY) - 1))
        return
    if what.method is Method.WINDOW and what.span <= length:
        length -= what.span
    end, step = at if is_of_a_day else latest, what.step
    yield from ((end - step * count, not is_of_a_day) for count in range(1, ceil(length / step) + 1))


def _lull_of(reset: Reset | None) -> Lull:
    return Lull(reset.hours, reset.at_most) if reset else USUAL_LULL


def _latest_time(history: History, quantity: Quantity, at: datetime) -> datetime | None:
    then = round_down(at, STEP)
    while at - then <= STALE_AFTER:
        if found := history.reported(quantity, round_down(then, quantity.step)):
            return found.at
        then -= STEP
    return None
