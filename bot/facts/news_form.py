"""How one kind of news is put: in a push, in /history and as data. A feature registers one for each kind."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import ClassVar, Generic, TypeVar

from bot.delivery.message import Datum
from bot.delivery.news import Movement, News
from bot.facts.history import PastChange
from bot.facts.rainfall import Rainfall
from bot.facts.records import Records
from bot.facts.town import Town
from bot.feeds.outlook.comparing import ExpectedRun
from bot.preferences import Preferences
from bot.watch.status import NewsKind, Status

S = TypeVar("S", bound=Status)

FEW_TOWNS = 3  # up to this many, each can have lines of its own


@dataclass(frozen=True)
class TownNews(Generic[S]):
    town: Town
    news: News[S]
    status: S  # the one to show: for an observation, the reading that explains the change
    lasting: ExpectedRun | None = None
    rainfall: Rainfall | None = None


@dataclass(frozen=True)
class Event(Generic[S]):
    """One change, and the towns that share it. A town is in it twice where one reading meets both wind criteria."""

    movement: Movement
    items: tuple[TownNews[S], ...]  # gravest first
    names: tuple[str, ...]  # of its towns
    explained: bool = False  # it has room for what the reader needs next
    can_answer: bool = True  # its reader has buttons and commands

    @property
    def lead(self) -> TownNews[S]:
        return self.items[0]


class NewsForm(ABC, Generic[S]):
    kind: ClassVar[NewsKind]
    is_issued: ClassVar[bool] = False  # it is JMA's own word, which goes before other news that rings
    most_towns_named: ClassVar[int | None] = None  # past this many, whole regions go by their own names

    @abstractmethod
    def heading(self, item: TownNews[S]) -> Hashable:
        """Returns what towns must have in common, besides the movement, to stand under one heading."""

    @abstractmethod
    def section(self, events: Sequence[Event[S]], now: datetime) -> str:
        """Words all the events of this kind in one push."""

    @abstractmethod
    def history_line(self, past: PastChange[S]) -> str:
        """Words one change for /history, without its time."""

    @abstractmethod
    def data(self, news: News[S]) -> Datum:
        """Returns its own keys in the json webhook's body. docs/webhook.schema.json must have them."""

    def shown(self, news: News[S], now: datetime) -> S:
        """Returns the status that explains the news."""
        if news.movement is Movement.PASSED:
            return news.peak or news.status
        if news.movement is Movement.FELL:
            return news.fallen or news.status
        return news.status

    def explained(self, records: Records, item: TownNews[S], chosen: Preferences) -> TownNews[S]:
        """Adds what the reader needs next."""
        return item
