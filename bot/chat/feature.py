"""What a feature adds to the chat, and the context in which its handlers run."""

from collections.abc import Awaitable, Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, Protocol, TypeVar

from bot.chat.follow_ups import FollowUps
from bot.chat.incoming import Asker, Heard, StormLine, Upload
from bot.delivery.couriers import Couriers
from bot.facts.news_form import NewsForm
from bot.facts.records import Records
from bot.language.request import Intent, Request
from bot.library.downloads import Downloads
from bot.polling.on_demand import OnDemand
from bot.store.chats import Chats
from bot.tasks import Tasks
from bot.watch.status import NewsKind

K = TypeVar("K")
T = TypeVar("T")

# The text of what was heard is the command's argument alone.
CommandHandler = Callable[["ChatContext", Asker, Heard], Awaitable[None]]
# The request's places are settled.
RequestHandler = Callable[["ChatContext", Asker, Request], Awaitable[None]]
# It also gets the words that the request was read from.
WordsHandler = Callable[["ChatContext", Asker, Request, str], Awaitable[None]]
# It gets the button's data after its prefix, and the id of the message that holds the button.
ButtonHandler = Callable[["ChatContext", Asker, str, int | None], Awaitable[None]]
# It returns whether the message was its own, which it has then answered.
MessageHandler = Callable[["ChatContext", Asker, Heard], Awaitable[bool]]
UploadHandler = Callable[["ChatContext", Asker, Upload], Awaitable[None]]
NewsForms = Mapping[NewsKind, NewsForm[Any]]


class Right(Enum):
    ANYONE = auto()
    ADMIN = auto()
    OPERATOR = auto()


@dataclass(frozen=True)
class Command:
    name: str
    summary: str  # its line in /help and in Telegram's menu
    handler: CommandHandler
    aliases: tuple[str, ...] = ()
    right: Right = Right.ANYONE
    changes: bool = False  # so it is obeyed only once, and only as its sender's own recent words
    counts_late: bool = False  # it is obeyed even after waiting out a downtime
    storm_line: StormLine = StormLine.ALWAYS  # until its argument is read as a request, which has its own


@dataclass(frozen=True)
class RequestKind:
    """How the requests with some intents are answered, whether they come as words, a command or a button."""

    intents: tuple[Intent, ...]
    handler: RequestHandler
    storm_line: StormLine = StormLine.ALWAYS
    for_regions: RequestHandler | None = None  # takes the regions among its places, and leaves the towns to `handler`
    in_words: WordsHandler | None = None  # stands in for both where no command or button has said what is meant
    changes: bool = False  # so only an admin can press its button
    counts_late: bool = False


@dataclass(frozen=True)
class ButtonKind:
    """Buttons that carry no request. They stay in chats for years, so a prefix never changes."""

    prefix: str
    handler: ButtonHandler
    right: Right
    storm_line: StormLine = StormLine.ALWAYS


@dataclass(frozen=True)
class Feature:
    """One thing that users do. `bot/app.py` lists them all, in the order of /help."""

    commands: tuple[Command, ...] = ()
    requests: tuple[RequestKind, ...] = ()
    buttons: tuple[ButtonKind, ...] = ()
    news: tuple[NewsForm[Any], ...] = ()
    first_reader: MessageHandler | None = None  # sees each message in words before the reader of questions does
    uploads: UploadHandler | None = None  # takes the files that an operator sends


class Features:
    """Finds which feature deals with something. It raises ValueError if two claim the same thing."""

    def __init__(self, features: Sequence[Feature]) -> None:
        commands = [command for feature in features for command in feature.commands]
        requests = [kind for feature in features for kind in feature.requests]
        self.menu = {command.name: command.summary for command in commands}
        self.commands = _unique((name, command) for command in commands for name in (command.name, *command.aliases))
        self.requests = _unique((intent, kind) for kind in requests for intent in kind.intents)
        self.news = _unique((form.kind, form) for feature in features for form in feature.news)
        self.first_readers = [feature.first_reader for feature in features if feature.first_reader]
        self.upload_handlers = [feature.uploads for feature in features if feature.uploads]
        self._buttons = _unique((kind.prefix, kind) for feature in features for kind in feature.buttons)

    def button_kind(self, data: str) -> ButtonKind | None:
        longest = max((prefix for prefix in self._buttons if data.startswith(prefix)), key=len, default=None)
        return self._buttons[longest] if longest else None


def _unique(pairs: Iterable[tuple[K, T]]) -> dict[K, T]:
    table: dict[K, T] = {}
    for key, value in pairs:
        if key in table:
            raise ValueError(f"{key!r} is registered twice")
        table[key] = value
    return table


class Reloadable(Protocol):
    """A part that only `kijun run` has. Each method gives its paragraph of the reply, if it has anything to say."""

    async def reload(self) -> str | None: ...

    def status(self) -> str | None: ...


@dataclass(frozen=True)
class ChatContext:
    records: Records
    downloads: Downloads
    tasks: Tasks
    on_demand: OnDemand
    courier: Couriers
    features: Features
    follow_ups: FollowUps
    reloadables: list[Reloadable] = field(default_factory=list)
    _kept: dict[object, Any] = field(default_factory=dict)

    @property
    def chats(self) -> Chats:
        return self.records.store.chats

    def kept(self, make: Callable[["ChatContext"], T]) -> T:
        """Returns what a feature keeps between messages, such as a worker or a lock. `make` is called once."""
        if make not in self._kept:
            self._kept[make] = make(self)
        made: T = self._kept[make]
        return made
