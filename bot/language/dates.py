"""Dates as people write them: 12/20, 12月20日, 20日, 2025年11月."""

import calendar
import re
from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

_REIWA_ZERO = 2018
_LEAP_YEAR = 2024
_LONGEST_SEARCH = 8 * 366  # days; no 29 February is further off
_DATE = re.compile(
    r"(?<![\d/.])(?:(?P<year>20\d\d|令和\d\d?)[年/-])?"
    r"(?:(?P<month>\d\d?)(?:月の?|/(?=\d)|(?<=\d{4}-\d\d)-))?"
    r"(?:(?P<day>\d\d?)(?:日|(?<=[/-]\d)|(?<=[/-]\d\d))(?!(?<!日)\d))?"
)
# With no month, these make a number of days: この3日, 3日間, 2日で.
_COUNTED_BEFORE = ("この", "ここ", "過去", "直近", "最近", "あと", "今後", "先", "丸")
_COUNTED_AFTER = re.compile("間|前|後|分|ほど|[くぐ]らい|以内|連続|続|目|で|あたり")
_TIME_OF_DAY = re.compile("の?(?:[朝昼夕夜晩]|午[前後]|未明|\\d)")


class Date(NamedTuple):
    """0 for each part that is not said. With none said, it is a whole month."""

    year: int
    month: int
    day: int

    def nearest(self, start: date, *, ahead: bool) -> date:
        """The first day that it names, the nearest time that it does so from `start`."""
        if self.year:
            return date(self.year, self.month or 1, self.day or 1)
        days = (start + timedelta(count if ahead else -count) for count in range(_LONGEST_SEARCH))
        found = next(each for each in days if self.month in (0, each.month) and self.day in (0, each.day))
        return found if self.day else found.replace(day=1)

    def last_day(self, first: date) -> date:
        month = 12 if self.year and not self.month else first.month
        return first.replace(month=month, day=first.day if self.day else calendar.monthrange(first.year, month)[1])

    @property
    def exists(self) -> bool:
        is_whole = not (self.year and self.day and not self.month)
        return (
            is_whole
            and self.month <= 12
            and self.day <= calendar.monthrange(self.year or _LEAP_YEAR, self.month or 1)[1]
        )


def dates_in(text: str) -> Iterator[tuple[Date, int]]:
    """Each with where it ends."""
    for match in _DATE.finditer(text):
        year = match["year"] or "0"
        number = _REIWA_ZERO + int(year[2:]) if year.startswith("令和") else int(year)
        found = Date(number, int(match["month"] or 0), int(match["day"] or 0))
        if any(found) and found.exists and (found.year or found.month or not _counts_days(match)):
            yield found, match.end()


def _counts_days(match: re.Match[str]) -> bool:
    before, after = match.string[: match.start()], match.string[match.end() :]
    is_one_day = match[0] == "1日" and not before.endswith(("月", "月の", "から")) and not after.startswith("から")
    if is_one_day and not _TIME_OF_DAY.match(after):  # 1日の降雪量
        return True
    return before.endswith(_COUNTED_BEFORE) or (_COUNTED_AFTER.match(after) is not None and not before.endswith("から"))
