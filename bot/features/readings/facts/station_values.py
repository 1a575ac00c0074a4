"""What one station has to say of one measure: its value at a time, or its total or extremes over a period."""

from datetime import datetime, timedelta
from enum import Enum, auto
from typing import NamedTuple

from bot.language.periods import Anchor, Period
from criteria import spans
from criteria.history import DAY, DAYS_NEEDED, HOUR, STEP, History, Measurement, day_of, start_of
from criteria.quantities import Quantity, Statistic

GAUGES = {Quantity.RAIN: spans.RAIN, Quantity.SNOWFALL: spans.SNOWFALL}
_ELEMENTS = {
    Quantity.WIND: Quantity.WIND,
    Quantity.SNOW_DEPTH: Quantity.SNOW_DEPTH,
    Quantity.SNOWFALL: Quantity.SNOWFALL_1H,
    Quantity.RAIN: Quantity.RAIN_1H,
    Quantity.TEMPERATURE: Quantity.TEMPERATURE,
    Quantity.HUMIDITY: Quantity.HUMIDITY,
    Quantity.EFFECTIVE_HUMIDITY: Quantity.HUMIDITY,
    Quantity.VISIBILITY: Quantity.VISIBILITY,
}
_HOURS_SHOWN = {Quantity.RAIN: (1, 3, 24), Quantity.SNOWFALL: (1, 12, 24)}
_TODAY = Period(Anchor.MIDNIGHT)


class Aspect(Enum):
    PLAIN = auto()
    WINDOW = auto()  # one of the station's running sums
    TOTAL = auto()
    SINCE_ONSET = auto()
    HIGHEST = auto()
    LOWEST = auto()
    AT_START = auto()  # of the period, to set beside the value at its end


# What matters about a period, where the question does not say.
_USUAL_EXTREMES = {
    Quantity.WIND: (Aspect.HIGHEST,),
    Quantity.TEMPERATURE: (Aspect.LOWEST, Aspect.HIGHEST),
    Quantity.HUMIDITY: (Aspect.LOWEST,),
    Quantity.VISIBILITY: (Aspect.LOWEST,),
}


class Value(NamedTuple):
    aspect: Aspect
    measured: Measurement | None
    hours: int = 0  # of a window
    direction: int | None = None


class Values(NamedTuple):
    """`start` is None where they are of one moment."""

    values: tuple[Value, ...]
    start: datetime | None
    end: datetime

    @property
    def are_whole(self) -> bool:
        measured = [each.measured for each in self.values]
        return all(each and not each.maybe_higher and not each.maybe_lower for each in measured)


class AskedValue(NamedTuple):
    measure: Quantity
    period: Period | None
    statistic: Statistic | None

    @classmethod
    def of(cls, measure: Quantity, period: Period | None, statistic: Statistic | None) -> "AskedValue":
        """With no period, an extreme is today's and a total is since it began to fall."""
        if statistic is Statistic.TOTAL and measure in GAUGES:
            period = period or Period(Anchor.ONSET)
        if statistic is Statistic.TOTAL or (statistic is Statistic.LOWEST and measure in GAUGES):
            statistic = None
        if period and period.anchor is Anchor.ONSET and (statistic or measure not in GAUGES):
            period = Period(Anchor.NOW, -24) if statistic else None
        if measure is Quantity.EFFECTIVE_HUMIDITY:  # itself a mean of several days
            return cls(measure, period, None)
        return cls(measure, period or (_TODAY if statistic else None), statistic)

    @property
    def step(self) -> timedelta:
        return spans.step_of(_ELEMENTS[self.measure])

    @property
    def is_since_onset(self) -> bool:
        return self.period is not None and self.period.anchor is Anchor.ONSET

    def span(self, now: datetime, latest: datetime) -> tuple[datetime, datetime]:
        """「この3時間」 is counted back from the latest reading, which is some minutes old."""
        latest = spans.round_down(latest, self.step)
        if self.period is None or self.is_since_onset:
            return latest, latest
        start, end = self.period.span(latest if self.period.anchor is Anchor.NOW else now)
        return min(start, latest), min(end, latest)

    def reaches_back_to(self, now: datetime, latest: datetime) -> datetime:
        """The earliest reading that the answer may need."""
        start, end = self.span(now, latest)
        if self.measure is Quantity.EFFECTIVE_HUMIDITY:
            return start_of(day_of(end) - DAYS_NEEDED * DAY)
        return end - DAYS_NEEDED * DAY if self.is_since_onset else start


def values_of(history: History, asked: AskedValue, start: datetime, end: datetime, *, until_now: bool) -> Values:
    measure = asked.measure
    if asked.is_since_onset and (found := spans.total_since_onset(history, GAUGES[measure], end)):
        return Values((Value(Aspect.SINCE_ONSET, found[1]),), found[0].at, end)
    if start == end or measure is Quantity.EFFECTIVE_HUMIDITY:
        return Values(_at(history, measure, end), None, end)
    if asked.statistic:
        aspect = Aspect.LOWEST if asked.statistic is Statistic.LOWEST else Aspect.HIGHEST
        return Values((_extreme(history, measure, aspect, start, end),), start, end)
    if measure in GAUGES:
        return Values((Value(Aspect.TOTAL, spans.total(history, GAUGES[measure], start, end)),), start, end)
    before = Value(Aspect.AT_START, history.reported(_ELEMENTS[measure], start))
    if measure is Quantity.SNOW_DEPTH:
        return Values((*_at(history, measure, end), before), start, end)
    extremes = [_extreme(history, measure, aspect, start, end) for aspect in _USUAL_EXTREMES[measure]]
    if not until_now:
        return Values(tuple(extremes), start, end)
    return Values((*_at(history, measure, end), *extremes, before), start, end)


def _at(history: History, measure: Quantity, at: datetime) -> tuple[Value, ...]:
    if measure is Quantity.EFFECTIVE_HUMIDITY:
        return (Value(Aspect.PLAIN, history.measure(Quantity.EFFECTIVE_HUMIDITY, at)),)
    if measure in GAUGES:
        windows = GAUGES[measure].windows
        return tuple(
            Value(Aspect.WINDOW, history.reported(windows[HOUR * hours], at), hours) for hours in _HOURS_SHOWN[measure]
        )
    direction = history.wind_direction(at) if measure is Quantity.WIND else None
    return (Value(Aspect.PLAIN, history.reported(_ELEMENTS[measure], at), direction=direction),)


def _extreme(history: History, measure: Quantity, aspect: Aspect, start: datetime, end: datetime) -> Value:
    first = start + STEP if measure in GAUGES else start  # a sum stamped at the start fell before it
    found = spans.extreme(history, _ELEMENTS[measure], first, end, lowest=aspect is Aspect.LOWEST)
    direction = history.wind_direction(found.at) if found and measure is Quantity.WIND else None
    return Value(aspect, found, hours=1 if measure in GAUGES else 0, direction=direction)
