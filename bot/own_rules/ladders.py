"""Which rung of a ladder a rule stands on, and whether a day's later checks are to speak."""

from collections.abc import Callable, Sequence
from datetime import datetime, time

from bot.own_rules.facts import Facts
from bot.own_rules.findings import Finding, LiftState
from bot.own_rules.judging import judge
from bot.own_rules.meaning import Lifted, OwnRule, Rung, Stage, Test, has_go_ahead, tests_in
from criteria.history import JST, day_of
from criteria.truth import Truth


def on_ladder(rungs: Sequence[Rung], otherwise: str, judged: Callable[[Test], Finding]) -> Finding:
    """Returns the finding of the highest rung that is met, or else of the highest unknown, or else of the lowest."""
    unknown: Finding | None = None
    for number, rung in reversed(list(enumerate(rungs))):
        finding = judged(rung.test)
        if finding.truth is Truth.MET:
            return _labelled(finding, rung=number, outcome=rung.outcome, may_be=unknown.may_be if unknown else "")
        if finding.truth is Truth.UNKNOWN and unknown is None:
            unknown = _labelled(finding, may_be=rung.outcome)
    return unknown or _labelled(finding, outcome=otherwise)


def _labelled(finding: Finding, **labels: int | str) -> Finding:
    return finding.model_copy(update=labels) if any(labels.values()) else finding


def checks_of(rule: OwnRule) -> list[Stage]:
    """Returns a rule's checks at times of day, its first ones as stages too."""
    return [*(Stage(at=at, rungs=rule.rungs, otherwise=rule.otherwise) for at in rule.times), *rule.later]


def checked(stage: Stage, facts: Facts, at: datetime) -> Finding:
    return on_ladder(stage.rungs, stage.otherwise, lambda test: judge(test, facts, at))


def later_check_at(rule: OwnRule, at: datetime) -> Stage | None:
    of_day = at.astimezone(JST).time()
    return next((stage for stage in rule.later if stage.at == of_day), None)


def is_to_speak(rule: OwnRule, facts: Facts, at: datetime) -> bool:
    """Says whether every check of the day before this one has left the day open. One that is unknown has."""
    if later_check_at(rule, at) is None:
        return True
    earlier = ((stage, datetime.combine(day_of(at), stage.at, JST)) for stage in checks_of(rule))
    return all(_leaves_open(rule, stage, checked(stage, facts, then)) for stage, then in earlier if then < at)


def next_check(rule: OwnRule, finding: Finding) -> time | None:
    """Returns the time of the later check that is to follow this finding on the same day."""
    of_day = finding.at.astimezone(JST).time()
    stage = next((stage for stage in checks_of(rule) if stage.at == of_day), None) if rule.later else None
    if stage is None or not _leaves_open(rule, stage, finding):
        return None
    return next((later.at for later in rule.later if later.at > of_day), None)


def _leaves_open(rule: OwnRule, stage: Stage, finding: Finding) -> bool:
    """Says whether the bad weather goes on, or may. Good news settles the day."""
    if finding.lift_state:
        return finding.lift_state in (LiftState.IN_FORCE, LiftState.UNCONFIRMED)
    if finding.truth is Truth.UNKNOWN:
        return True
    if _is_final(rule, stage, finding.rung):
        return False
    return (finding.truth is Truth.MET) != has_go_ahead(stage.rungs[finding.rung].test)


def _is_final(rule: OwnRule, stage: Stage, rung: int) -> bool:
    """Says whether it is a graver rung that no later check asks about: 警報なら待機、特別警報なら休校."""
    is_graver = rung > 0 and not isinstance(stage.rungs[0].test, Lifted)
    later = (later_rung.test for check in rule.later if check.at > stage.at for later_rung in check.rungs)
    return is_graver and not any(stage.rungs[rung].test in tests_in(test) for test in later)
