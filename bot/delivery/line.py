"""What is under way for one chat: the parts of a push, replies, and what may already have arrived."""

from collections import deque
from dataclasses import dataclass, field, replace

from bot.delivery.message import Message, parts_of
from bot.delivery.outbox import Item, Push

# Past this, no answer is likelier an outage than a slow line, and a warning that never rang is worse than two rings.
SILENT_REPEATS_SECONDS = 180


@dataclass(frozen=True)
class Parcel:
    thread: int | None
    message: Message


@dataclass
class Line:
    max_length: int
    push: Push | None = None
    parts: deque[Parcel] = field(default_factory=deque)  # of the push, still to go
    replies: deque[Parcel] = field(default_factory=deque)
    busy: bool = False
    failures: int = 0
    not_before: float = float("-inf")
    closed: set[int] = field(default_factory=set)  # topics whose messages go to the chat itself for now
    stale: bool = False  # the push has had to wait, so it is worked out again before it goes on
    _begun: bool = False  # a part of the push has arrived
    _unconfirmed: frozenset[Item] = frozenset()  # may have arrived
    _silent_until: float = float("-inf")

    def load(self, push: Push | None) -> None:
        """A push that is still about the same goes on from the part that failed. One not begun is worded afresh."""
        same = push and self.push and (push.thread, push.items) == (self.push.thread, self.push.items)
        if not (same and self._begun):
            self.push, self._begun = push, False
            self.parts.clear()
            if push:
                self.parts.extend(Parcel(push.thread, part) for part in parts_of(push.message, self.max_length))
            if push and not push.items.isdisjoint(self._unconfirmed):
                self._mark(self.parts)
        self.stale = False

    def next_of(self, queue: deque[Parcel], now: float) -> Parcel:
        """The head of the queue, as it is to be sent."""
        thread, message = queue[0].thread, queue[0].message
        if message.repeat:
            has_rung = now < self._silent_until
            rings_anew = queue is self.parts and self.push and not self.push.ringing <= self._unconfirmed
            if queue is self.replies or (has_rung and not rings_anew):
                message = replace(message, loud=False)
        return Parcel(None if thread in self.closed else thread, message)

    def sent(self, queue: deque[Parcel]) -> Push | None:
        """Returns the push, if that was its last part."""
        queue.popleft()
        self.failures = 0
        self._begun = self._begun or queue is self.parts
        if queue is self.replies or self.parts:
            return None
        push, self.push, self._unconfirmed = self.push, None, frozenset()
        self.closed.clear()
        return push

    def give_up_reply(self) -> None:
        parcel = self.replies.popleft()
        self.failures = 0
        if text := parcel.message.if_unsent:
            self.replies.appendleft(Parcel(parcel.thread, Message(text, loud=False)))

    def unanswered(self, queue: deque[Parcel], now: float) -> None:
        self._mark(queue)
        if queue is self.parts and self.push:
            if not self.push.items <= self._unconfirmed:
                self._silent_until = now + SILENT_REPEATS_SECONDS
            self._unconfirmed |= self.push.items

    def unreachable(self) -> None:
        """The network is down, so an unanswered send just before was probably lost with it."""
        self._silent_until = float("-inf")

    @staticmethod
    def _mark(queue: deque[Parcel]) -> None:
        queue[0] = replace(queue[0], message=replace(queue[0].message, repeat=True))
