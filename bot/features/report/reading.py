"""A request for the 経過表. Every word must be understood, or a period that is misread would give the wrong table."""

import re
from collections.abc import Container, Sequence
from datetime import datetime
from enum import Enum, auto
from typing import NamedTuple

from bot.language.data_files import Wordings, beside
from bot.language.places.mentions import Mention
from bot.language.times.building import period_of
from bot.language.times.clocks import PART
from bot.language.times.dates import DATE
from bot.language.times.days import NAMED_DAY
from bot.language.times.expressions import Offset, TimeExpression, TimeRange, find_times, range_at
from bot.language.times.lengths import Length
from bot.language.times.periods import Anchor, Period
from bot.places.prefectures import PREFECTURES
from criteria.history import DAY, HOUR, day_of

_WORDS = Wordings(beside(__file__, "report.tsv"))
_LONGEST_NAME = 10
_TOWN_SUFFIXES = tuple("市町村区")  # any other unknown word may as well be a period, as 年末 is
_MAY_BEGIN_A_NAME = re.compile(f"{NAMED_DAY}|{PART}|{DATE}")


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
    """Says whether the text asks for something. In a group's own talk, 経過表 is also a chore that people mention."""
    return _WORDS.asking.search(text) is not None


def wanted_in(text: str, names: Container[str], now: datetime) -> WantedReport | Unreadable:
    """Reads the period of a request that is in its normal form, and leaves the rest to be read as places."""
    text = _WORDS.last_storm.sub(" ", _WORDS.report.sub(" ", text))
    found = _times_in(text, names)
    if not found:
        return WantedReport(None, _without_asking(text))
    if len(found) > 1:
        return Unreadable(PeriodFault.SEVERAL, text[found[0].start : found[-1].end])
    (written,) = found
    before, words, after = text[: written.start], text[written.start : written.end], text[written.end :]
    if isinstance(written, Length):
        before, is_recent = _WORDS.recent.subn("", before)
        if not is_recent and words.endswith("日") and (dated := range_at(words, 0)) and dated.end == len(words):
            written = dated
    period = _period(written, now)
    if isinstance(period, PeriodFault):
        return Unreadable(period, words.strip().removesuffix("まで"))
    return WantedReport(period, _without_asking(f"{before} {after}"), _bare_day(written))


def unread_in(rest: str, mentions: Sequence[Mention]) -> str:
    """Returns the words that are neither a place nor mere joints."""
    for mention in mentions:
        if mention.places or mention.text.endswith(_TOWN_SUFFIXES):
            rest = rest[: mention.start] + " " * (mention.end - mention.start) + rest[mention.end :]
    rest = re.sub("|".join(name for name, _ in PREFECTURES.values()), " ", rest) if mentions else rest
    return " ".join(word for word in rest.split() if not _WORDS.joints.fullmatch(word))


def _without_asking(text: str) -> str:
    words = _WORDS.asking.sub(" ", text).split()
    return " ".join(word for word in words if not _WORDS.joints.fullmatch(word))


def _times_in(text: str, names: Container[str]) -> list[TimeExpression]:
    """Returns the times that are not part of a name: 明日香村 is no day, and 昨日の朝日町 no morning."""
    for word in _MAY_BEGIN_A_NAME.finditer(text):
        ends = range(word.end() + 1, min(word.start() + _LONGEST_NAME, len(text)) + 1)
        if any(text[word.start() : end] in names for end in ends):
            text = text[: word.start()] + "#" * len(word[0]) + text[word.end() :]
    return [written for written in find_times(text) if not _is_only_a_part_of_a_day(written)]


def _is_only_a_part_of_a_day(written: TimeExpression) -> bool:
    if not isinstance(written, TimeRange) or written.last or written.is_onwards:
        return False
    return not written.first.has_a_day and not written.first.clock


def _period(written: TimeExpression, now: datetime) -> Period | PeriodFault:
    if isinstance(written, TimeRange) and not written.exists:
        return PeriodFault.UNREAD
    period = period_of(written, ahead=False, now=now)
    length = written.length if isinstance(written, Offset) else written
    if period.anchor is Anchor.ONSET or (isinstance(length, Length) and not length.duration):
        return PeriodFault.UNREAD
    start, end = period.span(now)
    if start > now:
        return PeriodFault.FUTURE
    if isinstance(written, TimeRange) and written.last:
        ends_in_a_later_month = day_of(end - DAY).replace(day=1) > day_of(now)  # 12/22-12/20 would be next year's
        return PeriodFault.BACKWARDS if end <= start or ends_in_a_later_month else period
    return PeriodFault.MOMENT if period.is_moment else period


def _bare_day(written: TimeExpression) -> int:
    """Returns the 3 of a bare 3日, or else 0."""
    date = written.first.date if isinstance(written, TimeRange) else None
    is_bare = date is not None and date.is_only_a_day and (date.start, date.end) == (written.start, written.end)
    return date.date.day if date and is_bare else 0


def last_days(count: int) -> Period:
    return Period(Anchor.NOW, -count * (DAY // HOUR))
