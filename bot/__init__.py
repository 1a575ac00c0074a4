"""kijun: answers questions about JMA's warning criteria, watches the weather against them, and tells chats."""

__version__ = "1.1.0"
