"""When the polls run."""

import asyncio
import contextlib
from collections.abc import Iterator
from datetime import UTC, datetime

from apscheduler.schedulers.asyncio import AsyncIOScheduler

from bot.app import App


@contextlib.contextmanager
def scheduled(app: App) -> Iterator[None]:
    async def tick() -> None:
        app.poller.start_cycle()

    # By default APScheduler skips a run that is a second late, and asks the system for its time zone.
    scheduler = AsyncIOScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None, "coalesce": True})
    interval = app.settings.poll_seconds
    job = scheduler.add_job(tick, "interval", seconds=interval, next_run_time=datetime.now(UTC))

    async def mind_the_clock() -> None:
        """It also goes by the wall clock, so one that is set back an hour would stop the polls for an hour."""
        while True:
            await asyncio.sleep(interval)
            if (job.next_run_time - datetime.now(UTC)).total_seconds() > 2 * interval:
                job.modify(next_run_time=datetime.now(UTC))

    scheduler.start()
    minding = app.tasks.start_vital(mind_the_clock())
    try:
        yield
    finally:
        minding.cancel()
        scheduler.shutdown(wait=False)
