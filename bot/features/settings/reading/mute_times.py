"""When a chat wants quiet: for a length (3時間), until a time (6時まで), or every day between two (22時〜6時)."""

import re
from datetime import datetime, time, timedelta
from typing import NamedTuple

from bot.language.numerals import values
from bot.language.periods import Anchor, Period, hour_of
from criteria.history import DAY, HOUR, day_of, start_of

LONGEST_MUTE = timedelta(days=7)
LONGEST_QUIET = timedelta(hours=16)  # 10時から6時 more likely means 22時 than twenty hours of every day

_MORNING = 6
_UNITS = {"m|min|分間?": "minutes", "h|hr|時間": "hours", "d|日間?": "days"}
_PART = "午前|午後|早朝|朝|昼|夕方|夜中|深夜|夜|晩"
_CLOCK = rf"(?:(?:{_PART})の?)?(?:\d\d?(?::\d\d|時(?!間)(?:半|\d\d?分)?)|正午)"
_DAY = "明日|あした|あす|明(?=朝)|翌日?|今日|きょう|今(?=[朝夜晩])"
_BETWEEN = rf"(?:毎[日晩夜]の?)?({_CLOCK}|\d\d?)(?:[-~〜ー−–—]|から)(?:翌日?の?)?({_CLOCK}|\d\d?(?![\d時:分日]))"
_UNTIL = rf"(?:({_DAY})の?)?({_CLOCK}|朝)(?:ごろ|頃)?(?:まで|迄)"
_ALL_TODAY = "(?:今日|きょう|本日)は?(?:1日|いっぱい|中)"
_LENGTH = r"(?<![\d月.])(?:\d+(?:\.\d+)?(?:時間半?|分間?|日間?|週間))+(?!まで|から)"
_ANY = re.compile(f"{_BETWEEN}|{_UNTIL}|{_ALL_TODAY}|{_LENGTH}")


class Hours(NamedTuple):
    start: time
    end: time


Quiet = timedelta | datetime | Hours


def quiet_in(sentence: str, written: datetime) -> Quiet | None:
    match = _ANY.search(_plain(sentence))
    return read_quiet(match[0], written) if match else None


def read_quiet(text: str, written: datetime) -> Quiet | None:
    """The whole text must be understood, since a wrong guess keeps warnings from people."""
    text = _plain(text)
    if match := re.fullmatch(f"{_BETWEEN}(?:まで)?", text):
        return _hours(match[1], match[2])
    if match := re.fullmatch(_UNTIL, text):
        return _until(match[1], match[2], written)
    if re.fullmatch(_CLOCK, text):
        return _until(None, text, written)
    if re.fullmatch(_ALL_TODAY, text):
        return start_of(day_of(written)) + DAY
    return _length(text)


def _plain(text: str) -> str:
    unspaced = re.sub(r"(?<!\d) | (?!\d)", "", text.lower())
    return re.sub("[〇一二三四五六七八九十]{1,3}(?=[時分日週])", lambda match: f"{values(match[0])[0]:.0f}", unspaced)


def _hours(first: str, last: str) -> Hours | None:
    start, end = _since_midnight(first), _since_midnight(last)
    if start is None or end is None or not timedelta() < (end - start) % DAY <= LONGEST_QUIET:
        return None
    return Hours(_on_the_clock(start), _on_the_clock(end))


def _on_the_clock(since_midnight: timedelta) -> time:
    return time(*divmod(since_midnight.seconds // 60, 60))


def _until(day: str | None, clock: str, written: datetime) -> datetime | None:
    tonight = day == "今" and not clock.startswith("朝")
    since_midnight = HOUR * _MORNING if clock == "朝" else _since_midnight(clock)
    if since_midnight is None:
        return None
    today = start_of(day_of(written))
    if day is None or day.startswith("翌") or (tonight and since_midnight >= DAY):
        until = today + since_midnight % DAY
        return until if until > written else until + DAY
    if day.startswith(("明", "あ")):
        today, _ = Period(Anchor.WAKING_DAY, 24).span(written)
    return today + since_midnight if today + since_midnight > written else None


def _since_midnight(clock: str) -> timedelta | None:
    hour, minute, *_ = [*map(int, re.findall(r"\d+", clock.replace("正午", "12").replace("半", "30"))), 0]
    if hour > 24 or minute > 59:
        return None
    part = re.match(_PART, clock)
    return timedelta(hours=hour_of(hour, part[0] if part else ""), minutes=minute)


def _length(text: str) -> timedelta | None:
    total = timedelta()
    text = re.sub("^1週間$", "7日", text.replace("時間半", "時間30分"))
    for count, unit, _ in re.findall(r"(\d{1,5}(?:\.\d{1,2})?)(\D*)|(.)", text):
        name = next((name for pattern, name in _UNITS.items() if re.fullmatch(pattern, unit)), None)
        if not count or name is None:
            return None
        total += timedelta(**{name: float(count)})
    return total if timedelta() < total <= LONGEST_MUTE else None
