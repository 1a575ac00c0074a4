"""The words that a 経過表's summary and its file share."""

from collections.abc import Iterable
from datetime import datetime

from bot.facts.last_storm import LONGEST_LEAD, LULL
from bot.features.report.facts.happenings import HappeningKind, Lost
from bot.features.report.facts.peaks import StationFigures
from bot.features.report.facts.table import Chronology
from bot.features.rules.wording.evidence import name_text
from bot.own_rules.findings import LiftState, Occasion, RuleEvent
from bot.reports import Unfetched
from criteria.days import Aggregate
from criteria.history import HOUR, JST, Measurement
from criteria.quantities import Sensor
from criteria.truth import Truth

STEPS = {
    HappeningKind.CARRIED: "開始時点で発表中",
    HappeningKind.ISSUED: "発表",
    HappeningKind.FOUND: "継続中(発表はこれ以前)",
    HappeningKind.MISSED: "発表(終了時刻は不明)",
    HappeningKind.RAISED: "引き上げ",
    HappeningKind.LOWERED: "引き下げ",
    HappeningKind.SWITCHED: "切り替え",
    HappeningKind.AMENDED: "続報・区域の変更",
    HappeningKind.LIFTED: "解除",
    HappeningKind.CANCELLED: "取消",
}
VERDICTS = {Truth.MET: "該当", Truth.NOT_MET: "非該当", Truth.UNKNOWN: "判定できず"}
LIFTINGS = {LiftState.LIFTED: "解除済み", LiftState.IN_FORCE: "解除されず", LiftState.NEVER_STOOD: "対象の発表なし"}
OCCASIONS = {Occasion.AT_ITS_TIME: "(定時の判定)", Occasion.WINDOW_CLOSED: "(時間帯の結果)"}
RULE_ENDS = {
    Occasion.DELETED: "基準を削除",
    Occasion.REPLACED: "基準を変更",
    Occasion.PAUSED: "基準を休止",
    Occasion.RESUMED: "基準を再開",
    Occasion.RESTARTED: "積算をリセット",
}
MISSING = "欠測"
UNFETCHED = {Unfetched.PENDING: "取得中", Unfetched.FAILED: "取得できず", Unfetched.TOO_OLD: "記録なし"}
LOST = {Lost.WARNINGS: "警報・注意報", Lost.RIVERS: "河川の氾濫情報", Lost.BULLETINS: "速報"}


def storm_meaning() -> str:
    return (
        f"警報以上・速報・独自基準の該当が、{LULL // HOUR}時間を超える切れ目なく続いた期間。"
        f"警報の前後に続く同じ現象の注意報も、{LONGEST_LEAD // HOUR}時間まで含みます"
    )


def storm_state(report: Chronology) -> str:
    """Says that a storm goes on, and nothing for one that is over or for a period that was named."""
    storm = report.scope.storm
    if not (storm and storm.ongoing):
        return ""
    is_unconfirmed = any(unseen.is_open and lost is Lost.WARNINGS for unseen, lost in report.gaps)
    return "最後の確認では継続中" if is_unconfirmed else "継続中"


def rule_name(event: RuleEvent) -> str:
    """Returns a rule's name in brackets, which make it text to a spreadsheet, be it =A1, 1-2 or 001."""
    return f"「{name_text(event.name)}」"


def rule_step(event: RuleEvent) -> str:
    """Says what became of a rule. A lifting is told by its fact, since the name may be 休校 as well as 登校."""
    state = event.finding.lift_state
    verdict = LIFTINGS[state] if state in LIFTINGS else VERDICTS[event.finding.truth]
    if outcome := event.finding.outcome:
        verdict = f"{verdict}「{name_text(outcome)}」"
    return RULE_ENDS.get(event.occasion) or verdict + OCCASIONS.get(event.occasion, "")


def lack(stations: Iterable[StationFigures]) -> str:
    """Says why readings are lacking. 欠測 is only what JMA itself lacks."""
    causes = {station.unfetched for station in stations}
    return next((word for cause, word in UNFETCHED.items() if cause in causes), MISSING)


def is_nothing_fallen(aggregate: Aggregate, found: Measurement) -> bool:
    return not found.value and aggregate.quantity.sensor in (Sensor.RAIN, Sensor.SNOW)


def full_time(moment: datetime) -> str:
    """Returns a time in the form that Japanese Excel both writes and reads."""
    return f"{moment.astimezone(JST):%Y/%m/%d %H:%M}"
