"""How supposed figures stand against one rule, in a sentence."""

import re

from bot.features.criteria.facts.what_if.cases import RuleOutcome
from bot.features.criteria.facts.what_if.supposed import hours_of
from bot.features.criteria.wording import quoting
from bot.wording.phrases import listed, number
from bot.wording.station_figures import bound_text, limit_text
from criteria.conditions import (
    SNOWFALL_HOURS,
    BelowNormal,
    Condition,
    HeavySnow,
    Lasting,
    Phrase,
    Snowing,
    Threshold,
    quantities,
)
from criteria.hazards import WIND_HAZARDS, Hazard, warning_name
from criteria.quantities import Quantity
from criteria.truth import Truth
from criteria.verdicts import Check


def sentence(outcome: RuleOutcome) -> str:
    name = warning_name(outcome.hazard, outcome.level)
    truth, checks, silent = outcome.verdict.truth, outcome.verdict.checks, outcome.verdict.unsaid
    criterion = _criterion(outcome)
    if outcome.off_season:
        return f"{name}の対象期間外です。基準は「{quoting.quote(outcome.cell, outcome.hazard)}」"
    if truth is Truth.MET:
        return f"{criterion}に到達"
    if outcome.lacks_only_snow:
        return f"{'雪で見通しが悪ければ' if '視程障害' in outcome.cell.wording else '雪を伴えば'}{criterion}に到達"
    if truth is Truth.NOT_MET:
        return _short_of(outcome, criterion)
    if met := listed(check.quantity.term for check in checks if check.truth is Truth.MET):
        needed = listed(map(_condition, silent))
        return f"{criterion}のうち、{met}の条件は満たしています。ほかの条件も必要です" + (
            f"({needed})" if needed else ""
        )
    if len(checks) == 1 and not silent and (given := checks[0].measured):
        window = SNOWFALL_HOURS.get(checks[0].quantity, 24)
        if given.maybe_lower:
            return f"{criterion}には、{number(checks[0].limit or 0)}{checks[0].quantity.unit}以上が{window}時間に集中すれば達します"
        return f"{criterion}までは、{window}時間の合計で{_gap(checks[0])}"
    return f"{criterion}に達するかは、この値だけでは分かりません"


def _short_of(outcome: RuleOutcome, criterion: str) -> str:
    checks, unmet = outcome.verdict.checks, outcome.verdict.ruled_out
    failing = [check for check in checks if check.truth is Truth.NOT_MET]
    gaps = [(check, gap) for check in failing if (gap := _gap(check))]
    if not gaps:
        needed = listed(map(_condition, unmet))
        return f"{criterion}には届きません" + (f"(必要な条件: {needed})" if needed and not failing else "")
    if len(quantities(outcome.rule.condition)) > 1 or _must_fall(gaps[0][0]):
        return (
            f"{criterion}には届きません({listed(f'{check.quantity.term}が{gap}{_way(check)}' for check, gap in gaps)})"
        )
    return f"{criterion}まで{gaps[0][1]}"


def _way(check: Check) -> str:
    if not _must_fall(check):
        return "足りません"
    return "短くなる必要があります" if check.quantity is Quantity.VISIBILITY else "下がる必要があります"


def length(hours: int) -> str:
    return f"{hours // 24}日" if hours % 24 == 0 else f"{hours}時間"


def _criterion(outcome: RuleOutcome) -> str:
    name, checks = warning_name(outcome.hazard, outcome.level), outcome.verdict.checks
    if outcome.guide:
        return f"{name}の目安({number(outcome.guide.value)}m/s)"
    if checks and (
        isinstance(outcome.rule.condition, Threshold) or (outcome.hazard in WIND_HAZARDS and len(checks) == 1)
    ):
        term = "" if outcome.hazard in (*WIND_HAZARDS, Hazard.WAVE, Hazard.FOG) else checks[0].quantity.term
        return f"{name}の基準({term}{limit_text(checks[0])})"
    season = outcome.rule.season.wording if outcome.rule.season else ""
    quoted = quoting.quote_lines(outcome.cell, outcome.hazard)
    own = [line.removeprefix(f"{season}:").strip() for line in quoted if season and line.startswith(f"{season}:")]
    items = [line for line in quoted if re.match("[①-⑨]", line)]
    if len(items) == len(outcome.cell.rules) > 1:  # one rule for each numbered item
        lead = quoted[0].removesuffix("次のいずれか") if quoted[0] not in items else ""
        own = [lead + items[outcome.cell.rules.index(outcome.rule)][1:]]
    return f"{name}の基準「{' '.join(own or quoted).removesuffix('(両方を満たすとき)')}」"


def _gap(check: Check) -> str:
    if not check.margin or check.measured is None or check.measured.maybe_lower or check.limit is None:
        return ""
    return f"あと{number(check.margin)}{check.quantity.unit}"


def _must_fall(check: Check) -> bool:
    return check.measured is not None and check.limit is not None and check.measured.value > check.limit


def _condition(condition: Condition) -> str:
    match condition:
        case Threshold():
            return condition.quantity.term + bound_text(condition.quantity, condition.comparison, condition.value)
        case BelowNormal():
            return f"{condition.quantity.term}が平年より{number(condition.degrees)}℃以上低い"
        case Lasting(condition=Snowing()):
            return "雪が降り続く"
        case Lasting():
            return f"{length(hours_of(condition))}以上続く"
        case HeavySnow():
            return f"{warning_name(Hazard.SNOW, condition.level)}の基準に達する雪"
        case Phrase():
            return condition.wording
    return "雪を伴う"
