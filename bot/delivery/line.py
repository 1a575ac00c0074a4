"""All that is under way for one chat: its push, its replies, its wait, and what may already have arrived."""

import asyncio
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from bot.chats import Chat
from bot.delivery.channel import Failure, SendError
from bot.delivery.message import Message, parts_of
from bot.delivery.outbox import Push
from bot.delivery.retry import Wait
from bot.store.doubts import NO_DOUBT, Doubt
from criteria.hazards import Level

# Past this, no answer is likelier an outage than a slow line, and a warning that never rang is worse than two rings.
SILENT_REPEATS = timedelta(seconds=180)
LEAST_PUSH, _GRAVE = 1, 2 * Level.DANGER  # gravities. Replies have 0, and the store gives the rest


@dataclass(frozen=True)
class QueuedReply:
    thread: int | None
    message: Message


@dataclass
class Failing:
    """An unbroken run of failed pushes."""

    since: float
    reason: str = ""
    failures: int = 0
    is_refusal: bool = False  # the latest
    said_gone: int = 0  # times in a row
    reported: bool = False


@dataclass(slots=True)
class Line:
    chat: Chat
    gravity: int = 0  # of the push that it may be owed, and 0 if it is owed none
    has_news: bool = False  # since its push was worked out
    owed_while_gone: tuple[int, ...] | None = None  # for one that was given up, as the store last gave it
    push: Push | None = None
    parts: list[QueuedReply] = field(default_factory=list)  # of the push, still to go
    replies: list[QueuedReply] = field(default_factory=list)
    sending: asyncio.Task[None] | None = None
    wait: Wait = field(default_factory=Wait)
    failing: Failing | None = None
    doubt: Doubt = NO_DOUBT
    closed: set[int] = field(default_factory=set)  # topics whose messages go to the chat itself for now
    stale: bool = False  # the push has had to wait, so it is worked out again before it goes on
    _begun: bool = False  # a part of the push has arrived

    @property
    def is_idle(self) -> bool:
        """Returns whether there is nothing to remember of the chat."""
        return not (self.gravity or self.replies or self.sending or self.failing) and self.doubt == NO_DOUBT

    @property
    def doubtful_sends(self) -> int:
        """Returns how often all that the push says may have arrived."""
        return min((self.doubt.sends.get(item, 0) for item in self.push.items), default=0) if self.push else 0

    def load(self, push: Push | None, max_length: int) -> None:
        """Takes the push that is to be sent next.

        A push that is still about the same goes on from the part that failed. One not begun is worded afresh.
        """
        same = push and self.push and (push.thread, push.items) == (self.push.thread, self.push.items)
        if not (same and self._begun):
            self.push, self._begun = push, False
            self.parts.clear()
            if push:
                self.parts.extend(QueuedReply(push.thread, part) for part in parts_of(push.message, max_length))
            if push and not push.items.isdisjoint(self.doubt.sends):
                _mark(self.parts)
        self.stale = self.has_news = False

    def next_of(self, queue: list[QueuedReply], now: datetime) -> QueuedReply:
        """Returns the head of the queue, as it is to be sent."""
        thread, message = queue[0].thread, queue[0].message
        if message.repeat and (queue is self.replies or self._has_rung(now)):
            message = replace(message, loud=False)
        return QueuedReply(None if thread in self.closed else thread, message)

    def doubt_during(self, parcel: QueuedReply, now: datetime) -> Doubt:
        """Returns what a restart is to find. A crash may come before the send, so the gravest news rings once more."""
        may_not_have_left = self.gravity >= _GRAVE and not self.doubtful_sends
        return self._doubt_after(now if parcel.message.loud and not may_not_have_left else self.doubt.rang)

    def sent(self, queue: list[QueuedReply]) -> Push | None:
        """Returns the push, if that was its last part."""
        queue.pop(0)
        self.wait.failures = 0
        if queue is self.replies or not self.push:
            return None
        push, self._begun = self.push, True
        others = {item: sends for item, sends in self.doubt.sends.items() if item not in push.items}
        self.doubt = Doubt(sends=others, rang=self.doubt.rang) if others else NO_DOUBT
        if self.parts:
            return None
        self.push = None
        self.closed.clear()
        return push

    def give_up_reply(self) -> None:
        parcel = self.replies.pop(0)
        self.wait.failures = 0
        if text := parcel.message.if_unsent:
            self.replies.insert(0, QueuedReply(parcel.thread, Message(text, loud=False)))

    def note_failure(self, queue: list[QueuedReply], error: SendError, now: datetime) -> None:
        """Keeps what a failed send says of what may have arrived."""
        if error.failure is Failure.UNANSWERED:
            _mark(queue)
            if queue is self.parts and self.push:
                self.doubt = self._doubt_after(self.doubt.rang if self.push.items <= self.doubt.sends.keys() else now)
        elif error.failure is Failure.TRANSIENT:  # the network is down, so a send just before was probably lost too
            self.doubt = Doubt(sends=self.doubt.sends)
        if error.retry_after:
            self.doubt = self.doubt.model_copy(update={"asked_until": now + timedelta(seconds=error.retry_after)})

    def push_failed(self, error: SendError, now: float) -> None:
        failing = self.failing = self.failing or Failing(now)
        failing.reason, failing.is_refusal = error.reason, error.failure.is_refusal
        failing.failures += 1
        failing.said_gone = failing.said_gone + 1 if error.failure is Failure.CHAT_GONE else 0

    def _doubt_after(self, rang: datetime | None) -> Doubt:
        """Returns the doubt as it is once the push's next part has had no answer."""
        assert self.push
        sends = self.doubt.sends | {item: self.doubt.sends.get(item, 0) + 1 for item in self.push.items}
        return Doubt(sends=sends, rang=rang)

    def _has_rung(self, now: datetime) -> bool:
        lately = self.doubt.rang is not None and now - self.doubt.rang < SILENT_REPEATS
        return lately and self.push is not None and self.push.ringing <= self.doubt.sends.keys()


def _mark(queue: list[QueuedReply]) -> None:
    queue[0] = replace(queue[0], message=replace(queue[0].message, repeat=True))
