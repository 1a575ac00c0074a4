"""【見通し】: 早期注意情報, where JMA thinks a warning possible in the coming days."""

from collections.abc import Sequence
from datetime import datetime

from bot.facts.news_form import Event
from bot.features.pushes.wording.towns import heading, time_and_office
from bot.feeds.early_warning.values import EarlyWarning
from bot.watch.status import NewsKind
from bot.wording.alarms import EARLY_MARK, early_hazard, early_spells, possibility
from bot.wording.phrases import LABELS, lines
from criteria.hazards import Level

_NOT_A_WARNING = "気象庁の早期注意情報です。警報・注意報ではありません。"


def section(events: Sequence[Event[EarlyWarning]], now: datetime) -> str:
    blocks = [_event(event, "" if index else LABELS[NewsKind.OUTLOOK]) for index, event in enumerate(events)]
    return lines(*blocks, time_and_office((item for event in events for item in event.items), now), _NOT_A_WARNING)


def _event(event: Event[EarlyWarning], label: str) -> str:
    status = event.lead.status
    high = status.level >= Level.WARNING
    what = f"{early_hazard(status)} {possibility(high=high)}"
    medium = early_spells(status, high=False) if high else ""
    return lines(
        f"{EARLY_MARK} {heading(what, event.names)}{label}",
        f"{early_spells(status, high=high)}({status.region})",
        f"[中]は{medium}" if medium else None,
    )
