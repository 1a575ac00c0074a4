"""The time, as something to pass around."""

import asyncio
import time
from datetime import datetime, timedelta

from criteria.history import JST


class Clock:
    def now(self) -> datetime:
        return datetime.now(JST)

    def seconds(self) -> float:
        """For measuring intervals: it never steps back."""
        return time.monotonic()

    async def sleep(self, seconds: float) -> None:
        await asyncio.sleep(seconds)


class ManualClock(Clock):
    """Moves only when told to. The demo and the tests run on it."""

    def __init__(self, start: datetime) -> None:
        self._now = start

    def now(self) -> datetime:
        return self._now

    def seconds(self) -> float:
        return self._now.timestamp()

    async def sleep(self, seconds: float) -> None:
        self.advance(timedelta(seconds=seconds, microseconds=1))
        await asyncio.sleep(0)

    def advance(self, by: timedelta) -> None:
        self._now += by
