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
    """The start, end and meaning of what sounds like a level or a hazard."""
    words = lexicon()
    found = morphemes(text)
    sounds = [(each.start, each.end, each.reading) for each in found]
    sounds += [(first.start, second.end, first.reading + second.reading) for first, second in pairwise(found)]
    for start, end, sound in sounds:
        if (word := words.get(sound)) and word.role is Role.LEVEL and folded[start:end] not in words:
            yield start, end, word
    for start, end, sound in sounds[len(found) :]:  # two kanji that make no word: 積説
        word, written = words.get(sound), folded[start:end]
        if word and word.role is Role.HAZARD and _TWO_KANJI.fullmatch(written) and written not in words:
            yield start, end, word
    for end in (match.start() for match in islice(_NAMES_A_WARNING.finditer(folded), _MOST_SLIPS)):
        endings = [folded[start:end] for start in range(max(end - _LONGEST_NAME, 0), end)]
        # Trying every reading is slow, so it is kept for what is neither a word nor a town.
        if any((len(each) > 1 and each in names) or _means_something(each) for each in endings):
            continue
        for start in range(max(end - _LONGEST_SLIP, 0), end):
            if _CONVERTED.fullmatch(folded, start, end):
                meanings = (words.get(each) for each in sorted(readings_of(text[start:end])))
                yield from ((start, end, each) for each in meanings if each and each.role is Role.HAZARD)


def _means_something(key: str) -> bool:
    return key in lexicon() and lexicon()[key].role is not Role.FILLER
