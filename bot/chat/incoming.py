"""What an adapter hands to the conversation."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from datetime import timedelta

from bot.delivery.message import Message
from bot.places.area import Point

LATELY = timedelta(minutes=10)  # after this, its sender may no longer want what a message asks


@dataclass(frozen=True)
class Asker:
    chat: int
    thread: int | None
    user: int | None  # None for a channel's post or an anonymous admin's
    private: bool
    operator: bool
    is_admin: Callable[[], Awaitable[bool | None]]  # None if it could not be found out
    say: Callable[[Message], None]
    can_press: bool = True  # not after `kijun ask`, so nothing is kept for a button


@dataclass(frozen=True)
class Upload:
    name: str
    size: int
    read: Callable[[], Awaitable[bytes | None]]  # None if it could not be fetched


@dataclass(frozen=True)
class Heard:
    text: str = ""
    addressed: bool = True  # in private, by mention or as a reply; otherwise merely overheard
    replying_to: str = ""  # the text of the bot's own message
    location: Point | None = None
    upload: Upload | None = None
    borrowed: bool = False  # forwarded, quoted or written by an inline bot, and so not the sender's own words
    age: timedelta = timedelta()  # how long it waited for the bot

    @property
    def late(self) -> bool:
        return self.age > LATELY
