"""A message, and the channel that carries it."""

from dataclasses import dataclass, replace
from enum import Enum
from typing import NamedTuple, Protocol

MAX_LENGTH = 4090  # in UTF-16 units: Telegram's limit, less the mark of a repeat
TERMINAL_CHAT = 0  # no Telegram chat has this id


class Button(NamedTuple):
    label: str
    data: str


Buttons = tuple[tuple[Button, ...], ...]


@dataclass(frozen=True)
class Message:
    """Always plain text, so nothing that a user or JMA wrote can break its markup."""

    text: str
    buttons: Buttons = ()
    loud: bool = True
    photo: bytes | None = None  # the text is then its caption
    edits: int | None = None  # the id of a message to replace
    repeat: bool = False  # it may have arrived once already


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


class Channel(Protocol):
    paced: bool

    def serves(self, chat: int) -> bool:
        """A run in the terminal must not use up what Telegram's chats are owed."""

    async def send(self, chat: int, thread: int | None, message: Message) -> None:
        """Raises SendError."""


def length(text: str) -> int:
    return len(text.encode("utf-16-le", "replace")) // 2


def parts_of(message: Message) -> list[Message]:
    """Cut between paragraphs, or else lines. Only the first part rings, and the last gets the buttons."""
    texts = [text.strip("\n") for text in _pieces(message.text, ("\n\n", "\n")) if text.strip()]
    return [
        replace(
            message,
            text=text,
            loud=message.loud and number == 1,
            buttons=message.buttons if number == len(texts) else (),
        )
        for number, text in enumerate(texts, 1)
    ]


def _pieces(text: str, separators: tuple[str, ...]) -> list[str]:
    if length(text) <= MAX_LENGTH:
        return [text]
    if not separators:
        return [text[start : start + MAX_LENGTH // 2] for start in range(0, len(text), MAX_LENGTH // 2)]
    pieces: list[str] = []
    for piece in (piece for part in text.split(separators[0]) for piece in _pieces(part, separators[1:])):
        if pieces and length(joined := pieces[-1] + separators[0] + piece) <= MAX_LENGTH:
            pieces[-1] = joined
        else:
            pieces.append(piece)
    return pieces
