"""From when a total is counted, and as at when a figure is taken."""

import re
from datetime import time

from bot.features.rules.reading.outcomes import Ambiguity, Assumed, Why
from bot.features.rules.reading.terms import Term
from bot.features.rules.reading.times import RuleHours
from bot.features.rules.reading.tokens import Token, TokenKind
from bot.features.rules.reading.worksheet import Edit, Worksheet, declined
from bot.language.times.clocks import ClockTime, find_clock_times, on_the_clock
from bot.own_rules.meaning import DailyStart, ManualStart
from criteria.quantities import Method, Quantity

STARTS = ("SINCE", "BETWEEN", "TODAY", "MANUAL")  # the labels of the spans that say so
_DAY_BEFORE = re.compile("[前昨][日夜]")
_EARLIEST_BARE_HOUR = 5


def start_of(term: Term, draft: Worksheet) -> DailyStart | ManualStart | None:
    span = term.first(TokenKind.SPAN)
    if span is None or span.label not in STARTS:
        return None
    words = draft.words([span, *term.all(TokenKind.ELEMENT)[:1]])
    if span.label == "MANUAL":
        draft.assume(Assumed.MANUAL_START, words)
        return ManualStart()
    times = [_time(clock, span, draft) for clock in find_clock_times(span.text)] or [time(0)]
    if span.label == "BETWEEN":
        _ask_when_to_judge(span, times, draft)
    elif span.label == "TODAY" or _DAY_BEFORE.match(span.text):
        draft.assume(Assumed.DAILY_START, words, f"{times[0].hour}:{times[0].minute:02}")
    return DailyStart(at=times[0])


def as_at_of(term: Term, what: Quantity, draft: Worksheet) -> time | None:
    word = term.first(TokenKind.AS_AT)
    if word is None:
        return None
    clock = next(find_clock_times(word.text), None)
    if clock:
        return _time(clock, word, draft)
    if what.method is Method.WHOLE_DAYS:  # which end yesterday anyway
        return None
    if what.method is not Method.SPELL or any(span.label in STARTS for span in term.all(TokenKind.SPAN)):
        raise declined(Why.HISTORY, draft.words(term.core))
    return time(0)


def fit_to_hours(
    term: Term, what: Quantity, start: DailyStart | ManualStart | None, hours: RuleHours, draft: Worksheet
) -> None:
    """Declines 12時に前日9時からの雨量, which restarts at 9時, and asks from when a window's 降雪 is counted."""
    span, element = term.first(TokenKind.SPAN), term.first(TokenKind.ELEMENT)
    is_of_the_day_before = span is not None and _DAY_BEFORE.match(span.text)
    if is_of_the_day_before and isinstance(start, DailyStart) and any(at >= start.at for at in hours.times):
        raise declined(Why.SPAN, draft.words(term.core))
    if hours.window and what is Quantity.SNOW_SPELL and element and not span:
        ways = (f"{hours.window.opens:%H:%M}からの降雪", "降り始めからの降雪")
        draft.ask(Ambiguity.MEASURE, draft.words(term.core), [(way, [Edit.of(element, way)]) for way in ways])


def _time(clock: ClockTime, word: Token, draft: Worksheet) -> time:
    written = word.text[clock.start : clock.end]
    if not clock.exists:
        raise declined(Why.IMPOSSIBLE, written)
    is_first = not any(letter.isdigit() for letter in word.text[: clock.start])
    may_be_later = 0 < clock.hour < _EARLIEST_BARE_HOUR or (
        clock.hour > 0 and re.search("[前昨][日夜]|晩|夜間", word.text)
    )
    if clock.is_twelve_either_way or (clock.is_open and is_first and may_be_later):
        start, end = word.start + clock.start, word.start + clock.end
        ways = [f"{hour:02}:{clock.minute:02}" for hour in (clock.hour % 12 + 12, clock.hour % 12)]
        draft.ask(Ambiguity.HOUR, written, [(way, [Edit(start, end, way)]) for way in ways])
    return on_the_clock(clock.since_midnight())


def _ask_when_to_judge(span: Token, times: list[time], draft: Worksheet) -> None:
    opens, closes = (f"{at:%H:%M}" for at in times)
    since = f"{opens}からの"
    ways = {f"{closes}に判定": f"{closes}に{since}", "その間に達したら判定": f"{opens}〜{closes}の間に{since}"}
    draft.ask(
        Ambiguity.TOTAL, span.text.removesuffix("の"), [(label, [Edit.of(span, text)]) for label, text in ways.items()]
    )
