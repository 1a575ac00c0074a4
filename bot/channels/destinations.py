"""Mail and webhooks as one channel. Each destination has its own sender, pace and length."""

import asyncio
from collections.abc import Callable, Iterable, Sequence
from functools import partial

from bot.channels.mail.queue import QueueingMailSender
from bot.channels.sender import Sender
from bot.channels.senders import Senders
from bot.chats import DESTINATION, Chat
from bot.clock import Clock
from bot.delivery.message import Abilities, Message
from bot.destinations.destination import Destination, Webhook
from bot.settings import Settings
from bot.store.destinations import Destinations
from bot.tasks import Tasks

_TIMEOUT_SECONDS = 20


class DestinationPace:
    """A pace with no limit on all destinations together, and for each a pause after its last send."""

    def __init__(self) -> None:
        self.intervals: dict[Chat, float] = {}
        self._finished: dict[Chat, float] = {}

    def opens_at(self) -> float:
        return float("-inf")

    def opens_for(self, chat: Chat, *, reply: bool) -> float:
        return self._finished.get(chat, float("-inf")) + self.intervals[chat]

    def start(self, chat: Chat, now: float) -> None:
        """Does nothing: a chat has one send under way at most, so only its end counts."""

    def finish(self, chat: Chat, now: float) -> None:
        self._finished[chat] = now


class DestinationChannel:
    name, abilities = DESTINATION, Abilities()
    longest_rest, repeats_in_silence = 1800, False

    def __init__(
        self,
        settings: Settings,
        clock: Clock,
        store: Destinations,
        tasks: Tasks,
        remarked: Callable[[Chat, Sequence[str]], None],
    ) -> None:
        self._clock, self._store, self._tasks, self._remarked = clock, store, tasks, remarked
        self._mailings: dict[Chat, QueueingMailSender] = {}
        self._catching_up: dict[Chat, asyncio.Task[None]] = {}
        self._ways_out = Senders(settings, clock, webhook_timeout=_TIMEOUT_SECONDS)
        self._senders: dict[Chat, Sender] = {}
        self.served: dict[Chat, Destination] = {}
        self.pace = DestinationPace()

    def use(self, destinations: Iterable[Destination]) -> set[Chat]:
        """Serves these from now on. Returns the chats that have lost the address which they had."""
        served = {destination.chat: destination for destination in destinations}
        kept = {chat for chat, old in self.served.items() if chat in served and served[chat].address == old.address}
        lost = self.served.keys() - kept
        for chat in lost:
            self._mailings.pop(chat, None)
            if task := self._catching_up.pop(chat, None):
                task.cancel()
        self._senders = {
            chat: self._senders[chat] if chat in kept else self._open(destination)
            for chat, destination in served.items()
        }
        self.served = served
        self.pace.intervals = {chat: sender.interval for chat, sender in self._senders.items()}
        return lost

    def serves(self, chat: Chat) -> bool:
        return chat in self.served

    def max_length(self, chat: Chat) -> int:
        return self._senders[chat].max_length

    async def send(self, chat: Chat, thread: int | None, message: Message) -> None:
        self._remarked(chat, await self._senders[chat].send(message))

    def catch_up(self) -> None:
        """Tries again the mail that some recipients were put off from."""
        for chat in self._mailings:
            if self._store.queue(chat):
                self._catching_up[chat] = self._tasks.start_once(f"mail queue {chat}", partial(self._catch_up, chat))

    async def close(self) -> None:
        await self._ways_out.close()

    async def _catch_up(self, chat: Chat) -> None:
        self._remarked(chat, await self._mailings[chat].catch_up())

    def _open(self, destination: Destination) -> Sender:
        if isinstance(destination.address, Webhook):
            return self._ways_out.of(destination)
        sender = self._ways_out.of_mailing(destination.address)
        self._mailings[destination.chat] = QueueingMailSender(destination, sender, self._store, self._clock)
        return self._mailings[destination.chat]
