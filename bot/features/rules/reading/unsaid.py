"""The warning that a clause leaves unsaid: 西都市に大雨警報が出て、本町には出ていない."""

from collections.abc import Sequence
from itertools import dropwhile

from bot.features.rules.reading.steps import sentence_of
from bot.features.rules.reading.terms import OF_A_THRESHOLD, OF_A_WARNING, PARTS
from bot.features.rules.reading.tokens import JOINTS, PLACES, WORDS, Token, TokenKind, of_kind, tokens_of
from bot.features.rules.reading.worksheet import Edit, Worksheet, edited

_NAMING = (*OF_A_WARNING, TokenKind.BULLETIN)
_WITHIN_A_NAME = (*_NAMING, TokenKind.OR, TokenKind.LIST, TokenKind.COMMA, TokenKind.PARTICLE, TokenKind.COMPARISON)
_RIVALS = (*OF_A_THRESHOLD, *PARTS, TokenKind.FORESEEN, TokenKind.RULE, TokenKind.LIFTED, TokenKind.COUNT)
_AFTER_A_PLACE = (TokenKind.PARTICLE, TokenKind.STILL, TokenKind.ALL)


def with_the_warning_said_again(draft: Worksheet) -> str:
    """Writes the warning into each clause that has only a place and a verb, if just one can be meant."""
    sentence = sentence_of(tokens_of(draft.text, draft.vocabulary))
    exceptions = of_kind(sentence.notes, TokenKind.EXCEPT)  # the name alone would lose the 波浪以外の before it
    edits = [
        Edit(verb.start, verb.start, f"{name}が")
        for step in sentence.steps
        for at, verb in enumerate(step.condition)
        if all(verb.start < note.start for note in exceptions)
        if _lacks_a_subject(verb, step.condition[:at]) and (name := _only_warning(step.condition[:at], draft))
    ]
    return edited(draft.text, edits)


def _lacks_a_subject(verb: Token, before: Sequence[Token]) -> bool:
    is_issuing = verb.kind in (TokenKind.VERB, TokenKind.NOT) and WORDS.issuing.match(verb.text.removeprefix("未"))
    back = list(dropwhile(lambda token: token.kind in _AFTER_A_PLACE, reversed(before)))
    if not is_issuing or not of_kind(back[:1], *PLACES):
        return False
    clause = list(dropwhile(lambda token: token.kind in PLACES | JOINTS or token.kind is TokenKind.PARTICLE, back))
    return bool(of_kind(clause[:1], TokenKind.VERB, TokenKind.NOT))


def _only_warning(tokens: Sequence[Token], draft: Worksheet) -> str:
    """Returns the words of the one warning, or list of alternatives, that the tokens name, or else none."""
    named = of_kind(tokens, *_NAMING)
    if not named or of_kind(tokens, *_RIVALS):
        return ""
    is_one = all(token.kind in _WITHIN_A_NAME for token in tokens if named[0].start < token.start < named[-1].start)
    is_whole = draft.text.startswith(("が", "は"), named[-1].end)
    return draft.words(named) if is_one and is_whole else ""
