"""How a rule stands, for someone who asks."""

from datetime import datetime

from bot.features.rules.facts.states import RuleState
from bot.features.rules.wording.evidence import (
    LABEL,
    MARK,
    VERDICTS,
    clock_text,
    evidence_lines,
    lifting_verdict,
    name_text,
    verdict_text,
)
from bot.own_rules.findings import Finding
from bot.wording.phrases import lines
from criteria.truth import Truth


def answer(state: RuleState, now: datetime) -> str:
    """Leads with the verdict that counts: that of today's time or window, unless it is being judged now."""
    findings = _findings(state, now)
    if not findings:
        return lines(f"{MARK}{LABEL}{name_text(state.rule.name)}", *_remarks(state, now))
    label, finding = findings.pop(-1 if state.live else 0)
    others = [*(_verdict(*pair, now, with_evidence=True) for pair in findings), *_remarks(state, now)]
    if finding.lifting:
        fact, *evidence = evidence_lines(finding, now)
        if not state.live and not state.result:
            return lines(f"{MARK}{LABEL}{fact}({clock_text(now, now)}現在)", *evidence, *others)
        verdict = lifting_verdict(state.rule.name, finding)
        return lines(f"{MARK}{LABEL}{fact}({label})", *evidence, verdict, *others)
    return lines(
        f"{MARK}{LABEL}{verdict_text(state.rule.name, finding.truth)}({label})"
        if state.live or state.result
        else f"{MARK}{LABEL}{name_text(state.rule.name)} {label}{VERDICTS[finding.truth]}",
        *evidence_lines(finding, now),
        *others,
    )


def standing(state: RuleState, now: datetime, *, with_evidence: bool = True) -> str:
    verdicts = (_verdict(*labelled, now, with_evidence=with_evidence) for labelled in _findings(state, now))
    return lines(*verdicts, *_remarks(state, now))


def _verdict(label: str, finding: Finding, now: datetime, *, with_evidence: bool) -> str:
    if finding.lifting:
        fact, *evidence = evidence_lines(finding, now)
        return lines(f"{label}: {fact}", *evidence)
    is_explained = with_evidence or finding.truth is not Truth.NOT_MET
    return lines(f"{label}: {VERDICTS[finding.truth]}", *(evidence_lines(finding, now) if is_explained else ()))


def _remarks(state: RuleState, now: datetime) -> list[str | None]:
    return [_why_held(state), None if state.applies else "今日は対象の期間・曜日ではありません", _next(state, now)]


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
