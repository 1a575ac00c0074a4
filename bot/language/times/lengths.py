"""Lengths of time: 12時間, 一時間半, 90分, 半日, 3日間, 1h30m."""

import re
from collections.abc import Iterator
from datetime import timedelta
from typing import NamedTuple

from bot.language.numerals import IN_KANA, NUMBER, TWO_DIGITS, values
from bot.language.times.clocks import CLOCK, PART
from bot.language.times.patterns import DASH, TO, scan
from criteria.history import DAY, HOUR

_MINUTE = timedelta(minutes=1)
_LONGEST = 100 * 365 * DAY  # a longer one would count back to before the calendar
_MINUTES, _HOURS = "分間?(?!の\\d)|min", "時間|じかん|hr?(?![a-z])"  # not 3分の1
_UNITS = {
    f"{_MINUTES}|m": _MINUTE,
    _HOURS: HOUR,
    "日間?|d": DAY,
    "週間": 7 * DAY,
    "[かけヶヵゕゖカケ]月間?": 30 * DAY,
    "年(?=前)": 365 * DAY,
}
_NUMBER = rf"(?<![\d.])(?:{NUMBER}|{IN_KANA}(?=じかん))"
_COUNT = re.compile(rf"(?P<number>{_NUMBER}) ?(?P<unit>{'|'.join(_UNITS)})(?P<half>(?<=[間月ん])半)?")
_WORDS = {"半日|はんにち": 12 * HOUR, "一昼夜|いちにち": DAY}
_IMPLYING = {
    "[一ひ]と?晩|ひとばん": 12 * HOUR,
    r"(?<![今明昨本前\d])日(?=降[雪水]|雨量)": DAY,
    "毎時|時間[あ当]たり|時間(?=雨量)": HOUR,
}
_WORD = re.compile("|".join(f"({pattern})" for pattern in (*_WORDS, *_IMPLYING)))
# Only these make 3日 so many days and not the 3rd.
_BEFORE_DAYS = re.compile(rf"(?:この|ここ|過去|直近|最近|あと|今後|先|丸)(?:\d(?:、|{DASH}))?$")
_AFTER_DAYS = re.compile("前|後|先|ほど|以内|連続|も?続|以上続|目")
_LOOSELY_AFTER_DAYS = re.compile("分|[くぐ]らい|で|あたり")
_AFTER_A_FEW_DAYS = re.compile(r"だけ|も|雨量|降雪|(?<=が.日)(?:$|\W|なら|だと)")
_AFTER_THE_FIRST = re.compile(rf"{TO}|以降|まで|[ の]?(?:{CLOCK}|{PART})")
_BEFORE_THE_LAST_DATE = re.compile(rf"[\d日]{TO}$(?<![今昨明本]日から)")
WITHIN_A_DAY = rf"(?:(?!\d+[、,。]){_NUMBER} ?(?:(?:{_HOURS})(?:半|{TWO_DIGITS}分)?|{_MINUTES})|半日)"


class Length(NamedTuple):
    start: int
    end: int
    duration: timedelta
    is_in_days: bool = False  # or in weeks or months
    is_implied: bool = False  # by a word such as 毎時 or 一晩

    @property
    def hours(self) -> float:
        return self.duration / HOUR


def find_lengths(text: str) -> Iterator[Length]:
    return scan(text, length_at)


def length_at(text: str, offset: int) -> Length | None:
    """Reads a length in a sentence, where 3m is metres and 3日 may be a date. One that is taken back is left out."""
    count = _COUNT.match(text, offset)
    length = _counted(count) if count and _is_a_length(count) else _worded(text, offset)
    return None if length is None or text.startswith(("ではなく", "じゃなく"), length.end) else length


def whole_length(text: str) -> timedelta | None:
    """Reads a text that can be nothing but a length, in which 3m is minutes and 3日 is days."""
    count = _COUNT.match(text)
    length = _counted(count) if count else _worded(text, 0)
    return length.duration if length and length.end == len(text) and not length.is_implied else None


def _counted(count: re.Match[str]) -> Length | None:
    """Adds to a count those in the next smaller unit that follow it: 1時間30分."""
    unit = _unit_of(count)
    number = values(count["number"])[0] + 0.5 * bool(count["half"])
    if number > _LONGEST / unit:
        return None
    length = Length(count.start(), count.end(), unit * number, is_in_days=unit >= DAY)
    following = _COUNT.match(count.string, count.end())
    if following and _goes_on(count, following) and (rest := _counted(following)) and rest.duration < unit:
        return Length(length.start, rest.end, length.duration + rest.duration)
    return length


def _goes_on(count: re.Match[str], following: re.Match[str]) -> bool:
    """Says whether two counts are one length, as 1h30m is and 12時間1m is not."""
    if following["unit"] == "m" and not count["unit"].isascii():
        return False
    return (_unit_of(count), _unit_of(following)) in ((DAY, HOUR), (HOUR, _MINUTE))


def _unit_of(count: re.Match[str]) -> timedelta:
    return next(unit for words, unit in _UNITS.items() if re.compile(words).match(count.string, count.start("unit")))


def _worded(text: str, offset: int) -> Length | None:
    match = _WORD.match(text, offset)
    if match is None:
        return None
    index = (match.lastindex or 1) - 1
    return Length(offset, match.end(), [*_WORDS.values(), *_IMPLYING.values()][index], is_implied=index >= len(_WORDS))


def _is_a_length(count: re.Match[str]) -> bool:
    before = count.string[: count.start()]
    if re.search("[〇一二三四五六七八九十百千何数]$", before) and not count["number"].isascii():
        return False
    if count["unit"] == "日":
        return not before.endswith(("月", "月の", "/")) and _counts_days(count, before)
    if count["unit"] == "分":  # not the minutes of 6時30分, nor the 十分 that means enough
        return not before.endswith("時") and count["number"] != "十"
    return count["unit"] not in ("m", "d")


def _counts_days(count: re.Match[str], before: str) -> bool:
    text, end, days = count.string, count.end(), values(count["number"])[0]
    if (len(count["number"]) > 2 and days > 31) or _BEFORE_DAYS.search(before) or _AFTER_DAYS.match(text, end):
        return True
    if _BEFORE_THE_LAST_DATE.search(before):  # 20日から22日で
        return False
    if days == 1:  # 1日の降雪量
        return not _AFTER_THE_FIRST.match(text, end)
    return bool(_LOOSELY_AFTER_DAYS.match(text, end) or (days < 10 and _AFTER_A_FEW_DAYS.match(text, end)))
