"""Telegram's three limits: 30 messages a second, one a second to a chat, and 20 a minute to a group."""

from collections import deque
from dataclasses import dataclass

from bot.chats import Chat, id_in_channel

PER_SECOND = 30
PER_GROUP_MINUTE = 20
REPLIES_PER_GROUP_MINUTE = 15  # the rest of the minute is kept for pushes

_SPACING = 0.02  # so that something graver never finds the whole second already spent
_LONGEST_JOURNEY = 0.5


@dataclass(slots=True, eq=False)
class PacedSend:
    """One send. Telegram counts it on arrival, and all that is known of that is the latest it can be."""

    arrived_by: float

    def finish(self, now: float) -> None:
        self.arrived_by = min(self.arrived_by, now)


class TelegramPace:
    def __init__(self) -> None:
        self._turns: list[PacedSend] = []
        self._last_start = self._pushes_from = float("-inf")
        self._under_way: dict[Chat, PacedSend] = {}
        self._by_chat: dict[Chat, deque[float]] = {}

    def allow_for_a_restart(self, now: float) -> None:
        """Holds pushes for a second, since Telegram still counts what the last process sent in its final one."""
        self._pushes_from = now + 1

    def opens_at(self) -> float:
        """Returns when the next send to anyone may start."""
        full = len(self._turns) == PER_SECOND
        oldest = min(turn.arrived_by for turn in self._turns) if full else float("-inf")
        return max(oldest + 1, self._last_start + _SPACING)

    def opens_for(self, chat: Chat, *, reply: bool) -> float:
        sent = self._by_chat.get(chat)
        if not sent:
            return float("-inf") if reply else self._pushes_from
        most = REPLIES_PER_GROUP_MINUTE if reply else PER_GROUP_MINUTE
        is_group = id_in_channel(chat).startswith("-")
        return max(sent[-1] + 1, sent[-most] + 60 if is_group and len(sent) >= most else float("-inf"))

    def start(self, chat: Chat, now: float) -> None:
        if len(self._turns) == PER_SECOND:
            self._turns.remove(min(self._turns, key=lambda turn: turn.arrived_by))
        self._last_start = now
        self._under_way[chat] = PacedSend(now + _LONGEST_JOURNEY)
        self._turns.append(self._under_way[chat])

    def finish(self, chat: Chat, now: float) -> None:
        self._under_way.pop(chat).finish(now)
        sent = self._by_chat.pop(chat, None) or deque(maxlen=PER_GROUP_MINUTE)
        sent.append(now)
        self._by_chat[chat] = sent  # so the chat that has been quiet longest comes first
        while self._by_chat[quietest := next(iter(self._by_chat))][-1] < now - 60:
            del self._by_chat[quietest]
