"""Words that the keyboard converted to the wrong kanji: 農務注意報, 波浪刑法."""

import re
from collections.abc import Container, Iterator
from itertools import islice, pairwise

from bot.language.words.lexicon import Role, Word, lexicon
from bot.language.words.morphemes import morphemes, readings_of

_MOST_SLIPS, _LONGEST_SLIP, _LONGEST_NAME = 6, 3, 12
_NAMES_A_WARNING = re.compile("の?(?:注意|警報|特別|危険|基準|ちゅうい|けいほう|きじゅん)")
_TWO_KANJI = re.compile("[一-龥]{2}")
_CONVERTED = re.compile(r"[^\Wぁ-んa-z\d]+[きり]?")


def wrong_kanji(text: str, folded: str, names: Container[str]) -> Iterator[tuple[int, int, Word]]:
    """Yields the start, end and meaning of what sounds like a level or a hazard."""
    yield from _by_the_dictionarys_reading(text, folded)
    for match in islice(_NAMES_A_WARNING.finditer(folded), _MOST_SLIPS):
        yield from _hazards_by_any_reading(text, folded, match.start(), names)


def _by_the_dictionarys_reading(text: str, folded: str) -> Iterator[tuple[int, int, Word]]:
    words, found = lexicon(), morphemes(text)
    singles = [(morpheme.start, morpheme.end, morpheme.reading) for morpheme in found]
    pairs = [(first.start, second.end, first.reading + second.reading) for first, second in pairwise(found)]
    for start, end, sound in singles + pairs:
        if (word := words.get(sound)) and word.role is Role.LEVEL and folded[start:end] not in words:
            yield start, end, word
    for start, end, sound in pairs:  # two kanji that make no word: 積説
        word, written = words.get(sound), folded[start:end]
        if word and word.role is Role.HAZARD and _TWO_KANJI.fullmatch(written) and written not in words:
            yield start, end, word


def _hazards_by_any_reading(text: str, folded: str, end: int, names: Container[str]) -> Iterator[tuple[int, int, Word]]:
    """Yields those that end here. Trying every reading is slow, so it is kept for what is neither a word nor a town."""
    endings = [folded[start:end] for start in range(max(end - _LONGEST_NAME, 0), end)]
    if any((len(ending) > 1 and ending in names) or _means_something(ending) for ending in endings):
        return
    for start in range(max(end - _LONGEST_SLIP, 0), end):
        if _CONVERTED.fullmatch(folded, start, end):
            words = map(lexicon().get, sorted(readings_of(text[start:end])))
            yield from ((start, end, word) for word in words if word and word.role is Role.HAZARD)


def _means_something(key: str) -> bool:
    return key in lexicon() and lexicon()[key].role is not Role.FILLER
