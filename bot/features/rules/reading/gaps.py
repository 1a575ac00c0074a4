"""The place in a rule's text for the thing that it lacks."""

import re
from enum import Enum, auto
from typing import NamedTuple

from bot.features.rules.reading.naming import COLON
from bot.features.rules.reading.outcomes import Lack, Lacking
from bot.features.rules.reading.tokens import WORDS


class MissingTime(Enum):
    """What kind of time a rule lacks."""

    MOMENT = auto()  # 登校
    STRETCH = auto()  # 授業中: one hour in its place would make it another rule
    UNSAID = auto()  # of a daily report


class Blank(NamedTuple):
    before: str
    words: str  # as they stand in the text; none if it lacks them altogether
    after: str


def hours_lacked(words: str) -> MissingTime:
    if WORDS.stretch.match(words):
        return MissingTime.STRETCH
    return MissingTime.MOMENT if WORDS.time_word.search(words) else MissingTime.UNSAID


def gap_in(text: str, lacking: Lacking) -> Blank:
    """Returns the place for what a rule lacks, which is never in the rule's name."""
    named = re.match(rf".*?(?:{COLON}) ?|【.+?】 ?", text)
    name, condition = (named[0], text[named.end() :]) if named else ("", text)
    if lacking.what is Lack.PLACE or (lacking.what is Lack.HOUR and hours_lacked(lacking.words) is MissingTime.UNSAID):
        return Blank(name, "", condition)
    if lacking.words and lacking.words in condition:
        before, words, after = condition.partition(lacking.words)
        return Blank(name + before, words, after)
    return Blank(f"{text} ", "", "")
