"""A message, and how one that is too long is cut."""

import hashlib
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any, NamedTuple

from criteria.history import JST


class Button(NamedTuple):
    label: str
    data: str


Buttons = tuple[tuple[Button, ...], ...]


class Attachment(NamedTuple):
    name: str  # of the file, with no folder in it
    content: bytes


Datum = dict[str, Any]  # as JSON


class PushData(NamedTuple):
    """What a push says, for a program to read."""

    at: datetime
    loud: bool
    changes: Sequence[Datum]  # each has an "id"


@dataclass(frozen=True)
class Message:
    """Always plain text, so nothing that a user or JMA wrote can break its markup."""

    text: str
    buttons: Buttons = ()
    loud: bool = True
    photo: bytes | None = None  # the text is then its caption
    edits: int | None = None  # the id of a message to replace
    repeat: bool = False  # it may have arrived once already
    document: Attachment | None = None  # the text is then its caption
    if_unsent: str = ""  # what a reply says in its place, if it is given up on
    drill: bool = False
    about: str = ""  # what a reply to it goes on from, in the form of a button's data
    facts: Callable[[], PushData] | None = field(default=None, compare=False)  # worked out only for who asks


class Abilities(NamedTuple):
    """What a channel can do besides showing text."""

    answers: bool = False  # its people can ask, and give commands
    buttons: bool = False
    pictures: bool = False
    files: bool = False

    def fit(self, message: Message) -> Message:
        """Returns the message without what the channel cannot show."""
        if (message.photo and not self.pictures) or (message.document and not self.files):
            message = replace(message, text=message.if_unsent or message.text, photo=None, document=None)
        return message if self.buttons else replace(message, buttons=())


def id_of(*parts: str | float | None) -> str:
    """Returns an id that is the same in every run."""
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:32]


def timestamp(at: datetime) -> str:
    return at.astimezone(JST).isoformat(timespec="seconds")


def length(text: str) -> int:
    return len(text.encode("utf-16-le", "replace")) // 2


def parts_of(message: Message, most: int) -> list[Message]:
    """Cuts between paragraphs, or else lines. Only the first part rings. The last gets the buttons and the file."""
    texts = [text.strip("\n") for text in _pieces(message.text, ("\n\n", "\n"), most) if text.strip()]
    return [
        replace(
            message,
            text=text,
            loud=message.loud and number == 1,
            buttons=message.buttons if number == len(texts) else (),
            document=message.document if number == len(texts) else None,
        )
        for number, text in enumerate(texts, 1)
    ]


def _pieces(text: str, separators: tuple[str, ...], most: int) -> list[str]:
    if length(text) <= most:
        return [text]
    if not separators:
        return [text[start : start + most // 2] for start in range(0, len(text), most // 2)]
    pieces: list[str] = []
    for piece in (piece for part in text.split(separators[0]) for piece in _pieces(part, separators[1:], most)):
        if pieces and length(joined := pieces[-1] + separators[0] + piece) <= most:
            pieces[-1] = joined
        else:
            pieces.append(piece)
    return pieces
