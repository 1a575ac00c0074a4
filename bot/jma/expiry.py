"""When to poll early, so that the polls after it fall just behind the renewal of the CDN's copy."""

import math
import re
from collections.abc import Mapping

_MARGIN_SECONDS = 0.5
_YOUNG_SECONDS = 2  # `Age` is in whole seconds, and a request takes time
_INTERVALS_BETWEEN_SHIFTS = 6  # whatever the headers say, under a fifth more requests
_MAX_AGE = re.compile(r"\bmax-age=(\d{1,6})\b")


class Expiry:
    def __init__(self, interval: float) -> None:
        self._interval = interval
        self._shifted = -math.inf

    def early_poll(self, headers: Mapping[str, str], seconds: float) -> float | None:
        """How long to wait, or None to keep to the interval. `seconds` is the monotonic clock."""
        stated, age = _MAX_AGE.search(headers.get("Cache-Control", "")), headers.get("Age", "")
        if not stated or not age.isdecimal() or len(age) > 6:
            return None
        lifetime = int(stated[1])
        if not _YOUNG_SECONDS <= int(age) <= lifetime:
            return None
        keeps_phase = self._interval % lifetime == 0
        if not keeps_phase or seconds - self._shifted < _INTERVALS_BETWEEN_SHIFTS * self._interval:
            return None
        self._shifted = seconds
        return lifetime - int(age) + _MARGIN_SECONDS
