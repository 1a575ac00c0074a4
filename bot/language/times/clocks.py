"""Times of the day: 6時半, 22:00, 午後三時, 正午, 夕方."""

import re
from collections.abc import Iterator
from datetime import time, timedelta
from typing import NamedTuple

from bot.language.data_files import beside, table
from bot.language.numerals import TWO_DIGITS, whole_number
from bot.language.times.patterns import scan, source_of


class DayPart(NamedTuple):
    """Hours from midnight, which pass 24 for the night."""

    first: int
    last: int

    @classmethod
    def of(cls, cell: str) -> "DayPart":
        return cls(*map(int, cell.split()))

    @property
    def is_night(self) -> bool:
        return self.first >= 18

    @property
    def is_morning(self) -> bool:
        return self.last <= 12

    @property
    def holds_noon(self) -> bool:
        return self.first < 12 < self.last

    def hour_of(self, written: int) -> int:
        """Returns the hour that is meant: 夜2時 is 26, 夜8時 is 20, and 昼2時 is 14."""
        if self.is_night and written <= 12:
            return written + (24 if written < 6 else 12)
        is_afternoon = written < 6 if self.holds_noon else self.first >= 12 > written
        return written + 12 * is_afternoon


_ROWS = table(beside(__file__, "day_parts.tsv"))
_PARTS = {word: DayPart.of(hours) for hours, *cells in _ROWS for word in " ".join(cells).split()}
_PART = re.compile("|".join(word for _, words, *_ in _ROWS for word in words.split()))
_FOR_A_WHILE = r"一時(?![半にとの頃迄過現時以ー\d\W]|から|まで|ごろ|[一二三四五六七八九十]+分|$)"  # 一時停止, 夜一時雪
_CLOCK = re.compile(
    rf"(?:(?P<part>(?i:{'|'.join(_PARTS)}))の? ?)?"
    rf"(?:(?!{_FOR_A_WHILE})(?P<hour>{TWO_DIGITS})"
    rf"(?:時(?!間)(?:(?P<half>半)|(?P<minute>{TWO_DIGITS})分)?|:(?P<digits>\d\d)(?!\d))|正午)"
)
PART = source_of(_PART)
CLOCK = source_of(_CLOCK)


class ClockTime(NamedTuple):
    start: int
    end: int
    hour: int  # as it is written
    minute: int = 0
    part: DayPart | None = None
    is_open: bool = False  # 3時 may be either; 3:00, 15時 and 午後3時 may not

    @property
    def exists(self) -> bool:
        is_contrary = self.part is not None and self.part.is_morning and self.hour > 12
        return self.hour <= 24 and self.minute < 60 and not is_contrary

    @property
    def is_twelve_either_way(self) -> bool:
        """Says whether it is 午前12時 or 午後12時, which some people write for noon and others for midnight."""
        return self.hour == 12 and self.part in (_PARTS["午前"], _PARTS["午後"])

    def since_midnight(self, within: DayPart | None = None) -> timedelta:
        """Returns the time that is meant. `within` is a part of the day that other words name, as 今夜 does."""
        part = self.part or within
        hour = part.hour_of(self.hour) if part else self.hour
        is_the_morning_after = within is not None and within.is_night and hour < 12  # 今夜の午前2時
        return timedelta(hours=hour + 24 * is_the_morning_after, minutes=self.minute)


def find_clock_times(text: str) -> Iterator[ClockTime]:
    return scan(text, clock_at)


def clock_at(text: str, offset: int) -> ClockTime | None:
    match = _CLOCK.match(text, offset)
    if match is None:
        return None
    if not match["hour"]:
        return ClockTime(offset, match.end(), 12)
    hour, part = whole_number(match["hour"]), _PARTS.get((match["part"] or "").lower())
    minute = 30 if match["half"] else whole_number(match["minute"] or match["digits"] or "0")
    return ClockTime(offset, match.end(), hour, minute, part, is_open=not part and not match["digits"] and hour <= 12)


def part_at(text: str, offset: int) -> tuple[DayPart, int] | None:
    """Returns the part of the day that begins at an offset, and where its word ends."""
    match = _PART.match(text, offset)
    return (_PARTS[match[0]], match.end()) if match else None


def on_the_clock(since_midnight: timedelta) -> time:
    return time(*divmod(since_midnight.seconds // 60, 60))
