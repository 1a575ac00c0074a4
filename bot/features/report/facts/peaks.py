"""A station's totals and peaks over the span of a 経過表."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from bot.facts.records import Records
from bot.facts.span import Span
from bot.places.area import Station
from bot.reports import Unfetched
from bot.store.readings import pruned_until
from criteria.days import AGGREGATES, GREATEST_WIND, Aggregate, Totals, totals_of
from criteria.history import DAY, HOUR, STEP, Measurement, day_of, on_the_hour, start_of
from criteria.quantities import Sensor, Statistic
from criteria.spans import round_down

_USUAL_DELAY = timedelta(minutes=30)  # of the latest reading; past it, the end of a span is a gap


class StationFigures(NamedTuple):
    station: Station
    start: datetime  # on the hour, or at midnight where only a day's totals are kept
    end: datetime
    figures: dict[Aggregate, Measurement | None]  # all that it measures; None for what is missing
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

    found = {aggregate: _over_all(aggregate, pieces) for aggregate in AGGREGATES}
    measured = {aggregate: figure for aggregate, figure in found.items() if figure or _has_sensor(station, aggregate)}
    direction = _direction_of(found[GREATEST_WIND], pieces)
    lack = unfetched or (Unfetched.TOO_OLD if start < kept_from else None)
    return StationFigures(station, start, end, measured, direction, lack)


def _end_of(span: Span, now: datetime, newest: datetime | None) -> datetime:
    hour = on_the_hour(span.end)
    latest = newest if newest and now - newest <= _USUAL_DELAY else round_down(now, STEP)
    return min(hour if hour == span.end else hour + HOUR, latest)


def _has_sensor(station: Station, aggregate: Aggregate) -> bool:
    """Tells whether the station should have the figure. Every one is taken to have a rain gauge."""
    return aggregate.quantity.sensor in (Sensor.RAIN, *station.sensors)


def _direction_of(wind: Measurement | None, pieces: Sequence[Totals]) -> int | None:
    directions = {peak.at: piece.wind_direction for piece in pieces if (peak := piece.figures.get(GREATEST_WIND))}
    return directions[wind.at] if wind else None


def _over_all(aggregate: Aggregate, pieces: Sequence[Totals]) -> Measurement | None:
    known = [piece.figures[aggregate] for piece in pieces if aggregate in piece.figures]
    if not known:
        return None
    has_gaps = len(known) < len(pieces) or any(figure.has_gaps for figure in known)
    if aggregate.statistic is Statistic.LOWEST:
        lowest = min(reversed(known), key=lambda figure: figure.value)
        return Measurement(lowest.value, lowest.at, maybe_lower=has_gaps)
    best = max(reversed(known), key=lambda figure: figure.value)
    value = round(sum(figure.value for figure in known), 1) if aggregate.statistic is Statistic.TOTAL else best.value
    if has_gaps and value == aggregate.quantity.bounds[0]:
        return None  # "at least nothing" would be read as nothing
    return Measurement(value, best.at, maybe_higher=has_gaps)
