"""Works out a chat's next push at the moment it can be sent, so there is never a stale queue."""

from collections.abc import Callable, Collection, Hashable, Sequence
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
Subject = Hashable  # one thing that a push says


@dataclass(frozen=True)
class Push:
    thread: int | None
    message: Message
    record: Callable[[], None]  # to be called once it has been sent
    subjects: frozenset[Subject]
    ringing: frozenset[Subject]  # those that make it loud


class Outbox:
    def __init__(self, store: Store, clock: Clock, compose: Compose, stations_for: StationsFor) -> None:
        self._store, self._clock, self._compose, self._stations_for = store, clock, compose, stations_for

    def next_push(self, chat: int, skipped: Collection[int | None] = ()) -> Push | None:
        """All the weather that one of the chat's threads has not heard, or else its oldest letter."""
        chats = self._store.chats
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
            return self._weather(together, cursor)
        mute_is_over = preferences.muted_until and not preferences.muted(self._clock.now())
        if mute_is_over and not skipped and self._clock.is_checked:
            chats.prefer(chat, preferences.model_copy(update={"muted_until": None}))
        if letter := next((each for each in chats.letters(chat) if each.thread not in skipped), None):
            subjects, message = frozenset({letter.id}), Message(letter.text, loud=letter.loud)
            return Push(letter.thread, message, lambda: chats.discard(letter), subjects, subjects)
        return None

    def _weather(self, bulletins: Sequence[Bulletin], cursor: int) -> Push:
        rings: dict[Subject, bool] = {}
        for bulletin in bulletins:
            area = bulletin.subscription.area
            if bulletin.greeting:
                rings[area, frozenset(bulletin.told.items())] = bulletin.loud
            for news in bulletin.news:
                status = news.status
                issued_at = status.at if status.kind is Kind.ISSUED else None  # a reading's time moves on by itself
                rings[area, status.kind, status.hazard, status.level, status.gist, news.highest, issued_at] = news.loud
        return Push(
            bulletins[0].subscription.thread,
            self._compose(bulletins),
            record=lambda: self._record(bulletins, cursor),
            subjects=frozenset(rings),
            ringing=frozenset(subject for subject, loud in rings.items() if loud),
        )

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
