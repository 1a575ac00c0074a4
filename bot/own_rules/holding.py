"""Calm counts only once it has held, be it a figure's fall or a go-ahead. A lifted warning does not wait."""

from collections.abc import Mapping
from datetime import datetime

from bot.own_rules.facts import Facts
from bot.own_rules.findings import FigureFound, Finding
from bot.own_rules.judging import judge, truth_if
from bot.own_rules.meaning import Reached, Test, has_go_ahead, tests_in
from bot.watch.hold import HOLD, Hold, hold_after
from criteria.history import STEP
from criteria.quantities import Method
from criteria.truth import Truth, all_of

_ONCE_A_DAY = (Method.WHOLE_DAYS, Method.MEAN_YESTERDAY)  # they cannot waver, so nothing is waited for


def holds_after(test: Test, old: Mapping[str, Hold], facts: Facts, now: datetime) -> dict[str, Hold]:
    """Returns the holds of the test's figures that are met, or whose fall has not yet held."""
    figures = {_key(part): part for part in tests_in(test) if isinstance(part, Reached)}
    holds = {key: _hold(figure, old.get(key), facts, now) for key, figure in figures.items()}
    return {key: hold for key, hold in holds.items() if hold}


def is_held_up(test: Test, holds: Mapping[str, Hold], facts: Facts, now: datetime) -> bool:
    """Says whether a test that is not met may owe that to a fall which has not yet held.

    A go-ahead is not kept up by what is unknown, since people act on it.
    """
    truth = truth_if(test, lambda figure: Truth.MET if _key(figure) in holds else None, facts, now)
    return truth is Truth.MET or (truth is Truth.UNKNOWN and not has_go_ahead(test))


def is_held_back(test: Test, facts: Facts, now: datetime) -> bool:
    """Says whether a test that is met owes that to a lull which is not yet known to have lasted."""
    truth = truth_if(test, lambda figure: _lull(figure, facts, now) if figure.is_go_ahead else None, facts, now)
    return truth is not Truth.MET


def _lull(go_ahead: Reached, facts: Facts, now: datetime) -> Truth:
    """Says whether a go-ahead's figure has met its limit at every reading of the last `HOLD`."""
    present = judge(go_ahead, facts, now)
    measured_at = _measured_at(present)
    earlier = (judge(go_ahead, facts, measured_at - steps * STEP) for steps in range(1, HOLD // STEP + 1))
    truth, _ = all_of([present, *earlier])
    return truth


def _hold(figure: Reached, old: Hold | None, facts: Facts, now: datetime) -> Hold | None:
    finding = judge(figure, facts, now)
    ends_at_once = figure.is_go_ahead or figure.what.method in _ONCE_A_DAY
    return hold_after(None if ends_at_once else old, finding.truth, _measured_at(finding), daily=figure.what.is_daily)


def _measured_at(finding: Finding) -> datetime:
    times = (found.at for found in finding.evidence if isinstance(found, FigureFound) and found.at)
    return max(times, default=finding.at)


def _key(test: Reached) -> str:
    return f"{test.what}{test.comparison}{test.limit:g}@{','.join(gauge.id for gauge in test.gauges)}"
