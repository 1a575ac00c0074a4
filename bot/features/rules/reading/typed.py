"""A town's own words, found again in the text as it was typed."""

import unicodedata

from bot.features.rules.reading.tokens import plain

_INVISIBLE = ("Cc", "Cf", "Cs")


def printable(text: str) -> str:
    """Returns the text on one line, without what cannot be seen."""
    return "".join(letter for letter in " ".join(text.split()) if unicodedata.category(letter) not in _INVISIBLE)


def typed_form(words: str, typed: str) -> str:
    """Returns the stretch of the typed text that reads as these `plain` words, or else the words."""
    if words in typed:
        return words
    starts = [at for at, letter in enumerate(typed) if _may_become(letter, words[0])]
    ends = [at for at, letter in enumerate(typed, start=1) if _may_become(letter, words[-1])]
    stretches = (typed[start:end] for start in starts for end in ends if 0 < end - start <= 2 * len(words) + 2)
    return next((stretch for stretch in stretches if plain(stretch) == words), words)


def _may_become(letter: str, read: str) -> bool:
    shares_a_part = not set(unicodedata.normalize("NFKD", letter)).isdisjoint(unicodedata.normalize("NFKD", read))
    return shares_a_part or (letter.isnumeric() and read.isdigit())
