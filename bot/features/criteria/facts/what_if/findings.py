"""Judges one condition by what a question supposes. What the question does not say stays open."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import NamedTuple

from bot.language.request import Circumstances, Snow, Supposition
from criteria.conditions import (
    SNOWFALL_HOURS,
    AllOf,
    AnyOf,
    BelowNormal,
    Condition,
    HeavySnow,
    Lasting,
    Phrase,
    Snowing,
    Threshold,
)
from criteria.evaluation import Check, Truth, evaluate
from criteria.hazards import Hazard
from criteria.history import JST, Measurement
from criteria.quantities import DEPARTURES, Quantity
from criteria.sheet import Cell, Guide, Sheet

QUANTITIES = {
    Quantity.WIND: (Quantity.WIND,),
    Quantity.WAVE: (Quantity.WAVE,),
    Quantity.VISIBILITY: (Quantity.VISIBILITY,),
    Quantity.SNOWFALL: (Quantity.SNOWFALL, *SNOWFALL_HOURS),
    Quantity.SNOW_DEPTH: (Quantity.SNOW_DEPTH,),
    Quantity.RAIN: (Quantity.RAIN_24H, Quantity.RAIN_AND_MELT),
    Quantity.MELT: (Quantity.RAIN_AND_MELT,),
    Quantity.RAIN_AND_MELT: (Quantity.RAIN_AND_MELT,),
    Quantity.TEMPERATURE: (Quantity.TEMPERATURE, Quantity.MIN_TEMPERATURE),
    Quantity.MIN_TEMPERATURE: (Quantity.MIN_TEMPERATURE, Quantity.TEMPERATURE),
    Quantity.MAX_TEMPERATURE: (Quantity.MAX_TEMPERATURE, Quantity.TEMPERATURE),
    Quantity.MEAN_TEMPERATURE: (Quantity.MEAN_TEMPERATURE,),
    Quantity.WATER_TEMPERATURE: (Quantity.WATER_TEMPERATURE,),
    Quantity.BELOW_NORMAL: (Quantity.MEAN_TEMPERATURE, Quantity.MIN_TEMPERATURE),
    Quantity.MIN_BELOW_NORMAL: (Quantity.MIN_TEMPERATURE,),
    Quantity.MEAN_BELOW_NORMAL: (Quantity.MEAN_TEMPERATURE,),
    Quantity.HUMIDITY: (Quantity.MIN_HUMIDITY, Quantity.HUMIDITY),
    Quantity.MIN_HUMIDITY: (Quantity.MIN_HUMIDITY, Quantity.HUMIDITY),
    Quantity.EFFECTIVE_HUMIDITY: (Quantity.EFFECTIVE_HUMIDITY,),
}
# Where a criterion wants warmth, a plain 気温 is taken for the day's, and the answer says so.
DAY_TEMPERATURES = (Quantity.MEAN_TEMPERATURE, Quantity.MAX_TEMPERATURE)
_ANY_TIME = datetime(2000, 1, 1, tzinfo=JST)


def quantities_for(measure: Quantity) -> tuple[Quantity, ...]:
    """All that a figure of this measure may be compared with."""
    return (*QUANTITIES.get(measure, ()), *(DAY_TEMPERATURES if measure is Quantity.TEMPERATURE else ()))


class SupposedVerdict(NamedTuple):
    truth: Truth
    checks: tuple[Check, ...] = ()  # the figures that were compared
    open: tuple[Condition, ...] = ()  # on which the question is silent
    unmet: tuple[Condition, ...] = ()  # which it rules out other than by a figure


@dataclass(frozen=True)
class Supposed:
    sheet: Sheet
    suppositions: Sequence[Supposition]
    circumstances: Circumstances

    def judge(self, condition: Condition, cell: Cell, guide: Guide | None = None) -> SupposedVerdict:
        match condition:
            case AllOf():
                return _all([self.judge(part, cell, guide) for part in condition.conditions])
            case AnyOf():
                return _any([self.judge(part, cell, guide) for part in condition.conditions])
            case Lasting():
                needed, hours = hours_of(condition), self.circumstances.lasting_hours
                inner = self.judge(condition.condition, cell, guide)
                lasts = _said(condition, hours >= needed if hours else None)
                return lasts._replace(truth=min(lasts.truth, inner.truth)) if inner.open else _all([inner, lasts])
            case Threshold() | BelowNormal():
                return self._compared(condition, guide)
            case Snowing():
                enough = Snow.BLOWING if "視程障害" in cell.wording else Snow.FALLING
                snow = self.circumstances.snow
                return _said(condition, True if snow >= enough else False if snow is Snow.NONE else None)
            case HeavySnow():
                criterion = self.sheet.criterion(Hazard.SNOW, condition.level)
                cells = criterion.cells if criterion else ()
                truths = {self.judge(rule.condition, each).truth for each in cells for rule in each.rules}
                return _said(condition, True if truths == {Truth.MET} else False if truths == {Truth.NOT_MET} else None)
            case Phrase():
                return _said(condition, self._bears_out(condition, cell) or None)

    def _bears_out(self, phrase: Phrase, cell: Cell) -> bool:
        run = re.search(r"(\d+)日続いた後、?さらに(\d+)日", cell.wording)
        if run and "さらに" in phrase.wording:
            return self.circumstances.lasting_hours >= 24 * (int(run[1]) + int(run[2]))
        plain_rain = phrase.wording.endswith("降雨") and "かなり" not in phrase.wording
        return plain_rain and self.circumstances.raining

    def _compared(self, condition: Threshold | BelowNormal, guide: Guide | None) -> SupposedVerdict:
        """A fall over a longer time than the criterion's is at least its even share in some stretch of that length."""
        verdicts = [evaluate(condition, _Only(each), _ANY_TIME, guide) for each in self._measurements(condition)]
        if not verdicts:
            return _said(condition, None)
        verdict = min(verdicts, key=lambda each: (each.truth is not Truth.MET, each.truth is Truth.UNKNOWN))
        return SupposedVerdict(verdict.truth, verdict.checks)

    def _measurements(self, condition: Threshold | BelowNormal) -> list[Measurement]:
        quantity, against_normal = condition.quantity, isinstance(condition, BelowNormal)
        upward = isinstance(condition, Threshold) and condition.comparison.upward
        own = [
            each
            for each in self.suppositions
            if quantity in QUANTITIES.get(each.measure, ()) and against_normal == (each.measure in DEPARTURES)
            if each.measure is not Quantity.MAX_TEMPERATURE or upward
        ]
        if not own and upward and quantity in DAY_TEMPERATURES:
            own = [each for each in self.suppositions if each.measure is Quantity.TEMPERATURE]
        if quantity is Quantity.RAIN_AND_MELT:
            return _sum_of(own)
        found = []
        window = SNOWFALL_HOURS.get(quantity, 24 if quantity is Quantity.RAIN_24H else 0)
        own.sort(key=lambda each: (each.hours not in (0, window), QUANTITIES[each.measure][0] != quantity))
        for each in own:
            shorter, longer = 0 < each.hours < window, 0 < window < each.hours
            found.append(Measurement(-each.value if against_normal else each.value, _ANY_TIME, shorter, longer))
            if longer:
                found.append(Measurement(each.value / math.ceil(each.hours / window), _ANY_TIME, True, False))
        return found


def hours_of(lasting: Lasting) -> int:
    return lasting.count * (24 if lasting.unit == "days" else 1)


def _distance(finding: SupposedVerdict) -> float:
    """A fall over too long a time says least about how near the criterion is."""
    vague = any(check.measured and check.measured.maybe_lower for check in finding.checks)
    return math.inf if vague else max((check.margin or 0 for check in finding.checks), default=0)


def _sum_of(own: Sequence[Supposition]) -> list[Measurement]:
    parts = [each for each in own if each.measure is Quantity.RAIN_AND_MELT][:1] or own
    whole = len(parts) > 1 or any(each.measure is Quantity.RAIN_AND_MELT for each in parts)
    maybe_higher = not whole or any(0 < each.hours < 24 for each in parts)
    maybe_lower = any(each.hours > 24 for each in parts)
    total = sum(each.value for each in parts)
    return [Measurement(total, _ANY_TIME, maybe_higher, maybe_lower)] if parts else []


def _said(condition: Condition, holds: bool | None) -> SupposedVerdict:
    if holds is None:
        return SupposedVerdict(Truth.UNKNOWN, open=(condition,))
    return SupposedVerdict(Truth.MET) if holds else SupposedVerdict(Truth.NOT_MET, unmet=(condition,))


def _any(found: Sequence[SupposedVerdict]) -> SupposedVerdict:
    """Told by the alternative that is met, or else by the nearest."""
    best = min(found, key=lambda each: (each.truth is not Truth.MET, not each.checks, _distance(each)))
    others = tuple(part for each in found if each is not best for part in each.open)
    truth = max(each.truth for each in found)
    return best if truth is best.truth else best._replace(truth=truth, open=others)


def _all(found: Sequence[SupposedVerdict]) -> SupposedVerdict:
    return SupposedVerdict(
        min(each.truth for each in found),
        tuple(check for each in found for check in each.checks),
        tuple(part for each in found for part in each.open),
        tuple(part for each in found for part in each.unmet),
    )


@dataclass(frozen=True)
class _Only:
    """Weather of one figure. The normal is taken as zero, since only a departure from it is ever given."""

    measurement: Measurement

    def measure(self, quantity: Quantity, at: datetime) -> Measurement | None:
        return self.measurement

    def normal(self, quantity: Quantity, day: date) -> float | None:
        return 0

    def wind_direction(self, at: datetime) -> int | None:
        return None

    def snowing(self, at: datetime) -> bool | None:
        return None
