"""The troubles of destinations. None is ever given up: the operator listed it, and only the operator removes it."""

import logging
from collections.abc import Mapping, Sequence

from bot.chats import Chat, id_in_channel
from bot.clock import Clock
from bot.delivery.channel import SendError
from bot.delivery.line import Line
from bot.delivery.troubles import TroubleReport, Troubles
from bot.notices import DestinationFailing, DestinationRecovered, RecipientsRefused
from bot.store import Store
from bot.store.documents import Document

logger = logging.getLogger(__name__)

_REMARK_REMEMBERED_SECONDS = 7 * 86400  # after it was last made
_REPORTED = Document("failing_destinations", dict[Chat, str])  # the reason that the operators were given


class DestinationTroubles(Troubles):
    def __init__(self, store: Store, clock: Clock) -> None:
        super().__init__(store, clock)
        self._remarks: dict[Chat, dict[str, float]] = {}  # and when each was last made
        self._reached: set[Chat] = set()  # since the operators last heard

    def log(self, line: Line, error: SendError) -> None:
        if not line.failing or error.reason != line.failing.reason:
            logger.warning("cannot send to destination %r: %s", id_in_channel(line.chat), error)

    def failed(self, line: Line) -> None:
        self._reached.discard(line.chat)

    def reached(self, line: Line) -> None:
        if line.failing:
            logger.info("destination %r is reached again", id_in_channel(line.chat))
        self._reached.add(line.chat)

    def remarked(self, chat: Chat, remarks: Sequence[str]) -> None:
        """Passes on the remarks about a send that arrived: each once, however many sends it comes with."""
        name, now, known = id_in_channel(chat), self._clock.seconds(), self._remarks.get(chat, {})
        if new := tuple(remark for remark in remarks if remark not in known):
            self._untold.append(TroubleReport(RecipientsRefused(name=name, remarks=new), True))
        for remark in new:
            logger.warning("destination %r: %s", name, remark)
        recent = {remark: at for remark, at in known.items() if now - at < _REMARK_REMEMBERED_SECONDS}
        self._remarks[chat] = recent | dict.fromkeys(remarks, now)

    def start_afresh(self, chat: Chat) -> None:
        """Forgets how a destination has failed. If the new address fails as the old one did, that is news."""
        self._remarks.pop(chat, None)
        if chat in (reported := self._store.documents.get(_REPORTED) or {}):
            self._store.documents.put(_REPORTED, reported | {chat: ""})

    def _changes(self, lines: Mapping[Chat, Line]) -> list[TroubleReport]:
        before = self._store.documents.get(_REPORTED) or {}
        reported, reports = {}, []
        for chat in self._store.destinations.all():
            name, line = id_in_channel(chat), lines.get(chat)
            failing = line.failing if line else None
            if line and failing and not failing.reported and (failing.is_refusal or self._is_overdue(line)):
                failing.reported, reported[chat] = True, failing.reason
                if failing.reason != before.get(chat):  # or they heard it before a restart
                    reports.append(
                        TroubleReport(DestinationFailing(name=name, reason=failing.reason), True, about=chat)
                    )
            elif chat in before and chat in self._reached:
                reports.append(TroubleReport(DestinationRecovered(name=name), False, about=chat))
            elif chat in before:
                reported[chat] = before[chat]
        self._reached.clear()
        if reported != before:
            self._store.documents.put(_REPORTED, reported)
        return reports
