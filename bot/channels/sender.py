"""What a destination's way out must do, be it a webhook or mail."""

from collections.abc import Sequence
from typing import Protocol

from bot.delivery.message import Message


class Sender(Protocol):
    @property
    def max_length(self) -> int:
        """Returns how many UTF-16 units of unescaped text are sure to fit once escaped."""

    @property
    def interval(self) -> float:
        """Returns the least seconds between sends."""

    async def send(self, message: Message) -> Sequence[str]:
        """Sends the message, or raises SendError. Returns remarks for the operators on a send that partly failed."""
