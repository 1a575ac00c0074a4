"""A station's totals and peaks over the span of a 経過表."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from enum import Enum
from typing import NamedTuple

from bot.facts.records import Records
from bot.facts.span import Span
from bot.places.area import Station
from bot.reports import Unfetched
from bot.store.readings import pruned_until
from criteria.days import Totals, totals_of
from criteria.history import DAY, HOUR, STEP, Measurement, day_of, on_the_hour, start_of
from criteria.quantities import Sensor
from criteria.spans import round_down

_USUAL_DELAY = timedelta(minutes=30)  # of the latest reading; past it, the end of a span is a gap


class Item(Enum):
    """The values are the fields of `Totals`."""

    RAIN = "rain"
    GREATEST_RAIN_1H = "greatest_rain_1h"
    SNOWFALL = "snowfall"
    GREATEST_DEPTH = "greatest_depth"
    GREATEST_WIND = "greatest_wind"
    LOWEST_TEMPERATURE = "lowest_temperature"
    HIGHEST_TEMPERATURE = "highest_temperature"

    @property
    def is_total(self) -> bool:
        return self in (Item.RAIN, Item.SNOWFALL)


_SENSORS = {
    **dict.fromkeys((Item.SNOWFALL, Item.GREATEST_DEPTH), Sensor.SNOW),
    Item.GREATEST_WIND: Sensor.WIND,
    **dict.fromkeys((Item.LOWEST_TEMPERATURE, Item.HIGHEST_TEMPERATURE), Sensor.TEMPERATURE),
}


class StationFigures(NamedTuple):
    station: Station
    start: datetime  # on the hour, or at midnight where only a day's totals are kept
    end: datetime
    figures: dict[Item, Measurement | None]  # all that it measures; None for what is missing
    wind_direction: int | None
    unfetched: Unfetched | None  # why kijun may lack readings that JMA has


def figures_of(records: Records, station: Station, span: Span, unfetched: Unfetched | None) -> StationFigures:
    store, now = records.store, records.clock.now()
    kept_from = pruned_until(now)
    start = on_the_hour(span.start) if span.start >= kept_from else start_of(day_of(span.start))
    end = _end_of(span, now, store.readings.newest([station.id]))
    if end < kept_from:
        end = start_of(day_of(end - STEP)) + DAY
    end = max(start, end)

    days = [day_of(start + DAY * count) for count in range((min(end, kept_from) - start) // DAY)]
    oldest = store.daily_totals.oldest(station.id)
    pieces = [store.daily_totals.of_day(station.id, day) if oldest and day >= oldest else Totals() for day in days]
    if end > kept_from:
        since = max(start, kept_from)
        pieces.append(totals_of(store.readings.between(station.id, since, end), since, end))

    found = {item: _over_all(item, pieces) for item in Item}
    measured = {item: each for item, each in found.items() if each or _SENSORS.get(item, "") in station.sensors}
    wind = found[Item.GREATEST_WIND]
    windiest = (each for each in pieces if wind and each.greatest_wind and each.greatest_wind.at == wind.at)
    direction = next((piece.wind_direction for piece in windiest), None)
    lack = unfetched or (Unfetched.TOO_OLD if start < kept_from else None)
    return StationFigures(station, start, end, measured, direction, lack)


def _end_of(span: Span, now: datetime, newest: datetime | None) -> datetime:
    hour = on_the_hour(span.end)
    latest = newest if newest and now - newest <= _USUAL_DELAY else round_down(now, STEP)
    return min(hour if hour == span.end else hour + HOUR, latest)


def _over_all(item: Item, pieces: Sequence[Totals]) -> Measurement | None:
    known: list[Measurement] = [found for each in pieces if (found := getattr(each, item.value))]
    if not known:
        return None
    has_gaps = len(known) < len(pieces) or any(each.maybe_higher or each.maybe_lower for each in known)
    if item is Item.LOWEST_TEMPERATURE:
        lowest = min(reversed(known), key=lambda each: each.value)
        return Measurement(lowest.value, lowest.at, maybe_lower=has_gaps)
    best = max(reversed(known), key=lambda each: each.value)
    value = round(sum(each.value for each in known), 1) if item.is_total else best.value
    if has_gaps and not value and item is not Item.HIGHEST_TEMPERATURE:
        return None  # "at least nothing" would be read as nothing
    return Measurement(value, best.at, maybe_higher=has_gaps)
