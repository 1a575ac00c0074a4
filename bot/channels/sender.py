"""What a destination's way out must do, be it a webhook or mail."""

from collections.abc import Sequence
from typing import Protocol

from bot.delivery.message import Message


class Sender(Protocol):
    @property
    def max_length(self) -> int:
        """UTF-16 units of unescaped text that is sure to fit once escaped."""

    @property
    def interval(self) -> float:
        """The least seconds between sends."""

    async def send(self, message: Message) -> Sequence[str]:
        """Raises SendError. Returns remarks for the operators on a send that partly failed."""
