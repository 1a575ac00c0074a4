"""Each station's totals and peaks by the day, which outlive its readings."""

from collections.abc import Callable
from datetime import date, datetime
from functools import cache

from pydantic import TypeAdapter

from bot.store.database import Database
from bot.store.readings import Readings, pruned_until
from bot.store.states import KEPT
from criteria import spans
from criteria.days import Totals, fuller, merged, span_of, totals_of
from criteria.history import STEP, Measurement, day_of


@cache
def _adapter() -> TypeAdapter[Totals]:
    return TypeAdapter(Totals)


class DailyTotals:
    """A day is worked out from its readings for as long as they are kept, so one that comes late still counts."""

    def __init__(self, database: Database, readings: Readings) -> None:
        self._database, self._readings = database, readings

    def of_day(self, station: str, day: date) -> Totals:
        """A day that is not over has gaps."""
        start, end = span_of(day)
        if not self._readings.has_between(station, start, end):
            return self._rolled_up(station, day)
        return merged(self._rolled_up(station, day), totals_of(self._readings.between(station, start, end), start, end))

    def days(self, station: str) -> Callable[[date], Measurement | None]:
        """Each day's rain alone, which mostly takes one row to tell."""
        history = self._readings.history(station)

        @cache
        def rain_of(day: date) -> Measurement | None:
            rain = self._rolled_up(station, day).rain
            if not self._readings.has_between(station, *span_of(day)):
                return rain
            return fuller(rain, spans.total(history, spans.RAIN, *span_of(day)))

        return rain_of

    def oldest(self, station: str) -> date | None:
        """The first day of which anything is held."""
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
                    body = _adapter().dump_json(totals, exclude_defaults=True).decode()
                    sql = "INSERT OR REPLACE INTO daily_totals VALUES (?, ?, ?)"
                    self._database.query(sql, station, day.isoformat(), body)
            self._readings.prune(now, [station])

    def prune(self, now: datetime) -> None:
        self._database.query("DELETE FROM daily_totals WHERE day < ?", day_of(now - KEPT).isoformat())

    def _rolled_up(self, station: str, day: date) -> Totals:
        sql = "SELECT totals FROM daily_totals WHERE station = ? AND day = ?"
        body = self._database.value(sql, station, day.isoformat())
        return _adapter().validate_json(body) if body else Totals()
