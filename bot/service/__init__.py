"""`kijun run`: starts everything, keeps it on schedule, and stops it cleanly."""

import asyncio
import contextlib
import logging
import signal
from collections.abc import Callable
from typing import Protocol

from bot.app import App
from bot.instance import sole_instance
from bot.schedule import scheduled
from bot.service.destinations import ServedDestinations
from bot.service.in_terminal import InTerminal
from bot.settings import Settings

logger = logging.getLogger(__name__)

_LAST_SENDS_SECONDS = 5


class Front(Protocol):
    """Where people talk to the bot: Telegram, or the terminal."""

    app: App
    destinations: ServedDestinations
    is_service: bool  # it runs until it is stopped, rather than until its input ends

    async def listen(self) -> None:
        """Reads the criteria folder first."""

    async def stop_listening(self) -> None: ...

    async def close(self) -> None: ...


async def serve(settings: Settings) -> None:
    with sole_instance(settings.data_dir, patience=1):  # `kijun ask` may hold it for a moment
        with contextlib.suppress(OSError):  # a read-only folder is fine, and a missing one is reported by a reload
            if settings.criteria_dir.parent == settings.data_dir:
                settings.criteria_dir.mkdir(exist_ok=True)
        front = _front(settings)
        try:
            await _run(front)
        finally:
            await front.app.close()
            await front.destinations.close()
            await front.close()
    if front.app.tasks.fatal:
        raise front.app.tasks.fatal
    logger.info("stopped")


def _front(settings: Settings) -> Front:
    if settings.token:
        from bot.service.on_telegram import OnTelegram  # the Telegram library is slow to load

        return OnTelegram(settings)
    return InTerminal(settings)


async def _run(front: Front) -> None:
    app, tasks = front.app, front.app.tasks
    _on_signal("SIGINT", tasks.stopping.set)
    _on_signal("SIGTERM", tasks.stopping.set)
    if front.is_service:
        logging.getLogger("bot").setLevel(logging.INFO)
        _on_signal("SIGHUP", lambda: _reload(front))
    app.store.verify()
    app.catalogue.retry_unfinished()
    with scheduled(app):
        running = [tasks.start_vital(work) for work in (_load_destinations(front), front.listen(), app.courier.run())]
        await tasks.stopping.wait()
    for task in running:
        task.cancel()
    await asyncio.wait(running)
    await asyncio.gather(front.stop_listening(), app.courier.finish_sending(_LAST_SENDS_SECONDS))


async def _load_destinations(front: Front) -> None:
    """Loads them once the first poll has begun.

    Before that it would fetch the warnings alone, and split a restart's news.
    """
    while not front.app.poller.is_running:
        await asyncio.sleep(0.01)
    await front.destinations.load()


def _reload(front: Front) -> None:
    async def both() -> None:
        await asyncio.gather(front.app.on_demand.reload(), front.destinations.load())

    logger.info("SIGHUP: reading the criteria and the destinations again")
    front.app.tasks.start(both())


def _on_signal(name: str, action: Callable[[], None]) -> None:
    """Sets a signal's action where the system allows. Windows has no SIGHUP, and there Ctrl-C raises instead."""
    if number := getattr(signal, name, None):
        with contextlib.suppress(NotImplementedError):
            asyncio.get_running_loop().add_signal_handler(number, action)
