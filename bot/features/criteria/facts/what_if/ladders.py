"""Which of a hazard's outcomes are shown, and in what order."""

from collections.abc import Collection, Sequence
from datetime import date
from enum import IntEnum
from typing import NamedTuple

from bot.features.criteria.facts.what_if.applicability import is_station
from bot.features.criteria.facts.what_if.cases import Case, RuleVerdict
from criteria.figures import storm_index
from criteria.hazards import Hazard, Level
from criteria.quantities import Quantity
from criteria.seasons import in_season
from criteria.sheet import Criterion
from criteria.truth import Truth


class Ladder(NamedTuple):
    """The levels of one zone, season or station's 目安."""

    first: RuleVerdict  # which of them it is for
    shown: list[RuleVerdict]
    aside: bool  # it is not for the place that the question names


class _Relevance(IntEnum):
    NAMED_STATION = 0
    AREA = 1
    MAY_NOT_APPLY = 2  # a 目安 for winds that may not blow, or a rule with no figure to compare
    OTHER_ZONE = 3
    OTHER_STATION = 4


def ladders(case: Case, hazard: Hazard, asked: Collection[Level | None], today: date) -> list[Ladder]:
    """Today's season comes first unless a date is given, and then what holds in the place named."""
    by_scope: dict[object, list[RuleVerdict]] = {}
    for outcome in case.found[hazard]:
        by_scope.setdefault(_scope(outcome), []).append(outcome)
    where = next((each.where for each in case.suppositions if each.where), "")
    best = min(_rank(own[0], where, case) for own in by_scope.values())
    aside_from = _Relevance.AREA if best is _Relevance.NAMED_STATION else _Relevance.OTHER_ZONE

    def order(own: Sequence[RuleVerdict]) -> tuple[bool, _Relevance]:
        another_season = not case.circumstances.days and not in_season(own[0].rule.season, today)
        return another_season, _rank(own[0], where, case)

    found = []
    for own in sorted(by_scope.values(), key=order):
        aside = bool(where) and best < aside_from <= _rank(own[0], where, case)
        found.append(Ladder(own[0], _shown(own, asked), aside))
    return found


def storm_gaps(case: Case, emergency: Criterion, *, asked: bool) -> list[tuple[Quantity, float]]:
    """How far each figure falls short of a 特別警報's index. Unasked, a wind is shown only if it reaches it."""
    index = storm_index(emergency)
    if index is None:
        return []
    gaps: list[tuple[Quantity, float]] = []
    for each in case.suppositions:
        if each.measure is Quantity.PRESSURE:
            gaps.append((each.measure, each.value - index.pressure))
        elif each.measure is Quantity.WIND and (asked or each.value >= index.wind):
            gaps.append((each.measure, index.wind - each.value))
    return gaps


def _scope(outcome: RuleVerdict) -> object:
    if outcome.guide:
        return outcome.guide.station, outcome.guide.directions
    return outcome.rule.zone, outcome.season


def _rank(outcome: RuleVerdict, where: str, case: Case) -> _Relevance:
    if guide := outcome.guide:
        if not is_station(guide, where):
            return _Relevance.OTHER_STATION
        return (
            _Relevance.MAY_NOT_APPLY
            if guide.directions and not case.circumstances.direction
            else _Relevance.NAMED_STATION
        )
    if outcome.elsewhere:
        return _Relevance.OTHER_ZONE
    return _Relevance.AREA if outcome.finding.checks else _Relevance.MAY_NOT_APPLY


def _shown(ladder: Sequence[RuleVerdict], asked: Collection[Level | None]) -> list[RuleVerdict]:
    """The highest level that is reached, those up to the first that is missed, and any higher one asked about."""
    reached = max((each.level for each in ladder if each.reached), default=Level.NONE)
    missed = [each.level for each in ladder if each.finding.truth is Truth.NOT_MET and each.level > reached]
    first_missed = min(missed, default=Level.EMERGENCY)
    higher = {each.level for each in ladder if each.level > reached}
    ahead = {level for level in higher if level <= first_missed or level in asked}
    return [each for each in ladder if each.level in ahead or (each.level == reached and each.reached)]
