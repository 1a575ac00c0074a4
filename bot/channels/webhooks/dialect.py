"""What a dialect's module must say, and what it is given."""

from datetime import datetime
from typing import NamedTuple, Protocol

from pydantic import JsonValue

from bot.channels.webhooks.replies import Reply
from bot.delivery.channel import SendError
from bot.delivery.message import Message


class WebhookPost(NamedTuple):
    message: Message
    text: str  # the message's, marked if it is a repeat, and free of control characters
    destination: str  # its name
    now: datetime


class Speaker(Protocol):
    MAX_LENGTH: int  # UTF-16 units of any text that fit once escaped
    INTERVAL: float  # seconds
    QUERY: dict[str, str]  # set in the address, beside what it has

    def body(self, post: WebhookPost) -> JsonValue: ...

    def own_fault(self, reply: Reply) -> SendError | None:
        """Reads a failure in this service's own form. None leaves the reply to `replies.fault_in`."""
