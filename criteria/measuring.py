"""Works any quantity of the catalogue out from a station's readings."""

from dataclasses import dataclass, replace
from datetime import date, datetime
from statistics import fmean

from criteria import spans
from criteria.history import DAY, DAYS_NEEDED, HOUR, STEP, History, Measurement, day_of, on_the_hour, start_of
from criteria.quantities import Method, Quantity
from criteria.spans import USUAL_LULL, Lull

_COVERAGE = 0.8  # JMA's own allowance for a daily statistic
_DECAY = 0.7  # of a day's weight in 実効湿度
_FEWEST_WEIGHTED_DAYS = 4
_WHOLE_DAY = range(1, 25)
_SNOW_TEMPERATURE = 1.0  # at or below it, precipitation is taken as snow
_RAIN_TEMPERATURE = 4.0  # above it, there is no snow in the air
_POOR_VISIBILITY = 1000


def measure(history: History, quantity: Quantity, at: datetime, lull: Lull = USUAL_LULL) -> Measurement | None:
    """Returns the quantity as known at the time of one reading, or None if it is unknown. `lull` ends a spell."""
    match quantity.method:
        case Method.PLAIN | Method.CODE | Method.WINDOW | Method.PRECIPITATION:
            return history.reported(source_of(quantity), on_the_hour(at) if quantity.step == HOUR else at)
        case Method.SPELL:
            return _spell(history, quantity.base, spans.round_down(at, quantity.step), lull)
        case Method.WHOLE_DAYS:
            return _rain_before(history, day_of(at), quantity.span.days)
        case Method.LOWEST_TODAY | Method.HIGHEST_TODAY:
            return _extreme_today(history, quantity.base, at, lowest=quantity.method is Method.LOWEST_TODAY)
        case Method.MEAN_YESTERDAY:
            yesterday = day_of(at) - DAY
            mean = _daily_mean(history, quantity.base, yesterday)
            return None if mean is None else Measurement(round(mean, 1), start_of(yesterday))
        case Method.WEIGHTED_DAYS:
            return _weighted_mean(history, quantity.base, at)
        case Method.BELOW_NORMAL:
            return None


def total_from(history: History, fall: Quantity, since: datetime, end: datetime) -> Measurement:
    """Returns what has fallen from the reading nearest to `since` up to `end`. With gaps it is a lower bound."""
    began = start = spans.nearest(since, fall.step)
    if end <= began:
        return Measurement(0, end, began=since)
    parts = []
    while start < end:
        until = min(start_of(day_of(start) + DAY), end)
        kept = history.rest_of_day(fall, start) if until < end else None
        parts.append(kept or spans.total(history, fall, start, until))
        start = until
    has_gaps = any(part is None or part.maybe_higher for part in parts)
    return Measurement(round(sum(part.value for part in parts if part), 1), end, has_gaps, began=began)


def source_of(quantity: Quantity) -> Quantity:
    """Returns what a station must have reported for the quantity to be up to date."""
    match quantity.method:
        case Method.WINDOW:
            return quantity
        case Method.PRECIPITATION | Method.WHOLE_DAYS:
            return quantity.base.windows[DAY]
        case Method.SPELL:
            return quantity.base.windows[HOUR]
        case _:
            return quantity.base


def first_needed(history: History, quantity: Quantity, at: datetime, lull: Lull = USUAL_LULL) -> datetime:
    """Returns the time of the earliest reading that `measure` needs, as far as those held can tell."""
    midnight = start_of(day_of(at))
    match quantity.method:
        case Method.SPELL:
            began = spans.running_since(history, quantity.base, at, lull)
            return began.at if began.certain else began.at - HOUR * (lull.hours + 1)
        case Method.WHOLE_DAYS:
            return midnight - quantity.span
        case Method.LOWEST_TODAY | Method.HIGHEST_TODAY:
            return midnight
        case Method.MEAN_YESTERDAY:
            return midnight - DAY
        case Method.WEIGHTED_DAYS:
            return midnight - DAYS_NEEDED * DAY
        case _:
            return at


@dataclass(frozen=True)
class StationWeather:
    """A station's history as the weather that a sheet is judged by."""

    history: History

    def measure(self, quantity: Quantity, at: datetime) -> Measurement | None:
        return measure(self.history, quantity, at)

    def normal(self, quantity: Quantity, day: date) -> float | None:
        return self.history.normals.get((quantity, day.month, day.day))

    def wind_direction(self, at: datetime) -> int | None:
        return self.history.wind_direction(at)

    def snowing(self, at: datetime) -> bool | None:
        """Tells whether there is snow in the air. A gauge misses blown snow, so a dry one in the cold is no proof."""
        value = self.history.value
        temperature, visibility = value(Quantity.TEMPERATURE, at), value(Quantity.VISIBILITY, at)
        seen = value(Quantity.SNOW_SEEN, on_the_hour(at))
        if temperature is not None and temperature > _RAIN_TEMPERATURE:
            return False
        if seen or value(Quantity.SNOWFALL_1H, on_the_hour(at)):
            return True
        precipitation = value(Quantity.RAIN_1H, at)
        if temperature is not None and temperature <= _SNOW_TEMPERATURE:
            if precipitation or (visibility is not None and visibility < _POOR_VISIBILITY):
                return True
            return False if seen == 0 else None
        return False if seen == 0 or (temperature is not None and precipitation == 0) else None


def _spell(history: History, fall: Quantity, end: datetime, lull: Lull) -> Measurement | None:
    began = spans.running_since(history, fall, end, lull)
    if began.at == end:
        return Measurement(0, end, maybe_higher=not began.certain)
    found = spans.total_since(history, fall, began, end)
    return replace(found, began=began.at) if found else None


def _rain_before(history: History, today: date, days: int) -> Measurement | None:
    known = [rain for age in range(1, days + 1) if (rain := history.rain_of_day(today - DAY * age))]
    if not known:
        return None
    has_gaps = len(known) < days or any(rain.maybe_higher for rain in known)
    return Measurement(round(sum(rain.value for rain in known), 1), start_of(today), maybe_higher=has_gaps)


def _extreme_today(history: History, quantity: Quantity, at: datetime, *, lowest: bool) -> Measurement | None:
    times = spans.times_between(start_of(day_of(at)), at, STEP)
    found = [(value, moment) for moment in times if (value := history.value(quantity, moment)) is not None]
    if not found:
        return None
    value, moment = min(found) if lowest else max(found)
    gaps = len(found) < _COVERAGE * len(times) or at - found[-1][1] > HOUR
    return Measurement(value, moment, maybe_higher=gaps and not lowest, maybe_lower=gaps and lowest)


def _daily_mean(history: History, quantity: Quantity, day: date, hours: range = _WHOLE_DAY) -> float | None:
    """Returns the mean of the hourly values, which for JMA are those from 01:00 to 24:00."""
    midnight = start_of(day)
    values = [value for hour in hours if (value := history.value(quantity, midnight + HOUR * hour)) is not None]
    return fmean(values) if values and len(values) >= _COVERAGE * len(hours) else None


def _weighted_mean(history: History, quantity: Quantity, at: datetime) -> Measurement | None:
    today = day_of(at)
    known: list[float] = []
    for age in range(DAYS_NEEDED + 1):
        hours = _WHOLE_DAY if age else range(on_the_hour(at).hour + 1)
        if (mean := _daily_mean(history, quantity, today - DAY * age, hours)) is None:
            break
        known.append(mean)
    if len(known) < _FEWEST_WEIGHTED_DAYS:
        return None
    # Weights that sum to one: a series cut off after a few days would otherwise read too dry.
    return Measurement(round(fmean(known, [_DECAY**age for age in range(len(known))])), at)
