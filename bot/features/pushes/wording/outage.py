"""That kijun cannot confirm what is issued, and that it can again."""

from collections.abc import Sequence
from datetime import datetime

from bot.facts.news_form import Event
from bot.features.pushes.wording.greeting import in_force
from bot.features.pushes.wording.towns import heading
from bot.watch.status import Outage
from bot.wording.phrases import lines, paragraphs, risk_map, time_of, warning_page
from criteria.hazards import Hazard


def section(events: Sequence[Event[Outage]], now: datetime) -> str:
    """Words the outages. Where all the warnings are lost or back, the same about the rivers goes without saying."""
    general = [item for event in events for item in event.items if not item.status.rivers_only]
    said = {(item.town.area, item.status.level) for item in general}
    blocks = []
    for event in events:
        status = event.lead.status
        if status.rivers_only and all((item.town.area, item.status.level) in said for item in event.items):
            continue
        blocks.append(_outage(event, now) if status.level else _recovery(event, now))
    return paragraphs(*blocks)


def _outage(event: Event[Outage], now: datetime) -> str:
    area = event.lead.town.area
    since = time_of(min(item.status.since for item in event.items), now)
    if event.lead.status.rivers_only:
        return lines(
            f"⚠️ {heading('河川の氾濫情報を確認できません', event.names)}",
            f"{since}から指定河川の氾濫情報を取得できていません。通知がなくても、川が安全とは限りません。",
            "大雨などの警報・注意報は届きます。",
            f"キキクルで確認してください: {risk_map(area, Hazard.FLOOD)}",
        )
    return lines(
        f"⚠️ {heading('気象庁の警報・注意報を確認できません', event.names)}",
        f"{since}から最新の情報を取得できていません。通知がなくても、安全とは限りません。",
        f"気象庁のページで確認してください: {warning_page(area)}",
    )


def _recovery(event: Event[Outage], now: datetime) -> str:
    status = event.lead.status
    source, lost = ("河川の氾濫情報", "指定河川の氾濫情報") if status.rivers_only else ("気象庁の情報", "警報・注意報")
    since = min(item.status.since for item in event.items)
    return lines(
        f"✅ {heading(f'{source}の取得が復旧しました', event.names)}",
        f"{time_of(since, now)}から{time_of(status.at, now)}まで、{lost}を確認できていませんでした。",
        in_force(event.lead.town, now) if len(event.items) == 1 else None,
    )


def history_line(status: Outage) -> str:
    if status.rivers_only:
        return "⚠️ 河川の氾濫情報を確認できず" if status.level else "✅ 氾濫情報の取得が復旧"
    return "⚠️ 警報・注意報を確認できず" if status.level else "✅ 情報の取得が復旧"
