"""Which chats are destinations. Their addresses are never stored."""

from collections.abc import Mapping
from datetime import datetime

from pydantic import Field

from bot.chats import Chat
from bot.store.database import Database
from bot.store.documents import Document, Documents
from criteria.conditions import Frozen

Meanings = dict[str, tuple[str, ...]]  # by the text of a line


class Enrolment(Frozen):
    """What each line of an entry was taken to mean, so that a slip in one loses nothing."""

    name: str
    places: Meanings = Field(default_factory=dict)  # codes of areas
    stations_on: Meanings = Field(default_factory=dict)  # ids
    stations_off: Meanings = Field(default_factory=dict)
    rules: Meanings = Field(default_factory=dict)  # names of rules
    scopes: dict[str, str] = Field(default_factory=dict)  # by rule: a digest of the places and stations it was read for
    removed: datetime | None = None  # when the file was first found to lack it


class QueuedMail(Frozen):
    text: str
    written: datetime
    owed: tuple[str, ...]  # a digest of each recipient who lacks it
    doubts: dict[str, int] = Field(default_factory=dict)  # by digest: how many copies may have arrived


_ENROLMENTS = Document("destinations", dict[Chat, Enrolment])
_QUEUE = Document("mail_queue", list[QueuedMail])  # by chat
_ADDRESS_MARK = Document("address_mark", str)  # by chat


class Destinations:
    def __init__(self, database: Database) -> None:
        self._documents = Documents(database)

    def all(self) -> dict[Chat, Enrolment]:
        return self._documents.get(_ENROLMENTS) or {}

    def keep(self, enrolments: dict[Chat, Enrolment]) -> None:
        self._documents.put(_ENROLMENTS, enrolments)

    def readdressed(self, marks: Mapping[Chat, str]) -> list[Chat]:
        """Notes a mark of each one's address. Returns those that had another, in this run or an earlier one."""
        known = self._documents.by_key(_ADDRESS_MARK)
        changed = {chat: mark for chat, mark in marks.items() if known.get(chat) != mark}
        for chat, mark in changed.items():
            self._documents.put(_ADDRESS_MARK, mark, chat)
        return [chat for chat in changed if chat in known]

    def queue(self, chat: Chat) -> list[QueuedMail]:
        """Returns the chat's waiting mails, oldest first."""
        return self._documents.get(_QUEUE, chat) or []

    def keep_queue(self, chat: Chat, mails: list[QueuedMail]) -> None:
        self._documents.put(_QUEUE, mails, chat)
