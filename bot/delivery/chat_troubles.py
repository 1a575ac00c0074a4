"""The troubles of chats. One that says again and again that it is gone is given up, and seldom tried."""

import logging
from collections.abc import Collection
from typing import NamedTuple

from bot.clock import Clock
from bot.delivery.channel import Failure, SendError
from bot.delivery.troubles import Report, Troubles
from bot.notices import DeliveryChanged, Trouble
from bot.store import Store
from bot.store.documents import Document

logger = logging.getLogger(__name__)

_SAID_GONE_TIMES = 3  # in as many polls, before a chat is given up
_REPORTED_GONE = Document("reported_gone", set[int])


class _Attempt(NamedTuple):
    owed: tuple[int, ...]
    first: float
    last: float


class ChatTroubles(Troubles):
    def __init__(self, store: Store, clock: Clock) -> None:
        super().__init__(store, clock)
        self._attempts: dict[int, _Attempt] = {}  # at chats that were given up
        self._recovered: set[int] = set()

    def log(self, chat: int, error: SendError, *, repeated: bool) -> None:
        level = logging.DEBUG if repeated or chat in self else logging.WARNING
        logger.log(level, "cannot send to chat %d: %s", chat, error)

    def failed(self, chat: int, thread: int | None, error: SendError) -> None:
        super().failed(chat, thread, error)
        spell = self._spells[chat]
        spell.said_gone = spell.said_gone + 1 if error.failure is Failure.CHAT_GONE else 0
        if spell.said_gone >= _SAID_GONE_TIMES:
            self._store.chats.mark_gone(chat, self._clock.now())

    def reached(self, chat: int) -> None:
        """The spell goes on while another of the chat's threads refuses."""
        if not self.refusing(chat):
            spell = self._spells.pop(chat, None)
            if spell and spell.reported:
                self._recovered.add(chat)
        if self._attempts.pop(chat, None):
            self._store.chats.unmark_gone(chat)

    def sweep(self, behind: Collection[int]) -> list[int]:
        """One that was given up is tried with each new warning or notice, and in between at intervals that double."""
        now, gone, due = self._clock.seconds(), self._store.chats.owed_to_gone(), list(behind)
        self._spells = {chat: spell for chat, spell in self._spells.items() if chat in behind or chat in gone}
        self._attempts = {chat: attempt for chat, attempt in self._attempts.items() if chat in gone}
        for chat, owed in gone.items():
            last = self._attempts.get(chat)
            if last is None or last.owed != owed:
                self._attempts[chat] = _Attempt(owed, now, now)
                due.append(chat)
            elif now - last.last >= last.last - last.first:
                self._attempts[chat] = last._replace(last=now)
                due.append(chat)
        return due

    def changes(self) -> list[Report]:
        gone = self._store.chats.gone_subscribers() - self._store.destinations.all().keys()
        failing = []
        for chat, spell in self._spells.items():
            if not spell.reported and self._is_overdue(chat, spell) and not self._store.chats.is_gone(chat):
                spell.reported = True
                failing.append(Trouble(chat, spell.reason))
        reported = self._store.documents.get(_REPORTED_GONE) or set()
        if gone != reported:
            self._store.documents.put(_REPORTED_GONE, gone)
        given_up = [Trouble(chat, self._spells[chat].reason if chat in self else "") for chat in gone - reported]
        back = {chat for chat in reported - gone if self._store.chats.subscriptions(chat)}
        recovered, self._recovered = self._recovered | back, set()
        if not (failing or given_up or recovered):
            return []
        reached = tuple(Trouble(chat) for chat in sorted(recovered))
        notice = DeliveryChanged(failing=tuple(failing), given_up=tuple(sorted(given_up)), recovered=reached)
        return [Report(notice, loud=bool(failing or given_up))]
