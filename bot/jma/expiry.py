"""When a file is next worth asking for: just after the CDN's copy expires, or else after the interval."""

import math
import re
from collections.abc import Mapping
from datetime import datetime
from typing import NamedTuple

from bot.jma.clock import header_time

_MARGIN_SECONDS = 0.3  # a copy that our own request brought in must have expired before we ask again
_SHORTEST_WAIT_SECONDS = 1.0
_BLUR_SECONDS = 2  # headers count whole seconds, and a request takes time
_MOST_REQUESTS = 1.1  # against the plain interval, whatever the headers say
_LIFETIMES = [re.compile(rf'\b{name}="?([0-9]{{1,6}})\b', re.IGNORECASE) for name in ("s-maxage", "max-age")]
_AGE = re.compile(r"[0-9]{1,6}")


class _Dated(NamedTuple):
    date: float
    seconds: float


class Expiry:
    """For one address. `due` and every `seconds` are on the monotonic clock."""

    def __init__(self, interval: float, seconds: float) -> None:
        self.due = seconds
        self.is_cached = False  # the last answer said how long a copy lives
        self._interval = interval
        self._margin = min(_MARGIN_SECONDS, interval / 20)
        self._paid_until = -math.inf
        self._age_runs_ahead = False
        self._last: _Dated | None = None
        self._replays_dates: bool | None = None  # unknown until two polls have fallen in different phases

    def begin(self, seconds: float) -> None:
        """A poll begins. Unless its answer says better, the next is an interval later."""
        on_time = self.due + self._interval
        self.due = on_time if seconds < on_time else seconds + self._interval

    def hear(self, headers: Mapping[str, str], seconds: float, now: datetime) -> None:
        # At most one request is saved up, which is enough to move to any phase.
        self._paid_until = max(self._paid_until, seconds - self._interval) + self._interval / _MOST_REQUESTS
        self._paid_until = min(self._paid_until, seconds + self._interval)
        lifetime = _lifetime(headers)
        self.is_cached = lifetime > 0
        if not self.is_cached or (age := self._age(headers, lifetime, seconds, now)) is None:
            return
        wait = lifetime - age
        if wait > self._interval:
            return
        wait += (self._interval - wait) // lifetime * lifetime  # the last expiry within the interval
        due = seconds + max(wait + self._margin, min(_SHORTEST_WAIT_SECONDS, self._interval))
        if due >= self._paid_until:
            self.due = due

    def _age(self, headers: Mapping[str, str], lifetime: int, seconds: float, now: datetime) -> float | None:
        """The least it can be, or None if senseless. With nothing to go by, this request may have brought it in."""
        if "Age" in headers:
            return self._stated_age(headers["Age"].strip(), lifetime)
        date = header_time(headers, "Date")
        if date is None:
            return 0
        self._compare_dates(_Dated(date, seconds), lifetime)
        lag = now.timestamp() - date
        may_be_replayed = self._replays_dates is None and _BLUR_SECONDS <= lag < lifetime + 1
        if self._replays_dates or may_be_replayed:
            return _at_least(lag) if 0 <= lag < lifetime + 1 else None
        modified = header_time(headers, "Last-Modified")
        if modified is None or modified > date:
            return 0
        unchanged = date - modified  # an origin that rewrites the file does so once in each lifetime
        return _at_least(unchanged if unchanged <= lifetime else unchanged % lifetime)

    def _stated_age(self, stated: str, lifetime: int) -> float | None:
        """Some caches round the age down. One that still serves a copy at its full age does not."""
        if not _AGE.fullmatch(stated) or int(stated) > lifetime:
            return None
        if int(stated) == lifetime and not self._age_runs_ahead:
            self._age_runs_ahead = True
            self._paid_until = -math.inf  # this once, ask again whatever has been spent
        return _at_least(int(stated)) if self._age_runs_ahead else int(stated)

    def _compare_dates(self, new: _Dated, lifetime: int) -> None:
        """An old `Date` is either the copy's birth or this host's error. Only the error keeps step with our polls."""
        last, self._last = self._last, new
        if last is None:
            return
        gap = new.seconds - last.seconds
        if _BLUR_SECONDS < gap % lifetime < lifetime - _BLUR_SECONDS:
            self._replays_dates = abs(new.date - last.date - gap) > _BLUR_SECONDS


def _at_least(age: float) -> float:
    """Counted from a time that was cut to the second, an age is up to a second too great."""
    return max(age - 1, 0)


def _lifetime(headers: Mapping[str, str]) -> int:
    for pattern in _LIFETIMES:
        if stated := pattern.search(headers.get("Cache-Control", "")):
            return int(stated[1])
    return 0
