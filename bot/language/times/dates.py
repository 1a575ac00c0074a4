"""Dates as people write them: 12/20, 12月20日, 二十日, 2025年11月, 12月下旬."""

import calendar
import re
from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

from bot.language.numerals import TWO_DIGITS, whole_number
from bot.language.times.patterns import scan, source_of

_REIWA_ZERO = 2018
_LEAP_YEAR = 2024
_LONGEST_SEARCH = 8 * 366  # days; no 29 February is further off
_DAY = rf"(?P<day>{TWO_DIGITS})日(?!間|(?<!\d日)[市町])"  # not 四日市
_PIECES = {
    **dict.fromkeys(("上旬", "初め", "はじめ", "頭"), (1, 10)),
    **dict.fromkeys(("中旬", "半ば"), (11, 20)),
    **dict.fromkeys(("下旬", "終わり"), (21, 31)),
    **dict.fromkeys(("末日", "末"), (31, 31)),
}
_YEARS = r"20\d\d|令和\d\d?"
_IN_FIGURES = re.compile(
    rf"(?<![\d/.])(?:(?P<year>{_YEARS})[/年-])?(?P<month>\d\d?)"
    r"(?:/|(?<=\d{4}-\d)-|(?<=\d{4}-\d\d)-)(?P<day>\d\d?)(?!\d)日?"
)
_YEAR = f"(?P<year>{_YEARS})年"
_IN_A_MONTH = re.compile(
    rf"(?<![\d/.])(?:{_YEAR}の?)?(?P<month>{TWO_DIGITS})(?:月|がつ)(?:の?(?:{_DAY}|(?P<piece>{'|'.join(_PIECES)})))?"
)
_FORMS = (_IN_FIGURES, _IN_A_MONTH, re.compile(rf"(?<!\d){_YEAR}"), re.compile(rf"(?<![/.]){_DAY}"))
DATE_OF_A_YEAR = f"(?!{_YEARS})(?:{source_of(_IN_FIGURES)}|{source_of(_IN_A_MONTH)})"  # any year
DATE = f"(?:{'|'.join(map(source_of, _FORMS))})"


class Date(NamedTuple):
    """A date with 0 for each part that is not said. With none said, it is a whole month."""

    year: int
    month: int
    day: int

    def nearest(self, start: date, *, ahead: bool) -> date:
        """Returns the first day that it names, the nearest time that it does so from `start`."""
        if self.year:
            return date(self.year, self.month or 1, self.day or 1)
        days = (start + timedelta(count if ahead else -count) for count in range(_LONGEST_SEARCH))
        found = next(day for day in days if self.month in (0, day.month) and self.day in (0, day.day))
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


class WrittenDate(NamedTuple):
    start: int
    end: int
    date: Date
    exists: bool  # 2月30日 and 12/0 are spotted too, so that a strict reader can refuse them
    piece: str = ""  # of the month: 上旬, 末

    @property
    def is_only_a_day(self) -> bool:
        return not self.date.year and not self.date.month

    @property
    def days(self) -> tuple[int, int]:
        """Returns the first and the last day of its month that it may mean."""
        first, last = (self.date.day,) * 2 if self.date.day else _PIECES.get(self.piece, (1, 31))
        length = calendar.monthrange(self.date.year or _LEAP_YEAR, self.date.month or 1)[1]
        return min(first, length), min(last, length)


def find_dates(text: str) -> Iterator[WrittenDate]:
    return scan(text, date_at)


def date_at(text: str, offset: int) -> WrittenDate | None:
    match = next(filter(None, (form.match(text, offset) for form in _FORMS)), None)
    if match is None:
        return None
    written = {name: words for name, words in match.groupdict().items() if words}
    piece = written.pop("piece", "")
    numbers = {name: _number(words) for name, words in written.items()}
    found = Date(numbers.get("year", 0), numbers.get("month", 0), numbers.get("day", 0))
    return WrittenDate(offset, match.end(), found, all(numbers.values()) and found.exists, piece)


def _number(words: str) -> int:
    return _REIWA_ZERO + int(words[2:]) if words.startswith("令和") else whole_number(words)
