"""Each station's totals and peaks by the day, which outlive its readings."""

from dataclasses import replace
from datetime import date, datetime
from functools import cache

from pydantic import TypeAdapter

from bot.store.database import Database
from bot.store.documents import Document, Documents
from bot.store.readings import Readings, pruned_until
from bot.store.states import KEPT
from criteria import spans
from criteria.days import AGGREGATES, TOTAL_RAIN, Aggregate, Totals, fuller, merged, span_of, totals_of
from criteria.history import DAY, STEP, History, Measurement, day_of, start_of
from criteria.quantities import Quantity, Statistic

_STORED = TypeAdapter(dict[str, Measurement | int])
_REST_OF_DAY = Document("rest_of_day", Measurement)
_DIRECTION = "wind_direction"
_PREFIXES = {Statistic.TOTAL: "", Statistic.LOWEST: "lowest_", Statistic.HIGHEST: "greatest_"}
_KEYS = {aggregate: _PREFIXES[aggregate.statistic] + aggregate.quantity for aggregate in AGGREGATES} | {
    Aggregate(Quantity.SNOW_DEPTH, Statistic.HIGHEST): "greatest_depth",
    Aggregate(Quantity.TEMPERATURE, Statistic.HIGHEST): "highest_temperature",
}


class DailyTotals:
    """A day is worked out from its readings for as long as they are kept, so one that comes late still counts."""

    def __init__(self, database: Database, readings: Readings) -> None:
        self._database, self._readings = database, readings
        self._documents = Documents(database)

    def of_day(self, station: str, day: date) -> Totals:
        """Returns the day's totals and peaks, which have gaps until it is over."""
        start, end = span_of(day)
        if not self._readings.has_between(station, start, end):
            return self._rolled_up(station, day)
        return merged(self._rolled_up(station, day), totals_of(self._readings.between(station, start, end), start, end))

    def history(self, station: str) -> History:
        """Returns the station's history with each day's rain, which mostly takes one row to tell."""
        history = self._readings.history(station)

        @cache
        def rain_of(day: date) -> Measurement | None:
            rain = self._rolled_up(station, day).figures.get(TOTAL_RAIN)
            if not self._readings.has_between(station, *span_of(day)):
                return rain
            return fuller(rain, spans.total(history, Quantity.RAIN, *span_of(day)))

        @cache
        def rest_of_day(fall: Quantity, start: datetime) -> Measurement | None:
            day = day_of(start)
            whole = self._rolled_up(station, day).figures.get(Aggregate(fall, Statistic.TOTAL))
            if whole is None or start == start_of(day) or not (whole.value or whole.has_gaps):
                return whole
            return self._documents.get(_REST_OF_DAY, _rest_key(station, fall, start))

        return replace(history, rain_of_day=rain_of, rest_of_day=rest_of_day)

    def keep_rest_of_day(self, station: str, fall: Quantity, since: datetime, now: datetime) -> None:
        """Keeps what fell from a time until midnight, if that day's readings are about to go."""
        start = spans.nearest(since, fall.step)
        end = start_of(day_of(start) + DAY)
        if end <= pruned_until(now) and (rest := spans.total(self._readings.history(station), fall, start, end)):
            self._documents.put(_REST_OF_DAY, rest, _rest_key(station, fall, start))

    def oldest(self, station: str) -> date | None:
        """Returns the first day of which anything is held."""
        if day := self._database.value("SELECT min(day) FROM daily_totals WHERE station = ?", station):
            return date.fromisoformat(day)
        reading = self._readings.oldest(station)
        return day_of(reading - STEP) if reading else None

    def roll_up(self, station: str, now: datetime) -> None:
        """Puts totals in the place of the readings that are too old to keep."""
        until = pruned_until(now)
        with self._database.transaction():
            for day in {day_of(at - STEP) for at in self._readings.times(station) if at <= until}:
                if (totals := self.of_day(station, day)) != Totals():
                    sql = "INSERT OR REPLACE INTO daily_totals VALUES (?, ?, ?)"
                    self._database.query(sql, station, day.isoformat(), encoded_totals(totals))
            self._readings.prune(now, [station])

    def prune(self, now: datetime) -> None:
        self._database.query("DELETE FROM daily_totals WHERE day < ?", day_of(now - KEPT).isoformat())

    def _rolled_up(self, station: str, day: date) -> Totals:
        sql = "SELECT totals FROM daily_totals WHERE station = ? AND day = ?"
        body = self._database.value(sql, station, day.isoformat())
        return decoded_totals(body) if body else Totals()


def _rest_key(station: str, fall: Quantity, start: datetime) -> str:
    return f"{station}:{fall}:{start.timestamp():.0f}"


def encoded_totals(totals: Totals) -> str:
    stored: dict[str, Measurement | int] = {_KEYS[aggregate]: figure for aggregate, figure in totals.figures.items()}
    if totals.wind_direction is not None:
        stored[_DIRECTION] = totals.wind_direction
    return _STORED.dump_json(stored, exclude_defaults=True).decode()


def decoded_totals(body: str) -> Totals:
    stored = _STORED.validate_json(body)
    figures = {
        aggregate: figure for aggregate, key in _KEYS.items() if isinstance(figure := stored.get(key), Measurement)
    }
    direction = stored.get(_DIRECTION)
    return Totals(figures, direction if isinstance(direction, int) else None)
