"""How each of JMA's feeds is doing, and when each area's warnings were last confirmed."""

import json
from collections.abc import Collection
from datetime import datetime

from bot.clock import LastKnown
from bot.reports import Source
from bot.store.database import Database
from bot.store.documents import Document, Documents
from bot.store.states import NOT_A_RIVER
from criteria.conditions import Frozen


class Health(Frozen):
    succeeded: datetime | None = None
    newest: datetime | None = None  # the latest time in what it served
    fault: str = ""
    failures: int = 0  # in a row
    frozen: bool = False  # it answers, but with old news
    successes: int = 0  # in a row
    lapses: int = 0  # how often it has begun to fail since it was last steady


class Confirmations(Frozen):
    everywhere: datetime | None = None
    exceptions: dict[str, datetime | None] = {}  # noqa: RUF012 (pydantic copies it)
    unlisted: frozenset[str] = frozenset()  # areas that the JSON once had and no longer has

    def of(self, area: str) -> datetime | None:
        return self.exceptions.get(area, self.everywhere)


_HEALTH = Document("health", Health)
_LAST_KNOWN_TIME = Document("last_known_time", LastKnown)
_CONFIRMATIONS = Document("confirmations", Confirmations)


class Sources:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._documents = Documents(database)

    def health(self, source: Source) -> Health:
        return self._documents.get(_HEALTH, source) or Health()

    def keep_health(self, source: Source, health: Health) -> None:
        self._documents.put(_HEALTH, health, source)

    def last_known_time(self) -> LastKnown | None:
        return self._documents.get(_LAST_KNOWN_TIME)

    def keep_time(self, known: LastKnown) -> None:
        self._documents.put(_LAST_KNOWN_TIME, known)

    def confirmations(self) -> Confirmations:
        return self._documents.get(_CONFIRMATIONS) or Confirmations()

    def keep_confirmations(self, confirmations: Confirmations) -> None:
        self._documents.put(_CONFIRMATIONS, confirmations)

    def confirmed(self, area: str) -> datetime | None:
        return self.confirmed_of([area])[area]

    def confirmed_of(self, areas: Collection[str]) -> dict[str, datetime | None]:
        """None for an area that no report has ever listed, however well the feeds are doing."""
        sql = f"SELECT DISTINCT area FROM reports WHERE area IN (SELECT value FROM json_each(?)) AND {NOT_A_RIVER}"
        listed, confirmations = self._database.query(sql, json.dumps(list(areas))), self.confirmations()
        return dict.fromkeys(areas) | {area: confirmations.of(area) for (area,) in listed}
