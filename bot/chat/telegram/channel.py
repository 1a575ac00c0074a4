"""Messages out: sends one, and says what kind of failure a refusal is."""

import os
import re
from datetime import timedelta
from http import HTTPStatus
from typing import Any

from telegram import InlineKeyboardButton, InlineKeyboardMarkup, LinkPreviewOptions, error
from telegram.ext import Application
from telegram.request import HTTPXRequest

from bot.delivery.message import TERMINAL_CHAT, Failure, Message, SendError
from bot.settings import Settings, SettingsError

os.environ.setdefault("PTB_TIMEDELTA", "1")  # or reading `retry_after` warns

REJECTED = (
    "Telegram rejected TELEGRAM_BOT_TOKEN. Copy it again from BotFather, and check KIJUN_TELEGRAM_URL if it is set"
)


class _PollingRequest(HTTPXRequest):
    """On a single 401 or 404, even a proxy's, the library stops polling for good and tells nobody."""

    async def do_request(self, *arguments: Any, **options: Any) -> tuple[int, bytes]:
        status, body = await super().do_request(*arguments, **options)
        if status in (HTTPStatus.UNAUTHORIZED, HTTPStatus.NOT_FOUND):
            raise error.NetworkError(f"HTTP {status}")
        return status, body


class TelegramChannel:
    paced = True

    def __init__(self, settings: Settings) -> None:
        self.application = (
            Application.builder()
            .token(settings.token or "")
            .base_url(f"{settings.telegram_url}/bot")
            .base_file_url(f"{settings.telegram_url}/file/bot")
            .get_updates_request(_PollingRequest(connection_pool_size=1))
            .job_queue(None)
            .connect_timeout(10)
            .read_timeout(15)  # a send that times out may have arrived, so patience prevents duplicates
            .build()
        )
        self.bot = self.application.bot

    def serves(self, chat: int) -> bool:
        return chat != TERMINAL_CHAT

    async def send(self, chat: int, thread: int | None, message: Message) -> None:
        rows = [[InlineKeyboardButton(each.label, callback_data=each.data) for each in row] for row in message.buttons]
        markup, silent = InlineKeyboardMarkup(rows) if rows else None, not message.loud
        try:
            if message.edits:
                await self.bot.edit_message_text(message.text, chat, message.edits, reply_markup=markup)
            elif message.photo:
                await self.bot.send_photo(
                    chat, message.photo, message.text, silent, message_thread_id=thread, filename="now.png"
                )
            else:
                await self.bot.send_message(
                    chat,
                    message.text,
                    disable_notification=silent,
                    reply_markup=markup,
                    message_thread_id=thread,
                    link_preview_options=LinkPreviewOptions(is_disabled=True),
                )
        except error.TelegramError as fault:
            if "message is not modified" not in fault.message.lower():
                raise _send_error(fault) from None

    async def identify(self) -> str:
        """The bot's user name. Raises SettingsError for a bad token, and ConnectionError if Telegram is not there."""
        try:
            await self.bot.initialize()
            return (await self.bot.get_me()).username or ""
        except error.InvalidToken:
            raise SettingsError(REJECTED) from None  # the library's own text holds the token
        except error.TelegramError as fault:
            raise ConnectionError(fault.message) from None


def _send_error(fault: error.TelegramError) -> SendError:
    """`BadRequest` is a kind of `NetworkError`, so the order matters."""
    text = fault.message.lower()
    if isinstance(fault, error.RetryAfter):
        wait = fault.retry_after
        return SendError(Failure.TOO_FAST, retry_after=wait.total_seconds() if isinstance(wait, timedelta) else wait)
    if isinstance(fault, error.ChatMigrated):
        return SendError(Failure.MOVED, moved_to=fault.new_chat_id)
    if isinstance(fault, error.InvalidToken):
        return SendError(Failure.TRANSIENT, "the token was rejected")
    # A proxy's 403 page is not Telegram saying that the chat is gone.
    if (isinstance(fault, error.Forbidden) and "parsing the server response" not in text) or "chat not found" in text:
        return SendError(Failure.REFUSED if "rights" in text else Failure.CHAT_GONE, fault.message)
    if isinstance(fault, error.BadRequest):
        topic = re.search("thread not found|topic_closed|topic_deleted", text)
        return SendError(Failure.TOPIC_GONE if topic else Failure.REFUSED, fault.message)
    return SendError(Failure.TRANSIENT, fault.message[:200])
