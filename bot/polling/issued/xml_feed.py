"""Polls JMA's XML feed for the subscribed offices' warnings, and for every river forecast and 気象防災速報."""

import asyncio
import logging
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta

from bot.jma.bulletins import BULLETIN_TYPES, BulletinReport, read_bulletin
from bot.jma.clock import SLACK
from bot.jma.codes import WARNING_GROUPS
from bot.jma.errors import Faults, JmaError
from bot.jma.xml_reports import FEED_URL, LONG_FEED_URL, Entry, read_feed, read_xml_report
from bot.polling.context import PollContext
from bot.polling.health.monitor import Monitor, Outcome
from bot.polling.issued.bulletins import BulletinLedger
from bot.polling.issued.confirming import confirm_by_xml
from bot.polling.issued.recording import take_reports, take_river
from bot.polling.issued.xml_backlog import LONG_AGO, XmlBacklog
from bot.reports import Report, RiverForecast, Source
from bot.store.coverage import outages
from bot.store.coverage.continuity import Continuity

logger = logging.getLogger(__name__)

_SHORT_FEED_REACH = timedelta(minutes=9)
_LONG_FEED_LAG = timedelta(minutes=70)  # it is rewritten hourly, so a hole at its end takes this long to fill
_LONG_FEED_EVERY = timedelta(minutes=10)
_AT_ONCE, _PER_POLL = 4, 200


@dataclass
class _Hole:
    """A stretch before the short feed's oldest entry that may hold reports not yet seen."""

    found: datetime
    ends: datetime
    next_try: datetime = LONG_AGO
    listed_until: datetime = LONG_AGO  # by the long feed


@dataclass(frozen=True)
class _Fetched:
    entry: Entry
    content: Report | RiverForecast | BulletinReport | None
    faults: Faults
    missing: bool = False


class XmlFeedPoll:
    def __init__(
        self,
        context: PollContext,
        monitor: Monitor,
        progress: Callable[[], None],
    ) -> None:
        self._store, self._clock, self._client = context.store, context.clock, context.client
        self._catalogue = context.catalogue
        self._monitor, self._progress = monitor, progress
        self._backlog = XmlBacklog(context.store)
        self._continuity = Continuity(context.store.database)
        self._bulletins = BulletinLedger(context)
        self._last: tuple[datetime, datetime] | None = None  # when the feed was last read, and its newest entry
        self._hole: _Hole | None = None

    async def poll(self) -> Outcome:
        try:
            return await self._read_feed()
        finally:
            self._bulletins.settle()  # they end by time, whether or not the feed answers

    async def _read_feed(self) -> Outcome:
        async with self._client.polling(FEED_URL) as (body, faults):
            now = self._clock.now()
            entries = read_feed(body, faults, now + SLACK)
        oldest, newest = (entries[0].updated, entries[-1].updated) if entries else (LONG_AGO, LONG_AGO)
        watched = [self._catalogue.gazetteer.area(code) for code in self._store.chats.watched_areas()]
        if self._backlog.follow({area.office for area in watched}, newest) or self._lost_track(entries, now):
            self._hole = _Hole(now, oldest)
        self._last = now, newest
        self._backlog.add(entries, now)
        fault = next(iter(await self._fetch_pending() + await self._catch_up(entries) + faults), "")
        self._backlog.keep_cursors(LONG_AGO if self._hole else newest, now)
        if not entries:
            self._confirm_rivers(now)
            return Outcome(fault=fault)
        frozen, json = self._monitor.is_frozen(Source.XML, newest), self._store.sources.health(Source.JSON).succeeded
        if not frozen:
            self._confirm_rivers(now)
        if not frozen and not faults:
            self._continuity.keep_offices({area.code: area.office for area in watched})
            self._backlog.note_caught_up(self._hole.listed_until if self._hole else now, now)
        if not frozen and (self._hole is None or (json is not None and json >= self._hole.found)):
            waiting = self._backlog.unread_offices()
            confirm_by_xml(self._store, (area.code for area in watched if area.office not in waiting), now)
        latest_warning = max(
            (each.updated for each in entries if each.dated and each.type in WARNING_GROUPS), default=None
        )
        return Outcome(latest_warning, fault, frozen)

    def _confirm_rivers(self, now: datetime) -> None:
        """They are known up to the first unread report, since only its text says which towns it is for."""
        known_until = min((entry.updated for entry in self._backlog.unread_rivers()), default=now)
        before = outages.rivers_confirmed(self._store) or known_until
        outages.confirm_rivers(self._store, min(max(known_until, before), now))

    def _lost_track(self, entries: list[Entry], now: datetime) -> bool:
        if self._last is None or (entries and entries[0].updated <= self._last[1]):
            return False
        return now - self._last[0] > _SHORT_FEED_REACH or self._store.sources.health(Source.XML).failures > 0

    async def _catch_up(self, recent: list[Entry]) -> list[str]:
        now, hole = self._clock.now(), self._hole
        if hole is None or now < hole.next_try:
            return []
        if now - hole.found > _LONG_FEED_LAG:
            self._hole = None
            self._backlog.give_up(hole.ends)
        try:
            async with self._client.polling(LONG_FEED_URL) as (body, faults):
                entries = await asyncio.to_thread(read_feed, body, faults, now + SLACK)
        except JmaError as error:
            return [f"長期フィード: {error}"]
        hole.next_try = now + _LONG_FEED_EVERY
        hole.listed_until = max((each.updated for each in entries), default=LONG_AGO)
        if faults:
            self._backlog.give_up(hole.ends)
        if hole.listed_until >= hole.ends:
            self._hole = None
        self._backlog.add([*entries, *recent], now)
        return await self._fetch_pending() + [f"長期フィード: {fault}" for fault in faults]

    async def _fetch_pending(self) -> list[str]:
        gate = asyncio.Semaphore(_AT_ONCE)
        faults: Faults = []
        newest_first = sorted(self._backlog.pending, key=lambda entry: entry.updated, reverse=True)
        running = {asyncio.create_task(self._fetch(entry, gate)) for entry in newest_first[:_PER_POLL]}
        try:
            while running:
                finished, running = await asyncio.wait(running, timeout=1)  # one that hangs holds up no other
                for fetched in sorted((task.result() for task in finished), key=lambda each: each.entry.updated):
                    self._take(fetched)
                    faults += [f"{fetched.entry.type}の電文: {fault}" for fault in fetched.faults]
                self._progress()
        finally:
            for task in running:
                task.cancel()
        return faults

    def _take(self, fetched: _Fetched) -> None:
        """What was understood of a damaged report counts at once, and the report is still asked for again."""
        now = self._clock.now()
        if isinstance(fetched.content, RiverForecast):
            take_river(
                self._store, self._catalogue.gazetteer, fetched.content, now, sure_of_time=self._clock.is_checked
            )
        elif isinstance(fetched.content, BulletinReport):
            self._bulletins.take(fetched.entry.url, fetched.content)
        elif fetched.content:
            take_reports(self._store, [fetched.content], now, sure_of_time=self._clock.is_checked)
            self._continuity.keep_report(fetched.content, now)
        if fetched.faults:
            self._backlog.failed(fetched.entry, now, missing=fetched.missing)
        else:
            self._backlog.fetched(fetched.entry)

    async def _fetch(self, entry: Entry, gate: asyncio.Semaphore) -> _Fetched:
        faults: Faults = []
        async with gate:
            try:
                content = _read(await self._client.fetch(entry.url), entry, faults)
            except JmaError as error:
                return _Fetched(entry, None, [str(error)], error.missing)
            except Exception as error:  # one report must not cost the others
                logger.error("unexpected %s in a report", type(error).__name__)  # its text may quote the body
                return _Fetched(entry, None, [f"内部エラー({type(error).__name__})"])
        return _Fetched(entry, content, faults)


def _read(body: bytes, entry: Entry, faults: Faults) -> Report | RiverForecast | BulletinReport | None:
    if entry.type in BULLETIN_TYPES:
        return read_bulletin(body, entry.type, entry.office)
    return read_xml_report(body, entry.type, faults)
