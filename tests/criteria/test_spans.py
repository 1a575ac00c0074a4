from datetime import datetime

from criteria import spans
from criteria.history import HOUR, JST, STEP, History, Reading
from criteria.quantities import Quantity

END = datetime(2026, 12, 21, 12, 0, tzinfo=JST)


def hourly(*values, element=Quantity.SNOWFALL_1H):
    """The last is at END. None is a missing reading."""
    times = {END - HOUR * age: value for age, value in enumerate(reversed(values)) if value is not None}
    return History({at: Reading(at, {element: value}) for at, value in times.items()}.get)


def test_a_total_leaves_out_the_hour_that_ends_at_its_start():
    found = spans.total(hourly(9, 1, 2, 3), Quantity.SNOWFALL, END - 3 * HOUR, END)
    assert (found.value, found.maybe_higher) == (6, False)


def test_a_total_with_a_gap_is_a_lower_bound():
    found = spans.total(hourly(1, None, 3), Quantity.SNOWFALL, END - 3 * HOUR, END)
    assert (found.value, found.maybe_higher) == (4, True)


def test_nothing_measured_around_a_gap_is_unknown_and_not_zero():
    assert spans.total(hourly(0, None, 0), Quantity.SNOWFALL, END - 3 * HOUR, END) is None


def test_longer_sums_bridge_missing_readings():
    readings = [Reading(END, {Quantity.RAIN_10M: 1.5}), Reading(END - STEP, {Quantity.RAIN_3H: 20})]
    history = History({reading.at: reading for reading in readings}.get)
    found = spans.total(history, Quantity.RAIN, END - 3 * HOUR - STEP, END)
    assert (found.value, found.maybe_higher) == (21.5, False)


def test_six_dry_hours_end_a_spell_and_five_do_not():
    began, found = spans.total_since_onset(hourly(7, *[0] * 6, 2, *[0] * 5, 3), Quantity.SNOWFALL, END)
    assert began == (END - 7 * HOUR, True)
    assert (found.value, found.maybe_higher) == (5, False)


def test_a_spell_that_the_record_begins_in_is_a_lower_bound():
    began, found = spans.total_since_onset(hourly(2, 3), Quantity.SNOWFALL, END)
    assert (began.certain, found.value, found.maybe_higher) == (False, 5, True)


def test_a_dry_day_has_no_onset():
    assert spans.onset(hourly(5, *[0] * 24), Quantity.SNOWFALL, END) is None


def test_an_extreme_has_its_time_and_owns_up_to_gaps():
    history = hourly(40, 55, None, 50, element=Quantity.SNOW_DEPTH)
    found = spans.extreme(history, Quantity.SNOW_DEPTH, END - 3 * HOUR, END, lowest=False)
    assert (found.value, found.at, found.maybe_higher) == (55, END - 2 * HOUR, True)
