"""The second stage: what a question mentions but does not ask about is set aside."""

from bot.language.focus.background import without_background, without_settled
from bot.language.focus.corrections import without_corrected
from bot.language.focus.described_hazards import with_descriptions
from bot.language.words.segments import Words


def focus(words: Words) -> Words:
    """Returns the words with new roles. Nothing else changes, so positions carry over."""
    meant = without_settled(without_corrected(words))
    return tuple(without_background(with_descriptions(meant)))
