"""The third stage: the places that a question names, in a sentence or in a list."""

from collections.abc import Mapping
from dataclasses import dataclass

from bot.language.places.in_list import with_listed
from bot.language.places.in_sentence import places_in_sentence
from bot.language.places.mentions import Mention
from bot.language.words.segments import Words, text_of
from bot.places.names import Meaning


@dataclass(frozen=True)
class Placed:
    words: Words
    mentions: tuple[Mention, ...]
    prefecture: str  # the code of one that was named for its own sake


def find_places(words: Words, names: Mapping[str, Meaning], *, only_places: bool) -> Placed:
    mentions, prefecture = places_in_sentence(words, names)
    mentions = with_listed(mentions, words, text_of(words), names, only_places=only_places)
    # The 霧 of an unknown 霧島 is no hazard.
    unknown = {at for each in mentions if not each.places for at in range(each.start, each.end)}
    words = tuple(each.as_filler() if each.start in unknown else each for each in words)
    return Placed(words, tuple(mentions), prefecture)
