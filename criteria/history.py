"""A station's readings over time."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta, timezone

from criteria.quantities import Quantity

JST = timezone(timedelta(hours=9), "JST")  # Japan has no summer time
STEP = timedelta(minutes=10)
HOUR = timedelta(hours=1)
DAY = timedelta(days=1)
DAYS_NEEDED = 6  # before today, for 実効湿度


@dataclass(frozen=True, slots=True)
class Reading:
    """One station at one time. A quantity that is missing or flagged is absent."""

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

    @property
    def has_gaps(self) -> bool:
        return self.maybe_higher or self.maybe_lower

    @property
    def says_nothing(self) -> bool:
        """Tells whether it is only a lower bound of zero."""
        return self.maybe_higher and not self.value


# Normals in ℃, by quantity, month and day.
Normals = Mapping[tuple[Quantity, int, int], float]


def day_of(moment: datetime) -> date:
    return moment.astimezone(JST).date()


def start_of(day: date) -> datetime:
    return datetime.combine(day, time(), JST)


def on_the_hour(moment: datetime) -> datetime:
    return moment.astimezone(JST).replace(minute=0, second=0, microsecond=0)


@dataclass(frozen=True)
class History:
    """What is held of one station. `measuring.measure` works the rest out."""

    reading_at: Callable[[datetime], Reading | None]
    normals: Normals = field(default_factory=dict)
    rain_of_day: Callable[[date], Measurement | None] = lambda _: None  # it outlives the readings
    # What fell from a time until the end of its day, if that was kept when the day's readings went.
    rest_of_day: Callable[[Quantity, datetime], Measurement | None] = lambda _fall, _start: None

    def reported(self, quantity: Quantity, at: datetime) -> Measurement | None:
        """Returns the quantity as the station sent it, or None if it is missing or flagged."""
        reading = self.reading_at(at)
        if reading is None or quantity not in reading.values:
            return None
        return Measurement(reading.values[quantity], at, quantity in reading.incomplete)

    def value(self, quantity: Quantity, at: datetime) -> float | None:
        reading = self.reading_at(at)
        return reading.values.get(quantity) if reading else None

    def wind_direction(self, at: datetime) -> int | None:
        direction = self.value(Quantity.WIND_DIRECTION, at)
        return None if direction is None else int(direction)
