"""How a rule stands, for someone who asks."""

from datetime import datetime

from bot.answers.rule_states import RuleState
from bot.own_rules.findings import Finding
from bot.wording.own_rules.evidence import LABEL, MARK, VERDICTS, clock_text, evidence_lines, name_text, verdict_text
from bot.wording.phrases import lines
from criteria.evaluation import Truth


def headline(state: RuleState, now: datetime) -> str:
    """A rule with a time of day has a verdict only at that time, so between its times none is claimed."""
    name = state.rule.name
    if state.live and (finding := state.held or state.finding):
        return f"{MARK}{LABEL}{verdict_text(name, finding.truth)}({clock_text(now, now)}現在)"
    if state.result:
        return f"{MARK}{LABEL}{verdict_text(name, state.result.finding.truth)}({_occasion(state, now)})"
    return f"{MARK}{LABEL}{name_text(name)}"


def standing(state: RuleState, now: datetime, *, with_evidence: bool = True) -> str:
    return lines(
        *(
            line
            for label, finding in _findings(state, now)
            for line in (
                f"{label}: {VERDICTS[finding.truth]}",
                *(evidence_lines(finding, now) if with_evidence or finding.truth is not Truth.NOT_MET else ()),
            )
        ),
        _why_held(state),
        None if state.applies else "今日は対象の期間・曜日ではありません",
        _next(state, now),
    )


def _findings(state: RuleState, now: datetime) -> list[tuple[str, Finding]]:
    findings = [(_occasion(state, now), state.result.finding)] if state.result else []
    if current := state.held or state.finding:
        findings.append(("いま" if state.live else "参考(いまの状況なら)", current))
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
    return "最新の値は条件から外れています。その状態が続けばお知らせします"


def _next(state: RuleState, now: datetime) -> str | None:
    if state.next_time is None:
        return None
    what = "通知" if state.rule.test is None else "判定"
    return f"次の{what}: {clock_text(state.next_time, now)}{'から' if state.rule.window else ''}"
