"""Every channel's chats share one space of numbers in the store. This is how it is divided."""

TERMINAL_CHAT = 0  # no Telegram chat has this id
