"""Puts the steps of a sentence together: those of one time as a ladder, and those that go on from it as its stages."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from bot.features.rules.reading.actions import is_quoted, text_of
from bot.features.rules.reading.conditions import Condition
from bot.features.rules.reading.conjunctions import combined
from bot.features.rules.reading.outcomes import Assumed, Why
from bot.features.rules.reading.ranking import implies, in_order, is_upside_down, makes_an_exception, places_of
from bot.features.rules.reading.tokens import WORDS, TokenKind, of_kind
from bot.features.rules.reading.worksheet import Worksheet, declined
from bot.own_rules.meaning import (
    Either,
    Joining,
    Lifted,
    Not,
    OwnRule,
    Reached,
    Rung,
    Stage,
    Test,
    Warned,
    Wrapping,
    tests_in,
)
from criteria.hazards import Hazard


@dataclass
class _StepsAtATime:
    """The steps that are judged at the same times, on the same days."""

    steps: list[Condition]
    rungs: list[Rung] = field(default_factory=list)
    otherwise: str = ""

    @property
    def first(self) -> Condition:
        return self.steps[0]

    @property
    def standing(self) -> list[Rung]:
        """Returns the rungs that are met while the weather is bad."""
        return [rung for rung in self.rungs if not isinstance(rung.test, Lifted)]


@dataclass
class Shape:
    """A rule without its name."""

    checks: list[_StepsAtATime]

    @property
    def first(self) -> Condition:
        return self.checks[0].first

    @property
    def outcomes(self) -> list[str]:
        said = (step.outcome for check in self.checks for step in check.steps)
        return list(dict.fromkeys(filter(None, said)))

    def rule(self, name: str, text: str) -> OwnRule:
        check, *later = self.checks
        return OwnRule(
            name=name,
            text=text,
            test=check.rungs[0].test if check.rungs else None,
            outcome=check.rungs[0].outcome if check.rungs else "",
            higher=tuple(check.rungs[1:]),
            otherwise=check.otherwise,
            later=tuple(
                Stage(at=own.first.hours.times[0], rungs=tuple(own.rungs), otherwise=own.otherwise) for own in later
            ),
            places=self.first.places,
            **self.first.hours._asdict(),
            **self.first.days._asdict(),
        )


def shapes_of(conditions: Sequence[Condition], draft: Worksheet) -> list[Shape]:
    """Returns one shape, or several for steps that are independent of one another.

    A named rule with every outcome in 「」 is in the form in which rules are said back, and so is one rule.
    """
    said = [step for step in conditions if step.outcome]
    is_literal = bool(draft.name and said) and all(is_quoted(step.step.action) for step in said)
    shapes: list[Shape] = []
    for check in _checks(conditions):
        if shapes and _goes_on(shapes[-1], check, draft, is_literal=is_literal):
            shapes[-1].checks.append(check)
        else:
            shapes.append(Shape([check]))
    return [own for shape in shapes for own in _settled(shape, draft, is_literal=is_literal)]


def _checks(conditions: Sequence[Condition]) -> list[_StepsAtATime]:
    checks: dict[object, _StepsAtATime] = {}
    for at, step in enumerate(conditions):
        stands_alone = step.test is None or (step.lifted and not step.hours.times)
        checks.setdefault(at if stands_alone else (step.hours, step.days), _StepsAtATime([])).steps.append(step)
    return list(checks.values())


def _goes_on(shape: Shape, check: _StepsAtATime, draft: Worksheet, *, is_literal: bool) -> bool:
    """Says whether a check only follows up the one before. One that is in doubt is a rule, and speaks every day."""
    before, step = shape.checks[-1], check.first
    if len(before.first.hours.times) != 1 or len(step.hours.times) != 1 or before.first.days != step.days:
        return False
    if before.first.test is None or not (is_literal or _is_of_the_same(before, check)):
        return False
    if not any(own.outcome or own.lifted for own in (*before.steps, *check.steps)):
        return False
    is_said_to = any(map(_says_so, check.steps)) or any(earlier.lifted for earlier in before.steps)
    if step.hours.times < before.first.hours.times:
        if is_said_to:
            raise declined(Why.STAGES, draft.words(step.step.condition))
        return False
    return is_literal or is_said_to or any(WORDS.for_now.search(earlier.outcome) for earlier in before.steps)


def _is_of_the_same(before: _StepsAtATime, check: _StepsAtATime) -> bool:
    """Says whether it asks about nothing new, which could arise on a day when the check before was not met."""
    if any(step.lifted for step in check.steps):
        return not _subjects(check).isdisjoint(_subjects(before))
    return _subjects(check) <= _subjects(before)


def _says_so(step: Condition) -> bool:
    tokens = step.step.condition
    return step.lifted or bool(of_kind(tokens, TokenKind.STILL) or WORDS.even_then.search(text_of(tokens)))


def _subjects(check: _StepsAtATime) -> set[object]:
    found: set[object] = set()
    for part in (part for step in check.steps for part in tests_in(step.test)):
        if isinstance(part, Warned):
            found.update(part.hazards or Hazard)
        elif not isinstance(part, Wrapping | Joining):
            found.add(part.what if isinstance(part, Reached) else part)
    return found


def _settled(shape: Shape, draft: Worksheet, *, is_literal: bool) -> list[Shape]:
    """Gives each check its rungs, or parts steps that make no ladder into rules of their own."""
    is_staged = len(shape.checks) > 1
    for check in shape.checks:
        _fill(check, draft, is_staged=is_staged)
        _refuse_doubtful(check, draft)
        is_one = is_literal or is_staged or bool(check.otherwise)
        ladder = _ladder(check, draft, is_one=is_one, is_literal=is_literal)
        if ladder is None and is_one:
            raise declined(Why.ORDER, "、".join(rung.outcome for rung in check.rungs))
        if ladder is None:
            return _apart(check)
        check.rungs = ladder
    if is_staged:
        _join_stages(shape, draft, is_literal=is_literal)
    return [shape]


def _refuse_doubtful(check: _StepsAtATime, draft: Worksheet) -> None:
    """Declines two outcomes of one condition, and a さらに that may add to the condition before."""
    for before, step in pairwise(check.steps):
        is_added = of_kind(step.step.condition[:1], TokenKind.AND)
        if is_added and not (step.test and before.test and implies(step.test, before.test)):
            raise declined(Why.UNREAD, draft.words(step.step.condition))
    if len({rung.test for rung in check.rungs}) < len(set(check.rungs)):
        raise declined(Why.ORDER, "、".join(rung.outcome for rung in check.rungs))


def _apart(check: _StepsAtATime) -> list[Shape]:
    return [
        Shape([_StepsAtATime([step], [Rung(test=step.test, outcome=step.outcome)])])
        for step in check.steps
        if step.test
    ]


def _fill(check: _StepsAtATime, draft: Worksheet, *, is_staged: bool) -> None:
    """Sorts a check's steps into its rungs and what is done otherwise."""
    plain = [
        step.test for step in check.steps if step.test and not step.is_otherwise and not isinstance(step.test, Not)
    ]
    steps = []
    for step in check.steps:
        test = step.test
        if isinstance(test, Not) and not step.is_otherwise and _is_the_rest(test.test, plain, is_staged=is_staged):
            steps.append(replace(step, test=test.test, is_otherwise=True))
        else:
            steps.append(step)
    check.rungs = [Rung(test=step.test, outcome=step.outcome) for step in steps if step.test and not step.is_otherwise]
    others = [step for step in steps if step.is_otherwise]
    if len(others) > 1:
        raise declined(Why.UNREAD, draft.words(others[-1].step.condition))
    if others and others[0].test:
        check.otherwise = others[0].outcome
        if not check.standing:  # or the outcome would be given while the warning stands
            check.rungs.append(Rung(test=others[0].test))


def _is_the_rest(absent: Test, plain: Sequence[Test], *, is_staged: bool) -> bool:
    """Says whether a test's not being met is the same as no other rung's being met."""
    standing = [test for test in plain if not isinstance(test, Lifted)]
    return combined(Either, standing) == absent if standing else is_staged


def _ladder(check: _StepsAtATime, draft: Worksheet, *, is_one: bool, is_literal: bool) -> list[Rung] | None:
    """Returns the rungs with a lifting first and the gravest last, or None if they have no order."""
    liftings = [rung for rung in check.rungs if isinstance(rung.test, Lifted)]
    rungs = check.standing if is_literal else _merged(check.standing, is_one=is_one)
    if len(liftings) > 1 and not is_literal:
        return None
    if len(rungs) < 2:
        return [*liftings, *rungs]
    if makes_an_exception(rungs):
        raise declined(Why.ORDER, "、".join(rung.outcome for rung in rungs))
    ordered = in_order(rungs) if all(rung.outcome for rung in rungs) else None
    if ordered is None and is_literal and not is_upside_down(rungs):
        ordered = rungs
    if ordered and not all(implies(upper.test, lower.test) for lower, upper in pairwise(ordered)):
        draft.assume(Assumed.ORDER, taken=ordered[-1].outcome)
    return [*liftings, *ordered] if ordered else None


def _merged(rungs: Sequence[Rung], *, is_one: bool) -> list[Rung]:
    """Makes one rung of those with the same outcome, unless each is for a place of its own."""
    alike: dict[object, list[Rung]] = {}
    for at, rung in enumerate(rungs):
        key = (rung.outcome, None if is_one else frozenset(places_of(rung.test)))
        alike.setdefault(key if rung.outcome else at, []).append(rung)
    return [Rung(test=combined(Either, [rung.test for rung in own]), outcome=own[0].outcome) for own in alike.values()]


def _follows_up_the_lowest(before: _StepsAtATime, check: _StepsAtATime) -> bool:
    lowest, *graver = before.standing
    is_final = not any(WORDS.for_now.search(rung.outcome) for rung in graver)
    asked = [part for rung in check.rungs for part in tests_in(rung.test)]
    return is_final and lowest.test in asked and not any(rung.test in asked for rung in graver)


def _join_stages(shape: Shape, draft: Worksheet, *, is_literal: bool) -> None:
    """Declines what stages cannot say: a later check follows up only the lowest rung of the one before."""
    first, last = shape.checks[0], shape.checks[-1]
    for before, check in pairwise(shape.checks):
        if len(before.standing) > 1 and not is_literal and not _follows_up_the_lowest(before, check):
            raise declined(Why.STAGES, draft.words(check.first.step.condition))
    is_of_the_day = last.standing != last.rungs and last.otherwise and not is_literal
    if is_of_the_day and not first.otherwise and first.standing:  # a lifting and its lack leave no other case
        first.otherwise, last.otherwise = last.otherwise, ""
