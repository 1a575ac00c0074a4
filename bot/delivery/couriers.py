"""Finds who is owed something, and hands each to its channel's courier. No courier waits for another."""

import asyncio
from collections.abc import Callable, Collection
from functools import partial

from bot.chats import Chat, channel_of
from bot.clock import Clock
from bot.delivery.channel import Channel
from bot.delivery.chat_troubles import ChatTroubles
from bot.delivery.courier import Courier
from bot.delivery.line import Failing
from bot.delivery.message import Message
from bot.delivery.outbox import Outbox
from bot.delivery.troubles import TELL_AFTER_SECONDS, TroubleReport, Troubles
from bot.store import Store
from bot.tasks import Tasks


class Couriers:
    def __init__(self, store: Store, clock: Clock, tasks: Tasks, outbox: Outbox, channel: Channel) -> None:
        self._store, self._clock = store, clock
        self._new_courier = partial(Courier, store, clock, tasks, outbox)
        self._by_channel: dict[str, Courier] = {}
        self._all = self._by_channel.values()
        self._seen = store.states.last_change()
        self.before_push: list[Callable[[Chat], None]] = []  # each is given the chat whose push is to be worked out
        self.stall_checks: list[Callable[[], bool]] = []
        self.on_sweep: list[Callable[[], None]] = []  # for what a channel itself still owes
        self.add_two_way(channel)

    def add(self, channel: Channel, troubles: Troubles) -> Courier:
        """Adds a channel's courier, which must be done before `run`."""
        courier = self._by_channel[channel.name] = self._new_courier(channel, troubles)
        courier.before_push = self.before_push
        return courier

    def add_two_way(self, channel: Channel) -> None:
        """Adds a channel whose people can answer. Any number may run at once, each with its own pace."""
        courier = self.add(channel, ChatTroubles(self._store, self._clock, channel.name))
        self.stall_checks.append(lambda: courier.stalled)

    def of(self, channel: str) -> Courier:
        return self._by_channel[channel]

    def reply(self, chat: Chat, thread: int | None, message: Message) -> None:
        self.of(channel_of(chat)).reply(chat, thread, message)

    def move(self, old: Chat, new: Chat) -> None:
        self.of(channel_of(old)).move(old, new)

    @property
    def backlog(self) -> int:
        """Returns how many chats are waiting for a push."""
        return sum(courier.serves(chat) for chat in self._store.chats.behind() for courier in self._all)

    @property
    def stalled(self) -> bool:
        """Returns whether delivery has stopped in a way that an outside monitor should hear of."""
        return any(check() for check in self.stall_checks)

    def failing(self, chat: Chat) -> Failing | None:
        line = self.of(channel_of(chat)).lines.get(chat)
        return line.failing if line else None

    def is_out_of_reach(self, chat: Chat) -> bool:
        failing = self.failing(chat)
        is_lasting = failing is not None and self._clock.seconds() - failing.since >= TELL_AFTER_SECONDS
        return is_lasting or self._store.chats.is_gone(chat)

    def changes_in_delivery(self) -> list[TroubleReport]:
        """Returns what the operators have yet to hear of those whom pushes do not reach."""
        return [report for courier in self._all for report in courier.troubles.reports(courier.lines)]

    def visit(self, chat: Chat, gravity: int = 0) -> None:
        """Has the chat looked at, in case it is owed something."""
        for courier in self._all:
            courier.visit(chat, gravity)

    def visit_changed(self, unfinished: Collection[str] = ()) -> None:
        """Visits the chats that the latest changes concern, except those with more to come for `unfinished` areas."""
        self._visit_changed(unfinished)
        for courier in self._all:
            courier.step()

    def _visit_changed(self, unfinished: Collection[str] = ()) -> None:
        behind = self._store.chats.behind(self._seen)
        held = self._store.chats.subscribed_to_any(behind, unfinished) if unfinished else set()
        if not unfinished:
            self._seen = self._store.states.last_change()
        for chat, gravity in behind.items():
            if chat not in held:
                self.visit(chat, gravity)

    def sweep(self) -> None:
        """Finds everything owed, whoever recorded it and whenever."""
        self._visit_changed()  # for them it is news, which ends a wait
        behind = self._store.chats.behind()
        for chat in self._store.chats.mutes_ended(self._clock.now()):
            behind.setdefault(chat, 0)
        owed_to_gone = self._store.chats.owed_to_gone()
        for courier in self._all:
            courier.sweep(behind, owed_to_gone)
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
