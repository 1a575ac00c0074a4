"""Which of the rules in a push were met, or moved to another rung, by a warning in the same push."""

from collections.abc import Iterable, Sequence
from typing import Any

from bot.delivery.rule_news import RuleNews
from bot.facts.news_form import Event
from bot.own_rules.findings import WarningFound, evidence_in
from bot.reports import name_of
from bot.watch.status import Bulletin, Issued
from criteria.truth import Truth


def caused_by(events: Iterable[Event[Any]], of_rules: Sequence[RuleNews]) -> list[RuleNews]:
    told = {
        (item.town.area.name, name_of(status.issuance) if isinstance(status, Issued) else status.title)
        for event in events
        for item in event.items
        if isinstance(status := item.news.status, Issued | Bulletin) and status.level
    }
    return [news for news in of_rules if _has_just_moved(news) and not told.isdisjoint(_warnings_of(news))]


def _has_just_moved(news: RuleNews) -> bool:
    event = news.event
    has_stepped_down = news.truth is Truth.MET and event.finding.rung < news.rung_before and not event.finding.may_be
    return (
        (news.has_risen or has_stepped_down)
        and not news.delayed
        and not event.is_good_news
        and not event.finding.lifting
    )


def _warnings_of(news: RuleNews) -> set[tuple[str, str]]:
    return {
        (found.town, found.name)
        for found in evidence_in(news.event.finding.evidence)
        if isinstance(found, WarningFound)
    }
