"""A stretch of time in whole hours, counted so that it can travel in a button and be dated when that is pressed."""

from datetime import datetime, timedelta
from enum import StrEnum
from typing import NamedTuple

from bot.language.times.dates import Date
from criteria.history import DAY, HOUR, day_of, start_of

_DAY_BEGINS = timedelta(hours=4)  # at 2 a.m., 今夜 is this night and 明日の朝 is a few hours off


class Anchor(StrEnum):
    """What a period's hours are counted from. The letters travel in buttons."""

    NOW = "n"
    MIDNIGHT = "d"
    WAKING_DAY = "w"  # the midnight before the evening that people are still in
    NEXT = "x"  # whichever midnight makes it the next such time
    LAST = "l"  # or the latest
    WEEK = "k"  # Monday
    MONTH = "m"
    LAST_MONTH = "p"
    YEAR = "y"
    LAST_YEAR = "z"
    YEAR_BEFORE_LAST = "Z"
    WINTER = "s"  # 1 November
    ONSET = "o"  # when the rain or snow began, which only the readings can tell


YEARS = (Anchor.YEAR, Anchor.LAST_YEAR, Anchor.YEAR_BEFORE_LAST)


class Period(NamedTuple):
    anchor: Anchor
    start: int = 0
    end: int | None = None  # None for "until now"
    dates: tuple[Date, ...] = ()  # if any, `start` counts from the first, and `end` from the last day of the last

    @property
    def is_moment(self) -> bool:
        return self.start == self.end and len(self.dates) < 2

    def span(self, now: datetime) -> tuple[datetime, datetime]:
        first, last = self._midnights(now) if self.dates else (self._origin(now),) * 2
        return first + HOUR * self.start, now if self.end is None else last + HOUR * self.end

    def _midnights(self, now: datetime) -> tuple[datetime, datetime]:
        origin = now if self.anchor in (Anchor.NEXT, Anchor.LAST) else self._origin(now)
        first = self.dates[0].nearest(day_of(origin), ahead=self.anchor is not Anchor.LAST)
        last = self.dates[-1].last_day(self.dates[-1].nearest(first, ahead=True))
        return start_of(first), start_of(max(first, last))

    def _origin(self, now: datetime) -> datetime:
        today = start_of(day_of(now))
        match self.anchor:
            case Anchor.NOW | Anchor.ONSET:
                return now
            case Anchor.MIDNIGHT:
                return today
            case Anchor.WAKING_DAY:
                return start_of(day_of(now - _DAY_BEGINS))
            case Anchor.NEXT:
                return today if today + HOUR * (self.end or self.start) > now else today + DAY
            case Anchor.LAST:
                return today if today + HOUR * self.start <= now else today - DAY
            case Anchor.WEEK:
                return today - DAY * today.weekday()
            case Anchor.MONTH:
                return today.replace(day=1)
            case Anchor.LAST_MONTH:
                return (today - DAY * today.day).replace(day=1)
            case Anchor.YEAR | Anchor.LAST_YEAR | Anchor.YEAR_BEFORE_LAST:
                return today.replace(year=today.year - YEARS.index(self.anchor), month=1, day=1)
            case Anchor.WINTER:
                return today.replace(year=today.year - (today.month < 11), month=11, day=1)
