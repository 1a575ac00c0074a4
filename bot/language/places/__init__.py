"""The third stage: the places that a question names, in a sentence or in a list."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from bot.language.places.in_list import listed_places, with_listed
from bot.language.places.in_sentence import places_in_sentence
from bot.language.places.mentions import Mention
from bot.language.words.lexicon import Role
from bot.language.words.segments import Words, text_of
from bot.places.names import Meaning


@dataclass(frozen=True)
class Placed:
    words: Words
    mentions: tuple[Mention, ...]
    prefecture: str  # the code of one that was named for its own sake


def find_places(
    words: Words, names: Mapping[str, Meaning], *, only_places: bool, regions: Sequence[Mention] = ()
) -> Placed:
    """`regions` have been found already, and blanked out of the words."""
    mentions, prefecture = places_in_sentence(words, names)
    mentions = with_listed(mentions, words, text_of(words), names, only_places=only_places)
    if regions and only_places and not mentions:  # beside a region, a lone name is still an entry of a list
        mentions = [each for each in listed_places(text_of(words), names) if each.places or _is_unknown(each, words)]
    rejected = {each.start for each in regions if text_of(words).startswith(("じゃなく", "ではなく"), each.end)}
    mentions = sorted([*mentions, *(each for each in regions if each.start not in rejected)]) if regions else mentions
    # The 霧 of an unknown 霧島 is no hazard.
    unknown = {at for each in mentions if not each.places for at in range(each.start, each.end)}
    words = tuple(each.as_filler() if each.start in unknown else each for each in words)
    return Placed(words, tuple(mentions), prefecture)


def _is_unknown(mention: Mention, words: Words) -> bool:
    return any(each.role is Role.UNKNOWN and mention.start <= each.start < mention.end for each in words)
