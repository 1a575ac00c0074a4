"""What is left of a declined sentence without the parts that cannot be judged."""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from bot.features.rules.reading.actions import text_of
from bot.features.rules.reading.leftovers import objections_to
from bot.features.rules.reading.outcomes import Omission, Why
from bot.features.rules.reading.steps import RuleStep, sentence_of
from bot.features.rules.reading.tokens import (
    DAYS,
    FILLERS,
    JOINTS,
    PLACES,
    TIMES_OF_DAY,
    WORDS,
    Token,
    TokenKind,
    of_kind,
    tokens_of,
)
from bot.features.rules.reading.worksheet import Edit, Worksheet, edited
from bot.own_rules.meaning import Lifted, Not, OwnRule, has_go_ahead, tests_of

_SETTING = {*TIMES_OF_DAY, *DAYS, *PLACES}
_OMISSIONS = {
    **dict.fromkeys((TokenKind.OR, TokenKind.LIST), Omission.NARROWS),
    **dict.fromkeys((TokenKind.AND, TokenKind.THEN, TokenKind.AT), Omission.WIDENS),
}


class Remainder(NamedTuple):
    text: str
    omission: Omission


class _JoinedPart(NamedTuple):
    joint: list[Token]  # before it
    tokens: list[Token]


class _UnsoundError(Exception):
    """What is left might mean something that was not said."""


def remainder_of(draft: Worksheet) -> Remainder | None:
    """Returns the text without its declined parts, if leaving them out works one way only."""
    steps = sentence_of(tokens_of(draft.text, draft.vocabulary)).steps
    try:
        cuts = [cut for at, step in enumerate(steps) for cut in _cuts(step, draft, is_last=0 < at == len(steps) - 1)]
    except _UnsoundError:
        return None
    if len({omission for _, omission in cuts}) != 1:
        return None
    return Remainder(edited(draft.text, [edit for edit, _ in cuts]).strip("、。 "), cuts[0][1])


def is_safe(rules: Sequence[OwnRule], omission: Omission) -> bool:
    """Says whether the rules give no all-clear that the declined words would have held back."""
    if omission is Omission.NARROWS:
        return not any(rule.otherwise or rule.later or isinstance(rule.test, Lifted | Not) for rule in rules)
    return not any(isinstance(test, Lifted | Not) or has_go_ahead(test) for rule in rules for test in tests_of(rule))


def _cuts(step: RuleStep, draft: Worksheet, *, is_last: bool) -> Iterator[tuple[Edit, Omission]]:
    parts = _parts(step.condition)
    bad = [bool(objections_to(part.tokens, draft)) for part in parts]
    if not any(bad):
        return
    if all(bad) or (is_last and not step.action):
        if not is_last:
            raise _UnsoundError
        yield _whole(step)
        return
    for at, part in enumerate(parts):
        if not bad[at]:
            continue
        _refuse_shared_words(part, parts[:at])
        _refuse_fragments(part, draft)
        if all(bad[: at + 1]):
            joint = parts[at + 1].joint
            setting = list(takewhile(lambda token: token.kind in _SETTING | FILLERS | JOINTS, part.tokens))
            rest = part.tokens[len(setting) :]
            edit = Edit(rest[0].start, parts[at + 1].tokens[0].start, "")
        else:
            joint, rest = part.joint, part.tokens
            ending = [token for token in rest[-1:] if token.kind in (TokenKind.IF, TokenKind.AT)]
            edit = Edit(joint[0].start, rest[-1].end, "→" if ending and not _is_closed(parts[:at], bad) else "")
        if of_kind(rest, *TIMES_OF_DAY, *DAYS) or len(of_kind(rest, TokenKind.OPEN)) != len(
            of_kind(rest, TokenKind.CLOSE)
        ):
            raise _UnsoundError
        yield edit, _omission(joint, parts)


def _whole(step: RuleStep) -> tuple[Edit, Omission]:
    """Cuts the last step. It is an exception to those before, or else one more occasion."""
    words = text_of(step.condition)
    is_an_exception = WORDS.however.match(words)
    goes_on = WORDS.turning.search(words) or of_kind(step.condition, *TIMES_OF_DAY, TokenKind.LEVEL)
    edit = Edit(step.condition[0].start, (step.action or step.condition)[-1].end, "")
    if not is_an_exception and (goes_on or not step.action):
        raise _UnsoundError
    return edit, Omission.WIDENS if is_an_exception else Omission.NARROWS


def _is_closed(earlier: Sequence[_JoinedPart], bad: Sequence[bool]) -> bool:
    kept = [part for part, is_bad in zip(earlier, bad, strict=False) if not is_bad]
    return kept[-1].tokens[-1].kind is TokenKind.IF


def _parts(tokens: Sequence[Token]) -> list[_JoinedPart]:
    """Parts a condition at its joints. A time or a place stays with what follows it, and the last ら with its verb."""
    parts = [_JoinedPart([], [])]
    joint: list[Token] = []
    for token in tokens:
        is_a_joint = token.kind in JOINTS - {TokenKind.IF} or (bool(joint) and token.kind is TokenKind.SPACE)
        has_begun = any(word.kind not in _SETTING | FILLERS | JOINTS for word in parts[-1].tokens)
        if is_a_joint and has_begun:
            joint.append(token)
        elif joint and token.kind not in (TokenKind.IF, TokenKind.VERB, TokenKind.COMPARISON):
            parts.append(_JoinedPart(joint, [token]))
            joint = []
        else:
            parts[-1].tokens.extend([*joint, token])
            joint = []
    parts[-1].tokens.extend(joint)
    return parts


def _refuse_shared_words(part: _JoinedPart, earlier: Sequence[_JoinedPart]) -> None:
    """Refuses to cut the 解除 of 暴風警報か津波警報が解除されたら, which is also that of the part before."""
    words = text_of(part.tokens)
    if not earlier:
        return
    is_complete = of_kind(earlier[-1].tokens, TokenKind.VERB, TokenKind.IF) or of_kind(part.joint, TokenKind.AT)
    if not is_complete and (WORDS.turning.search(words) or of_kind(part.tokens, *PLACES)):
        raise _UnsoundError


def _refuse_fragments(part: _JoinedPart, draft: Worksheet) -> None:
    """Refuses a part that was only cut wrongly: at the か of から, the で of ので or でも, or by a good warning."""
    is_only_unread = all(reason.why is Why.UNREAD for reason in objections_to(part.tokens, draft))
    has_a_warning = bool(of_kind(part.tokens, TokenKind.LEVEL, TokenKind.RETIRED))
    is_a_stem = part.tokens[-1].kind is TokenKind.UNKNOWN and WORDS.inflection.fullmatch(part.tokens[-1].text[-1])
    is_an_ending = part.tokens[0].kind is TokenKind.UNKNOWN and WORDS.inflection.match(
        part.tokens[0].text
    )  # 雨がや|んだら
    if WORDS.denying.match(text_of(part.tokens)):  # 15m以上で|ないとき would leave its opposite
        raise _UnsoundError
    if WORDS.cut_in_a_word.search(text_of(part.tokens)) or (
        is_only_unread and (has_a_warning or is_a_stem or is_an_ending)
    ):
        raise _UnsoundError


def _omission(joint: Sequence[Token], parts: Sequence[_JoinedPart]) -> Omission:
    """Returns what cutting at a joint does. A bare comma is of the same kind as all the other joints."""
    for words in (joint, [token for part in parts for token in part.joint]):
        found = {_OMISSIONS[token.kind] for token in words if token.kind in _OMISSIONS}
        if of_kind(joint, TokenKind.OR):
            return Omission.NARROWS
        if len(found) == 1:
            return found.pop()
    raise _UnsoundError
