"""What a feed adds to the bot, and the context in which it is polled."""

from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Protocol

from bot.delivery.operators import Operators
from bot.delivery.telling import Telling
from bot.feeds.monitor import Monitor, PollResult
from bot.jma.client import JmaClient
from bot.jma.clock import JmaClock
from bot.jma.probe import Probe
from bot.library.catalogue import Catalogue
from bot.library.downloads import Downloads
from bot.places.area import Area
from bot.reports import Source
from bot.store import Store
from bot.tasks import Tasks


@dataclass(frozen=True)
class PollContext:
    store: Store
    clock: JmaClock
    client: JmaClient
    catalogue: Catalogue
    downloads: Downloads
    operators: Operators
    monitor: Monitor
    tasks: Tasks
    poll_seconds: float


class Outlet(Protocol):
    """Lets news leave before the poll that found it is over. All that a poll has recorded leaves at its end anyway."""

    def release(self) -> None:
        """Lets what has been recorded leave, unless the other sources of a cycle are still being waited for."""

    async def release_gravest(self, unfinished: Collection[str]) -> None:
        """Lets the gravest news leave before these areas are worked through."""

    async def give_way(self) -> None:
        """Lets the present go before a backlog: a poll that is under way, and the sends that follow from it."""


class Poll(ABC):
    """Asks one source, and records what has changed. Its failures are kept, backed off from and told for it."""

    source: ClassVar[Source]

    def __init__(self, context: PollContext, outlet: Outlet) -> None:
        self._store, self._clock, self._client = context.store, context.clock, context.client
        self._catalogue, self._outlet = context.catalogue, outlet

    @abstractmethod
    async def poll(self) -> PollResult | None:
        """Runs once in each cycle. It returns None if it had nothing to do, and raises JmaError if it got nothing."""

    def refresh(self, area: Area, stations: Collection[str], *, polled: bool) -> Awaitable[object] | None:
        """Returns the fetch, if any, that someone who asks about an area must wait for."""
        return None

    async def refresh_all(self, areas: Collection[Area], polled: Collection[str]) -> None:
        """Does the same for many areas, of which those with these codes are being polled."""
        for area in areas:
            if fetch := self.refresh(area, (), polled=area.code in polled):
                await fetch


@dataclass(frozen=True)
class Feed:
    """One of JMA's products. `bot/app.py` lists them all."""

    polls: tuple[type[Poll], ...]
    tellings: tuple[Telling[Any], ...]  # one for each kind of news that it makes
    checks: Mapping[str, Callable[[Probe], Awaitable[str]]]  # for `kijun doctor`: each says what it found, or raises
