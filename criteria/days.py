"""What is worth keeping of a station's day. As at JMA, a day's readings are those from 00:10 to 24:00 JST."""

from dataclasses import dataclass
from datetime import date, datetime

from criteria import spans
from criteria.history import DAY, STEP, History, Measurement, start_of
from criteria.quantities import Quantity


@dataclass(frozen=True)
class Totals:
    """Totals and peaks. Each is None if nothing is known of it, and says itself whether it has gaps.

    A peak is of the ten-minute readings, so JMA's own, which is of every minute, can go further.
    """

    rain: Measurement | None = None
    greatest_rain_1h: Measurement | None = None
    snowfall: Measurement | None = None
    greatest_depth: Measurement | None = None
    greatest_wind: Measurement | None = None
    wind_direction: int | None = None  # of the greatest wind
    lowest_temperature: Measurement | None = None
    highest_temperature: Measurement | None = None


def span_of(day: date) -> tuple[datetime, datetime]:
    return start_of(day), start_of(day + DAY)


def totals_of(history: History, start: datetime, end: datetime) -> Totals:
    """Of the readings after `start`, up to and with `end`."""

    def peak(element: Quantity, *, lowest: bool = False) -> Measurement | None:
        return spans.extreme(history, element, start + STEP, end, lowest=lowest)

    wind = peak(Quantity.WIND)
    return Totals(
        rain=spans.total(history, spans.RAIN, start, end),
        greatest_rain_1h=peak(Quantity.RAIN_1H),
        snowfall=spans.total(history, spans.SNOWFALL, start, end),
        greatest_depth=peak(Quantity.SNOW_DEPTH),
        greatest_wind=wind,
        wind_direction=history.wind_direction(wind.at) if wind else None,
        lowest_temperature=peak(Quantity.TEMPERATURE, lowest=True),
        highest_temperature=peak(Quantity.TEMPERATURE),
    )


def fuller(one: Measurement | None, other: Measurement | None) -> Measurement | None:
    """Of two accounts of the same total or peak, the one without gaps, or else the one that goes further."""

    def fullness(found: Measurement) -> tuple[bool, float]:
        return not (found.maybe_higher or found.maybe_lower), -found.value if found.maybe_lower else found.value

    return max(filter(None, (one, other)), key=fullness, default=None)


def merged(one: Totals, other: Totals) -> Totals:
    """Two accounts of the same day."""
    wind = fuller(one.greatest_wind, other.greatest_wind)
    return Totals(
        rain=fuller(one.rain, other.rain),
        greatest_rain_1h=fuller(one.greatest_rain_1h, other.greatest_rain_1h),
        snowfall=fuller(one.snowfall, other.snowfall),
        greatest_depth=fuller(one.greatest_depth, other.greatest_depth),
        greatest_wind=wind,
        wind_direction=(one if wind is one.greatest_wind else other).wind_direction,
        lowest_temperature=fuller(one.lowest_temperature, other.lowest_temperature),
        highest_temperature=fuller(one.highest_temperature, other.highest_temperature),
    )
