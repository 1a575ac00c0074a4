"""The stretch of time that a question names: 今夜, 明日の朝6時, 昨夜から, この3時間, 12月20日から22日."""

import re
from datetime import datetime, timedelta
from enum import StrEnum
from typing import NamedTuple

from bot.language.data_files import beside, table
from bot.language.dates import Date, dates_in
from criteria.history import DAY, HOUR, day_of, start_of

_DAY_BEGINS = timedelta(hours=4)  # at 2 a.m., 今夜 is this night and 明日の朝 is a few hours off


class Anchor(StrEnum):
    """What a period's hours are counted from. The letters travel in buttons."""

    NOW = "n"
    MIDNIGHT = "d"
    WAKING_DAY = "w"  # the midnight before the evening that people are still in
    NEXT = "x"  # whichever midnight makes it the next such time
    LAST = "l"  # or the latest
    WEEK = "k"  # Monday
    MONTH = "m"
    LAST_MONTH = "p"
    YEAR = "y"
    LAST_YEAR = "z"
    YEAR_BEFORE_LAST = "Z"
    WINTER = "s"  # 1 November
    ONSET = "o"  # when the rain or snow began, which only the readings can tell


_YEARS = (Anchor.YEAR, Anchor.LAST_YEAR, Anchor.YEAR_BEFORE_LAST)


class Period(NamedTuple):
    anchor: Anchor
    start: int = 0
    end: int | None = None  # None for "until now"
    dates: tuple[Date, ...] = ()  # if any, `start` counts from the first, and `end` from the last day of the last

    @property
    def is_moment(self) -> bool:
        return self.start == self.end and len(self.dates) < 2

    def span(self, now: datetime) -> tuple[datetime, datetime]:
        first, last = self._midnights(now) if self.dates else (self._origin(now),) * 2
        return first + HOUR * self.start, now if self.end is None else last + HOUR * self.end

    def _midnights(self, now: datetime) -> tuple[datetime, datetime]:
        origin = now if self.anchor in (Anchor.NEXT, Anchor.LAST) else self._origin(now)
        first = self.dates[0].nearest(day_of(origin), ahead=self.anchor is not Anchor.LAST)
        last = self.dates[-1].last_day(self.dates[-1].nearest(first, ahead=True))
        return start_of(first), start_of(max(first, last))

    def _origin(self, now: datetime) -> datetime:
        today = start_of(day_of(now))
        match self.anchor:
            case Anchor.NOW | Anchor.ONSET:
                return now
            case Anchor.MIDNIGHT:
                return today
            case Anchor.WAKING_DAY:
                return start_of(day_of(now - _DAY_BEGINS))
            case Anchor.NEXT:
                return today if today + HOUR * (self.end or self.start) > now else today + DAY
            case Anchor.LAST:
                return today if today + HOUR * self.start <= now else today - DAY
            case Anchor.WEEK:
                return today - DAY * today.weekday()
            case Anchor.MONTH:
                return today.replace(day=1)
            case Anchor.LAST_MONTH:
                return (today - DAY * today.day).replace(day=1)
            case Anchor.YEAR | Anchor.LAST_YEAR | Anchor.YEAR_BEFORE_LAST:
                return today.replace(year=today.year - _YEARS.index(self.anchor), month=1, day=1)
            case Anchor.WINTER:
                return today.replace(year=today.year - (today.month < 11), month=11, day=1)


def _hours(cell: str) -> tuple[int, int]:
    first, last = cell.split()
    return int(first), int(last)


_DAYS = {
    word: (int(offset), _hours(hours) if hours else None)
    for offset, hours, words in table(beside(__file__, "days.tsv"))
    for word in words.split()
}
_PARTS = {word: _hours(hours) for hours, words in table(beside(__file__, "day_parts.tsv")) for word in words.split()}
_LONG = {
    "(?:降り|ふり|積もり)(?:始め|はじめ|出し|だし)|総雨量|連続雨量|累[積計加]": Period(Anchor.ONSET),
    "日付が変わ|日付け?変わ": Period(Anchor.MIDNIGHT),
    "今年|ことし": Period(Anchor.YEAR),
    "一昨年|おととし": Period(Anchor.YEAR_BEFORE_LAST, 0, 24, (Date(0, 1, 1), Date(0, 12, 31))),
    "去年|昨年": Period(Anchor.LAST_YEAR, 0, 24, (Date(0, 1, 1), Date(0, 12, 31))),
    "今月|こんげつ": Period(Anchor.MONTH),
    "先月|せんげつ": Period(Anchor.LAST_MONTH, 0, 24, (Date(0, 0, 0),)),
    **{
        f"{week}の?{day}曜日?": Period(Anchor.WEEK, 24 * (monday + offset), 24 * (monday + offset + 1))
        for week, monday in (("先[々先]週", -14), ("先週", -7), ("今週", 0))
        for offset, day in enumerate("月火水木金土日")
    },
    "先[々先]週": Period(Anchor.WEEK, -14 * 24, -7 * 24),
    "先週|せんしゅう": Period(Anchor.WEEK, -7 * 24, 0),
    "この冬|今冬|今季|今[しシ]ー[ずズ][んン]": Period(Anchor.WINTER),
    "今週|(?<!\\d)週間": Period(Anchor.NOW, -7 * 24),
}
_LONG_PERIODS = [(re.compile(pattern), period) for pattern, period in _LONG.items()]
_DAY = re.compile("|".join(_DAYS))
_PART = re.compile("|".join(_PARTS))
_CLOCK = re.compile(r"(\d{1,2})(?:時(?!間)|:\d\d)")
_LENGTH = re.compile(r"(?<![\d月])(\d{1,3}) ?(時間|h|週間|日間?|[かけヶヵ]月|年(?=前))(後|前(?!から|より|と比|に比))?")
_HOURS_IN = {"日": 24, "週": 7 * 24, "年": 365 * 24, **dict.fromkeys("かけヶヵ", 30 * 24)}
_DATED = (Anchor.MONTH, Anchor.LAST_MONTH, *_YEARS)  # 先月の20日
_ONWARDS = ("から", "以降")
_UNTIL = re.compile("から|以降|[~〜]")
_PAST_TENSE = re.compile("[っしいてれえ]た(?![いら])|さっき|先ほど|時点")
_LONGEST_AHEAD = 7 * 24
_AFTERNOON = ("午後", "ごご", "夕方", "ゆうがた")


def period_in(text: str, *, ahead: bool) -> Period | None:
    """`ahead` says which way to look where the words do not."""
    named = next(((period, match) for pattern, period in _LONG_PERIODS if (match := pattern.search(text))), None)
    nearest = Anchor.NEXT if ahead else Anchor.LAST
    if dated := _by_date(text, named[0].anchor if named and named[0].anchor in _DATED else nearest):
        return dated
    if named:
        period, match = named
        return period._replace(end=None) if text.startswith(_ONWARDS, match.end()) else period
    return _by_the_day(text, ahead=ahead) or _by_length(text, ahead=ahead)


def todays_unless_past(period: Period | None, text: str) -> Period | None:
    """An hour with no day is yesterday's only in the past tense: at dawn, 15時の風は is still to come."""
    if period is None or period.anchor is not Anchor.LAST or period.dates or _PAST_TENSE.search(text):
        return period
    is_within_a_day = period.end is not None and period.end <= 24
    return period._replace(anchor=Anchor.MIDNIGHT) if is_within_a_day else period


def _by_date(text: str, anchor: Anchor) -> Period | None:
    found = list(dates_in(text))[:2]
    if not found:
        return None
    dates, ends = zip(*found, strict=True)
    after_first, after_last = text[ends[0] : ends[-1] if len(ends) > 1 else None], text[ends[-1] :]
    own, *onwards = _UNTIL.split(after_first, maxsplit=1)
    start, end = _hours_in(own) or (0, 24)
    if len(dates) > 1:
        return Period(anchor, start, (_hours_in(after_last) or (0, 24))[1], dates)
    if anchor is Anchor.NEXT and "まで" in own:
        return Period(anchor, -_LONGEST_AHEAD, end, dates)
    if onwards and (until := _hours_in(onwards[0])) and not _DAY.search(onwards[0]):  # 20日22時から6時
        return Period(anchor, start, until[1] + 24 * (until[1] <= start), dates)
    return Period(anchor, start, None if onwards and anchor is not Anchor.NEXT else end, dates)


def _hours_in(text: str, within: tuple[int, int] | None = None) -> tuple[int, int] | None:
    """Of a clock time, or else of the part of the day. `within` is the part that the day's own word names."""
    part, clock = _PART.search(text), _CLOCK.search(text)
    if clock and int(clock[1]) <= 24:
        hour = hour_of(int(clock[1]), part[0] if part else "", within)
        return hour, hour
    return within or (_PARTS[part[0]] if part else None)


def _by_length(text: str, *, ahead: bool) -> Period | None:
    match = _LENGTH.search(text.replace("半日", "12時間"))
    if match is None:
        return None
    hours = int(match[1]) * _HOURS_IN.get(match[2][0], 1)
    if match[3]:  # a moment, not a stretch
        moment = hours if match[3] == "後" else -hours
        return Period(Anchor.NOW, moment, moment)
    return Period(Anchor.NOW, 0, hours) if ahead else Period(Anchor.NOW, -hours)


def _by_the_day(text: str, *, ahead: bool) -> Period | None:
    day = _DAY.search(text)
    offset, within = _DAYS[day[0]] if day else (0, None)
    after = day.end() if day else 0
    part, clock, hours = _PART.search(text, after), _CLOCK.search(text, after), _hours_in(text[after:], within)
    if day is None and hours is None:
        return None
    first, last = hours or (0, 24)
    rest = text[max(each.end() for each in (day, part, clock) if each) :].removeprefix("ごろ").removeprefix("頃")
    if day is None:
        anchor = Anchor.NEXT if ahead else Anchor.LAST
    else:
        anchor = Anchor.WAKING_DAY if offset > 0 or (ahead and first >= 18) else Anchor.MIDNIGHT
    start, end = 24 * offset + first, 24 * offset + last
    if not ahead and rest.startswith(_ONWARDS):
        return Period(anchor, start)
    if ahead and rest.startswith("まで"):
        is_noon = part is not None and part[0].endswith(("昼", "ひる")) and clock is None
        return Period(anchor, -24, 24 * offset + 12 if is_noon else end)
    return Period(anchor, start, end)


def hour_of(hour: int, part: str, within: tuple[int, int] | None = None) -> int:
    """今夜2時 is 26時, 今夜8時 is 20時, and 昼2時 is 14時."""
    is_night = part in ("夜", "のよる", "晩", "夜中", "よなか", "深夜") or (within is not None and within[0] >= 18)
    if is_night and hour < 6:
        return hour + 24
    is_afternoon = (part in _AFTERNOON and hour < 12) or (part in ("昼", "ひる") and hour < 6)
    return hour + 12 if is_afternoon or (is_night and hour <= 12) else hour
