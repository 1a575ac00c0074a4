"""Polls 時系列情報 for the subscribed offices."""

import asyncio
from collections.abc import Sequence
from datetime import datetime

from bot.clock import Clock
from bot.jma.client import JmaClient
from bot.jma.errors import JmaError
from bot.jma.outlook import outlook_url, read_outlooks
from bot.library.shelf import Shelf
from bot.places.area import Area
from bot.polling.monitor import Outcome
from bot.reports import Source
from bot.store import Store
from bot.watch import outlook as watch
from bot.watch.status import Expected, Issued
from criteria.hazards import SHEET_HAZARDS

POLLS_BETWEEN = 5  # it is issued four times a day, and when needed


class OutlookPoll:
    def __init__(self, store: Store, clock: Clock, client: JmaClient, shelf: Shelf) -> None:
        self._store, self._clock, self._client, self._shelf = store, clock, client, shelf
        self._polls_left = 0
        self._seen: set[str] = set()
        self._read: dict[str, tuple[int, datetime | None]] = {}  # by area: a hash of the file, and its time

    async def poll(self) -> Outcome | None:
        watched = set(self._store.chats.watched_areas())
        self._polls_left -= 1
        if self._polls_left > 0 and watched <= self._seen:
            return None
        self._polls_left, self._seen = POLLS_BETWEEN, watched
        offices: dict[str, list[Area]] = {}
        for area in map(self._shelf.gazetteer.area, sorted(watched)):
            offices.setdefault(area.office, []).append(area)
        offices.pop("", None)
        if not offices and not self._store.sources.health(Source.OUTLOOK).failures:
            return None
        times, errors = [], []
        for areas in offices.values():
            try:
                times.append(await self.fetch(areas))
            except JmaError as error:
                errors.append(error)
            for area in areas:
                self._judge(area.code)
                await asyncio.sleep(0)
        if errors and not times:
            raise errors[0]
        oldest = min(filter(None, times), default=None)
        frozen = oldest is not None and self._clock.now() - oldest > watch.STALE_AFTER
        return Outcome(oldest, str(errors[0]) if errors else "", frozen)

    async def fetch(self, areas: Sequence[Area]) -> datetime | None:
        """Keeps the outlook of these areas of one office, and returns when it was issued."""
        body = await self._client.poll(outlook_url(areas[0].office))
        if unread := [area.code for area in areas if self._read.get(area.code, (None,))[0] != hash(body)]:
            outlooks = await asyncio.to_thread(read_outlooks, body)
            for code in unread:
                new, old = outlooks.get(code), self._store.states.outlook(code)
                if new and (
                    old is None or old.issued <= new.issued or old.issued > self._clock.now() + watch.STALE_AFTER
                ):
                    self._store.states.keep_outlook(code, new)
                self._read[code] = hash(body), new.issued if new else None
        return self._read[areas[0].code][1]

    def _judge(self, area: str) -> None:
        outlook, now = self._store.states.outlook(area), self._clock.now()
        if outlook is None:
            return
        states = self._store.states.of_area(area).values()
        in_force = [each for each in states if isinstance(each, Issued)]
        expected = {each.hazard: each for each in states if isinstance(each, Expected)}
        changes = (
            watch.compare(area, hazard, expected.get(hazard), outlook, watch.level_in_force(hazard, in_force), now)
            for hazard in SHEET_HAZARDS
        )
        self._store.states.record([change for change in changes if change])
