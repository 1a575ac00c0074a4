"""Sets supposed figures beside a sheet's criteria."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import NamedTuple

from bot.chat.request import DEPARTURES, HAZARDS_OF, Measure, Supposition, Want
from criteria.conditions import SNOWFALL_HOURS, BelowNormal, Lasting, Quantity, Rule, leaves, parts
from criteria.evaluation import Check, Truth, evaluate
from criteria.hazards import Hazard, Level
from criteria.history import JST, Measurement
from criteria.sheet import Cell, Guide, Sheet

_QUANTITIES = {
    Measure.WIND: (Quantity.WIND,),
    Measure.WAVE: (Quantity.WAVE,),
    Measure.VISIBILITY: (Quantity.VISIBILITY,),
    Measure.SNOWFALL: (Quantity.SNOWFALL, *SNOWFALL_HOURS),
    Measure.SNOW_DEPTH: (Quantity.SNOW_DEPTH,),
    Measure.RAIN: (Quantity.RAIN_24H, Quantity.RAIN_AND_MELT),
    Measure.TEMPERATURE: (Quantity.TEMPERATURE, Quantity.MIN_TEMPERATURE),
    Measure.MIN_TEMPERATURE: (Quantity.MIN_TEMPERATURE, Quantity.TEMPERATURE),
    Measure.MAX_TEMPERATURE: (Quantity.MAX_TEMPERATURE,),
    Measure.MEAN_TEMPERATURE: (Quantity.MEAN_TEMPERATURE,),
    Measure.WATER_TEMPERATURE: (Quantity.WATER_TEMPERATURE,),
    Measure.BELOW_NORMAL: (Quantity.MEAN_TEMPERATURE, Quantity.MIN_TEMPERATURE),
    Measure.MIN_BELOW_NORMAL: (Quantity.MIN_TEMPERATURE,),
    Measure.MEAN_BELOW_NORMAL: (Quantity.MEAN_TEMPERATURE,),
    Measure.HUMIDITY: (Quantity.MIN_HUMIDITY, Quantity.HUMIDITY),
    Measure.EFFECTIVE_HUMIDITY: (Quantity.EFFECTIVE_HUMIDITY,),
}
_MOST_CASES = 4
_ANY_TIME = datetime(2000, 1, 1, tzinfo=JST)
_ONLY_MEASURES = (
    Hazard.COLD,
    Hazard.SNOW,
    Hazard.RAIN,
)  # words such as 気温 and 積雪 name these without meaning them alone


@dataclass(frozen=True)
class Outcome:
    """How the figures stand against one rule, or against one station's 目安."""

    hazard: Hazard
    level: Level
    cell: Cell
    rule: Rule
    truth: Truth
    checks: tuple[Check, ...]
    guide: Guide | None = None


class Case(NamedTuple):
    suppositions: Sequence[Supposition]
    found: dict[Hazard, list[Outcome]]  # empty for a hazard that the figures cannot be compared with


def cases(sheet: Sheet, wants: Sequence[Want], suppositions: Sequence[Supposition]) -> list[Case]:
    """「14m/sと18m/sでは?」 is two cases. A wind and a temperature together are one."""
    repeated = len({each.measure for each in suppositions}) < len(suppositions)
    groups = [(each,) for each in suppositions[:_MOST_CASES]] if repeated else [suppositions]
    return [Case(group, _compare(sheet, wants, group)) for group in groups]


def _compare(sheet: Sheet, wants: Sequence[Want], suppositions: Sequence[Supposition]) -> dict[Hazard, list[Outcome]]:
    """A figure that bears on no hazard named is compared with its own: left out, it would seem harmless."""
    named = [want.hazard for want in wants if want.level] or [w.hazard for w in wants if w.hazard not in _ONLY_MEASURES]
    found = {hazard: _outcomes(sheet, hazard, suppositions) for hazard in named}
    used = {check.quantity for own in found.values() for outcome in own for check in outcome.checks}
    for each in suppositions:
        if used.isdisjoint(_QUANTITIES.get(each.measure, ())):
            found |= {hazard: _outcomes(sheet, hazard, suppositions) for hazard in HAZARDS_OF[each.measure]}
    return found


def _outcomes(sheet: Sheet, hazard: Hazard, suppositions: Sequence[Supposition]) -> list[Outcome]:
    """The rules that the figures bear on and, so that none is taken for the whole year's, the other seasons'."""
    found = []
    for criterion in sheet.ladder(hazard):
        for cell, rule in ((each, rule) for each in criterion.cells for rule in each.rules):
            weather = _Supposed(suppositions, any(isinstance(leaf, BelowNormal) for leaf in leaves(rule.condition)))
            for guide in (None, *(guide for note in sheet.footnotes_of(cell) for guide in note.guides)):
                verdict = evaluate(rule.condition, weather, _ANY_TIME, guide)
                checks = tuple(check for check in verdict.checks if check.margin is not None)
                # One figure cannot show that something lasts.
                lasts = any(isinstance(each, Lasting) for each in parts(rule.condition))
                truth = min(verdict.truth, Truth.UNKNOWN) if lasts else verdict.truth
                if checks or (rule.season and not guide):
                    found.append(Outcome(hazard, criterion.level, cell, rule, truth, checks, guide))
    return found if any(each.checks for each in found) else []


@dataclass(frozen=True)
class _Supposed:
    suppositions: Sequence[Supposition]
    against_normal: bool  # the normal is then taken as zero, and only a departure from it can be compared

    def measure(self, quantity: Quantity, at: datetime) -> Measurement | None:
        for each in self.suppositions:
            if quantity in _QUANTITIES.get(each.measure, ()) and self.against_normal == (each.measure in DEPARTURES):
                window = SNOWFALL_HOURS.get(quantity, 24 if each.measure is Measure.RAIN else each.hours)
                shorter, longer = 0 < each.hours < window, each.hours > window
                value = -each.value if self.against_normal else each.value
                return Measurement(value, at, shorter or quantity is Quantity.RAIN_AND_MELT, longer)
        return None

    def normal(self, quantity: Quantity, day: date) -> float | None:
        return 0

    def wind_direction(self, at: datetime) -> int | None:
        return None

    def snowing(self, at: datetime) -> bool | None:
        return None
