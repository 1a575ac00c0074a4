"""What `kijun doctor` tries JMA's endpoints with. The bot skips a part that it cannot read, but here that fails."""

from collections.abc import Callable, Collection, Sequence
from datetime import datetime, timedelta
from typing import TypeVar

from bot.clock import Clock
from bot.jma.atom import FeedEntry, read_feed
from bot.jma.client import JmaClient
from bot.jma.clock import JmaClock
from bot.jma.errors import Faults, JmaError
from bot.places import bundled

T = TypeVar("T")

AREA = next(area for area in bundled.AREAS if area.name == "稚内市")
STATION = next(station for station in bundled.STATIONS if station.name == "稚内")


class Probe:
    def __init__(self, client: JmaClient) -> None:
        self.client, self.clock = client, JmaClock(Clock())
        client.observers.append(self.clock.hear_response)

    async def read_whole(self, url: str, read: Callable[[bytes, Faults], T]) -> T:
        faults: Faults = []
        found = read(await self.client.fetch(url), faults)
        expect(not faults, ", ".join(faults[:1]))
        return found

    async def latest_of(self, types: Collection[str], feeds: Collection[str]) -> list[FeedEntry]:
        """Returns one telegram of each type, from the first feed that lists any."""
        for url in feeds:
            entries = read_feed(await self.client.fetch(url)).entries
            if latest := {entry.type: entry for entry in entries if entry.type in types}:
                return list(latest.values())
        return []

    def fresh(self, newest: datetime, limit: timedelta) -> str:
        """Says how old the newest data is, and fails if that is over the limit."""
        minutes = (self.clock.now() - newest) // timedelta(minutes=1)
        expect(timedelta(minutes=minutes) <= limit, f"it answers, but its newest data is {minutes} minutes old")
        return f"newest {minutes} min old"


def expect(holds: bool, otherwise: str) -> None:
    if not holds:
        raise JmaError(otherwise)


def types_read(entries: Sequence[FeedEntry]) -> str:
    types = ", ".join(sorted(entry.type for entry in entries))
    return f"read the latest {types}" if types else "the feeds list none, so none was read"
