"""One poll of every source, arranged so that each chat gets one message for all of it."""

import asyncio
import contextlib
from collections.abc import Awaitable, Callable, Collection
from datetime import timedelta

from bot.chat.desk import Recheck, Reload
from bot.chat.letters import Letters
from bot.clock import Clock
from bot.delivery.courier import Courier
from bot.jma.client import JmaClient
from bot.jma.errors import JmaError
from bot.library.downloads import Downloads
from bot.library.shelf import Shelf
from bot.library.tables import has_tables
from bot.places.area import Area
from bot.polling.backfill import Backfill
from bot.polling.heartbeat import Heartbeat
from bot.polling.monitor import FAILURES_BEFORE_ALARM, Monitor, Outcome
from bot.polling.observations import ObservationPoll
from bot.polling.outlooks import OutlookPoll
from bot.polling.telegram_feed import TelegramFeedPoll
from bot.polling.upkeep import Upkeep
from bot.polling.warning_map import WarningMapPoll
from bot.reports import Source
from bot.settings import Settings
from bot.store import Store
from bot.tasks import Tasks
from bot.watch import issued
from criteria.history import DAY, HOUR

_HEAD_START_SECONDS = 2.0
_FIRST_HEAD_START_SECONDS = 4.0  # catching up takes longer
_JSON_GRACE_SECONDS = 1.0
_FIRST_SEND_SECONDS = 0.02
_ON_DEMAND_SECONDS = 8
_FRESH_ENOUGH = timedelta(minutes=2)


class Poller:
    def __init__(
        self,
        settings: Settings,
        store: Store,
        clock: Clock,
        tasks: Tasks,
        client: JmaClient,
        shelf: Shelf,
        downloads: Downloads,
        letters: Letters,
        courier: Courier,
    ) -> None:
        self._settings, self._store, self._clock, self._tasks = settings, store, clock, tasks
        self._letters, self._courier = letters, courier
        self._monitor = Monitor(store, clock)
        self._warnings = WarningMapPoll(store, clock, client, self._monitor)
        self._telegrams = TelegramFeedPoll(store, clock, client, shelf, self._monitor, self._release)
        self._observations = ObservationPoll(store, clock, client, shelf)
        self._backfill = Backfill(store, clock, client, shelf, self._observations)
        self._outlooks = OutlookPoll(store, clock, client, shelf)
        self._upkeep = Upkeep(store, clock, client, shelf, downloads, letters)
        self._heartbeat = Heartbeat(settings.heartbeat_url) if settings.heartbeat_url else None
        self._running: dict[str, asyncio.Task[None]] = {}
        self._gathering = False
        self._cycles = 0
        self._json_tried = False

    def start_cycle(self) -> None:
        self._start("cycle", self.cycle)

    async def first_cycle(self) -> None:
        """Returns once there has been one."""
        if not self._cycles or not self._is_idle("cycle"):
            await asyncio.wait([self._start("cycle", self.cycle)])

    async def cycle(self) -> None:
        """The other sources go first and the warnings last, so that nothing is waited for once those have arrived."""
        if not self._cycles and self._letters.to_terminal:
            self._monitor.forget_alarms(self._letters.audience)
        head_start = (
            min(_HEAD_START_SECONDS, self._settings.poll_seconds) if self._cycles else _FIRST_HEAD_START_SECONDS
        )
        self._cycles += 1
        self._store.states.keep_only(self._store.chats.watched_areas())
        self._gathering = True
        try:
            polls = {
                Source.TABLES: self._upkeep.poll_tables,
                Source.XML: self._telegrams.poll,
                Source.OBSERVATIONS: self._observations.poll,
                Source.OUTLOOK: self._outlooks.poll,
            }
            if early := [task for source, poll in polls.items() if (task := self._start_poll(source, poll))]:
                await asyncio.wait(early, timeout=head_start)
            if self._is_idle(Source.JSON) and self._monitor.is_due(Source.JSON):
                await asyncio.wait([self._start(Source.JSON, self.poll_warnings)], timeout=_JSON_GRACE_SECONDS)
        finally:
            self._gathering = False
        self._notice_outages()
        self._upkeep.publish()
        self._alarm()
        self._courier.sweep()
        self._upkeep.prune()
        self._start("backfill", self._fill_in)
        self._start("sheets", self._recheck_due)

    async def reload(self) -> Reload:
        result = await self._upkeep.reload()
        self._courier.sweep()
        return result

    async def recheck(self) -> Recheck:
        result = await self._upkeep.recheck(everything=True)
        self._courier.sweep()
        return result

    async def ensure_tables(self) -> bool:
        """Whether JMA's tables are held, after trying for them if they are not."""
        if not has_tables(self._store):
            task = self._start(Source.TABLES, lambda: self._poll(Source.TABLES, self._upkeep.poll_tables))
            await asyncio.wait([task], timeout=_ON_DEMAND_SECONDS)
        return has_tables(self._store)

    async def ensure_warnings(self, area: Area) -> None:
        """Just after a start, waits for the first look at what is in force."""
        confirmed = self._store.sources.confirmed(area.code)
        if not self._json_tried and not (confirmed and self._clock.now() - confirmed < _FRESH_ENOUGH):
            await asyncio.wait([self._start(Source.JSON, self.poll_warnings)], timeout=_ON_DEMAND_SECONDS)

    async def refresh(self, area: Area, stations: Collection[str]) -> None:
        """Fetches what is not being polled for this area. What cannot be had in time is shown as unknown."""
        now = self._clock.now()
        outlook = self._store.states.outlook(area.code)
        watched = area.code in self._store.chats.watched_areas() and self._cycles > 0
        work: list[Awaitable[object]] = []
        if stations and not (watched and self._store.readings.newest(stations)):
            work.append(self._fetch_readings(stations))
        if area.office and not (outlook and (watched or now - outlook.issued < HOUR)):
            work.append(self._outlooks.fetch([area]))
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(_ON_DEMAND_SECONDS):
                for result in await asyncio.gather(*work, return_exceptions=True):
                    if isinstance(result, Exception) and not isinstance(result, JmaError):
                        raise result

    async def fill_last_day(self, stations: Collection[str]) -> None:
        latest = self._store.readings.newest(stations)
        with contextlib.suppress(TimeoutError, JmaError):
            async with asyncio.timeout(_ON_DEMAND_SECONDS):
                for station in stations if latest else ():
                    assert latest is not None
                    await self._backfill.fill(station, latest - DAY, latest)

    async def _fetch_readings(self, stations: Collection[str]) -> None:
        await self._observations.fetch_latest(stations, await self._observations.latest_time())

    def _is_idle(self, name: str) -> bool:
        return name not in self._running or self._running[name].done()

    def _start(self, name: str, work: Callable[[], Awaitable[None]]) -> asyncio.Task[None]:
        """Work that is still running from an earlier poll is left to it."""

        async def run() -> None:
            await work()

        if self._is_idle(name):
            self._running[name] = self._tasks.start(run())
        return self._running[name]

    def _start_poll(self, source: Source, poll: Callable[[], Awaitable[Outcome | None]]) -> asyncio.Task[None] | None:
        if self._is_idle(source) and self._monitor.is_due(source):
            return self._start(source, lambda: self._poll(source, poll))
        return None

    async def _poll(self, source: Source, poll: Callable[[], Awaitable[Outcome | None]]) -> None:
        await self._monitor.attempt(source, poll)
        self._release()

    async def poll_warnings(self) -> None:
        fresh = await self._monitor.attempt(Source.JSON, lambda: self._warnings.poll(self._head_start))
        self._json_tried = True
        if not self._cycles:
            return  # a single question, with no chats to serve
        self._notice_outages()
        self._courier.notice_changes()
        if fresh and self._heartbeat and not self._courier.stalled:
            self._start("heartbeat", self._heartbeat.beat)

    async def _head_start(self, unfinished: Collection[str]) -> None:
        """Lets the gravest news leave before the rest of Japan is worked through."""
        if not self._store.states.outages():  # a recovery belongs in the same message
            self._courier.notice_changes(unfinished)
            await self._courier.finish_sending(_FIRST_SEND_SECONDS)

    def _release(self) -> None:
        if not self._gathering:
            self._courier.notice_changes()

    def _notice_outages(self) -> None:
        if not self._json_tried:
            return
        now, states = self._clock.now(), self._store.states
        held, confirmations, listed = states.outages(), self._store.sources.confirmations(), states.reported_areas()
        changes = (
            issued.outage(area, held.get(area), (area in listed and confirmations.of(area)) or since, now)
            for area, since in self._store.chats.watched_areas().items()
        )
        states.record([change for change in changes if change])

    def _alarm(self) -> None:
        if self._json_tried:
            with self._store.transaction():
                patience = 1 if self._letters.to_terminal else FAILURES_BEFORE_ALARM
                self._letters.sources_changed(*self._monitor.alarms(self._letters.audience, patience))

    async def _fill_in(self) -> None:
        await self._backfill.run()
        self._release()

    async def _recheck_due(self) -> None:
        if (await self._upkeep.recheck(everything=False)).revisions:
            self._courier.sweep()
