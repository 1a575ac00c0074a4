"""Calm counts only once it has held, be it a figure's fall or a go-ahead. A lifted warning does not wait."""

from collections.abc import Callable, Mapping
from datetime import datetime

from bot.own_rules.facts import Facts
from bot.own_rules.findings import FigureFound, Finding
from bot.own_rules.judging import judge
from bot.own_rules.meaning import Either, Every, Named, Reached, Test, tests_in
from bot.own_rules.standing import Hold
from bot.watch.hold import HOLD
from criteria.evaluation import Truth
from criteria.history import DAY, STEP, day_of, start_of
from criteria.quantities import Form

_ONCE_A_DAY = (Form.WHOLE_DAYS, Form.MEAN_YESTERDAY)  # they cannot waver, so nothing is waited for


def holds_after(test: Test, old: Mapping[str, Hold], facts: Facts, now: datetime) -> dict[str, Hold]:
    figures = {_key(each): each for each in tests_in(test) if isinstance(each, Reached)}
    holds = {key: _hold(each, old.get(key), facts, now) for key, each in figures.items()}
    return {key: hold for key, hold in holds.items() if hold}


def is_held_up(test: Test, holds: Mapping[str, Hold], facts: Facts, now: datetime) -> bool:
    """Whether it is met if the figures that are held count as met."""
    return _is_met_if(test, lambda figure: _key(figure) in holds, facts, now)


def is_held_back(test: Test, facts: Facts, now: datetime) -> bool:
    """Whether a test that is met owes that to a lull which has not yet lasted."""
    return not _is_met_if(test, lambda figure: _is_met_and_settled(figure, facts, now), facts, now)


def _is_met_if(test: Test, counts_as_met: Callable[[Reached], bool], facts: Facts, now: datetime) -> bool:
    match test:
        case Reached():
            return counts_as_met(test)
        case Named():
            return _is_met_if(test.test, counts_as_met, facts, now)
        case Every():
            return all(_is_met_if(each, counts_as_met, facts, now) for each in test.tests)
        case Either():
            return any(_is_met_if(each, counts_as_met, facts, now) for each in test.tests)
        case _:
            return judge(test, facts, now).truth is Truth.MET


def _is_met_and_settled(test: Reached, facts: Facts, now: datetime) -> bool:
    finding = judge(test, facts, now)
    if finding.truth is not Truth.MET or not test.is_go_ahead:
        return finding.truth is Truth.MET
    measured = _measured_at(finding)
    earlier = (measured - steps * STEP for steps in range(1, HOLD // STEP + 1))
    return all(judge(test, facts, at).truth is not Truth.NOT_MET for at in earlier)


def _measured_at(finding: Finding) -> datetime:
    return max((each.at for each in finding.evidence if isinstance(each, FigureFound) and each.at), default=finding.at)


def _hold(test: Reached, old: Hold | None, facts: Facts, now: datetime) -> Hold | None:
    finding = judge(test, facts, now)
    measured = _measured_at(finding)
    if finding.truth is Truth.MET:
        return Hold(last_met=measured)
    if old is None or test.is_go_ahead or test.what.form in _ONCE_A_DAY:
        return None
    if finding.truth is Truth.UNKNOWN:
        return Hold(last_met=old.last_met)  # it breaks a fall that was being timed
    since = old.below_since or measured
    if test.what.form is Form.LOWEST_TODAY:
        # A day's minimum starts afresh at midnight, so only a whole day without meeting it is a fall.
        has_held = measured >= start_of(day_of(old.last_met)) + 2 * DAY - STEP
    else:
        has_held = measured - since >= HOLD
    return None if has_held else Hold(last_met=old.last_met, below_since=since)


def _key(test: Reached) -> str:
    return f"{test.what}{test.comparison}{test.limit:g}@{','.join(gauge.id for gauge in test.gauges)}"
