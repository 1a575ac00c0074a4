"""The people who run the bot, as audiences for notices."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from bot.chats import Chat
from bot.clock import Clock
from bot.delivery.troubles import TELL_AFTER_SECONDS
from bot.notices import Notice, TelegramChanged
from bot.store import Store
from bot.store.documents import Document

_TOLD_OF_TELEGRAM = Document("told_of_telegram", bool)  # by audience


class Audience(NamedTuple):
    """Operators who have heard the same. A destination is one by itself, so that listing it repeats nothing."""

    chats: tuple[Chat, ...]
    at_terminal: bool = False  # there each run starts afresh and a fault is told at once

    @property
    def key(self) -> str:
        """Returns the key under which it is remembered what they have been told."""
        return ",".join(self.chats)


class Operators:
    def __init__(self, store: Store, clock: Clock, chats: Sequence[Chat], *, at_terminal: bool) -> None:
        self._store, self._clock = store, clock
        self.admins = Audience(tuple(chats), at_terminal)
        self._destinations: list[Audience] = []
        self._telegram_failing_since: float | None = None

    @property
    def audiences(self) -> list[Audience]:
        return [self.admins, *self._destinations]

    def use_destinations(self, chats: Collection[Chat]) -> None:
        self._destinations = [Audience((chat,)) for chat in chats]

    def tell(self, notice: Notice, *, loud: bool, only: Audience | None = None, but: Chat | None = None) -> None:
        for audience in [only] if only else self.audiences:
            for chat in audience.chats:
                if chat != but:
                    self._store.notices.post(chat, None, notice, self._clock.now(), loud=loud)

    def telegram_failed(self, fault: str, *, for_good: bool = False) -> None:
        """Tells the destinations alone. On Telegram itself it would arrive when it was no longer true."""
        now = self._clock.seconds()
        if self._telegram_failing_since is None:
            self._telegram_failing_since = now
        if for_good or now - self._telegram_failing_since >= TELL_AFTER_SECONDS:
            self._tell_of_telegram(fault)

    def telegram_answered(self) -> None:
        self._telegram_failing_since = None
        self._tell_of_telegram(None)

    def _tell_of_telegram(self, fault: str | None) -> None:
        failing = fault is not None
        for audience in self._destinations:
            if bool(self._store.documents.get(_TOLD_OF_TELEGRAM, audience.key)) != failing:
                with self._store.transaction():
                    self._store.documents.put(_TOLD_OF_TELEGRAM, failing, audience.key)
                    self.tell(TelegramChanged(fault=fault), loud=failing, only=audience)
