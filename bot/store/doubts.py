"""What a restart must know of the sends before it."""

from datetime import datetime

from pydantic import Field

from bot.chats import Chat
from bot.store.database import Database
from bot.store.documents import Document, Documents
from criteria.conditions import Frozen


class Doubt(Frozen):
    """A chat's sends that got no answer.

    It is written before a push leaves and struck out with its record, so a crash reads as a send with no answer.
    """

    sends: dict[str, int] = Field(default_factory=dict)  # by item, those that may have arrived
    rang: datetime | None = None  # when one of them may have made a sound
    asked_until: datetime | None = None  # the end of a wait that the service asked for


NO_DOUBT = Doubt()
_DOUBT = Document("doubt", Doubt)  # by chat


class Doubts:
    def __init__(self, database: Database) -> None:
        self._documents = Documents(database)

    def all(self) -> dict[Chat, Doubt]:
        return {Chat(key): doubt for key, doubt in self._documents.by_key(_DOUBT).items()}

    def keep(self, chat: Chat, doubt: Doubt) -> None:
        if doubt == NO_DOUBT:
            self._documents.forget(_DOUBT, [chat])
        else:
            self._documents.put(_DOUBT, doubt, chat)
