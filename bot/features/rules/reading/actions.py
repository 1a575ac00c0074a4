"""What people do is no part of a rule and may be in any words, so a condition could hide among them."""

from collections.abc import Sequence

from bot.features.rules.reading.outcomes import Ambiguity, Why
from bot.features.rules.reading.steps import RuleStep
from bot.features.rules.reading.tokens import FREE_WORDS, WORDS, Token, TokenKind, of_kind
from bot.features.rules.reading.worksheet import Edit, Worksheet, declined

_MARKED = "対応「{}」"  # as `words.tsv` reads it
_JOINING = (TokenKind.AT, TokenKind.THEN, TokenKind.WITH, TokenKind.COMMA, TokenKind.SPACE, TokenKind.OPEN)


def refuse_hidden_conditions(steps: Sequence[RuleStep], draft: Worksheet) -> None:
    """Declines unknown words that say when, and asks about those that may be more than a deed or its object."""
    for _, action in steps:
        unknown = [word for word in of_kind(action, TokenKind.UNKNOWN) if not WORDS.that_day.fullmatch(word.text)]
        words = draft.words(action)
        if any(WORDS.ends_as_a_time.search(word.text) for word in unknown):
            raise declined(Why.HIDDEN_CONDITION, words)
        if any(_may_be_a_condition(word, action[action.index(word) + 1 :]) for word in unknown):
            marked = _MARKED.format(words.replace("「", "").replace("」", ""))
            draft.ask(Ambiguity.ACTION, words, [(marked, [Edit(action[0].start, action[-1].end, marked)])])


def unmarked(token: Token) -> Token:
    """Returns the words within 対応「」, or any other token as it is."""
    if token.label != "MARKED":
        return token
    opening, _, words = token.text.removesuffix("」").partition("「")
    return token._replace(start=token.start + len(opening) + 1, text=words)


def _may_be_a_condition(word: Token, after: Sequence[Token]) -> bool:
    """Says whether a word is of time, or is a topic or a clause with more to follow: 遊漁船は欠航, 凍った道に散布."""
    if WORDS.of_time.search(word.text):
        return True
    if WORDS.inflection.fullmatch(word.text) or not of_kind(after[1:], *FREE_WORDS, TokenKind.WISH):
        return False
    if after[0].text == "に":
        return not WORDS.passing_on.match(after[1].text)
    is_a_clause = after[0].kind is TokenKind.VERB and WORDS.inflection.match(after[0].text) is not None
    return is_a_clause or after[0].kind in _JOINING or after[0].text in ("は", "が", "も")
