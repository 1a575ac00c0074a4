import random
from dataclasses import replace
from datetime import date, datetime, time, timedelta

import pytest

from bot.own_rules.figures import latest_figure
from bot.own_rules.judging import judge
from bot.own_rules.meaning import DailyStart, Lasted, ManualStart, Reset
from criteria.conditions import Comparison
from criteria.history import DAY, HOUR, JST, STEP, History, Measurement, Reading, start_of
from criteria.quantities import Quantity
from criteria.truth import Truth
from tests.own_rules.builders import reached, with_
from tests.own_rules.timeline import Timeline

NOON = datetime(2026, 7, 21, 12, 0, tzinfo=JST)
TODAY = date(2026, 7, 21)
ROAD = Reset(hours=3, at_most=2)


def history_of(*readings):
    return History({reading.at: reading for reading in readings}.get)


def hours(*values, element=Quantity.RAIN_1H):
    """The last is the hour up to NOON. None is a missing reading."""
    aged = enumerate(reversed(values))
    return [Reading(NOON - HOUR * age, {element: value}) for age, value in aged if value is not None]


def figure(what, readings=(), at=NOON, reset=None, days=None):
    return latest_figure(replace(history_of(*readings), rain_of_day=(days or {}).get), what, at, reset)


@pytest.mark.parametrize(
    "what",
    [quantity for quantity in Quantity if quantity.is_observed],
)
def test_every_figure_is_known_from_a_whole_record_and_unknown_from_none(what):
    week = [Reading(NOON - STEP * age, dict.fromkeys(Quantity, 0)) for age in range(7 * DAY // STEP)]
    days = {TODAY - DAY * age: Measurement(0, NOON) for age in range(31)}
    found = figure(what, week, NOON + timedelta(minutes=7), days=days)
    assert (found.value, found.maybe_higher, found.maybe_lower) == (0, False, False)
    assert figure(what) is None


def test_a_reading_stands_until_it_is_stale_and_a_later_one_is_not_seen():
    readings = [Reading(NOON, {Quantity.WIND: 9}), Reading(NOON + HOUR, {Quantity.WIND: 20})]
    assert figure(Quantity.WIND, readings, NOON + 4 * STEP) == Measurement(9, NOON)
    assert figure(Quantity.WIND, readings, NOON + 5 * STEP) is None


def test_snow_stands_until_the_next_hour_is_overdue():
    readings = hours(12, element=Quantity.SNOW_DEPTH)
    assert figure(Quantity.SNOW_DEPTH, readings, NOON + HOUR + STEP) == Measurement(12, NOON)
    assert figure(Quantity.SNOW_DEPTH, readings, NOON + 2 * HOUR) is None


def test_a_minimum_with_gaps_may_be_lower():
    assert figure(Quantity.MIN_HUMIDITY, hours(45, element=Quantity.HUMIDITY)).maybe_lower


@pytest.mark.parametrize(
    ("reset", "values", "total", "at_least"),
    [
        (ROAD, (50, 2, 2, 2, 10, 2, 2, 30), 44, False),
        (ROAD, (0, 0, 0, 50, 2, 2.5, 2, 2, 10), 68.5, False),
        (ROAD, (0, 0, 0, 50, 2, 1, 2), 0, False),
        (Reset(hours=6), (*[0] * 6, 50, *[0] * 5), 50, False),
        (Reset(hours=6), (*[0] * 6, 50, *[0] * 6), 0, False),
        (Reset(hours=24), (*[0] * 24, 50, *[0] * 23, 1), 51, False),
        (ROAD, (0, 0, 0, 50, None, 10), 60, True),
        (ROAD, (0, 0, 0, 50, 1, None, 1, 10), 10, True),  # the missing hour may have completed a lull
        (ROAD, (0, 0, 0, 50, 1, None, 1), 0, True),
        (ROAD, (20, 20, 20), 60, True),  # older than the record
    ],
)
def test_a_spell_starts_again_after_its_reset(reset, values, total, at_least):
    found = figure(Quantity.RAIN_SPELL, hours(*values), reset=reset)
    assert (found.value, found.maybe_higher) == (total, at_least)


def test_a_part_of_an_hour_does_not_count_as_an_hour_of_the_lull():
    after = Reading(NOON + STEP, {Quantity.RAIN_1H: 0, Quantity.RAIN_10M: 0})
    found = figure(Quantity.RAIN_SPELL, [*hours(0, 0, 0, 50, 0, 0), after], after.at, ROAD)
    assert found == Measurement(50, after.at, began=NOON - 3 * HOUR)


def test_one_dry_daily_sum_tells_that_no_spell_is_going_on():
    reading = Reading(NOON, {Quantity.SNOWFALL_1H: 0, Quantity.SNOWFALL_24H: 0})
    assert figure(Quantity.SNOW_SPELL, [reading]) == Measurement(0, NOON)


def test_a_spell_with_missing_hours_is_never_more_than_the_truth_and_is_exact_unless_it_says_so():
    chance = random.Random(17)
    for _ in range(500):
        reset = chance.choice([ROAD, Reset(hours=6), Reset(hours=2, at_most=1)])
        values = [0] * 6 + chance.choices([0, 0.5, 2, 2.5, 20], [6, 1, 1, 1, 2], k=30)
        truth = 0
        for hour, value in enumerate(values):
            if max(values[max(hour + 1 - reset.hours, 0) : hour + 1]) <= reset.at_most:
                truth = 0
            else:
                truth += value
        whole = figure(Quantity.RAIN_SPELL, hours(*values), reset=reset)
        assert (whole.value, whole.maybe_higher) == (truth, False)
        holed = [None if chance.random() < 0.15 else value for value in values[:-1]]
        found = figure(Quantity.RAIN_SPELL, hours(*holed, values[-1]), reset=reset)
        assert found.value <= truth if found.maybe_higher else found.value == truth


def test_days_end_yesterday_and_a_missing_one_makes_a_lower_bound():
    days = {TODAY - DAY * age: Measurement(rain, NOON) for age, rain in enumerate((99, 0.5, 0, 1, 7))}
    assert figure(Quantity.RAIN_3_DAYS, days=days) == Measurement(1.5, start_of(TODAY))
    assert figure(Quantity.RAIN_30_DAYS, days=days) == Measurement(8.5, start_of(TODAY), maybe_higher=True)


def test_the_days_move_on_with_the_reading_of_midnight():
    midnight = start_of(TODAY)
    days = {TODAY - DAY * age: Measurement(age, NOON) for age in range(1, 5)}
    before, on_time = (Reading(at, {Quantity.RAIN_24H: 1}) for at in (midnight - STEP, midnight))
    soon = midnight + timedelta(minutes=5)
    assert figure(Quantity.RAIN_3_DAYS, [before], soon, days=days) == Measurement(9, midnight - DAY)
    assert figure(Quantity.RAIN_3_DAYS, [before, on_time], soon, days=days) == Measurement(6, midnight)


@pytest.mark.parametrize(
    ("start", "minutes", "expected"),
    [
        (DailyStart(at=time(9)), 7, (6, False)),
        (DailyStart(at=time(7)), 7, (10, True)),
        (DailyStart(at=time(12)), 0, (10, True)),
        (DailyStart(at=time(12)), 1, (0, False)),
        (ManualStart(), 7, (0, False)),
        (ManualStart(since=NOON - timedelta(minutes=100)), 7, (5, False)),
        (ManualStart(since=NOON - timedelta(minutes=80)), 7, (3, False)),
        (ManualStart(since=NOON + timedelta(minutes=5)), 7, (0, False)),
        (ManualStart(since=NOON + timedelta(minutes=5)), 4, None),
        (ManualStart(since=NOON), 120, None),
    ],
)
def test_a_total_from_a_start(start, minutes, expected):
    snow = hours(None, 4, 1, 2, 3, element=Quantity.SNOWFALL_1H)
    found = figure(Quantity.SNOW_SPELL, snow, NOON + timedelta(minutes=minutes), start)
    assert (found and (found.value, found.maybe_higher)) == expected


def test_a_missing_reading_breaks_a_duration_and_a_direction_though_the_one_before_is_fresh():
    north = {Quantity.WIND: 12, Quantity.WIND_DIRECTION: 16}
    readings = [Reading(NOON - STEP * age, north) for age in (1, 2, 4, 5)]
    history = history_of(*readings, Reading(NOON, {Quantity.WIND: 12}))
    facts, windy = Timeline(), reached("s", Quantity.WIND, 10)
    facts.figure = lambda _, what, counting, at: latest_figure(history, what, at, counting)
    tests = (Lasted(test=windy, minutes=20), Lasted(test=windy, minutes=50), with_(windy, directions=(16,)))
    assert [judge(test, facts, NOON).truth for test in tests] == [Truth.MET, Truth.UNKNOWN, Truth.UNKNOWN]


def test_a_days_figure_lasts_by_the_day():
    def temperature(at):
        return -2 if at.hour == 5 and at.date() > TODAY - 2 * DAY else 4

    history = History(lambda at: Reading(at, {Quantity.TEMPERATURE: temperature(at)}))
    facts, frost = Timeline(), with_(reached("s", Quantity.MIN_TEMPERATURE, 0), comparison=Comparison.AT_MOST)
    facts.figure = lambda _, what, counting, at: latest_figure(history, what, at, counting)
    truths = [judge(Lasted(test=frost, minutes=days * 24 * 60), facts, NOON).truth for days in (2, 3)]
    assert truths == [Truth.MET, Truth.NOT_MET]
