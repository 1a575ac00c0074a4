"""Which chats are destinations. Their addresses are never stored."""

from pydantic import Field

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


_ENROLMENTS = Document("destinations", dict[int, Enrolment])


class Destinations:
    def __init__(self, database: Database) -> None:
        self._documents = Documents(database)

    def all(self) -> dict[int, Enrolment]:
        """By chat."""
        return self._documents.get(_ENROLMENTS) or {}

    def name_of(self, chat: int) -> str | None:
        enrolment = self.all().get(chat)
        return enrolment.name if enrolment else None

    def keep(self, enrolments: dict[int, Enrolment]) -> None:
        self._documents.put(_ENROLMENTS, enrolments)
