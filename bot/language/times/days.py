"""Days and longer periods that have a name: 昨夜, 明日, 先週の火曜, この冬."""

import re
from typing import NamedTuple

from bot.language.data_files import beside, table
from bot.language.times.clocks import DayPart
from bot.language.times.dates import Date
from bot.language.times.periods import Anchor, Period
from bot.language.times.weekdays import WEEK

_DAYS = {
    word: (int(offset), DayPart.of(hours) if hours else None)
    for offset, hours, words in table(beside(__file__, "days.tsv"))
    for word in words.split()
}
_WHOLE_YEAR = (Date(0, 1, 1), Date(0, 12, 31))
_PERIODS = {
    "(?:降り|ふり|積もり)(?:始め|はじめ|出し|だし)|総雨量|連続雨量|累[積計加]": Period(Anchor.ONSET),
    "日付が変わ|日付け?変わ": Period(Anchor.MIDNIGHT),
    "今年|ことし": Period(Anchor.YEAR),
    "一昨年|おととし": Period(Anchor.YEAR_BEFORE_LAST, 0, 24, _WHOLE_YEAR),
    "去年|昨年": Period(Anchor.LAST_YEAR, 0, 24, _WHOLE_YEAR),
    "今月|こんげつ": Period(Anchor.MONTH),
    "先月|せんげつ": Period(Anchor.LAST_MONTH, 0, 24, (Date(0, 0, 0),)),
    **{
        f"{week}の?{day}曜日?": Period(Anchor.WEEK, 24 * (monday + offset), 24 * (monday + offset + 1))
        for week, monday in (("先[々先]週", -14), ("先週", -7), ("今週", 0))
        for offset, day in enumerate(WEEK)
    },
    "先[々先]週": Period(Anchor.WEEK, -14 * 24, -7 * 24),
    "先週|せんしゅう": Period(Anchor.WEEK, -7 * 24, 0),
    "この冬|今冬|今季|今[しシ]ー[ずズ][んン]": Period(Anchor.WINTER),
    "今週|週間": Period(Anchor.NOW, -7 * 24),
}
_PERIOD = re.compile("|".join(f"({pattern})" for pattern in _PERIODS))
NAMED_DAY = f"(?:{'|'.join(_DAYS)})"
_DAY = re.compile(NAMED_DAY)


class NamedDay(NamedTuple):
    start: int
    end: int
    offset: int  # from today
    part: DayPart | None  # that its word names too, as 昨夜 does


class NamedPeriod(NamedTuple):
    start: int
    end: int
    period: Period

    @property
    def is_one_day(self) -> bool:
        return self.period.end == self.period.start + 24 and not self.period.dates


def name_at(text: str, offset: int) -> NamedDay | NamedPeriod | None:
    if match := _DAY.match(text, offset):
        return NamedDay(offset, match.end(), *_DAYS[match[0]])
    if match := _PERIOD.match(text, offset):
        return NamedPeriod(offset, match.end(), list(_PERIODS.values())[(match.lastindex or 1) - 1])
    return None
