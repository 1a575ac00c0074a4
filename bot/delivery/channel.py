"""What delivery needs of a channel, and the ways in which a send fails."""

from enum import Enum
from typing import Protocol

from bot.chats import Chat
from bot.delivery.message import Abilities, Message


class Failure(Enum):
    TRANSIENT = "not sent"
    UNANSWERED = "it may have arrived"
    TOO_FAST = "too fast"
    MOVED = "the group became a supergroup"
    TOPIC_CLOSED = "the topic is deleted or closed"
    CHAT_GONE = "the chat is gone"
    REFUSED = "refused"

    @property
    def is_refusal(self) -> bool:
        """Returns whether trying again at once would get the same answer."""
        return self in (Failure.TOPIC_CLOSED, Failure.CHAT_GONE, Failure.REFUSED)


class SendError(Exception):
    """The reason is for operators, in Japanese."""

    def __init__(
        self, failure: Failure, reason: str = "", *, retry_after: float = 0, moved_to: Chat | None = None
    ) -> None:
        super().__init__(f"{failure.value}: {reason}" if reason else failure.value)
        self.failure, self.reason, self.retry_after, self.moved_to = failure, reason, retry_after, moved_to

    @property
    def is_only_a_wait(self) -> bool:
        """Returns whether nothing is wrong, and the service has said when to come back."""
        return self.failure is Failure.TOO_FAST and self.retry_after > 0


class Pace(Protocol):
    """How fast a channel may be used. Times are a clock's `seconds`."""

    def opens_at(self) -> float:
        """Returns when the next send to anyone may start."""

    def opens_for(self, chat: Chat, *, reply: bool) -> float:
        """Returns when the next send to this chat may start."""

    def start(self, chat: Chat, now: float) -> None: ...

    def finish(self, chat: Chat, now: float) -> None: ...


class Unpaced:
    def opens_at(self) -> float:
        return float("-inf")

    def opens_for(self, chat: Chat, *, reply: bool) -> float:
        return float("-inf")

    def start(self, chat: Chat, now: float) -> None:
        """Counts nothing."""

    def finish(self, chat: Chat, now: float) -> None:
        """Counts nothing."""


class Channel(Protocol):
    @property
    def name(self) -> str:
        """Returns the first half of each of its chats."""

    @property
    def abilities(self) -> Abilities: ...

    @property
    def pace(self) -> Pace: ...

    @property
    def longest_rest(self) -> float:
        """Seconds that a chat which refuses is left alone at most. With 0 it is tried at every poll."""

    @property
    def repeats_in_silence(self) -> bool:
        """Returns whether a push that may have arrived is repeated until it is confirmed, or only a few times."""

    def serves(self, chat: Chat) -> bool:
        """Returns whether it has an address for this chat of its own. One that has none keeps what it is owed."""

    def max_length(self, chat: Chat) -> int:
        """Returns the most that one message may hold, in UTF-16 units."""

    async def send(self, chat: Chat, thread: int | None, message: Message) -> int | None:
        """Sends it or raises SendError. It returns the id of the new message, if people can reply to that."""
