"""The reply to /history."""

from collections.abc import Sequence
from datetime import datetime

from bot.facts.history import PastChange
from bot.features.history.facts import RegionHistory, SharedChange
from bot.features.now.wording.outlook import expectation
from bot.reports import Issuance
from bot.watch.status import Bulletin, EarlyWarning, Expected, Issued, Kind, Observed, Outage, Reason
from bot.wording.alarms import bulletin_line, early_change
from bot.wording.phrases import CREDIT, LABELS, colour_of, coloured_name, issuance_name, lines, listed, stamp
from bot.wording.regions import beside
from bot.wording.station_figures import FALL_MARK, RISE_MARK, value_text
from bot.wording.water import overflow
from criteria.hazards import Level, warning_name


def history(title: str, entries: Sequence[PastChange], now: datetime | None = None) -> str:
    if not entries:
        return f"{title}の変化の記録はまだありません。"
    events = [f"{stamp(each.change.status.at, now)} {event(each)}" for each in entries]
    return lines(f"{title} 最近の変化(新しい順)", *events, CREDIT)


def event(entry: PastChange) -> str:
    status, reason = entry.change.status, entry.change.reason
    match status:
        case Issued():
            text = f"{colour_of(status.issuance, status.level)} {_issued(status, reason, entry.before)}"
        case Observed():
            text = _observed(status, reason)
        case Expected():
            text = f"{expectation(status)}の見込み" if status.level else f"⬜ {status.hazard.term()}の見込みなし"
        case Bulletin():
            return bulletin_line(status) + LABELS[Kind.ISSUED]
        case EarlyWarning():
            return early_change(status) + LABELS[Kind.OUTLOOK]
        case Outage(rivers_only=True):
            return "⚠️ 河川の氾濫情報を確認できず" if status.level else "✅ 氾濫情報の取得が復旧"
        case Outage():
            return "⚠️ 警報・注意報を確認できず" if status.level else "✅ 情報の取得が復旧"
    return text + LABELS[status.kind]


def _issued(status: Issued, reason: Reason, before: Issuance | None) -> str:
    """A fall that is still a warning never says 解除, which people take for an all-clear."""
    name = issuance_name(status.issuance)
    if not status.level:
        return f"{name} {'取消' if status.cancelled else '解除'}"
    if reason is Reason.AMENDED:
        return name + (overflow(status.issuance) or f"({'続報' if status.issuance.river else '区域の変更'})")
    if status.continued:
        return f"{name} 継続中(発表はこれ以前)"
    fell = before is not None and before.level > status.level
    if fell and before and status.level is Level.ADVISORY:
        return f"{issuance_name(before)} 解除→{name.removeprefix(status.issuance.river).strip()}"
    if fell:
        return f"{name}に引き下げ"
    switched = before is not None and before.hazard is not status.hazard and before.level == status.level
    return f"{name}に切り替え" if switched else name


def _observed(status: Observed, reason: Reason) -> str:
    if status.silent:
        return f"❔ {status.station} {status.hazard.term()}の観測値が不明"
    name = warning_name(status.hazard, status.level or Level.ADVISORY)
    if not status.level:
        mark, state = FALL_MARK, "から外れる"
    elif reason is Reason.FELL:
        mark, state = FALL_MARK, "まで戻る"
    else:
        mark, state = RISE_MARK, "に到達"
    values = listed(value_text(check, status.direction) for check in status.checks[:1])
    is_guide = reason is not Reason.FELL and any(check.guided for check in status.checks)
    return f"{mark} {name}の{'目安' if is_guide else '基準'}{state} {status.station} {values}".strip()


def region_history(facts: RegionHistory, now: datetime | None = None) -> str:
    if not facts.changes:
        return f"{facts.name}の警報・注意報の変化の記録はまだありません。"
    body, last_time = [], ""
    for change in facts.changes:
        if stamp(change.status.at, now) != last_time:
            last_time = stamp(change.status.at, now)
            body.append(last_time)
        body.append(beside(_shared_change(change), change.towns))
    return lines(f"{facts.name} 最近の変化(新しい順){LABELS[Kind.ISSUED]}", *body, CREDIT)


def _shared_change(change: SharedChange) -> str:
    status = change.status
    if isinstance(status, Bulletin):
        return bulletin_line(status)
    if isinstance(status, EarlyWarning):
        return early_change(status) + LABELS[Kind.OUTLOOK]
    if not status.level:
        ending = " 取消" if status.cancelled else " 解除"
    else:
        ending = {Reason.FELL: "に引き下げ", Reason.AMENDED: "(区域の変更)"}.get(change.reason, " 発表")
    return coloured_name(status) + ending
