"""From when to when a rule is to be paused. 1/7まで includes the 7th, and 1/8から再開 does not include the 8th."""

import re
from datetime import datetime, timedelta
from typing import NamedTuple

from bot.language.times.ahead import with_dates
from bot.language.times.building import period_of
from bot.language.times.expressions import Offset, TimeRange, When, find_times
from bot.language.times.lengths import Length
from bot.own_rules.pausing import LONGEST_PAUSE
from criteria.history import DAY, HOUR, day_of, start_of

_RESUMING = re.compile(r"[はにでも、]*(?:@[をは]?)?(?:また|再開|復活|戻|もど|有効|オン|通常)|\D*それまで")
_DAYS_ALONE = re.compile(r"(?<![\d/月])(\d+日)(?=(?:だけ)?(?:[止と]め|[休停]止))")
_JUST_PAST = 60 * DAY  # a first day that went by so lately is not next year's


class PauseAsked(NamedTuple):
    begins: datetime | None = None  # None for now
    ends: datetime | None = None  # None if it is not said, or cannot be
    is_impossible: bool = False  # no such day, an end before the beginning, or too far off


def pause_in(masked: str, now: datetime) -> PauseAsked:
    text = _DAYS_ALONE.sub(r"\1間", with_dates(masked, day_of(now)))
    begins: datetime | None = None
    ends: datetime | None = None
    days: list[tuple[datetime, datetime]] = []  # named with neither から nor まで
    for found in find_times(text):
        resumes = bool(_RESUMING.match(text, found.end))
        if isinstance(found, Length | Offset):
            ends = _after(found, begins or now, text) or ends
        elif not found.exists:
            return PauseAsked(is_impossible=True)
        elif found.last:
            begins, ends = _stretch(found, found.last, now, resumes=resumes and not found.is_until)
        elif found.is_until or resumes:
            ends = _span(found.first, now)[1 if found.is_until else 0]
        elif found.is_onwards:
            begins = _first(found.first, now)
        elif found.first.has_a_day:
            days.append(_span(found.first, now))
    if days and not begins and not ends:
        begins, ends = days[0][0], days[-1][1]
    return _checked(begins, ends, now)


def _checked(begins: datetime | None, ends: datetime | None, now: datetime) -> PauseAsked:
    is_backwards = begins is not None and ends is not None and ends <= begins
    if is_backwards or max(begins or now, ends or now) > now + LONGEST_PAUSE:
        return PauseAsked(is_impossible=True)
    return PauseAsked(begins if begins and begins > now else None, ends)


def _after(found: Length | Offset, start: datetime, text: str) -> datetime | None:
    """Counts days whole, with the first day as one of them."""
    length = found if isinstance(found, Length) else found.length
    if length.is_implied or (isinstance(found, Offset) and not found.is_later):
        return None
    if not length.is_in_days:
        return start.replace(second=0, microsecond=0) + length.duration
    includes_it = isinstance(found, Offset) and text.startswith("まで", found.end)
    return start_of(day_of(start)) + length.duration + DAY * includes_it


def _stretch(found: TimeRange, last: When, now: datetime, *, resumes: bool) -> tuple[datetime, datetime]:
    begins = _first(found.first, now)
    if not last.has_a_day:
        opens, closes = found.hours
        return begins, begins + closes - opens
    return begins, _span(last, begins if last.date else now)[0 if resumes else 1]


def _first(when: When, now: datetime) -> datetime:
    has_its_month = when.date is not None and not when.date.is_only_a_day
    return _span(when, now - _JUST_PAST if has_its_month else now)[0]


def _span(when: When, now: datetime) -> tuple[datetime, datetime]:
    """Returns the beginning and the end of what is named, looking forward."""
    minutes = when.hours[0] % HOUR if when.clock else timedelta()  # a period has only whole hours
    period = period_of(TimeRange(when.start, when.end, when), ahead=True)
    begins, ends = period.span(now if when.has_a_day else now - minutes)
    return begins + minutes, ends + minutes
