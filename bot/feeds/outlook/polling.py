"""Polls 時系列情報 for the subscribed offices."""

import asyncio
from collections.abc import Awaitable, Collection, Iterable, Sequence
from datetime import datetime, timedelta

from bot.feeds.feed import Outlet, Poll, PollContext
from bot.feeds.monitor import PollResult
from bot.feeds.outlook import comparing
from bot.feeds.outlook.held import held_outlook, keep_outlook
from bot.feeds.outlook.parsing import outlook_url, read_outlooks
from bot.feeds.outlook.values import Expected, Outlook
from bot.jma.errors import Faults, JmaError
from bot.places.area import Area
from bot.reports import Source
from bot.watch.status import Issued, level_in_force
from criteria.hazards import SHEET_HAZARDS
from criteria.history import HOUR

POLLS_BETWEEN = 5  # it is issued four times a day, and when needed
_MOST_AHEAD = timedelta(hours=1)  # one that is dated later must not lock out those that follow


class OutlookPoll(Poll):
    source = Source.OUTLOOK

    def __init__(self, context: PollContext, outlet: Outlet) -> None:
        super().__init__(context, outlet)
        self._polls_left = 0
        self._seen: set[str] = set()
        self._read: dict[str, tuple[int, datetime]] = {}  # by area: a hash of the file, and its time

    async def poll(self) -> PollResult | None:
        watched = set(self._store.chats.watched_areas())
        self._polls_left -= 1
        if self._polls_left > 0 and watched <= self._seen:
            return None
        self._polls_left, self._seen = POLLS_BETWEEN, watched
        offices = _by_office(map(self._catalogue.gazetteer.area, sorted(watched)))
        if not offices and not self._store.sources.health(Source.OUTLOOK).failures:
            return None
        times, errors = [], []
        faults: Faults = []
        for areas in offices.values():
            try:
                times.append(await self._fetch(areas, faults))
            except JmaError as error:
                errors.append(error)
            for area in areas:
                self._judge(area.code)
                await asyncio.sleep(0)
        if errors and not times:
            raise errors[0]
        oldest = min(filter(None, times), default=None)
        frozen = oldest is not None and self._clock.now() - oldest > comparing.STALE_AFTER
        return PollResult(oldest, str(errors[0]) if errors else next(iter(faults), ""), frozen)

    def refresh(self, area: Area, stations: Collection[str], *, polled: bool) -> Awaitable[object] | None:
        return self._fetch([area]) if self._is_lacking(area, polled=polled) else None

    async def refresh_all(self, areas: Collection[Area], polled: Collection[str]) -> None:
        lacking = (area for area in areas if self._is_lacking(area, polled=area.code in polled))
        for of_office in _by_office(lacking).values():
            await self._fetch(of_office)

    def _is_lacking(self, area: Area, *, polled: bool) -> bool:
        outlook = held_outlook(self._store, area.code)
        is_fresh = outlook and (polled or self._clock.now() - outlook.issued < HOUR)
        return bool(area.office) and not is_fresh

    async def _fetch(self, areas: Sequence[Area], faults: Faults | None = None) -> datetime | None:
        """Keeps the outlook of these areas of one office, and returns when it was issued."""
        async with self._client.polling(outlook_url(areas[0].office)) as (body, own_faults):
            known = [self._read.get(area.code) for area in areas]
            if known[0] and all(read and read[0] == hash(body) for read in known):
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
        old = held_outlook(self._store, area)
        if old is None or old.issued <= new.issued or old.issued > self._clock.now() + _MOST_AHEAD:
            keep_outlook(self._store, area, new)

    def _judge(self, area: str) -> None:
        outlook, now = held_outlook(self._store, area), self._clock.now()
        if outlook is None:
            return
        states = self._store.states.of_area(area).values()
        in_force = [status for status in states if isinstance(status, Issued)]
        expected = {status.hazard: status for status in states if isinstance(status, Expected)}
        changes = (
            comparing.compare(area, hazard, expected.get(hazard), outlook, level_in_force(hazard, in_force), now)
            for hazard in SHEET_HAZARDS
        )
        self._store.states.record([change for change in changes if change])


def _by_office(areas: Iterable[Area]) -> dict[str, list[Area]]:
    offices: dict[str, list[Area]] = {}
    for area in areas:
        offices.setdefault(area.office, []).append(area)
    offices.pop("", None)
    return offices
