"""Polls JMA's XML feed for the subscribed offices' warnings and for every river forecast."""

import asyncio
from collections.abc import Callable, Iterable
from datetime import UTC, datetime, timedelta

from bot.clock import Clock
from bot.jma.client import JmaClient
from bot.jma.codes import RIVER_TYPES, WARNING_GROUPS
from bot.jma.errors import JmaError
from bot.jma.telegrams import FEED_URL, LONG_FEED_URL, Entry, read_feed, read_telegram
from bot.library.shelf import Shelf
from bot.polling.monitor import Monitor, Outcome
from bot.polling.reports import river_report, take_reports
from bot.reports import Report, RiverForecast, Source
from bot.store import Store
from bot.store.documents import Document

# A river's towns are known only from inside its telegram, and may be under another office than the one that sent it.
_RIVERS = "rivers"
_CURSORS = Document("feed_cursors", dict[str, datetime])  # by office, and for rivers: nothing earlier is wanted
_LONG_AGO = datetime(2000, 1, 1, tzinfo=UTC)
_SHORT_FEED_REACH = timedelta(minutes=9)
_LONG_FEED_LAG = timedelta(minutes=70)  # it is rewritten hourly, so a hole at its end takes this long to fill
_LONG_FEED_EVERY = timedelta(minutes=10)
_RETRIED_FOR = timedelta(hours=2)
_AT_ONCE, _PER_POLL = 4, 200


class TelegramFeedPoll:
    def __init__(
        self,
        store: Store,
        clock: Clock,
        client: JmaClient,
        shelf: Shelf,
        monitor: Monitor,
        progress: Callable[[], None],
    ) -> None:
        self._store, self._clock, self._client, self._shelf = store, clock, client, shelf
        self._monitor, self._progress = monitor, progress
        self._floors: dict[str, datetime] = {}
        self._pending: dict[Entry, datetime] = {}  # and when each was first wanted
        self._done: dict[str, datetime] = {}
        self._last: tuple[datetime, datetime] | None = None  # when the feed was last read, and its newest entry
        self._long_until = self._long_at = _LONG_AGO
        self._behind = False  # there is a hole that the long feed has not been read for

    async def poll(self) -> Outcome:
        now, entries = self._clock.now(), read_feed(await self._client.poll(FEED_URL))
        newest = entries[-1].updated if entries else _LONG_AGO
        watched = [self._shelf.gazetteer.area(code) for code in self._store.chats.watched_areas()]
        if self._follow({_RIVERS, *(area.office for area in watched)}, newest) or self._has_hole(entries, now):
            self._behind, self._long_until, self._long_at = True, now + _LONG_FEED_LAG, _LONG_AGO
        self._last = now, newest
        self._want(entries)
        faults = await self._fetch_pending() + await self._catch_up(entries)
        self._keep_cursors(newest)
        if not entries:
            return Outcome(fault=next(iter(faults), ""))
        latest = max((each.updated for each in entries if each.type in WARNING_GROUPS), default=newest)
        frozen = self._monitor.is_frozen(Source.XML, newest)
        if not frozen and not self._behind:
            waiting = {entry.office for entry in self._pending}
            self._confirm(area.code for area in watched if area.office not in waiting)
        return Outcome(latest, next(iter(faults), ""), frozen)

    def _follow(self, keys: set[str], newest: datetime) -> bool:
        """Whether any of them is new to this run."""
        stored = self._store.documents.get(_CURSORS) or {}
        fresh = {key: stored.get(key, newest) for key in keys - set(self._floors)}
        if _RIVERS in fresh and _RIVERS not in stored:
            fresh[_RIVERS] -= timedelta(days=1)  # two rivers of one office may share a type
        self._floors = {key: floor for key, floor in (self._floors | fresh).items() if key in keys}
        return bool(fresh)

    def _has_hole(self, entries: list[Entry], now: datetime) -> bool:
        if self._last is None or (entries and entries[0].updated <= self._last[1]):
            return False
        return now - self._last[0] > _SHORT_FEED_REACH or self._store.sources.health(Source.XML).failures > 0

    async def _catch_up(self, recent: list[Entry]) -> list[str]:
        now = self._clock.now()
        if not self._behind and (now > self._long_until or now - self._long_at < _LONG_FEED_EVERY):
            return []
        try:
            entries = await asyncio.to_thread(read_feed, await self._client.poll(LONG_FEED_URL))
        except JmaError as error:
            self._behind = self._behind and now <= self._long_until
            self._long_at = now
            return [f"長期フィード: {error}"]
        self._behind, self._long_at = False, now
        self._want(sorted([*entries, *recent], key=lambda entry: entry.updated))
        return await self._fetch_pending()

    def _want(self, entries: list[Entry]) -> None:
        """The latest of each kind gives the state. Earlier ones matter only if they came while nobody was looking."""
        relevant = [entry for entry in entries if _key(entry) in self._floors]
        latest = set({(entry.type, entry.office): entry for entry in relevant}.values())
        for entry in relevant:
            if entry.url not in self._done and (entry in latest or entry.updated > self._floors[_key(entry)]):
                self._pending.setdefault(entry, self._clock.now())

    async def _fetch_pending(self) -> list[str]:
        gate, faults = asyncio.Semaphore(_AT_ONCE), []

        async def fetch(entry: Entry) -> tuple[Entry, Report | RiverForecast | JmaError | None]:
            async with gate:
                try:
                    return entry, read_telegram(await self._client.fetch(entry.url), entry.type)
                except JmaError as error:
                    return entry, error

        newest_first = sorted(self._pending, key=lambda entry: entry.updated, reverse=True)
        running = {asyncio.create_task(fetch(entry)) for entry in newest_first[:_PER_POLL]}
        try:
            while running:
                finished, running = await asyncio.wait(running, timeout=1)  # one that hangs holds up no other
                for entry, result in sorted((task.result() for task in finished), key=lambda each: each[0].updated):
                    if isinstance(result, JmaError):
                        faults.append(f"{entry.type}の電文: {result}")
                        if self._clock.now() - self._pending[entry] < _RETRIED_FOR:
                            continue
                    elif result:
                        self._take(result)
                    self._done[entry.url] = self._pending.pop(entry)
                self._progress()
        finally:
            for task in running:
                task.cancel()
        return faults

    def _take(self, telegram: Report | RiverForecast) -> None:
        if isinstance(telegram, RiverForecast):
            telegram = river_report(self._store, self._shelf.gazetteer, telegram)
        take_reports(self._store, [telegram], self._clock.now())

    def _keep_cursors(self, newest: datetime) -> None:
        now = self._clock.now()
        self._done = {url: at for url, at in self._done.items() if now - at < timedelta(days=8)}
        cursors = {key: floor if self._behind else max(floor, newest) for key, floor in self._floors.items()}
        for entry in (entry for entry in self._pending if _key(entry) in cursors):
            cursors[_key(entry)] = min(cursors[_key(entry)], entry.updated - timedelta(seconds=1))
        if cursors != self._store.documents.get(_CURSORS):
            self._store.documents.put(_CURSORS, cursors)

    def _confirm(self, areas: Iterable[str]) -> None:
        """While the JSON is well, only it can show that an area is still listed at all."""
        json = self._store.sources.health(Source.JSON)
        if json.failures or json.succeeded is None or self._clock.now() - json.succeeded > _SHORT_FEED_REACH:
            before = self._store.sources.confirmations()
            exceptions = before.exceptions | dict.fromkeys(areas, self._clock.now())
            self._store.sources.keep_confirmations(before.model_copy(update={"exceptions": exceptions}))


def _key(entry: Entry) -> str:
    return _RIVERS if entry.type in RIVER_TYPES else entry.office if entry.type in WARNING_GROUPS else "unused"
