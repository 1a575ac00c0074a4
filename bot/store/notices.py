"""Notices that wait to be sent."""

from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from pydantic import TypeAdapter

from bot.chats import Chat
from bot.notices import Notice
from bot.store.database import Database

KEPT = timedelta(days=30)

_NOTICE: TypeAdapter[Notice] = TypeAdapter(Notice)


class PostedNotice(NamedTuple):
    id: int
    thread: int | None
    notice: Notice
    loud: bool
    written: datetime


class Notices:
    def __init__(self, database: Database) -> None:
        self._database = database

    def post(self, chat: Chat, thread: int | None, notice: Notice, now: datetime, *, loud: bool = False) -> None:
        with self._database.transaction():
            self._database.query("INSERT OR IGNORE INTO chats (id) VALUES (?)", chat)
            sql = "INSERT INTO notices (chat, thread, body, loud, written) VALUES (?, ?, ?, ?, ?)"
            self._database.query(sql, chat, thread, notice.model_dump_json(), loud, now.timestamp())

    def waiting_for(self, chat: Chat) -> list[PostedNotice]:
        sql = "SELECT id, thread, body, loud, written FROM notices WHERE chat = ? ORDER BY id"
        return [
            PostedNotice(id_, thread, _NOTICE.validate_json(body), bool(loud), datetime.fromtimestamp(written, UTC))
            for id_, thread, body, loud, written in self._database.query(sql, chat)
        ]

    def discard(self, posted: PostedNotice) -> None:
        self._database.query("DELETE FROM notices WHERE id = ?", posted.id)

    def prune(self, now: datetime) -> None:
        self._database.query("DELETE FROM notices WHERE written < ?", (now - KEPT).timestamp())
