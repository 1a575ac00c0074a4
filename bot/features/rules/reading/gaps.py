"""Where in a rule's text the thing that it lacks belongs."""

import re
from enum import Enum, auto
from typing import NamedTuple

from bot.features.rules.reading.naming import COLON
from bot.features.rules.reading.outcomes import Lack, Lacking
from bot.features.rules.reading.tokens import WORDS


class Hours(Enum):
    """What kind of time a rule lacks."""

    MOMENT = auto()  # 登校
    STRETCH = auto()  # 授業中: one hour in its place would make it another rule
    UNSAID = auto()  # of a daily report


class Gap(NamedTuple):
    before: str
    words: str  # as they stand in the text; none if it lacks them altogether
    after: str


def hours_lacked(words: str) -> Hours:
    if WORDS.stretch.match(words):
        return Hours.STRETCH
    return Hours.MOMENT if WORDS.time_word.search(words) else Hours.UNSAID


def gap_in(text: str, lacking: Lacking) -> Gap:
    """Never in the rule's name."""
    named = re.match(rf".*?(?:{COLON}) ?|【.+?】 ?", text)
    name, condition = (named[0], text[named.end() :]) if named else ("", text)
    if lacking.what is Lack.PLACE or (lacking.what is Lack.HOUR and hours_lacked(lacking.words) is Hours.UNSAID):
        return Gap(name, "", condition)
    if lacking.words and lacking.words in condition:
        before, words, after = condition.partition(lacking.words)
        return Gap(name + before, words, after)
    return Gap(f"{text} ", "", "")
