"""How each of JMA's feeds is doing, and when each area's warnings were last confirmed."""

import json
from collections.abc import Collection
from datetime import datetime, timedelta

from bot.clock import LastKnown
from bot.reports import Source
from bot.store.coverage.continuity import Continuity
from bot.store.database import Database, moment
from bot.store.documents import Document, Documents
from bot.store.states import KEPT, NOT_A_RIVER
from criteria.conditions import Frozen

_LONG_ENOUGH_TO_MISS = timedelta(hours=1)  # a warning seldom comes and goes in less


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


class Coverage(Frozen):
    """The time that the log of changes speaks for."""

    began: datetime
    gaps: tuple[tuple[datetime, datetime], ...] = ()  # in which the warnings were not being read


_COVERAGE = Document("coverage", Coverage)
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
        if confirmations.everywhere:
            self._extend_coverage(confirmations.everywhere)
        self._note_lapses(self.confirmations(), confirmations)
        self._documents.put(_CONFIRMATIONS, confirmations)

    def _note_lapses(self, old: Confirmations, new: Confirmations) -> None:
        continuity = Continuity(self._database)
        if old.everywhere and new.everywhere:
            continuity.warnings_confirmed(old.everywhere, new.everywhere)
        areas_by_times: dict[tuple[datetime, datetime], list[str]] = {}
        for area in old.exceptions.keys() | new.exceptions.keys():
            if after := new.of(area):
                areas_by_times.setdefault((old.of(area) or moment(0), after), []).append(area)
        for (before, after), areas in areas_by_times.items():
            continuity.warnings_confirmed(before, after, areas)

    def coverage(self, now: datetime) -> Coverage:
        held = self._documents.get(_COVERAGE) or Coverage(began=self._earliest_change(now))
        return Coverage(began=max(held.began, now - KEPT), gaps=held.gaps)

    def _extend_coverage(self, now: datetime) -> None:
        """A first look logs warnings under their own earlier times, so only an old database goes by its log."""
        held, last = self._documents.get(_COVERAGE), self.confirmations().everywhere
        coverage = held or Coverage(began=self._earliest_change(last) if last else now)
        if last and now - last > _LONG_ENOUGH_TO_MISS:
            kept = [(start, end) for start, end in coverage.gaps if end > now - KEPT]
            coverage = Coverage(began=coverage.began, gaps=(*kept, (last, now)))
        if coverage != held:
            self._documents.put(_COVERAGE, coverage)

    def _earliest_change(self, otherwise: datetime) -> datetime:
        at = self._database.value("SELECT min(at) FROM changes")
        return otherwise if at is None else moment(at)

    def is_listed(self, area: str) -> bool:
        return bool(self._database.value(f"SELECT 1 FROM reports WHERE area = ? AND {NOT_A_RIVER} LIMIT 1", area))

    def confirmed(self, area: str) -> datetime | None:
        return self.confirmed_of([area])[area]

    def confirmed_of(self, areas: Collection[str]) -> dict[str, datetime | None]:
        """None for an area that no report has ever listed, however well the feeds are doing."""
        sql = f"SELECT DISTINCT area FROM reports WHERE area IN (SELECT value FROM json_each(?)) AND {NOT_A_RIVER}"
        listed, confirmations = self._database.query(sql, json.dumps(list(areas))), self.confirmations()
        return dict.fromkeys(areas) | {area: confirmations.of(area) for (area,) in listed}
