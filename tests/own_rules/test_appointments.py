from datetime import datetime, time

from bot.own_rules.appointments import next_after, open_span, owed_between
from bot.own_rules.meaning import Window
from criteria.history import JST
from tests.own_rules.builders import own_rule, warned

STORM = warned("0121400")
FRIDAY_NIGHTS = own_rule(STORM, window=Window(opens=time(22), closes=time(6)), weekdays=(4,))


def december(day, hour):
    """The 25th is a Friday."""
    return datetime(2026, 12, day, hour, tzinfo=JST)


def test_a_window_that_passes_midnight_belongs_to_the_day_on_which_it_opens():
    assert open_span(FRIDAY_NIGHTS, december(25, 5)) is None
    assert open_span(FRIDAY_NIGHTS, december(26, 5)) == (december(25, 22), december(26, 6))
    assert open_span(FRIDAY_NIGHTS, december(26, 6)) is None
    assert next_after(FRIDAY_NIGHTS, december(26, 0)) == december(26, 6)


def test_after_a_stop_each_time_of_day_is_owed_once_on_its_last_weekday():
    rule = own_rule(STORM, times=(time(6), time(10)), weekdays=(0, 1, 2, 3, 4))
    owed = owed_between(rule, december(1, 0), december(28, 7))
    assert [appointment.at for appointment in owed] == [december(25, 10), december(28, 6)]


def test_a_time_that_is_settled_is_not_owed_again():
    rule = own_rule(STORM, times=(time(6),))
    assert owed_between(rule, december(25, 6), december(25, 7)) == []
    assert owed_between(rule, december(25, 6), december(24, 7)) == []
