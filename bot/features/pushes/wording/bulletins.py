"""【気象庁発表】: 気象防災速報, in JMA's words."""

from collections.abc import Sequence
from datetime import datetime

from bot.facts.news_form import Event
from bot.features.pushes.wording.towns import heading
from bot.watch.status import Bulletin, NewsKind
from bot.wording.alarms import bulletin_mark, bulletin_name, bulletin_text
from bot.wording.phrases import LABELS, RISK_LAYERS, lines, paragraphs, risk_map_around, time_of

_CANCELLED = "さきほどの速報は、気象庁が取り消しました。"


def section(events: Sequence[Event[Bulletin]], now: datetime) -> str:
    return paragraphs(*(_event(event, now) for event in events))


def _event(event: Event[Bulletin], now: datetime) -> str:
    status = event.lead.status
    risk_map = None
    if status.level and status.hazard in RISK_LAYERS:
        risk_map = f"キキクル: {risk_map_around((item.town.area for item in event.items), status.hazard)}"
    return lines(
        f"{bulletin_mark(status)} {heading(bulletin_name(status), event.names)}{LABELS[NewsKind.ISSUED]}",
        f"{time_of(status.at, now)} {status.office} 気象防災速報",
        _CANCELLED if status.cancelled else bulletin_text(status),
        risk_map,
    )
