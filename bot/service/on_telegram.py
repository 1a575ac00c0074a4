"""A run with a token."""

import asyncio
import logging

from bot.app import App
from bot.channels.telegram.channel import TelegramChannel
from bot.channels.telegram.connection import TelegramConnection
from bot.channels.telegram.listener import TelegramListener
from bot.service.destinations import ServedDestinations
from bot.settings import Settings

logger = logging.getLogger(__name__)

_LOADING_GRACE_SECONDS = 2  # enough for a few new sheets, so that the first answers are already from those


class OnTelegram:
    is_service = True

    def __init__(self, settings: Settings) -> None:
        channel = TelegramChannel(settings)
        self.app = app = App(settings, channel)
        self.destinations = ServedDestinations(app)
        channel.pace.allow_for_a_restart(app.clock.seconds())
        listener = TelegramListener(settings, channel, app.conversation, app.courier, app.tasks)
        self._connection = TelegramConnection(channel, listener, app.operators, app.store, app.tasks)
        self._connection.outlives_rejection = lambda: self.destinations.is_wanted
        app.courier.stall_checks.append(lambda: self._connection.is_rejected)
        if not settings.admin_ids:
            logger.warning("KIJUN_ADMIN_IDS is empty, so nobody can /reload or will hear of a failing source")

    async def listen(self) -> None:
        await asyncio.wait([self.app.tasks.start(self._load_folder())], timeout=_LOADING_GRACE_SECONDS)
        await self._connection.run()

    async def stop_listening(self) -> None:
        await self._connection.stop_listening()

    async def close(self) -> None:
        await self._connection.close()

    async def _load_folder(self) -> None:
        await self.app.on_demand.reload()
