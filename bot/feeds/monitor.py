"""Keeps each source's health, backs off from one that fails, and knows when the operators should hear of it."""

import logging
from collections.abc import Awaitable, Callable
from datetime import datetime, timedelta
from typing import NamedTuple

from bot.jma.clock import SLACK, JmaClock
from bot.jma.errors import JmaError
from bot.reports import Source
from bot.store import Store
from bot.store.documents import Document
from bot.store.errors import StoreError
from bot.store.sources import Health

logger = logging.getLogger(__name__)

FROZEN_AFTER = timedelta(hours=6)  # somewhere in Japan, a warning changes more often than this
FAILURES_BEFORE_ALARM = 3

_MOST_POLLS_SKIPPED = 2
_LONGEST_RETRY_AFTER = 600
_LONGEST_LAG = timedelta(minutes=10)
_LAPSES_BEFORE_ALARM = 3
_SUCCESSES_AFTER_OUTAGE = 2
_SUCCESSES_TO_BE_STEADY = 20
_STEADY_AFTER = timedelta(hours=1)  # for a source that is seldom polled
_WARNING_SOURCES = (Source.JSON, Source.XML)
_ALARMED = Document("alarmed", set[Source])


class PollResult(NamedTuple):
    """What a poll that was answered found."""

    newest: datetime | None = None
    fault: str = ""  # a part that could not be had, while the rest stands
    frozen: bool = False


class Monitor:
    def __init__(self, store: Store, clock: JmaClock) -> None:
        self._store, self._clock = store, clock
        self._skips: dict[Source, int] = {}
        self._not_before: dict[Source, float] = {}
        self._misdated: dict[datetime, datetime] = {}  # stamps from the future, and when each was first seen
        self._lagging: dict[Source, tuple[datetime, datetime]] = {}  # its newest, and since when the other is ahead

    def is_due(self, source: Source) -> bool:
        """Returns whether the source is to be polled. Each asking counts as one poll."""
        self._skips[source] = self._skips.get(source, 0) - 1
        return self._skips[source] < 0 and self._clock.seconds() >= self._not_before.get(source, float("-inf"))

    async def attempt(self, source: Source, poll: Callable[[], Awaitable[PollResult | None]]) -> bool:
        """Polls, and returns whether the source answered with fresh news. A poll with nothing to do returns None."""
        try:
            outcome = await poll()
        except StoreError:
            raise
        except Exception as error:
            self._failed(source, error)
            return False
        if outcome is None:
            return False
        old, newest = self._store.sources.health(source), outcome.newest
        if newest:
            self._clock.hear_stamp(source, newest)
        if newest and source in _WARNING_SOURCES and self.is_misdated(newest):
            newest = old.newest  # or the other source would seem to lag behind it
        fault = "更新が止まっています" if outcome.frozen else outcome.fault
        self._keep(
            source,
            Health(
                succeeded=old.succeeded if outcome.frozen else self._clock.now(),
                newest=newest,
                fault=fault,
                failures=old.failures + 1 if fault else 0,
                frozen=outcome.frozen,
            ),
            old,
        )
        return not outcome.frozen

    def is_misdated(self, stamp: datetime) -> bool:
        return self.credible(stamp) != stamp

    def credible(self, stamp: datetime) -> datetime:
        """Returns the stamp, or when it was first seen if it was then ahead of the time."""
        now = self._clock.now()
        if self._clock.is_settled and stamp > now + SLACK:
            self._misdated.setdefault(stamp, now)
        return self._misdated.get(stamp, stamp)

    def is_frozen(self, source: Source, newest: datetime) -> bool:
        """Returns whether one of the two sources of warnings is very old, or stood still while the other moved on."""
        now = self._clock.now()
        other = self._store.sources.health(Source.XML if source is Source.JSON else Source.JSON).newest
        if other is None or not newest + SLACK < other < now + SLACK:
            self._lagging.pop(source, None)
        elif source not in self._lagging or self._lagging[source][0] != newest:
            self._lagging[source] = newest, now
        return now - newest > FROZEN_AFTER or now - self._lagging.get(source, (now, now))[1] >= _LONGEST_LAG

    def alarms(self, audience: str, patience: int) -> tuple[list[Source], list[Source]]:
        """Returns the sources that have gone wrong and those that have recovered since this audience was last told."""
        told = self._store.documents.get(_ALARMED, audience) or set()
        healths = {source: self._store.sources.health(source) for source in Source}
        recovered = [source for source in Source if source in told and _has_recovered(source, healths[source])]
        wrong = [
            source
            for source, health in healths.items()
            if source not in told and self._is_alarming(health, patience)
            if source in _WARNING_SOURCES or not (Source.JSON in told and healths[Source.JSON].fault == health.fault)
        ]
        if wrong or recovered:
            self._store.documents.put(_ALARMED, told.union(wrong).difference(recovered), audience)
        return wrong, recovered

    def forget_alarms(self, audience: str) -> None:
        self._store.documents.put(_ALARMED, set(), audience)

    def _is_alarming(self, health: Health, patience: int) -> bool:
        on_and_off = health.failures > 0 and health.lapses >= _LAPSES_BEFORE_ALARM
        # One old copy is only a lapse. On a guess at the time, being frozen waits like any other fault.
        frozen = health.frozen and health.failures > 1 and self._clock.is_checked
        return frozen or on_and_off or health.failures >= patience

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
        successes = 0 if new.failures else old.successes + 1
        lapses = old.lapses + (new.failures == 1)
        long_quiet = bool(old.successes and old.succeeded and self._clock.now() - old.succeeded >= _STEADY_AFTER)
        if successes >= _SUCCESSES_TO_BE_STEADY or (successes and long_quiet):
            lapses = 0
        self._store.sources.keep_health(source, new.model_copy(update={"successes": successes, "lapses": lapses}))


def _has_recovered(source: Source, health: Health) -> bool:
    """Returns whether its alarm is over.

    One outage is soon over. A source that has failed again must first be steady, or the alarms would flap.
    """
    if source is Source.TABLES or not health.lapses:  # the tables are not fetched again for a day
        return not health.failures
    return health.lapses == 1 and health.successes >= _SUCCESSES_AFTER_OUTAGE
