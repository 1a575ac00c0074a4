"""What one station has to say of one measure: its value at a time, or its total or extremes over a period."""

from datetime import datetime
from enum import Enum, auto
from typing import NamedTuple

from bot.language.times.periods import Anchor, Period
from criteria import spans
from criteria.history import DAY, DAYS_NEEDED, HOUR, STEP, History, Measurement, day_of, start_of
from criteria.measuring import first_needed, measure
from criteria.quantities import Method, Quantity, Statistic

_HOURS_SHOWN = {Quantity.RAIN: (1, 3, 24), Quantity.SNOWFALL: (1, 12, 24)}
_SUMS = (Method.PRECIPITATION, Method.WINDOW)
_TODAY = Period(Anchor.MIDNIGHT)
_LAST_DAY = Period(Anchor.NOW, -24)


class Aspect(Enum):
    PLAIN = auto()
    WINDOW = auto()  # one of the station's running sums
    TOTAL = auto()
    SINCE_ONSET = auto()
    HIGHEST = auto()
    LOWEST = auto()
    AT_START = auto()  # of the period, to set beside the value at its end


_EXTREMES = {Statistic.LOWEST: Aspect.LOWEST, Statistic.HIGHEST: Aspect.HIGHEST}


class Value(NamedTuple):
    aspect: Aspect
    measured: Measurement | None
    hours: int = 0  # of a window
    direction: int | None = None


class Values(NamedTuple):
    """The values of one station. `start` is None where they are of one moment."""

    values: tuple[Value, ...]
    start: datetime | None
    end: datetime

    @property
    def are_whole(self) -> bool:
        return all(value.measured and not value.measured.has_gaps for value in self.values)


class AskedValue(NamedTuple):
    measure: Quantity
    period: Period | None
    statistic: Statistic | None

    @classmethod
    def of(cls, quantity: Quantity, period: Period | None, statistic: Statistic | None) -> "AskedValue":
        """Fills in what is unsaid: with no period, an extreme is today's and a total is since it began to fall."""
        if statistic is Statistic.TOTAL and quantity.method in _SUMS:
            quantity, period = quantity.base, period or Period(Anchor.ONSET)
        if statistic is Statistic.HIGHEST and quantity.span == HOUR:  # it is what the highest of rain or snow means
            quantity = quantity.base
        if statistic is Statistic.TOTAL or (statistic is Statistic.LOWEST and quantity.method in _SUMS):
            statistic = None
        if period and period.anchor is Anchor.ONSET and (statistic or quantity.method is not Method.PRECIPITATION):
            period = _LAST_DAY if statistic else None
        if _has_a_span_of_its_own(quantity):
            return cls(quantity, period, None)
        return cls(quantity, period or (_TODAY if statistic else None), statistic)

    @property
    def is_since_onset(self) -> bool:
        return self.period is not None and self.period.anchor is Anchor.ONSET

    def span(self, now: datetime, latest: datetime) -> tuple[datetime, datetime]:
        """Returns the start and the end. 「この3時間」 is counted back from the latest reading, not from now."""
        latest = spans.round_down(latest, self.measure.step)
        if self.period is None or self.is_since_onset:
            return latest, latest
        start, end = self.period.span(latest if self.period.anchor is Anchor.NOW else now)
        return min(start, latest), min(end, latest)

    def reaches_back_to(self, history: History, start: datetime, end: datetime) -> datetime:
        """Returns the time of the earliest reading that the answer for a span may need."""
        if _has_a_span_of_its_own(self.measure):
            return first_needed(history, self.measure, end)
        return end - DAYS_NEEDED * DAY if self.is_since_onset else start


def values_of(history: History, asked: AskedValue, start: datetime, end: datetime, *, until_now: bool) -> Values:
    quantity = asked.measure
    if asked.is_since_onset and (found := spans.total_since_onset(history, quantity, end)):
        return Values((Value(Aspect.SINCE_ONSET, found[1]),), found[0].at, end)
    if quantity.method in (Method.WHOLE_DAYS, Method.MEAN_YESTERDAY):
        aspect = Aspect.TOTAL if quantity.method is Method.WHOLE_DAYS else Aspect.PLAIN
        value = Value(aspect, measure(history, quantity, end))
        return Values((value,), first_needed(history, quantity, end), start_of(day_of(end)))
    if start == end or _has_a_span_of_its_own(quantity):
        return Values(_at(history, quantity, end), None, end)
    if asked.statistic:
        return Values((_extreme(history, quantity, asked.statistic, start, end),), start, end)
    if quantity.method is Method.PRECIPITATION:
        return Values((Value(Aspect.TOTAL, spans.total(history, quantity, start, end)),), start, end)
    before = Value(Aspect.AT_START, measure(history, quantity, start))
    if quantity is Quantity.SNOW_DEPTH:
        return Values((*_at(history, quantity, end), before), start, end)
    extremes = [_extreme(history, quantity, statistic, start, end) for statistic in quantity.statistics]
    if not until_now:
        return Values(tuple(extremes), start, end)
    return Values((*_at(history, quantity, end), *extremes, before), start, end)


def _has_a_span_of_its_own(quantity: Quantity) -> bool:
    """Tells whether it is itself made from many readings, so that a period says only when it ends."""
    return quantity.method not in (Method.PLAIN, *_SUMS)


def _at(history: History, quantity: Quantity, at: datetime) -> tuple[Value, ...]:
    if quantity.method is Method.PRECIPITATION:
        windows = {hours: quantity.windows[HOUR * hours] for hours in _HOURS_SHOWN[quantity]}
        return tuple(Value(Aspect.WINDOW, measure(history, window, at), hours) for hours, window in windows.items())
    direction = history.wind_direction(at) if quantity is Quantity.WIND else None
    return (Value(Aspect.PLAIN, measure(history, quantity, at), direction=direction),)


def _extreme(history: History, quantity: Quantity, statistic: Statistic, start: datetime, end: datetime) -> Value:
    """Returns the highest or lowest reading. That of rain or snow, with no window named, is of an hour."""
    hours = 1 if quantity.method is Method.PRECIPITATION else 0
    first = start + STEP if quantity.method in _SUMS else start  # a sum stamped at the start fell before it
    reported = quantity.windows[HOUR] if hours else quantity
    found = spans.extreme(history, reported, first, end, lowest=statistic is Statistic.LOWEST)
    direction = history.wind_direction(found.at) if found and quantity is Quantity.WIND else None
    return Value(_EXTREMES[statistic], found, hours, direction)
