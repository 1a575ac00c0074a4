"""Whole expressions of time: 昨日の22時から6時まで, 12/20〜22, 明日の朝, 3日前, 90分."""

import re
from collections.abc import Iterator
from datetime import timedelta
from typing import NamedTuple

from bot.language.times.clocks import CLOCK, ClockTime, DayPart, clock_at, part_at
from bot.language.times.dates import Date, WrittenDate, date_at
from bot.language.times.days import NamedDay, NamedPeriod, name_at
from bot.language.times.lengths import Length, length_at
from bot.language.times.patterns import DASH, scan
from bot.language.times.weekdays import WEEKDAY
from criteria.history import DAY, HOUR

NEXT_DAY = "(?:翌日?の?)"
_NEXT_DAY = re.compile(f"{NEXT_DAY}?")
_BEFORE_A_DATE = re.compile("の?")
_AFTER_A_DAY = re.compile(rf"(?:\({WEEKDAY}\))?")
_BEFORE_A_TIME = re.compile("の? ?")
_ROUGHLY = re.compile("(?:ごろ|頃)?")
_TO = re.compile(f" ?(?:から|以降|{DASH}|より(?=.{{0,3}}{CLOCK}まで)) ?")  # より mostly compares
_ONWARDS = re.compile(f" ?(?:から|以降|[~〜]|{DASH}(?= |$))")
_UNTIL = re.compile("まで|迄")
_BARE_FIRST = re.compile(rf"(?<![\d./:ルる])(\d\d?){_TO.pattern}")  # not the 4 of レベル4
_BARE_LAST = re.compile(r"\d\d?(?=まで|迄|[ のはで、。?]|$)")
_SHIFT = re.compile("(?P<later>後)|前(?!後|より|[とに]比)(?P<onwards>から|以降)?")


class When(NamedTuple):
    """A day, a time of day or both."""

    start: int
    end: int
    name: NamedDay | NamedPeriod | None = None
    date: WrittenDate | None = None
    part: DayPart | None = None  # with no clock time, or apart from it: 午後は3時ごろ
    clock: ClockTime | None = None
    is_next_day: bool = False  # 翌朝

    @property
    def has_a_day(self) -> bool:
        return bool(self.name or self.date)

    @property
    def is_longer_than_a_day(self) -> bool:
        return isinstance(self.name, NamedPeriod) and not self.name.is_one_day and not self.date

    @property
    def exists(self) -> bool:
        return all(piece.exists for piece in (self.date, self.clock) if piece)

    @property
    def within(self) -> DayPart | None:
        """Returns the part of the day that words other than its clock time's name."""
        return (self.name.part if isinstance(self.name, NamedDay) else None) or self.part

    @property
    def hours(self) -> tuple[timedelta, timedelta]:
        """Returns when it begins and ends, from its day's midnight."""
        if self.clock:
            return (self.clock.since_midnight(self.within),) * 2
        first, last = self.within or (0, 24)
        return HOUR * first, HOUR * last


class TimeRange(NamedTuple):
    """One time, the same with から or まで, or two with what lies between."""

    start: int
    end: int
    first: When
    last: When | None = None
    is_onwards: bool = False  # and has no `last`
    is_until: bool = False

    @property
    def exists(self) -> bool:
        return self.first.exists and (self.last is None or self.last.exists)

    @property
    def hours(self) -> tuple[timedelta, timedelta]:
        """Returns when it begins and ends, each from its own day's midnight.

        An end with no day of its own is the next such time, and counts from the same midnight as the beginning.
        """
        opens, closes = self.first.hours[0], (self.last or self.first).hours[1]
        if self.last is None or self.last.has_a_day:
            return opens, closes
        if self.last.is_next_day:
            closes += DAY
        elif self.last.clock and self.last.clock.is_open and _is_on_twelve_hours(self.first):  # 午後1時から5時
            return opens, _next_after(opens, closes, 12 * HOUR)
        return opens, _next_after(opens, closes, DAY)


class Offset(NamedTuple):
    """A time that is counted from now: 3時間後, 3日前から."""

    start: int
    end: int
    length: Length
    is_later: bool
    is_onwards: bool


TimeExpression = TimeRange | Length | Offset


def find_times(text: str) -> Iterator[TimeExpression]:
    return scan(text, time_at)


def time_at(text: str, offset: int) -> TimeExpression | None:
    length = length_at(text, offset)
    if length is None or length.is_implied:
        return range_at(text, offset)
    if shift := _SHIFT.match(text, length.end):
        return Offset(offset, shift.end(), length, bool(shift["later"]), bool(shift["onwards"]))
    return length


def range_at(text: str, offset: int) -> TimeRange | None:
    """Reads a day or a time, with what it runs to. It takes 3日 for the 3rd."""
    first = _when_at(text, offset) or _bare_first(text, offset)
    if first is None:
        return None
    joint = _TO.match(text, first.end)
    last = _last_at(text, joint.end(), first) if joint else None
    if last is None and (onwards := _ONWARDS.match(text, first.end)):
        return TimeRange(offset, onwards.end(), first, is_onwards=True)
    end = (last or first).end
    until = _UNTIL.match(text, end)
    return TimeRange(offset, until.end() if until else end, first, last, is_until=bool(until))


def _when_at(text: str, offset: int) -> When | None:
    day = _day_at(text, offset)
    if day is None:
        when = _with_its_time(When(offset, offset), text, offset)
    elif day.is_longer_than_a_day:
        when = day
    else:
        when = _with_its_time(day, text, _past(_BEFORE_A_TIME, text, day.end)) or day
    return when and when._replace(end=_past(_ROUGHLY, text, when.end))


def _day_at(text: str, offset: int) -> When | None:
    name = name_at(text, offset)
    date = None
    if name is None:
        date = date_at(text, offset)
    elif isinstance(name, NamedPeriod):  # 先月の20日
        after = _past(_BEFORE_A_DATE, text, name.end)
        date = None if length_at(text, after) else date_at(text, after)
    last = date or name
    return last and When(offset, _past(_AFTER_A_DAY, text, last.end), name, date)


def _with_its_time(day: When, text: str, offset: int) -> When | None:
    after = _past(_NEXT_DAY, text, offset)
    if clock := clock_at(text, after):
        return day._replace(end=clock.end, clock=clock, is_next_day=after > offset)
    if found := part_at(text, after):
        part, end = found
        return day._replace(end=end, part=part, is_next_day=after > offset)
    return None


def _last_at(text: str, offset: int, first: When) -> When | None:
    length = length_at(text, offset)
    if length and not length.is_implied:  # 今日から3日連続
        return None
    bare = _BARE_LAST.match(text, offset)
    return _when_at(text, offset) or (_in_the_unit_of(first, bare, 0) if bare else None)


def _bare_first(text: str, offset: int) -> When | None:
    bare = _BARE_FIRST.match(text, offset)
    last = _when_at(text, bare.end()) if bare and not length_at(text, bare.end()) else None
    if bare is None or last is None or last.name or (last.date and (last.clock or not last.date.is_only_a_day)):
        return None
    return _in_the_unit_of(last, bare, 1)


def _in_the_unit_of(other_end: When, bare: re.Match[str], group: int) -> When | None:
    """Reads the bare number of 22-6時 or 12/20〜22."""
    start, end = bare.span(group)
    number = int(bare[group])
    if other_end.clock:
        return When(start, end, clock=ClockTime(start, end, number, is_open=number <= 12))
    if other_end.date and other_end.date.date.day:
        return When(start, end, date=WrittenDate(start, end, Date(0, 0, number), exists=1 <= number <= 31))
    return None


def _is_on_twelve_hours(when: When) -> bool:
    if when.clock is None:
        return when.within is not None and not when.within.is_night
    return when.clock.hour <= 12 and bool(when.clock.part or when.within)


def _next_after(opens: timedelta, closes: timedelta, cycle: timedelta) -> timedelta:
    while closes <= opens:
        closes += cycle
    return closes


def _past(optional: re.Pattern[str], text: str, offset: int) -> int:
    match = optional.match(text, offset)
    return match.end() if match else offset
