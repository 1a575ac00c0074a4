"""What JMA expects: 早期注意情報, and the classes of its outlook."""

import re

from bot.features.rules.reading.outcomes import Why
from bot.features.rules.reading.tokens import WORDS, Token
from bot.features.rules.reading.warning_names import hazard_called
from bot.features.rules.reading.worksheet import declined
from bot.own_rules.meaning import Foreseen, Foresight, Where
from criteria.hazards import Hazard, Level

_DAYS = {"今日": 0, "本日": 0, "当日": 0, "明後日": 2, "あさって": 2, "翌々日": 2}  # any other word is tomorrow
_LAST_DAY_OF_AN_OUTLOOK = 1


def foreseen(word: Token, places: tuple[Where, ...], earlier: Foreseen | None) -> Foreseen:
    """Returns the test of a whole phrase. A rank alone is of what the `earlier` step was."""
    if word.label == "RANK":
        if earlier is None or earlier.by is Foresight.OUTLOOK:
            raise declined(Why.UNREAD, word.text)
        return earlier.model_copy(update={"by": _chance(word.text), "places": places})
    hazards, days = _hazards(word.text), _days(word.text)
    if word.label == "EARLY":
        by, level = _chance(WORDS.ahead_hazard.sub("", word.text)), Level.WARNING
    else:
        by = Foresight.OUTLOOK
        level = next(level for level in Level if level.term == WORDS.level.findall(word.text)[-1])
    is_never_given = word.label == "EARLY" and Hazard.FLOOD in hazards
    if is_never_given or any(
        level not in hazard.levels or (by is Foresight.OUTLOOK and hazard is Hazard.FLOOD) for hazard in hazards
    ):
        raise declined(Why.NO_SUCH_WARNING, word.text)
    if by is Foresight.OUTLOOK and max(days, default=0) > _LAST_DAY_OF_AN_OUTLOOK:
        raise declined(Why.FORECAST, word.text)
    return Foreseen(by=by, hazards=hazards, level=level, places=places, days=days)


def _hazards(text: str) -> tuple[Hazard, ...]:
    """Returns the hazards that are named. JMA has one expectation for wind, with snow or without."""
    return tuple(dict.fromkeys(hazard_called(word).kin[0] for word in WORDS.ahead_hazard.findall(text)))


def _days(text: str) -> tuple[int, ...]:
    days = [0, 1] if WORDS.hours_ahead.search(text) else []
    for word in WORDS.ahead_day.finditer(text):
        day = int(word[0][0]) if word[0][0].isdigit() else _DAYS.get(word[0], 1)
        if days and re.search("(?:から|[~〜])$", text[: word.start()]):
            days += range(days[-1], day)
        elif text.startswith("まで", word.end()):
            days += range(day)
        days.append(day)
    return tuple(sorted(set(days)))


def _chance(text: str) -> Foresight:
    """Returns the least rank that is asked for. With none, either will do."""
    return Foresight.HIGH_CHANCE if "高" in text and "中" not in text else Foresight.ANY_CHANCE
