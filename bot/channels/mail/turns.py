"""Whose turn it is to use one of the account's connections."""

import asyncio
import bisect
from collections import deque
from dataclasses import dataclass, field

from bot.clock import Clock
from bot.delivery.channel import SendError
from bot.delivery.retry import rest

# Microsoft 365's limits
MOST_CONNECTIONS = 3
MAILS_A_MINUTE = 30

_MAILS_KEPT_FOR_NEWS = 10  # of each minute's
_MINUTE = 60


@dataclass(order=True)
class Ticket:
    """A mail's place in the line, which it keeps for all its envelopes."""

    is_retry: bool
    number: int
    called: asyncio.Event = field(default_factory=asyncio.Event, compare=False)
    error: SendError | None = field(default=None, compare=False)  # that another mail met while this one waited

    def raise_if_turned_away(self) -> None:
        if self.error:
            raise SendError(self.error.failure, self.error.reason)


class ConnectionTurns:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._waiting: list[Ticket] = []
        self._served: list[Ticket] = []
        self._most = MOST_CONNECTIONS
        self._widening: asyncio.TimerHandle | None = None
        self._narrowings = 0
        self._sent: deque[float] = deque(maxlen=MAILS_A_MINUTE)
        self.rests_until = float("-inf")
        self.metered_until = float("-inf")

    @property
    def in_use(self) -> int:
        return len(self._served)

    async def take(self, ticket: Ticket) -> None:
        """Waits for the ticket's turn. Raises SendError if the account fails meanwhile."""
        ticket.error = None
        bisect.insort(self._waiting, ticket)
        try:
            while True:
                ticket.raise_if_turned_away()
                if ticket is not self._waiting[0] or not self._has_room_for(ticket):
                    ticket.called.clear()
                    await ticket.called.wait()
                elif (wait := self._opens_for(ticket) - self._clock.seconds()) > 0:
                    await self._clock.sleep(wait)
                else:
                    self._served.append(ticket)
                    return
        finally:
            self._waiting.remove(ticket)
            self._call_next()

    def give_back(self, ticket: Ticket) -> None:
        self._served.remove(ticket)
        if not (self._served or self._waiting):
            self._narrowings = 0
        self._call_next()

    def count_mail(self) -> None:
        self._sent.append(self._clock.seconds())

    def narrow(self, connections: int) -> None:
        """Keeps to so many connections for a while."""
        self._most = min(self._most, connections)
        self._narrowings += 1
        if self._widening:
            self._widening.cancel()
        self._widening = asyncio.get_running_loop().call_later(rest(self._narrowings, 2, 30), self._widen)

    def turn_away(self, error: SendError) -> None:
        """Fails all who wait, or are still connecting, with the error that one of them met."""
        for ticket in (*self._waiting, *self._served):
            ticket.error = error
            ticket.called.set()

    def _widen(self) -> None:
        self._most = MOST_CONNECTIONS
        self._call_next()

    def _call_next(self) -> None:
        if self._waiting:
            self._waiting[0].called.set()

    def _has_room_for(self, ticket: Ticket) -> bool:
        """Says whether a connection is free for the ticket.

        Retries leave a connection free, since any of them may hang for minutes.
        """
        if ticket.is_retry and sum(served.is_retry for served in self._served) >= max(self._most - 1, 1):
            return False
        return self.in_use < self._most

    def _opens_for(self, ticket: Ticket) -> float:
        allowed = MAILS_A_MINUTE - self.in_use - (_MAILS_KEPT_FOR_NEWS if ticket.is_retry else 0)
        if self._clock.seconds() >= self.metered_until or len(self._sent) < allowed:
            return self.rests_until
        return max(self.rests_until, self._sent[-allowed] + _MINUTE)
