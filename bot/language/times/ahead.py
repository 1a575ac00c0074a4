"""Days to come that only the calendar can date: 来週の月曜, 月末, 来月10日."""

import re
from datetime import date, timedelta

from bot.language.numerals import TWO_DIGITS, whole_number
from bot.language.times.dates import Date
from bot.language.times.weekdays import WEEK

_AHEAD = {"今": 0, "来": 1, "再来": 2}
_WHICH = "(?P<which>再来|今|来)"
_BESIDE_A_DATE = re.compile(rf"(?<=[\d日])の?(?:\([{WEEK}](?:曜日?)?\)|[{WEEK}]曜日?)|[今来]年の?(?=\d)")
_WEEKDAY = re.compile(rf"(?:{_WHICH}週の?|(?P<next>次の|今度の))?(?P<day>[{WEEK}])曜日?")
_DAY_OF_A_MONTH = re.compile(rf"{_WHICH}月の?(?P<day>{TWO_DIGITS})日")
_STRETCH = re.compile(rf"{_WHICH}(?P<unit>[週月])(?:いっぱい|一杯|中)?(?=(?P<side>まで|から|より|に)?)")
_IN_OTHER_WORDS = {
    r"(?:今|この)?(?<!来)週末(?=まで)": "日曜",
    r"(?:今|この)?(?<!来)週末|土日(?!祝)": "土曜から日曜",
    "来週末": "来週の日曜",
    "週明け": "次の月曜",
    r"(?<![\d来一二三四五六七八九十])今?月末": "今月",
    "来月末": "来月",
    "年末年始(?!.*\\d)": "12/29から1/3まで",
    "年内(?:いっぱい)?|今年いっぱい|年末(?=まで)": "12/31まで",
    "年度(?:末|内|いっぱい)": "3/31まで",
    "(?:いっぱい|一杯)(?:まで)?|までまで": "まで",
}


def with_dates(text: str, today: date) -> str:
    """Writes such days as dates, which the spotters read. A whole week or month becomes a range, or one of its ends."""
    text = _BESIDE_A_DATE.sub("", text)
    for words, plain in _IN_OTHER_WORDS.items():
        text = re.sub(words, plain, text)
    text = _WEEKDAY.sub(lambda match: _written(_weekday(match, today)), text)
    text = _DAY_OF_A_MONTH.sub(lambda match: f"{_month(match, today).month}/{whole_number(match['day'])}", text)
    return _STRETCH.sub(lambda match: _stretch(match, today), text)


def _written(day: date) -> str:
    return f"{day.year}年{day.month}月{day.day}日"


def _monday(match: re.Match[str], today: date) -> date:
    return today + timedelta(7 * _AHEAD[match["which"]] - today.weekday())


def _month(match: re.Match[str], today: date) -> date:
    year, month = divmod(12 * today.year + today.month - 1 + _AHEAD[match["which"]], 12)
    return date(year, month + 1, 1)


def _weekday(match: re.Match[str], today: date) -> date:
    number = WEEK.index(match["day"])
    if match["which"]:
        return _monday(match, today) + timedelta(number)
    return today + timedelta((number - today.weekday()) % 7 or (7 if match["next"] else 0))


def _stretch(match: re.Match[str], today: date) -> str:
    first = _monday(match, today) if match["unit"] == "週" else _month(match, today)
    last = first + timedelta(6) if match["unit"] == "週" else Date(0, first.month, 0).last_day(first)
    if match["side"]:
        return _written(last if match["side"] == "まで" else first)
    return f"{_written(first)}から{_written(last)}まで"
