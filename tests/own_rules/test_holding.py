"""Calm is said of a rule only once it is known to have held."""

import pytest

from bot.own_rules.meaning import Every
from criteria.conditions import Comparison
from criteria.hazards import Hazard, Level
from criteria.history import DAY, STEP, day_of, start_of
from criteria.quantities import Quantity
from criteria.truth import Truth
from tests.own_rules.builders import reached, warned
from tests.own_rules.judge import Judge, at
from tests.own_rules.timeline import Timeline
from tests.world import MINUTE, START

MET, NOT_MET = Truth.MET, Truth.NOT_MET
WINDY = reached("s", Quantity.WIND, 10)
CALM_ENOUGH = WINDY.model_copy(update={"comparison": Comparison.BELOW, "is_go_ahead": True})


def told(judge, facts, minutes):
    return [event for minute in minutes for event in judge(minute, facts)]


def test_a_fall_must_hold_even_while_the_rest_of_the_rule_is_unknown():
    facts = Timeline().warn("a", Hazard.WIND, Level.WARNING).outage("a", at(10))
    facts.read("s", Quantity.WIND, 12).read("s", Quantity.WIND, 9, at(10))
    judge = Judge(Every(tests=(warned("a", Hazard.WIND), WINDY)))
    assert told(judge, facts, range(0, 50, 10)) == [(MET, at(0)), (NOT_MET, at(40))]


def test_a_go_ahead_is_not_kept_up_while_its_gauge_is_silent():
    facts = Timeline().read("s", Quantity.WIND, 3, end=at(10))
    facts.read("s", Quantity.TEMPERATURE, 8).read("s", Quantity.TEMPERATURE, 2, at(10))
    judge = Judge(Every(tests=(CALM_ENOUGH, reached("s", Quantity.TEMPERATURE, 5))))
    assert told(judge, facts, (0, 10)) == [(MET, at(0)), (NOT_MET, at(10))]


def test_a_silent_gauge_does_not_count_towards_a_lull():
    facts = Timeline().read("s", Quantity.WIND, 15, end=at(10)).read("s", Quantity.WIND, 3, at(40))
    assert told(Judge(CALM_ENOUGH), facts, (0, 40, 50, 60, 70)) == [(MET, at(70))]


@pytest.mark.parametrize("daily", [Quantity.MIN_HUMIDITY, Quantity.EFFECTIVE_HUMIDITY])
def test_a_daily_figure_falls_after_a_whole_day_unmet(daily):
    dry = reached("s", daily, 40).model_copy(update={"comparison": Comparison.AT_MOST})
    facts = Timeline().read("s", daily, 35).read("s", daily, 45, at(10))
    last = (start_of(day_of(START)) + 2 * DAY - STEP - START) // MINUTE
    assert told(Judge(dry), facts, (0, 10, 40, last - 10, last)) == [(MET, at(0)), (NOT_MET, at(last))]
