"""【見通し】: what JMA's 時系列情報 expects, where that runs ahead of what is in force."""

from collections.abc import Sequence
from datetime import datetime

from bot.delivery.news import Movement
from bot.facts.news_form import Event, TownNews
from bot.features.now.wording.outlook import expectation
from bot.features.pushes.wording import guidance
from bot.features.pushes.wording.towns import by_town, heading, if_brief, time_and_office
from bot.feeds.outlook.values import Expected
from bot.watch.status import NewsKind
from bot.wording.phrases import COLOURS, LABELS, class_name, earlier_start, expected_figures, lines, listed, spell
from criteria.hazards import Hazard, Level

_NOT_A_WARNING = "気象庁の時系列情報による見込みです。警報・注意報ではありません。"


def section(events: Sequence[Event[Expected]], now: datetime) -> str:
    blocks = [_event(event, "" if index else LABELS[NewsKind.OUTLOOK]) for index, event in enumerate(events)]
    return lines(*blocks, time_and_office((item for event in events for item in event.items), now), _NOT_A_WARNING)


def _event(event: Event[Expected], label: str) -> str:
    status, before = event.lead.status, event.lead.news.before.level
    hazard = guidance.hazard_of(status) or status.hazard
    if event.movement is Movement.FELL:
        what = f"{hazard.term(before)} {class_name(hazard, before)}の見込みはなくなりました"
        return lines(
            f"{COLOURS[Level.NONE]} {heading(what, event.names)}{label}",
            f"{class_name(hazard, status.level)}の見込みは続きます: {_spells(event)}" if status.level else None,
            _official(event, hazard, before),
        )
    moved = "(時間帯が変わりました)" if event.movement is Movement.AMENDED else ""
    what = f"{hazard.term(status.level)} {class_name(hazard, status.level)}の見込み{moved}"
    return lines(
        f"{COLOURS[status.level]} {heading(what, event.names)}{label}",
        _spells(event),
        if_brief(event, lambda item: earlier_start(item.status)) or _earliest_warning(event),
        if_brief(event, _figures) if event.explained else None,
        if_brief(event, guidance.criterion) if event.explained else None,
        by_town(event, guidance.provisional),
        _official(event, hazard, status.level),
    )


def _spells(event: Event[Expected]) -> str:
    if per_town := if_brief(event, _spell):
        return per_town
    statuses = [item.status for item in event.items]
    whole = spell(min(status.start for status in statuses), max(status.end for status in statuses))
    return f"{whole}(時間帯や範囲は区域により異なります)"


def _spell(item: TownNews[Expected]) -> str:
    return f"{spell(item.status.start, item.status.end)} {listed(item.status.zones)}".strip()


def _earliest_warning(event: Event[Expected]) -> str | None:
    earlier = [item.status for item in event.items if item.status.warning_from]
    first = min(earlier, key=lambda status: status.warning_from or status.start, default=None)
    return f"早い所で{earlier_start(first)}" if first else None


def _figures(item: TownNews[Expected]) -> str | None:
    return f"気象庁の予想: {expected_figures(item.status.figures)}" if item.status.figures else None


def _official(event: Event[Expected], hazard: Hazard, level: Level) -> str:
    return if_brief(event, lambda item: guidance.official(item.town, hazard, level))


def history_line(status: Expected) -> str:
    return f"{expectation(status)}の見込み" if status.level else f"⬜ {status.hazard.term()}の見込みなし"
