"""Fetches what someone in a chat is waiting for. What cannot be had in time is shown as unknown."""

import asyncio
import contextlib
from collections.abc import Awaitable, Collection, Iterable
from datetime import datetime, timedelta

from bot.delivery.couriers import Couriers
from bot.jma.errors import JmaError
from bot.library.catalogue import Recheck, Reload
from bot.library.tables import has_regions, has_tables
from bot.own_rules.course import stands
from bot.own_rules.findings import Finding
from bot.own_rules.meaning import OwnRule, needs_of
from bot.places.area import Area
from bot.polling.context import PollContext
from bot.polling.poller import Poller
from bot.reports import Source
from criteria.history import DAY, HOUR

_PATIENCE_SECONDS = 8
_PATIENCE_FOR_THE_PAST = 6
_FRESH_ENOUGH = timedelta(minutes=2)


class OnDemand:
    def __init__(self, context: PollContext, poller: Poller, courier: Couriers) -> None:
        self._store, self._clock, self._poller, self._courier = context.store, context.clock, poller, courier
        self._catalogue = context.catalogue

    async def reload(self) -> Reload:
        result = await self._poller.upkeep.reload()
        self._courier.sweep()
        return result

    async def recheck(self) -> Recheck:
        result = await self._poller.upkeep.recheck(everything=True)
        self._courier.sweep()
        return result

    async def ensure_tables(self) -> bool:
        """Whether JMA's tables are held, after trying for them if they are not."""
        if not has_regions(self._store):
            await asyncio.wait([self._poller.start(Source.TABLES)], timeout=_PATIENCE_SECONDS)
        return has_tables(self._store)

    async def ensure_warnings(self, area: Area) -> None:
        """Just after a start, waits for the first look at what is in force."""
        confirmed = self._store.sources.confirmed(area.code)
        if not self._poller.has_looked and not (confirmed and self._clock.now() - confirmed < _FRESH_ENOUGH):
            look = self._poller.start_cycle() if self._poller.is_running else self._poller.start(Source.JSON)
            await asyncio.wait([look], timeout=_PATIENCE_SECONDS)

    async def refresh(self, area: Area, stations: Collection[str]) -> None:
        """The readings, the outlook and 早期注意情報 of an area for which they are not being polled."""
        outlook = self._store.states.outlook(area.code)
        polled = self._poller.is_running and area.code in self._store.chats.watched_areas()
        work: list[Awaitable[object]] = []
        if stations and not (polled and self._store.readings.newest(stations)):
            work.append(self._fetch_readings(stations))
        if area.office and not (outlook and (polled or self._clock.now() - outlook.issued < HOUR)):
            work.append(self._poller.outlooks.fetch([area]))
        if area.office and not polled:
            work.append(self._poller.early_warnings.fetch(area))
        await asyncio.gather(*map(_if_in_time, work))

    async def stand(self, rule: OwnRule) -> Finding:
        """How a rule stands now, whether or not it is set. For one with times, as if this were one of them."""
        work = [_if_in_time(self._poller.rule_backfill.fill_for(rule))]
        if area := min(needs_of(rule).areas, default=None):  # one look covers all Japan
            work.append(self.ensure_warnings(self._catalogue.gazetteer.area(area)))
        await asyncio.gather(*work)
        now = self._clock.now()
        return stands(rule, self._poller.rules.facts(now), now)

    def rules_changed(self) -> None:
        self._poller.rules.start_round()

    async def fill_last_day(self, stations: Collection[str]) -> None:
        await _if_in_time(self._fill_last_day(stations))

    async def fill(self, gaps: Iterable[tuple[str, datetime, datetime]]) -> None:
        """Each station's readings from one time to another. They take turns, so that all get their latest hours."""
        fills = [self._poller.backfill.fill(*gap) for gap in gaps]
        await asyncio.gather(*(_if_in_time(each, _PATIENCE_FOR_THE_PAST) for each in fills))

    async def _fill_last_day(self, stations: Collection[str]) -> None:
        if latest := self._store.readings.newest(stations):
            for station in stations:
                await self._poller.backfill.fill(station, latest - DAY, latest)

    async def _fetch_readings(self, stations: Collection[str]) -> None:
        observations = self._poller.observations
        await observations.fetch_latest(stations, await observations.latest_time())


async def _if_in_time(work: Awaitable[object], seconds: float | None = None) -> None:
    with contextlib.suppress(TimeoutError, JmaError):
        await asyncio.wait_for(work, seconds or _PATIENCE_SECONDS)
