"""Which chats are destinations. Their addresses are never stored."""

from bot.store.database import Database
from bot.store.documents import Document, Documents
from criteria.conditions import Frozen


class Enrolment(Frozen):
    """What each line of an entry was taken to mean, so that an unchanged line keeps its meaning."""

    name: str
    places: dict[str, tuple[str, ...]] = {}  # the codes of each one's areas
    rules: dict[str, tuple[str, ...]] = {}  # the names of the rules that each text made
    scope: str = ""  # the places and stations against which the rules were read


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
