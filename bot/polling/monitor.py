"""Keeps each source's health, backs off from one that fails, and knows when the operators should hear of it."""

import logging
from collections.abc import Awaitable, Callable
from datetime import datetime, timedelta
from typing import NamedTuple

from bot.clock import Clock
from bot.jma.errors import JmaError
from bot.reports import Source
from bot.store import Store
from bot.store.database import StoreError
from bot.store.documents import Document
from bot.store.sources import Health

logger = logging.getLogger(__name__)

FROZEN_AFTER = timedelta(hours=6)  # somewhere in Japan, a warning changes more often than this
FAILURES_BEFORE_ALARM = 3

_MOST_POLLS_SKIPPED = 2
_LONGEST_RETRY_AFTER = 600
_LONGEST_LAG = timedelta(minutes=10)
_CLOCK_SLACK = timedelta(minutes=2)
_WARNING_SOURCES = (Source.JSON, Source.XML)
_ALARMED = Document("alarmed", set[Source])


class Outcome(NamedTuple):
    """Of a poll that was answered."""

    newest: datetime | None = None
    fault: str = ""  # a part that could not be had, while the rest stands
    frozen: bool = False


class Monitor:
    def __init__(self, store: Store, clock: Clock) -> None:
        self._store, self._clock = store, clock
        self._skips: dict[Source, int] = {}
        self._not_before: dict[Source, float] = {}
        self._lagging: dict[Source, tuple[datetime, datetime]] = {}  # its newest, and since when the other is ahead

    def is_due(self, source: Source) -> bool:
        """Asked once for each poll."""
        self._skips[source] = self._skips.get(source, 0) - 1
        return self._skips[source] < 0 and self._clock.seconds() >= self._not_before.get(source, float("-inf"))

    async def attempt(self, source: Source, poll: Callable[[], Awaitable[Outcome | None]]) -> bool:
        """Whether the source answered with fresh news. A poll returns None when it had nothing to do."""
        try:
            outcome = await poll()
        except StoreError:
            raise
        except Exception as error:
            self._failed(source, error)
            return False
        if outcome is None:
            return False
        old = self._store.sources.health(source)
        fault = "更新が止まっています" if outcome.frozen else outcome.fault
        self._keep(
            source,
            Health(
                succeeded=old.succeeded if outcome.frozen else self._clock.now(),
                newest=outcome.newest,
                fault=fault,
                failures=old.failures + 1 if fault else 0,
                frozen=outcome.frozen,
            ),
            old,
        )
        return not outcome.frozen

    def is_frozen(self, source: Source, newest: datetime) -> bool:
        """For the two sources of warnings: it is very old, or it has stood still while the other moved on."""
        now = self._clock.now()
        other = self._store.sources.health(Source.XML if source is Source.JSON else Source.JSON).newest
        if other is None or not newest + _CLOCK_SLACK < other < now + _CLOCK_SLACK:
            self._lagging.pop(source, None)
        elif source not in self._lagging or self._lagging[source][0] != newest:
            self._lagging[source] = newest, now
        return now - newest > FROZEN_AFTER or now - self._lagging.get(source, (now, now))[1] >= _LONGEST_LAG

    def alarms(self, audience: str, patience: int) -> tuple[list[Source], list[Source]]:
        """The sources that have gone wrong, and those that have recovered, since this audience was last told."""
        told = self._store.documents.get(_ALARMED, audience) or set()
        healths = {source: self._store.sources.health(source) for source in Source}
        recovered = [source for source in Source if source in told and not healths[source].failures]
        wrong = [
            source
            for source, health in healths.items()
            if source not in told and (health.frozen or health.failures >= patience)
            if source in _WARNING_SOURCES or not (Source.JSON in told and healths[Source.JSON].fault == health.fault)
        ]
        if wrong or recovered:
            self._store.documents.put(_ALARMED, told.union(wrong).difference(recovered), audience)
        return wrong, recovered

    def forget_alarms(self, audience: str) -> None:
        self._store.documents.put(_ALARMED, set(), audience)

    def _failed(self, source: Source, error: Exception) -> None:
        if not isinstance(error, JmaError):
            logger.error("unexpected error in the %s source", source, exc_info=error)
            error = JmaError(f"内部エラー({type(error).__name__})")
        old = self._store.sources.health(source)
        self._skips[source] = min(old.failures, _MOST_POLLS_SKIPPED)
        self._not_before[source] = self._clock.seconds() + min(error.retry_after, _LONGEST_RETRY_AFTER)
        self._keep(
            source, old.model_copy(update={"fault": str(error), "failures": old.failures + 1, "frozen": False}), old
        )

    def _keep(self, source: Source, new: Health, old: Health) -> None:
        if new.fault != old.fault:
            logger.log(
                logging.WARNING if new.fault else logging.INFO, "%s source: %s", source, new.fault or "recovered"
            )
        self._store.sources.keep_health(source, new)
