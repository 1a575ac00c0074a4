"""Which of the rules in a push were met by a warning in the same push."""

from collections.abc import Iterable, Sequence
from typing import Any

from bot.delivery.rule_news import RuleNews
from bot.facts.news_form import Event
from bot.own_rules.findings import WarningFound
from bot.reports import name_of
from bot.watch.status import Bulletin, Issued


def caused_by(events: Iterable[Event[Any]], of_rules: Sequence[RuleNews]) -> list[RuleNews]:
    told = {
        (item.town.area.name, name_of(status.issuance) if isinstance(status, Issued) else status.title)
        for event in events
        for item in event.items
        if isinstance(status := item.news.status, Issued | Bulletin) and status.level
    }
    return [news for news in of_rules if _is_a_fresh_rise(news) and not told.isdisjoint(_warnings_of(news))]


def _is_a_fresh_rise(news: RuleNews) -> bool:
    event = news.event
    return news.has_risen and not news.delayed and not event.is_good_news and not event.finding.lifting


def _warnings_of(news: RuleNews) -> set[tuple[str, str]]:
    return {(found.town, found.name) for found in news.event.finding.evidence if isinstance(found, WarningFound)}
