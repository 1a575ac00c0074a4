"""The words that questions are made of, read from `lexicon.tsv`."""

import re
import string
from enum import Enum, auto
from functools import cache, lru_cache
from typing import NamedTuple

from bot.language.data_files import beside, table
from bot.places.names import spelling
from bot.places.prefectures import PREFECTURES
from criteria.hazards import Hazard, Level


class Role(Enum):
    HAZARD = auto()
    LEVEL = auto()
    NUMBERED_LEVEL = auto()
    OUTSIDE = auto()  # something that the sheets do not cover
    PLACE = auto()
    PREFECTURE = auto()
    CRITERIA = auto()
    ASKING = auto()
    NOW = auto()
    TODAY = auto()  # a word of time, which may only set the scene
    HERE = auto()  # the chat's own town
    EXCEEDING = auto()  # asks about now even beside the word 基準
    HISTORY = auto()
    WHOLE = auto()
    MOST = auto()
    LOW = auto()
    HIGH = auto()
    STRICT = auto()
    TERM = auto()
    SUBSCRIBE = auto()
    UNSUBSCRIBE = auto()
    HELP = auto()
    THANKS = auto()
    NOT = auto()  # what follows takes the place of what went before
    REJECTED = auto()
    EXCEPT = auto()
    EXCLUDED = auto()
    FIGURE = auto()
    FILLER = auto()
    GAP = auto()
    UNKNOWN = auto()


class Word(NamedTuple):
    role: Role
    hazards: tuple[Hazard, ...] = ()  # for a word of another role, those to assume if none is named
    level: Level | None = None
    label: str = ""  # a glossary term, a retired name, what is outside, or a prefecture's code
    described: bool = False
    retired: bool = False


LEVEL_ROLES = (Role.LEVEL, Role.NUMBERED_LEVEL)
JOINTS = ("と", "や", "、", ",", "・", "/", "または", "及び", "および", "か", "vs", "とか")
_LOWER_CASE = str.maketrans(string.ascii_uppercase, string.ascii_lowercase)
_MEASURE = re.compile(
    ".*(?:気温|湿度|風速|の深さ|水温)|積雪.?|降雪.?|雨量|水位|視程|視界|温度|風の強さ|波の高さ|.*波高|[風雪雨]|かぜ|ゆき|あめ|きおん|しつど|.*ふうそく"
)


@lru_cache(maxsize=256)  # every stage of the reader folds the same words again
def fold(text: str) -> str:
    """Spells NFKC text as the lexicon does. Its length is kept, so positions carry over."""
    return spelling(text.translate(_LOWER_CASE))


@cache
def lexicon() -> dict[str, Word]:
    found: dict[str, Word] = {}
    for role, hazard_names, level, label, words in table(beside(__file__, "lexicon.tsv")):
        hazards = tuple(Hazard[name] for name in hazard_names.split())
        if role == "HINT":
            found |= {word: found[word]._replace(hazards=hazards) for word in fold(words).split()}
            continue
        retired = role == "RETIRED"
        meaning = Word(Role.HAZARD if retired else Role[role], hazards, Level[level] if level else None, label)
        found |= dict.fromkeys(fold(words).split(), meaning._replace(retired=retired))
    return found | {name: Word(Role.PREFECTURE, label=code) for name, code in _full_prefectures().items()}


@cache
def prefecture_codes() -> dict[str, str]:
    """Returns the codes by every name, whether full or short."""
    return _full_prefectures() | short_prefectures()


def _full_prefectures() -> dict[str, str]:
    return {fold(name): code for code, names in PREFECTURES.items() for name in names}


@cache
def short_prefectures() -> dict[str, str]:
    """Returns the codes by name without 都, 府 or 県. Most are also a city's name, so the words around decide."""
    return {
        fold(short): code
        for code, (name, kana) in PREFECTURES.items()
        for short in (name[:-1], kana.removesuffix({"都": "と", "府": "ふ"}.get(name[-1], "けん")))
        if name != "北海道"
    }


def is_retired(word: Word) -> bool:
    return word.role is Role.HAZARD and word.retired


def is_measure(text: str) -> bool:
    """Tells whether the word may only say what is measured: the 気温 of 「気温が何度で霜注意報?」."""
    return _MEASURE.fullmatch(fold(text)) is not None
