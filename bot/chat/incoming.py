"""What an adapter hands to the conversation."""

from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from enum import Enum, auto

from bot.chats import Chat
from bot.delivery.message import Message
from bot.language.request import Request
from bot.places.area import Area, Point

LATELY = timedelta(minutes=10)  # after this, its sender may no longer want what a message asks


class StormLine(Enum):
    """When a reply is led by the line that names the warnings in force (`storm.py`)."""

    ALWAYS = auto()  # also to say that they are unconfirmed
    WITH_RULES = auto()  # the same, and the towns of the chat's rules count beside those that it subscribes to
    IF_HELD = auto()  # the answer cannot read as calm: it is about criteria, or says itself what is unconfirmed
    LISTED = auto()  # never, for the answer lists all that is in force
    UNRELATED = auto()  # never, for the answer is not about the weather


@dataclass
class Topic:
    """What a reply is about. It changes as the message is read, and from one thing asked to the next."""

    storm_line: StormLine = StormLine.ALWAYS
    areas: Sequence[Area] = ()
    text: str = ""  # which may name the places, until they are settled
    request: Request | None = None  # that is being answered

    def turn_to(self, storm_line: StormLine, areas: Sequence[Area] = (), text: str = "") -> None:
        self.storm_line, self.areas, self.text, self.request = storm_line, areas, text, None


@dataclass(frozen=True)
class Asker:
    chat: Chat
    thread: int | None
    user: int | None  # None for a channel's post or an anonymous admin's
    private: bool
    operator: bool
    is_admin: Callable[[], Awaitable[bool | None]]  # None if it could not be found out
    say: Callable[[Message], None]
    can_press: bool = True  # not after `kijun ask`, so nothing is kept for a button
    preface_lines: int = 0  # of the screen, which are taken before the answer begins
    topic: Topic = field(default_factory=Topic)


@dataclass(frozen=True)
class Upload:
    name: str
    size: int
    read: Callable[[], Awaitable[bytes | None]]  # None if it could not be fetched


@dataclass(frozen=True)
class Heard:
    text: str = ""
    addressed: bool = True  # in private, by mention or as a reply; otherwise merely overheard
    replying_to: int | None = None  # the id of the bot's own message
    location: Point | None = None
    upload: Upload | None = None
    borrowed: bool = False  # forwarded, quoted or written by an inline bot, and so not the sender's own words
    age: timedelta = timedelta()  # how long it waited for the bot

    @property
    def late(self) -> bool:
        return self.age > LATELY
