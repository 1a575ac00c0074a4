"""`kijun run`: starts everything, keeps it on schedule, and stops it cleanly."""

import asyncio
import contextlib
import logging
import signal
from dataclasses import replace

from bot.app import App
from bot.channels.addresses import TERMINAL_CHAT
from bot.channels.terminal import Terminal, typed_lines
from bot.chat import deferred
from bot.delivery.message import Message
from bot.instance import sole_instance
from bot.library.catalogue import Reload
from bot.reports import Source
from bot.schedule import scheduled
from bot.settings import Settings
from bot.wording import chat_commands, operator_commands

logger = logging.getLogger(__name__)

_LAST_SENDS_SECONDS = 5
_LOADING_GRACE_SECONDS = 2  # enough for a few new sheets, so that the first answers are already from those


async def serve(settings: Settings) -> None:
    deferred.load_all()
    with sole_instance(settings.data_dir, patience=1):  # `kijun ask` may hold it for a moment
        with contextlib.suppress(OSError):  # a read-only folder is fine, and a missing one is reported by a reload
            if settings.criteria_dir.parent == settings.data_dir:
                settings.criteria_dir.mkdir(exist_ok=True)
        await (_on_telegram(settings) if settings.token else _in_terminal(settings))


async def _on_telegram(settings: Settings) -> None:
    from bot.channels.telegram.channel import TelegramChannel
    from bot.channels.telegram.connection import TelegramConnection
    from bot.channels.telegram.listener import TelegramListener

    channel = TelegramChannel(settings)
    app = App(settings, channel)
    channel.pace.allow_for_a_restart(app.clock.seconds())
    listener = TelegramListener(settings, channel, app.conversation, app.courier, app.tasks)
    connection = TelegramConnection(channel, listener, app.operators, app.store, app.tasks)
    if not settings.admin_ids:
        logger.warning("KIJUN_ADMIN_IDS is empty, so nobody can /reload or will hear of a failing source")

    async def load() -> None:
        await _load_folder(app)

    async def listen() -> None:
        await asyncio.wait([app.tasks.start(load())], timeout=_LOADING_GRACE_SECONDS)
        await connection.run()

    try:
        app.store.database.verify()
        with scheduled(app):
            listening = app.tasks.start_vital(listen())
            await _deliver_until_stopped(app)
        listening.cancel()
        await asyncio.wait([listening])
        await asyncio.gather(connection.stop_listening(), app.courier.finish_sending(_LAST_SENDS_SECONDS))
    finally:
        await app.close()
        await connection.close()
    _finish(app)


async def _in_terminal(settings: Settings) -> None:
    terminal = Terminal(settings.data_dir)
    app = App(replace(settings, admin_ids=frozenset({TERMINAL_CHAT})), terminal)

    async def listen() -> None:
        try:
            terminal.show(Message(chat_commands.TERMINAL))
            if (loaded := await _load_folder(app)).failures:
                terminal.show(Message(operator_commands.reloaded(loaded)))
            lines = typed_lines()
            while (line := await lines.get()) is not None:
                await terminal.say(app.conversation, line)
                await app.courier.drain(0)
            if not app.poller.has_looked:  # so that a piped session still hears how things stand
                await app.poller.start_cycle()
                await app.tasks.finish(Source.JSON)
            await app.tasks.finish("cycle")
            await app.courier.drain(0)
        finally:
            app.tasks.stopping.set()

    try:
        app.store.database.verify()
        with scheduled(app):
            app.tasks.start_vital(listen())
            await _deliver_until_stopped(app)
    finally:
        await app.close()
    _finish(app)


async def _load_folder(app: App) -> Reload:
    app.catalogue.retry_unfinished()
    return await app.on_demand.reload()


async def _deliver_until_stopped(app: App) -> None:
    loop = asyncio.get_running_loop()
    for each in (signal.SIGINT, signal.SIGTERM):
        with contextlib.suppress(NotImplementedError):  # Windows, where Ctrl-C raises instead
            loop.add_signal_handler(each, app.tasks.stopping.set)
    delivering = app.tasks.start_vital(app.courier.run())
    await app.tasks.stopping.wait()
    delivering.cancel()


def _finish(app: App) -> None:
    if app.tasks.fatal:
        raise app.tasks.fatal
    logger.info("stopped")
