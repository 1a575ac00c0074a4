"""Judges the chats' own rules: only those that something has touched, and none before it has to be.

A chat's rules are judged just before its next push is worked out, so a warning and the rule that it meets share a
message, and no chat's first send waits for another chat's rules. The rest follow in the background, gravest first.
"""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Collection, Mapping
from datetime import datetime, timedelta
from functools import cache
from itertools import islice

from bot.chats import DESTINATION, Chat, channel_of
from bot.delivery.couriers import Couriers
from bot.feeds.feed import PollContext
from bot.notices import RuleBroken, RuleResumed
from bot.own_rules import course
from bot.own_rules.course import Judgement, Moment
from bot.own_rules.facts import Facts
from bot.own_rules.pausing import standing_after
from bot.polling.rule_facts import StoredFacts
from bot.reports import Source
from bot.store.errors import StoreError
from bot.store.own_rules.events import gravity_of
from bot.store.own_rules.rules import RuleRow
from bot.watch.outage import warnings_subject
from bot.watch.sight import LONG_AGO

logger = logging.getLogger(__name__)

_CHATS_PER_TURN = 20
_LOOKED_AT = (Source.JSON, Source.XML)
_RETRY_BROKEN = timedelta(minutes=10)


class RulePoll:
    def __init__(self, context: PollContext, courier: Couriers, catch_up: Callable[[], Awaitable[None]]) -> None:
        """Takes `catch_up`, which returns once what happened during a stop has been fetched, as far as it can be."""
        self._store, self._clock, self._tasks = context.store, context.clock, context.tasks
        self._catalogue, self._operators, self._courier = context.catalogue, context.operators, courier
        self._rules, self._fetch_history = context.store.own_rules, catch_up
        self._started = self._clock.seconds()
        self._waiting: dict[Chat, set[int]] = {}  # by chat, the rules to be judged, gravest first
        self._last_change = self._store.states.last_change()
        self._last_reading: datetime | None = None
        self._last_round: datetime | None = None
        self._wants_round = False
        self._looks: dict[Source, datetime] = {}  # when the map and the feed were last asked for
        self._feed_was_seen = True
        self._caught_up: datetime | None = None
        courier.before_push.append(self._judge_chat)

    def facts(self, now: datetime, *, strictly: bool = False) -> Facts:
        return StoredFacts(self._store, self._catalogue.gazetteer.area, now, self._clock.slept, strictly=strictly)

    @property
    def _looked(self) -> datetime | None:
        """Returns the time since which both sources have been asked for. Before the map has, nothing is judged."""
        return min(self._looks.get(source, LONG_AGO) for source in _LOOKED_AT) if Source.JSON in self._looks else None

    def note_look(self, source: Source, began: datetime) -> None:
        """Notes that the map or the feed was asked for at this time, with or without success."""
        self._looks[source] = began
        if source is Source.XML:
            is_seen = self._store.unseen.sight((), self._clock.now()).rivers().present.sure
            if self._feed_was_seen and not is_seen:  # no change will say that their rivers and 速報 are unknown
                self._queue(self._rules.due(None))
            self._feed_was_seen = is_seen

    def note_readings(self) -> None:
        if (newest := self._store.sources.health(Source.OBSERVATIONS).newest) != self._last_reading:
            self._last_reading = newest
            self._queue(self._rules.on_stations())

    def awaits_a_look(self) -> bool:
        """Returns whether a rule's time has come since the map or the feed was last asked for."""
        at = self._rules.next_appointment(after=self._looked)
        return at is not None and at <= self._clock.now()

    def start_round(self) -> None:
        if self._looked:
            self._wants_round = True
            self._tasks.start_once("rules", self._judge_waiting)

    def _judge_chat(self, chat: Chat) -> None:
        if self._looked:
            now = self._clock.now()
            if ids := self._waiting.pop(chat, set()) | self._rules.touched_in_chat(chat, self._last_change, now):
                self._judge(ids, now)

    async def _judge_waiting(self) -> None:
        while self._wants_round or self._waiting:
            if self._wants_round:
                self._begin_round()
            chats = list(islice(self._waiting, _CHATS_PER_TURN))
            if ids := [rule for chat in chats for rule in self._waiting.pop(chat)]:
                for chat, gravity in self._judge(ids, self._clock.now()).items():
                    if not self._store.chats.is_gone(chat):
                        self._courier.visit(chat, gravity)
                await asyncio.sleep(0)

    def _begin_round(self) -> None:
        """Queues what the warnings have touched, then what is due, then what was already waiting."""
        now, earlier = self._clock.now(), self._waiting
        can_trust_times = self._last_round is not None and self._last_round <= now
        self._waiting = {}
        self._queue(self._rules.touched_after(self._last_change))
        self._queue(self._rules.due(now if can_trust_times else None))
        self._queue({rule: chat for chat, rules in earlier.items() for rule in rules})
        self._last_change, self._last_round, self._wants_round = self._store.states.last_change(), now, False

    def _queue(self, chats_by_rule: Mapping[int, Chat]) -> None:
        for rule, chat in chats_by_rule.items():
            self._waiting.setdefault(chat, set()).add(rule)

    async def _catch_up(self) -> None:
        began = self._clock.now()
        await self._fetch_history()
        self._caught_up = began
        self.start_round()

    def _moment(self, now: datetime) -> Moment:
        outages = cache(self._store.states.outages)
        return Moment(
            now=now,
            facts=self.facts(now),
            fresh_facts=self.facts(now, strictly=True),
            seen_until=min(self._looked or now, now),
            caught_up=self._caught_up,
            running_since=now - timedelta(seconds=self._clock.seconds() - self._started),
            in_outage=lambda area: warnings_subject(area) in outages(),
            sure_of_time=self._clock.is_checked,
        )

    def _judge(self, ids: Collection[int], now: datetime) -> dict[Chat, int]:
        """Returns the chats that have something to hear, and how grave it is."""
        owed: dict[Chat, int] = {}
        moment = self._moment(now)
        with self._store.transaction():
            for row in self._rules.rows(ids):
                if gravity := self._judge_one(row, moment):
                    owed[row.chat] = max(gravity, owed.get(row.chat, 0))
        return owed

    def _judge_one(self, row: RuleRow, moment: Moment) -> int:
        pause = row.pause
        ended = pause if pause and pause.ends <= moment.now else None
        if pause and pause.has_begun(moment.now):
            self._rules.rest(row, pause.ends, pause.begins or moment.now)
            if not ended:
                return 0
        try:
            rule, standing = row.read()
            if ended:
                standing = standing_after(ended, rule, moment.facts)
            step = course.advance(rule, standing, moment)
        except StoreError:
            raise
        except Exception as error:  # one rule must not cost the others
            return self._broke(row, error, moment.now)
        if ended:
            step = self._woken(row, step, ended.ends, moment.now)
        due = min(step.due, pause.begins) if pause and pause.begins and not ended else step.due
        self._rules.record(row.id, step.standing, step.events, due, step.appointment)
        if step.lacks_history:
            self._tasks.start_once("catch-up", self._catch_up)
        if row.broken:
            self._store.notices.post(row.chat, row.thread, RuleBroken(name=row.name, mended=True), moment.now)
        return max(map(gravity_of, step.events), default=int(row.broken or ended is not None))

    def _woken(self, row: RuleRow, step: Judgement, at: datetime, now: datetime) -> Judgement:
        """Ends a pause that has run out. The rule's push says so if there is one, and otherwise a notice."""
        self._rules.wake(row.id, row.name, step.standing, at)
        if not step.events:
            self._store.notices.post(row.chat, row.thread, RuleResumed(name=row.name), now)
        return step._replace(events=[event.model_copy(update={"ends_a_pause": True}) for event in step.events])

    def _broke(self, row: RuleRow, error: Exception, now: datetime) -> int:
        """Sets aside a rule that cannot be judged. The chat and the operators hear of it once."""
        self._rules.mark_broken(row.id, now + _RETRY_BROKEN)
        if row.broken:
            return 0
        logger.error("rule %d of chat %s cannot be judged: %s", row.id, row.chat, type(error).__name__)
        self._store.notices.post(row.chat, row.thread, RuleBroken(name=row.name), now, loud=True)
        notice = RuleBroken(name=row.name, chat=row.chat)
        self._operators.tell(notice, loud=False, but=row.chat if channel_of(row.chat) == DESTINATION else None)
        return 1
