"""When a file is next worth asking for: just after the CDN's copy expires, or else after the interval.

JMA sends `max-age`, and `Age` only on a cache hit. Its `Last-Modified` is the last real change, not the copy's birth.
"""

import math
import re
from collections.abc import Mapping

_MARGIN_SECONDS = 0.3  # a copy that our own request brought in must have expired before we ask again
_SHORTEST_WAIT_SECONDS = 1.0
_MOST_REQUESTS = 1.1  # against the plain interval, whatever the headers say
_LIFETIME = re.compile(r"\bmax-age=([0-9]{1,6})\b", re.IGNORECASE)
_AGE = re.compile(r"[0-9]{1,6}")


class Expiry:
    """The time at which one address is next due. `due` and every `seconds` are on the monotonic clock."""

    def __init__(self, interval: float, seconds: float) -> None:
        self.due = seconds
        self.is_cached = False  # the last answer said how long a copy lives
        self._interval = interval
        self._margin = min(_MARGIN_SECONDS, interval / 20)
        self._paid_until = -math.inf
        self._age_runs_ahead = False

    def begin(self, seconds: float) -> None:
        """Notes that a poll begins. Unless its answer says better, the next is an interval later."""
        on_time = self.due + self._interval
        self.due = on_time if seconds < on_time else seconds + self._interval

    def hear(self, headers: Mapping[str, str], seconds: float) -> None:
        # At most one request is saved up, which is enough to move to any phase.
        self._paid_until = max(self._paid_until, seconds - self._interval) + self._interval / _MOST_REQUESTS
        self._paid_until = min(self._paid_until, seconds + self._interval)
        stated = _LIFETIME.search(headers.get("Cache-Control", ""))
        lifetime = int(stated[1]) if stated else 0
        self.is_cached = lifetime > 0
        if not self.is_cached or (age := self._age(headers.get("Age", "0").strip(), lifetime)) is None:
            return
        wait: float = lifetime - age
        if wait > self._interval:
            return
        wait += (self._interval - wait) // lifetime * lifetime  # the last expiry within the interval
        due = seconds + max(wait + self._margin, min(_SHORTEST_WAIT_SECONDS, self._interval))
        if due >= self._paid_until:
            self.due = due

    def _age(self, stated: str, lifetime: int) -> int | None:
        """Returns the least that the copy's age can be, or None if the header is senseless."""
        if not _AGE.fullmatch(stated) or int(stated) > lifetime:
            return None
        if int(stated) == lifetime and not self._age_runs_ahead:  # a copy served at its full age was rounded up
            self._age_runs_ahead = True
            self._paid_until = -math.inf  # this once, ask again whatever has been spent
        return max(int(stated) - 1, 0) if self._age_runs_ahead else int(stated)
