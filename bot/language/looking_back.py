"""A question that names a time gone by is about that time, whatever kind it otherwise looks like."""

from typing import NamedTuple

from bot.language.asked_period import period_in
from bot.language.data_files import Wordings, beside
from bot.language.particulars import asks_what_ended
from bot.language.request import Intent
from bot.language.times.periods import Anchor, Period

_WORDS = Wordings(beside(__file__, "looking_back.tsv"))
_OF_THE_PRESENT = (Intent.IN_FORCE, Intent.NOW, Intent.NEARBY)
_OF_WHAT_IS_AHEAD = (Intent.UNTIL, Intent.PEAK, Intent.OUTLOOK)
_ALWAYS_OVER = (Anchor.LAST_MONTH, Anchor.LAST_YEAR, Anchor.YEAR_BEFORE_LAST)
_LOOSELY = 400 * 24  # hours: all the history that is kept


class LookingBack(NamedTuple):
    intent: Intent
    period: Period | None  # None if the words are too loose for one: この前


def looking_back(intent: Intent, text: str) -> LookingBack | None:
    """Returns what a question asks about the past, unless it is not about that or its kind already heeds a period."""
    period = period_in(text, ahead=False)
    if not _looks_back(intent, period, text):
        return None
    if intent is Intent.NEARBY:
        return LookingBack(intent, period or Period(Anchor.NOW, -_LOOSELY))
    asks_when = period is None or intent is Intent.UNTIL or asks_what_ended(text)
    return LookingBack(Intent.SINCE if asks_when else Intent.COURSE, period)


def _looks_back(intent: Intent, period: Period | None, text: str) -> bool:
    if intent in _OF_THE_PRESENT:
        return _names_a_time_gone_by(period, text) and not _WORDS.still.search(text)
    if period is None:
        return False
    if intent in _OF_WHAT_IS_AHEAD:
        return _is_over(period) and _WORDS.past_tense.search(text) is not None
    if intent is Intent.CRITERIA:  # 11月の低温注意報 asks for that month's criterion
        names_a_day = any(date.day for date in period.dates)
        return (_is_over(period) or (names_a_day and not _WORDS.seasonal.search(text))) and _is_bare(text)
    return intent is Intent.NOT_HELD and (_is_over(period) or bool(period.dates)) and _is_bare(text)


def _names_a_time_gone_by(period: Period | None, text: str) -> bool:
    if period is not None and (_is_over(period) or period.dates):
        return True
    names_a_time = (period is not None and period.start < 24) or _WORDS.loosely.search(text) is not None
    return names_a_time and _WORDS.past_tense.search(text) is not None


def _is_bare(text: str) -> bool:
    return _WORDS.bare_subject.search(text) is not None and not _WORDS.criteria.search(text)


def _is_over(period: Period) -> bool:
    """Says whether it is over whenever it is asked. A bare date or hour may as well be today's, or still to come."""
    if period.end is None:
        return False
    return period.anchor in _ALWAYS_OVER or period.start < 0 or any(date.year for date in period.dates)
