"""Rules on what JMA expects, on a made-up timeline that starts at 4:00."""

import pytest

from bot.own_rules.facts import ForeseenStep
from bot.own_rules.judging import judge
from bot.own_rules.meaning import Foresight
from criteria.hazards import Hazard, Level
from criteria.history import HOUR
from criteria.truth import Truth
from tests.own_rules.builders import foreseen
from tests.own_rules.judge import Judge
from tests.own_rules.timeline import Timeline
from tests.world import START

MET, NOT_MET, UNKNOWN = Truth.MET, Truth.NOT_MET, Truth.UNKNOWN
LEVELS = {"-": Level.NONE, "m": Level.ADVISORY, "H": Level.WARNING, "?": None}
SIX = START + 2 * HOUR


def steps(ranks, **how):
    """Six hours each from 6:00, so three are of today and the next four of tomorrow."""
    times = {"issued": START, "known_from": START, "stale_from": START + 13 * HOUR}
    return [
        ForeseenStep(SIX + 6 * HOUR * number, SIX + 6 * HOUR * (number + 1), LEVELS[rank], **times, **how)
        for number, rank in enumerate(ranks)
    ]


def snow(ranks):
    return Timeline().foresee("a", Hazard.SNOW, *steps(ranks))


@pytest.mark.parametrize(
    ("ranks", "days", "high", "any_chance"),
    [
        ("---H---", (1,), MET, MET),
        ("---m---", (1,), NOT_MET, MET),
        ("--H----", (1,), NOT_MET, NOT_MET),
        ("--H----", (0,), MET, MET),
        ("---H---", (0,), NOT_MET, NOT_MET),
        ("---H---", (), MET, MET),
        ("---", (), NOT_MET, NOT_MET),
        ("-?-", (), UNKNOWN, UNKNOWN),
        ("-?-----", (1,), NOT_MET, NOT_MET),
        ("---?m--", (1,), UNKNOWN, MET),
        ("------", (1,), UNKNOWN, UNKNOWN),
        ("-------", (1, 2), UNKNOWN, UNKNOWN),
        ("", (), UNKNOWN, UNKNOWN),
    ],
)
def test_days_and_chances(ranks, days, high, any_chance):
    tests = (foreseen("a", by, Hazard.SNOW, days=days) for by in (Foresight.HIGH_CHANCE, Foresight.ANY_CHANCE))
    assert [judge(test, snow(ranks), START).truth for test in tests] == [high, any_chance]


@pytest.mark.parametrize(("hours", "expected"), [(-1, UNKNOWN), (0, MET), (7.9, MET), (8, NOT_MET), (13, UNKNOWN)])
def test_it_counts_from_its_issue_until_its_hours_are_over_or_it_is_stale(hours, expected):
    assert judge(foreseen("a", Foresight.OUTLOOK), snow("H--"), START + HOUR * hours).truth is expected


def test_a_hazard_or_a_town_that_jma_does_not_speak_of_is_unknown():
    assert judge(foreseen("a", Foresight.OUTLOOK, Hazard.SNOW, Hazard.WAVE), snow("---"), START).truth is UNKNOWN
    assert judge(foreseen("b", Foresight.OUTLOOK), snow("---"), START).truth is UNKNOWN


def test_a_blank_class_of_frost_hides_no_warning():
    facts = snow("---").foresee("a", Hazard.FROST, *steps("-?"))
    tests = (foreseen("a", Foresight.OUTLOOK, level=level) for level in (Level.WARNING, Level.ADVISORY))
    assert [judge(test, facts, START).truth for test in tests] == [NOT_MET, UNKNOWN]


@pytest.mark.parametrize(
    ("by", "hazard", "with_snow", "expected"),
    [
        (Foresight.OUTLOOK, Hazard.SNOWSTORM, False, NOT_MET),
        (Foresight.OUTLOOK, Hazard.SNOWSTORM, True, MET),
        (Foresight.OUTLOOK, Hazard.WIND, True, MET),
        (Foresight.HIGH_CHANCE, Hazard.SNOWSTORM, False, MET),
    ],
)
def test_wind_with_snow(by, hazard, with_snow, expected):
    facts = Timeline().foresee("a", Hazard.WIND, *steps("H", with_snow=with_snow))
    assert judge(foreseen("a", by, hazard), facts, START).truth is expected


def test_it_is_due_when_a_step_runs_out():
    follow = Judge(foreseen("a", Foresight.OUTLOOK))
    assert (follow(0, snow("H--")), follow.due) == ([(MET, START)], 8 * HOUR)
