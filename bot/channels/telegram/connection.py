"""Keeps the bot connected to Telegram."""

import asyncio
import contextlib
import logging
import time
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

from telegram import Update, error

from bot.channels.telegram import wording
from bot.channels.telegram.channel import TelegramChannel, TokenRejected, reason_of
from bot.channels.telegram.listener import TelegramListener
from bot.channels.telegram.requests import READ_SECONDS
from bot.delivery.operators import Operators
from bot.notices import BotChanged
from bot.store import Store
from bot.store.documents import Document
from bot.tasks import Tasks

logger = logging.getLogger(__name__)

_UPDATES = (Update.MESSAGE, Update.CHANNEL_POST, Update.CALLBACK_QUERY, Update.MY_CHAT_MEMBER)  # no edits
_LONG_POLL_SECONDS = 30
_FAILURES_BETWEEN_TOKEN_CHECKS = 20  # about ten minutes
_WARN_AGAIN_SECONDS = 600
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
    def __init__(
        self, channel: TelegramChannel, listener: TelegramListener, operators: Operators, store: Store, tasks: Tasks
    ) -> None:
        self._channel, self._bot, self._listener = channel, channel.bot, listener
        self._operators, self._store, self._tasks = operators, store, tasks
        self._offset: int | None = None
        self._warned: dict[str, float] = {}
        self.is_rejected = False
        self.outlives_rejection: Callable[[], bool] = lambda: False  # whether the bot has others to serve

    async def run(self) -> None:
        """Connects as soon as Telegram can be reached, and listens until it is cancelled."""
        try:
            name = await self._connect()
            self._check_identity(Identity(self._bot.id, name))
            await self._channel.application.initialize()
            await self._channel.application.start()
            logger.info("connected to Telegram as @%s", name)
            await self._listen()
        except TokenRejected as rejection:
            self._tasks.abort(rejection)

    async def stop_listening(self) -> None:
        """Tells Telegram which updates were received, and lets them be dealt with."""
        if self._offset is not None:
            with contextlib.suppress(TimeoutError, error.TelegramError):
                async with asyncio.timeout(3):
                    await self._updates(wait=0)
        if self._channel.application.running:
            await self._channel.application.stop()
        await self._listener.finish()

    async def close(self) -> None:
        await self._channel.application.shutdown()
        await self._bot.shutdown()

    async def _connect(self) -> str:
        failures = rejections = 0
        while True:
            try:
                return await self._channel.identify()
            except TokenRejected as rejection:
                rejections += 1
                if rejections >= _REJECTIONS_BELIEVED:
                    self._rejected(rejection)
            except ConnectionError as fault:
                rejections = 0
                self._warn_once(f"cannot reach Telegram, and will keep trying: {fault}")
                self._operators.telegram_failed(str(fault))
            failures += 1
            await asyncio.sleep(_pause(failures))

    def _rejected(self, rejection: TokenRejected) -> None:
        if not self.outlives_rejection():
            raise rejection
        self.is_rejected = True
        self._warn_once(f"{rejection}. The destinations are still served")
        self._operators.telegram_failed(wording.TOKEN_REJECTED, for_good=True)

    async def _listen(self) -> None:
        """Polls for updates until it is cancelled.

        The library's own loop cannot say whether an update came live or had been waiting.
        """
        warnings.filterwarnings("ignore", "Please use 'Bot.getUpdates'")
        prepared, caught_up, failures = False, False, 0
        while True:
            try:
                if not prepared:
                    await self._prepare()
                    prepared = True
                await self._receive(_LONG_POLL_SECONDS if caught_up else 0)
                caught_up, failures, self.is_rejected = True, 0, False
                self._operators.telegram_answered()
            except error.TelegramError as fault:
                self._listener.poll_failed()
                caught_up, failures = False, failures + 1
                conflict = isinstance(fault, error.Conflict)
                self._warn_once(_CONFLICT if conflict else f"cannot poll Telegram: {reason_of(fault)}")
                self._operators.telegram_failed(wording.CONFLICT if conflict else reason_of(fault))
                await asyncio.sleep(_pause(failures))
                if failures % _FAILURES_BETWEEN_TOKEN_CHECKS == 0:
                    await self._connect()

    async def _prepare(self) -> None:
        await self._bot.delete_webhook()
        with contextlib.suppress(error.TelegramError):  # only a convenience
            await self._bot.set_my_commands(list(self._listener.menu.items()))

    async def _receive(self, wait: int) -> None:
        """Queues one batch of updates.

        Each is parsed alone, since in the library's own call one bad update fails them all.
        """
        batch = await self._updates(wait)
        self._listener.polled([update["update_id"] for update in batch])
        for update in batch:
            try:
                self._channel.application.update_queue.put_nowait(Update.de_json(update, self._bot))
            except Exception as fault:
                logger.warning(
                    "skipped update %d, which cannot be parsed: %s", update["update_id"], type(fault).__name__
                )
            self._offset = update["update_id"] + 1
            await asyncio.sleep(0)

    async def _updates(self, wait: int) -> list[dict[str, Any]]:
        asked = {"offset": self._offset, "timeout": wait, "allowed_updates": _UPDATES}
        return list(await self._bot.do_api_request("getUpdates", asked, read_timeout=wait + READ_SECONDS))

    def _check_identity(self, bot: Identity) -> None:
        """Stores which bot this is, and tells the operators if it has changed.

        It may be a slip or a change on purpose. Either way the bot goes on, and every chat is tried afresh.
        """
        store = self._store
        before = store.documents.get(DATABASES_BOT)
        if before == bot:
            return
        with store.transaction():
            store.documents.put(DATABASES_BOT, bot)
            if before is not None and before.id != bot.id:
                logger.warning(_OTHER_BOT, bot.name, before.name)
                store.chats.unmark_all_gone()
                self._operators.tell(BotChanged(before=before.name, now=bot.name), loud=True)

    def _warn_once(self, text: str) -> None:
        now = time.monotonic()
        if text not in self._warned or now - self._warned[text] >= _WARN_AGAIN_SECONDS:
            self._warned[text] = now
            logger.warning("%s", text)


def _pause(failures: int) -> float:
    return min(1.5 ** min(failures - 1, 10), 30)
