"""Polls AMeDAS and judges each new reading against the subscribed towns' criteria."""

import asyncio
from collections.abc import Callable, Collection, Iterable
from datetime import datetime, timedelta
from functools import lru_cache

from bot.clock import Clock
from bot.jma import amedas
from bot.jma.client import JmaClient
from bot.jma.errors import JmaError
from bot.library.shelf import Shelf
from bot.places.area import Area
from bot.places.stations import all_posts
from bot.polling.monitor import Outcome
from bot.store import Store
from bot.store.documents import Document
from bot.watch import observed
from bot.watch.assessment import STALE_AFTER, Assessment, assess
from bot.watch.status import Change, Observed
from criteria.history import DAY, HOUR, STEP, History, Reading, on_the_hour

Rule = Callable[[str, Observed | None, Assessment], Change | None]

_JUDGED = Document("judged_until", dict[str, datetime])  # by area
_TOO_OLD_TO_JUDGE = timedelta(hours=2)


class ObservationPoll:
    def __init__(self, store: Store, clock: Clock, client: JmaClient, shelf: Shelf) -> None:
        self._store, self._clock, self._client, self._shelf = store, clock, client, shelf
        self._maps: dict[datetime, bytes] = {}  # the last two
        self._latest: datetime | None = None

    async def poll(self) -> Outcome:
        latest, now = await self.latest_time(), self._clock.now()
        moving = self._latest is not None and latest > self._latest
        if now - latest <= _TOO_OLD_TO_JUDGE or moving:
            await self._advance(latest)
        self._latest = latest
        return Outcome(latest, frozen=now - latest > STALE_AFTER and not moving)

    async def latest_time(self) -> datetime:
        return amedas.read_latest_time(await self._client.poll(amedas.LATEST_TIME_URL))

    def watched(self) -> list[Area]:
        codes = sorted(self._store.chats.watched_areas())  # neighbours share stations
        return [self._shelf.gazetteer.area(code) for code in codes if code in self._shelf.holdings]

    def stations(self, areas: Iterable[Area]) -> list[str]:
        gazetteer, added = self._shelf.gazetteer, self._store.chats.added_stations
        return list(dict.fromkeys(p.station.id for area in areas for p in all_posts(gazetteer, area, added(area.code))))

    def judged_until(self) -> dict[str, datetime]:
        return self._store.documents.get(_JUDGED) or {}

    async def fetch_latest(self, stations: Collection[str], latest: datetime) -> None:
        """Snow is reported only on the hour, so that map is needed too."""
        for at in sorted({on_the_hour(latest), latest}):
            if lacking := [station for station in stations if not self._store.readings.has(station, at)]:
                try:
                    await self._fetch(lacking, at)
                except JmaError:
                    if at == latest:
                        raise

    def judge(self, area: Area, at: datetime, rule: Rule, history_of: Callable[[str], History]) -> None:
        held = self._shelf.held(area)
        if held is None:
            return
        states = {t: s for t, s in self._store.states.of_area(area.code).items() if isinstance(s, Observed)}
        added = self._store.chats.added_stations(area.code)
        changes, unjudged = [], dict(states)
        for assessment in assess(self._shelf.gazetteer, area, held.sheet, history_of, at, added):
            if change := rule(area.code, unjudged.pop(observed.topic_of(area.code, assessment), None), assessment):
                changes.append(change)
        lapsed = [*unjudged, *(each.topic for each in changes if each.status.quiet and not each.status.level)]
        with self._store.transaction():
            self._store.states.record(changes)
            self._store.states.forget(unjudged)
            for topic in (topic for topic in lapsed if states[topic].level):
                # Or the chat's word would next be closed with another station's old fall.
                self._store.chats.forget_observed(area.code, states[topic].hazard)

    async def _advance(self, latest: datetime) -> None:
        """Judges every reading since the last, going back at most an hour."""
        areas, judged = self.watched(), self.judged_until()
        judged = {code: at for code, at in judged.items() if at <= max(latest, self._clock.now()) + DAY}
        since = {area: max(judged.get(area.code, latest - STEP), latest - HOUR) for area in areas}
        behind = [area for area in areas if since[area] < latest]
        if not behind:
            return
        stations = self.stations(behind)
        times: list[datetime] = []
        await self.fetch_latest(stations, latest)
        earliest = min(since.values())
        for at in (latest - STEP * age for age in range(1, (latest - earliest) // STEP)):
            try:
                await self._fetch(stations, at)
                times.insert(0, at)
            except JmaError:
                continue  # a map that could not be fetched says nothing of the stations
        history_of = lru_cache(maxsize=32)(self._store.readings.history)
        for area in behind:
            with self._store.transaction():
                for at in (at for at in (*times, latest) if at > since[area]):
                    self.judge(area, at, observed.compare, history_of)
            await asyncio.sleep(0)
        self._store.documents.put(_JUDGED, {area.code: max(since[area], latest) for area in areas})

    async def _fetch(self, stations: Collection[str], at: datetime) -> None:
        body = self._maps.get(at) or await self._client.fetch(amedas.map_url(at))
        readings = amedas.read_map(body, at, stations)
        self._maps = dict([*(each for each in self._maps.items() if each[0] != at), (at, body)][-2:])
        self._store.readings.add((station, readings.get(station, Reading(at, {}))) for station in stations)
