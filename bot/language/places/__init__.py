"""The third stage: the places that a question names, in a sentence or in a list."""

from collections.abc import Sequence
from dataclasses import dataclass

from bot.language.places.in_list import listed_places, with_listed
from bot.language.places.in_sentence import places_in_sentence
from bot.language.places.mentions import Mention
from bot.language.places.spotting import PlaceNames
from bot.language.words.lexicon import Role
from bot.language.words.segments import Segment, Words, text_of


@dataclass(frozen=True)
class Placed:
    words: Words
    mentions: tuple[Mention, ...]
    prefecture: str  # the code of one that was named for its own sake


def find_places(words: Words, names: PlaceNames, *, only_places: bool, regions: Sequence[Mention] = ()) -> Placed:
    """Finds the towns, and adds the `regions`, which have been found already and blanked out of the words."""
    text = text_of(words)
    mentions, prefecture = places_in_sentence(words, names, only_places=only_places)
    mentions = with_listed(mentions, words, names, only_places=only_places)
    if regions and only_places and not mentions:  # beside a region, a lone name is still an entry of a list
        mentions = [entry for entry in listed_places(text, names) if entry.places or _is_unknown(entry, words)]
    words = tuple(word.as_filler() if _is_part_of_a_name(word, mentions) else word for word in words)
    meant = [region for region in regions if not text.startswith(("じゃなく", "ではなく"), region.end)]
    return Placed(words, tuple(sorted([*mentions, *meant])), prefecture)


def _is_unknown(mention: Mention, words: Words) -> bool:
    return any(word.role is Role.UNKNOWN and mention.start <= word.start < mention.end for word in words)


def _is_part_of_a_name(word: Segment, mentions: Sequence[Mention]) -> bool:
    """Tells whether the word has no sense of its own: the 霧 of an unknown 霧島, the 町内 of 新富町内."""
    return any(
        mention.start <= word.start < mention.end and not (mention.places and word.meaning) for mention in mentions
    )
