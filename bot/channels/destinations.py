"""Mail and webhooks as one channel. They share nothing: each has its own sender, pace and length."""

from collections.abc import Callable, Iterable, Sequence

import httpx

from bot.channels.sender import Sender
from bot.clock import Clock
from bot.delivery.message import Message
from bot.destinations.destination import Destination, Webhook
from bot.network import http_client
from bot.settings import Settings, SettingsError

_TIMEOUT_SECONDS = 20


def sender_for(
    destination: Destination, settings: Settings, client: httpx.AsyncClient, clock: Clock | None = None
) -> Sender:
    if isinstance(destination.address, Webhook):
        from bot.channels.webhooks.sender import WebhookSender

        return WebhookSender(destination.name, destination.address, client, clock=clock)
    from bot.channels.mail import MailSender

    if settings.smtp is None or settings.mail_from is None:
        raise SettingsError("mail needs KIJUN_SMTP_URL and KIJUN_MAIL_FROM")
    return MailSender(destination.name, destination.address, settings.smtp, settings.mail_from, clock)


class DestinationPace:
    """No limit on all together, and for each a pause after its last send."""

    def __init__(self) -> None:
        self.intervals: dict[int, float] = {}
        self._finished: dict[int, float] = {}

    def opens_at(self) -> float:
        return float("-inf")

    def opens_for(self, chat: int, *, reply: bool) -> float:
        return self._finished.get(chat, float("-inf")) + self.intervals[chat]

    def start(self, chat: int, now: float) -> None:
        """A chat has one send under way at most, so only its end counts."""

    def finish(self, chat: int, now: float) -> None:
        self._finished[chat] = now


class DestinationChannel:
    def __init__(self, settings: Settings, clock: Clock, remarked: Callable[[int, Sequence[str]], None]) -> None:
        self._settings, self._clock, self._remarked = settings, clock, remarked
        self._client = http_client(timeout=_TIMEOUT_SECONDS)
        self._senders: dict[int, Sender] = {}
        self.served: dict[int, Destination] = {}
        self.pace = DestinationPace()

    def use(self, destinations: Iterable[Destination]) -> set[int]:
        """Serves these from now on. Returns the chats that have lost the address which they had."""
        served = {each.chat: each for each in destinations}
        kept = {chat for chat, old in self.served.items() if chat in served and served[chat].address == old.address}
        lost = self.served.keys() - kept
        self._senders = {
            chat: self._senders[chat] if chat in kept else sender_for(each, self._settings, self._client, self._clock)
            for chat, each in served.items()
        }
        self.served = served
        self.pace.intervals = {chat: sender.interval for chat, sender in self._senders.items()}
        return lost

    def serves(self, chat: int) -> bool:
        return chat in self.served

    def max_length(self, chat: int) -> int:
        return self._senders[chat].max_length

    async def send(self, chat: int, thread: int | None, message: Message) -> None:
        self._remarked(chat, await self._senders[chat].send(message))

    async def close(self) -> None:
        await self._client.aclose()
