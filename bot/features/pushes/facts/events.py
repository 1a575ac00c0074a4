"""The facts of a push, arranged by event: the towns that share a change, and what their reader needs next."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from bot.delivery.news import Movement, News
from bot.delivery.owed import Briefing
from bot.facts.news_form import FEW_TOWNS, Event, NewsForm, TownNews
from bot.facts.records import Records
from bot.facts.town import Town
from bot.preferences import Preferences
from bot.watch.status import NewsKind, precedence
from criteria.hazards import Hazard, Level


class Prominence(NamedTuple):
    """The highest goes first, so that the first line is the reason why the phone rang."""

    rings: bool
    issued: bool
    level: Level  # for a fall, the level that was left
    level_now: Level
    precedence: int


@dataclass(frozen=True)
class Section:
    """All the events of one kind of news, in order."""

    form: NewsForm[Any]
    events: tuple[Event[Any], ...]

    @property
    def prominence(self) -> Prominence:
        return _prominence(self.form, self.events[0].lead.news)


def sections_of(
    records: Records,
    forms: Mapping[NewsKind, NewsForm[Any]],
    briefings: Sequence[tuple[Briefing, Town]],
    chosen: Preferences,
    *,
    can_answer: bool,
) -> list[Section]:
    """Returns them in the order in which they are to be read."""
    now = records.clock.now()
    pieces = [(forms[news.status.kind], news, town) for briefing, town in briefings for news in briefing.news]
    pieces.sort(key=lambda piece: piece[2].area.code)
    pieces.sort(key=lambda piece: _prominence(piece[0], piece[1]), reverse=True)
    by_form: dict[NewsForm[Any], dict[tuple[Movement, Hashable], list[TownNews[Any]]]] = {}
    for form, news, town in pieces:
        item = TownNews(town, news, form.shown(news, now))
        by_form.setdefault(form, {}).setdefault((news.movement, form.heading(item)), []).append(item)
    sections = []
    for form, groups in by_form.items():
        events = [
            Event(movement, tuple(items), _names(records, form, items), can_answer=can_answer)
            for (movement, _), items in groups.items()
        ]
        sections.append(Section(form, tuple(_explain(records, form, events, chosen))))
    return sections


def _prominence(form: NewsForm[Any], news: News) -> Prominence:
    level = news.highest if news.loud else max(news.highest, news.before.level)
    return Prominence(news.loud, form.is_issued, level, news.status.level, -precedence(news.status))


def _names(records: Records, form: NewsForm[Any], items: Sequence[TownNews[Any]]) -> tuple[str, ...]:
    towns = {item.town.area: item.town.title for item in items}
    if form.most_towns_named is not None and len(towns) > form.most_towns_named:
        return tuple(records.catalogue.gazetteer.summarise(list(towns)))
    return tuple(towns.values())


def _explain(
    records: Records, form: NewsForm[Any], events: Sequence[Event[Any]], chosen: Preferences
) -> list[Event[Any]]:
    """Explains each event or, among many towns, each hazard's first warning. That keeps a push short and cheap."""
    few = len({name for event in events for name in event.names}) <= FEW_TOWNS
    done: set[Hazard | None] = set()
    result = []
    for event in events:
        status = event.lead.news.status
        first_warning = status.level >= Level.WARNING and status.hazard not in done
        if status.level and (few or first_warning):
            done.add(status.hazard)
            items = tuple(form.explained(records, item, chosen) for item in event.items)
            result.append(replace(event, items=items, explained=True))
        else:
            result.append(event)
    return result
