"""A request for the 経過表. Every word must be understood, or a period that is misread would give the wrong table."""

import re
from collections.abc import Container, Sequence
from datetime import datetime
from enum import Enum, auto
from typing import NamedTuple

from bot.language import periods
from bot.language.data_files import Wordings, beside, table
from bot.language.dates import Date, dates_in
from bot.language.periods import Anchor, Period, period_in
from bot.language.places.mentions import Mention
from bot.places.prefectures import PREFECTURES
from criteria.history import DAY, HOUR, day_of, start_of

_WORDS = Wordings(beside(__file__, "report.tsv"))
_LONGEST_NAME = 10
_TOWN_SUFFIXES = tuple("市町村区")  # any other unknown word may as well be a period, as 年末 is
_DAY = "|".join(word for *_, words in table(beside(periods.__file__, "days.tsv")) for word in words.split())
_PART = "|".join(word for _, words in table(beside(periods.__file__, "day_parts.tsv")) for word in words.split())
_LONG = "今年|ことし|去年|昨年|今月|こんげつ|先月|せんげつ|先週|せんしゅう|今週|この冬|今冬|今季|今シーズン"
_DATE = (
    r"\d{4}-\d\d?-\d\d?|(?:\d{4}/)?\d\d?/\d\d?"
    r"|(?:(?:\d{4}|令和\d\d?)年)?\d\d?月(?:の?\d\d?日)?|(?:\d{4}|令和\d\d?)年|\d\d?日"
)
_CLOCK = r"\d\d?(?:時(?:半|\d\d?分)?|:\d\d)"
_TIME = rf"(?:{_PART})の?(?:{_CLOCK})?|{_CLOCK}"
_POINT = rf"(?:(?:(?:{_LONG})の?)?(?:{_DATE})|{_LONG}|{_DAY})(?:[ の]?(?:{_TIME}))?|{_CLOCK}"
_PERIOD = re.compile(
    r"(?<!\d)(?:(?P<ago>\d{1,3})日前(?P<since>から|以降)?"
    r"|(?:この|ここ|過去|直近|最近)(?P<recent>\d{1,3}(?:時間|週間|日間?|[かヶヵ]月))間?"
    r"|(?P<length>\d{1,3}(?:時間|h|週間|日間|[かヶヵ]月)|\d{3}日)間?"
    rf"|(?P<first>{_POINT})(?P<onwards> ?(?:から|以降|[~〜ー−–-]) ?(?P<last>{_POINT}|{_TIME}|\d\d?)?)?)(?!\d)"
)
_WEEKDAY = re.compile(r"\([月火水木金土日](?:曜日?)?\)")
_KANJI_COUNT = re.compile("(?<![十百])[一二三四五六七八九](?=時間|日間|週間|[かヶヵ]月)")
_PAST_THE_HOUR = re.compile(r"(?:半|[時:](?!00?(?:分|$))\d\d?分?)$")
_BARE_DAY = re.compile(r"(\d\d?)日")


class PeriodFault(Enum):
    UNREAD = auto()
    FUTURE = auto()
    BACKWARDS = auto()  # or it ends in the future
    MOMENT = auto()
    SEVERAL = auto()


class Unreadable(NamedTuple):
    fault: PeriodFault
    words: str


class WantedReport(NamedTuple):
    period: Period | None  # None for the last storm
    rest: str  # which can only be places
    or_days: int = 0  # 3日 was taken for the 3rd, but may mean so many days


def names_the_report(text: str) -> bool:
    return _WORDS.report.search(text) is not None


def is_a_request(text: str) -> bool:
    """Among a group's own talk, 経過表 is also just a chore that people mention."""
    return _WORDS.asking.search(text) is not None


def wanted_in(text: str, names: Container[str], now: datetime) -> WantedReport | Unreadable:
    """`text` is in its normal form."""
    text = _WORDS.last_storm.sub(" ", _WORDS.report.sub(" ", _WEEKDAY.sub("", text)))
    text = _KANJI_COUNT.sub(lambda match: str("一二三四五六七八九".index(match[0]) + 1), text)
    found = _periods(text, names)
    if not found:
        return WantedReport(None, _without_asking(text))
    if len(found) > 1:
        return Unreadable(PeriodFault.SEVERAL, text[found[0].start() : found[-1].end()])
    (match,) = found
    period = _period(match, now)
    if isinstance(period, PeriodFault):
        return Unreadable(period, match[0].strip())
    bare_day = _BARE_DAY.fullmatch(match[0])
    rest = _without_asking(f"{text[: match.start()]} {text[match.end() :]}")
    return WantedReport(period, rest, int(bare_day[1]) if bare_day and period.dates else 0)


def unread_in(rest: str, mentions: Sequence[Mention]) -> str:
    """The words that are neither a place nor mere joints."""
    for each in mentions:
        if each.places or each.text.endswith(_TOWN_SUFFIXES):
            rest = rest[: each.start] + " " * (each.end - each.start) + rest[each.end :]
    rest = re.sub("|".join(name for name, _ in PREFECTURES.values()), " ", rest) if mentions else rest
    return " ".join(word for word in rest.split() if not _WORDS.joints.fullmatch(word))


def _without_asking(text: str) -> str:
    words = _WORDS.asking.sub(" ", text).split()
    return " ".join(word for word in words if not _WORDS.joints.fullmatch(word))


def _periods(text: str, names: Container[str]) -> list[re.Match[str]]:
    """明日香村 is no day, and 昨日の朝日町 no morning."""
    for word in re.finditer(f"{_DAY}|{_PART}", text):
        ends = range(word.end() + 1, min(word.start() + _LONGEST_NAME, len(text)) + 1)
        if any(text[word.start() : end] in names for end in ends):
            text = f"{text[: word.start()]}#{text[word.start() + 1 :]}"
    return list(_PERIOD.finditer(text))


def _period(match: re.Match[str], now: datetime) -> Period | PeriodFault:
    if match["ago"]:
        hour = -24 * int(match["ago"])
        return Period(Anchor.MIDNIGHT, hour, None if match["since"] else hour + 24)
    if length := match["recent"] or match["length"]:
        period = period_in(f"この{length}", ahead=False)
        return period if period and period.start else PeriodFault.UNREAD
    first = _point(match["first"], ahead=False)
    if first is None:
        return PeriodFault.UNREAD
    start, end = first.span(now)
    if start > now:
        return PeriodFault.FUTURE
    if match["last"]:
        return _until(start, match["last"], now)
    if match["onwards"]:
        return first._replace(end=None)
    return PeriodFault.MOMENT if start == end else first


def _point(words: str, *, ahead: bool) -> Period | None:
    """None also if only a part of it makes sense, as in 2月30日6時 or 昨日25時."""
    words = re.sub(r"(?<=\d日)(?=\d)", " ", words)
    hours = [int(hour) for hour in re.findall(r"(\d+)[時:]", words)]
    is_dated = re.search(_DATE, words) is not None
    if any(hour > 24 for hour in hours) or re.search(r"(?<![\d:時])0+[日月]|/0+(?!\d)", words):
        return None
    if is_dated and not any(dates_in(f"から{words}")):
        return None
    return period_in(f"から{words}" if is_dated else words, ahead=ahead)  # after から, 1日 is the first of the month


def _until(start: datetime, words: str, now: datetime) -> Period | PeriodFault:
    """A date or an hour is the next such after the start. 昨日 and the like count from now."""
    follows_start = re.match(f"{_DAY}|{_LONG}", words) is None
    last = _point(f"{words}日" if words.isdecimal() else words, ahead=follows_start)
    if last is None:
        return PeriodFault.UNREAD
    begins, end = last.span(start if follows_start else now)
    if _PAST_THE_HOUR.search(words):
        end += HOUR
    is_in_a_later_month = day_of(begins).replace(day=1) > day_of(now)
    if end <= start or is_in_a_later_month:
        return PeriodFault.BACKWARDS
    first_day, last_day = day_of(start), day_of(end - HOUR)
    dates = tuple(Date(each.year, each.month, each.day) for each in (first_day, last_day))
    return Period(Anchor.LAST, (start - start_of(first_day)) // HOUR, (end - start_of(last_day)) // HOUR, dates)


def last_days(count: int) -> Period:
    return Period(Anchor.NOW, -count * (DAY // HOUR))
