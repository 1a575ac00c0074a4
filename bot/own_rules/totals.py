"""The figures that a rule can put a threshold on, worked out from a station's readings and its daily totals."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, datetime

from bot.own_rules.meaning import Gauged, Reset
from bot.watch.assessment import STALE_AFTER
from criteria import spans
from criteria.conditions import Quantity
from criteria.history import DAY, DAYS_NEEDED, HOUR, STEP, Element, History, Measurement, day_of, start_of

RainOfDay = Callable[[date], Measurement | None]

SPELLS = {Gauged.RAIN_SPELL: spans.RAIN, Gauged.SNOW_SPELL: spans.SNOWFALL}
WHOLE_DAYS = {Gauged.RAIN_3_DAYS: 3, Gauged.RAIN_30_DAYS: 30}
_OF_HUMIDITY = {Gauged.MIN_HUMIDITY: Quantity.MIN_HUMIDITY, Gauged.EFFECTIVE_HUMIDITY: Quantity.EFFECTIVE_HUMIDITY}


@dataclass(frozen=True, slots=True)
class Figure:
    value: float
    at: datetime
    at_least: bool = False  # a total with gaps, or that began before the record
    began: datetime | None = None  # of a spell that is going on
    at_most: bool = False  # a minimum with gaps

    @classmethod
    def of(cls, found: Measurement) -> "Figure":
        return cls(found.value, found.at, at_least=found.maybe_higher, at_most=found.maybe_lower)

    @property
    def measurement(self) -> Measurement:
        return Measurement(self.value, self.at, maybe_higher=self.at_least, maybe_lower=self.at_most)


def measure(what: Gauged, history: History, days: RainOfDay, at: datetime, reset: Reset | None = None) -> Figure | None:
    """As of the latest reading up to `at`, which may be any moment. None if that is missing or stale."""
    latest = _latest(history, _element_of(what), at)
    if what in WHOLE_DAYS:
        # Until the reading of 24:00 comes, some minutes after midnight, the day before is not over.
        return _rain_before(days, day_of(latest.at if latest else at), WHOLE_DAYS[what])
    if latest is None:
        return None
    if what in SPELLS:
        return _spell(history, SPELLS[what], latest.at, _lull(reset))
    found = history.measure(_OF_HUMIDITY[what], latest.at) if what in _OF_HUMIDITY else latest
    return Figure.of(found) if found else None


def reaches_back_to(what: Gauged, history: History, latest: datetime, reset: Reset | None = None) -> datetime:
    """The earliest reading that a figure needs, as far as those held can tell. Daily totals apart."""
    if what in SPELLS:
        lull = _lull(reset)
        began = spans.running_since(history, SPELLS[what], latest, lull)
        return began.at if began.certain else began.at - HOUR * (lull.hours + 1)
    if what is Gauged.EFFECTIVE_HUMIDITY:
        return start_of(day_of(latest) - DAYS_NEEDED * DAY)
    return start_of(day_of(latest)) if what is Gauged.MIN_HUMIDITY else latest


def _lull(reset: Reset | None) -> spans.Lull:
    reset = reset or Reset()
    return spans.Lull(reset.hours, reset.at_most)


def _element_of(what: Gauged) -> Element:
    """The element whose latest reading dates the figure."""
    if what in SPELLS:
        return SPELLS[what].hourly
    if what in WHOLE_DAYS:
        return Element.RAIN_24H
    return Element.HUMIDITY if what in _OF_HUMIDITY else Element(what.value)


def _latest(history: History, element: Element, at: datetime) -> Measurement | None:
    time = spans.round_down(at, STEP)
    while at - time <= STALE_AFTER:
        if found := history.reported(element, spans.round_down(time, spans.step_of(element))):
            return found
        time -= STEP
    return None


def _spell(history: History, gauge: spans.RunningSums, end: datetime, lull: spans.Lull) -> Figure | None:
    began = spans.running_since(history, gauge, end, lull)
    if began.at == end:
        return Figure(0, end, at_least=not began.certain)
    found = spans.total_since(history, gauge, began, end)
    return replace(Figure.of(found), began=began.at) if found else None


def _rain_before(days: RainOfDay, today: date, count: int) -> Figure | None:
    known = [rain for age in range(1, count + 1) if (rain := days(today - DAY * age))]
    if not known:
        return None
    has_gaps = len(known) < count or any(rain.maybe_higher for rain in known)
    return Figure(round(sum(rain.value for rain in known), 1), start_of(today), at_least=has_gaps)
