"""Fetches what someone in a chat is waiting for. What cannot be had in time is unknown, and goes on coming."""

import asyncio
import contextlib
from collections import defaultdict
from collections.abc import Awaitable, Collection, Iterable, Mapping
from datetime import datetime

from bot.delivery.couriers import Couriers
from bot.feeds.feed import PollContext
from bot.jma.errors import Faults, JmaError
from bot.library.catalogue import Recheck, Reload
from bot.library.tables import has_tables
from bot.own_rules.course import stands
from bot.own_rules.facts import Facts
from bot.own_rules.findings import Finding
from bot.own_rules.meaning import Foreseen, Foresight, OwnRule, areas_of, needs_of, tests_of
from bot.places.area import Area
from bot.polling.poller import Poller
from bot.reports import Source, Unfetched
from criteria.history import DAY, STEP

_PATIENCE_SECONDS = 8
_PATIENCE_FOR_THE_PAST = 6


class OnDemand:
    def __init__(self, context: PollContext, poller: Poller, courier: Couriers) -> None:
        self._store, self._clock, self._poller, self._courier = context.store, context.clock, poller, courier
        self._catalogue, self._tasks = context.catalogue, context.tasks
        self._turns: defaultdict[str, asyncio.Lock] = defaultdict(asyncio.Lock)  # by station

    async def reload(self) -> Reload:
        result = await self._poller.upkeep.reload()
        self._courier.sweep()
        return result

    async def recheck(self) -> Recheck:
        result = await self._poller.upkeep.recheck(everything=True)
        self._courier.sweep()
        return result

    async def ensure_tables(self) -> bool:
        """Returns whether JMA's tables are held, after trying for them if they are not."""
        if not has_tables(self._store):
            await asyncio.wait([self._poller.start(Source.TABLES)], timeout=_PATIENCE_SECONDS)
        return has_tables(self._store)

    async def ensure_warnings(self, area: Area) -> None:
        """Waits, just after a start, for the first look at what is in force."""
        if self._poller.has_looked:
            return
        if not self._store.unseen.sight([area.code], self._clock.now()).warnings(area).present.sure:
            look = self._poller.start_cycle() if self._poller.is_running else self._poller.start(Source.JSON)
            await asyncio.wait([look], timeout=_PATIENCE_SECONDS)

    async def refresh(self, area: Area, stations: Collection[str]) -> dict[str, Unfetched]:
        """Fetches what each feed lacks for an area, as it does where the area is not being polled.

        Returns the stations whose latest readings did not come.
        """
        polled = self._poller.is_running and area.code in self._store.chats.watched_areas()
        work: dict[str, Awaitable[object]] = {
            poll.source: fetch for poll in self._poller.polls if (fetch := poll.refresh(area, stations, polled=polled))
        }
        why = (await self._wait_for(work, _PATIENCE_SECONDS)).get(Source.OBSERVATIONS)
        return dict.fromkeys(stations, why) if why else {}

    async def stand(self, rule: OwnRule) -> Finding:
        """Judges a rule now, whether or not it is set. One with times is judged as if this were one of them."""
        fetches = {"rule": self._poller.rule_backfill.fill_for(rule), **self._foresight_for(rule)}
        work: list[Awaitable[object]] = [self._wait_for(fetches, _PATIENCE_SECONDS)]
        if area := min(needs_of(rule).areas, default=None):  # one look covers all Japan
            work.append(self.ensure_warnings(self._catalogue.gazetteer.area(area)))
        await asyncio.gather(*work)
        now = self._clock.now()
        return stands(rule, self._poller.rules.facts(now), now)

    def rule_facts(self, now: datetime) -> Facts:
        """Returns the facts by which a rule's times of day are answered."""
        return self._poller.rules.facts(now, strictly=True)

    def rules_changed(self) -> None:
        self._poller.rules.start_round()

    async def fill_last_day(self, stations: Collection[str]) -> None:
        if latest := self._store.readings.newest(stations):
            await self.fill((station, latest - DAY, latest) for station in stations)

    async def fill(self, gaps: Iterable[tuple[str, datetime, datetime]]) -> dict[str, Unfetched]:
        """Fetches each station's readings from one time to another, and returns the stations that still lack some.

        They take turns, so that all get their latest hours.
        """
        by_station: dict[str, list[tuple[datetime, datetime]]] = {}
        for station, since, until in gaps:
            by_station.setdefault(station, []).append((since, until))
        work = {station: self._fill(station, spans) for station, spans in by_station.items()}
        return await self._wait_for(work, _PATIENCE_FOR_THE_PAST)

    def _foresight_for(self, rule: OwnRule) -> dict[str, Awaitable[None]]:
        """Returns, by source, the fetches of what JMA expects in the places that the rule asks that of."""
        wanted: dict[Source, set[Area]] = {}
        for test in tests_of(rule):
            if isinstance(test, Foreseen):
                source = Source.OUTLOOK if test.by is Foresight.OUTLOOK else Source.EARLY_WARNING
                wanted.setdefault(source, set()).update(map(self._catalogue.gazetteer.area, areas_of(test.places)))
        polled = self._store.chats.watched_areas() if wanted and self._poller.is_running else {}
        polls = (poll for poll in self._poller.polls if poll.source in wanted)
        return {poll.source: poll.refresh_all(wanted[poll.source], polled) for poll in polls}

    async def _fill(self, station: str, spans: Iterable[tuple[datetime, datetime]]) -> None:
        """Stores a day at a time, so that a second question neither waits for all of this nor repeats it."""
        faults: Faults = []
        for since, until in spans:
            for age in range((until - since) // DAY + 1):
                end = until - DAY * age
                async with self._turns[station]:
                    faults += await self._poller.backfill.fill(station, max(since, end - DAY + STEP), end)
        if faults:
            raise JmaError(faults[0])

    async def _wait_for(self, work: Mapping[str, Awaitable[object]], seconds: float) -> dict[str, Unfetched]:
        """Returns what has not been done in time, by its name. That goes on, so that asking again finds it."""
        undone = dict.fromkeys(work, Unfetched.PENDING)

        async def attempt(name: str) -> None:
            with contextlib.suppress(JmaError):
                try:
                    await work[name]
                except Exception:
                    undone[name] = Unfetched.FAILED
                    raise
                del undone[name]

        if work:
            await asyncio.wait([self._tasks.start(attempt(name)) for name in work], timeout=seconds)
        return dict(undone)
