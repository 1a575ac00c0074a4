"""Keeps the bot connected to Telegram."""

import asyncio
import contextlib
import logging
from datetime import timedelta
from typing import NamedTuple

from telegram import Update, error

from bot.chat.telegram.channel import TelegramChannel, TokenRejected, reason_of
from bot.chat.telegram.listener import TelegramListener
from bot.chat.wording import controls
from bot.chat.wording.delivery import other_bot
from bot.clock import Clock
from bot.store import Store
from bot.store.documents import Document
from bot.tasks import Tasks

logger = logging.getLogger(__name__)

_UPDATES = (Update.MESSAGE, Update.CHANNEL_POST, Update.CALLBACK_QUERY, Update.MY_CHAT_MEMBER)  # no edits
_TOKEN_CHECK_SECONDS = 600
_REJECTIONS_BELIEVED = 3
_OTHER_BOT = (
    "TELEGRAM_BOT_TOKEN belongs to another bot (@%s) than the one that this database was last used with (@%s). "
    "All subscriptions are kept: put the old token back, or add the new bot to each group"
)
_CONFLICT = (
    "Telegram answered 409 Conflict: another program is polling with this token, or a webhook has been set. "
    "Stop the other copy; until then questions may go unanswered and pushes may arrive twice"
)


class Identity(NamedTuple):
    id: int
    name: str


DATABASES_BOT = Document("bot", Identity)


class TelegramConnection:
    def __init__(self, channel: TelegramChannel, listener: TelegramListener, store: Store, tasks: Tasks) -> None:
        self._channel, self._bot, self._listener = channel, channel.bot, listener
        self._store, self._tasks = store, tasks
        self._last_fault = ""

    async def run(self) -> None:
        """Connects as soon as Telegram can be reached, then keeps an eye on the token."""
        application = self._channel.application
        try:
            name = await self._connect()
            self._notice_other_bot(Identity(self._bot.id, name))
            await application.initialize()
            await application.start()
            assert application.updater is not None
            await application.updater.start_polling(
                timeout=timedelta(seconds=30),
                bootstrap_retries=-1,
                allowed_updates=_UPDATES,
                error_callback=self._polling_failed,
            )
            logger.info("connected to Telegram as @%s", name)
            with contextlib.suppress(error.TelegramError):  # only a convenience
                await self._bot.set_my_commands(list(controls.MENU.items()))
            while True:
                await asyncio.sleep(_TOKEN_CHECK_SECONDS)
                self._last_fault = ""
                await self._connect()
        except TokenRejected as rejection:
            self._tasks.abort(rejection)

    async def stop_listening(self) -> None:
        application = self._channel.application
        with contextlib.suppress(TimeoutError, error.TelegramError):
            async with asyncio.timeout(3):
                if application.updater and application.updater.running:
                    await application.updater.stop()
        if application.running:
            await application.stop()
        await self._listener.finish()

    async def close(self) -> None:
        await self._channel.application.shutdown()
        await self._bot.shutdown()

    async def _connect(self) -> str:
        pause, rejections = 1.0, 0
        while True:
            try:
                return await self._channel.identify()
            except TokenRejected:
                rejections += 1
                if rejections == _REJECTIONS_BELIEVED:
                    raise
            except ConnectionError as fault:
                rejections = 0
                self._warn_once(f"cannot reach Telegram, and will keep trying: {fault}")
            await asyncio.sleep(pause)
            pause = min(pause * 1.5, 30)

    def _polling_failed(self, fault: error.TelegramError) -> None:
        conflict = isinstance(fault, error.Conflict)
        self._warn_once(_CONFLICT if conflict else f"cannot poll Telegram: {reason_of(fault)}")

    def _notice_other_bot(self, bot: Identity) -> None:
        """It may be a slip or a change on purpose. Either way the bot goes on, and every chat is tried afresh."""
        store = self._store
        before = store.documents.get(DATABASES_BOT)
        if before == bot:
            return
        with store.transaction():
            store.documents.put(DATABASES_BOT, bot)
            if before is not None and before.id != bot.id:
                logger.warning(_OTHER_BOT, bot.name, before.name)
                store.chats.unmark_all_gone()
                for operator in self._channel.operators:
                    store.chats.post(operator, None, other_bot(before.name, bot.name), Clock().now(), loud=True)

    def _warn_once(self, text: str) -> None:
        if text != self._last_fault:
            self._last_fault = text
            logger.warning("%s", text)
