"""A station's readings, and the quantities that criteria ask about, worked out from them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, timezone
from statistics import fmean

from criteria.quantities import Quantity

JST = timezone(timedelta(hours=9), "JST")  # Japan has no summer time
STEP = timedelta(minutes=10)
HOUR = timedelta(hours=1)
DAY = timedelta(days=1)
DAYS_NEEDED = 6  # before today, for 実効湿度

_COVERAGE = 0.8  # JMA's own allowance for a daily statistic
_HUMIDITY_DECAY = 0.7
_MIN_HUMIDITY_DAYS = 4
_SNOW_TEMPERATURE = 1.0  # at or below it, precipitation is taken as snow
_RAIN_TEMPERATURE = 4.0  # above it, there is no snow in the air
_POOR_VISIBILITY = 1000


@dataclass(frozen=True, slots=True)
class Reading:
    """One station at one time. An element that is missing or flagged is absent."""

    at: datetime
    values: Mapping[Quantity, float]
    incomplete: frozenset[Quantity] = frozenset()  # sums with gaps: the true value is at least this


@dataclass(frozen=True, slots=True)
class Measurement:
    value: float
    at: datetime
    maybe_higher: bool = False
    maybe_lower: bool = False
    began: datetime | None = None  # of a spell that is going on


# Normals in ℃, by quantity, month and day.
Normals = Mapping[tuple[Quantity, int, int], float]


def day_of(moment: datetime) -> date:
    return moment.astimezone(JST).date()


def start_of(day: date) -> datetime:
    return datetime.combine(day, time(), JST)


def on_the_hour(moment: datetime) -> datetime:
    return moment.astimezone(JST).replace(minute=0, second=0, microsecond=0)


class History:
    def __init__(self, reading_at: Callable[[datetime], Reading | None], normals: Normals | None = None) -> None:
        self._reading_at = reading_at
        self._normals = normals or {}

    def measure(self, quantity: Quantity, at: datetime) -> Measurement | None:
        """The quantity as known at the time of one reading, or None if it is unknown."""
        match quantity:
            case Quantity.MIN_TEMPERATURE:
                return self._extreme_today(Quantity.TEMPERATURE, at, lowest=True)
            case Quantity.MAX_TEMPERATURE:
                return self._extreme_today(Quantity.TEMPERATURE, at, lowest=False)
            case Quantity.MIN_HUMIDITY:
                return self._extreme_today(Quantity.HUMIDITY, at, lowest=True)
            case Quantity.MEAN_TEMPERATURE:  # of the last whole day
                yesterday = day_of(at) - DAY
                mean = self._daily_mean(Quantity.TEMPERATURE, yesterday)
                return None if mean is None else Measurement(round(mean, 1), start_of(yesterday))
            case Quantity.EFFECTIVE_HUMIDITY:
                return self._effective_humidity(at)
        reported = quantity.windows.get(DAY, quantity)
        return self.reported(reported, on_the_hour(at) if quantity.step == HOUR else at)

    def reported(self, element: Quantity, at: datetime) -> Measurement | None:
        """One element as the station sent it, or None if it is missing or flagged."""
        reading = self._reading_at(at)
        if reading is None or element not in reading.values:
            return None
        return Measurement(reading.values[element], at, element in reading.incomplete)

    def normal(self, quantity: Quantity, day: date) -> float | None:
        return self._normals.get((quantity, day.month, day.day))

    def wind_direction(self, at: datetime) -> int | None:
        direction = self._value(Quantity.WIND_DIRECTION, at)
        return None if direction is None else int(direction)

    def snowing(self, at: datetime) -> bool | None:
        """Whether there is snow in the air. A gauge misses blown snow, so a dry one in the cold proves nothing."""
        temperature, visibility = self._value(Quantity.TEMPERATURE, at), self._value(Quantity.VISIBILITY, at)
        seen = self._value(Quantity.SNOW_SEEN, on_the_hour(at))
        if temperature is not None and temperature > _RAIN_TEMPERATURE:
            return False
        if seen or self._value(Quantity.SNOWFALL_1H, on_the_hour(at)):
            return True
        precipitation = self._value(Quantity.RAIN_1H, at)
        if temperature is not None and temperature <= _SNOW_TEMPERATURE:
            if precipitation or (visibility is not None and visibility < _POOR_VISIBILITY):
                return True
            return False if seen == 0 else None
        return False if seen == 0 or (temperature is not None and precipitation == 0) else None

    def _value(self, element: Quantity, at: datetime) -> float | None:
        reading = self._reading_at(at)
        return reading.values.get(element) if reading else None

    def _extreme_today(self, element: Quantity, at: datetime, *, lowest: bool) -> Measurement | None:
        midnight = start_of(day_of(at))
        times = [midnight + STEP * step for step in range((at - midnight) // STEP + 1)]
        found = [(value, moment) for moment in times if (value := self._value(element, moment)) is not None]
        if not found:
            return None
        value, moment = min(found) if lowest else max(found)
        gaps = len(found) < _COVERAGE * len(times) or at - found[-1][1] > HOUR
        return Measurement(value, moment, maybe_higher=gaps and not lowest, maybe_lower=gaps and lowest)

    def _daily_mean(self, element: Quantity, day: date, hours: range = range(1, 25)) -> float | None:
        """JMA's daily mean is of the 24 hourly values from 01:00 to 24:00."""
        midnight = start_of(day)
        values = [value for hour in hours if (value := self._value(element, midnight + HOUR * hour)) is not None]
        return fmean(values) if values and len(values) >= _COVERAGE * len(hours) else None

    def _effective_humidity(self, at: datetime) -> Measurement | None:
        today = day_of(at)
        means = [self._daily_mean(Quantity.HUMIDITY, today, range(at.astimezone(JST).hour + 1))]
        means += [self._daily_mean(Quantity.HUMIDITY, today - DAY * age) for age in range(1, DAYS_NEEDED + 1)]
        known = [mean for mean in means[: means.index(None) if None in means else None] if mean is not None]
        if len(known) < _MIN_HUMIDITY_DAYS:
            return None
        # Weights that sum to one: a series cut off after a few days would otherwise read too dry.
        return Measurement(round(fmean(known, [_HUMIDITY_DECAY**age for age in range(len(known))])), at)
