"""The ways a sheet names a part of the year."""

import calendar
import re
from datetime import date

from criteria.conditions import MonthDay, Season

_DAY = r"\d{1,2}月(?:\d{1,2}日|[上中下]旬)?"
_SPAN = rf"(?:(?:{_DAY}|\d{{1,2}})(?:~|から|-){_DAY}(?:まで)?|{_DAY}(?:以降(?:の晩霜)?|までの早霜)?)"
_DATED = rf"{_SPAN}(?:[、,・]{_SPAN})*"
_NAMED = r"(?:[夏冬][期季]|(?:早霜|晩霜)期?(?:[・、](?:早霜|晩霜)期?)?|農作物の生育期)"
SEASON = rf"(?:{_NAMED}\({_DATED}\)|{_DATED}|{_NAMED})"

_TEN_DAYS = {"上旬": (1, 10), "中旬": (11, 20), "下旬": (21, 31)}
# 晩霜 has a first day and 早霜 a last one. Their other ends meet in high summer, when there is no frost to judge.
_LATE_FROST_ENDS, _EARLY_FROST_BEGINS = (7, 31), (8, 1)
_ASSUMED = {"夏": ((6, 1), (9, 30)), "冬": ((10, 1), (5, 31))}


def read_season(wording: str) -> Season:
    """Reads text that matches `SEASON`. Raises ValueError for a day that no calendar has."""
    return Season(wording=wording, spans=tuple(_span(text) for text in re.findall(_SPAN, wording)))


def in_season(season: Season | None, day: date) -> bool:
    """Returns whether the day is in the season.

    An undated 夏期 or 冬期 gets assumed dates. Any other undated season is taken to be on.
    """
    if season is None:
        return True
    if season.spans:
        return season.covers(day)
    assumed = _ASSUMED.get(season.wording[0])
    return assumed is None or Season(wording="", spans=(assumed,)).covers(day)


def has_assumed_dates(season: Season | None) -> bool:
    return season is not None and not season.spans and season.wording[0] in _ASSUMED


def _span(text: str) -> tuple[MonthDay, MonthDay]:
    days = [_days(*parts) for parts in re.findall(r"(\d+)月?(?:(\d+)日|([上中下]旬))?", text)]
    if "以降" in text:
        return days[0][0], _LATE_FROST_ENDS if days[0][0] <= _LATE_FROST_ENDS else (12, 31)
    if "早霜" in text:
        return _EARLY_FROST_BEGINS, days[0][1]
    return days[0][0], days[-1][1]


def _days(month_text: str, day: str, part: str) -> tuple[MonthDay, MonthDay]:
    month = int(month_text)
    length = calendar.monthrange(2024, month)[1]  # a leap year
    first, last = (int(day), int(day)) if day else _TEN_DAYS.get(part, (1, 31))
    if not 1 <= first <= length:
        raise ValueError(f"month {month} has no day {first}")
    return (month, first), (month, min(last, length))
