"""Makes a `Period` of what was written."""

from datetime import datetime, timedelta
from math import ceil

from bot.language.times.dates import Date, WrittenDate
from bot.language.times.days import NamedDay, NamedPeriod
from bot.language.times.expressions import Offset, TimeExpression, TimeRange, When
from bot.language.times.lengths import Length
from bot.language.times.periods import YEARS, Anchor, Period
from criteria.history import HOUR, day_of, start_of

_OF_DATES = (Anchor.MONTH, Anchor.LAST_MONTH, *YEARS)  # 先月の20日
_LONGEST_AHEAD = 7 * 24


def period_of(written: TimeExpression, *, ahead: bool, now: datetime | None = None) -> Period:
    """Returns the whole hours that cover an expression. `ahead` says which way to look where the words do not.

    Given `now`, a range is fixed to its dates. Without it, one whose ends count from different days, as those of
    20日から昨日まで do, runs until now.
    """
    if isinstance(written, Length):
        hours = ceil(written.hours)
        return Period(Anchor.NOW, 0, hours) if ahead else Period(Anchor.NOW, -hours)
    if isinstance(written, Offset):
        return _from_now(written)
    first = _of_one(written.first, ahead=ahead)
    if written.last is None:
        return _open_ended(written, first, ahead=ahead)
    last = _of_one(written.last, ahead=ahead)
    joined = _joined(written, written.last, first, last)
    if now is None:
        return joined or (first if ahead else first._replace(end=None))
    if (joined or last).end is None:
        return first._replace(end=None)
    return _between(first.span(now)[0], (joined or last).span(now)[1])


def _from_now(offset: Offset) -> Period:
    """Takes 3日前 for that day, and 3時間前 for a moment."""
    hours = round(offset.length.hours)
    if offset.is_later:
        return Period(Anchor.NOW, hours, hours)
    if offset.length.is_in_days:
        midnight = -24 * ceil(hours / 24)
        return Period(Anchor.MIDNIGHT, midnight, None if offset.is_onwards else midnight + 24)
    return period_of(offset.length, ahead=False) if offset.is_onwards else Period(Anchor.NOW, -hours, -hours)


def _of_one(when: When, *, ahead: bool) -> Period:
    start, end = (hours // HOUR + 24 * when.is_next_day for hours in when.hours)
    nearest = Anchor.NEXT if ahead else Anchor.LAST
    named = when.name.period if isinstance(when.name, NamedPeriod) else None
    if when.date:
        return Period(named.anchor if named and named.anchor in _OF_DATES else nearest, start, end, _dates(when.date))
    if isinstance(when.name, NamedDay):
        days = when.name.offset
        anchor = Anchor.WAKING_DAY if days > 0 or (ahead and start >= 18) else Anchor.MIDNIGHT
        return Period(anchor, 24 * days + start, 24 * days + end)
    if named:
        return named._replace(start=named.start + start, end=named.start + end) if when.clock or when.part else named
    return Period(Anchor.WAKING_DAY if when.is_next_day else nearest, start, end)


def _dates(written: WrittenDate) -> tuple[Date, ...]:
    if not written.piece:
        return (written.date,)
    first, last = written.days
    # February's last day depends on the year, so the end of a month is given as that month.
    begins = 28 if (written.date.month, first) == (2, 29) else first
    return written.date._replace(day=begins), written.date._replace(day=last if last <= 20 else 0)


def _open_ended(written: TimeRange, period: Period, *, ahead: bool) -> Period:
    when = written.first
    is_named_period = isinstance(when.name, NamedPeriod) and not when.date
    if written.is_onwards and (is_named_period or not ahead):
        return period._replace(end=None)
    if not written.is_until or not ahead or is_named_period:
        return period
    if when.part and not when.clock and when.part.holds_noon and when.part.last < 18:  # 昼まで
        period = period._replace(end=period.start - when.part.first + 12)
    return period._replace(start=-_LONGEST_AHEAD if when.date else -24)


def _joined(written: TimeRange, last_when: When, first: Period, last: Period) -> Period | None:
    """Returns the period from one to the other, if both can be counted from the same day."""
    opens, closes = written.hours
    if not last_when.has_a_day and not written.first.is_longer_than_a_day:
        return first._replace(end=first.start - opens // HOUR + _covering(closes), dates=first.dates[:1])
    end = None if last.end is None else last.end - closes // HOUR + _covering(closes)
    if first.dates and last_when.date and not last_when.name:
        return first._replace(end=end, dates=(first.dates[0], last.dates[-1]))
    if isinstance(written.first.name, NamedDay) and isinstance(last_when.name, NamedDay):
        return first._replace(end=end)
    return last._replace(start=first.start, end=end) if first.anchor is last.anchor is Anchor.WEEK else None


def _covering(since_midnight: timedelta) -> int:
    return ceil(since_midnight / HOUR)


def _between(start: datetime, end: datetime) -> Period:
    first = day_of(start)
    last = max(first, day_of(end - HOUR))
    dates = tuple(Date(day.year, day.month, day.day) for day in (first, last))
    return Period(Anchor.LAST, (start - start_of(first)) // HOUR, (end - start_of(last)) // HOUR, dates)
