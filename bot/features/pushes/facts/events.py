"""The facts of a push, arranged by event: the towns that share a change, and what their reader needs next."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from enum import Enum, auto
from typing import Any, Generic, NamedTuple, TypeVar

from bot.delivery.news import News
from bot.delivery.owed import Briefing
from bot.facts.alarms import still_ahead
from bot.facts.rainfall import Rainfall, latest_rainfall
from bot.facts.records import Records
from bot.facts.town import Town
from bot.feeds.outlook.comparing import ExpectedRun, lasting
from bot.preferences import Preferences
from bot.watch.status import Bulletin, EarlyWarning, Expected, Issued, Kind, Observed, Outage, Status, precedence
from criteria.hazards import Hazard, Level

S = TypeVar("S", bound=Status)

FEW_TOWNS = 3  # up to this many, each can have lines of its own
RAIN_HAZARDS = (Hazard.RAIN, Hazard.LANDSLIDE)


class Movement(Enum):
    ROSE = auto()  # or is said again
    AMENDED = auto()  # the same level, in other zones, at another time, or as the other wind hazard
    FELL = auto()
    PASSED = auto()  # came and went before the chat could be told
    WENT_SILENT = auto()


class Prominence(NamedTuple):
    """The highest goes first, so that the first line is the reason why the phone rang."""

    rings: bool
    issued: bool
    level: Level  # for a fall, the level that was left
    level_now: Level
    precedence: int


@dataclass(frozen=True)
class TownNews(Generic[S]):
    town: Town
    news: News
    status: S  # the one to show: for an observation, the reading that explains the change
    lasting: ExpectedRun | None = None
    rainfall: Rainfall | None = None

    @property
    def rank(self) -> Prominence:
        news = self.news
        level = news.highest if news.loud else max(news.highest, news.before.level)
        issued = news.status.kind in (Kind.ISSUED, Kind.BULLETIN)
        return Prominence(news.loud, issued, level, news.status.level, -precedence(news.status))


@dataclass(frozen=True)
class Event(Generic[S]):
    """One change. A town is in it twice where one reading meets both wind criteria."""

    turn: Movement
    items: tuple[TownNews[S], ...]  # gravest first
    names: tuple[str, ...]  # of its towns
    explained: bool = False  # it has room for what the reader needs next
    can_answer: bool = True  # its reader has buttons and commands

    @property
    def lead(self) -> TownNews[S]:
        return self.items[0]


@dataclass(frozen=True)
class Section:
    """All the events of one kind of news, in order."""

    kind: Kind
    events: tuple[Event[Any], ...]

    @property
    def rank(self) -> Prominence:
        return self.events[0].lead.rank


def sections_of(
    records: Records, briefings: Sequence[tuple[Briefing, Town]], chosen: Preferences, *, can_answer: bool = True
) -> list[Section]:
    """In the order in which they are to be read."""
    now = records.clock.now()
    items = [TownNews(town, news, _shown(news, now)) for briefing, town in briefings for news in briefing.news]
    items.sort(key=lambda item: item.town.area.code)
    items.sort(key=lambda item: item.rank, reverse=True)
    by_kind: dict[Kind, dict[tuple[Movement, Hashable], list[TownNews[Any]]]] = {}
    for item in items:
        turn = _turn(item.news)
        by_kind.setdefault(item.status.kind, {}).setdefault((turn, _shared(item, turn)), []).append(item)
    sections = []
    for kind, groups in by_kind.items():
        events = [
            Event(turn, tuple(own), _names(records, kind, own), can_answer=can_answer)
            for (turn, _), own in groups.items()
        ]
        sections.append(Section(kind, tuple(_explain(records, events, chosen))))
    return sections


def _turn(news: News) -> Movement:
    status, before = news.status, news.before
    if isinstance(status, Observed) and status.silent and status.level:
        return Movement.WENT_SILENT
    if status.level < before.level:
        return Movement.FELL
    if not status.level:
        return Movement.PASSED
    if status.level == before.level and (news.replaces or status.gist != before.gist):
        return Movement.AMENDED
    return Movement.ROSE


def _shown(news: News, now: datetime) -> Status:
    if isinstance(news.status, EarlyWarning):
        return still_ahead(news.status, now)
    turn = _turn(news)
    if turn is Movement.PASSED and news.status.kind is not Kind.OUTAGE:
        return news.peak or news.status
    if turn is Movement.FELL:
        return news.fallen or news.status
    return news.status


def _shared(item: TownNews[Any], turn: Movement) -> Hashable:
    """What towns must have in common, besides the turn, to stand under one heading."""
    news = item.news
    left = None if turn is Movement.ROSE else (news.before.level, news.replaces)
    match item.status:
        case Issued(issuance=issuance) as status:
            code = issuance.code if issuance.river or issuance.hazard is None else ""
            return issuance.hazard, issuance.river, code, status.level, status.cancelled, left, news.rings_for_peak
        case Observed() as status:
            return status.hazard.kin, status.station, status.at
        case Expected() as status:
            return status.hazard, status.with_snow, status.level, left
        case Bulletin() as status:
            return status.phenomenon, status.office, status.text
        case EarlyWarning() as status:
            return status.hazard, status.region, status.chances
        case Outage() as status:
            return status.rivers_only
    raise TypeError(f"no event for {item.status.kind}")


def _names(records: Records, kind: Kind, items: Sequence[TownNews[Any]]) -> tuple[str, ...]:
    towns = {item.town.area: item.town.title for item in items}
    regional = kind in (Kind.BULLETIN, Kind.EARLY_WARNING) and len(towns) > FEW_TOWNS
    if regional or kind is Kind.OUTAGE:  # an outage mostly strikes all that a chat follows
        return tuple(records.catalogue.gazetteer.summarise(list(towns)))
    return tuple(towns.values())


def _explain(records: Records, events: Sequence[Event[Any]], chosen: Preferences) -> list[Event[Any]]:
    """Among many towns, only each hazard's first warning is explained. That keeps a push short, and cheap to make."""
    few = len({name for event in events for name in event.names}) <= FEW_TOWNS
    done: set[Hazard | None] = set()
    result = []
    for event in events:
        status = event.lead.news.status
        first_warning = status.level >= Level.WARNING and status.hazard not in done
        if status.level and (few or first_warning):
            done.add(status.hazard)
            items = tuple(_with_what_is_next(records, item, chosen) for item in event.items)
            result.append(replace(event, items=items, explained=True))
        else:
            result.append(event)
    return result


def _with_what_is_next(records: Records, item: TownNews[Any], chosen: Preferences) -> TownNews[Any]:
    status, area = item.status, item.town.area
    if not isinstance(status, Issued) or status.hazard is None:
        return item
    outlook = records.store.states.outlook(area.code)
    return replace(
        item,
        lasting=lasting(outlook, status.hazard, status.level, records.clock.now()) if outlook else None,
        rainfall=latest_rainfall(records, area, chosen) if status.hazard in RAIN_HAZARDS else None,
    )
