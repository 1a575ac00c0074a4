"""How a rule stands, for someone who asks."""

from datetime import datetime

from bot.features.rules.facts.states import RuleState
from bot.features.rules.wording.controls import period_text, until_text
from bot.features.rules.wording.evidence import (
    LABEL,
    MARK,
    VERDICTS,
    clock_text,
    evidence_lines,
    lifting_verdict,
    may_be_line,
    name_text,
    outcome_text,
    verdict_text,
)
from bot.own_rules.days import holiday_on
from bot.own_rules.findings import Finding
from bot.own_rules.meaning import Holidays
from bot.wording.phrases import lines
from criteria.history import day_of
from criteria.truth import Truth

NOT_AHEAD = "先のことは判定できません。以下は、いまの状態です。"


def answer(state: RuleState, now: datetime) -> str:
    """Leads with the verdict that counts: that of today's time or window, unless it is being judged now."""
    findings, name = _findings(state, now), name_text(state.rule.name)
    if state.is_paused(now) or not (findings and (state.applies or state.result)):
        why, *remarks = _remarks(state, now)
        verdicts = (_verdict(*pair, now, with_evidence=True) for pair in findings)
        return lines(f"{MARK}{LABEL}{name}{f': {why}' if why else ''}", *verdicts, *remarks)
    label, finding = findings.pop(-1 if state.live else 0)
    others = [*(_verdict(*pair, now, with_evidence=True) for pair in findings), *_remarks(state, now)]
    if finding.outcome and (state.live or state.result):
        headline = f"{MARK} {outcome_text(state.rule.name, finding, state.rule)}({label}){LABEL}"
        return lines(headline, *evidence_lines(finding, now), may_be_line(finding), *others)
    if finding.lifting and not finding.outcome:
        fact, *evidence = evidence_lines(finding, now)
        if not state.live and not state.result:
            return lines(f"{MARK}{LABEL}{fact}({clock_text(now, now)}現在)", *evidence, *others)
        verdict = lifting_verdict(state.rule.name, finding)
        return lines(f"{MARK}{LABEL}{fact}({label})", *evidence, verdict, *others)
    return lines(
        f"{MARK}{LABEL}{verdict_text(state.rule.name, finding.truth)}({label})"
        if state.live or state.result
        else f"{MARK}{LABEL}{name} {label}{_word_for(finding)}",
        *evidence_lines(finding, now),
        may_be_line(finding),
        *others,
    )


def standing(state: RuleState, now: datetime, *, with_evidence: bool = True) -> str:
    verdicts = (_verdict(*labelled, now, with_evidence=with_evidence) for labelled in _findings(state, now))
    return lines(*verdicts, *_remarks(state, now))


def _verdict(label: str, finding: Finding, now: datetime, *, with_evidence: bool) -> str:
    if finding.lifting and not finding.outcome:
        fact, *evidence = evidence_lines(finding, now)
        return lines(f"{label}: {fact}", *evidence)
    is_explained = with_evidence or finding.truth is not Truth.NOT_MET
    evidence = evidence_lines(finding, now) if is_explained else []
    return lines(f"{label}: {_word_for(finding)}", *evidence, may_be_line(finding))


def _word_for(finding: Finding) -> str:
    return f"「{name_text(finding.outcome)}」" if finding.outcome else VERDICTS[finding.truth]


def _remarks(state: RuleState, now: datetime) -> list[str | None]:
    """Returns first why it is not judged today, if that is so."""
    to_come = f"休止の予定: {period_text(state.pause, now)}" if state.pause and not state.is_paused(now) else None
    return [_why_idle(state, now), _why_held(state), _next(state, now), to_come]


def _why_idle(state: RuleState, now: datetime) -> str | None:
    if state.pause and state.is_paused(now):
        return f"休止中です({until_text(state.pause.ends, now)})"
    if state.applies:
        return None
    holiday = holiday_on(day_of(now)) if state.rule.holidays is Holidays.LEFT_OUT else None
    return f"今日は{holiday}のため対象外です" if holiday else "今日は対象の期間・曜日ではありません"


def _findings(state: RuleState, now: datetime) -> list[tuple[str, Finding]]:
    findings = [(_occasion(state, now), state.result.finding)] if state.result else []
    if current := state.held or state.finding:
        findings.append((f"{clock_text(now, now)}現在" if state.live else "いま判定するなら", current))
    return findings


def _occasion(state: RuleState, now: datetime) -> str:
    if state.result and not state.result.window:
        return f"{clock_text(state.result.finding.at, now)}の判定"
    return "前の時間帯の結果"


def _why_held(state: RuleState) -> str | None:
    if state.held is None:
        return None
    if state.rule.window:
        return "この時間帯に一度該当したため、終わりまで該当のままです"
    if state.held.truth is Truth.NOT_MET:
        return "最新の値は条件を満たしています。その状態が続けばお知らせします"
    return "最新の値は条件から外れています。その状態が続けばお知らせします"


def _next(state: RuleState, now: datetime) -> str | None:
    if state.next_time is None:
        return None
    what = "通知" if state.rule.test is None else "判定"
    return f"次の{what}: {clock_text(state.next_time, now)}{'から' if state.rule.window else ''}"
