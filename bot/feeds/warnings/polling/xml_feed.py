"""Polls JMA's XML feed for the watched offices' warnings, and for every river forecast and 気象防災速報.

A poll fetches only the few most urgent telegrams. The rest follow in the background, and hold up no later poll.
"""

import asyncio
from collections.abc import Callable
from datetime import datetime, timedelta

from bot.feeds.backoff import wait_after
from bot.feeds.feed import Outlet, Poll, PollContext
from bot.feeds.monitor import PollResult
from bot.feeds.warnings.parsing.xml_reports import FEED_URL, LONG_FEED_URL
from bot.feeds.warnings.polling.bulletins import HeldBulletins
from bot.feeds.warnings.polling.telegrams import TelegramReader
from bot.feeds.warnings.polling.xml_backlog import LONG_FEED_REACH, XmlBacklog
from bot.jma.atom import FeedPage, read_feed
from bot.jma.clock import SLACK
from bot.jma.codes import WARNING_GROUPS
from bot.jma.errors import JmaError
from bot.reports import Source
from bot.watch.sight import LONG_AGO, UnseenKind

BACKLOG = "backlog"  # the name of the background task

_SHORT_FEED_REACH = timedelta(minutes=9)  # it holds at least ten, and its copy may be one old
_MOST_POLLS_BETWEEN_LONG_FEEDS = 5
_IN_A_POLL, _IN_A_BATCH = 16, 8
_NOTED_EVERY_SECONDS = 1


class XmlFeedPoll(Poll):
    source = Source.XML

    def __init__(self, context: PollContext, outlet: Outlet) -> None:
        super().__init__(context, outlet)
        self._tasks, self._monitor, self._interval = context.tasks, context.monitor, context.poll_seconds
        self._backlog = XmlBacklog(context.store, context.poll_seconds)
        self._bulletins = HeldBulletins(context)
        self._reader = TelegramReader(context, self._backlog, self._bulletins)
        self._has_polled = self._has_read_long_feed = self._has_entries = False
        self._long_feed_tries, self._long_feed_tried = 0, LONG_AGO
        self._long_feed_faults: list[str] = []

    @property
    def is_read(self) -> bool:
        """Returns whether it has been read as far as it can be, for now."""
        return self._has_polled and not self._tasks.is_busy(BACKLOG)

    async def poll(self) -> PollResult:
        try:
            return await self._read_feed()
        finally:
            self._has_polled = True
            self._bulletins.settle()  # they end by time, whether or not the feed answers
            if self._backlog.has_more:
                self._tasks.start_once(BACKLOG, self._read_backlog)

    async def _read_feed(self) -> PollResult:
        async with self._client.polling(FEED_URL) as (body, faults):
            now = self._clock.now()
            page = read_feed(body, faults, now + SLACK)
        entries = page.entries
        frozen = bool(entries) and self._monitor.is_frozen(Source.XML, entries[-1].updated)
        reach = min([now - _SHORT_FEED_REACH, *(entry.updated for entry in entries[:1])])

        def note_look() -> None:
            if not frozen:
                self._store.unseen.looked(UnseenKind.FEED, now, self._interval, reach if page.is_whole else now)

        self._has_entries = bool(entries)
        await self._read_listed(page, note_look)
        long_feed_faults = [] if frozen else await self._fill_holes()
        fault = self._backlog.fault(now) or next(iter(long_feed_faults + faults), "")
        warnings = (entry.updated for entry in entries if entry.dated and entry.type in WARNING_GROUPS)
        return PollResult(max(warnings, default=None), fault, frozen)

    async def _read_listed(self, page: FeedPage, note_look: Callable[[], None]) -> None:
        """Reads the urgent telegrams of a page.

        The look counts once the urgent telegrams have had a moment, or each of them would make a moment's doubt.
        """

        def note() -> None:
            with self._store.database.unsynced_transaction():
                self._backlog.note_unseen(self._clock.now(), can_stand_in=self._has_entries)
                note_look()

        def after_round() -> None:
            note()
            self._outlet.release()

        now = self._clock.now()
        with self._store.database.unsynced_transaction():
            self._backlog.add(page.entries, now)
            self._backlog.plan(self._watched_offices(), now)
        if urgent := self._backlog.take(_IN_A_POLL, only_near=True):
            await self._reader.read(urgent, after_round)
        else:
            note()

    async def _fill_holes(self) -> list[str]:
        """Reads the long feed at a start, and while anything that it may yet list is unseen. It is rewritten hourly."""
        now = self._clock.now()
        holes = [
            hole for hole in self._store.unseen.of(UnseenKind.FEED, after=now - LONG_FEED_REACH) if not hole.is_open
        ]
        if self._has_read_long_feed and not holes:
            self._long_feed_tries = 0
            return []
        tries = self._long_feed_tries
        if tries and abs(now - self._long_feed_tried) < wait_after(
            tries, self._interval, _MOST_POLLS_BETWEEN_LONG_FEEDS
        ):
            return self._long_feed_faults
        self._long_feed_tries, self._long_feed_tried = tries + 1, now
        try:
            async with self._client.polling(LONG_FEED_URL) as (body, faults):
                page = await asyncio.to_thread(read_feed, body, faults, now + SLACK)
        except JmaError as error:
            faults = [str(error)]
        else:
            self._has_read_long_feed = True
            await self._read_listed(page, lambda: self._note_long_feed(page, now))
        self._long_feed_faults = [f"長期フィード: {fault}" for fault in faults]
        return self._long_feed_faults

    def _note_long_feed(self, page: FeedPage, now: datetime) -> None:
        """Lets the long feed vouch for the time up to when it was written. Two feeds with nothing in them are calm."""
        times = [*(entry.updated for entry in page.entries[-1:]), *filter(None, [page.written])]
        until = max(times, default=LONG_AGO if self._has_entries else now)
        until = min(until, self._store.unseen.last_look(UnseenKind.FEED).start)
        if page.is_whole and until > now - LONG_FEED_REACH:
            self._store.unseen.rewrite(UnseenKind.FEED, "", now - LONG_FEED_REACH, until, [])

    async def _read_backlog(self) -> None:
        noted = self._clock.seconds()
        while self._backlog.has_more:
            await self._outlet.give_way()
            await self._reader.read(self._backlog.take(_IN_A_BATCH), self._outlet.release)
            if not self._backlog.has_more or self._clock.seconds() - noted >= _NOTED_EVERY_SECONDS:
                noted = self._clock.seconds()
                self._backlog.note_unseen(self._clock.now(), can_stand_in=self._has_entries)
        self._outlet.release()

    def _watched_offices(self) -> dict[str, datetime]:
        """Returns since when each has been."""
        latest_first = sorted(self._store.chats.watched_areas().items(), key=lambda item: item[1], reverse=True)
        offices = {self._catalogue.gazetteer.area(code).office: since for code, since in latest_first}
        return {office: since for office, since in offices.items() if office}
