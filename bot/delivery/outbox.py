"""Works out a chat's next push at the moment it can be sent, so there is never a stale queue."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from bot.clock import Clock
from bot.delivery.message import Message
from bot.delivery.owed import Bulletin, owed
from bot.store import Store
from bot.store.chats import Preferences, Subscription
from bot.watch.status import Kind, Topic
from criteria.hazards import Hazard

Compose = Callable[[Sequence[Bulletin]], Message]
StationsFor = Callable[[str, Hazard, Preferences], Collection[str]]


@dataclass(frozen=True)
class Push:
    thread: int | None
    message: Message
    record: Callable[[], None]  # to be called once it has been sent


class Outbox:
    def __init__(self, store: Store, clock: Clock, compose: Compose, stations_for: StationsFor) -> None:
        self._store, self._clock, self._compose, self._stations_for = store, clock, compose, stations_for

    def next_push(self, chat: int, skipped: Collection[int | None] = ()) -> Push | None:
        """All the weather that one of the chat's threads has not heard, or else its oldest letter."""
        chats = self._store.chats
        if chats.is_gone(chat):
            return None
        preferences, cursor = chats.preferences(chat), self._store.states.last_change()
        bulletins = []
        for subscription in (each for each in chats.subscriptions(chat) if each.thread not in skipped):
            bulletin = self._bulletin(subscription, preferences)
            if bulletin.news or bulletin.greeting:
                bulletins.append(bulletin)
            elif bulletin.settles_something:
                chats.record_told(subscription, bulletin.told, cursor)
        if bulletins:
            gravest = max(bulletins, key=lambda each: max((news.highest for news in each.news), default=0))
            together = [each for each in bulletins if each.subscription.thread == gravest.subscription.thread]
            return Push(gravest.subscription.thread, self._compose(together), lambda: self._record(together, cursor))
        if not skipped and preferences.muted_until and not preferences.muted(self._clock.now()):
            chats.prefer(chat, preferences.model_copy(update={"muted_until": None}))
        if letter := next((each for each in chats.letters(chat) if each.thread not in skipped), None):
            return Push(letter.thread, Message(letter.text, loud=letter.loud), lambda: chats.discard(letter))
        return None

    def _bulletin(self, subscription: Subscription, preferences: Preferences) -> Bulletin:
        area, cursor = subscription.area, subscription.cursor

        def heeds(topic: Topic) -> bool:
            if topic.kind is not Kind.OBSERVED:
                return True
            return topic.station in self._stations_for(area, Hazard(topic.key), preferences)

        told = self._store.chats.told(subscription.chat, area)
        changes = [] if cursor is None else self._store.states.changes_after(area, cursor)
        return owed(
            subscription, preferences, told, self._store.states.of_area(area), changes, heeds, self._clock.now()
        )

    def _record(self, bulletins: Sequence[Bulletin], cursor: int) -> None:
        with self._store.transaction():
            for bulletin in bulletins:
                self._store.chats.record_told(bulletin.subscription, bulletin.told, cursor)
