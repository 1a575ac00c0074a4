"""Polls 早期注意情報 for the subscribed offices."""

import asyncio
from collections.abc import Awaitable, Collection, Iterable
from datetime import datetime, timedelta

from bot.feeds.early_warning import comparing
from bot.feeds.early_warning.held import held_possibilities, keep_possibilities
from bot.feeds.early_warning.parsing import SHORT, WEEKLY, region_codes
from bot.feeds.early_warning.polling.regular_feed import RegularFeed
from bot.feeds.early_warning.polling.reports import EarlyWarningReports
from bot.feeds.early_warning.values import EarlyWarning, Parts, Possibilities
from bot.feeds.feed import Outlet, Poll, PollContext
from bot.feeds.monitor import PollResult
from bot.jma.errors import Faults, JmaError
from bot.places.area import Area
from bot.places.regions import Tier
from bot.reports import Source
from bot.watch.status import Reason
from criteria.history import on_the_hour

POLLS_BETWEEN = 3  # it is issued three times a day, some 20 minutes ahead of its time
_LONGEST_BETWEEN = timedelta(minutes=5)  # whatever the interval: the feed holds only ten minutes for sure
_STALE_AFTER = timedelta(hours=25)  # a whole day's issues have been missed


class EarlyWarningPoll(Poll):
    source = Source.EARLY_WARNING

    def __init__(self, context: PollContext, outlet: Outlet) -> None:
        super().__init__(context, outlet)
        self._feed = RegularFeed(context.client)
        self._polls_left = 0
        self._offices: set[str] = set()
        self._reports = EarlyWarningReports(
            context.client, min(POLLS_BETWEEN * context.poll_seconds, _LONGEST_BETWEEN.total_seconds())
        )
        self._judged: dict[str, tuple[Parts, datetime]] = {}  # by area: on what, and in which hour

    async def poll(self) -> PollResult | None:
        watched = map(self._catalogue.gazetteer.area, sorted(self._store.chats.watched_areas()))
        areas = [area for area in watched if area.office]
        offices, codes, now = {area.office for area in areas}, {area.code for area in areas}, self._clock.now()
        self._judged = {code: judged for code, judged in self._judged.items() if code in codes}
        failing = self._store.sources.health(Source.EARLY_WARNING).failures > 0
        if not areas:
            return PollResult() if failing else None
        self._polls_left -= 1
        is_due = self._polls_left <= 0 or self._feed.is_older_than(_LONGEST_BETWEEN, now)
        if not is_due and codes == set(self._judged):
            return None
        self._polls_left = POLLS_BETWEEN
        try:
            faults = await self._feed.read(now, catch_up=not offices <= self._offices)
        except JmaError:
            await self._update(areas, [])  # what is held still runs out
            raise
        self._offices = offices
        self._reports.keep_only(self._feed.urls())
        oldest = await self._update(areas, faults)
        return PollResult(oldest, next(iter(faults), ""), frozen=oldest is not None and now - oldest > _STALE_AFTER)

    def refresh(self, area: Area, stations: Collection[str], *, polled: bool) -> Awaitable[None] | None:
        return self._fetch(area) if area.office and not polled else None

    async def _fetch(self, area: Area) -> None:
        if self._feed.is_older_than(_LONGEST_BETWEEN, self._clock.now()):
            await self._feed.read(self._clock.now())
            self._reports.keep_only(self._feed.urls())
        self._judge(area.code, await self._read_parts(area, self._clock.seconds(), []))

    async def _update(self, areas: Iterable[Area], faults: Faults) -> datetime | None:
        """Returns when the office that has been silent for longest last sent a report."""
        began, last_sent = self._clock.seconds(), []
        for area in areas:
            parts = await self._read_parts(area, began, faults)
            judged = parts, on_the_hour(self._clock.now())  # steps end on the hour
            if self._judged.get(area.code) != judged:
                self._judge(area.code, parts)
                self._judged[area.code] = judged
            if sent := [part.sent for part in (parts.short, parts.weekly) if part]:
                last_sent.append(max(sent))
            await asyncio.sleep(0)
        return min(last_sent, default=None)

    async def _read_parts(self, area: Area, began: float, faults: Faults) -> Parts:
        short = await self._read_latest(SHORT, area, began, faults)
        return Parts(short=short, weekly=await self._read_latest(WEEKLY, area, began, faults))

    async def _read_latest(self, type_: str, area: Area, began: float, faults: Faults) -> Possibilities | None:
        class10 = self._catalogue.gazetteer.regions_of(area).get(Tier.CLASS10)
        codes = region_codes(class10.code if class10 else "", area.office)
        is_left_out = False
        for entry in self._feed.entries(type_, area.office):
            regions = await self._reports.read(entry.url, began, faults)
            if code := next((code for code in codes if code in regions), None):
                return regions[code]
            is_left_out |= bool(regions)
        if is_left_out:
            faults.append(f"早期注意情報に{area.name}がありません")
        return None

    def _judge(self, area: str, read: Parts) -> None:
        store, now = self._store, self._clock.now()
        before = held_possibilities(store, area)
        parts = Parts(
            short=comparing.latest(before.short, read.short, now),
            weekly=comparing.latest(before.weekly, read.weekly, now),
        )
        old = {
            status.hazard: status for status in store.states.of_area(area).values() if isinstance(status, EarlyWarning)
        }
        changes = comparing.compare(area, old, before, parts, now)
        if changes and area not in store.chats.watched_areas():  # a history of only what was asked for would mislead
            changes = [change._replace(reason=Reason.NOT_NEWS) for change in changes]
        with store.transaction():
            if parts != before:
                keep_possibilities(store, area, parts)
            store.states.record(changes)
