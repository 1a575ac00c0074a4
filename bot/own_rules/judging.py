"""Judges a rule's condition: met, not met or unknown, with what decided it."""

from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from bot.own_rules.days import is_one_of
from bot.own_rules.facts import Facts
from bot.own_rules.figures import last_showing
from bot.own_rules.findings import (
    CountFound,
    EarlierFound,
    Finding,
    LastedFound,
    Lifting,
    LiftState,
    OutOfSeason,
    WarningFound,
)
from bot.own_rules.meaning import (
    AsAt,
    AtLeast,
    Bulletined,
    Either,
    Every,
    Foreseen,
    InSeason,
    Joining,
    Lasted,
    Lifted,
    Named,
    Not,
    OnWeekdays,
    Reached,
    Test,
    Warned,
    tests_in,
)
from bot.own_rules.turns import moments_of
from bot.own_rules.weighing.bare import BareFinding
from bot.own_rules.weighing.foreseen import foreseen
from bot.own_rules.weighing.issued import bulletined, warned
from bot.own_rules.weighing.measured import reached, reached_for
from criteria.history import day_of, start_of
from criteria.seasons import in_season
from criteria.truth import Truth, all_of, any_of, at_least, negation

# Is given a figure, lasting or not, and whether it stands under a negation. It says how the two stand together, or
# None to leave that to the facts.
FigureOverride = Callable[[Reached | Lasted, bool], Truth | None]


class TruthAt(NamedTuple):
    at: datetime
    truth: Truth


def judge(test: Test, facts: Facts, at: datetime) -> Finding:
    return _judge(test, facts, at).finding(at)


def truth_if(test: Test, override: FigureOverride, facts: Facts, at: datetime) -> Truth:
    """Says how a test would stand if some of its figures stood as `override` says."""
    return _judge(test, facts, at, override).truth


def lifted_since(test: Lifted, facts: Facts, since: datetime, at: datetime) -> Finding:
    """Judges a lifting as if its day had begun at another time."""
    return _lifted(test, facts, since, at).finding(at)


def met_within(test: Test, facts: Facts, start: datetime, end: datetime) -> Finding:
    """Judges it when first met, both ends included; failing that when first unknown; failing that at the end."""
    truth, moments = any_of(truths_within(test, facts, start, end))
    return judge(test, facts, moments[0].at if moments and truth is not Truth.NOT_MET else end)


def truths_within(test: Test, facts: Facts, start: datetime, end: datetime) -> list[TruthAt]:
    """Returns how it stood at both ends and at each time between at which that can change, oldest first."""
    return [TruthAt(moment, _judge(test, facts, moment).truth) for moment in moments_of(test, facts, start, end)]


def _judge(test: Test, facts: Facts, at: datetime, override: FigureOverride | None = None) -> BareFinding:
    match test:
        case Warned():
            return warned(test, facts, at)
        case Reached() | Lasted():
            if override and (given := override(test, False)) is not None:
                return BareFinding(given)
            return reached(test, facts, at) if test.kind == "reached" else _lasted(test.test, test.minutes, facts, at)
        case Every() | Either():
            combine = all_of if test.kind == "every" else any_of
            return _joined(*combine([_judge(part, facts, at, override) for part in test.tests]))
        case Lifted():
            return _lifted(test, facts, start_of(day_of(at)), at)
        case Bulletined():
            return bulletined(test, facts, at)
        case InSeason():
            return _on_the_day(in_season(test.season, day_of(at)))
        case OnWeekdays():
            return _on_the_day(is_one_of(test.days, test.holidays, day_of(at)))
        case Named():
            return _judge(test.test, facts, at, override)
        case Foreseen():
            return foreseen(test, facts, at)
        case AtLeast():
            return _counted(test.count, [_judge(part, facts, at, override) for part in test.tests])
        case Not():
            return _negated(_judge(test.test, facts, at, _under_negation(override) if override else None))
        case AsAt():
            then = last_showing(test.at, at)
            earlier = _judge(test.test, facts, then)
            return earlier._replace(evidence=[EarlierFound(at=then, evidence=tuple(earlier.evidence))])


def _joined(truth: Truth, parts: Sequence[BareFinding]) -> BareFinding:
    evidence = dict.fromkeys(found for part in parts for found in part.evidence)
    return BareFinding(truth, list(evidence), sum(part.more for part in parts))


def _counted(needed: int, parts: Sequence[BareFinding]) -> BareFinding:
    """Shows the parts that are met also where they are too few."""
    truth, _ = at_least(needed, parts)
    truths = [part.truth for part in parts]
    count = CountFound(
        met=truths.count(Truth.MET), unknown=truths.count(Truth.UNKNOWN), among=len(parts), needed=needed
    )
    return _joined(truth, [*(part for part in parts if part.truth >= truth), BareFinding(truth, [count])])


def _negated(found: BareFinding) -> BareFinding:
    """Keeps the evidence, which states facts. Only days have none for being met."""
    evidence = [piece for piece in found.evidence if piece.kind != "out_of_season"]
    if not evidence and found.truth is not Truth.UNKNOWN:
        return _on_the_day(found.truth is Truth.NOT_MET)
    return BareFinding(negation(found.truth), evidence, found.more)


def _under_negation(override: FigureOverride) -> FigureOverride:
    def turned(figure: Reached | Lasted, is_negated: bool) -> Truth | None:
        given = override(figure, not is_negated)
        return None if given is None else negation(given)

    return turned


def _lasted(test: Test, minutes: int, facts: Facts, at: datetime, *, is_negated: bool = False) -> BareFinding:
    """Judges whether a test, or its negation, has lasted. Each figure in it must have lasted by itself."""
    if isinstance(test, Reached):
        return reached_for(test, minutes, facts, at, is_negated=is_negated)
    if isinstance(test, Named | Not):
        return _lasted(test.test, minutes, facts, at, is_negated=is_negated != (test.kind == "not"))
    if isinstance(test, Joining) and any(part.kind == "reached" for part in tests_in(test)):
        parts = [_lasted(part, minutes, facts, at, is_negated=is_negated) for part in test.tests]
        needed = test.count if test.kind == "at_least" else len(parts) if test.kind == "every" else 1
        return _joined(*at_least(len(parts) + 1 - needed if is_negated else needed, parts))
    return _lasted_throughout(Not(test=test) if is_negated else test, minutes, facts, at)


def _lasted_throughout(test: Test, minutes: int, facts: Facts, at: datetime) -> BareFinding:
    present = _judge(test, facts, at)
    if present.truth is not Truth.MET:
        return present
    course = truths_within(test, facts, at - timedelta(minutes=minutes), at)
    truth, deciding = all_of(course)
    after = course[course.index(deciding[-1]) + 1 :] if truth is Truth.NOT_MET else []
    since = after[0].at if all_of(after)[0] is Truth.MET else None
    found = LastedFound(minutes=minutes, truth=truth, since=since, evidence=tuple(present.evidence))
    return BareFinding(truth, [found], present.more)


def _on_the_day(holds: bool) -> BareFinding:
    return BareFinding(Truth.MET) if holds else BareFinding(Truth.NOT_MET, [OutOfSeason()])


def _lifted(test: Lifted, facts: Facts, since: datetime, at: datetime) -> BareFinding:
    """Judges it met only if its warnings are confirmed to be gone. One that is lifted at `since` counts."""
    present = _judge(test.test, facts, at)
    if present.truth is Truth.MET:
        return present._replace(truth=Truth.NOT_MET, lifting=Lifting(state=LiftState.IN_FORCE))
    if present.truth is Truth.UNKNOWN:
        return present._replace(lifting=Lifting(state=LiftState.UNCONFIRMED))
    course = truths_within(test.test, facts, since - timedelta.resolution, at)
    ever_stood, moments = any_of(course)
    if ever_stood is Truth.UNKNOWN:
        return present._replace(truth=Truth.UNKNOWN, lifting=Lifting(state=LiftState.NOT_IN_FORCE))
    if ever_stood is Truth.NOT_MET:
        return present._replace(lifting=Lifting(state=LiftState.NEVER_STOOD))
    stood = moments[-1].at
    later = [moment for moment in course if moment.at > stood]
    gone = next(moment.at for moment in later if moment.truth is Truth.NOT_MET)
    last = tuple(found for found in _judge(test.test, facts, stood).evidence if isinstance(found, WarningFound))
    lifting = Lifting(state=LiftState.LIFTED, warnings=last, at=gone, exact=gone == later[0].at)
    return present._replace(truth=Truth.MET, lifting=lifting)
