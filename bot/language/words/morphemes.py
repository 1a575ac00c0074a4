"""What a general dictionary (MeCab's IPADIC) says of a question's words: their edges, readings and kinds."""

from enum import Enum, auto
from functools import cache, lru_cache
from typing import Any, NamedTuple

from bot.places.names import spelling

_MOST_READINGS, _MOST_SENSES = 150, 8


class WordClass(Enum):
    NOUN = auto()
    NAME = auto()  # of a place, a person or a body
    NUMBER = auto()
    GRAMMAR = auto()  # a particle or an auxiliary
    OTHER = auto()
    UNLISTED = auto()


class Morpheme(NamedTuple):
    start: int
    end: int
    word_class: WordClass
    reading: str  # in hiragana
    part: tuple[str, ...] = ()  # of speech, and its kind: 名詞, サ変接続
    form: str = ""  # of an inflection: 連用形
    base: str = ""  # its dictionary form


@lru_cache(maxsize=8)
def morphemes(text: str) -> tuple[Morpheme, ...]:
    found, at = [], 0
    for node in _tagger()(text):
        start = text.index(node.surface, at)
        at = start + len(node.surface)
        part, detail, *rest = node.feature_raw.split(",")
        kind, reading = (WordClass.UNLISTED, node.surface) if node.is_unk else (_word_class(part, detail), rest[5])
        found.append(Morpheme(start, at, kind, spelling(reading), (part, detail), rest[3], rest[4]))
    return tuple(found)


def morphemes_over(text: str, start: int, end: int) -> list[Morpheme]:
    return [morpheme for morpheme in morphemes(text) if morpheme.start < end and start < morpheme.end]


def reading_of(text: str) -> str:
    return "".join(morpheme.reading for morpheme in morphemes(text))


def readings_of(text: str) -> set[str]:
    """Returns the ways that a few characters can be read, to find the word that a wrong conversion stands for."""
    paths = _tagger().nbestToNodeList(text, _MOST_READINGS)
    return {spelling("".join(node.surface if node.is_unk else node.feature[7] for node in path)) for path in paths}


def may_name_a_place(word: str) -> bool:
    """Tells whether any of the word's senses is a place: 銚子 is first of all a flask."""
    paths = _tagger().nbestToNodeList(word, _MOST_SENSES)
    return any(len(path) == 1 and not path[0].is_unk and path[0].feature[2] == "地域" for path in paths)


def _word_class(part: str, detail: str) -> WordClass:
    if part == "名詞":
        return {"固有名詞": WordClass.NAME, "数": WordClass.NUMBER}.get(detail, WordClass.NOUN)
    return WordClass.GRAMMAR if part in ("助詞", "助動詞") else WordClass.OTHER


@cache
def _tagger() -> Any:
    import fugashi
    import ipadic

    return fugashi.GenericTagger(ipadic.MECAB_ARGS)
