"""Those whom pushes do not reach: when each is tried again, and what the operators have yet to hear of them."""

from abc import ABC, abstractmethod
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from bot.clock import Clock
from bot.delivery.channel import SendError
from bot.notices import Notice
from bot.store import Store

TELL_AFTER_SECONDS = 600


class Report(NamedTuple):
    """For the operators."""

    notice: Notice
    loud: bool
    about: int | None = None  # a chat that is not to get it, even if it is an operator


@dataclass
class Spell:
    """An unbroken run of failed pushes to one chat."""

    since: float
    last: float = 0
    reason: str = ""
    lasts_until: float = 0  # as far as is known
    failures: int = 0
    refusals: int = 0  # in a row
    said_gone: int = 0
    refusing: set[int | None] = field(default_factory=set)  # threads left alone until the chat is visited again
    reported: bool = False


class Troubles(ABC):
    def __init__(self, store: Store, clock: Clock) -> None:
        self._store, self._clock = store, clock
        self._spells: dict[int, Spell] = {}

    def __contains__(self, chat: int) -> bool:
        return chat in self._spells

    def refusing(self, chat: int) -> Collection[int | None]:
        return self._spells[chat].refusing if chat in self._spells else ()

    def try_again(self, chat: int) -> None:
        if chat in self._spells:
            self._spells[chat].refusing.clear()

    def start_afresh(self, chat: int) -> None:
        self._spells.pop(chat, None)

    def failed(self, chat: int, thread: int | None, error: SendError) -> None:
        now = self._clock.seconds()
        spell = self._spells.setdefault(chat, Spell(now))
        spell.last, spell.reason, spell.lasts_until = now, error.reason, now + error.retry_after
        spell.failures += 1
        spell.refusals = spell.refusals + 1 if error.failure.is_refusal else 0
        if error.failure.is_refusal:
            spell.refusing.add(thread)

    @abstractmethod
    def log(self, chat: int, error: SendError, *, repeated: bool) -> None:
        """Of any send that fails, be it a push or a reply."""

    @abstractmethod
    def reached(self, chat: int) -> None: ...

    @abstractmethod
    def sweep(self, behind: Collection[int]) -> list[int]:
        """Forgets the chats that are owed nothing, and returns those to visit."""

    @abstractmethod
    def changes(self) -> list[Report]:
        """What has changed since this was last asked."""

    def _is_overdue(self, chat: int, spell: Spell) -> bool:
        """A restart begins a new spell, so the age of what is owed counts too."""
        if max(self._clock.seconds(), spell.lasts_until) - spell.since >= TELL_AFTER_SECONDS:
            return True
        owed_since = self._store.chats.owed_since(chat) if spell.failures > 1 else None
        return owed_since is not None and (self._clock.now() - owed_since).total_seconds() >= TELL_AFTER_SECONDS
