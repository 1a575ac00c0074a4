"""The fourth stage: what a question speaks of besides its places."""

import re
from dataclasses import dataclass

from bot.language.figures.measures import Said
from bot.language.figures.reading import figures_said
from bot.language.hazards import unknown_hazard
from bot.language.outside import outside_subjects, without_outside
from bot.language.places import Placed
from bot.language.places.mentions import Mention
from bot.language.words.lexicon import Role, fold
from bot.language.words.segments import WATERS, Words, text_of

_WITH_HERE = re.compile("(?:の?(?:町|市|ところ|とこ|方|ほう))?(?:と|より|では|だと|は(?:何|なん|いく|どう))")
_AGAINST = re.compile("(?:と|に)(?:比|くらべ)|より|との(?:違い|差)|と(?:同じ|違|ちが)")


@dataclass(frozen=True)
class Findings:
    words: Words
    text: str  # folded, with # over each place and each word that was taken back
    places: tuple[Mention, ...]
    prefecture: str
    waters: str
    figures: tuple[Said, ...]
    outside: tuple[str, ...]
    unknown_hazard: str
    comparing: bool


def find_subjects(placed: Placed, *, of_the_sheets: bool) -> Findings:
    """Gathers the findings. Only a question about the sheets supposes or claims a figure."""
    text = _blanked(placed)
    outside = outside_subjects(placed.words, of_the_sheets=of_the_sheets)
    words = without_outside(placed.words, outside)
    return Findings(
        words,
        text,
        placed.mentions,
        placed.prefecture,
        waters=next((word.text for word in words if WATERS.fullmatch(word.text)), ""),
        figures=tuple(figures_said(words, placed.mentions, text)) if of_the_sheets else (),
        outside=outside,
        unknown_hazard=unknown_hazard(words),
        comparing=_is_comparing(placed),
    )


def _blanked(placed: Placed) -> str:
    text = fold(text_of(placed.words))
    rejected = [(word.start, word.end) for word in placed.words if word.role is Role.REJECTED]
    for start, end in [(mention.start, mention.end) for mention in placed.mentions] + rejected:
        text = text[:start] + "#" * (end - start) + text[end:]
    return text


def _is_comparing(placed: Placed) -> bool:
    text, places = text_of(placed.words), placed.mentions
    heres = [word for word in placed.words if word.role is Role.HERE]
    with_here = any(_WITH_HERE.match(text, here.end) or text[: here.start].endswith("と") for here in heres)
    against_one = len(places) == 1 and _AGAINST.match(text, places[0].end) is not None
    return bool(places) and (with_here or against_one)
