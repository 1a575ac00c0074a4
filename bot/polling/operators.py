"""The people who run the bot, as an audience for notices."""

from collections.abc import Collection

from bot.clock import Clock
from bot.notices import Notice
from bot.store import Store


class Operators:
    def __init__(self, store: Store, clock: Clock, chats: Collection[int], *, watching: bool) -> None:
        self._store, self._clock, self._chats = store, clock, sorted(chats)
        self.watching = watching  # at a terminal, where each run starts afresh and a fault is told at once
        self.key = ",".join(map(str, self._chats))  # under which it is remembered what they have been told

    def tell(self, notice: Notice, *, loud: bool) -> None:
        for chat in self._chats:
            self._store.notices.post(chat, None, notice, self._clock.now(), loud=loud)
