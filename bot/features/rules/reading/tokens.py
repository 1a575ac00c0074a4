"""Cuts a rule into words, so that every character belongs to one."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from functools import cache
from itertools import takewhile
from typing import NamedTuple

from bot.features.rules.reading.outcomes import Vocabulary, Why
from bot.language.data_files import QUANTITY_NAMES, Wordings, beside, table
from bot.language.figures.comparisons import comparison_at
from bot.language.figures.spotting import Figure, figure_at, freezing_point_at, in_digits, rough_figure_at
from bot.language.numerals import values
from bot.language.places.spotting import PlaceNames, WrittenPlace, place_at
from bot.language.rivers import may_be_a_river
from bot.language.times.clocks import CLOCK
from bot.language.times.dates import DATE_OF_A_YEAR
from bot.language.times.expressions import NEXT_DAY
from bot.language.times.lengths import WITHIN_A_DAY
from bot.language.times.patterns import TO
from bot.language.times.weekdays import WEEKDAYS
from bot.language.words.lexicon import Role, fold, lexicon
from bot.language.words.normal_form import normal_form
from bot.places.names import Form
from criteria.hazards import Hazard
from criteria.quantities import Quantity
from criteria.zones import ZONE

_OF_TIMES = {
    "to": TO,
    "clock_time": CLOCK,
    "next_day": NEXT_DAY,
    "length": WITHIN_A_DAY,
    "date": DATE_OF_A_YEAR,
    "days": WEEKDAYS,
}
WORDS = Wordings(beside(__file__, "words.tsv"), **_OF_TIMES)
_LONGEST_WORD = 16
_IN_WORDS = {"二": 2, "三": 3, "四": 4, "複数": 2}
_STATION_OF_A_TOWN = re.compile(r"(?<=アメダス)([^()・、 ]{1,12})\(")
_ZONE = f"(?:外海|内海|{ZONE})"
_LABEL_OR_COUNT = re.compile(r"\d+(?=[、,。台])")


class TokenKind(Enum):
    """What a word does in a rule. `words.tsv` has the words of most kinds."""

    RESET = auto()
    DEFINITION = auto()
    EXCEPT = auto()
    WINDOW = auto()
    CLOCK = auto()
    DEADLINE = auto()
    HOURS = auto()
    WEEKDAYS = auto()
    SEASON = auto()
    DAYS_OFF = auto()
    HAZARD = auto()
    RETIRED = auto()
    LEVEL = auto()
    NUMBERED = auto()
    BULLETIN = auto()
    FORESEEN = auto()
    NOT = auto()
    LIFTED = auto()
    STILL = auto()
    ELEMENT = auto()
    SPAN = auto()
    AS_AT = auto()
    DIRECTION = auto()
    LULL = auto()
    LASTED = auto()
    FIGURE = auto()
    FREEZING = auto()
    INEXACT = auto()
    COMPARISON = auto()
    RULE = auto()
    OF_A_RULE = auto()
    REPORT = auto()
    PLACE = auto()
    OWN_PLACES = auto()
    OWN_PREFECTURE = auto()
    STATION = auto()
    SPREAD = auto()
    ZONE = auto()
    RIVER = auto()
    OR = auto()
    AND = auto()
    WITH = auto()
    LIST = auto()
    COMMA = auto()
    THEN = auto()
    AT = auto()
    IF = auto()
    ANY = auto()
    COUNT = auto()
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
DAYS = frozenset({TokenKind.WEEKDAYS, TokenKind.SEASON, TokenKind.DAYS_OFF})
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
    figure: Figure | None = None  # of a FIGURE or a FREEZING
    depth: int = 0  # in brackets, once it is in a term

    @property
    def end(self) -> int:
        return self.start + len(self.text)


def plain(text: str) -> str:
    """Returns the text in half-width letters and digits, on one line."""
    text = WORDS.quoted_outcome.sub(lambda words: unicodedata.normalize("NFKC", words[0]), text)  # 体制① is no list
    text = in_digits(normal_form(text, ()))
    return WORDS.numeral.sub(lambda numeral: "~".join(f"{value:g}" for value in values(numeral[0])), text)


def tokens_of(text: str, vocabulary: Vocabulary) -> list[Token]:
    """Returns the words of a text that is `plain`."""
    names = {plain(name): name for name in vocabulary.rules}
    names = {written: name for written, name in names.items() if written and written in text}
    return _cut(text, vocabulary, names)


def _cut(text: str, vocabulary: Vocabulary, rule_names: dict[str, str]) -> list[Token]:
    tokens: list[Token] = []
    at = 0
    while at < len(text):
        readings = [*_rules_at(text, at, vocabulary, rule_names), *_words_at(text, at)]
        readings += _figures_at(text, at, follows_a_name=bool(tokens) and tokens[-1].kind in FREE_WORDS)
        readings = [word for word in readings if word.kind is not TokenKind.AS_AT or _looks_back(word, tokens)]
        readings = [word for word in readings if word.label != "SAME_DAYS" or of_kind(tokens, TokenKind.SEASON)]
        place = exact_place_at(text, at, vocabulary)
        readings[:0] = (part for part in _parts_at(text, at) if not _is_the_place(part, place, tokens, vocabulary))
        if place:
            counting = place.ending if "全" in place.ending else ""  # 全域 would ask for every town of it
            readings.append(Token(TokenKind.PLACE, at, text[at : place.end].removesuffix(counting)))
        readings[:0] = _station_at(text, at, vocabulary)
        token = max(readings, key=lambda reading: reading.end, default=Token(TokenKind.UNKNOWN, at, text[at]))
        at = token.end
        while tokens and _are_one_word(tokens[-1], token):
            token = Token(TokenKind.UNKNOWN, tokens[-1].start, tokens.pop().text + token.text)
        tokens.append(token)
    return tokens


def _station_at(text: str, at: int, vocabulary: Vocabulary) -> Iterator[Token]:
    """Yields the station of アメダス大野(北斗市), whatever else its name may mean. The label is the name."""
    name = _STATION_OF_A_TOWN.match(text, at)
    town = exact_place_at(text, name.end(), vocabulary) if name else None
    if name and town and town.form is Form.FULL and text.startswith(")", town.end):
        yield Token(TokenKind.PLACE, at, text[at : town.end + 1], name[1])


def _looks_back(word: Token, before: Sequence[Token]) -> bool:
    """Says whether 5時時点の is of one figure. As a clause's only time, before all else, it is when that is checked."""
    if "時点" not in word.text or word.text.startswith(("0:00", "直近")):
        return True
    clause = list(takewhile(lambda token: token.kind not in (TokenKind.IF, *FREE_WORDS), reversed(before)))
    is_listed = [token.kind for token in clause[1:2]] == [TokenKind.CLOCK] and clause[0].kind in JOINTS - {TokenKind.AT}
    return not is_listed and bool(of_kind(clause, *TIMES_OF_DAY, TokenKind.FIGURE))


def _parts_at(text: str, at: int) -> Iterator[Token]:
    """Yields the zone or the river that begins here. Any word may look like one, so it must be beside a warning."""
    follows_a_warning = re.search("報(?:[(がは]|が、)$", text[:at]) is not None
    for kind, name in ((TokenKind.ZONE, _ZONE), (TokenKind.RIVER, WORDS.river.pattern)):
        listed = f"(?:(?:{WORDS.listing.pattern})(?:{name}))*(?:のいずれか|のどちらか)?"
        ending = "[)にで]" if follows_a_warning else WORDS.to_a_warning.pattern
        match = re.compile(f"(?:{name})(?={listed}(?:{ending}))").match(text, at)
        if match and (kind is TokenKind.ZONE or may_be_a_river(match[0])):
            floods = kind is TokenKind.RIVER and re.match(".{0,6}(?:氾濫|はん濫)", text[match.end() :])
            yield Token(kind, at, match[0], "FLOODING" if floods else "")


def _is_the_place(part: Token, place: WrittenPlace | None, before: Sequence[Token], vocabulary: Vocabulary) -> bool:
    """Says whether what looks like a zone or a river is a place, or begins with one: 熱海, 新富町一ツ瀬川."""
    if place is None or place.end < part.end:
        return place is not None and place.name.endswith(tuple("市町村県")) and place.end + 1 < part.end
    is_own = any(own.areas[0] == area.code for own in vocabulary.places for area in place.places[0].areas)
    is_in_a_town = bool(of_kind(before[-2:-1], TokenKind.PLACE)) and before[-1].text in "での"
    return part.label != "FLOODING" or not place.is_town or (is_own and not is_in_a_town)


def exact_place_at(text: str, start: int, vocabulary: Vocabulary) -> WrittenPlace | None:
    """Returns the place that begins here, unless its name is short enough to be there by chance."""
    return place_at(text, start, PlaceNames(vocabulary.names, vocabulary.regions), _is_exact)


def _is_exact(written: WrittenPlace) -> bool:
    if not written.places or written.may_be_two or len(written.name) == 1:  # 茨城県境 is not 境町
        return False
    is_a_few_kana = re.fullmatch("[ぁ-ん]{1,4}", written.name) is not None  # なら is not 奈良, but むつ is むつ市
    return not is_a_few_kana or any(place.name.startswith(written.name) for place in written.places)


def _are_one_word(first: Token, second: Token) -> bool:
    """Says whether an unknown word runs on into its neighbour: 稚内港 is not 稚内."""
    is_unknown = any(word.kind is TokenKind.UNKNOWN and not word.label for word in (first, second))
    return is_unknown and {first.kind, second.kind} <= {TokenKind.UNKNOWN, TokenKind.PLACE}


@cache
def _rows() -> list[tuple[TokenKind, str, list[re.Pattern[str]]]]:
    names = [(*_kind_of_name(Quantity[name]), pattern) for name, pattern in table(QUANTITY_NAMES)]
    return [
        (TokenKind[kind], label, [re.compile(wording, re.IGNORECASE) for wording in _alternatives(pattern)])
        for kind, label, pattern in (*table(beside(__file__, "words.tsv"), **_OF_TIMES), *names)
    ]


def _kind_of_name(quantity: Quantity) -> tuple[str, str]:
    """Returns the kind and the label of a quantity's name, as a row of `words.tsv` gives them."""
    if quantity.is_observed:
        return TokenKind.ELEMENT.name, quantity.name
    return TokenKind.DECLINED.name, (Why.GUST if quantity is Quantity.GUST else Why.OTHER_DATA).name


def _alternatives(pattern: str) -> Iterator[str]:
    """Yields a pattern's alternatives apart, since it would take the first that matches and the longest is wanted."""
    depth = start = 0
    for mark in re.finditer(r"\\.|\[(?:\\.|[^\]])*\]|[()|]", pattern):
        depth += {"(": 1, ")": -1}.get(mark[0], 0)
        if mark[0] == "|" and depth == 0:
            yield pattern[start : mark.start()]
            start = mark.end()
    yield pattern[start:]


def _words_at(text: str, at: int) -> Iterator[Token]:
    for kind, label, patterns in _rows():
        yield from (Token(kind, at, match[0], label) for pattern in patterns if (match := pattern.match(text, at)))
    yield from _in_dictionary(text, at)


def _figures_at(text: str, at: int, *, follows_a_name: bool) -> Iterator[Token]:
    """Yields the figure or the comparison that begins here. Only an exact figure gives its value to a rule."""
    is_a_plans_about = text.startswith(("おおむね", "概ね"), at)  # which `words.tsv` parts from its figure
    figure = None if is_a_plans_about else rough_figure_at(text, at) or figure_at(text, at)
    number = _LABEL_OR_COUNT.match(text, at)
    if number and figure and figure.is_loose and (follows_a_name or not figure.unit):
        figure = figure_at(text[: number.end()], at)  # 体制1、8mで体制2 has no 1.8m, and 3台出動 no range
    if figure and figure.is_loose:
        yield Token(TokenKind.INEXACT, at, text[at : figure.end])
    elif figure:
        yield Token(TokenKind.FIGURE, at, text[at : figure.end], figure=figure)
    if freezing := freezing_point_at(text, at):
        yield Token(TokenKind.FREEZING, at, text[at : freezing.end], figure=freezing)
    if compared := comparison_at(text, at):
        comparison, end = compared
        yield Token(TokenKind.COMPARISON, at, text[at:end], comparison.name)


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
    """Yields the chat's rules that are named here. One called 暴風警報 must be written 「暴風警報」の条件."""
    for written, name in names.items():
        for form in (written, f"「{written}」"):
            if not text.startswith(form, at):
                continue
            if tail := WORDS.of_a_rule.match(text, at + len(form)):
                yield Token(TokenKind.RULE, at, form + tail[0], name)
            elif of_kind(_cut(written, vocabulary, {}), *FREE_WORDS, TokenKind.RULE):
                yield Token(TokenKind.RULE, at, form, name)


def count_in(word: Token) -> int | None:
    """Returns how many are asked for, or None for all."""
    written = re.search(rf"\d+|{'|'.join(_IN_WORDS)}", word.text)
    return (_IN_WORDS.get(written[0]) or int(written[0]) or -1) if written else None


def of_kind(tokens: Sequence[Token], *kinds: TokenKind) -> list[Token]:
    return [token for token in tokens if token.kind in kinds]
