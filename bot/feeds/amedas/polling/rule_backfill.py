"""Fills in as much of a station's past as the rules on it need, and JMA still has."""

import asyncio
import contextlib
import logging
from collections.abc import Collection, Iterator
from datetime import datetime, timedelta
from math import ceil
from typing import NamedTuple

from pydantic import ValidationError

from bot.feeds.amedas.polling.backfill import AFTER_A_FAULT, LOOK_AGAIN, Backfill
from bot.feeds.amedas.polling.observations import ObservationPoll
from bot.feeds.feed import PollContext
from bot.jma.errors import JmaError
from bot.own_rules.figures import first_reading
from bot.own_rules.meaning import (
    AsAt,
    Counting,
    Joining,
    Lasted,
    OwnRule,
    Reached,
    Test,
    Wrapping,
    needs_of,
)
from criteria.history import DAY, HOUR, STEP, day_of, start_of
from criteria.quantities import Method, Quantity
from criteria.spans import round_down

logger = logging.getLogger(__name__)

_JMA_KEEPS = 7 * DAY  # about


class _WantedFigure(NamedTuple):
    what: Quantity
    counting: Counting | None
    earlier_by: timedelta  # it is also wanted as it was this long ago


class RuleBackfill:
    def __init__(self, context: PollContext, poll: ObservationPoll, backfill: Backfill) -> None:
        self._store, self._clock = context.store, context.clock
        self._poll, self._backfill = poll, backfill
        self._wanted: dict[str, set[_WantedFigure]] = {}  # by station
        self._read: set[tuple[int, float, str]] = set()  # the rules that are in `_wanted`, as `gauged` gives them
        self._next_look: dict[str, datetime] = {}

    async def fill_for(self, rule: OwnRule) -> None:
        """Fetches what is lacking to judge a rule now, set or not."""
        if not (stations := needs_of(rule).stations):
            return
        latest = await self._poll.latest_time()
        await self._poll.fetch_latest(stations, latest)
        for station, wanted in dict.fromkeys(_wanted_by(rule)):
            await self._fill(station, wanted, latest)

    async def run(self) -> None:
        """Besides what the figures need, the last day: a time that passed during a stop is judged from it."""
        now, readings, faults = self._clock.now(), self._store.readings, self._poll.history_faults
        stations = self._store.own_rules.needs().stations
        self._read_new_rules(stations)
        for station in sorted(wanted for wanted in stations if now >= self._next_look.get(wanted, now)):
            if (latest := readings.newest([station])) is None:
                continue
            self._next_look[station] = now + AFTER_A_FAULT
            if station not in self._backfill.stations:
                faults.pop(station, None)
            try:
                for wanted in list(self._wanted.get(station, ())):
                    await self._fill(station, wanted, latest)
                await self._backfill.fill(station, latest - DAY, latest)
            except JmaError as error:
                logger.warning("cannot fill in past observations for a rule: %s", error)
                self._next_look |= dict.fromkeys(stations, now + AFTER_A_FAULT)
                return
            # A reading from before a stop says nothing of the gap after it, so that look does not count.
            if station not in faults and now - latest < LOOK_AGAIN:
                self._next_look[station] = now + LOOK_AGAIN
            await asyncio.sleep(0)

    def _read_new_rules(self, stations: Collection[str]) -> None:
        if not stations:
            return
        rules = self._store.own_rules
        gauged = rules.gauged()
        for row in rules.rows({rule for rule, _, _ in gauged - self._read}):
            with contextlib.suppress(ValidationError):  # the chat is told of that when the rule is judged
                for station, wanted in _wanted_by(row.read()[0]):
                    if wanted not in self._wanted.setdefault(station, set()):
                        self._wanted[station].add(wanted)
                        self._next_look.pop(station, None)
        self._read = gauged

    async def _fill(self, station: str, wanted: _WantedFigure, latest: datetime) -> None:
        if wanted.what.method is Method.WHOLE_DAYS:
            await self._fill_days(station, wanted.what.span.days + ceil(wanted.earlier_by / DAY), latest)
            return
        filled_from = latest
        while True:  # a spell's beginning moves back as its hours come in
            history = self._store.readings.history(station)
            needed = first_reading(history, wanted.what, round_down(latest - wanted.earlier_by, STEP), wanted.counting)
            since = max(needed, latest - _JMA_KEEPS)
            if since >= filled_from:
                return
            await self._backfill.fill(station, since, latest)
            filled_from = since

    async def _fill_days(self, station: str, count: int, latest: datetime) -> None:
        """Fetches the rain of whole days.

        The reading of 24:00 has the day's rain, so a day takes one request. They go back until JMA has none.
        """
        rain_of = self._store.daily_totals.history(station).rain_of_day
        for age in range(count):
            midnight = start_of(day_of(latest)) - DAY * age
            if (rain := rain_of(day_of(midnight - DAY))) and not rain.maybe_higher:
                continue
            await self._backfill.fill(station, midnight, midnight)
            if latest - midnight > _JMA_KEEPS and not self._store.readings.has(station, midnight):
                return


def _wanted_by(rule: OwnRule) -> Iterator[tuple[str, _WantedFigure]]:
    for rung in rule.all_rungs:
        yield from _wanted_in(rung.test, timedelta())


def _wanted_in(test: Test, earlier_by: timedelta) -> Iterator[tuple[str, _WantedFigure]]:
    if isinstance(test, Reached):
        yield from ((gauge.id, _WantedFigure(test.what, test.counting, earlier_by)) for gauge in test.gauges)
    elif isinstance(test, Lasted):
        yield from _wanted_in(test.test, earlier_by + timedelta(minutes=test.minutes) + HOUR)  # snow is of the hour
    elif isinstance(test, Wrapping):
        yield from _wanted_in(test.test, earlier_by + DAY if isinstance(test, AsAt) else earlier_by)
    elif isinstance(test, Joining):
        for part in test.tests:
            yield from _wanted_in(part, earlier_by)
