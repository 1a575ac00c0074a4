"""A reason or a courtesy around a wish, which is no part of the rule unless it could be a condition."""

import re

from bot.features.rules.reading.outcomes import Assumed
from bot.features.rules.reading.tokens import DAYS, WORDS, TokenKind, of_kind, tokens_of
from bot.features.rules.reading.worksheet import Worksheet

_OF_A_CONDITION = (
    *DAYS,
    TokenKind.CLOCK,
    TokenKind.WINDOW,
    TokenKind.DEADLINE,
    TokenKind.LEVEL,
    TokenKind.NUMBERED,
    TokenKind.RETIRED,
    TokenKind.BULLETIN,
    TokenKind.LIFTED,
    TokenKind.FIGURE,
    TokenKind.INEXACT,
    TokenKind.FREEZING,
    TokenKind.RULE,
    TokenKind.PLACE,
)


def without_asides(draft: Worksheet) -> str:
    """Returns the text without them. The draft quotes each reason, so that nothing is left out in silence."""

    def dropped(found: re.Match[str]) -> str:
        words = found[0].strip("、。 ")
        is_quoted = found.string.count("「", 0, found.start()) > found.string.count("」", 0, found.start())
        if is_quoted or "「" in words or WORDS.conditional.search(words):
            return found[0]
        if of_kind(tokens_of(words, draft.vocabulary), *_OF_A_CONDITION):
            return found[0]
        if not WORDS.courtesy.fullmatch(words):
            draft.assume(Assumed.ASIDE, words)
        return ""

    return WORDS.aside_to_a_wish.sub(dropped, draft.text).strip("、 ")
