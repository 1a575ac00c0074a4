"""The time, as something to pass around. The bot's parts get a `JmaClock`, which is built on one of these."""

import asyncio
import time
from datetime import datetime, timedelta

from criteria.conditions import Frozen
from criteria.history import JST


class LastKnown(Frozen):
    """What one run leaves for the next."""

    at: datetime
    host_error: timedelta


class Clock:
    @property
    def is_checked(self) -> bool:
        """Returns whether `now` is more than a guess. Nothing should be deleted or ended for good on a guess."""
        return True

    @property
    def slept(self) -> timedelta:
        """Returns how much later than `now` it may be, if the machine has just been suspended."""
        return timedelta()

    def now(self) -> datetime:
        return datetime.now(JST)

    def host_time(self) -> datetime:
        """Returns what the machine's own clock says, right or wrong."""
        return self.now()

    def seconds(self) -> float:
        """Returns a count for measuring intervals: it never steps back."""
        return time.monotonic()

    async def sleep(self, seconds: float) -> None:
        await asyncio.sleep(seconds)


class ManualClock(Clock):
    """A clock that moves only when told to. The demo and the tests run on it. `now` is the true time."""

    def __init__(self, start: datetime) -> None:
        self._now = start
        self._suspended = timedelta()
        self.skew = timedelta()  # how far the host's clock is ahead of the true time

    def now(self) -> datetime:
        return self._now

    def host_time(self) -> datetime:
        return self._now + self.skew

    def seconds(self) -> float:
        return (self._now - self._suspended).timestamp()

    async def sleep(self, seconds: float) -> None:
        self.advance(timedelta(seconds=seconds, microseconds=1))
        await asyncio.sleep(0)

    def advance(self, by: timedelta) -> None:
        self._now += by

    def suspend(self, duration: timedelta) -> None:
        """Lets time pass that `seconds` does not count, as in a paused virtual machine."""
        self._now += duration
        self._suspended += duration
