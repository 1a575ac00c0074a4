"""Polls AMeDAS for the watched towns and the rules' stations, and judges each reading by the towns' criteria."""

import asyncio
import contextlib
from collections.abc import Awaitable, Callable, Collection, Iterable, Mapping, Sequence
from datetime import datetime, timedelta
from functools import lru_cache

from bot.feeds.amedas import comparing
from bot.feeds.amedas.parsing import readings as amedas
from bot.feeds.amedas.values import Observed
from bot.feeds.feed import Outlet, Poll, PollContext
from bot.feeds.monitor import PollResult
from bot.jma.errors import JmaError
from bot.places.area import Area
from bot.places.stations import all_posts
from bot.reports import Source
from bot.store.documents import Document
from bot.watch.assessment import STALE_AFTER, Assessment, assess
from bot.watch.status import Change
from criteria.history import HOUR, STEP, History, Reading, on_the_hour

Rule = Callable[[str, Observed | None, Assessment], Change | None]

_JUDGED = Document("judged_until", dict[str, datetime])  # by area
ABSENT_STATIONS = Document("absent_stations", set[str])  # watched, and not in the latest map
_TOO_OLD_TO_JUDGE = timedelta(hours=2)
_MOST_NAMED = 3


class ObservationPoll(Poll):
    source = Source.OBSERVATIONS

    def __init__(self, context: PollContext, outlet: Outlet) -> None:
        super().__init__(context, outlet)
        self._maps: dict[datetime, bytes] = {}  # the last two
        self._latest: datetime | None = None
        self._understood: set[str] = set()  # the stations that need not be read again from the latest map
        self._fault = ""  # of the latest map
        self.history_faults: dict[str, str] = {}  # by station

    async def poll(self) -> PollResult:
        latest, now = await self.latest_time(), self._clock.now()
        moving = self._latest is not None and latest > self._latest
        if now - latest <= _TOO_OLD_TO_JUDGE or moving:
            await self._advance(latest)
        self._latest = latest
        fault = self._fault or next(iter(self.history_faults.values()), "")
        return PollResult(latest, fault, frozen=now - latest > STALE_AFTER and not moving)

    def refresh(self, area: Area, stations: Collection[str], *, polled: bool) -> Awaitable[None] | None:
        is_held = polled and self._store.readings.newest(stations)
        return self._fetch_now(stations) if stations and not is_held else None

    async def _fetch_now(self, stations: Collection[str]) -> None:
        await self.fetch_latest(stations, await self.latest_time())

    async def latest_time(self) -> datetime:
        async with self._client.polling(amedas.LATEST_TIME_URL) as (body, _):
            return amedas.read_latest_time(body)

    def watched(self) -> list[Area]:
        codes = sorted(self._store.chats.watched_areas())  # neighbours share stations
        return [self._catalogue.gazetteer.area(code) for code in codes]

    def stations(self, areas: Iterable[Area]) -> list[str]:
        gazetteer, added = self._catalogue.gazetteer, self._store.chats.added_stations
        return list(
            dict.fromkeys(post.station.id for area in areas for post in all_posts(gazetteer, area, added(area.code)))
        )

    def judged_until(self) -> dict[str, datetime]:
        return self._store.documents.get(_JUDGED) or {}

    async def fetch_latest(self, stations: Collection[str], latest: datetime) -> None:
        """Fetches the latest map and, since snow is reported only on the hour, that hour's."""
        for at in sorted({on_the_hour(latest), latest}):
            if lacking := [station for station in stations if not self._store.readings.has(station, at)]:
                try:
                    await self._fetch(lacking, at)
                except JmaError:
                    if at == latest:
                        raise

    def judge(self, area: Area, at: datetime, rule: Rule, history_of: Callable[[str], History]) -> None:
        held = self._catalogue.held(area)
        if held is None:
            return
        states = {
            subject: status
            for subject, status in self._store.states.of_area(area.code).items()
            if isinstance(status, Observed)
        }
        added = self._store.chats.added_stations(area.code)
        changes, unjudged = [], dict(states)
        for assessment in assess(self._catalogue.gazetteer, area, held.sheet, history_of, at, added):
            subject = comparing.subject_of(area.code, assessment)
            reached = held.sheet.criterion(assessment.hazard, states[subject].level) if subject in states else None
            if reached and reached.unread:
                continue  # the state lapses: judged by the other level alone, the weather would seem to have eased
            if change := rule(area.code, unjudged.pop(subject, None), assessment):
                changes.append(change)
        lapsed = [*unjudged, *(change.subject for change in changes if change.status.quiet and not change.status.level)]
        with self._store.transaction():
            self._store.states.record(changes)
            self._store.states.forget(unjudged)
            for subject in (subject for subject in lapsed if states[subject].level):
                # Or the chat's word would next be closed with another station's old fall.
                self._store.chats.forget_observed(area.code, states[subject].hazard)

    async def _advance(self, latest: datetime) -> None:
        """Judges every reading since the last, going back at most an hour."""
        areas, of_rules = self.watched(), self._store.own_rules.needs().stations
        stations = list(dict.fromkeys([*self.stations(areas), *sorted(of_rules)]))
        unread = set(stations) - self._understood  # new to the tables, or damaged when it was last read
        since = self._judged_since(areas, unread, latest)
        earliest = min(since.values(), default=latest)
        if of_rules:
            fetched = self._latest or latest - STEP
            earliest = min(earliest, max(fetched, latest - HOUR), latest - STEP if of_rules & unread else latest)
        if not stations:
            self._fault = ""
        if earliest >= latest:
            return
        # An area with no sheet is only fetched for. It gets no mark, so a sheet that comes is judged by at once.
        marks = {area.code: max(since[area], latest) for area in areas if area.code in self._catalogue.holdings}
        await self._judge_at(await self._fetch_since(stations, earliest, latest), since)
        self._store.documents.put(_JUDGED, marks)

    def _judged_since(self, areas: Iterable[Area], unread: set[str], latest: datetime) -> dict[Area, datetime]:
        """Returns the time after which each area's readings are still to be judged."""
        believable = max(latest, self._clock.now()) + STEP
        judged = {code: at for code, at in self.judged_until().items() if at <= believable}
        since = {}
        for area in areas:
            if area.code in self._catalogue.holdings:
                since[area] = max(judged.get(area.code, latest - STEP), latest - HOUR)
            else:
                since[area] = latest if latest == self._latest else latest - STEP
            if unread and since[area] == latest and not unread.isdisjoint(self.stations([area])):
                since[area] = latest - STEP
        return since

    async def _fetch_since(self, stations: Collection[str], earliest: datetime, latest: datetime) -> list[datetime]:
        """Fetches the maps after `earliest`, and returns the times of those that came, oldest first."""
        self._take_stock(stations, await self._fetch(stations, latest))
        with contextlib.suppress(JmaError):
            await self.fetch_latest(stations, on_the_hour(latest))
        times = [latest]
        for at in (latest - STEP * age for age in range(1, (latest - earliest) // STEP)):
            with contextlib.suppress(JmaError):  # a map that could not be fetched says nothing of the stations
                await self._fetch(stations, at)
                times.insert(0, at)
        return times

    async def _judge_at(self, times: Sequence[datetime], since: Mapping[Area, datetime]) -> None:
        history_of = lru_cache(maxsize=32)(self._store.readings.history)
        for area, judged in since.items():
            if due := [at for at in times if at > judged]:
                with self._store.transaction():
                    for at in due:
                        self.judge(area, at, comparing.compare, history_of)
                await asyncio.sleep(0)

    def _take_stock(self, stations: Collection[str], found: amedas.StationMap) -> None:
        """Takes the health of the latest map from what it says of the watched stations."""
        absent = set(stations) - found.readings.keys()
        if absent != (self._store.documents.get(ABSENT_STATIONS) or set()):
            self._store.documents.put(ABSENT_STATIONS, absent)
        self._understood = set(stations) - found.damaged if found.usable else set()
        vanished = [station for station in absent if self._store.readings.has_measured(station)]
        if stations and not found.usable:
            self._fault = "通知中の市町村の観測値が1つも読み取れません"
        elif found.damaged:
            self._fault = f"観測値に異常があります({self._names(found.damaged)})"
        elif vanished:
            self._fault = f"観測所がデータからなくなりました({self._names(vanished)})"
        else:
            self._fault = ""

    def _names(self, stations: Collection[str]) -> str:
        known = self._catalogue.gazetteer.stations
        names = [known[station].name if station in known else station for station in sorted(stations)]
        return "、".join(names[:_MOST_NAMED]) + ("ほか" if len(names) > _MOST_NAMED else "")

    async def _fetch(self, stations: Collection[str], at: datetime) -> amedas.StationMap:
        """Stores the stations' readings of one time.

        Neither a damaged map nor a reading that was lost in it is kept, so both are asked for again.
        """
        body = self._maps.pop(at, None) or await self._client.fetch(amedas.map_url(at))
        found = amedas.read_stations(body, at, stations)
        if found.usable and not found.damaged:
            self._maps = dict([*self._maps.items(), (at, body)][-2:])
        if found.usable:
            readings = {station: found.readings.get(station, Reading(at, {})) for station in stations}
            lost = {station for station in found.damaged if not readings[station].values}
            self._store.readings.add((station, reading) for station, reading in readings.items() if station not in lost)
        return found
