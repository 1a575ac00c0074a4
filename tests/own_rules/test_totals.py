import random
from datetime import date, datetime, timedelta

import pytest

from bot.own_rules.meaning import Gauged, Reset
from bot.own_rules.totals import Figure, measure
from criteria.history import DAY, HOUR, JST, STEP, Element, History, Measurement, Reading, start_of

NOON = datetime(2026, 7, 21, 12, 0, tzinfo=JST)
TODAY = date(2026, 7, 21)
ROAD = Reset(hours=3, at_most=2)


def history_of(*readings):
    return History({each.at: each for each in readings}.get)


def hours(*values, element=Element.RAIN_1H):
    """The last is the hour up to NOON. None is a missing reading."""
    aged = enumerate(reversed(values))
    return [Reading(NOON - HOUR * age, {element: value}) for age, value in aged if value is not None]


def figure(what, readings=(), at=NOON, reset=None, days=None):
    return measure(what, history_of(*readings), (days or {}).get, at, reset)


@pytest.mark.parametrize("what", Gauged)
def test_every_figure_is_known_from_a_whole_record_and_unknown_from_none(what):
    week = [Reading(NOON - STEP * age, dict.fromkeys(Element, 0)) for age in range(7 * DAY // STEP)]
    days = {TODAY - DAY * age: Measurement(0, NOON) for age in range(31)}
    found = figure(what, week, NOON + timedelta(minutes=7), days=days)
    assert (found.value, found.at_least, found.at_most) == (0, False, False)
    assert figure(what) is None


def test_a_reading_stands_until_it_is_stale_and_a_later_one_is_not_seen():
    readings = [Reading(NOON, {Element.WIND: 9}), Reading(NOON + HOUR, {Element.WIND: 20})]
    assert figure(Gauged.WIND, readings, NOON + 4 * STEP) == Figure(9, NOON)
    assert figure(Gauged.WIND, readings, NOON + 5 * STEP) is None


def test_snow_stands_until_the_next_hour_is_overdue():
    readings = hours(12, element=Element.SNOW_DEPTH)
    assert figure(Gauged.SNOW_DEPTH, readings, NOON + HOUR + STEP) == Figure(12, NOON)
    assert figure(Gauged.SNOW_DEPTH, readings, NOON + 2 * HOUR) is None


def test_a_minimum_with_gaps_may_be_lower():
    assert figure(Gauged.MIN_HUMIDITY, hours(45, element=Element.HUMIDITY)).measurement.maybe_lower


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
    found = figure(Gauged.RAIN_SPELL, hours(*values), reset=reset)
    assert (found.value, found.at_least) == (total, at_least)


def test_a_part_of_an_hour_does_not_count_as_an_hour_of_the_lull():
    after = Reading(NOON + STEP, {Element.RAIN_1H: 0, Element.RAIN_10M: 0})
    found = figure(Gauged.RAIN_SPELL, [*hours(0, 0, 0, 50, 0, 0), after], after.at, ROAD)
    assert found == Figure(50, after.at, began=NOON - 3 * HOUR)


def test_one_dry_daily_sum_tells_that_no_spell_is_going_on():
    reading = Reading(NOON, {Element.SNOWFALL_1H: 0, Element.SNOWFALL_24H: 0})
    assert figure(Gauged.SNOW_SPELL, [reading]) == Figure(0, NOON)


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
        whole = figure(Gauged.RAIN_SPELL, hours(*values), reset=reset)
        assert (whole.value, whole.at_least) == (truth, False)
        holed = [None if chance.random() < 0.15 else each for each in values[:-1]]
        found = figure(Gauged.RAIN_SPELL, hours(*holed, values[-1]), reset=reset)
        assert found.value <= truth if found.at_least else found.value == truth


def test_days_end_yesterday_and_a_missing_one_makes_a_lower_bound():
    days = {TODAY - DAY * age: Measurement(rain, NOON) for age, rain in enumerate((99, 0.5, 0, 1, 7))}
    assert figure(Gauged.RAIN_3_DAYS, days=days) == Figure(1.5, start_of(TODAY))
    assert figure(Gauged.RAIN_30_DAYS, days=days) == Figure(8.5, start_of(TODAY), at_least=True)


def test_the_days_move_on_with_the_reading_of_midnight():
    midnight = start_of(TODAY)
    days = {TODAY - DAY * age: Measurement(age, NOON) for age in range(1, 5)}
    before, on_time = (Reading(at, {Element.RAIN_24H: 1}) for at in (midnight - STEP, midnight))
    soon = midnight + timedelta(minutes=5)
    assert figure(Gauged.RAIN_3_DAYS, [before], soon, days=days) == Figure(9, midnight - DAY)
    assert figure(Gauged.RAIN_3_DAYS, [before, on_time], soon, days=days) == Figure(6, midnight)
