"""Fills in the history and the normals that daily criteria need, a few requests a second."""

import asyncio
import logging
import tempfile
from collections.abc import Collection
from datetime import datetime, timedelta
from functools import lru_cache

from bot.feeds.amedas import comparing
from bot.feeds.amedas.parsing import normals
from bot.feeds.amedas.parsing import readings as amedas
from bot.feeds.amedas.polling.observations import ObservationPoll
from bot.feeds.feed import PollContext
from bot.jma.errors import Faults, JmaError, skipping
from bot.places.area import Area
from bot.places.stations import measures_only_rain
from criteria.conditions import BelowNormal, leaves
from criteria.history import DAY, DAYS_NEEDED, HOUR, STEP, Reading, day_of, start_of

logger = logging.getLogger(__name__)

LOOK_AGAIN = timedelta(hours=1)
AFTER_A_FAULT = timedelta(minutes=10)
_REMEMBERED = timedelta(days=31)  # a rule reaches back 30 whole days
_NORMALS_AGAIN = timedelta(hours=6)


class Backfill:
    def __init__(self, context: PollContext, poll: ObservationPoll) -> None:
        self._store, self._clock, self._client = context.store, context.clock, context.client
        self._catalogue = context.catalogue
        self._poll = poll
        self._tried: dict[tuple[str, datetime], datetime] = {}  # by station and block, the last gap asked for
        self._missing: dict[str, set[datetime]] = {}  # by station, the blocks lately found to have no file
        # Stations with no file for a whole day. No daily figure reaches across such a hole, so older days can wait.
        self._silent: set[str] = set()
        self._next_look: dict[str, datetime] = {}
        self._normals_tried: datetime | None = None
        self.stations: frozenset[str] = frozenset()  # whose past the towns' criteria need

    async def run(self) -> None:
        """Fills in what is lacking. The last day of every station comes first, since that is what people see."""
        judged, now = self._poll.judged_until(), self._clock.now()
        named = set(self._store.chats.named_areas())
        areas = [area for area in self._poll.watched() if area.code in judged and area.code in named]
        self._tried = {key: gap for key, gap in self._tried.items() if now - gap <= _REMEMBERED}
        stations, faults = self._stations_with_a_past(areas), self._poll.history_faults
        self.stations = frozenset(stations)
        if faults:
            for station in faults.keys() - stations - self._store.own_rules.needs().stations:
                del faults[station]
        if not areas:
            return
        latest = max(judged[area.code] for area in areas)
        first = start_of(day_of(latest) - DAYS_NEEDED * DAY)
        due = [station for station in stations if now >= self._next_look.get(station, now)]
        self._next_look |= dict.fromkeys(due, now + AFTER_A_FAULT)
        try:
            for station in due:
                await self.fill(station, latest - DAY, latest)
                if self._missing.pop(station, set()) >= _blocks_of_day(latest):
                    self._silent.add(station)
                await asyncio.sleep(0)
            for station in due:
                if station not in self._silent:
                    await self.fill(station, first, latest)
                    await asyncio.sleep(0)
        except JmaError as error:
            logger.warning("cannot fill in past observations: %s", error)
        else:
            self._next_look |= {station: now + LOOK_AGAIN for station in due if station not in faults}
        await self._fill_normals(areas)

    async def fill(self, station: str, since: datetime, until: datetime) -> Faults:
        """Returns the faults of the files that could not be read whole."""
        have = self._store.readings.times(station)
        steps = (since + STEP * step for step in range((until - since) // STEP + 1))
        gaps = {amedas.block_of(at): at for at in steps if at not in have}
        found: list[Reading] = []
        tried = {}
        faults: Faults = []
        try:
            for block, gap in reversed(gaps.items()):
                if self._tried.get((station, block), since - STEP) < gap:
                    faults_before = len(faults)
                    found += [reading for reading in await self._block(station, block, faults) if reading.at <= until]
                    if len(faults) == faults_before:
                        tried[station, block] = gap
            if faults:
                self._poll.history_faults[station] = faults[0]
            elif until - since > DAY:  # a shorter look may not have reached the damaged block
                self._poll.history_faults.pop(station, None)
        finally:
            if fresh := [(station, reading) for reading in found if reading.at not in have]:
                with self._store.transaction():
                    self._store.readings.add(fresh)
                    self._judge_quietly([station])
            self._tried |= tried  # only now, or a fill beside this one would pass over what is not yet stored
        return faults

    async def _block(self, station: str, block: datetime, faults: Faults) -> list[Reading]:
        await self._client.wait_turn()
        try:
            body = await self._client.fetch(amedas.point_url(station, block))
        except JmaError as error:
            if error.missing:
                self._missing.setdefault(station, set()).add(block)
                return []
            raise
        self._silent.discard(station)
        with skipping("過去の観測値", faults):
            return amedas.read_point(body, faults)
        return []

    async def _fill_normals(self, areas: list[Area]) -> None:
        now = self._clock.now()
        if self._normals_tried and now - self._normals_tried < _NORMALS_AGAIN:
            return
        has_normals = self._store.readings.has_normals
        lacking = [area for area in areas if not all(map(has_normals, self._stations_with_a_past([area])))]
        stations = self._stations_with_a_past([area for area in lacking if self._needs_normals(area)])
        if not stations:
            return
        faults: Faults = []
        try:
            with tempfile.TemporaryFile() as file:
                limit, deadline = normals.MAX_NORMALS_BYTES, normals.NORMALS_DEADLINE_SECONDS
                await self._client.save(normals.NORMALS_URL, file, limit=limit, deadline=deadline)
                found = await asyncio.to_thread(normals.read_normals, file, stations, faults)
        except (JmaError, OSError) as error:
            self._normals_tried = now
            logger.warning("cannot get the daily normals, so 低温 stays unknown: %s", error)
            return
        if faults:
            self._normals_tried = now
            logger.warning("some daily normals cannot be read: %s", faults[0])
            found = {station: table for station, table in found.items() if table}
        with self._store.transaction():
            for station, table in found.items():
                self._store.readings.keep_normals(station, table)
            self._judge_quietly(stations)

    def _needs_normals(self, area: Area) -> bool:
        held = self._catalogue.held(area)
        rules = [rule for criterion in held.sheet.criteria for rule in criterion.rules] if held else []
        return any(isinstance(leaf, BelowNormal) for rule in rules for leaf in leaves(rule.condition))

    def _stations_with_a_past(self, areas: Collection[Area]) -> list[str]:
        stations = self._catalogue.gazetteer.stations
        return [station for station in self._poll.stations(areas) if not measures_only_rain(stations[station])]

    def _judge_quietly(self, stations: Collection[str]) -> None:
        """Judges by the history that has come, or the next reading would present this morning's minimum as news."""
        judged, history_of = self._poll.judged_until(), lru_cache(maxsize=32)(self._store.readings.history)
        for area in self._poll.watched():
            if area.code in judged and not set(self._poll.stations([area])).isdisjoint(stations):
                self._poll.judge(area, judged[area.code], comparing.after_filling_in, history_of)


def _blocks_of_day(until: datetime) -> set[datetime]:
    return {amedas.block_of(until - HOUR * hours) for hours in range(DAY // HOUR + 1)}
