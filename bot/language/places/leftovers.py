"""What a text that should only name places says besides, as 「を除く」 in 「宗谷地方(稚内を除く)」."""

import re
from collections.abc import Sequence

from bot.language.places.mentions import Mention
from bot.language.places.regions import without

_JOINT = re.compile(r"[\W_]+(?:の(?![ぁ-ん]))?")
_PARTICLES = re.compile(r"(?:と|や|の|および|及び)*")
_EXCEPTING = re.compile("除[いきくけ外]|のぞ[いきく]|以外|いがい|抜[いきく]|ぬき|な[しく]で|いらな|要らな|不要")
_NARROWING = re.compile("だけ|のみ|限[りっ定]")


def words_left_over(text: str, mentions: Sequence[Mention]) -> list[str]:
    """Returns the words outside the mentions, but for those that join them. `text` is in normal form."""
    rest = without(text, mentions)
    return [word for word in _JOINT.split(rest) if not _PARTICLES.fullmatch(word)]


def qualifier_in(text: str, mentions: Sequence[Mention]) -> str | None:
    """Returns words that ask for less than the places named. In 佐世保市(宇久地域を除く) they are part of the name."""
    known = [mention for mention in mentions if mention.places]
    words = words_left_over(text, known)
    if excepting := next(filter(_EXCEPTING.search, words), None):
        return excepting
    narrowing = next(filter(_NARROWING.search, words), None)
    may_be_part_of_a_region = len(known) > 1 and any(mention.places[0].region for mention in known)
    is_only_emphasis = narrowing and _NARROWING.match(narrowing) and not may_be_part_of_a_region  # 稚内と旭川だけ
    return None if is_only_emphasis else narrowing
