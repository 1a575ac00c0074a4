"""Works out a chat's next push at the moment it can be sent, so there is never a stale queue."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import partial

from bot.chats import Chat
from bot.clock import Clock
from bot.delivery.basis import PushBasis, id_of_event
from bot.delivery.message import Message, PushData, id_of, timestamp
from bot.delivery.news import News
from bot.delivery.owed import Briefing, owed
from bot.delivery.rule_news import RuleNews, rule_news
from bot.notices import Notice, Unconfirmed
from bot.preferences import Preferences
from bot.store import Store
from bot.store.chats import Subscription
from bot.store.notices import PostedNotice
from bot.store.own_rules.events import LoggedEvent
from bot.watch.status import Kind, Subject
from criteria.hazards import Hazard, Level

# The last argument of both is whether the chat can answer.
Compose = Callable[[Chat, Sequence[PushBasis], Sequence[tuple[RuleNews, LoggedEvent]], bool], Message]
Word = Callable[[Notice, bool], str]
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
    def __init__(self, store: Store, clock: Clock, compose: Compose, word: Word, stations_for: StationsFor) -> None:
        self._store, self._clock, self._stations_for = store, clock, stations_for
        self._compose, self._word = compose, word

    def next_push(self, chat: Chat, skipped: Collection[int | None] = (), *, can_answer: bool = True) -> Push | None:
        """All that one of the chat's threads has not heard of the weather and its rules, or else its oldest notice."""
        chats = self._store.chats
        preferences, cursor = chats.preferences(chat), self._store.states.last_change()
        now = self._clock.now()
        if preferences.quiet_hours and preferences.quiet_hours.cover(now) and not preferences.held_back:
            chats.prefer(chat, preferences.model_copy(update={"held_back": True}))
        owing = []
        for subscription in (each for each in chats.subscriptions(chat) if each.thread not in skipped):
            grounds = self._grounds(subscription, preferences, now)
            briefing = grounds.briefing
            if briefing.news or briefing.greeting:
                owing.append(grounds)
            elif briefing.settles_something:
                chats.record_told(subscription, briefing.told, cursor, briefing.held_after)
        untold = [each for each in self._store.own_rules.untold(chat) if each.thread not in skipped]
        if owing or untold:
            thread = _gravest_thread([each.briefing for each in owing], untold, now)
            together = [each for each in owing if each.briefing.subscription.thread == thread]
            events = [each for each in untold if each.thread == thread]
            return self._news(chat, thread, together, events, cursor, can_answer)
        mute_is_over = (preferences.muted_until or preferences.held_back) and not preferences.muted(now)
        if mute_is_over and not skipped and self._clock.is_checked:
            chats.prefer(chat, preferences.model_copy(update={"muted_until": None, "held_back": False}))
        for posted in self._store.notices.waiting_for(chat):
            if posted.thread not in skipped:
                return self._notice(chat, posted, now, can_answer)
        return None

    def _notice(self, chat: Chat, posted: PostedNotice, now: datetime, can_answer: bool) -> Push:
        text, items = self._word(posted.notice, can_answer), frozenset({_id_of_notice(chat, posted)})
        message = Message(text, loud=posted.loud, facts=partial(_facts_of_notice, chat, posted, now))
        discard = partial(self._store.notices.discard, posted)
        return Push(posted.thread, message, discard, items, items, isinstance(posted.notice, Unconfirmed))

    def _news(
        self,
        chat: Chat,
        thread: int | None,
        grounds: Sequence[PushBasis],
        untold: Sequence[LoggedEvent],
        cursor: int,
        can_answer: bool,
    ) -> Push:
        of_rules = rule_news((each.event for each in untold), self._clock.now())
        briefings, latest = [each.briefing for each in grounds], {each.event.name: each for each in untold}
        rings: dict[Item, bool] = {id_of_event(chat, latest[each.event.name]): each.loud for each in of_rules}
        for briefing in briefings:
            area = briefing.subscription.area
            if briefing.greeting:
                rings[id_of(area, *sorted(map(str, briefing.told.items())))] = briefing.loud
            rings |= {_item(area, news): news.loud for news in briefing.news}
        return Push(
            thread,
            self._compose(chat, grounds, [(each, latest[each.event.name]) for each in of_rules], can_answer),
            record=lambda: self._record(chat, briefings, untold, cursor),
            items=frozenset(rings),
            ringing=frozenset(item for item, loud in rings.items() if loud),
        )

    def _grounds(self, subscription: Subscription, preferences: Preferences, now: datetime) -> PushBasis:
        area, cursor = subscription.area, subscription.cursor

        def heeds(subject: Subject) -> bool:
            if subscription.by_region and subject.kind in (Kind.OBSERVED, Kind.OUTLOOK):
                return False  # a whole region's would bury its warnings
            if subject.kind is not Kind.OBSERVED:
                return True
            return subject.station in self._stations_for(area, Hazard(subject.key), preferences)

        told = self._store.chats.told(subscription.chat, area)
        changes = [] if cursor is None else self._store.states.changes_after(area, cursor)
        held = []
        if subscription.held_after is not None and cursor is not None and not preferences.muted(now):
            held = self._store.states.changes_after(area, subscription.held_after)
        states = self._store.states.of_area(area)
        return PushBasis(
            owed(subscription, preferences, told, states, changes, held, heeds, now), states, changes, heeds
        )

    def _record(self, chat: Chat, briefings: Sequence[Briefing], untold: Sequence[LoggedEvent], cursor: int) -> None:
        with self._store.transaction():
            if untold:
                self._store.own_rules.mark_told(chat, [each.id for each in untold])
            for briefing in briefings:
                self._store.chats.record_told(briefing.subscription, briefing.told, cursor, briefing.held_after)


def _item(area: str, news: News) -> Item:
    status = news.status
    issued_at = status.at.timestamp() if status.kind is Kind.ISSUED else None  # a reading's time moves on by itself
    return id_of(area, status.kind, status.hazard, status.level, status.gist, news.highest, issued_at)


def _id_of_notice(chat: Chat, posted: PostedNotice) -> str:
    """SQLite gives a deleted row's number to the next."""
    return id_of(chat, posted.id, posted.written.timestamp(), posted.notice.model_dump_json())


def _facts_of_notice(chat: Chat, posted: PostedNotice, now: datetime) -> PushData:
    own_id = _id_of_notice(chat, posted)
    change = {"id": own_id, "kind": "notice", "time": timestamp(posted.written), "loud": posted.loud}
    return PushData(now, posted.loud, [{**change, "notice": posted.notice.kind}])


def _gravest_thread(briefings: Sequence[Briefing], untold: Sequence[LoggedEvent], now: datetime) -> int | None:
    """A rule that is pressing ranks with a warning, and JMA's word goes first among equals."""
    ranked = [
        (max((news.highest for news in each.news), default=Level.NONE), each.subscription.thread) for each in briefings
    ]
    for thread in dict.fromkeys(each.thread for each in untold):
        of_rules = rule_news((each.event for each in untold if each.thread == thread), now)
        ranked.append((Level.WARNING if any(each.pressing for each in of_rules) else Level.NONE, thread))
    return max(ranked, key=lambda each: each[0])[1]
