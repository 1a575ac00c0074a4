"""Declines a sentence for the words of its conditions that cannot be judged, or are not known."""

from collections.abc import Iterator, Sequence

from bot.features.rules.reading.outcomes import Declined, Lack, Objection, Why
from bot.features.rules.reading.steps import RuleStep, trimmed
from bot.features.rules.reading.tokens import FREE_WORDS, PLACES, WORDS, Token, TokenKind, of_kind
from bot.features.rules.reading.worksheet import UnreadableError, Worksheet, lacking

_STRAYS = FREE_WORDS | {TokenKind.WISH, TokenKind.OF_A_RULE}
_ENDS_A_PHRASE = (TokenKind.COMMA, TokenKind.IF, TokenKind.AND, TokenKind.THEN)
_SUBJECTS = (
    TokenKind.ELEMENT,
    TokenKind.SPAN,
    TokenKind.HAZARD,
    TokenKind.LEVEL,
    TokenKind.NUMBERED,
    TokenKind.FIGURE,
    TokenKind.STATION,
)


def refuse_leftovers(steps: Sequence[RuleStep], draft: Worksheet) -> None:
    reasons = [reason for step in steps for reason in objections_to(step.condition, draft)]
    if not reasons:
        return
    if all(reason.why is Why.UNREAD for reason in reasons):
        _ask_for_a_name([token for step in steps for token in step.condition], draft)
    raise UnreadableError(Declined(tuple(dict.fromkeys(reasons))))


def objections_to(tokens: Sequence[Token], draft: Worksheet) -> list[Objection]:
    return [reason for phrase in _phrases(tokens) for reason in _reasons(phrase, draft)]


def _phrases(tokens: Sequence[Token]) -> Iterator[list[Token]]:
    phrase: list[Token] = []
    for token in tokens:
        if token.kind is not TokenKind.AND:
            phrase.append(token)
        if token.kind in _ENDS_A_PHRASE:
            yield trimmed(phrase)
            phrase = []
    yield trimmed(phrase)


def _reasons(phrase: list[Token], draft: Worksheet) -> list[Objection]:
    """Returns the objections to a phrase. そう or ら alone would tell nobody what is wrong, so all of it is quoted."""
    if evacuation := WORDS.evacuation.search(draft.words(phrase) if phrase else ""):
        return [Objection(Why.EVACUATION, evacuation[0])]
    if unjudged := of_kind(phrase, TokenKind.DECLINED):
        return [Objection(Why[token.label], draft.words(phrase)) for token in unjudged]
    strays = _strays(phrase)
    is_a_fragment = len(strays) == 1 and WORDS.inflection.fullmatch(strays[0].text)
    return [Objection(Why.UNREAD, draft.words(phrase if is_a_fragment else strays))] if strays else []


def _strays(tokens: Sequence[Token]) -> list[Token]:
    """Returns the words that belong in no condition. A それ以外は that follows a step has been given a label."""
    return [
        token for token in tokens if token.kind in _STRAYS or (token.kind is TokenKind.OTHERWISE and not token.label)
    ]


def _ask_for_a_name(tokens: list[Token], draft: Worksheet) -> None:
    """Says that a rule or a place is not known, if all that is unknown stands where its name would."""
    strays = _strays(tokens)
    *name, last = strays
    if last.kind is TokenKind.OF_A_RULE and name and draft.words(strays) == "".join(token.text for token in strays):
        raise lacking(Lack.RULE, draft.words(name))
    if all(_stands_for_a_place(token, tokens) for token in strays):
        raise lacking(Lack.KNOWN_PLACE, strays[0].text)


def _stands_for_a_place(token: Token, tokens: list[Token]) -> bool:
    if token.kind is not TokenKind.UNKNOWN or len(token.text) < 2 or "ぁ" <= token.text[-1] <= "ん":
        return False
    after = tokens[tokens.index(token) + 1 :]
    if WORDS.place_suffix.search(token.text) or (after and after[0].kind in (TokenKind.FIGURE, TokenKind.STATION)):
        return True
    return len(after) > 1 and after[0].text in tuple("のでには・ ") and after[1].kind in (*_SUBJECTS, *PLACES)
