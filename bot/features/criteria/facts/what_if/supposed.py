"""What a question supposes, as a source of leaves for a sheet's conditions. What it does not say stays unknown."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from bot.language.request import Circumstances, Snow, Supposition
from criteria.conditions import (
    SNOWFALL_HOURS,
    BelowNormal,
    Condition,
    HeavySnow,
    Lasting,
    Leaf,
    Phrase,
    Snowing,
    Threshold,
)
from criteria.hazards import Hazard, Level
from criteria.history import HOUR, JST, Measurement
from criteria.quantities import DEPARTURES, Quantity
from criteria.sheet import Cell, Guide, Sheet
from criteria.truth import Truth
from criteria.verdicts import Verdict, evaluate, of_below_normal, of_threshold

_STANDS_FOR = {
    Quantity.SNOWFALL: (Quantity.SNOWFALL, *SNOWFALL_HOURS),
    Quantity.RAIN: (Quantity.RAIN_24H, Quantity.RAIN_AND_MELT),
    Quantity.MELT: (Quantity.RAIN_AND_MELT,),
    Quantity.TEMPERATURE: (Quantity.TEMPERATURE, Quantity.MIN_TEMPERATURE),
    Quantity.MIN_TEMPERATURE: (Quantity.MIN_TEMPERATURE, Quantity.TEMPERATURE),
    Quantity.MAX_TEMPERATURE: (Quantity.MAX_TEMPERATURE, Quantity.TEMPERATURE),
    Quantity.BELOW_NORMAL: (Quantity.MEAN_TEMPERATURE, Quantity.MIN_TEMPERATURE),
    Quantity.MIN_BELOW_NORMAL: (Quantity.MIN_TEMPERATURE,),
    Quantity.MEAN_BELOW_NORMAL: (Quantity.MEAN_TEMPERATURE,),
    Quantity.HUMIDITY: (Quantity.MIN_HUMIDITY, Quantity.HUMIDITY),
    Quantity.MIN_HUMIDITY: (Quantity.MIN_HUMIDITY, Quantity.HUMIDITY),
}
# Where a criterion wants warmth, a plain 気温 is taken for the day's, and the answer says so.
DAY_TEMPERATURES = (Quantity.MEAN_TEMPERATURE, Quantity.MAX_TEMPERATURE)
_ANY_TIME = datetime(2000, 1, 1, tzinfo=JST)


def stands_for(measure: Quantity) -> tuple[Quantity, ...]:
    """Returns the quantities of a sheet that a supposed figure gives, the most direct first."""
    return _STANDS_FOR.get(measure, (measure,))


def quantities_for(measure: Quantity) -> tuple[Quantity, ...]:
    """Returns all that a figure of this measure may be compared with."""
    return (*stands_for(measure), *(DAY_TEMPERATURES if measure is Quantity.TEMPERATURE else ()))


@dataclass(frozen=True)
class Supposed:
    """One case of a question, and the sheet that it is set beside."""

    sheet: Sheet
    suppositions: Sequence[Supposition]
    circumstances: Circumstances

    @property
    def measures(self) -> list[Quantity]:
        return list(dict.fromkeys(figure.measure for figure in self.suppositions))

    def judge(self, condition: Condition, cell: Cell, guide: Guide | None = None) -> Verdict:
        return evaluate(condition, _SupposedLeaves(self, cell, guide))

    def measurements(self, condition: Threshold | BelowNormal) -> list[Measurement]:
        """Returns what the figures say of a leaf's quantity, as values or bounds, the most direct first.

        A fall over a longer time than the criterion's is at least its even share in some stretch of that length.
        """
        quantity, against_normal = condition.quantity, isinstance(condition, BelowNormal)
        upward = isinstance(condition, Threshold) and condition.comparison.upward
        own = [
            figure
            for figure in self.suppositions
            if quantity in stands_for(figure.measure) and against_normal == (figure.measure in DEPARTURES)
            if figure.measure is not Quantity.MAX_TEMPERATURE or upward
        ]
        if not own and upward and quantity in DAY_TEMPERATURES:
            own = [figure for figure in self.suppositions if figure.measure is Quantity.TEMPERATURE]
        if quantity is Quantity.RAIN_AND_MELT:
            return _sum_of(own)
        found = []
        window = quantity.span // HOUR
        own.sort(key=lambda figure: (figure.hours not in (0, window), stands_for(figure.measure)[0] != quantity))
        for figure in own:
            shorter, longer = 0 < figure.hours < window, 0 < window < figure.hours
            found.append(Measurement(-figure.value if against_normal else figure.value, _ANY_TIME, shorter, longer))
            if longer:
                found.append(Measurement(figure.value / math.ceil(figure.hours / window), _ANY_TIME, True, False))
        return found


@dataclass(frozen=True)
class _SupposedLeaves:
    """The source of the leaves of one cell's rules."""

    supposed: Supposed
    cell: Cell
    guide: Guide | None

    def judge_leaf(self, leaf: Leaf) -> Verdict:
        match leaf:
            case Threshold() | BelowNormal():
                return self._figure(leaf)
            case Snowing():
                return _said(leaf, self._is_snowing())
            case HeavySnow():
                return _said(leaf, self._is_heavy_snow(leaf.level))
            case Phrase():
                return _said(leaf, self._bears_out(leaf) or None)

    def judge_duration(self, lasting: Lasting) -> Verdict:
        hours = self.supposed.circumstances.lasting_hours
        return _said(lasting, hours >= hours_of(lasting) if hours else None)

    def _figure(self, leaf: Threshold | BelowNormal) -> Verdict:
        """Goes by the bound that settles it. The normal is taken as zero, since only a departure is ever given."""
        verdicts = [
            of_threshold(leaf, bound, self.guide) if isinstance(leaf, Threshold) else of_below_normal(leaf, bound, 0)
            for bound in self.supposed.measurements(leaf)
        ]
        if not verdicts:
            return _said(leaf, None)
        verdict = min(verdicts, key=lambda verdict: (verdict.truth is not Truth.MET, verdict.truth is Truth.UNKNOWN))
        # A fall over too long a time says least about how near the criterion is.
        is_vague = any(check.measured and check.measured.maybe_lower for check in verdict.checks)
        return replace(verdict, distance=math.inf) if is_vague else verdict

    def _is_snowing(self) -> bool | None:
        snow = self.supposed.circumstances.snow
        enough = Snow.BLOWING if "視程障害" in self.cell.wording else Snow.FALLING
        return True if snow >= enough else False if snow is Snow.NONE else None

    def _is_heavy_snow(self, level: Level) -> bool | None:
        """Answers only if the 大雪 criterion's rules agree, since any may be the place's. An unread one may be met."""
        criterion = self.supposed.sheet.criterion(Hazard.SNOW, level)
        if criterion is None or self.cell in criterion.cells:
            return None
        truths = {self.supposed.judge(rule.condition, cell).truth for cell in criterion.cells for rule in cell.rules}
        if truths == {Truth.MET}:
            return True
        return False if truths == {Truth.NOT_MET} and not criterion.unread else None

    def _bears_out(self, phrase: Phrase) -> bool:
        circumstances = self.supposed.circumstances
        run = re.search(r"(\d+)日続いた後、?さらに(\d+)日", self.cell.wording)
        if run and "さらに" in phrase.wording:
            return circumstances.lasting_hours >= 24 * (int(run[1]) + int(run[2]))
        plain_rain = phrase.wording.endswith("降雨") and "かなり" not in phrase.wording
        return plain_rain and circumstances.raining


def hours_of(lasting: Lasting) -> int:
    return lasting.count * (24 if lasting.unit == "days" else 1)


def _sum_of(own: Sequence[Supposition]) -> list[Measurement]:
    parts = [figure for figure in own if figure.measure is Quantity.RAIN_AND_MELT][:1] or own
    whole = len(parts) > 1 or any(part.measure is Quantity.RAIN_AND_MELT for part in parts)
    maybe_higher = not whole or any(0 < part.hours < 24 for part in parts)
    maybe_lower = any(part.hours > 24 for part in parts)
    total = sum(part.value for part in parts)
    return [Measurement(total, _ANY_TIME, maybe_higher, maybe_lower)] if parts else []


def _said(condition: Condition, holds: bool | None) -> Verdict:
    """Gives the verdict on a part that words decide, if anything does. It puts the criterion no farther off."""
    unsaid, ruled_out = (condition,) if holds is None else (), (condition,) if holds is False else ()
    return Verdict(Truth.of(holds), distance=0, unsaid=unsaid, ruled_out=ruled_out)
