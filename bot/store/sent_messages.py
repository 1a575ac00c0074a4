"""What each of the bot's recent messages was about, so that a reply to one can go on from it. No text is kept."""

from datetime import datetime, timedelta

from bot.chats import Chat
from bot.store.database import Database

KEPT = timedelta(days=30)


class SentMessages:
    def __init__(self, database: Database) -> None:
        self._database = database

    def note(self, chat: Chat, message: int, about: str, now: datetime) -> None:
        sql = "INSERT OR REPLACE INTO sent_messages VALUES (?, ?, ?, ?)"
        self._database.query(sql, chat, message, about, now.timestamp())

    def about(self, chat: Chat, message: int) -> str:
        return self._database.value("SELECT about FROM sent_messages WHERE chat = ? AND id = ?", chat, message) or ""

    def prune(self, now: datetime) -> None:
        self._database.query("DELETE FROM sent_messages WHERE at < ?", (now - KEPT).timestamp())
