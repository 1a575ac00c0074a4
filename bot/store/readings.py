"""Recent readings of the stations in use, and their normals."""

import json
from collections.abc import Iterable, Mapping
from datetime import datetime
from functools import cache, lru_cache

from bot.store.database import Database, moment
from bot.store.documents import Document, Documents
from criteria.history import DAY, DAYS_NEEDED, History, Normals, Reading, day_of, start_of
from criteria.quantities import Quantity

KEPT = (DAYS_NEEDED + 2) * DAY

_NORMALS = Document("normals", list[tuple[Quantity, int, int, float]])
_QUANTITIES = {quantity.value: quantity for quantity in Quantity}  # several times faster than Quantity(name)


def pruned_until(now: datetime) -> datetime:
    """Returns the midnight up to which readings are gone. They go a whole day at a time, into its totals."""
    return start_of(day_of(now - KEPT))


class Readings:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._documents = Documents(database)

    def add(self, readings: Iterable[tuple[str, Reading]]) -> None:
        self._database.write_many(
            "INSERT OR REPLACE INTO readings VALUES (?, ?, ?, ?)",
            (
                (station, reading.at.timestamp(), json.dumps(reading.values), " ".join(sorted(reading.incomplete)))
                for station, reading in readings
            ),
        )

    def history(self, station: str) -> History:
        """Returns a history that reads each reading only when asked for it, since a verdict needs few of a week's."""

        @cache
        def reading_at(at: datetime) -> Reading | None:
            sql = "SELECT elements, incomplete FROM readings WHERE station = ? AND at = ?"
            for elements, incomplete in self._database.query(sql, station, at.timestamp()):
                return Reading(at, *_decoded(elements, incomplete))
            return None

        return History(reading_at, self.normals(station) or {})

    def between(self, station: str, start: datetime, end: datetime) -> History:
        """Returns the readings after `start` and up to `end`, read at once."""
        sql = "SELECT at, elements, incomplete FROM readings WHERE station = ? AND at > ? AND at <= ?"
        rows = self._database.query(sql, station, start.timestamp(), end.timestamp())
        readings = (Reading(moment(at), *_decoded(elements, incomplete)) for at, elements, incomplete in rows)
        return History({reading.at: reading for reading in readings}.get)

    def has_between(self, station: str, start: datetime, end: datetime) -> bool:
        sql = "SELECT 1 FROM readings WHERE station = ? AND at > ? AND at <= ? LIMIT 1"
        return bool(self._database.value(sql, station, start.timestamp(), end.timestamp()))

    def has(self, station: str, at: datetime) -> bool:
        return bool(
            self._database.value("SELECT 1 FROM readings WHERE station = ? AND at = ?", station, at.timestamp())
        )

    def has_measured(self, station: str) -> bool:
        """Tells whether any reading that is still kept has a value in it."""
        return bool(self._database.value("SELECT 1 FROM readings WHERE station = ? AND elements != '{}'", station))

    def times(self, station: str) -> set[datetime]:
        return {moment(at) for (at,) in self._database.query("SELECT at FROM readings WHERE station = ?", station)}

    def newest(self, stations: Iterable[str]) -> datetime | None:
        sql = "SELECT max(at) FROM readings WHERE station = ?"
        times = (self._database.value(sql, station) for station in stations)
        return max((moment(at) for at in times if at is not None), default=None)

    def oldest(self, station: str) -> datetime | None:
        at = self._database.value("SELECT min(at) FROM readings WHERE station = ?", station)
        return None if at is None else moment(at)

    def normals(self, station: str) -> Normals | None:
        """Returns the station's normals, which are empty if JMA has none, or None until they have been looked for."""
        rows = self._documents.get(_NORMALS, station)
        return None if rows is None else {(quantity, month, day): value for quantity, month, day, value in rows}

    def has_normals(self, station: str) -> bool:
        return self._documents.has(_NORMALS, station)

    def keep_normals(self, station: str, normals: Normals) -> None:
        self._documents.put(_NORMALS, [(*key, value) for key, value in normals.items()], station)

    def due(self, now: datetime) -> list[str]:
        """Returns the stations that have readings too old to keep."""
        sql = "SELECT DISTINCT station FROM readings WHERE at <= ?"
        return [station for (station,) in self._database.query(sql, pruned_until(now).timestamp())]

    def prune(self, now: datetime, stations: Iterable[str] | None = None) -> None:
        """Deletes the readings that are too old, whose totals `DailyTotals.roll_up` must have kept."""
        until = pruned_until(now).timestamp()
        due = self.due(now) if stations is None else stations
        self._database.write_many(
            "DELETE FROM readings WHERE station = ? AND at <= ?", ((station, until) for station in due)
        )


@lru_cache(maxsize=2048)  # every ten minutes, the daily figures read the same rows again
def _decoded(elements: str, incomplete: str) -> tuple[Mapping[Quantity, float], frozenset[Quantity]]:
    values = {_QUANTITIES[name]: value for name, value in json.loads(elements).items()}
    return values, frozenset(map(Quantity, incomplete.split()))
