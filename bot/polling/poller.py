"""One poll of every source, arranged so that each chat gets one message for all of it."""

import asyncio
from collections.abc import Awaitable, Callable, Collection
from functools import partial

from bot.delivery.courier import Courier
from bot.notices import SourcesChanged
from bot.polling.backfill import Backfill
from bot.polling.clock_check import check_host_clock
from bot.polling.confirming import record_outages
from bot.polling.context import PollContext
from bot.polling.early_warnings import EarlyWarningPoll
from bot.polling.heartbeat import beat
from bot.polling.monitor import FAILURES_BEFORE_ALARM, Monitor, Outcome
from bot.polling.observations import ObservationPoll
from bot.polling.outlooks import OutlookPoll
from bot.polling.upkeep import Upkeep
from bot.polling.warning_map import WarningMapPoll
from bot.polling.xml_feed import XmlFeedPoll
from bot.reports import Source
from bot.settings import Settings

_GATHER_SECONDS = 2.0
_FIRST_GATHER_SECONDS = 4.0  # catching up takes longer
_JSON_GRACE_SECONDS = 1.0
_FIRST_SEND_SECONDS = 0.02


class Poller:
    def __init__(self, settings: Settings, context: PollContext, courier: Courier) -> None:
        self._store, self._clock, self._tasks = context.store, context.clock, context.tasks
        self._settings, self._operators, self._courier = settings, context.operators, courier
        self._monitor = Monitor(context.store, context.clock)
        self.observations, self.outlooks, self.upkeep = ObservationPoll(context), OutlookPoll(context), Upkeep(context)
        self.backfill = Backfill(context, self.observations)
        self.early_warnings = EarlyWarningPoll(context)
        self._polls: dict[Source, Callable[[], Awaitable[Outcome | None]]] = {
            Source.TABLES: self.upkeep.poll_tables,
            Source.XML: XmlFeedPoll(context, self._monitor, self._release).poll,
            Source.OBSERVATIONS: self.observations.poll,
            Source.OUTLOOK: self.outlooks.poll,
            Source.EARLY_WARNING: self.early_warnings.poll,
            Source.JSON: WarningMapPoll(context, self._monitor, self._release_gravest).poll,
        }
        self._gathering = False
        self.is_running = False  # as against answering a single question, with no chats to serve
        self.has_looked = False  # at the warnings, with or without success

    def start_cycle(self) -> asyncio.Task[None]:
        return self._tasks.start_once("cycle", self.cycle)

    def start(self, source: Source) -> asyncio.Task[None]:
        """A source that is still busy with an earlier poll is left to it."""
        return self._tasks.start_once(source, partial(self._poll, source))

    async def cycle(self) -> None:
        """The other sources go first and the warnings last, so that nothing is waited for once those have arrived."""
        patience = min(_GATHER_SECONDS, self._settings.poll_seconds) if self.is_running else _FIRST_GATHER_SECONDS
        if not self.is_running and self._operators.watching:
            self._monitor.forget_alarms(self._operators.key)
        self.is_running = self._gathering = True
        try:
            self._store.states.keep_only(self._store.chats.watched_areas())
            await self._gather([source for source in self._polls if source is not Source.JSON], patience)
            await self._gather([Source.JSON], _JSON_GRACE_SECONDS)
        finally:
            self._gathering = False
        try:
            self.upkeep.publish()
        finally:
            self._conclude()
        if self._clock.is_settled:
            self.upkeep.prune()
        self._tasks.start_once("backfill", self._fill_in)
        self._tasks.start_once("sheets", self._recheck_due)

    async def _gather(self, sources: list[Source], seconds: float) -> None:
        if due := [each for each in sources if not self._tasks.is_busy(each) and self._monitor.is_due(each)]:
            await asyncio.wait([self.start(each) for each in due], timeout=seconds)

    async def _poll(self, source: Source) -> None:
        fresh = await self._monitor.attempt(source, self._polls[source])
        self.has_looked |= source is Source.JSON
        if source is not Source.JSON:
            self._release()
        elif self.is_running:
            record_outages(self._store, self._clock.now())
            self._courier.visit_changed()
            if not self._gathering:  # it came too late for its own cycle
                self._conclude()
            if fresh and (url := self._settings.heartbeat_url) and not self._courier.stalled:
                self._tasks.start_once("heartbeat", partial(beat, url))

    def _release(self) -> None:
        if not self._gathering:
            self._courier.visit_changed()

    async def _release_gravest(self, unfinished: Collection[str]) -> None:
        """Lets the gravest news leave before the rest of Japan is worked through."""
        if self.is_running and not self._store.states.outages():  # a recovery belongs in the same message
            self._courier.visit_changed(unfinished)
            await self._courier.finish_sending(_FIRST_SEND_SECONDS)

    def _conclude(self) -> None:
        if self.has_looked:
            with self._store.transaction():
                record_outages(self._store, self._clock.now())
                self._tell_operators()
        self._courier.sweep()

    def _tell_operators(self) -> None:
        operators = self._operators
        check_host_clock(self._store, self._clock, operators)
        wrong, recovered = self._monitor.alarms(operators.key, 1 if operators.watching else FAILURES_BEFORE_ALARM)
        if wrong or recovered:
            faults = {source: self._store.sources.health(source).fault for source in wrong}
            operators.tell(SourcesChanged(faults=faults, recovered=tuple(recovered)), loud=bool(wrong))
        if delivery := self._courier.changes_in_delivery():
            operators.tell(delivery, loud=bool(delivery.failing or delivery.given_up))

    async def _fill_in(self) -> None:
        await self.backfill.run()
        self._release()

    async def _recheck_due(self) -> None:
        if (await self.upkeep.recheck(everything=False)).revisions:
            self._courier.sweep()
