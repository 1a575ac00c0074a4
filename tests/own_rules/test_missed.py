"""A rule that was met and over while nothing could be seen is told afterwards, and once."""

from datetime import timedelta

import pytest

from criteria.hazards import Hazard, Level
from criteria.quantities import Quantity
from criteria.truth import Truth
from tests.own_rules.builders import reached, warned
from tests.own_rules.judge import Judge, at
from tests.own_rules.timeline import Timeline
from tests.world import MINUTE

MET, NOT_MET, UNKNOWN = Truth.MET, Truth.NOT_MET, Truth.UNKNOWN
GALE = warned("a", Hazard.WIND)


def gales(*spans):
    timeline = Timeline()
    for start, end in spans:
        timeline.warn("a", Hazard.WIND, Level.WARNING, at(start), at(end))
    return timeline


def test_a_gap_is_looked_at_again_until_the_backlog_fills_it():
    judge, holed = Judge(GALE), Timeline().outage("a", at(5), at(60))
    assert judge(0, Timeline()) == judge(60, holed) == judge(61, holed) == []
    assert (judge.catch_ups, judge.due) == ([at(60)], timedelta(seconds=30))
    assert judge(170, gales((20, 40))) == [(MET, at(20)), (NOT_MET, at(170))]
    assert judge(171, gales((20, 40))) == judge(172, gales((20, 40))) == []


def test_a_gap_that_is_never_filled_is_given_up_two_hours_after_its_end():
    judge, holed = Judge(GALE), Timeline().outage("a", at(5), at(300))
    assert [truth for minutes in (0, 20, 299, 300, 419) for truth, _ in judge(minutes, holed)] == [UNKNOWN, NOT_MET]
    assert judge.standing.unwatched == (at(5), at(300))
    assert judge(421, holed) == []
    assert (judge.standing.unwatched, judge.catch_ups) == (None, [at(300)])


@pytest.mark.parametrize(("again", "told"), [((), []), (((45, 50),), [(MET, at(45)), (NOT_MET, at(70))])])
def test_what_was_heard_before_a_gap_is_not_told_again_but_its_return_is(again, told):
    judge, holed = Judge(GALE), gales((0, 5)).outage("a", at(5), at(60))
    assert [truth for minutes in (0, 20, 30, 60) for truth, _ in judge(minutes, holed)] == [MET, UNKNOWN, NOT_MET]
    assert judge(70, gales((0, 40), *again)) == told


def test_calm_readings_ask_for_no_catch_up():
    judge, calm = Judge(reached("s", Quantity.WIND, 10)), Timeline().read("s", Quantity.WIND, 3)
    assert [event for minutes in range(0, 60, 10) for event in judge(minutes, calm)] == []
    assert (judge.catch_ups, judge.due) == ([], 10 * MINUTE)


def test_a_lull_that_is_over_is_not_told():
    cap = reached("s", Quantity.WIND, 10).model_copy(update={"is_go_ahead": True})
    judge, facts = Judge(cap), Timeline().read("s", Quantity.WIND, 3).read("s", Quantity.WIND, 12, at(10), at(50))
    assert judge(0, facts) == judge(60, facts) == []
