"""解除されたら. A rule that is set backwards sends children out in a storm, so whatever is doubtful is declined."""

from collections.abc import Sequence
from datetime import time
from itertools import pairwise

from bot.features.rules.reading.actions import text_of
from bot.features.rules.reading.outcomes import Why
from bot.features.rules.reading.steps import RuleStep
from bot.features.rules.reading.tokens import TIMES_OF_DAY, WORDS, Token, TokenKind, of_kind
from bot.features.rules.reading.worksheet import Worksheet, declined
from bot.language.times.clocks import find_clock_times, on_the_clock
from bot.own_rules.meaning import Either, Lifted, Test, Warned


def says_in_force(tokens: Sequence[Token]) -> bool:
    """Says whether a step speaks of a warning's being out: 続いていれば, 出ていたら."""
    return bool(of_kind(tokens, TokenKind.STILL)) or any(
        WORDS.is_out.match(verb.text) for verb in of_kind(tokens, TokenKind.VERB)
    )


def as_of_its_check(step: RuleStep, checks: Sequence[time]) -> RuleStep:
    """Rewords a lifting that is timed from an earlier check.

    After a check at 7時, 7時から10時に解除 is a lifting by 10時. A closure for 10時以降に解除 is one for no
    lifting by 10時, but any other outcome must wait for the lifting.
    """
    timed, lifted = of_kind(step.condition, *TIMES_OF_DAY), of_kind(step.condition, TokenKind.LIFTED)
    clocks = list(find_clock_times(timed[0].text)) if len(timed) == 1 and lifted else []
    if not clocks or not checks:
        return step
    clock, written = clocks[-1], timed[0]
    deadline = Token(TokenKind.DEADLINE, written.start + clock.start, written.text[clock.start : clock.end])
    if len(clocks) == 2 and on_the_clock(clocks[0].since_midnight()) in checks:
        changed = {written: deadline}
    elif len(clocks) == 1 and WORDS.after_it.search(written.text) and WORDS.closure.search(text_of(step.action)):
        changed = {written: deadline, lifted[0]: lifted[0]._replace(kind=TokenKind.STILL)}
    else:
        return step
    return step._replace(condition=[changed.get(token, token) for token in step.condition])


def refuse_doubtful(tokens: Sequence[Token], draft: Worksheet) -> None:
    """Declines 出たら解除, 発表と解除, 解除後も and どちらかが解除, and any time but one by which it is lifted."""
    words = draft.words(tokens)
    if any(when.kind is TokenKind.WINDOW or WORDS.not_by.search(when.text) for when in of_kind(tokens, *TIMES_OF_DAY)):
        raise declined(Why.LIFTING_TIME, words)
    if of_kind(tokens, TokenKind.STILL, TokenKind.ANY, TokenKind.HOLDS):
        raise declined(Why.LIFTING, words)
    for word in of_kind(tokens, TokenKind.LIFTED):
        before = [token for token in tokens if token.start < word.start]
        is_the_action = of_kind(before, TokenKind.IF) or any(
            (left.kind, right.kind) == (TokenKind.LEVEL, TokenKind.AT) for left, right in pairwise(before)
        )
        issues = [verb for verb in of_kind(tokens, TokenKind.VERB) if WORDS.issuing.match(verb.text)]
        wants_the_issue = any(verb not in before or not WORDS.issued.match(draft.text, verb.start) for verb in issues)
        if is_the_action or wants_the_issue or WORDS.even_so.match(draft.text, word.end):
            raise declined(Why.LIFTING, words)


def lifting_of(test: Test, words: str) -> Lifted:
    """Returns the test that warnings are lifted. JMA issues 暴風 and 暴風雪 in each other's place, so both must be."""
    tests = []
    for part in test.tests if isinstance(test, Either) else (test,):
        if not isinstance(part, Warned):
            raise declined(Why.LIFTING, words)
        hazards = (kin for hazard in part.hazards for kin in (hazard, *hazard.kin))
        tests.append(part.model_copy(update={"hazards": tuple(dict.fromkeys(hazards))}))
    return Lifted(test=tests[0] if len(tests) == 1 else Either(tests=tuple(tests)))
