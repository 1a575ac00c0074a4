"""What delivery needs of a channel, and the ways in which a send fails."""

from enum import Enum
from typing import Protocol

from bot.delivery.message import Message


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
        """Trying again at once would get the same answer."""
        return self in (Failure.TOPIC_CLOSED, Failure.CHAT_GONE, Failure.REFUSED)


class SendError(Exception):
    """The reason is for operators, in Japanese."""

    def __init__(self, failure: Failure, reason: str = "", *, retry_after: float = 0, moved_to: int = 0) -> None:
        super().__init__(f"{failure.value}: {reason}" if reason else failure.value)
        self.failure, self.reason, self.retry_after, self.moved_to = failure, reason, retry_after, moved_to


class Pace(Protocol):
    """How fast a channel may be used. Times are a clock's `seconds`."""

    def opens_at(self) -> float:
        """When the next send to anyone may start."""

    def opens_for(self, chat: int, *, reply: bool) -> float:
        """When the next send to this chat may start."""

    def start(self, chat: int, now: float) -> None: ...

    def finish(self, chat: int, now: float) -> None: ...


class Unpaced:
    def opens_at(self) -> float:
        return float("-inf")

    def opens_for(self, chat: int, *, reply: bool) -> float:
        return float("-inf")

    def start(self, chat: int, now: float) -> None:
        """Nothing is counted."""

    def finish(self, chat: int, now: float) -> None:
        """Nothing is counted."""


class Channel(Protocol):
    @property
    def pace(self) -> Pace: ...

    def serves(self, chat: int) -> bool:
        """Whether the chat is one of its own. It must not use up what another channel's chats are owed."""

    def max_length(self, chat: int) -> int:
        """Of one message, in UTF-16 units."""

    async def send(self, chat: int, thread: int | None, message: Message) -> None:
        """Raises SendError."""
