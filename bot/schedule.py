"""When the polls run. APScheduler goes by the host's wall clock, which may jump either way."""

import asyncio
import contextlib
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime, timedelta
from http import HTTPStatus

from apscheduler.schedulers.asyncio import AsyncIOScheduler
from apscheduler.triggers.interval import IntervalTrigger

from bot.app import App
from bot.jma.expiry import Expiry
from bot.jma.warning_json import MAP_URL


class _FromNow(IntervalTrigger):  # type: ignore[misc]
    """APScheduler lists every missed run before it coalesces them: millions, if the clock has jumped by years."""

    def get_next_fire_time(self, previous_fire_time: datetime | None, now: datetime) -> datetime:
        on_time: datetime = (previous_fire_time or now) + self.interval
        return on_time if on_time > now else now + self.interval


@contextlib.contextmanager
def scheduled(app: App) -> Iterator[None]:
    async def tick() -> None:
        app.poller.start_cycle()

    # By default APScheduler skips a run that is a second late, and asks the system for its time zone.
    scheduler = AsyncIOScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None, "coalesce": True})
    interval = app.settings.poll_seconds
    job = scheduler.add_job(tick, _FromNow(seconds=interval, timezone=UTC), next_run_time=datetime.now(UTC))

    async def mind_the_clock() -> None:
        """A clock that is set back an hour would stop the polls for an hour."""
        while True:
            await asyncio.sleep(interval / 4)
            if (job.next_run_time - datetime.now(UTC)).total_seconds() > interval:
                job.modify(next_run_time=datetime.now(UTC))

    expiry = Expiry(interval)

    def follow_the_cache(url: str, status: int, headers: Mapping[str, str]) -> None:
        if url != MAP_URL or status not in (HTTPStatus.OK, HTTPStatus.NOT_MODIFIED):
            return
        if (wait := expiry.early_poll(headers, app.clock.seconds())) is not None:
            job.modify(next_run_time=min(job.next_run_time, datetime.now(UTC) + timedelta(seconds=wait)))

    scheduler.start()
    app.client.observers.append(follow_the_cache)
    minding = app.tasks.start_vital(mind_the_clock())
    try:
        yield
    finally:
        app.client.observers.remove(follow_the_cache)
        minding.cancel()
        scheduler.shutdown(wait=False)
