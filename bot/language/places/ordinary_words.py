"""Tells ordinary words from what may be a misspelt town, in text that is in no table of places."""

import re
from collections.abc import Mapping

from bot.language.words.morphemes import WordClass, may_name_a_place, morphemes_over, reading_of
from bot.places.names import SUFFIXES, Meaning, near_misses

KANA_SUFFIXES = ("し", "ちょう", "まち", "むら")

_LIKE_A_NAME = 80  # percent
_ONE_LETTER_CITIES = "津旭堺呉柏蕨関燕萩光"  # for as long as JMA's table is not held
_KIND_OF_TOWN = re.compile("[両各同他全別某何]の?[市町村区]|.?[学校地管]区|.{2,}都市|都市|[農漁山]村|[下港]町")
_ENDS_A_PHRASE = re.compile("(?:けど|ので|から|ます|です|して|って|たら|ー)$")


def is_ordinary(text: str, start: int, end: int, names: Mapping[str, Meaning]) -> bool:
    """Tells whether it is a word, as 牧草 is, and not what the dictionary lacks, calls a name or cuts into crumbs."""
    name, own = text[start:end], morphemes_over(text, start, end)
    if re.search(r"\d|^[A-Z]+$", name):
        return True
    if name.endswith(SUFFIXES):
        grammar = sum(morpheme.word_class in (WordClass.GRAMMAR, WordClass.OTHER) for morpheme in own)
        phrase = len(name) > 4 and grammar > 2  # 警報になっちゃう町
        return (phrase and start > 0) or _KIND_OF_TOWN.fullmatch(name) is not None
    if re.fullmatch("[ぁ-んー]+", name):
        apart = not re.search("[ぁ-ん一-龥]$", text[:start])  # not the しそうな of 欠航しそうな
        return not _may_be_reading(text, start, end) and not (apart and sounds_like_a_town(name, names))
    if len(name) == 1:
        return name not in _ONE_LETTER_CITIES
    if any(morpheme.word_class in (WordClass.NAME, WordClass.UNLISTED) for morpheme in own):
        return False
    # Where a town's name would stand, one that is missed gets the chat's own town's figures. So more is asked there.
    if not start:
        is_a_word = own[0].end > 1 or len(name) > 4 or re.search("[がはをに]", name) is not None
        return is_a_word and not may_name_a_place(name)
    return own[0].word_class is WordClass.NUMBER or any(
        morpheme.end - morpheme.start > 1 or morpheme.word_class is WordClass.GRAMMAR for morpheme in own
    )


def is_plain_kana(text: str, start: int, end: int) -> bool:
    """Tells whether it is one word (すこし), an inflected one (うるさいし), or the end of a word in kanji."""
    first, *rest = morphemes_over(text, start, end)
    inflected = first.word_class is WordClass.OTHER and all(
        morpheme.word_class is WordClass.GRAMMAR for morpheme in rest
    )
    is_one_word = not rest and first.word_class not in (WordClass.NAME, WordClass.UNLISTED)
    return is_one_word or (inflected and first.end - first.start > 2) or bool(re.search("[一-龥]$", text[:start]))


def sounds_like_a_town(name: str, names: Mapping[str, Meaning]) -> bool:
    """Tells whether it sounds like a town, as 朝日川 does. An ordinary word of the dictionary never counts."""
    sound = reading_of(name)
    first, *rest = morphemes_over(name, 0, len(name))
    if len(sound) < 4 or not (rest or first.word_class is WordClass.NAME):
        return False
    return sound in names or bool(re.search("[ぁ-ん]", name) and near_misses(names, sound, 1, _LIKE_A_NAME))


def _may_be_reading(text: str, start: int, end: int) -> bool:
    """Tells whether the kana open the question, where a town's name would, and make no word: さっぽろの…"""
    opens = not start or text[:start].endswith(("県", "道", "府", "郡"))
    leads_on = re.match("の|で|は|だと|なら|と|[ 、]|$", text[end:]) or text[:end].endswith(("の", "で"))
    content = [
        morpheme for morpheme in morphemes_over(text, start, end) if morpheme.word_class is not WordClass.GRAMMAR
    ]
    word = len(content) == 1 and all(
        morpheme.word_class in (WordClass.NOUN, WordClass.OTHER) and morpheme.end - morpheme.start > 2
        for morpheme in content
    )
    return opens and bool(leads_on) and not word and not _ENDS_A_PHRASE.search(text[start:end])
