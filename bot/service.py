"""`kijun run`: starts everything, keeps it on schedule, and stops it cleanly."""

import asyncio
import contextlib
import logging
import signal
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime

from apscheduler.schedulers.asyncio import AsyncIOScheduler

from bot.app import App
from bot.chat.terminal import Terminal, typed_lines
from bot.chat.wording import controls, operating
from bot.delivery.message import TERMINAL_CHAT, Message
from bot.instance import sole_instance
from bot.settings import Settings

logger = logging.getLogger(__name__)

_LAST_SENDS_SECONDS = 5


async def serve(settings: Settings) -> None:
    with sole_instance(settings.data_dir, patience=1):  # `kijun ask` may hold it for a moment
        with contextlib.suppress(OSError):  # a read-only folder is fine, and a missing one is reported by a reload
            if settings.criteria_dir.parent == settings.data_dir:
                settings.criteria_dir.mkdir(exist_ok=True)
        await (_on_telegram(settings) if settings.token else _in_terminal(settings))


async def _on_telegram(settings: Settings) -> None:
    from bot.chat.telegram import TelegramChannel, TelegramListener

    channel = TelegramChannel(settings)
    app = App(settings, channel)
    listener = TelegramListener(settings, channel, app.conversation, app.courier, app.tasks)
    if not settings.admin_ids:
        logger.warning("KIJUN_ADMIN_IDS is empty, so nobody can /reload or will hear of a failing source")

    async def listen() -> None:
        await app.poller.reload()
        await listener.run()

    try:
        with _scheduled(app):
            app.tasks.start(listen())
            await _deliver_until_stopped(app)
        await asyncio.gather(listener.stop_listening(), app.courier.finish_sending(_LAST_SENDS_SECONDS))
    finally:
        await app.close()
        await listener.close()
    _finish(app)


async def _in_terminal(settings: Settings) -> None:
    terminal = Terminal(settings.data_dir)
    app = App(replace(settings, admin_ids=frozenset({TERMINAL_CHAT})), terminal)

    async def listen() -> None:
        try:
            terminal.show(Message(controls.TERMINAL))
            if (loaded := await app.poller.reload()).failures:
                terminal.show(Message(operating.reloaded(loaded)))
            lines = typed_lines()
            while (line := await lines.get()) is not None:
                await terminal.say(app.conversation, line)
                await app.courier.drain(0)
            await app.poller.first_cycle()
            await app.courier.drain(0)
        finally:
            app.tasks.stopping.set()

    try:
        with _scheduled(app):
            listening = app.tasks.start(listen())
            await _deliver_until_stopped(app)
        if listening.done() and not listening.cancelled() and (error := listening.exception()):
            app.tasks.abort(error if isinstance(error, Exception) else RuntimeError(error))
    finally:
        await app.close()
    _finish(app)


@contextlib.contextmanager
def _scheduled(app: App) -> Iterator[None]:
    app.store.database.verify()

    async def tick() -> None:
        app.poller.start_cycle()

    # By default APScheduler skips a run that is a second late, and asks the system for its time zone.
    scheduler = AsyncIOScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None, "coalesce": True})
    scheduler.add_job(tick, "interval", seconds=app.settings.poll_seconds, next_run_time=datetime.now(UTC))
    scheduler.start()
    try:
        yield
    finally:
        scheduler.shutdown(wait=False)


async def _deliver_until_stopped(app: App) -> None:
    loop = asyncio.get_running_loop()
    for each in (signal.SIGINT, signal.SIGTERM):
        with contextlib.suppress(NotImplementedError):  # Windows, where Ctrl-C raises instead
            loop.add_signal_handler(each, app.tasks.stopping.set)
    delivering = app.tasks.start(app.courier.run())
    delivering.add_done_callback(
        lambda task: None if task.cancelled() else app.tasks.abort(RuntimeError("delivery stopped"))
    )
    await app.tasks.stopping.wait()
    delivering.cancel()


def _finish(app: App) -> None:
    if app.tasks.fatal:
        raise app.tasks.fatal
    logger.info("stopped")
