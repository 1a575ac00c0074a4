"""The name that a rule is given, or one made for it."""

import re
from collections.abc import Container, Sequence
from itertools import count

from bot.features.rules.reading.actions import text_of
from bot.features.rules.reading.conditions import Condition
from bot.features.rules.reading.headings import announced_last, headings_last, time_first
from bot.features.rules.reading.lists import written_out
from bot.features.rules.reading.outcomes import Vocabulary
from bot.features.rules.reading.shapes import Shape
from bot.features.rules.reading.terms import OF_A_WARNING
from bot.features.rules.reading.tokens import (
    DAYS,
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
from bot.features.rules.reading.typed import printable
from bot.features.rules.reading.worksheet import Worksheet
from bot.own_rules.meaning import MOST_NAME_LENGTH

_MOST_MADE_LENGTH = 20
COLON = r"(?<!\d)[:：]|[:：](?!\d\d(?![\d月]|時(?!点)))"  # not that of 6:30
_IN_A_NAME = FREE_WORDS | {TokenKind.RULE, TokenKind.FIGURE}


def split_name(text: str, vocabulary: Vocabulary) -> tuple[str, str]:
    """Returns the name, or nothing, and the rest in the form in which it is read."""
    text = announced_last(text)
    name, *rest = re.split(COLON, text, maxsplit=1)
    is_named = bool(rest) and name.count("「") == name.count("」")
    if (ladder := headings_last(plain(text), vocabulary, least=1 + is_named)) != plain(text):
        return "", ladder
    if is_named:
        condition = plain(written_out(rest[0], vocabulary))
    else:
        name, condition = _without_a_colon(plain(written_out(text, vocabulary)), vocabulary)
    condition = time_first(headings_last(condition, vocabulary))
    name = re.sub(r"^[「【]([^「【]*)[」】]$", r"\1", printable(name))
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


def names_for(shapes: Sequence[Shape], draft: Worksheet) -> list[str]:
    """Returns a name for each rule. One that is made replaces only a rule that was set with the same text."""
    if draft.name and len(shapes) == 1:
        return [draft.name]
    held = draft.vocabulary.rules
    taken = set() if draft.name else {name for name, rule in held.items() if rule.text != draft.typed}
    names = []
    for shape in shapes:
        made = _of_its_days(shape, shapes) if draft.name else ""
        made = made or _made(shape, draft)
        name = _unlike(f"{draft.name} {made}"[:MOST_NAME_LENGTH] if draft.name else made, taken)
        taken.add(name)
        names.append(name)
    return names


def _stripped(tokens: list[Token]) -> list[Token]:
    kept = [at for at, token in enumerate(tokens) if token.kind not in FILLERS | JOINTS]
    return tokens[kept[0] : kept[-1] + 1] if kept else []


def _of_its_days(shape: Shape, shapes: Sequence[Shape]) -> str:
    """Tells apart the two rules of 土日及び年末年始, which differ in nothing else."""
    if len(shapes) != 2 or shapes[0].first.test != shapes[1].first.test:
        return ""
    dates = shapes[1].first.days.season
    if dates is None or dates != shapes[0].first.days.breaks:
        return ""
    return "曜日" if shape is shapes[0] else "期間"


def _made(shape: Shape, draft: Worksheet) -> str:
    outcomes = shape.outcomes
    if len(outcomes) > 1:
        words = _of_several(" ".join(outcomes), shape.first)
    elif outcomes and outcomes[0] == shape.first.outcome and len(outcomes[0]) <= _MOST_MADE_LENGTH:
        words = outcomes[0]
    else:
        words = _of_its_condition(shape.first, draft)
    words = printable(re.sub(COLON, " ", words))
    return words if len(words) <= _MOST_MADE_LENGTH else words[: _MOST_MADE_LENGTH - 1] + "…"


def _of_several(outcomes: str, first: Condition) -> str:
    """Returns a name that is true whichever outcome follows it."""
    if WORDS.of_school.search(outcomes):
        return "登園判断" if "園" in outcomes else "登校判断"
    if shared := WORDS.of_a_ladder.search(outcomes):
        return shared[0]
    subject = of_kind(first.step.condition, TokenKind.ELEMENT, TokenKind.HAZARD, TokenKind.LEVEL)
    return f"{subject[0].text}の対応" if subject else "対応"


def _of_its_condition(condition: Condition, draft: Worksheet) -> str:
    if condition.lifted:
        warnings = draft.words(of_kind(condition.step.condition, *OF_A_WARNING))
        return f"{warnings}の解除" if warnings and "(" not in warnings and ")" not in warnings else "解除"
    said = [token for token in condition.step.condition if token.kind not in (TokenKind.DEADLINE, *DAYS)]
    short = _stripped(said)
    is_cut_off = bool(short) and short[-1].text.endswith(("っ", "く"))  # 下回っ
    return re.sub(r"\(\)", "", text_of(said if is_cut_off else short)).lstrip("、のには") or draft.text


def _unlike(name: str, taken: Container[str]) -> str:
    numbered = (f"{name[: MOST_NAME_LENGTH - 4]}({number})" for number in count(2))
    return name if name not in taken else next(candidate for candidate in numbered if candidate not in taken)
