"""The one walk over a sheet's condition. Its leaves are judged by a source: a station, or a question's figures."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Protocol

from criteria.conditions import AllOf, AnyOf, BelowNormal, Comparison, Condition, Lasting, Leaf, Threshold
from criteria.history import Measurement
from criteria.quantities import Quantity
from criteria.sheet import Guide
from criteria.truth import ABOUT_TOLERANCE, Truth, all_of, any_of, compare

# A margin of this much counts as far off, which lets hazards in different units be put in order.
_FAR = {"℃": 10.0, "%": 40.0}


class Assumption(StrEnum):
    """Where a verdict rests on something that the sheet does not say."""

    LOWLAND = "lowland"
    HIGHLAND = "highland"
    SEASON_DATES = "season_dates"
    SNOWFALL_WINDOW = "snowfall_window"
    ABOUT = "about"
    SEVERAL_HOURS = "several_hours"
    SNOW_INFERRED = "snow_inferred"
    MEASURABLE_PART = "measurable_part"


@dataclass(frozen=True)
class Check:
    """One figure beside its limit."""

    quantity: Quantity
    comparison: Comparison
    limit: float | None  # None when it depends on a normal that is not held
    measured: Measurement | None
    truth: Truth
    guided: bool = False  # the limit is the station's 目安
    below_normal: float | None = None  # the limit is this far below the day's normal

    @property
    def margin(self) -> float | None:
        """Returns how far the figure still has to go, which is zero or less once it is there."""
        if self.measured is None or self.limit is None:
            return None
        gap = self.limit - self.measured.value
        if self.comparison is Comparison.ABOUT:
            return round(abs(gap) - ABOUT_TOLERANCE, 1)
        return round(gap if self.comparison.upward else -gap, 1)


@dataclass(frozen=True)
class Verdict:
    """How a condition stands, and why."""

    truth: Truth
    checks: tuple[Check, ...] = ()  # the figures that were compared
    assumptions: frozenset[Assumption] = frozenset()
    distance: float = math.inf  # 0 at the criterion, about 1 when far from it
    unsaid: tuple[Condition, ...] = ()  # the parts on which a question is silent
    ruled_out: tuple[Condition, ...] = ()  # those that it denies, other than by a figure


class LeafSource(Protocol):
    """What is known of the weather, as verdicts on the parts of a condition that are neither an and nor an or."""

    def judge_leaf(self, leaf: Leaf) -> Verdict: ...

    def judge_duration(self, lasting: Lasting) -> Verdict:
        """Says whether it has gone on for long enough, apart from whether it holds now."""


def evaluate(condition: Condition, source: LeafSource) -> Verdict:
    match condition:
        case AllOf():
            return _of_requirements([evaluate(part, source) for part in condition.conditions])
        case AnyOf():
            return of_alternatives([evaluate(part, source) for part in condition.conditions])
        case Lasting():
            present, duration = evaluate(condition.condition, source), source.judge_duration(condition)
            return replace(_of_requirements([present, duration]), distance=present.distance, unsaid=duration.unsaid)
        case _:
            return source.judge_leaf(condition)


def of_alternatives(verdicts: Sequence[Verdict]) -> Verdict:
    """Joins verdicts by or. The figures shown are those of the alternative that is met, or else of the nearest."""
    truth, deciding = any_of(verdicts)
    candidates = deciding if truth is Truth.MET else verdicts
    nearest = min(candidates, key=lambda verdict: (not verdict.checks, verdict.distance))
    if nearest.truth is truth:
        return nearest
    return replace(nearest, truth=truth, unsaid=tuple(part for verdict in deciding for part in verdict.unsaid))


def _of_requirements(verdicts: Sequence[Verdict]) -> Verdict:
    """Joins verdicts by and. It is as far off as its farthest part, and a part with no figure counts as far."""
    truth, _ = all_of(verdicts)
    distances = [verdict.distance for verdict in verdicts]
    farthest = max(1 if distance == math.inf else distance for distance in distances)
    return Verdict(
        truth,
        tuple(check for verdict in verdicts for check in verdict.checks),
        frozenset(assumption for verdict in verdicts for assumption in verdict.assumptions),
        farthest if min(distances) < math.inf else math.inf,
        tuple(part for verdict in verdicts for part in verdict.unsaid),
        tuple(part for verdict in verdicts for part in verdict.ruled_out),
    )


def of_threshold(threshold: Threshold, measured: Measurement | None, guide: Guide | None) -> Verdict:
    """Sets a figure beside its limit. For a wind, a station's 目安 takes the place of the area's limit."""
    guide = guide if threshold.quantity is Quantity.WIND else None
    limit = guide.value if guide else threshold.value
    truth = compare(measured, threshold.comparison, limit)
    return _of_check(Check(threshold.quantity, threshold.comparison, limit, measured, truth, guide is not None))


def of_below_normal(condition: BelowNormal, measured: Measurement | None, normal: float | None) -> Verdict:
    limit = None if normal is None else round(normal - condition.degrees, 1)
    truth = Truth.UNKNOWN if limit is None else compare(measured, Comparison.AT_MOST, limit)
    return _of_check(
        Check(condition.quantity, Comparison.AT_MOST, limit, measured, truth, below_normal=condition.degrees)
    )


def _of_check(check: Check) -> Verdict:
    assumptions = {Assumption.SNOWFALL_WINDOW} if check.quantity is Quantity.SNOWFALL else set()
    assumptions |= {Assumption.ABOUT} if check.comparison is Comparison.ABOUT else set()
    distance = math.inf
    if check.margin is not None and check.measured and check.limit is not None:
        distance = check.margin / _FAR.get(check.quantity.unit, max(check.limit, check.measured.value, 1))
    return Verdict(check.truth, (check,), frozenset(assumptions), distance)
