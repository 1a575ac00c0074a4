"""Messages out: sends one, and says what kind of failure a refusal is."""

import os
from datetime import timedelta

from telegram import InlineKeyboardButton, InlineKeyboardMarkup, LinkPreviewOptions, error
from telegram.ext import Application

from bot.channels.telegram import wording
from bot.channels.telegram.pace import TelegramPace
from bot.channels.telegram.requests import READ_SECONDS, BotApiRequests, Unanswered
from bot.chats import TELEGRAM, Chat, chat_on, id_in_channel
from bot.delivery.channel import Failure, SendError
from bot.delivery.message import Abilities, Message
from bot.settings import Settings, SettingsError
from bot.wording.sending import marked_text

os.environ.setdefault("PTB_TIMEDELTA", "1")  # or reading `retry_after` warns

REJECTED = (
    "Telegram rejected TELEGRAM_BOT_TOKEN. Copy it again from BotFather, and check KIJUN_TELEGRAM_URL if it is set"
)


MAX_LENGTH = 4090  # Telegram's limit, less the mark of a repeat
_REPEAT_SECONDS = 3 * READ_SECONDS  # so that a line that is only slow gets one repeat, not an endless run


class TokenRejected(SettingsError):
    pass


class TelegramChannel:
    name = TELEGRAM
    longest_rest, repeats_in_silence = 0, True
    abilities = Abilities(answers=True, buttons=True, pictures=True, files=True)

    def __init__(self, settings: Settings) -> None:
        self.application = (
            Application.builder()
            .token(settings.token or "")
            .base_url(f"{settings.telegram_url}/bot")
            .base_file_url(f"{settings.telegram_url}/file/bot")
            .request(BotApiRequests())
            .get_updates_request(BotApiRequests())
            .updater(None)
            .job_queue(None)
            .build()
        )
        self.bot, self.pace = self.application.bot, TelegramPace()

    def serves(self, chat: Chat) -> bool:
        return True

    def max_length(self, chat: Chat) -> int:
        return MAX_LENGTH

    async def send(self, chat: Chat, thread: int | None, message: Message) -> int | None:
        rows = [
            [InlineKeyboardButton(button.label, callback_data=button.data) for button in row] for row in message.buttons
        ]
        markup, silent = InlineKeyboardMarkup(rows) if rows else None, not message.loud
        text = marked_text(message)
        patience = _REPEAT_SECONDS if message.repeat else READ_SECONDS
        number = int(id_in_channel(chat))
        try:
            if message.edits:
                sent = await self.bot.edit_message_text(message.text, number, message.edits, reply_markup=markup)
            elif message.photo:
                sent = await self.bot.send_photo(
                    number,
                    message.photo,
                    text,
                    disable_notification=silent,
                    message_thread_id=thread,
                    filename="now.png",
                    read_timeout=patience,
                )
            elif message.document:
                sent = await self.bot.send_document(
                    number,
                    message.document.content,
                    text,
                    disable_notification=silent,
                    reply_markup=markup,
                    message_thread_id=thread,
                    filename=message.document.name,
                    read_timeout=patience,
                )
            else:
                sent = await self.bot.send_message(
                    number,
                    text,
                    disable_notification=silent,
                    reply_markup=markup,
                    message_thread_id=thread,
                    link_preview_options=LinkPreviewOptions(is_disabled=True),
                    read_timeout=patience,
                )
        except error.TelegramError as fault:
            if "message is not modified" not in fault.message.lower():
                raise _send_error(fault) from None
            return None
        return None if isinstance(sent, bool) else sent.message_id

    async def identify(self) -> str:
        """Returns the bot's user name.

        Raises TokenRejected for a bad token, and ConnectionError if Telegram is not there.
        """
        try:
            await self.bot.initialize()
            return (await self.bot.get_me()).username or ""
        except error.InvalidToken:
            raise TokenRejected(REJECTED) from None  # the library's own text holds the token
        except error.TelegramError as fault:
            raise ConnectionError(reason_of(fault)) from None


def reason_of(fault: error.TelegramError) -> str:
    return _send_error(fault).reason


def _send_error(fault: error.TelegramError) -> SendError:
    """Tells the kind of a failure. `BadRequest` is a kind of `NetworkError`, so the order matters."""
    if isinstance(fault, error.RetryAfter):
        wait = fault.retry_after
        seconds = wait.total_seconds() if isinstance(wait, timedelta) else wait
        return SendError(Failure.TOO_FAST, wording.TOO_FAST, retry_after=seconds)
    if isinstance(fault, error.ChatMigrated):
        return SendError(Failure.MOVED, moved_to=chat_on(TELEGRAM, fault.new_chat_id))
    if isinstance(fault, error.Forbidden | error.BadRequest):
        return _refusal(fault)
    if isinstance(fault, error.NetworkError):
        return SendError(Failure.UNANSWERED if isinstance(fault, Unanswered) else Failure.TRANSIENT, fault.message)
    return SendError(Failure.TRANSIENT, wording.REFUSED)


def _refusal(fault: error.Forbidden | error.BadRequest) -> SendError:
    """Tells the kind of a refusal by its description.

    Telegram has said "chat not found" of chats that exist, so only a 403 that says why can mean gone.
    """
    kinds = {Failure.TOPIC_CLOSED: wording.CLOSED_TOPICS, Failure.REFUSED: wording.REFUSALS}
    if isinstance(fault, error.Forbidden):
        kinds[Failure.CHAT_GONE] = wording.GONE
    for failure, reasons in kinds.items():
        for words, reason in reasons.items():
            if words in fault.message.lower():
                return SendError(failure, reason)
    return SendError(Failure.REFUSED, wording.REFUSED)
