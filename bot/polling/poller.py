"""One poll of every source, arranged so that each chat gets one message for all of it."""

import asyncio
import contextlib
from collections.abc import Collection, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

from bot.delivery.couriers import Couriers
from bot.feeds.amedas.polling.backfill import Backfill
from bot.feeds.amedas.polling.observations import ObservationPoll
from bot.feeds.amedas.polling.rule_backfill import RuleBackfill
from bot.feeds.feed import Feed, Poll, PollContext
from bot.feeds.monitor import FAILURES_BEFORE_ALARM
from bot.feeds.warnings.polling.confirming import record_outages
from bot.feeds.warnings.polling.xml_feed import BACKLOG, XmlFeedPoll
from bot.notices import SourcesChanged
from bot.polling.health.clock_check import check_host_clock
from bot.polling.health.heartbeat import beat
from bot.polling.own_rules import RulePoll
from bot.polling.upkeep import Upkeep
from bot.reports import Source
from bot.settings import Settings
from bot.watch.sight import UnseenKind

_GATHER_SECONDS = 1.0
_FEED_GRACE_SECONDS = 0.3
_JSON_GRACE_SECONDS = 1.0
_FIRST_SEND_SECONDS = 0.02
_BACKLOG_PAUSE_SECONDS = 0.2
_LOOK_SECONDS = 10  # after which a rule's time is answered without the warnings
_CATCH_UP_SECONDS = 45
_UNSEEN = {Source.JSON: UnseenKind.MAP, Source.XML: UnseenKind.FEED}

P = TypeVar("P", bound=Poll)


class Timing(NamedTuple):
    """What the schedule has learned of the caches."""

    map_at: float | None = None  # on the monotonic clock; None is as soon as the others have answered
    feed_apart: bool = False  # the XML feed is polled at times of its own


_ALL_AT_ONCE = Timing()


class Poller:
    """Runs every feed's polls, and is their `Outlet`. The cycle is timed by the two sources of warnings."""

    def __init__(self, settings: Settings, context: PollContext, courier: Couriers, feeds: Sequence[Feed]) -> None:
        self._store, self._clock, self._tasks = context.store, context.clock, context.tasks
        self._catalogue, self._operators, self._monitor = context.catalogue, context.operators, context.monitor
        self._settings, self._courier = settings, courier
        self.polls = [make(context, self) for feed in feeds for make in feed.polls]
        self.upkeep, self.observations = Upkeep(context), self._poll_of(ObservationPoll)
        self.backfill = Backfill(context, self.observations)
        self.rule_backfill = RuleBackfill(context, self.observations, self.backfill)
        self.rules = RulePoll(context, courier, self._catch_up)
        self._feed = self._poll_of(XmlFeedPoll)
        self._work = {Source.TABLES: self.upkeep.poll_tables, **{poll.source: poll.poll for poll in self.polls}}
        self._gathering = False
        self.is_running = False  # as against answering a single question, with no chats to serve
        self.has_looked = False  # at the warnings, with or without success

    @property
    def is_cycling(self) -> bool:
        return self._tasks.is_busy("cycle")

    def start_cycle(self, timing: Timing = _ALL_AT_ONCE) -> asyncio.Task[None]:
        return self._tasks.start_once("cycle", partial(self.cycle, timing))

    def start_if_due(self, source: Source) -> asyncio.Task[None] | None:
        """Counts as one of the source's polls, which it sits out if it is backing off."""
        return self.start(source) if not self._tasks.is_busy(source) and self._monitor.is_due(source) else None

    def start(self, source: Source) -> asyncio.Task[None]:
        """Starts a poll of the source, unless it is still busy with an earlier one."""
        return self._tasks.start_once(source, partial(self._poll, source))

    async def cycle(self, timing: Timing = _ALL_AT_ONCE) -> None:
        """Polls every source, the warnings last, so that nothing is waited for once those have arrived."""
        patience = min(_GATHER_SECONDS, self._settings.poll_seconds) if self.is_running else _GATHER_SECONDS
        await self._store.database.unlocked()
        if not self.is_running and self._operators.admins.at_terminal:
            self._monitor.forget_alarms(self._operators.admins.key)
        self.is_running = self._gathering = True
        try:
            self._store.states.keep_only(self._store.chats.watched_areas())
            apart = (Source.JSON, Source.XML) if timing.feed_apart else (Source.JSON,)
            others = [source for source in self._work if source not in apart]
            forced = [self.start(Source.XML)] if self.rules.awaits_a_look() else []  # even if it is backing off
            if timing.map_at is None:
                await self._gather(others, patience, *forced)
            else:
                await self._start_ahead(others, timing.map_at)
            if self.rules.awaits_a_look():
                await asyncio.wait([self.start(Source.JSON)], timeout=_JSON_GRACE_SECONDS)  # even if it is backing off
            else:
                await self._gather([Source.JSON], _JSON_GRACE_SECONDS)
        finally:
            self._gathering = False
        await self._store.database.unlocked()
        try:
            self.upkeep.publish()
        finally:
            self._conclude()
        if self._clock.is_settled:
            self.upkeep.prune()
        self._tasks.start_once("backfill", self._fill_in)
        self._tasks.start_once("sheets", self._recheck_due)

    async def look_now(self) -> None:
        """Looks at the warnings for the rules whose time has come. A poll that began before it does not count."""
        began = self._clock.now()
        try:
            async with asyncio.timeout(_LOOK_SECONDS):
                while self.rules.awaits_a_look():
                    await asyncio.wait([self.start_cycle()])
                    for source in _UNSEEN:
                        await self._tasks.finish(source)
        except TimeoutError:
            for source in _UNSEEN:
                self.rules.note_look(source, began)
            self.rules.start_round()

    def _poll_of(self, type_: type[P]) -> P:
        return next(poll for poll in self.polls if isinstance(poll, type_))

    async def _gather(self, sources: list[Source], seconds: float, *running: asyncio.Task[None]) -> None:
        if started := [*running, *filter(None, map(self.start_if_due, sources))]:
            await asyncio.wait(started, timeout=seconds)

    async def _start_ahead(self, sources: list[Source], map_at: float) -> None:
        """Starts these and waits for the map's time, answered or not. Only a feed under way gets a moment."""
        for source in sources:
            self.start_if_due(source)
        await self._clock.sleep(max(0, map_at - self._clock.seconds()))
        if self._tasks.is_busy(Source.XML):
            await asyncio.wait([self.start(Source.XML)], timeout=_FEED_GRACE_SECONDS)

    async def _poll(self, source: Source) -> None:
        await self._store.database.unlocked()
        began = self._clock.now()
        fresh = await self._monitor.attempt(source, self._work[source])
        if source in _UNSEEN and not fresh and self.rules.awaits_a_look():  # one slip must not cost an answer
            fresh = await self._monitor.attempt(source, self._work[source])
        if source in _UNSEEN and not fresh:
            self._store.unseen.failed(_UNSEEN[source])
        if source is Source.XML:
            self.rules.note_look(source, began)
        if source is Source.OBSERVATIONS:
            self.rules.note_readings()
        self.has_looked |= source is Source.JSON
        if source is not Source.JSON:
            self.release()
        elif self.is_running:
            self._record_outages()
            self.rules.note_look(source, began)
            self._courier.visit_changed()
            if not self._gathering:  # it came too late for its own cycle
                self._conclude()
            if fresh and (url := self._settings.heartbeat_url) and not self._courier.stalled:
                self._tasks.start_once("heartbeat", partial(beat, url))

    def release(self) -> None:
        if not self._gathering:
            self._courier.visit_changed()
            self.rules.start_round()

    async def release_gravest(self, unfinished: Collection[str]) -> None:
        if self.is_running and not self._store.states.outages():  # a recovery belongs in the same message
            self._courier.visit_changed(unfinished)
            await self._courier.finish_sending(_FIRST_SEND_SECONDS)

    async def give_way(self) -> None:
        await self._tasks.finish("cycle")
        await self._courier.finish_sending(_BACKLOG_PAUSE_SECONDS)

    def _conclude(self) -> None:
        if self.has_looked:
            with self._store.transaction():
                self._record_outages()
                self._tell_operators()
        self._courier.sweep()
        self.rules.start_round()

    def _record_outages(self) -> None:
        record_outages(self._store, self._catalogue.gazetteer, self._clock.now(), feed_is_read=self._feed.is_read)

    def _tell_operators(self) -> None:
        operators = self._operators
        check_host_clock(self._store, self._clock, operators)
        for audience in operators.audiences:
            wrong, recovered = self._monitor.alarms(audience.key, 1 if audience.at_terminal else FAILURES_BEFORE_ALARM)
            if wrong or recovered:
                faults = {source: self._store.sources.health(source).fault for source in wrong}
                notice = SourcesChanged(faults=faults, recovered=tuple(recovered))
                operators.tell(notice, loud=bool(wrong), only=audience)
        for report in self._courier.changes_in_delivery():
            operators.tell(report.notice, loud=report.loud, but=report.about)

    async def _catch_up(self) -> None:
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(_CATCH_UP_SECONDS):
                for task in (Source.JSON, Source.XML, BACKLOG, Source.OBSERVATIONS):
                    await self._tasks.finish(task)
                await self._fill_in_for_rules()

    async def _fill_in_for_rules(self) -> None:
        await asyncio.wait([self._tasks.start_once("backfill for rules", self.rule_backfill.run)])

    async def _fill_in(self) -> None:
        await self._fill_in_for_rules()
        await self.backfill.run()
        self.release()

    async def _recheck_due(self) -> None:
        if (await self.upkeep.recheck(everything=False)).revisions:
            self._courier.sweep()
