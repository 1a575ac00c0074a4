"""The period that a question is about. It is lenient: it takes what makes sense, and passes over the rest."""

import re
from collections.abc import Sequence

from bot.language.times.building import period_of
from bot.language.times.days import NamedPeriod
from bot.language.times.expressions import Offset, TimeExpression, TimeRange, When, find_times
from bot.language.times.lengths import Length
from bot.language.times.periods import Anchor, Period

_PAST_TENSE = re.compile("[っしいてれえ]た(?![いら])|さっき|先ほど|時点")


def period_in(text: str, *, ahead: bool) -> Period | None:
    """Returns the period that a question names. `ahead` says which way to look where the words do not."""
    found = [written for written in find_times(text) if _names_a_period(written)]
    if ahead:  # 3日も続いている is a time that has passed
        found = [
            written for written in found if not (isinstance(written, Length) and text.startswith("も", written.end))
        ]
    if not found:
        return None
    chosen = min(found, key=_rank)
    if isinstance(chosen, TimeRange):
        chosen = _completed(chosen, [written for written in found if isinstance(written, TimeRange)])
    period = period_of(chosen, ahead=ahead)
    runs_backwards = period.end is not None and period.end < period.start and not period.dates
    return period._replace(end=None) if runs_backwards else period


def todays_unless_past(period: Period | None, text: str) -> Period | None:
    """Takes an hour with no day for yesterday's only in the past tense: at dawn, 15時の風は is still to come."""
    if period is None or period.anchor is not Anchor.LAST or period.dates or _PAST_TENSE.search(text):
        return period
    is_within_a_day = period.end is not None and period.end <= 24
    return period._replace(anchor=Anchor.MIDNIGHT) if is_within_a_day else period


def _names_a_period(written: TimeExpression) -> bool:
    """Says whether an expression can be a period. Readings are not told by the minute, and 10分雨量 is a measure."""
    if isinstance(written, TimeRange):
        return written.exists
    return (written.length if isinstance(written, Offset) else written).hours >= 1


def _rank(written: TimeExpression) -> int:
    """Puts first what says most about the period. In 昨日の24時間雨量, the length belongs to the measure."""
    if isinstance(written, Length):
        return 6
    if isinstance(written, Offset):
        return 5
    when = written.first
    if when.date:
        return 0
    if isinstance(when.name, NamedPeriod):
        return 1 if when.name.period.anchor is Anchor.ONSET else 2
    return 3 if when.name or when.is_next_day else 4


def _completed(chosen: TimeRange, ranges: Sequence[TimeRange]) -> TimeRange:
    """Adds what stands apart from a time: 去年は12月に, 明日の風は朝6時から, 20日と21日."""
    names = [written.first.name for written in ranges if isinstance(written.first.name, NamedPeriod)]
    if chosen.first.date and not chosen.first.name and names:
        chosen = chosen._replace(first=chosen.first._replace(name=names[0]))
    for later in ranges:
        if later.start < chosen.end or chosen.last:
            continue
        if chosen.first.date and later.first.date:
            chosen = chosen._replace(last=later.last or later.first, is_onwards=False)
        elif not chosen.is_onwards and not chosen.is_until and _narrows(later.first, chosen.first):
            when = chosen.first
            chosen = later._replace(first=when._replace(part=when.part or later.first.part, clock=later.first.clock))
    return chosen


def _narrows(later: When, when: When) -> bool:
    if later.has_a_day or when.clock or when.is_longer_than_a_day:
        return False
    return bool(later.clock) or when.within is None
