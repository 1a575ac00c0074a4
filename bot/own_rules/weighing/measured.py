"""Whether a figure passes its limit, and whether it has done so for long enough."""

from datetime import datetime, timedelta
from typing import NamedTuple

from bot.own_rules.facts import Facts
from bot.own_rules.figures import readings_within
from bot.own_rules.findings import (
    Evidence,
    FigureFound,
    LastedFound,
)
from bot.own_rules.meaning import (
    Gauge,
    Reached,
)
from bot.own_rules.weighing.bare import MOST_PER_TEST, BareFinding, bounded
from criteria.conditions import Comparison
from criteria.history import Measurement
from criteria.quantities import Quantity
from criteria.truth import Truth, all_of, any_of, compare, negation


class _GaugeTruth(NamedTuple):
    """How long one gauge's figure has been as it is."""

    truth: Truth
    present: FigureFound
    since: datetime | None = None
    is_so_now: bool = True


def reached(test: Reached, facts: Facts, at: datetime) -> BareFinding:
    """Judges it at any of its gauges, or a go-ahead at all of them. The most severe figure comes first."""
    combine = all_of if test.is_go_ahead else any_of
    truth, deciding = combine([_figure(test, gauge, facts, at) for gauge in test.gauges])
    deciding.sort(key=lambda found: (found.value is None, -_severity(test, found.value or 0)))
    return bounded(truth, deciding)


def reached_for(test: Reached, minutes: int, facts: Facts, at: datetime, *, is_negated: bool) -> BareFinding:
    """Judges whether the figure, or its negation, has lasted. Gauges cannot take turns."""
    combine = all_of if test.is_go_ahead != is_negated else any_of
    length = timedelta(minutes=minutes)
    truth, deciding = combine([_lasted_at(test, gauge, length, facts, at, is_negated) for gauge in test.gauges])
    shown = sorted(deciding, key=lambda stretch: not stretch.is_so_now)[:MOST_PER_TEST]
    evidence: list[Evidence] = [
        LastedFound(
            minutes=minutes,
            truth=truth,
            since=since,
            evidence=tuple(stretch.present for stretch in shown if stretch.is_so_now and stretch.since == since),
        )
        for since in dict.fromkeys(stretch.since for stretch in shown if stretch.is_so_now)
    ]
    evidence += [stretch.present for stretch in shown if not stretch.is_so_now]
    return BareFinding(truth, evidence, len(deciding) - len(shown))


def _lasted_at(
    test: Reached, gauge: Gauge, length: timedelta, facts: Facts, at: datetime, is_negated: bool
) -> _GaugeTruth:
    wanted = Truth.of(not is_negated)
    present = _figure(test, gauge, facts, at)
    if present.truth is not wanted or present.at is None:
        return _GaugeTruth(negation(present.truth) if is_negated else present.truth, present, is_so_now=False)
    truth, since = Truth.MET, present.at
    for then, is_a_reading in readings_within(test, length, present.at, at):
        figure = facts.figure(gauge.id, test.what, test.counting, then)
        is_a_gap = figure is None or (is_a_reading and figure.at != then)
        found = Truth.UNKNOWN if is_a_gap else _passes(test, gauge, figure, facts)[0]
        if found is Truth.UNKNOWN:
            truth = Truth.UNKNOWN
        elif found is not wanted:
            began = since - test.what.span if test.what.span <= length else since
            return _GaugeTruth(Truth.NOT_MET, present, began if is_a_reading and truth is Truth.MET else None)
        since = then
    return _GaugeTruth(truth, present)


def _passes(test: Reached, gauge: Gauge, figure: Measurement | None, facts: Facts) -> tuple[Truth, int | None]:
    """Says whether the figure is met, and from which direction the wind of the same reading blew, if that matters."""
    truth = compare(figure, test.comparison, test.limit)
    if not test.directions or figure is None:
        return truth, None
    vane = facts.figure(gauge.id, Quantity.WIND_DIRECTION, None, figure.at)
    direction = int(vane.value) if vane and vane.at == figure.at else None
    return min(truth, Truth.of(None if direction is None else direction in test.directions)), direction


def _severity(test: Reached, value: float) -> float:
    if test.comparison is Comparison.ABOUT:
        return -abs(value - test.limit)
    return value if test.comparison.upward != test.is_go_ahead else -value


def _figure(test: Reached, gauge: Gauge, facts: Facts, at: datetime) -> FigureFound:
    figure = facts.figure(gauge.id, test.what, test.counting, at)
    truth, direction = _passes(test, gauge, figure, facts)
    return FigureFound(
        station=gauge.name,
        what=test.what,
        comparison=test.comparison,
        limit=test.limit,
        truth=truth,
        value=figure.value if figure else None,
        at=figure.at if figure else None,
        at_least=figure.maybe_higher if figure else False,
        at_most=figure.maybe_lower if figure else False,
        began=figure.began if figure else None,
        reset=test.reset,
        start=test.start,
        directions=test.directions,
        direction=direction,
    )
