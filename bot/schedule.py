"""When the polls run: the warning map and the XML feed each just after its cached copy expires.

The times are kept on the monotonic clock. APScheduler goes by the host's wall clock, which may jump either way.
"""

import asyncio
import contextlib
from collections.abc import Callable, Iterator, Mapping
from datetime import UTC, datetime, timedelta
from http import HTTPStatus

from apscheduler.schedulers.asyncio import AsyncIOScheduler
from apscheduler.triggers.interval import IntervalTrigger

from bot.app import App
from bot.feeds.warnings.parsing.warning_json import MAP_URL
from bot.feeds.warnings.parsing.xml_reports import FEED_URL
from bot.jma.expiry import Expiry
from bot.polling.poller import Timing
from bot.reports import Source

_HEAD_START_SECONDS = 1.5  # for the other sources, so that their news can leave with the map's
_TOGETHER_SECONDS = 0.5  # a feed that is due so soon after the map shares its message
_JITTER_SECONDS = 0.01
_TICK_SECONDS = 0.25


class _FromNow(IntervalTrigger):  # type: ignore[misc]
    """APScheduler lists every missed run before it coalesces them: millions, if the clock has jumped by years."""

    def get_next_fire_time(self, previous_fire_time: datetime | None, now: datetime) -> datetime:
        on_time: datetime = (previous_fire_time or now) + self.interval
        return on_time if on_time > now else now + self.interval


class _Timer:
    """The job that polls one address."""

    def __init__(self, app: App, scheduler: AsyncIOScheduler, poll: Callable[[float], bool], head_start: float) -> None:
        """Adds the job. `poll` is told when the copy expires, and returns False if it cannot begin yet."""
        self._clock, self._poll, self._head_start = app.clock, poll, head_start
        interval = app.settings.poll_seconds
        self.expiry = Expiry(interval, app.clock.seconds())
        self._retry_seconds = min(interval / 4, 0.1)
        trigger = _FromNow(seconds=interval, timezone=UTC)
        self._job = scheduler.add_job(self._fire, trigger, next_run_time=datetime.now(UTC))

    def aim(self, at_least: float = 0) -> None:
        self._job.modify(next_run_time=datetime.now(UTC) + timedelta(seconds=max(self._wait(), at_least)))

    def _wait(self) -> float:
        head_start = self._head_start if self.expiry.is_cached else 0
        return self.expiry.due - head_start - self._clock.seconds()

    async def _fire(self) -> None:
        is_time = self._wait() <= _JITTER_SECONDS  # or else the host's clock has jumped ahead
        if is_time and self._poll(self.expiry.due):
            self.expiry.begin(self._clock.seconds())
        self.aim(self._retry_seconds)


@contextlib.contextmanager
def scheduled(app: App) -> Iterator[None]:
    def poll_map_and_others(due: float) -> bool:
        if app.poller.is_cycling:
            return False
        feed = timers[FEED_URL].expiry
        if feed.is_cached and due - _JITTER_SECONDS <= feed.due <= due + _TOGETHER_SECONDS:
            due = feed.due + 2 * _JITTER_SECONDS
        map_at = due if timers[MAP_URL].expiry.is_cached else None
        app.poller.start_cycle(Timing(map_at, feed_apart=feed.is_cached))
        return True

    def poll_feed(_: float) -> bool:
        if timers[FEED_URL].expiry.is_cached:  # or else it has no time of its own, and goes with the others
            app.poller.start_if_due(Source.XML)
        return True

    def follow_the_cache(url: str, status: int, headers: Mapping[str, str]) -> None:
        if url in timers and status in (HTTPStatus.OK, HTTPStatus.NOT_MODIFIED):
            timers[url].expiry.hear(headers, app.clock.seconds())
            timers[url].aim()

    async def mind_the_clock() -> None:
        """Aims the timers again and again, or a clock that is set back an hour would stop the polls for an hour."""
        while True:
            await asyncio.sleep(interval / 4)
            for timer in timers.values():
                timer.aim()

    async def mind_the_rules() -> None:
        """Asks for the time again and again, since JMA's clock may be set at any moment."""
        while True:
            await asyncio.sleep(_TICK_SECONDS)
            if app.poller.is_running and app.poller.rules.awaits_a_look():
                await app.poller.look_now()

    # By default APScheduler skips a run that is a second late, and asks the system for its time zone.
    defaults = {"misfire_grace_time": None, "coalesce": True, "max_instances": 2}  # a run may be aimed as it begins
    scheduler = AsyncIOScheduler(timezone=UTC, job_defaults=defaults)
    interval = app.settings.poll_seconds
    timers: dict[str, _Timer] = {
        MAP_URL: _Timer(app, scheduler, poll_map_and_others, min(_HEAD_START_SECONDS, interval / 4)),
        FEED_URL: _Timer(app, scheduler, poll_feed, 0),
    }
    scheduler.start()
    app.client.observers.append(follow_the_cache)
    minding = [app.tasks.start_vital(mind()) for mind in (mind_the_clock, mind_the_rules)]
    try:
        yield
    finally:
        app.client.observers.remove(follow_the_cache)
        for task in minding:
            task.cancel()
        scheduler.pause()  # the shutdown itself is put off until the next turn of the loop
        scheduler.shutdown(wait=False)
