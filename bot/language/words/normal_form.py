"""Brings a question to the one form in which it is read."""

import re
import unicodedata
from collections.abc import Container

from jaconv import alphabet2kana

from bot.language.words.lexicon import Role, lexicon

_INVISIBLE = ("Cc", "Cf", "Cs", "Mn")
_LATIN_WORD = re.compile(r"(?<![\d/a-z])[a-z]{2,}(?:[-'][a-z]+)*", re.IGNORECASE)
_PARTICLES = {"no": "の", "wa": "は", "ha": "は", "de": "で", "to": "と"}


def without_width(text: str) -> str:
    """Applies NFKC, but begins a line at each number of a list, since NFKC would turn ①強風 into 1強風."""
    return unicodedata.normalize("NFKC", re.sub("[①-⑳]", "\n", text))


def normal_form(text: str, names: Container[str]) -> str:
    """Returns NFKC on one line, with kana in place of such rōmaji as spells a known name or word."""
    text = without_width(text)
    text = "".join(letter for letter in " ".join(text.split()) if unicodedata.category(letter) not in _INVISIBLE)
    return _LATIN_WORD.sub(lambda match: _in_kana(match[0], names), text)


def _in_kana(word: str, names: Container[str]) -> str:
    plain = re.sub("[-']", "", word.lower())
    if plain in _PARTICLES or plain in lexicon():
        return _PARTICLES.get(plain, word)
    # Hepburn as people write it drops long vowels: kyofu, kushiro-cho.
    long = re.sub("(?<=[yh]o)(?![u])|(?<=yu)(?!u)", "u", plain)
    for kana in map(alphabet2kana, (plain, long, re.sub("(?<=o)(?!u)|(?<=[yf]u)(?!u)", "u", plain))):
        if kana in names or (kana in lexicon() and lexicon()[kana].role is not Role.FILLER):
            return kana
    return word
