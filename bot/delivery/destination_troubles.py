"""The troubles of destinations. None is ever given up: the operator listed it, and only the operator removes it."""

import logging
from collections.abc import Collection, Sequence

from bot.clock import Clock
from bot.delivery.channel import SendError
from bot.delivery.troubles import TELL_AFTER_SECONDS, Report, Spell, Troubles
from bot.notices import DestinationFailing, DestinationRecovered, RecipientsRefused
from bot.store import Store
from bot.store.documents import Document

logger = logging.getLogger(__name__)

_FIRST_REST_SECONDS = 30
_LONGEST_REST_SECONDS = 1800
_REMARK_REMEMBERED_SECONDS = 7 * 86400  # after it was last made
_REPORTED = Document("failing_destinations", dict[int, str])  # the reason that the operators were given


class DestinationTroubles(Troubles):
    def __init__(self, store: Store, clock: Clock) -> None:
        super().__init__(store, clock)
        self._remarks: dict[int, dict[str, float]] = {}  # and when each was last made
        self._untold_remarks: dict[int, list[str]] = {}
        self._reached: set[int] = set()  # since the operators last heard

    def reason(self, chat: int) -> str | None:
        """Why it is failing, if it is."""
        return self._spells[chat].reason if chat in self._spells else None

    def is_lasting(self, chat: int) -> bool:
        return chat in self._spells and self._clock.seconds() - self._spells[chat].since >= TELL_AFTER_SECONDS

    def log(self, chat: int, error: SendError, *, repeated: bool) -> None:
        if error.reason != self.reason(chat):
            logger.warning("cannot send to destination %s: %s", self._name(chat), error)

    def failed(self, chat: int, thread: int | None, error: SendError) -> None:
        super().failed(chat, thread, error)
        self._reached.discard(chat)

    def reached(self, chat: int) -> None:
        if self._spells.pop(chat, None):
            logger.info("destination %s is reached again", self._name(chat))
        self._reached.add(chat)

    def remarked(self, chat: int, remarks: Sequence[str]) -> None:
        """Of a send that arrived. A remark is passed on once, however many sends it comes with."""
        now, known = self._clock.seconds(), self._remarks.get(chat, {})
        for remark in (each for each in remarks if each not in known):
            logger.warning("destination %s: %s", self._name(chat), remark)
            self._untold_remarks.setdefault(chat, []).append(remark)
        recent = {remark: at for remark, at in known.items() if now - at < _REMARK_REMEMBERED_SECONDS}
        self._remarks[chat] = recent | dict.fromkeys(remarks, now)

    def start_afresh(self, chat: int) -> None:
        """If the new address fails as the old one did, that is news."""
        super().start_afresh(chat)
        self._remarks.pop(chat, None)
        if chat in (reported := self._store.documents.get(_REPORTED) or {}):
            self._store.documents.put(_REPORTED, reported | {chat: ""})

    def sweep(self, behind: Collection[int]) -> list[int]:
        """One that refuses rests for intervals that double. News does not wait for a sweep, and so not for these."""
        self._spells = {chat: spell for chat, spell in self._spells.items() if chat in behind}
        resting = {chat for chat, spell in self._spells.items() if self._clock.seconds() < _rests_until(spell)}
        return [chat for chat in behind if chat not in resting]

    def changes(self) -> list[Report]:
        before = self._store.documents.get(_REPORTED) or {}
        names = {chat: each.name for chat, each in self._store.destinations.all().items()}
        reported, reports = {}, []
        for chat, name in names.items():
            spell = self._spells.get(chat)
            if spell and not spell.reported and (spell.refusals or self._is_overdue(chat, spell)):
                spell.reported, reported[chat] = True, spell.reason
                if spell.reason != before.get(chat):  # or they heard it before a restart
                    reports.append(Report(DestinationFailing(name=name, reason=spell.reason), True, about=chat))
            elif chat in before and chat in self._reached:
                reports.append(Report(DestinationRecovered(name=name), False, about=chat))
            elif chat in before:
                reported[chat] = before[chat]
            if remarks := self._untold_remarks.pop(chat, None):
                reports.append(Report(RecipientsRefused(name=name, remarks=tuple(remarks)), True))
        self._reached.clear()
        if reported != before:
            self._store.documents.put(_REPORTED, reported)
        return reports

    def _name(self, chat: int) -> str:
        return repr(self._store.destinations.name_of(chat))


def _rests_until(spell: Spell) -> float:
    if not spell.refusals:
        return float("-inf")
    rest: float = min(_FIRST_REST_SECONDS * 2 ** min(spell.refusals - 1, 10), _LONGEST_REST_SECONDS)
    return max(spell.last + rest, spell.lasts_until)
