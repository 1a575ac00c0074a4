"""The operator's list of mail addresses and webhooks, as values."""

CHATS = range(2**62, 2**63)  # Telegram's ids have at most 52 bits, and SQLite's integers 63
