"""Finds who is owed something, and hands each to its channel's courier. No courier waits for another."""

import asyncio
from collections.abc import Callable, Collection
from functools import partial

from bot.clock import Clock
from bot.delivery.channel import Channel
from bot.delivery.chat_troubles import ChatTroubles
from bot.delivery.courier import Courier
from bot.delivery.outbox import Outbox
from bot.delivery.troubles import Report, Troubles
from bot.store import Store
from bot.tasks import Tasks


class Couriers:
    def __init__(self, store: Store, clock: Clock, tasks: Tasks, outbox: Outbox, channel: Channel) -> None:
        self._store, self._clock = store, clock
        self._new_courier = partial(Courier, store, clock, tasks, outbox)
        self._all: list[Courier] = []
        self._seen = store.states.last_change()
        self.before_push: list[Callable[[int], None]] = []  # each is given the chat whose push is to be worked out
        self.stall_checks: list[Callable[[], bool]] = [lambda: self.two_way.stalled]
        self.on_sweep: list[Callable[[], None]] = []  # for what a channel itself still owes
        self.two_way = self.add(channel, ChatTroubles(store, clock))  # Telegram's, or the terminal's
        self.reply, self.move = self.two_way.reply, self.two_way.move

    def add(self, channel: Channel, troubles: Troubles) -> Courier:
        """Before `run`."""
        courier = self._new_courier(channel, troubles)
        courier.before_push = self.before_push
        self._all.append(courier)
        return courier

    @property
    def backlog(self) -> int:
        """How many chats are waiting for a push."""
        return sum(courier.serves(chat) for chat in self._store.chats.behind() for courier in self._all)

    @property
    def stalled(self) -> bool:
        """Delivery has stopped in a way that an outside monitor should hear of."""
        return any(check() for check in self.stall_checks)

    def changes_in_delivery(self) -> list[Report]:
        """What the operators have yet to hear of those whom pushes do not reach."""
        return [report for courier in self._all for report in courier.troubles.changes()]

    def visit(self, chat: int, gravity: int = 0) -> None:
        """Has the chat looked at, in case it is owed something."""
        for courier in self._all:
            courier.visit(chat, gravity)

    def visit_changed(self, unfinished: Collection[str] = ()) -> None:
        """Visits the chats that the latest changes concern, except those with more to come for `unfinished` areas."""
        behind = self._store.chats.behind(self._seen)
        held = self._store.chats.subscribed_to_any(behind, unfinished) if unfinished else set()
        if not unfinished:
            self._seen = self._store.states.last_change()
        for chat, gravity in behind.items():
            if chat not in held:
                self.visit(chat, gravity)
        for courier in self._all:
            courier.step()

    def sweep(self) -> None:
        """Finds everything owed, whoever recorded it and whenever."""
        behind = self._store.chats.behind()
        for chat in self._store.chats.mutes_ended(self._clock.now()):
            behind.setdefault(chat, 0)
        for courier in self._all:
            courier.sweep(behind)
        for action in self.on_sweep:
            action()

    async def run(self) -> None:
        await asyncio.gather(*(courier.run() for courier in self._all))

    async def drain(self, seconds: float = 120) -> None:
        for courier in self._all:
            await courier.drain(seconds)

    async def finish_sending(self, seconds: float) -> None:
        if sending := [task for courier in self._all for task in courier.sending]:
            await asyncio.wait(sending, timeout=seconds)
