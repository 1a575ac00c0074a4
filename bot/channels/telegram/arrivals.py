"""How long an update has waited, and whether it has come before."""

import asyncio
import zlib
from collections import deque
from collections.abc import Sequence
from datetime import datetime, timedelta

from telegram import Update

from bot.clock import Clock
from bot.store.documents import Document, Documents

_FULL_BATCH = 100  # the most that one getUpdates gives
_LONGEST_POLL_SECONDS = 120  # any longer, and the process was not running
_AGREEING = timedelta(minutes=1)
_LOOKS_AT_THE_CLOCK, _BETWEEN_LOOKS_SECONDS = 50, 0.1
_OBEYED = Document("obeyed_updates", list[str])


class Arrivals:
    def __init__(self, clock: Clock) -> None:
        self._clock, self._looks_left = clock, _LOOKS_AT_THE_CLOCK
        self._emptied_at: float | None = None  # when Telegram last had nothing more, if no poll has failed since
        self._live: deque[int] = deque(maxlen=20 * _FULL_BATCH)
        self._newest: datetime | None = None

    def polled(self, updates: Sequence[int], seconds: float) -> None:
        live = self._emptied_at is not None and seconds - self._emptied_at < _LONGEST_POLL_SECONDS
        if live:
            self._live.extend(updates)
        self._emptied_at = seconds if live or len(updates) < _FULL_BATCH else None

    def poll_failed(self) -> None:
        self._emptied_at = None

    def is_live(self, update: int) -> bool:
        return update in self._live

    async def age(self, update: int, written: datetime) -> timedelta:
        """Returns how long an update has waited.

        Our clock may disagree with Telegram's, so what came live is old only if Telegram's own dates say so too.
        """
        self._newest = max(self._newest or written, written)
        if self.is_live(update):
            return max(min(self._clock.now(), self._newest) - written, timedelta())
        # Just after a start the time is the host's guess, and JMA's first answer is about to correct it.
        while self._looks_left and not self._clock.is_checked and abs(self._clock.now() - written) > _AGREEING:
            self._looks_left -= 1
            await asyncio.sleep(_BETWEEN_LOOKS_SECONDS)
        return max(self._clock.now() - written, timedelta())


class Obeyed:
    """The updates that have been obeyed. Telegram sends a batch again if the bot died before asking for the next."""

    def __init__(self, documents: Documents) -> None:
        self._documents = documents
        self._marks = documents.get(_OBEYED) or []

    def __contains__(self, update: Update) -> bool:
        return _mark(update) in self._marks

    def add(self, update: Update) -> None:
        self._marks = [*self._marks, _mark(update)][-2 * _FULL_BATCH :]
        self._documents.put(_OBEYED, self._marks)


def _mark(update: Update) -> str:
    """Returns what tells an update from any other.

    The id alone will not do: ids start afresh after a quiet week, and with another bot.
    """
    if query := update.callback_query:
        content = f"{query.id} {query.data}"
    elif message := update.effective_message:
        content = f"{message.chat_id} {message.message_id} {message.date.timestamp()} {message.text}"
    else:
        content = ""
    return f"{update.update_id}:{zlib.crc32(content.encode(errors='replace'))}"
