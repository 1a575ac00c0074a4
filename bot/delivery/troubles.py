"""The chats that pushes do not reach: when each is tried again, and what the operators have yet to hear of them."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from bot.clock import Clock
from bot.delivery.channel import Failure, SendError
from bot.notices import DeliveryChanged, Trouble
from bot.store import Store
from bot.store.documents import Document

TELL_AFTER_SECONDS = 600

_SAID_GONE_TIMES = 3  # in as many polls, before a chat is given up
_REPORTED_GONE = Document("reported_gone", set[int])


@dataclass
class _Spell:
    """An unbroken run of failed pushes to one chat."""

    since: float
    reason: str = ""
    lasts_until: float = 0  # as far as is known
    failures: int = 0
    said_gone: int = 0
    refusing: set[int | None] = field(default_factory=set)  # threads left alone until there is news, or a poll ends
    reported: bool = False


class _Attempt(NamedTuple):
    owed: tuple[int, ...]
    first: float
    last: float


class Troubles:
    def __init__(self, store: Store, clock: Clock) -> None:
        self._store, self._clock = store, clock
        self._spells: dict[int, _Spell] = {}
        self._attempts: dict[int, _Attempt] = {}  # at chats that were given up
        self._recovered: set[int] = set()

    def __contains__(self, chat: int) -> bool:
        return chat in self._spells

    def refusing(self, chat: int) -> Collection[int | None]:
        return self._spells[chat].refusing if chat in self._spells else ()

    def try_again(self, chat: int) -> None:
        if chat in self._spells:
            self._spells[chat].refusing.clear()

    def failed(self, chat: int, thread: int | None, error: SendError) -> None:
        now = self._clock.seconds()
        spell = self._spells.setdefault(chat, _Spell(now))
        spell.reason, spell.lasts_until = error.reason, now + error.retry_after
        spell.failures += 1
        if error.failure.is_refusal:
            spell.refusing.add(thread)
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
        """Forgets the chats that are owed nothing. Returns those that were given up but are due another try.

        That is with each new warning or notice, and in between at intervals that double.
        """
        now, gone, due = self._clock.seconds(), self._store.chats.owed_to_gone(), []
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

    def changes(self) -> DeliveryChanged | None:
        """What has changed since this was last asked."""
        gone = self._store.chats.gone_subscribers()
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
            return None
        reached = tuple(Trouble(chat) for chat in sorted(recovered))
        return DeliveryChanged(failing=tuple(failing), given_up=tuple(sorted(given_up)), recovered=reached)

    def _is_overdue(self, chat: int, spell: _Spell) -> bool:
        """A restart begins a new spell, so the age of what is owed counts too."""
        if max(self._clock.seconds(), spell.lasts_until) - spell.since >= TELL_AFTER_SECONDS:
            return True
        owed_since = self._store.chats.owed_since(chat) if spell.failures > 1 else None
        return owed_since is not None and (self._clock.now() - owed_since).total_seconds() >= TELL_AFTER_SECONDS
