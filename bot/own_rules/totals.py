"""The figures that a rule can put a threshold on, worked out from a station's readings and its daily totals."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime

from bot.own_rules.meaning import Reset
from bot.watch.assessment import STALE_AFTER
from criteria import spans
from criteria.history import DAY, DAYS_NEEDED, HOUR, STEP, History, Measurement, day_of, start_of
from criteria.quantities import Quantity

RainOfDay = Callable[[date], Measurement | None]

SPELLS = {Quantity.RAIN_SPELL: spans.RAIN, Quantity.SNOW_SPELL: spans.SNOWFALL}
WHOLE_DAYS = {Quantity.RAIN_3_DAYS: 3, Quantity.RAIN_30_DAYS: 30}
_OF_HUMIDITY = {Quantity.MIN_HUMIDITY: Quantity.MIN_HUMIDITY, Quantity.EFFECTIVE_HUMIDITY: Quantity.EFFECTIVE_HUMIDITY}


def measure(
    what: Quantity, history: History, days: RainOfDay, at: datetime, reset: Reset | None = None
) -> Measurement | None:
    """As of the latest reading up to `at`, which may be any moment. None if that is missing or stale."""
    latest = _latest(history, _element_of(what), at)
    if what in WHOLE_DAYS:
        # Until the reading of 24:00 comes, some minutes after midnight, the day before is not over.
        return _rain_before(days, day_of(latest.at if latest else at), WHOLE_DAYS[what])
    if latest is None:
        return None
    if what in SPELLS:
        return _spell(history, SPELLS[what], latest.at, _lull(reset))
    return history.measure(_OF_HUMIDITY[what], latest.at) if what in _OF_HUMIDITY else latest


def reaches_back_to(what: Quantity, history: History, latest: datetime, reset: Reset | None = None) -> datetime:
    """The earliest reading that a figure needs, as far as those held can tell. Daily totals apart."""
    if what in SPELLS:
        lull = _lull(reset)
        began = spans.running_since(history, SPELLS[what], latest, lull)
        return began.at if began.certain else began.at - HOUR * (lull.hours + 1)
    if what is Quantity.EFFECTIVE_HUMIDITY:
        return start_of(day_of(latest) - DAYS_NEEDED * DAY)
    return start_of(day_of(latest)) if what is Quantity.MIN_HUMIDITY else latest


def _lull(reset: Reset | None) -> spans.Lull:
    reset = reset or Reset()
    return spans.Lull(reset.hours, reset.at_most)


def _element_of(what: Quantity) -> Quantity:
    """The element whose latest reading dates the figure."""
    if what in SPELLS:
        return SPELLS[what].hourly
    if what in WHOLE_DAYS:
        return Quantity.RAIN_24H
    return Quantity.HUMIDITY if what in _OF_HUMIDITY else Quantity(what.value)


def _latest(history: History, element: Quantity, at: datetime) -> Measurement | None:
    time = spans.round_down(at, STEP)
    while at - time <= STALE_AFTER:
        if found := history.reported(element, spans.round_down(time, spans.step_of(element))):
            return found
        time -= STEP
    return None


def _spell(history: History, gauge: spans.RunningSums, end: datetime, lull: spans.Lull) -> Measurement | None:
    began = spans.running_since(history, gauge, end, lull)
    if began.at == end:
        return Measurement(0, end, maybe_higher=not began.certain)
    found = spans.total_since(history, gauge, began, end)
    return replace(found, began=began.at) if found else None


def _rain_before(days: RainOfDay, today: date, count: int) -> Measurement | None:
    known = [rain for age in range(1, count + 1) if (rain := days(today - DAY * age))]
    if not known:
        return None
    has_gaps = len(known) < count or any(rain.maybe_higher for rain in known)
    return Measurement(round(sum(rain.value for rain in known), 1), start_of(today), maybe_higher=has_gaps)
