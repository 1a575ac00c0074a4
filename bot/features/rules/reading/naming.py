"""The name that a rule is given, or one made for it."""

import re
import unicodedata
from collections.abc import Container, Sequence
from itertools import count, takewhile

from bot.features.rules.reading.actions import unmarked
from bot.features.rules.reading.conditions import Condition
from bot.features.rules.reading.lists import written_out
from bot.features.rules.reading.outcomes import Assumed, Vocabulary
from bot.features.rules.reading.terms import OF_A_WARNING
from bot.features.rules.reading.tokens import (
    FILLERS,
    FREE_WORDS,
    JOINTS,
    WORDS,
    Token,
    TokenKind,
    of_kind,
    plain,
    tokens_of,
)
from bot.features.rules.reading.worksheet import Worksheet
from bot.own_rules.meaning import MOST_NAME_LENGTH

_MOST_MADE_LENGTH = 20
COLON = r"(?<!\d)[:：]|[:：](?!\d\d(?![\d時月]))"  # not that of 6:30
_INVISIBLE = ("Cc", "Cf", "Cs")
_IN_A_NAME = FREE_WORDS | {TokenKind.RULE, TokenKind.FIGURE}


def split_name(text: str, vocabulary: Vocabulary) -> tuple[str, str]:
    """Returns the name, or nothing, and the rest in the form in which it is read."""
    name, *rest = re.split(COLON, text, maxsplit=1)
    if not rest:
        name, condition = _without_a_colon(plain(written_out(text, vocabulary)), vocabulary)
    else:
        condition = plain(written_out(rest[0], vocabulary))
    name = "".join(
        letter for letter in " ".join(name.split()) if unicodedata.category(letter) not in ("Cc", "Cf", "Cs")
    )
    name = re.sub(r"^[「【]([^「【]*)[」】]$", r"\1", name)
    return next((held for held in vocabulary.rules if plain(held) == plain(name)), name), condition


def _without_a_colon(text: str, vocabulary: Vocabulary) -> tuple[str, str]:
    """Parts off only what reads as a name, since an unknown word may be a place or a condition."""
    if headed := re.match(r"【(.+?)】 ?(.+)", text):
        return headed[1], headed[2]
    parted = re.match(r"(「[^」]+」|[^ は]+)(?: |は、?)(?!または|[かとやで、])(.+)", text)
    if parted and _reads_as_a_name(parted[1].strip("「」"), vocabulary):
        return parted[1], parted[2]
    return "", text


def _reads_as_a_name(words: str, vocabulary: Vocabulary) -> bool:
    tokens = [token for token in tokens_of(words, vocabulary) if token.text != "の"]
    if not tokens or tokens[0].kind is TokenKind.FIGURE or any(token.label in vocabulary.rules for token in tokens):
        return False
    ends_as_one = tokens[-1].kind is not TokenKind.UNKNOWN or WORDS.name_ending.search(words) is not None
    return ends_as_one and all(token.kind in _IN_A_NAME for token in tokens)


def names_for(conditions: Sequence[Condition], text: str, draft: Worksheet) -> list[str]:
    """Returns a name for each condition. One that is made replaces only a rule that was set with the same `text`."""
    if draft.name and len(conditions) == 1:
        return [draft.name]
    taken = set() if draft.name else {name for name, rule in draft.vocabulary.rules.items() if rule.text != text}
    names = []
    for condition in conditions:
        made = _made(condition, draft)
        name = _unlike(f"{draft.name} {made}"[:MOST_NAME_LENGTH] if draft.name else made, taken)
        draft.assume(Assumed.NAME, taken=name)
        taken.add(name)
        names.append(name)
    return names


def deed_of(condition: Condition) -> list[Token]:
    """Returns what people do, unless it is only to be told."""
    action = [unmarked(token) for token in condition.step.action if token.kind is not TokenKind.HOLDS]
    action = [
        token._replace(kind=TokenKind.ACTION) if token.kind is TokenKind.WISH and token.label else token
        for token in action
    ]
    action = list(takewhile(lambda token: token.kind not in (TokenKind.WISH, TokenKind.COMMA), _stripped(action)))
    return _stripped(action) if of_kind(action, *FREE_WORDS, TokenKind.RULE) else []


def _stripped(tokens: list[Token]) -> list[Token]:
    kept = [at for at, token in enumerate(tokens) if token.kind not in FILLERS | JOINTS]
    return tokens[kept[0] : kept[-1] + 1] if kept else []


def _made(condition: Condition, draft: Worksheet) -> str:
    deed = deed_of(condition)
    if deed and not (condition.lifted and len(condition.hours.times) > 1):  # token time has a deed of its own
        after = [token for token in condition.step.action if token.start >= deed[-1].end]
        ending = list(takewhile(lambda token: token.kind is TokenKind.VERB, after))
        words = draft.words([*deed, *ending])
    elif condition.lifted:
        warnings = draft.words(of_kind(condition.step.condition, *OF_A_WARNING))
        words = f"{warnings}の解除" if warnings and "(" not in warnings and ")" not in warnings else "解除"
    else:
        said = [token for token in condition.step.condition if token.kind is not TokenKind.DEADLINE]
        short = _stripped(said)
        is_cut_off = bool(short) and short[-1].text.endswith(("っ", "く"))  # 下回っ
        words = "".join(token.text for token in (said if is_cut_off else short)) or draft.text
    return words if len(words) <= _MOST_MADE_LENGTH else words[: _MOST_MADE_LENGTH - 1] + "…"


def _unlike(name: str, taken: Container[str]) -> str:
    numbered = (f"{name[: MOST_NAME_LENGTH - 4]}({number})" for number in count(2))
    return name if name not in taken else next(candidate for candidate in numbered if candidate not in taken)
