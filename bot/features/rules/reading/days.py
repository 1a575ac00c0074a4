"""The season and the weekdays of a rule."""

import re
from collections.abc import Sequence

from bot.features.rules.reading.outcomes import Assumed, Why
from bot.features.rules.reading.tokens import Token
from bot.features.rules.reading.worksheet import Worksheet, declined
from bot.language.times.dates import Date, WrittenDate, find_dates
from bot.language.times.patterns import TO
from bot.language.times.weekdays import weekdays_in
from criteria.conditions import Season

_BARE_MONTH = re.compile(rf"\D*(\d+){TO}")  # the 5 of 5〜10月


def weekdays_of(tokens: Sequence[Token], draft: Worksheet) -> tuple[int, ...]:
    if not tokens:
        return ()
    if len(tokens) > 1:
        raise declined(Why.MIXED_TIMES, draft.words(tokens))
    text = tokens[0].text
    days = weekdays_in(text)
    if re.search("以外|除", text):
        days = set(range(7)) - days
    if not days:
        raise declined(Why.IMPOSSIBLE, text)
    if "平日" in text:
        draft.assume(Assumed.WEEKDAYS)
    return tuple(sorted(days))


def season_of(tokens: Sequence[Token], draft: Worksheet) -> Season | None:
    if not tokens:
        return None
    spans = []
    wordings = []
    for token in tokens:
        dates = _dates_of(token)
        first, last = dates[0], dates[-1]
        spans.append(((first.date.month, first.days[0]), (last.date.month, last.days[1])))
        wordings.append(token.text[first.start : last.end])
        if any(date.piece and len(set(date.days)) > 1 for date in dates):
            draft.assume(Assumed.SEASON_DATES, wordings[-1])
    return Season(wording="、".join(wordings), spans=tuple(spans))


def _dates_of(token: Token) -> list[WrittenDate]:
    dates = list(find_dates(token.text))
    if bare := _BARE_MONTH.match(token.text):
        month = int(bare[1])
        dates.insert(0, WrittenDate(*bare.span(1), Date(0, month, 0), exists=1 <= month <= 12))
    if not all(date.exists for date in dates):
        raise declined(Why.IMPOSSIBLE, token.text)
    return dates
