"""The stretch of time that a question names: 今夜, 明日の朝6時, 昨夜から, この3時間."""

from datetime import datetime, timedelta
from enum import StrEnum
from typing import NamedTuple

from bot.language.lazy_regex import regex
from criteria.history import DAY, HOUR, day_of, start_of

_DAY_BEGINS = timedelta(hours=4)  # at 2 a.m., 今夜 is this night and 明日の朝 is a few hours off


class Anchor(StrEnum):
    """What a period's hours are counted from. The letters travel in buttons."""

    NOW = "n"
    MIDNIGHT = "d"
    WAKING_DAY = "w"  # the midnight before the evening that people are still in
    NEXT = "x"  # whichever midnight makes it the next such time
    LAST = "l"  # or the latest
    MONTH = "m"
    YEAR = "y"
    WINTER = "s"  # 1 November
    ONSET = "o"  # when the rain or snow began, which only the readings can tell


class Period(NamedTuple):
    anchor: Anchor
    start: int = 0
    end: int | None = None  # None for "until now"

    def span(self, now: datetime) -> tuple[datetime, datetime]:
        origin = self._origin(now)
        return origin + HOUR * self.start, now if self.end is None else origin + HOUR * self.end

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
            case Anchor.MONTH:
                return today.replace(day=1)
            case Anchor.YEAR:
                return today.replace(month=1, day=1)
            case Anchor.WINTER:
                return today.replace(year=today.year - (today.month < 11), month=11, day=1)


# A word's day, counted from today, and its hours if it names a part of the day too.
_DAYS: dict[str, tuple[int, tuple[int, int] | None]] = {
    **dict.fromkeys(("一昨日", "おととい", "おとつい"), (-2, None)),
    **dict.fromkeys(("昨夜", "昨晩", "ゆうべ", "夕べ", "一晩で", "ひと晩で", "夜のうちに", "夜の間に"), (-1, (18, 30))),
    **dict.fromkeys(("昨日", "きのう"), (-1, None)),
    **dict.fromkeys(("今朝", "けさ"), (0, (0, 9))),
    **dict.fromkeys(("今夜", "今晩", "こんや", "こんばん"), (0, (18, 30))),
    **dict.fromkeys(("今日", "きょう", "本日"), (0, None)),
    **dict.fromkeys(("明後日", "あさって"), (2, None)),
    **dict.fromkeys(("明朝", "翌朝"), (1, (6, 9))),
    **dict.fromkeys(("明日", "あした", "あす"), (1, None)),
}
_PARTS = {
    **{"未明": (0, 3), "明け方": (3, 6), "早朝": (3, 6), "朝": (6, 9), "午前": (0, 12), "日中": (9, 18)},
    **{"昼": (9, 15), "午後": (12, 24), "夕方": (15, 18), "夜中": (21, 27), "深夜": (21, 27), "夜": (18, 30)},
    **{"晩": (18, 30), "正午": (12, 12)},
}
_LONG = {
    "(?:降り|ふり|積もり)(?:始め|はじめ|出し|だし)|総雨量|連続雨量|累[積計加]": Period(Anchor.ONSET),
    "日付が変わ|日付け?変わ": Period(Anchor.MIDNIGHT),
    "今年|ことし": Period(Anchor.YEAR),
    "今月": Period(Anchor.MONTH),
    "この冬|今冬|今季|今[しシ]ー[ずズ][んン]": Period(Anchor.WINTER),
    "今週|(?<![2-9])週間": Period(Anchor.NOW, -7 * 24),
}
_LONG_PERIODS = [(regex(pattern), period) for pattern, period in _LONG.items()]
_DAY = regex("|".join(_DAYS))
_PART = regex("|".join(_PARTS))
_CLOCK = regex(r"(\d{1,2})(?:時(?!間)|:\d\d)")
_LENGTH = regex(r"(\d{1,3}) ?(時間|h|週間|日間|日(?=で|前|後|の))(後|前(?!から|より|と比|に比))?")
_HOURS_IN = {"日": 24, "週": 7 * 24}
_AFTERNOON = ("午後", "夕方", "夜", "晩")


def period_in(text: str, *, ahead: bool) -> Period | None:
    """`ahead` says which way to look where the words do not."""
    for pattern, period in _LONG_PERIODS:
        if pattern.search(text):
            return period
    return _by_the_calendar(text, ahead=ahead) or _by_length(text, ahead=ahead)


def _by_length(text: str, *, ahead: bool) -> Period | None:
    match = _LENGTH.search(text.replace("半日", "12時間"))
    if match is None:
        return None
    hours = int(match[1]) * _HOURS_IN.get(match[2][0], 1)
    if match[3]:  # a moment, not a stretch
        moment = hours if match[3] == "後" else -hours
        return Period(Anchor.NOW, moment, moment)
    return Period(Anchor.NOW, 0, hours) if ahead else Period(Anchor.NOW, -hours)


def _by_the_calendar(text: str, *, ahead: bool) -> Period | None:
    day = _DAY.search(text)
    offset, hours = _DAYS[day[0]] if day else (0, None)
    after = day.end() if day else 0
    part, clock = _PART.search(text, after), _CLOCK.search(text, after)
    if clock and int(clock[1]) <= 24:
        hour = _hour_of(int(clock[1]), part[0] if part else "", hours)
        hours = hour, hour
    elif part and hours is None:
        hours = _PARTS[part[0]]
    elif day is None:
        return None
    first, last = hours or (0, 24)
    rest = text[max(each.end() for each in (day, part, clock) if each) :].removeprefix("ごろ").removeprefix("頃")
    if day is None:
        anchor = Anchor.NEXT if ahead else Anchor.LAST
    else:
        anchor = Anchor.WAKING_DAY if offset > 0 or (ahead and first >= 18) else Anchor.MIDNIGHT
    start, end = 24 * offset + first, 24 * offset + last
    if not ahead and rest.startswith(("から", "以降")):
        return Period(anchor, start)
    if ahead and rest.startswith("まで"):
        return Period(anchor, -24, end)
    return Period(anchor, start, end)


def _hour_of(hour: int, part: str, within: tuple[int, int] | None) -> int:
    """今夜2時 is after midnight, and 今夜8時 is 20時."""
    is_night = part in ("夜", "晩", "夜中", "深夜") or (within is not None and within[0] >= 18)
    if is_night and hour < 6:
        return hour + 24
    return hour + 12 if hour <= 12 and (is_night or (part in _AFTERNOON and hour < 12)) else hour
