"""Works out a chat's next push at the moment it can be sent, so there is never a stale queue."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import partial

from bot.chats import Chat
from bot.clock import Clock
from bot.delivery.ids import id_of_event
from bot.delivery.message import Message, PushData, id_of, timestamp
from bot.delivery.news import News
from bot.delivery.owed import AreaRecord, Briefing, Tellings, owed
from bot.delivery.rule_news import RuleNews, rule_news
from bot.notices import Notice, Unconfirmed
from bot.preferences import Preferences
from bot.store import Store
from bot.store.chats import Subscription
from bot.store.notices import PostedNotice
from bot.store.own_rules.events import LoggedEvent
from bot.watch.status import NewsKind, Subject
from criteria.hazards import Hazard, Level

# The last argument of both is whether the chat can answer.
Compose = Callable[[Chat, Sequence[Briefing], Sequence[tuple[RuleNews, LoggedEvent]], bool], Message]
WordNotice = Callable[[Notice, bool], str]
StationsFor = Callable[[str, Hazard, Preferences], Collection[str]]
Item = str  # one thing that a push says, the same in every run


@dataclass(frozen=True)
class Push:
    thread: int | None
    message: Message
    record: Callable[[], None]  # to be called once it has been sent
    items: frozenset[Item]
    ringing: frozenset[Item]  # those that make it loud
    is_of_unconfirmed: bool = False  # it tells an operator of another's push that got no answer


class Outbox:
    def __init__(
        self,
        store: Store,
        clock: Clock,
        tellings: Tellings,
        compose: Compose,
        word: WordNotice,
        stations_for: StationsFor,
    ) -> None:
        self._store, self._clock, self._tellings, self._stations_for = store, clock, tellings, stations_for
        self._compose, self._word = compose, word

    def next_push(self, chat: Chat, skipped: Collection[int | None] = (), *, can_answer: bool = True) -> Push | None:
        """Returns all that one of the chat's threads has not heard of the weather and its rules, or else a notice."""
        chats, now = self._store.chats, self._clock.now()
        preferences, cursor = chats.preferences(chat), self._store.states.last_change()
        if preferences.quiet_hours and preferences.quiet_hours.cover(now) and not preferences.held_back:
            chats.prefer(chat, preferences.model_copy(update={"held_back": True}))
        subscriptions = [
            subscription for subscription in chats.subscriptions(chat) if subscription.thread not in skipped
        ]
        owing = self._with_news(subscriptions, preferences, cursor, now)
        untold = [logged for logged in self._store.own_rules.untold(chat) if logged.thread not in skipped]
        if owing or untold:
            return self._news(chat, owing, untold, cursor, can_answer)
        mute_is_over = (preferences.muted_until or preferences.held_back) and not preferences.muted(now)
        if mute_is_over and not skipped and self._clock.is_checked:
            chats.prefer(chat, preferences.model_copy(update={"muted_until": None, "held_back": False}))
        for posted in self._store.notices.waiting_for(chat):
            if posted.thread not in skipped:
                return self._notice(chat, posted, now, can_answer)
        return None

    def _with_news(
        self, subscriptions: Sequence[Subscription], preferences: Preferences, cursor: int, now: datetime
    ) -> list[Briefing]:
        """Returns the briefings that have something to say, and moves the other subscriptions on at once."""
        owing = []
        for subscription in subscriptions:
            briefing = owed(
                subscription, preferences, self._record_of(subscription, preferences, now), self._tellings, now
            )
            if briefing.news or briefing.greeting:
                owing.append(briefing)
            elif briefing.settles_something:
                self._store.chats.record_told(subscription, briefing.told, cursor, briefing.held_after)
        return owing

    def _notice(self, chat: Chat, posted: PostedNotice, now: datetime, can_answer: bool) -> Push:
        text, items = self._word(posted.notice, can_answer), frozenset({_id_of_notice(chat, posted)})
        message = Message(text, loud=posted.loud, facts=partial(_data_of_notice, chat, posted, now))
        discard = partial(self._store.notices.discard, posted)
        return Push(posted.thread, message, discard, items, items, isinstance(posted.notice, Unconfirmed))

    def _news(
        self, chat: Chat, owing: Sequence[Briefing], all_untold: Sequence[LoggedEvent], cursor: int, can_answer: bool
    ) -> Push:
        now = self._clock.now()
        thread = _gravest_thread(owing, all_untold, now)
        briefings = [briefing for briefing in owing if briefing.subscription.thread == thread]
        untold = [logged for logged in all_untold if logged.thread == thread]
        latest = {logged.event.name: logged for logged in untold}
        of_rules = [(news, latest[news.event.name]) for news in rule_news((logged.event for logged in untold), now)]
        rings = {id_of_event(chat, logged): news.loud for news, logged in of_rules}
        for briefing in briefings:
            rings |= _items(briefing)
        return Push(
            thread,
            self._compose(chat, briefings, of_rules, can_answer),
            record=lambda: self._record(chat, briefings, untold, cursor),
            items=frozenset(rings),
            ringing=frozenset(item for item, loud in rings.items() if loud),
        )

    def _record_of(self, subscription: Subscription, preferences: Preferences, now: datetime) -> AreaRecord:
        area, cursor, states = subscription.area, subscription.cursor, self._store.states

        def heeds(subject: Subject) -> bool:
            if subscription.by_region and not self._tellings[subject.kind].reaches_regions:
                return False
            return not subject.station or subject.station in self._stations_for(area, Hazard(subject.key), preferences)

        changes = [] if cursor is None else states.changes_after(area, cursor)
        held = []
        if subscription.held_after is not None and cursor is not None and not preferences.muted(now):
            held = states.changes_after(area, subscription.held_after)
        return AreaRecord(self._store.chats.told(subscription.chat, area), states.of_area(area), changes, held, heeds)

    def _record(self, chat: Chat, briefings: Sequence[Briefing], untold: Sequence[LoggedEvent], cursor: int) -> None:
        with self._store.transaction():
            if untold:
                self._store.own_rules.mark_told(chat, [logged.id for logged in untold])
            for briefing in briefings:
                self._store.chats.record_told(briefing.subscription, briefing.told, cursor, briefing.held_after)


def _items(briefing: Briefing) -> dict[Item, bool]:
    """Returns each thing that the briefing says, and whether it rings."""
    area = briefing.subscription.area
    items = {_item(area, news): news.loud for news in briefing.news}
    if briefing.greeting:
        items[id_of(area, *sorted(map(str, briefing.told.items())))] = briefing.loud
    return items


def _item(area: str, news: News) -> Item:
    status = news.status
    issued_at = status.at.timestamp() if status.kind is NewsKind.ISSUED else None  # a reading's time moves on by itself
    return id_of(area, status.kind, status.hazard, status.level, status.gist, news.highest, issued_at)


def _id_of_notice(chat: Chat, posted: PostedNotice) -> str:
    """Holds more than the row's number, which SQLite gives to the next once the row is deleted."""
    return id_of(chat, posted.id, posted.written.timestamp(), posted.notice.model_dump_json())


def _data_of_notice(chat: Chat, posted: PostedNotice, now: datetime) -> PushData:
    own_id = _id_of_notice(chat, posted)
    change = {"id": own_id, "kind": "notice", "time": timestamp(posted.written), "loud": posted.loud}
    return PushData(now, posted.loud, [{**change, "notice": posted.notice.kind}])


def _gravest_thread(briefings: Sequence[Briefing], untold: Sequence[LoggedEvent], now: datetime) -> int | None:
    """Picks the thread that hears first.

    A rule that is pressing ranks with a warning, and JMA's word goes first among equals.
    """
    ranked = [
        (max((news.highest for news in briefing.news), default=Level.NONE), briefing.subscription.thread)
        for briefing in briefings
    ]
    for thread in dict.fromkeys(logged.thread for logged in untold):
        of_rules = rule_news((logged.event for logged in untold if logged.thread == thread), now)
        ranked.append((Level.WARNING if any(news.pressing for news in of_rules) else Level.NONE, thread))
    _, gravest = max(ranked, key=lambda pair: pair[0])
    return gravest
