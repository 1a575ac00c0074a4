"""What a rule would have said in the last storm, which is the best check of how it was read."""

from collections.abc import Sequence
from datetime import date, datetime
from itertools import groupby

from bot.facts.last_storm import StormyTime
from bot.features.rules.facts.last_storm import Trial, Untried
from bot.features.rules.wording.evidence import clock_text, name_text
from bot.own_rules.findings import Finding, LiftState
from bot.own_rules.meaning import OwnRule
from bot.own_rules.replaying import Replay
from criteria.history import day_of
from criteria.truth import Truth

_MOST_STEPS = 4
_UNTRIED = {
    Untried.NOT_ITS_DAYS: "対象の日ではありません",
    Untried.TOO_WIDE: "計算量が多いため試していません",
}
_LIFTING = {LiftState.LIFTED: "解除", LiftState.IN_FORCE: "発表中"}
_VERDICTS = {Truth.MET: "該当", Truth.NOT_MET: "該当せず", Truth.UNKNOWN: "不明"}


def trial_text(rule: OwnRule, trial: Trial) -> str:
    storm, result, is_cut = trial
    if storm is None:
        return "前回の荒天: 記録がありません"
    if isinstance(result, Untried):
        return f"{_storm(storm, is_cut=is_cut)}: {_UNTRIED[result]}"
    return f"{_storm(storm, is_cut=is_cut)}なら: {_course(rule, result, storm)}"


def _storm(storm: StormyTime, *, is_cut: bool) -> str:
    first, last = _date(day_of(storm.start)), _date(day_of(storm.end))
    days = f"{first}〜" if storm.ongoing else "〜".join(dict.fromkeys((first, last)))
    return f"{'今回' if storm.ongoing else '前回'}の荒天({f'{first}以降の分' if is_cut else days})"


def _date(day: date) -> str:
    return f"{day.month}/{day.day}"


def _course(rule: OwnRule, replay: Replay, storm: StormyTime) -> str:
    steps = _steps(rule, replay.said)
    if not steps:
        otherwise = f"({name_text(rule.otherwise)})" if rule.otherwise else ""
        return "記録が足りず、判定できません" if replay.has_gaps else f"該当せず{otherwise}"
    shown = _abridged(steps)
    said: list[str] = []
    last: datetime | None = storm.start if day_of(storm.start) == day_of(storm.end) else None
    for number, step in enumerate(steps):
        if step in shown:
            when = clock_text(step.at, last) if last else f"{_date(day_of(step.at))} {clock_text(step.at, step.at)}"
            said.append(f"{when} {_label(step)}")
            last = step.at
        elif steps[number - 1] in shown:
            said.append("…")
    is_gap_unsaid = replay.has_gaps and all(step.truth is not Truth.UNKNOWN for step in shown)
    return " → ".join(said) + ("(記録に欠けあり)" if is_gap_unsaid else "")


def _steps(rule: OwnRule, said: Sequence[Finding]) -> list[Finding]:
    """Returns the answers of the days on which anything came of it, or each move from when it was first met."""
    if rule.times:
        days = {day_of(finding.at) for finding in said if _is_eventful(finding)}
        return [finding for finding in said if day_of(finding.at) in days]
    first = next((number for number, finding in enumerate(said) if _is_eventful(finding)), len(said))
    known = (finding for finding in said[first:] if finding.truth is not Truth.UNKNOWN)
    return [next(alike) for _, alike in groupby(known, key=_label)]


def _is_eventful(finding: Finding) -> bool:
    return finding.truth is Truth.MET or finding.lift_state is LiftState.IN_FORCE


def _abridged(steps: Sequence[Finding]) -> list[Finding]:
    """Keeps the first steps, the highest and the last."""
    highest = max(steps, key=lambda step: (step.truth is Truth.MET, step.rung))
    return list(dict.fromkeys([steps[0], highest, steps[-1], *steps]))[:_MOST_STEPS]


def _label(finding: Finding) -> str:
    of_a_lifting = _LIFTING.get(finding.lift_state) if finding.lift_state else None
    return name_text(finding.outcome) or of_a_lifting or _VERDICTS[finding.truth]
