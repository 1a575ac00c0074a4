"""Polls 時系列情報 for the subscribed offices."""

import asyncio
from collections.abc import Sequence
from datetime import datetime, timedelta

from bot.feeds.context import PollContext
from bot.feeds.monitor import PollResult
from bot.feeds.outlook import comparing as watch
from bot.feeds.outlook.parsing import outlook_url, read_outlooks
from bot.jma.errors import Faults, JmaError
from bot.places.area import Area
from bot.reports import Outlook, Source
from bot.watch.status import Expected, Issued, level_in_force
from criteria.hazards import SHEET_HAZARDS

POLLS_BETWEEN = 5  # it is issued four times a day, and when needed
_MOST_AHEAD = timedelta(hours=1)  # one that is dated later must not lock out those that follow


class OutlookPoll:
    def __init__(self, context: PollContext) -> None:
        self._store, self._clock, self._client = context.store, context.clock, context.client
        self._catalogue = context.catalogue
        self._polls_left = 0
        self._seen: set[str] = set()
        self._read: dict[str, tuple[int, datetime]] = {}  # by area: a hash of the file, and its time

    async def poll(self) -> PollResult | None:
        watched = set(self._store.chats.watched_areas())
        self._polls_left -= 1
        if self._polls_left > 0 and watched <= self._seen:
            return None
        self._polls_left, self._seen = POLLS_BETWEEN, watched
        offices: dict[str, list[Area]] = {}
        for area in map(self._catalogue.gazetteer.area, sorted(watched)):
            offices.setdefault(area.office, []).append(area)
        offices.pop("", None)
        if not offices and not self._store.sources.health(Source.OUTLOOK).failures:
            return None
        times, errors = [], []
        faults: Faults = []
        for areas in offices.values():
            try:
                times.append(await self.fetch(areas, faults))
            except JmaError as error:
                errors.append(error)
            for area in areas:
                self._judge(area.code)
                await asyncio.sleep(0)
        if errors and not times:
            raise errors[0]
        oldest = min(filter(None, times), default=None)
        frozen = oldest is not None and self._clock.now() - oldest > watch.STALE_AFTER
        return PollResult(oldest, str(errors[0]) if errors else next(iter(faults), ""), frozen)

    async def fetch(self, areas: Sequence[Area], faults: Faults | None = None) -> datetime | None:
        """Keeps the outlook of these areas of one office, and returns when it was issued."""
        async with self._client.polling(outlook_url(areas[0].office)) as (body, own_faults):
            known = [self._read.get(area.code) for area in areas]
            if known[0] and all(each and each[0] == hash(body) for each in known):
                return known[0][1]
            outlooks = await asyncio.to_thread(read_outlooks, body, own_faults)
            for area in areas:
                if area.code in outlooks:
                    self._keep(area.code, outlooks[area.code])
                else:
                    own_faults.append(f"時系列情報に{area.name}がありません")
        issued = next(iter(outlooks.values())).issued
        if not own_faults:
            self._read |= {area.code: (hash(body), issued) for area in areas}
        elif faults is not None:
            faults += own_faults
        return issued

    def _keep(self, area: str, new: Outlook) -> None:
        old = self._store.states.outlook(area)
        if old is None or old.issued <= new.issued or old.issued > self._clock.now() + _MOST_AHEAD:
            self._store.states.keep_outlook(area, new)

    def _judge(self, area: str) -> None:
        outlook, now = self._store.states.outlook(area), self._clock.now()
        if outlook is None:
            return
        states = self._store.states.of_area(area).values()
        in_force = [each for each in states if isinstance(each, Issued)]
        expected = {each.hazard: each for each in states if isinstance(each, Expected)}
        changes = (
            watch.compare(area, hazard, expected.get(hazard), outlook, level_in_force(hazard, in_force), now)
            for hazard in SHEET_HAZARDS
        )
        self._store.states.record([change for change in changes if change])
