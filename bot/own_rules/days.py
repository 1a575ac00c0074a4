"""Which days count for a rule: its season, its weekdays, 祝日 and its breaks."""

from collections.abc import Collection
from datetime import date, datetime
from functools import cache

from holidays import country_holidays

from bot.own_rules.meaning import Holidays, OwnRule
from criteria.history import day_of
from criteria.seasons import in_season


def applies(rule: OwnRule, at: datetime) -> bool:
    day = day_of(at)
    is_on_a_break = rule.breaks is not None and rule.breaks.covers(day)
    return in_season(rule.season, day) and not is_on_a_break and is_one_of(rule.weekdays, rule.holidays, day)


def is_one_of(weekdays: Collection[int], holidays: Holidays, day: date) -> bool:
    """Says whether the day counts. No weekdays means all of them, but 祝日 added to none means only 祝日."""
    if holidays is not Holidays.AS_ANY_DAY and holiday_on(day):
        return holidays is Holidays.ADDED
    return day.weekday() in weekdays if weekdays else holidays is not Holidays.ADDED


def holiday_on(day: date) -> str | None:
    """Returns the name of the day's 祝日, 振替休日 or 国民の休日."""
    return _holidays_of(day.year).get(day)


@cache
def _holidays_of(year: int) -> dict[date, str]:
    return dict(country_holidays("JP", years=year, language="ja"))
