"""What one Telegram message says, to whom, and in whose words."""

import re
from functools import partial

import telegram
from telegram import MessageEntity, error

from bot.chat.incoming import Heard, Upload
from bot.delivery.message import length
from bot.language.words.normal_form import without_width

_ADDRESSEE = re.compile(r"/[^\s@]+(?:@(\w+)|\s+@(\w+bot)\b)", re.ASCII | re.IGNORECASE)
_QUOTING = (
    MessageEntity.CODE,
    MessageEntity.PRE,
    MessageEntity.BLOCKQUOTE,
    MessageEntity.EXPANDABLE_BLOCKQUOTE,
    MessageEntity.STRIKETHROUGH,
)


def heard_in(message: telegram.Message, bot: telegram.Bot) -> Heard | None:
    """Returns what a message says to the bot, or None if it is no business of this bot's."""
    text, document, location = message.text or "", message.document, message.location
    if not (text or document or location) or message.is_automatic_forward or _is_from_a_bot(message):
        return None
    addressee = _ADDRESSEE.match(without_width(text).strip())
    if addressee and (addressee[1] or addressee[2]).lower() != bot.username.lower():
        return None
    mention = re.compile(rf"@{bot.username}(?![A-Za-z0-9_])", re.IGNORECASE)
    replied = _reply_to(bot, message)
    return Heard(
        text=mention.sub(" ", text),
        addressed=message.chat.type == message.chat.PRIVATE or replied is not None or bool(mention.search(text)),
        replying_to=replied.message_id if replied else None,
        location=(location.latitude, location.longitude) if location else None,
        upload=Upload(document.file_name or "", document.file_size or 0, partial(_download, document))
        if document
        else None,
        borrowed=is_passed_on(message) or _quotes_its_command(message),
    )


def is_passed_on(message: telegram.MaybeInaccessibleMessage) -> bool:
    return isinstance(message, telegram.Message) and bool(message.forward_origin or message.via_bot)


def _is_from_a_bot(message: telegram.Message) -> bool:
    """Says whether a bot wrote it. An anonymous admin also looks like a bot, but writes as the chat."""
    return message.from_user is not None and message.from_user.is_bot and message.sender_chat is None


def _reply_to(bot: telegram.Bot, message: telegram.Message) -> telegram.Message | None:
    replied = message.reply_to_message
    if replied is None or replied.forum_topic_created:  # in a topic, every message replies to the one that opened it
        return None
    return replied if replied.from_user and replied.from_user.id == bot.id else None


def _quotes_its_command(message: telegram.Message) -> bool:
    before_slash = length(re.split("[/／]", message.text or "", maxsplit=1)[0])
    quotes = [entity for entity in message.entities if entity.type in _QUOTING]
    return any(quote.offset <= before_slash < quote.offset + quote.length for quote in quotes)


async def _download(document: telegram.Document) -> bytes | None:
    try:
        return bytes(await (await document.get_file()).download_as_bytearray(read_timeout=60))
    except (error.TelegramError, OSError):
        return None
