"""The season and the weekdays of a rule."""

import calendar
import re
from collections.abc import Sequence

from bot.features.rules.reading.outcomes import Assumed, Why
from bot.features.rules.reading.tokens import WORDS, Token
from bot.features.rules.reading.worksheet import Worksheet, declined
from criteria.conditions import MonthDay, Season

_WEEK = "月火水木金土日"
_THIRDS = {"上": (1, 10), "中": (11, 20), "下": (21, 31)}
_LEAP_YEAR = 2024


def weekdays_of(tokens: Sequence[Token], draft: Worksheet) -> tuple[int, ...]:
    if not tokens:
        return ()
    if len(tokens) > 1:
        raise declined(Why.MIXED_TIMES, draft.words(tokens))
    text = tokens[0].text
    written = re.sub("曜日?", "", text.replace("平日", "月~金").replace("週末", "土日"))
    days = {_WEEK.index(each) for each in written if each in _WEEK}
    for stretch in re.finditer(f"([{_WEEK}])(?:{WORDS.to.pattern})([{_WEEK}])", written):
        first, last = _WEEK.index(stretch[1]), _WEEK.index(stretch[2])
        days |= {(first + each) % 7 for each in range((last - first) % 7)}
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
        dates = list(re.finditer(r"(\d+)(?:[月/](?:(\d+)日?|([上中下])旬|(末)日?)?)?", token.text))
        spans.append((_days(dates[0], token)[0], _days(dates[-1], token)[1]))
        wordings.append(token.text[dates[0].start() : dates[-1].end()])
        if "旬" in token.text:
            draft.assume(Assumed.SEASON_DATES, wordings[-1])
    return Season(wording="、".join(wordings), spans=tuple(spans))


def _days(date: re.Match[str], token: Token) -> tuple[MonthDay, MonthDay]:
    """The first and the last that it may mean."""
    month = int(date[1])
    length = calendar.monthrange(_LEAP_YEAR, month)[1] if 1 <= month <= 12 else 0
    first, last = (int(date[2]),) * 2 if date[2] else _THIRDS.get(date[3], (length if date[4] else 1, length))
    if not 1 <= first <= length:
        raise declined(Why.IMPOSSIBLE, token.text)
    return (month, first), (month, min(last, length))
