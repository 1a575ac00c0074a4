"""Parts a sentence into steps, each a condition and what people then do, and notes that hold for all of them."""

from collections.abc import Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from bot.features.rules.reading.tokens import DAYS, FILLERS, FREE_WORDS, WORDS, Token, TokenKind, of_kind

_BREAKS = (TokenKind.COMMA, TokenKind.SPACE)
_BRACKETS = (TokenKind.OPEN, TokenKind.CLOSE)
_DEEDS = (TokenKind.ACTION, TokenKind.WISH, TokenKind.RULE)
_SMALL_WORDS = FILLERS | {
    *_BRACKETS,
    TokenKind.COMMA,
    TokenKind.THEN,
    TokenKind.AT,
    TokenKind.WITH,
    TokenKind.LIST,
    TokenKind.HOLDS,
    TokenKind.OTHERWISE,
}
_IN_AN_ACTION = _SMALL_WORDS | FREE_WORDS | {TokenKind.WISH, TokenKind.REPORT, TokenKind.OR}


class RuleStep(NamedTuple):
    condition: list[Token]
    action: list[Token]


class Sentence(NamedTuple):
    steps: list[RuleStep]
    notes: list[Token]


def sentence_of(tokens: Sequence[Token]) -> Sentence:
    notes = of_kind(tokens, TokenKind.RESET, TokenKind.DEFINITION)
    rest = trimmed([token for token in tokens if token not in notes])
    rest, afterthoughts = _without_afterthoughts(rest)
    steps = []
    while rest:
        start, end = _first_action(rest)
        steps.append(RuleStep(rest[:start], trimmed(rest[start:end])))
        rest = trimmed(rest[end:])
    return Sentence(steps, notes + afterthoughts)


def trimmed(tokens: Sequence[Token]) -> list[Token]:
    kept = [at for at, token in enumerate(tokens) if token.kind not in _BREAKS]
    return list(tokens[kept[0] : kept[-1] + 1]) if kept else []


def _without_afterthoughts(tokens: list[Token]) -> tuple[list[Token], list[Token]]:
    """Parts a sentence from the time that follows it: …なら休校(平日のみ), …なら6時に教えて."""
    tail = list(takewhile(lambda token: token.kind in {*DAYS, *_BREAKS, *_BRACKETS}, reversed(tokens)))[::-1]
    while tail and tail[0].kind is TokenKind.CLOSE:
        tail.pop(0)
    if days := of_kind(tail, *DAYS):
        before = tokens[: -len(tail)]
        if before and before[-1].kind not in (TokenKind.OR, TokenKind.WITH, TokenKind.LIST):
            return before, days
    if [token.kind for token in tokens[-4:]] == [TokenKind.IF, TokenKind.CLOCK, TokenKind.PARTICLE, TokenKind.WISH]:
        return [*tokens[:-3], tokens[-1]], [tokens[-3]]
    return tokens, []


def _first_action(tokens: list[Token]) -> tuple[int, int]:
    for start, (before, token) in enumerate(pairwise(tokens), start=1):
        follows_a_condition = before.kind in (TokenKind.IF, TokenKind.AT)
        if not follows_a_condition and token.kind not in (
            TokenKind.ACTION,
            TokenKind.NOUN,
            TokenKind.WISH,
            TokenKind.HOLDS,
        ):
            continue
        action = list(takewhile(_may_be_in_an_action, tokens[start:]))
        if start + len(action) < len(tokens):
            action = action[: max((at for at, word in enumerate(action) if word.kind in _BREAKS), default=0)]
        if _is_an_action(trimmed(action), is_free=before.label == "STRONG"):
            return start, start + len(action)
    return len(tokens), len(tokens)


def _may_be_in_an_action(token: Token) -> bool:
    if token.kind is TokenKind.RULE:  # 林野火災注意報 is also what a town issues
        return not WORDS.of_a_rule.search(token.text)
    return token.kind in _IN_AN_ACTION or (token.kind is TokenKind.FIGURE and token.text.strip().isdigit())


def _is_an_action(tokens: list[Token], *, is_free: bool) -> bool:
    """Says whether words are what people do. After たら any will do up to a comma; after で they must be known."""
    is_asked_of_the_bot = any(token.kind is TokenKind.WISH and not token.label for token in tokens)
    if is_asked_of_the_bot and of_kind(tokens, TokenKind.UNKNOWN):  # 翌日教えて
        return False
    if is_free:
        free = list(takewhile(lambda token: token.kind not in (TokenKind.COMMA, TokenKind.OPEN), tokens))
        if of_kind(free, *FREE_WORDS, *_DEEDS, TokenKind.REPORT) and free[0].kind is not TokenKind.OR:
            return _are_known(tokens[len(free) :])
    return bool(of_kind(tokens, *_DEEDS)) and _are_known(tokens)


def _are_known(tokens: list[Token]) -> bool:
    """Says whether all words are known, or are only what something is done to: the 校門 of 校門を閉める."""
    for at, token in enumerate(tokens):
        following = tokens[at + 1] if at + 1 < len(tokens) else None
        is_an_object = following is not None and (
            following.kind in (TokenKind.ACTION, TokenKind.NOUN) or following.text == "を"
        )
        if token.kind is TokenKind.OR or (token.kind is TokenKind.UNKNOWN and not is_an_object):
            return False
    return True
