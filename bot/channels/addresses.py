"""Every channel's chats share one space of numbers in the store. This is how it is divided."""

from bot.destinations import CHATS

TERMINAL_CHAT = 0  # no Telegram chat has this id


def is_destination(chat: int) -> bool:
    return chat in CHATS
