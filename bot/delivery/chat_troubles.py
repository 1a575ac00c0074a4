"""The troubles of a two-way channel's chats. One that says again and again that it is gone is given up."""

import logging
from collections.abc import Mapping

from bot.chats import Chat, channel_of
from bot.clock import Clock
from bot.delivery.channel import SendError
from bot.delivery.line import Line
from bot.delivery.troubles import TroubleReport, Troubles
from bot.notices import DeliveryChanged, Trouble
from bot.store import Store
from bot.store.documents import Document

logger = logging.getLogger(__name__)

_SAID_GONE_TIMES = 3  # in as many polls, before a chat is given up
_REPORTED_GONE = Document("reported_gone", set[Chat])  # by channel


class ChatTroubles(Troubles):
    def __init__(self, store: Store, clock: Clock, channel: str) -> None:
        super().__init__(store, clock)
        self._channel = channel
        self._recovered: set[Chat] = set()

    def log(self, line: Line, error: SendError) -> None:
        level = logging.DEBUG if line.wait.failures or line.failing else logging.WARNING
        logger.log(level, "cannot send to chat %s: %s", line.chat, error)

    def failed(self, line: Line) -> None:
        if line.failing and line.failing.said_gone >= _SAID_GONE_TIMES:
            self._store.chats.mark_gone(line.chat, self._clock.now())

    def reached(self, line: Line) -> None:
        if line.failing and line.failing.reported and not line.wait.refusing:
            self._recovered.add(line.chat)
        if line.owed_while_gone:
            self._store.chats.unmark_gone(line.chat)

    def _changes(self, lines: Mapping[Chat, Line]) -> list[TroubleReport]:
        chats, documents = self._store.chats, self._store.documents
        gone = {chat for chat in chats.gone_subscribers() if channel_of(chat) == self._channel}
        reasons = {chat: line.failing.reason for chat, line in lines.items() if line.failing}
        failing = []
        for chat, line in lines.items():
            if line.failing and not line.failing.reported and self._is_overdue(line) and not chats.is_gone(chat):
                line.failing.reported = True
                failing.append(Trouble(chat, reasons[chat]))
        reported = documents.get(_REPORTED_GONE, self._channel) or set()
        if gone != reported:
            documents.put(_REPORTED_GONE, gone, self._channel)
        given_up = [Trouble(chat, reasons.get(chat, "")) for chat in gone - reported]
        back = {chat for chat in reported - gone if chats.subscriptions(chat)}
        recovered, self._recovered = self._recovered | back, set()
        if not (failing or given_up or recovered):
            return []
        reached = tuple(Trouble(chat) for chat in sorted(recovered))
        notice = DeliveryChanged(failing=tuple(failing), given_up=tuple(sorted(given_up)), recovered=reached)
        return [TroubleReport(notice, loud=bool(failing or given_up))]
