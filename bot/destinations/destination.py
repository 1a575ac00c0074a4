"""One entry of the list: where its pushes go, and what they are about."""

from dataclasses import dataclass, field
from enum import StrEnum
from urllib.parse import urlsplit

from bot.chats import DESTINATION, Chat, chat_on
from bot.watch.status import NewsKind
from criteria.hazards import Hazard, Level


class Dialect(StrEnum):
    LINEWORKS = "lineworks"
    GOOGLECHAT = "googlechat"
    TEAMS = "teams"
    SLACK = "slack"
    DISCORD = "discord"
    JSON = "json"


@dataclass(frozen=True)
class Webhook:
    dialect: Dialect
    url: str = field(repr=False)

    @property
    def is_slack_workflow(self) -> bool:
        return self.dialect is Dialect.SLACK and urlsplit(self.url).path.startswith(("/triggers/", "/workflows/"))


@dataclass(frozen=True)
class Mailing:
    to: tuple[str, ...] = field(repr=False)  # in the order written; one that is no address is empty
    unread: frozenset[str] = field(default=frozenset(), repr=False, compare=False)  # what was written there
    kept: frozenset[str] = field(default=frozenset(), repr=False, compare=False)  # in `to` only because of a slip

    @property
    def recipients(self) -> dict[int, str]:
        """Returns each address once, by its first position in the list, counted from 1."""
        return {self.to.index(address) + 1: address for address in self.to if address}


@dataclass(frozen=True)
class Choices:
    """What a chat chooses with /settings and /mute."""

    minimum: Level = Level.ADVISORY
    kinds_off: frozenset[NewsKind] = frozenset()
    hazards_off: frozenset[Hazard] = frozenset()
    advisory_outlooks: bool = False
    medium_chances: bool = False
    undated_frost: bool = False
    quiet_hours: str = ""  # as /mute takes them
    stations_on: tuple[str, ...] = ()  # by name
    stations_off: tuple[str, ...] = ()


@dataclass(frozen=True)
class Destination:
    name: str
    address: Webhook | Mailing
    places: tuple[str, ...] = ()
    settings: Choices = field(default_factory=Choices)
    rules: tuple[str, ...] = ()
    operator: bool = False
    doubtful: frozenset[str] = field(default=frozenset(), compare=False)  # keys that a slip may have hidden in part

    @property
    def chat(self) -> Chat:
        return chat_on(DESTINATION, self.name)
