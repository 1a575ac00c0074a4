"""Three-valued logic: how parts that are met, not met or unknown combine, and how a figure stands to a limit."""

import operator
from collections.abc import Sequence
from enum import IntEnum
from typing import Protocol, TypeVar

from criteria.conditions import Comparison
from criteria.history import Measurement

ABOUT_TOLERANCE = 1.0  # how kijun reads 0℃くらい; messages say so

_OPERATORS = {
    Comparison.AT_LEAST: operator.ge,
    Comparison.ABOVE: operator.gt,
    Comparison.AT_MOST: operator.le,
    Comparison.BELOW: operator.lt,
}


class Truth(IntEnum):
    """Whether a condition is met, in order from no to yes. The numbers are stored."""

    NOT_MET = 0
    UNKNOWN = 1
    MET = 2

    @classmethod
    def of(cls, holds: bool | None) -> "Truth":
        return cls.UNKNOWN if holds is None else cls.MET if holds else cls.NOT_MET


class HasTruth(Protocol):
    """Anything that was judged, with whatever evidence it carries."""

    @property
    def truth(self) -> Truth: ...


_Part = TypeVar("_Part", bound=HasTruth)


def at_least(count: int, parts: Sequence[_Part]) -> tuple[Truth, list[_Part]]:
    """Returns whether `count` of the parts are met, and the parts that decided it: those of the same truth.

    It is unknown only if the unknown parts could turn it either way, or if there is no part to go by.
    `count` is from one to the number of parts.
    """
    if not parts:
        return Truth.UNKNOWN, []
    truth = sorted([part.truth for part in parts])[-count]
    return truth, [part for part in parts if part.truth is truth]


def all_of(parts: Sequence[_Part]) -> tuple[Truth, list[_Part]]:
    return at_least(len(parts), parts)


def any_of(parts: Sequence[_Part]) -> tuple[Truth, list[_Part]]:
    return at_least(1, parts)


def negation(truth: Truth) -> Truth:
    """Turns met and not met round. What is unknown stays unknown."""
    return Truth(Truth.MET - truth)


def compare(measured: Measurement | None, comparison: Comparison, limit: float) -> Truth:
    """Says whether a figure passes its limit. A total with gaps can meet 以上 but never 未満."""
    if measured is None:
        return Truth.UNKNOWN
    if comparison is Comparison.ABOUT:
        met = abs(measured.value - limit) <= ABOUT_TOLERANCE
        may_be_nearer = measured.maybe_higher if measured.value < limit else measured.maybe_lower
        could_differ = (measured.maybe_higher or measured.maybe_lower) if met else may_be_nearer
    else:
        met = _OPERATORS[comparison](measured.value, limit)
        could_differ = measured.maybe_lower if met == comparison.upward else measured.maybe_higher
    return Truth.UNKNOWN if could_differ else Truth.of(met)
