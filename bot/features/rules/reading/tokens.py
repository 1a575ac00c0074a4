"""Cuts a rule into words, so that every character belongs to one."""

import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

from bot.features.rules.reading.outcomes import Vocabulary, Why
from bot.features.rules.reading.place_names import name_at
from bot.language.data_files import QUANTITY_NAMES, Wordings, beside, table
from bot.language.numerals import values
from bot.language.words.lexicon import Role, fold, lexicon
from bot.language.words.normal_form import normal_form
from criteria.hazards import Hazard
from criteria.quantities import Quantity

WORDS = Wordings(beside(__file__, "words.tsv"))
_LONGEST_WORD = 16


class TokenKind(Enum):
    """`words.tsv` shows what each is."""

    RESET = auto()
    DEFINITION = auto()
    WINDOW = auto()
    CLOCK = auto()
    DEADLINE = auto()
    HOURS = auto()
    WEEKDAYS = auto()
    SEASON = auto()
    HAZARD = auto()
    RETIRED = auto()
    LEVEL = auto()
    NUMBERED = auto()
    BULLETIN = auto()
    LIFTED = auto()
    STILL = auto()
    ELEMENT = auto()
    SPAN = auto()
    FIGURE = auto()
    FREEZING = auto()
    RANGE = auto()
    COMPARISON = auto()
    RULE = auto()
    OF_A_RULE = auto()
    REPORT = auto()
    PLACE = auto()
    OWN_PLACES = auto()
    OWN_PREFECTURE = auto()
    STATION = auto()
    OR = auto()
    AND = auto()
    WITH = auto()
    LIST = auto()
    COMMA = auto()
    THEN = auto()
    AT = auto()
    IF = auto()
    ANY = auto()
    ALL = auto()
    OPEN = auto()
    CLOSE = auto()
    VERB = auto()
    PARTICLE = auto()
    SPACE = auto()
    HOLDS = auto()
    OTHERWISE = auto()
    WISH = auto()
    ACTION = auto()
    NOUN = auto()
    DECLINED = auto()
    UNKNOWN = auto()


TIMES_OF_DAY = frozenset({TokenKind.WINDOW, TokenKind.CLOCK, TokenKind.DEADLINE, TokenKind.HOURS})
DAYS = frozenset({TokenKind.WEEKDAYS, TokenKind.SEASON})
PLACES = frozenset({TokenKind.PLACE, TokenKind.OWN_PLACES, TokenKind.OWN_PREFECTURE})
JOINTS = frozenset(
    {
        TokenKind.OR,
        TokenKind.AND,
        TokenKind.WITH,
        TokenKind.LIST,
        TokenKind.COMMA,
        TokenKind.THEN,
        TokenKind.AT,
        TokenKind.IF,
    }
)
FILLERS = frozenset({TokenKind.VERB, TokenKind.PARTICLE, TokenKind.SPACE})
FREE_WORDS = frozenset({TokenKind.ACTION, TokenKind.NOUN, TokenKind.UNKNOWN})


class Token(NamedTuple):
    kind: TokenKind
    start: int
    text: str
    label: str = ""

    @property
    def end(self) -> int:
        return self.start + len(self.text)


def plain(text: str) -> str:
    """In half-width letters and digits, on one line."""
    text = re.sub(r"(?<=\d),(?=\d{3})", "", normal_form(text, ()))
    return WORDS.numeral.sub(lambda numeral: "~".join(f"{each:g}" for each in values(numeral[0])), text)


def tokens_of(text: str, vocabulary: Vocabulary) -> list[Token]:
    """Of a text that is `plain`."""
    names = {plain(name): name for name in vocabulary.rules}
    names = {written: name for written, name in names.items() if written and written in text}
    return _cut(text, vocabulary, names)


def _cut(text: str, vocabulary: Vocabulary, rule_names: dict[str, str]) -> list[Token]:
    tokens: list[Token] = []
    at = 0
    while at < len(text):
        readings = [*_rules_at(text, at, vocabulary, rule_names), *_words_at(text, at)]
        if place := name_at(text, at, vocabulary):
            readings.append(Token(TokenKind.PLACE, at, text[at : place.end]))
        token = max(readings, key=lambda each: each.end, default=Token(TokenKind.UNKNOWN, at, text[at]))
        at = token.end
        while tokens and _are_one_word(tokens[-1], token):
            token = Token(TokenKind.UNKNOWN, tokens[-1].start, tokens.pop().text + token.text)
        tokens.append(token)
    return tokens


def _are_one_word(first: Token, second: Token) -> bool:
    """稚内港 is not 稚内."""
    kinds = {first.kind, second.kind}
    return TokenKind.UNKNOWN in kinds and kinds <= {TokenKind.UNKNOWN, TokenKind.PLACE}


@cache
def _rows() -> list[tuple[TokenKind, str, list[re.Pattern[str]]]]:
    names = [(*_kind_of_name(Quantity[name]), pattern) for name, pattern in table(QUANTITY_NAMES)]
    return [
        (TokenKind[kind], label, [re.compile(each, re.IGNORECASE) for each in _alternatives(pattern)])
        for kind, label, pattern in (*table(beside(__file__, "words.tsv")), *names)
    ]


def _kind_of_name(quantity: Quantity) -> tuple[str, str]:
    """Returns the kind and the label of a quantity's name, as a row of `words.tsv` gives them."""
    if quantity.is_observed:
        return TokenKind.ELEMENT.name, quantity.name
    return TokenKind.DECLINED.name, (Why.GUST if quantity is Quantity.GUST else Why.OTHER_DATA).name


def _alternatives(pattern: str) -> Iterator[str]:
    """A regular expression takes its first alternative that matches, and here the longest is wanted."""
    depth = start = 0
    for mark in re.finditer(r"\\.|\[(?:\\.|[^\]])*\]|[()|]", pattern):
        depth += {"(": 1, ")": -1}.get(mark[0], 0)
        if mark[0] == "|" and depth == 0:
            yield pattern[start : mark.start()]
            start = mark.end()
    yield pattern[start:]


def _words_at(text: str, at: int) -> Iterator[Token]:
    for kind, label, patterns in _rows():
        yield from (Token(kind, at, match[0], label) for each in patterns if (match := each.match(text, at)))
    yield from _in_dictionary(text, at)


def _in_dictionary(text: str, at: int) -> Iterator[Token]:
    for end in range(at + 1, min(at + _LONGEST_WORD, len(text)) + 1):
        written = text[at:end]
        word = lexicon().get(fold(written))
        if word is None:
            continue
        if word.role is Role.OUTSIDE:
            yield Token(TokenKind.DECLINED, at, written, Why.OTHER_DATA.name)
        elif word.retired and (word.level or Hazard.FLOOD in word.hazards):
            yield Token(TokenKind.RETIRED if word.level else TokenKind.HAZARD, at, written, word.label)
        elif not re.fullmatch("[ぁ-ん]{4,}", written):  # the rest are loose for a rule: 凍結 is not 低温
            continue
        elif (
            word.role is Role.HAZARD and len(word.hazards) == 1 and re.match("注意報|警報|ちゅうい|けいほ", text[end:])
        ):
            yield Token(TokenKind.HAZARD, at, written, word.hazards[0].name)
        elif word.role is Role.LEVEL and word.level:
            yield Token(TokenKind.LEVEL, at, written, word.level.name)


def _rules_at(text: str, at: int, vocabulary: Vocabulary, names: dict[str, str]) -> Iterator[Token]:
    """A rule that is called 暴風警報 does not hide the warning: it is 「暴風警報」の条件."""
    for written, name in names.items():
        for form in (written, f"「{written}」"):
            if not text.startswith(form, at):
                continue
            if tail := WORDS.of_a_rule.match(text, at + len(form)):
                yield Token(TokenKind.RULE, at, form + tail[0], name)
            elif any(each.kind in FREE_WORDS | {TokenKind.RULE} for each in _cut(written, vocabulary, {})):
                yield Token(TokenKind.RULE, at, form, name)


def of_kind(tokens: Sequence[Token], *kinds: TokenKind) -> list[Token]:
    return [each for each in tokens if each.kind in kinds]
