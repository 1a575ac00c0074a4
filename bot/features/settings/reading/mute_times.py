"""When a chat wants quiet: for a length (3時間), until a time (6時まで), or every day between two (22時〜6時)."""

import re
from datetime import datetime, timedelta

from bot.language.times.building import period_of
from bot.language.times.clocks import on_the_clock
from bot.language.times.days import NamedDay, NamedPeriod
from bot.language.times.expressions import TimeExpression, TimeRange, When, find_times, range_at
from bot.language.times.lengths import Length, whole_length
from bot.language.times.patterns import TO
from bot.language.words.normal_form import without_width
from bot.preferences import QuietHours
from criteria.history import DAY, HOUR, day_of, start_of

LONGEST_MUTE = timedelta(days=7)
LONGEST_QUIET = timedelta(hours=16)  # 10時から6時 more likely means 22時 than twenty hours of every day

_MORNING = 6 * HOUR
_MORNING_ENDS = 9
_EVERY_DAY = re.compile("毎(?:日の?|(?=[晩夜]))")  # the 晩 of 毎晩10時 tells which 10時 it is
_BARE_HOURS = re.compile(rf"(?<![\d/:.-])\d\d?{TO}\d\d?(?![\d時:分日週月/a-z])")  # 22-6
_ALL_TODAY = re.compile("(?:今日|きょう|本日)は?(?:[1一]日|いっぱい|中)")

Quiet = timedelta | datetime | QuietHours


def quiet_in(sentence: str, written: datetime) -> Quiet | None:
    """Reads the first words of a wish that say how long, until when or between which hours."""
    text = _plain(sentence)
    for found in find_times(text):
        if all_today := _ALL_TODAY.match(text, found.start):
            return read_quiet(all_today[0], written)
        if _says_when(found):
            return read_quiet(text[found.start : found.end], written)
    return None


def read_quiet(text: str, written: datetime) -> Quiet | None:
    """Reads a text only if it understands the whole, since a wrong guess keeps warnings from people."""
    text = _plain(text)
    if _ALL_TODAY.fullmatch(text):
        return start_of(day_of(written)) + DAY
    if length := whole_length(text):
        return length if length <= LONGEST_MUTE else None
    found = range_at(text, 0)
    if found is None or found.end < len(text) or not found.exists or found.is_onwards:
        return None
    if found.last:
        return _every_day(found, found.last)
    until = _until(found.first, written) if found.is_until or not found.first.has_a_day else None
    return until if until and written < until <= written + LONGEST_MUTE else None


def _plain(text: str) -> str:
    unspaced = re.sub(r"(?<!\d) | (?!\d)", "", without_width(text).lower())
    return _BARE_HOURS.sub(r"\g<0>時", _EVERY_DAY.sub("", unspaced))


def _says_when(found: TimeExpression) -> bool:
    if not isinstance(found, TimeRange):
        return isinstance(found, Length)
    date = found.first.date
    may_count_days = date is not None and date.is_only_a_day and date.end == found.end  # 3日止めて
    return may_count_days or found.is_until or bool(found.last and found.last.clock)


def _every_day(found: TimeRange, last: When) -> QuietHours | None:
    if found.first.has_a_day or last.has_a_day or not found.first.clock or not last.clock:
        return None
    opens, closes = found.hours
    is_short_enough = timedelta() < (closes - opens) % DAY <= LONGEST_QUIET
    return QuietHours(on_the_clock(opens), on_the_clock(closes)) if is_short_enough else None


def _until(when: When, written: datetime) -> datetime | None:
    """Returns the moment that is named, looking forward. Of the parts of a day, only the morning has one."""
    is_morning = when.within is not None and when.within.last == _MORNING_ENDS
    if not (when.clock or is_morning) or isinstance(when.name, NamedPeriod):
        return None
    since_midnight = when.hours[0] if when.clock else _MORNING
    is_today = isinstance(when.name, NamedDay) and when.name.offset == 0
    if not when.has_a_day or (is_today and since_midnight >= DAY):  # at 1 a.m., 今夜2時 is an hour off
        until = start_of(day_of(written)) + since_midnight % DAY
        return until if until > written else until + DAY
    if is_today:
        return start_of(day_of(written)) + since_midnight
    begins, _ = period_of(TimeRange(when.start, when.end, when), ahead=True).span(written)
    return begins + since_midnight - HOUR * (when.hours[0] // HOUR)
