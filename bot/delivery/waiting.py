"""The chats that are waiting their turn, gravest first."""

import heapq
from itertools import count

from bot.chats import Chat


class Waiting:
    """A chat may be entered many times. Only its latest entry counts, so none has to be searched for."""

    def __init__(self) -> None:
        self._tickets: dict[Chat, int] = {}
        self._ready: list[tuple[int, int, Chat]] = []
        self._later: list[tuple[float, tuple[int, int, Chat]]] = []
        self._numbers = count()

    def enter(self, chat: Chat, gravity: int, not_before: float | None = None) -> None:
        ticket = self._tickets[chat] = next(self._numbers)
        if not_before is None:
            heapq.heappush(self._ready, (-gravity, ticket, chat))
        else:
            heapq.heappush(self._later, (not_before, (-gravity, ticket, chat)))

    def take(self, now: float) -> Chat | None:
        while self._later and self._later[0][0] <= now:
            heapq.heappush(self._ready, heapq.heappop(self._later)[1])
        while self._ready:
            _, ticket, chat = heapq.heappop(self._ready)
            if self._tickets.get(chat) == ticket:
                del self._tickets[chat]
                return chat
        return None

    def next_at(self) -> float | None:
        """Returns when `take` may next find someone, or None if nobody is waiting."""
        while self._later and self._tickets.get(self._later[0][1][2]) != self._later[0][1][1]:
            heapq.heappop(self._later)
        if self._ready:
            return float("-inf")
        return self._later[0][0] if self._later else None
