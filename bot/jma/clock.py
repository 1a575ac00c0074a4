"""JMA's time: counted on the monotonic clock, and set by what JMA's responses say.

An offset is a time, in seconds since the epoch, less the monotonic clock. Witnesses that agree have the same offset.
"""

import logging
from collections import deque
from collections.abc import Mapping
from datetime import UTC, datetime, timedelta
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from statistics import median
from typing import NamedTuple

from bot.clock import Clock, LastKnown
from bot.reports import Source
from criteria.history import JST

logger = logging.getLogger(__name__)

SLACK = timedelta(minutes=2)  # JMA's CDN keeps a response for a minute

_SLACK = SLACK.total_seconds()
_DRIFT = 75.0  # more than that minute
_DRIFT_SAMPLES = 9
_DATES_TO_OVERRULE = 3  # from one address, each later than the last
_STAMP_LAG = 1800.0  # how old a live source's newest stamp may be
_READING_LAG = 1200.0  # AMeDAS comes every ten minutes, and up to ten late
_MOST_ADDRESSES = 200


class _DateHeader(NamedTuple):
    url: str
    said: float
    offset: float


class JmaClock(Clock):
    def __init__(self, host: Clock, last_known: LastKnown | None = None) -> None:
        self._host = host
        self._guess = self._offset = _first_guess(host.host_time(), last_known).timestamp() - host.seconds()
        self._host_offset_heard = self._host_offset()  # when JMA last answered
        self._checked = False
        self._has_dates = False
        self._set_by_stamps = False
        self._last_dates: dict[str, _DateHeader] = {}
        self._agreeing: deque[float] = deque(maxlen=_DRIFT_SAMPLES)
        self._dissent: deque[_DateHeader] = deque(maxlen=_MOST_ADDRESSES)  # in a row, and agreeing with each other
        self._stamps: dict[Source, float] = {}
        self._moving: set[Source] = set()

    @property
    def is_checked(self) -> bool:
        return self._checked

    @property
    def is_settled(self) -> bool:
        """Returns whether the time is checked, and not contradicted by the last response."""
        return self._checked and not self._dissent

    @property
    def slept(self) -> timedelta:
        """Returns how far the host's clock has jumped ahead since JMA last answered.

        The monotonic clock stands still in a suspension, so the jump may be one.
        """
        return timedelta(seconds=max(0, self._host_offset() - self._host_offset_heard))

    def now(self) -> datetime:
        return datetime.fromtimestamp(self.seconds() + self._offset, JST)

    def host_time(self) -> datetime:
        return self._host.host_time()

    def seconds(self) -> float:
        return self._host.seconds()

    async def sleep(self, seconds: float) -> None:
        await self._host.sleep(seconds)

    def host_error(self) -> timedelta:
        """Returns how far the host's clock is ahead."""
        return timedelta(seconds=self._host_offset() - self._offset)

    def hear_response(self, url: str, status: int, headers: Mapping[str, str]) -> None:
        """Weighs a response's date. An error page may be a proxy's, so only that of a real answer counts."""
        if status not in (HTTPStatus.OK, HTTPStatus.NOT_MODIFIED):
            return
        self._host_offset_heard = self._host_offset()
        if (said := _time_of(headers)) is None:
            return
        date = _DateHeader(url, said, said - self.seconds())
        if self._stands_still(date):
            if not self._checked and not self._set_by_stamps:
                self._offset = self._guess
        elif _agree(date.offset, self._offset if self._checked else self._guess):
            self._confirm(date)
        else:
            self._dispute(date)

    def hear_stamp(self, source: Source, newest: datetime) -> None:
        """Weighs a source's newest stamp, for a mirror that sends no dates.

        The stamp says that it is at least that late.
        """
        if self._has_dates or source not in (Source.JSON, Source.XML, Source.OBSERVATIONS):
            return
        stamp = newest.timestamp()
        if stamp > self._stamps.get(source, stamp):
            self._moving.add(source)
        self._stamps[source] = stamp
        offset, host = stamp - self.seconds(), self._host_offset()
        if offset > self._offset + _SLACK and _is_recent(offset, host):  # the host slept, and its clock knows
            self._set(host)
        elif not self._checked and not self._dissent and _is_recent(offset, self._offset):
            self._checked = True
        else:
            self._weigh_stamps()

    def _stands_still(self, date: _DateHeader) -> bool:
        """Notes the date, and returns whether it has stood still, as it does when a cache replays a response."""
        last = self._last_dates.get(date.url)
        if last and last.said == date.said:
            return not _agree(last.offset, date.offset)
        if len(self._last_dates) >= _MOST_ADDRESSES:
            self._last_dates.clear()
        self._last_dates[date.url] = date
        return False

    def _confirm(self, date: _DateHeader) -> None:
        if not self._checked:
            self._offset = self._guess
        self._checked = self._has_dates = True
        self._dissent.clear()
        self._agreeing.append(date.offset)
        usual = median(self._agreeing)
        if len(self._agreeing) == _DRIFT_SAMPLES and abs(usual - self._offset) > _DRIFT:
            self._set(usual)

    def _dispute(self, date: _DateHeader) -> None:
        if self._dissent and not _agree(self._dissent[-1].offset, date.offset):
            self._dissent.clear()
        self._dissent.append(date)
        host = self._host_offset()
        addresses = {header.url for header in self._dissent}
        ticks = len({header.said for header in self._dissent if header.url == date.url})
        if not self._checked:
            self._offset = date.offset  # a better guess than the host's, but still a guess
            convinced = ticks > 1
        elif _agree(date.offset, host):
            convinced = len(addresses) > 1 or ticks > 1
        elif date.offset < self._offset and self._has_dates and _agree(self._offset, host):
            convinced = False  # time does not run backwards: these are old copies
        else:
            convinced = ticks >= _DATES_TO_OVERRULE
        if convinced:
            self._has_dates = True
            self._set(host if _agree(date.offset, host) else date.offset)

    def _weigh_stamps(self) -> None:
        """Moves the clock only if both AMeDAS and the warnings say so: JSON and XML share their wrong stamps."""
        warnings = [stamp for source, stamp in self._stamps.items() if source is not Source.OBSERVATIONS]
        if not warnings or Source.OBSERVATIONS not in self._stamps:
            return
        reading, warning = self._stamps[Source.OBSERVATIONS] - self.seconds(), max(warnings) - self.seconds()
        earliest = max(reading, min(warning, reading + _READING_LAG))
        both_ahead = min(reading, warning) > self._offset + _SLACK
        catching_up = self._set_by_stamps and self._offset < earliest < self._offset + _STAMP_LAG
        both_live = Source.OBSERVATIONS in self._moving and len(self._moving) > 1
        both_behind = not self._checked and both_live and abs(reading - warning) < _STAMP_LAG
        if both_ahead or catching_up or both_behind:
            self._set_by_stamps = True
            self._set(earliest)

    def _set(self, offset: float) -> None:
        if not _agree(offset, self._offset if self._checked else self._guess):
            logger.info("going by JMA's time, which is %+.0f s from this host's", offset - self._host_offset())
        self._offset, self._checked = offset, True
        self._dissent.clear()
        self._agreeing.clear()

    def _host_offset(self) -> float:
        return self.host_time().timestamp() - self.seconds()


def _first_guess(host: datetime, last_known: LastKnown | None) -> datetime:
    """Returns the earliest time that it can be.

    The host's clock may or may not have been put right since the last run, but that run is in the past.
    """
    if last_known is None:
        return host
    error = last_known.host_error if abs(last_known.host_error) > SLACK else timedelta()
    possible = [guess for guess in (host, host - error) if guess >= last_known.at - SLACK]
    return min(possible, default=last_known.at)


def header_time(headers: Mapping[str, str], name: str) -> float | None:
    """Returns a header's time in seconds since the epoch, or None if it has no believable one."""
    try:
        date = parsedate_to_datetime(headers.get(name, ""))
    except (ValueError, OverflowError):
        return None
    return date.replace(tzinfo=date.tzinfo or UTC).timestamp() if 2000 < date.year < 3000 else None


def _time_of(headers: Mapping[str, str]) -> float | None:
    date = header_time(headers, "Date")
    age = headers.get("Age", "")
    seconds_cached = int(age) if age.isdecimal() and len(age) < 9 else 0
    return None if date is None else date + seconds_cached


def _agree(offset: float, other_offset: float) -> bool:
    return abs(offset - other_offset) <= _SLACK


def _is_recent(stamp: float, now: float) -> bool:
    return now - _STAMP_LAG <= stamp <= now + _SLACK
