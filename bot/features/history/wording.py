"""The reply to /history."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from bot.facts.history import PastChange
from bot.facts.news_form import NewsForm
from bot.features.history.facts import RegionHistory, SharedChange
from bot.feeds.early_warning.values import EarlyWarning
from bot.watch.status import Bulletin, NewsKind, Reason
from bot.wording.alarms import bulletin_line, early_change
from bot.wording.phrases import CREDIT, LABELS, coloured_name, lines, stamp
from bot.wording.regions import beside


def history(title: str, entries: Sequence[PastChange], forms: Mapping[NewsKind, NewsForm[Any]], now: datetime) -> str:
    if not entries:
        return f"{title}の変化の記録はまだありません。"
    events = []
    for entry in entries:
        status = entry.change.status
        events.append(f"{stamp(status.at, now)} {forms[status.kind].history_line(entry)}")
    return lines(f"{title} 最近の変化(新しい順)", *events, CREDIT)


def region_history(facts: RegionHistory, now: datetime | None = None) -> str:
    if not facts.changes:
        return f"{facts.name}の警報・注意報の変化の記録はまだありません。"
    body, last_time = [], ""
    for change in facts.changes:
        if stamp(change.status.at, now) != last_time:
            last_time = stamp(change.status.at, now)
            body.append(last_time)
        body.append(beside(_shared_change(change), change.towns))
    return lines(f"{facts.name} 最近の変化(新しい順){LABELS[NewsKind.ISSUED]}", *body, CREDIT)


def _shared_change(change: SharedChange) -> str:
    status = change.status
    if isinstance(status, Bulletin):
        return bulletin_line(status)
    if isinstance(status, EarlyWarning):
        return early_change(status) + LABELS[NewsKind.OUTLOOK]
    if not status.level:
        ending = " 取消" if status.cancelled else " 解除"
    else:
        ending = {Reason.FELL: "に引き下げ", Reason.AMENDED: "(区域の変更)"}.get(change.reason, " 発表")
    return coloured_name(status) + ending
