"""A question that names a time gone by is about that time, whatever kind it otherwise looks like."""

from typing import NamedTuple

from bot.language.data_files import Wordings, beside
from bot.language.particulars import asks_what_ended
from bot.language.periods import Anchor, Period, period_in
from bot.language.request import Intent

_WORDS = Wordings(beside(__file__, "looking_back.tsv"))
_OF_THE_PRESENT = (Intent.IN_FORCE, Intent.NOW, Intent.NEARBY)
_OF_WHAT_IS_AHEAD = (Intent.UNTIL, Intent.PEAK, Intent.OUTLOOK)
_ALWAYS_OVER = (Anchor.LAST_MONTH, Anchor.LAST_YEAR, Anchor.YEAR_BEFORE_LAST)
_LOOSELY = 400 * 24  # hours: all the history that is kept


class LookingBack(NamedTuple):
    intent: Intent
    period: Period | None  # None if the words are too loose for one: この前


def looking_back(intent: Intent, text: str) -> LookingBack | None:
    """None if the question is not about the past, or its kind already heeds a period."""
    period = period_in(text, ahead=False)
    is_over = period is not None and _is_over(period)
    is_dated = period is not None and bool(period.dates)
    in_past_tense = _WORDS.past_tense.search(text) is not None
    if intent in _OF_THE_PRESENT:
        names_a_time = (period is not None and period.start < 24) or _WORDS.loosely.search(text) is not None
        looks_back = (is_over or is_dated or (in_past_tense and names_a_time)) and not _WORDS.still.search(text)
    elif intent in _OF_WHAT_IS_AHEAD:
        looks_back = is_over and in_past_tense
    elif intent is Intent.CRITERIA:  # 11月の低温注意報は asks for that month's criterion
        names_a_day = period is not None and any(each.day for each in period.dates)
        looks_back = (is_over or (names_a_day and not _WORDS.seasonal.search(text))) and _is_bare(text)
    else:
        looks_back = intent is Intent.NOT_HELD and (is_over or is_dated) and _is_bare(text)
    if not looks_back:
        return None
    if intent is Intent.NEARBY:
        return LookingBack(intent, _whole_day(period) if period else Period(Anchor.NOW, -_LOOSELY))
    asks_when = period is None or intent is Intent.UNTIL or asks_what_ended(text)
    return LookingBack(Intent.SINCE if asks_when else Intent.COURSE, _whole_day(period) if period else None)


def _is_bare(text: str) -> bool:
    return _WORDS.bare_subject.search(text) is not None and not _WORDS.criteria.search(text)


def _is_over(period: Period) -> bool:
    """Whenever it is asked. A bare date or hour may as well be today's, or still to come."""
    if period.end is None:
        return False
    return period.anchor in _ALWAYS_OVER or period.start < 0 or any(each.year for each in period.dates)


def _whole_day(period: Period) -> Period:
    """3日前 is that day, and not only this hour of it."""
    is_days_ago = period.anchor is Anchor.NOW and period.is_moment and period.start < 0 and period.start % 24 == 0
    return Period(Anchor.MIDNIGHT, period.start, period.start + 24) if is_days_ago else period
