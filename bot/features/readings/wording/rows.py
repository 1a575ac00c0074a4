"""One station's values, and how far they are from a criterion."""

from collections.abc import Collection
from datetime import datetime

from bot.features.readings.facts.station_values import Aspect, Value
from bot.reports import Unfetched
from bot.watch.assessment import Assessment
from bot.wording.phrases import lines, listed, time_of
from bot.wording.station_figures import amount_text, bound_of, step_text, value_text
from criteria.conditions import SNOWFALL_HOURS
from criteria.footnotes import DIRECTIONS
from criteria.hazards import Level, warning_name
from criteria.history import Measurement
from criteria.quantities import Quantity, Statistic
from criteria.truth import Truth
from criteria.verdicts import Assumption

_EXTREMES = {Aspect.HIGHEST: (Statistic.HIGHEST, "最大"), Aspect.LOWEST: (Statistic.LOWEST, "最小")}
_WHY_UNKNOWN = {
    None: "欠測のため不明",
    Unfetched.PENDING: "取得中",
    Unfetched.FAILED: "不明(取得できません)",
    Unfetched.TOO_OLD: "不明(保存期間より前です)",
}
_OUTCOMES = {Truth.MET: "に到達", Truth.NOT_MET: "には達していません", Truth.UNKNOWN: "に達したかは不明"}


def values_text(measure: Quantity, values: tuple[Value, ...], now: datetime, unfetched: Unfetched | None) -> str:
    if not any(_is_known(value.measured) for value in values):
        return _WHY_UNKNOWN[unfetched]
    if values[-1].aspect is not Aspect.AT_START:
        return listed(_value(measure, value, now) for value in values)
    last, *extremes, first = values
    changed = _value(measure, last, now) + _change(measure, last.measured, first.measured)
    if not extremes:
        return changed
    return lines(f"現在 {changed}", "　" + listed(_value(measure, extreme, now) for extreme in extremes))


def standing_text(standing: Assessment, asked: Level | None, hours_shown: Collection[int], *, with_values: bool) -> str:
    """Words the criterion that was asked about, or else the one reached and the next.

    `hours_shown` are the windows of snowfall whose sums stand above it already.
    """
    if standing.out_of_season:
        return f"　{warning_name(standing.hazard, min(standing.verdicts))}の基準は対象期間外"
    if asked in standing.verdicts and asked > standing.level:
        levels = [standing.level, asked]
    elif asked in standing.verdicts:
        levels = [asked, standing.level]
    else:
        levels = [standing.level, standing.next_level or Level.NONE]
    said = [
        line for level in levels if level for line in _against(standing, level, hours_shown, with_values=with_values)
    ]
    if asked and asked > Level.WARNING:
        said.append(f"{asked.term}は観測値では比べられません")
    return lines(*(f"　{line}" for line in dict.fromkeys(said)))


def _against(standing: Assessment, level: Level, hours_shown: Collection[int], *, with_values: bool) -> list[str]:
    verdict, name = standing.verdicts[level], warning_name(standing.hazard, level)
    checks = verdict.checks
    partly = "(観測できる項目のみ)" if Assumption.MEASURABLE_PART in verdict.assumptions else ""
    if len(checks) == 1 and checks[0].truth is verdict.truth:
        check = checks[0]
        hours = SNOWFALL_HOURS.get(check.quantity)
        value = [value_text(check, standing.direction)] if with_values and hours not in hours_shown else []
        return [*value, step_text(check, name, f"{hours}時間降雪" if hours else "") + partly]
    steps = [f"{value_text(check, standing.direction)}: {step_text(check, '')}" for check in checks if check.measured]
    snow = "(雪を伴うことも条件)" if Assumption.SNOW_INFERRED in verdict.assumptions else ""
    return [f"{name}の基準{_OUTCOMES[verdict.truth]}{partly or snow}", *steps]


def _is_known(measured: Measurement | None) -> bool:
    return measured is not None and not measured.says_nothing


def _value(measure: Quantity, value: Value, now: datetime) -> str:
    name = f"{value.hours}時間" if value.hours else ""
    if value.aspect in _EXTREMES:
        statistic, usual = _EXTREMES[value.aspect]
        name = measure.statistics.get(statistic, usual)[:2] + name  # 最深 of 最深積雪
    if value.measured is None or not _is_known(value.measured):
        return f"{name}は不明" if name else "不明"
    amount = amount_text(measure, value.measured.value) + bound_of(value.measured)
    direction = DIRECTIONS[value.direction] if value.direction else ""
    if value.aspect in _EXTREMES:
        return f"{name}{amount}({f'{direction} {time_of(value.measured.at, now)}'.strip()})"
    return f"{direction}の風 {amount}" if direction else name + amount


def _change(measure: Quantity, last: Measurement | None, first: Measurement | None) -> str:
    if last is None:
        return ""
    if first is None:
        return "(変化は不明)"
    change = round(last.value - first.value, 1)
    return f"({change:+g}{measure.unit})" if change else "(変化なし)"
