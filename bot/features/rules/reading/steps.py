"""Parts a sentence into steps, each a condition and what people then do, and notes that hold for all of them."""

from collections.abc import Iterator, Sequence
from itertools import dropwhile, pairwise, takewhile
from typing import NamedTuple

from bot.features.rules.reading.actions import DEEDS, is_judged, may_be_done, states_no_condition, text_of
from bot.features.rules.reading.grammar import ends_in_a_predicate
from bot.features.rules.reading.tokens import (
    DAYS,
    FILLERS,
    FREE_WORDS,
    JOINTS,
    TIMES_OF_DAY,
    WORDS,
    Token,
    TokenKind,
    of_kind,
)

BREAKS = (TokenKind.COMMA, TokenKind.SPACE)
_BRACKETS = (TokenKind.OPEN, TokenKind.CLOSE)
_BEGINS_A_DEED = (TokenKind.ACTION, TokenKind.NOUN, TokenKind.WISH, TokenKind.HOLDS)
_NAMING_ONE = (TokenKind.LEVEL, TokenKind.RETIRED, TokenKind.BULLETIN, TokenKind.FORESEEN)


class RuleStep(NamedTuple):
    condition: list[Token]
    action: list[Token]


class Sentence(NamedTuple):
    steps: list[RuleStep]
    notes: list[Token]


def sentence_of(tokens: Sequence[Token]) -> Sentence:
    tokens = list(_with_days_of_deeds(list(_with_new_hours_as_deeds(tokens))))
    notes = of_kind(tokens, TokenKind.RESET, TokenKind.DEFINITION, TokenKind.EXCEPT)
    rest = trimmed([token for token in tokens if token not in notes])
    rest, afterthoughts = _without_afterthoughts(rest)
    steps: list[RuleStep] = []
    while rest:
        start, end = _first_action(rest)
        condition = _with_light_words_as_particles(rest[:start])
        steps.append(RuleStep(_following_on(condition) if steps else condition, trimmed(rest[start:end])))
        rest = trimmed(rest[end:])
    return Sentence(steps, notes + afterthoughts)


def trimmed(tokens: Sequence[Token]) -> list[Token]:
    kept = [at for at, token in enumerate(tokens) if token.kind not in BREAKS]
    return list(tokens[kept[0] : kept[-1] + 1]) if kept else []


def _with_light_words_as_particles(condition: Sequence[Token]) -> list[Token]:
    """Passes over such words as 情報, which add nothing to a condition but are part of what people do."""
    return [token._replace(kind=TokenKind.PARTICLE) if token.label == "LIGHT" else token for token in condition]


def _with_new_hours_as_deeds(tokens: Sequence[Token]) -> Iterator[Token]:
    """Takes the 始業は10時 of 解除されたら始業は10時 for what is done, unless the rule speaks of 始業."""
    spoken_of = WORDS.time_word.findall(text_of(of_kind(tokens, *TIMES_OF_DAY)))
    for at, token in enumerate(tokens):
        is_done = token.kind is TokenKind.DEFINITION and at > 0 and tokens[at - 1].kind is TokenKind.IF
        yield token._replace(kind=TokenKind.ACTION) if is_done and not spoken_of else token


def _with_days_of_deeds(tokens: Sequence[Token]) -> Iterator[Token]:
    """Takes the 週末 of 金曜に…なら週末の当番を決める for a word of what is done, as the rule has its own days."""
    for at, token in enumerate(tokens):
        is_done = token.kind is TokenKind.WEEKDAYS and _is_of_a_deed(tokens[:at], tokens[at + 1 :])
        yield token._replace(kind=TokenKind.NOUN, label="") if is_done else token


def _is_of_a_deed(before: Sequence[Token], after: Sequence[Token]) -> bool:
    """Says whether a day between these is in the first clause of what is done, and leads to no other condition."""
    lead = list(takewhile(lambda token: token.kind is not TokenKind.IF, reversed(before)))
    condition = before[: len(before) - len(lead)]
    rest = list(takewhile(lambda token: "。" not in token.text, after))
    if not of_kind(condition, TokenKind.WEEKDAYS) or not is_judged(condition):
        return False
    led = dropwhile(lambda token: token.kind in BREAKS, reversed(lead))
    if any(token.kind in BREAKS or token.kind not in FREE_WORDS | FILLERS for token in led) or "。" in text_of(lead):
        return False
    is_bound = text_of(rest).startswith(("の", "に", "まで")) and not text_of(rest).startswith(("には", "にも"))
    return is_bound and not of_kind(rest, TokenKind.WISH, TokenKind.IF) and not is_judged(rest)


def _without_afterthoughts(tokens: list[Token]) -> tuple[list[Token], list[Token]]:
    """Parts a sentence from the time that follows it: …なら休校(平日のみ), …なら6時に教えて."""
    tail = list(takewhile(lambda token: token.kind in {*DAYS, *BREAKS, *_BRACKETS}, reversed(tokens)))[::-1]
    while tail and tail[0].kind is TokenKind.CLOSE:
        tail.pop(0)
    if days := of_kind(tail, *DAYS):
        before = tokens[: -len(tail)]
        if before and before[-1].kind not in (TokenKind.OR, TokenKind.WITH, TokenKind.LIST):
            return before, days
    if [token.kind for token in tokens[-4:]] == [TokenKind.IF, TokenKind.CLOCK, TokenKind.PARTICLE, TokenKind.WISH]:
        return [*tokens[:-3], tokens[-1]], [tokens[-3]]
    return tokens, []


def _following_on(condition: list[Token]) -> list[Token]:
    """Returns a later step without its なお, and with one token for all of 出ていなければ or それ以外の場合は."""
    goes_on = bool(of_kind(condition, TokenKind.LIFTED, TokenKind.STILL))  # any other ただし makes an exception
    while condition and (
        WORDS.moreover.fullmatch(condition[0].text) or (goes_on and WORDS.however.fullmatch(condition[0].text))
    ):
        condition = trimmed(condition[1:])
    times = of_kind(condition, *TIMES_OF_DAY)
    rest = [token for token in condition if token not in times and token.kind not in BREAKS]
    for label, wording in (("ABSENT", WORDS.none_is_out), ("ELSE", WORDS.or_else), ("LATER", WORDS.any_later)):
        if wording.fullmatch(text_of(rest)):
            words = [token for token in condition if token.start > times[-1].start] if times else condition
            return [*times, Token(TokenKind.OTHERWISE, (words or rest)[0].start, text_of(words or rest), label)]
    return condition


def _first_action(tokens: list[Token]) -> tuple[int, int]:
    for start, (before, token) in enumerate(pairwise(tokens), start=1):
        is_free = before.label == "STRONG" or before.kind is TokenKind.OTHERWISE
        is_led_to = (
            is_free or before.kind in (TokenKind.IF, TokenKind.AT) or WORDS.until.match(text_of(tokens[start - 1 :]))
        )
        if not is_led_to and token.kind not in _BEGINS_A_DEED:
            continue
        has_a_subject = any(word.figure or word.kind in _NAMING_ONE for word in tokens[:start])
        may_be_unknown = is_free or (before.kind is TokenKind.AT and has_a_subject)
        action = _action_in(tokens[start:], may_be_unknown=may_be_unknown)
        if before.label == "STRONG" and any(word.kind not in FREE_WORDS | FILLERS for word in tokens[: start - 1]):
            action = max(action, _statement_in(tokens[start:]), key=len)
        if action and (is_led_to or _are_known(action)):
            return start, start + len(action)
    return len(tokens), len(tokens)


def _action_in(tokens: list[Token], *, may_be_unknown: bool) -> list[Token]:
    """Returns the clauses at the start that say what people do. One that may begin the next condition is left."""
    clauses = list(takewhile(lambda clause: may_be_done(trimmed(clause)), _clauses(tokens)))
    if sum(map(len, clauses)) < len(tokens):
        while clauses and not _closes(trimmed(clauses[-1]), may_be_unknown=may_be_unknown and len(clauses) == 1):
            clauses.pop()
    action = [token for clause in clauses for token in clause]
    words = trimmed(action)
    if not words or (words[0].kind in (TokenKind.OR, TokenKind.AND, TokenKind.WITH) and words[0].text != "か"):
        return []
    if WORDS.joined_on.match(text_of(words)) and words[0].kind is TokenKind.AT:  # …場合で、 goes on
        return []
    is_said = of_kind(words, *DEEDS) or (may_be_unknown and of_kind(words, *FREE_WORDS, TokenKind.REPORT))
    return action if is_said or (may_be_unknown and WORDS.discretion.search(text_of(words))) else []


def _statement_in(tokens: list[Token]) -> list[Token]:
    """Returns all that follows a closed condition, to the last full stop before anything that could be another."""
    clauses = list(
        takewhile(lambda own: may_be_done(trimmed(own)) or states_no_condition(trimmed(own)), _clauses(tokens))
    )
    while clauses:
        words = [token for clause in clauses for token in clause]
        said, following = trimmed(words), text_of(tokens[len(words) :])
        is_ended = not following or following.startswith("。") or WORDS.next_step.match(following)
        if of_kind(said, *FREE_WORDS) and is_ended and ends_in_a_predicate(text_of(said)):
            return [] if WORDS.joined_on.match(text_of(said)) else words
        clauses.pop()
    return []


def _clauses(tokens: list[Token]) -> Iterator[list[Token]]:
    """Yields the stretches between commas and spaces outside brackets, each with the break before it."""
    clause: list[Token] = []
    depth = 0
    for token in tokens:
        if token.kind in BREAKS and not depth and trimmed(clause):
            yield clause
            clause = []
        depth += {TokenKind.OPEN: 1, TokenKind.CLOSE: -1}.get(token.kind, 0)
        clause.append(token)
    yield clause


def _closes(clause: list[Token], *, may_be_unknown: bool) -> bool:
    """Says whether what people do can end with this clause, and another condition follow."""
    if not clause or clause[-1].kind in (TokenKind.PARTICLE, TokenKind.OR, TokenKind.AND, TokenKind.LIST):
        return False
    return bool(of_kind(clause, *DEEDS)) or (may_be_unknown and clause[-1].kind not in JOINTS)


def _are_known(tokens: list[Token]) -> bool:
    """Says whether all words are known, or are only what something is done to: the 校門 of 校門を閉める."""
    for token, following in zip(tokens, [*tokens[1:], None], strict=True):
        is_an_object = following is not None and (following.kind in _BEGINS_A_DEED or following.text == "を")
        if token.kind is TokenKind.UNKNOWN and not is_an_object and not WORDS.doing.fullmatch(token.text):
            return False
        if token.kind in (TokenKind.OR, TokenKind.DECLINED, *TIMES_OF_DAY):
            return False
    return any(token.kind not in FILLERS for token in tokens)
