"""Which of a hazard's outcomes are shown, and in what order."""

from collections.abc import Collection, Sequence
from datetime import date
from enum import IntEnum
from typing import NamedTuple

from bot.features.criteria.facts.what_if.applicability import is_station
from bot.features.criteria.facts.what_if.cases import Case, RuleOutcome
from criteria.figures import storm_index
from criteria.hazards import Hazard, Level
from criteria.quantities import Quantity
from criteria.seasons import in_season
from criteria.sheet import Criterion
from criteria.truth import Truth


class Ladder(NamedTuple):
    """The levels of one zone, season or station's 目安."""

    first: RuleOutcome  # which of them it is for
    shown: list[RuleOutcome]
    aside: bool  # it is not for the place that the question names


class _Relevance(IntEnum):
    NAMED_STATION = 0
    AREA = 1
    MAY_NOT_APPLY = 2  # a 目安 for winds that may not blow, or a rule with no figure to compare
    OTHER_ZONE = 3
    OTHER_STATION = 4


def ladders(case: Case, hazard: Hazard, asked: Collection[Level | None], today: date) -> list[Ladder]:
    """Returns a hazard's ladders: today's season first unless a date is given, and then the place named."""
    by_scope: dict[object, list[RuleOutcome]] = {}
    for outcome in case.found[hazard]:
        by_scope.setdefault(_scope(outcome), []).append(outcome)
    where = next((figure.where for figure in case.suppositions if figure.where), "")
    best = min(_rank(own[0], where, case) for own in by_scope.values())
    aside_from = _Relevance.AREA if best is _Relevance.NAMED_STATION else _Relevance.OTHER_ZONE

    def order(own: Sequence[RuleOutcome]) -> tuple[bool, _Relevance]:
        another_season = not case.circumstances.days and not in_season(own[0].rule.season, today)
        return another_season, _rank(own[0], where, case)

    found = []
    for own in sorted(by_scope.values(), key=order):
        aside = bool(where) and best < aside_from <= _rank(own[0], where, case)
        found.append(Ladder(own[0], _shown(own, asked), aside))
    return found


def storm_gaps(case: Case, emergency: Criterion, *, asked: bool) -> list[tuple[Quantity, float]]:
    """Returns how far each figure is from a 特別警報's index. Unasked, a wind is given only if it reaches it."""
    index = storm_index(emergency)
    if index is None:
        return []
    gaps: list[tuple[Quantity, float]] = []
    for figure in case.suppositions:
        if figure.measure is Quantity.PRESSURE:
            gaps.append((figure.measure, figure.value - index.pressure))
        elif figure.measure is Quantity.WIND and (asked or figure.value >= index.wind):
            gaps.append((figure.measure, index.wind - figure.value))
    return gaps


def _scope(outcome: RuleOutcome) -> object:
    if outcome.guide:
        return outcome.guide.station, outcome.guide.directions
    return outcome.rule.zone, outcome.season


def _rank(outcome: RuleOutcome, where: str, case: Case) -> _Relevance:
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
    return _Relevance.AREA if outcome.verdict.checks else _Relevance.MAY_NOT_APPLY


def _shown(ladder: Sequence[RuleOutcome], asked: Collection[Level | None]) -> list[RuleOutcome]:
    """Picks the highest level reached, those up to the first that is missed, and any higher one asked about."""
    reached = max((outcome.level for outcome in ladder if outcome.reached), default=Level.NONE)
    missed = [outcome.level for outcome in ladder if outcome.verdict.truth is Truth.NOT_MET and outcome.level > reached]
    first_missed = min(missed, default=Level.EMERGENCY)
    higher = {outcome.level for outcome in ladder if outcome.level > reached}
    ahead = {level for level in higher if level <= first_missed or level in asked}
    return [outcome for outcome in ladder if outcome.level in ahead or (outcome.level == reached and outcome.reached)]
