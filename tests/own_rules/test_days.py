"""Which days count for a rule."""

from datetime import datetime, time

import pytest

from bot.own_rules.appointments import open_span, owed_between
from bot.own_rules.days import applies
from bot.own_rules.judging import judge
from bot.own_rules.meaning import Holidays, InSeason, OwnRule, Window
from bot.own_rules.naming import as_named
from criteria.conditions import Season
from criteria.history import JST
from criteria.truth import Truth

ALWAYS = InSeason(season=Season(wording="通年", spans=(((1, 1), (12, 31)),)))
SCHOOL_DAYS = {"weekdays": (0, 1, 2, 3, 4), "holidays": Holidays.LEFT_OUT}
NEW_YEAR = {"breaks": Season(wording="年末年始", spans=(((12, 29), (1, 3)),))}


def rule(**when):
    return OwnRule(name="休校", text="休校", test=ALWAYS, **when)


def at(written):
    return datetime.fromisoformat(written).replace(tzinfo=JST)


@pytest.mark.parametrize(
    ("when", "day", "counts"),
    [
        (SCHOOL_DAYS, "2027-01-11", False),  # 成人の日
        (SCHOOL_DAYS, "2027-01-12", True),
        (SCHOOL_DAYS, "2027-01-09", False),
        (SCHOOL_DAYS, "2027-03-22", False),  # 振替休日
        (SCHOOL_DAYS, "2026-09-22", False),  # 国民の休日
        (SCHOOL_DAYS, "2026-12-31", True),
        ({"weekdays": (0, 1, 2, 3, 4)}, "2027-01-11", True),
        ({"weekdays": (5, 6), "holidays": Holidays.ADDED}, "2027-01-11", True),
        ({"weekdays": (5, 6), "holidays": Holidays.ADDED}, "2027-01-12", False),
        ({"holidays": Holidays.ADDED}, "2027-01-11", True),
        ({"holidays": Holidays.ADDED}, "2027-01-10", False),
        ({"holidays": Holidays.LEFT_OUT}, "2027-01-11", False),
        ({"holidays": Holidays.LEFT_OUT}, "2027-01-10", True),
        (NEW_YEAR, "2026-12-28", True),
        (NEW_YEAR, "2026-12-29", False),
        (NEW_YEAR, "2027-01-03", False),
        (NEW_YEAR, "2027-01-04", True),
        (NEW_YEAR | {"holidays": Holidays.ADDED}, "2027-01-01", False),
    ],
)
def test_a_rule_and_its_copy_count_the_same_days(when, day, counts):
    assert applies(rule(**when), at(day)) is counts
    assert (judge(as_named(rule(**when)), None, at(day)).truth is Truth.MET) is counts


def test_a_time_on_a_holiday_is_not_owed():
    owed = owed_between(rule(times=(time(6),), **SCHOOL_DAYS), at("2027-01-08T05:00"), at("2027-01-11T07:00"))
    assert [appointment.at for appointment in owed] == [at("2027-01-08T06:00")]


def test_a_window_over_midnight_belongs_to_the_day_on_which_it_opens():
    nights = rule(window=Window(opens=time(22), closes=time(6)), **SCHOOL_DAYS)
    assert open_span(nights, at("2027-02-11T03:00"))  # 建国記念の日, a Thursday
    assert not open_span(nights, at("2027-02-11T23:00"))
    assert not open_span(nights, at("2027-02-12T03:00"))
