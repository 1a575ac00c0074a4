"""Sends one channel's pushes and replies. A push is recorded only after it has been sent, and is never given up on."""

import asyncio
import contextlib
import logging
from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import replace

from bot.clock import Clock
from bot.delivery.channel import Channel, Failure, SendError
from bot.delivery.line import Line, Parcel
from bot.delivery.message import Message, parts_of
from bot.delivery.outbox import Outbox
from bot.delivery.troubles import TELL_AFTER_SECONDS, Troubles
from bot.delivery.waiting import Waiting
from bot.store import Store
from bot.tasks import Tasks

logger = logging.getLogger(__name__)

MAX_QUEUED_REPLIES = 500

_REPLY, _LEAST_PUSH = 0, 1  # gravities; the store gives the rest
_REPLY_ATTEMPTS = 6
_LONGEST_WAIT_SECONDS = 30
_VISITS_PER_STEP = 50


class Courier:
    def __init__(
        self, store: Store, clock: Clock, tasks: Tasks, outbox: Outbox, channel: Channel, troubles: Troubles
    ) -> None:
        self._store, self._clock, self._tasks, self._outbox = store, clock, tasks, outbox
        self._channel, self.troubles = channel, troubles
        self._pace, self._waiting = channel.pace, Waiting()
        self._due: dict[int, int] = {}  # chats that may be owed a push, and its gravity
        self._lines: dict[int, Line] = {}
        self.sending: dict[asyncio.Task[None], int] = {}  # and to which chat
        self._failing_since: float | None = None
        self._wake = asyncio.Event()
        self.before_push: list[Callable[[int], None]] = []  # each is given the chat whose push is to be worked out

    @property
    def stalled(self) -> bool:
        """Nothing has got through to anyone for a long time, and not for want of trying."""
        return self._failing_since is not None and self._clock.seconds() - self._failing_since >= TELL_AFTER_SECONDS

    def serves(self, chat: int) -> bool:
        return self._channel.serves(chat)

    def reply(self, chat: int, thread: int | None, message: Message) -> None:
        line = self._lines.setdefault(chat, Line(self._channel.max_length(chat)))
        if len(line.replies) >= MAX_QUEUED_REPLIES:
            logger.warning("chat %d asks faster than it can be answered; a reply was dropped", chat)
            return
        line.replies.extend(Parcel(thread, part) for part in parts_of(message, line.max_length))
        if chat not in self._due:
            self._enter(chat)

    def visit(self, chat: int, gravity: int = _LEAST_PUSH) -> None:
        """Has the chat looked at, in case it is owed something."""
        gravity = max(gravity, _LEAST_PUSH)
        self.troubles.try_again(chat)
        if gravity > self._due.get(chat, _REPLY) and self._channel.serves(chat):
            self._due[chat] = gravity
            self._enter(chat)

    def sweep(self, behind: Mapping[int, int]) -> None:
        """`behind` is every chat that is owed something, and how grave it is."""
        for chat in self.troubles.sweep(behind):
            self.visit(chat, behind.get(chat, _LEAST_PUSH))
        self._failing_since = self._failing_since if self._due else None

    def start_afresh(self, chat: int) -> None:
        """The chat has another address, or none. What it is owed is in the store, and the rest is forgotten."""
        for task in [task for task, to in self.sending.items() if to == chat]:
            task.cancel()
        self._lines.pop(chat, None)
        self._due.pop(chat, None)
        self.troubles.start_afresh(chat)

    def move(self, old: int, new: int) -> None:
        self._store.chats.migrate(old, new)
        self.visit(new, self._due.pop(old, _LEAST_PUSH))
        if (line := self._lines.get(old)) and not line.busy:
            while line.replies:
                self.reply(new, None, replace(line.replies.popleft().message, edits=None))

    async def run(self) -> None:
        while True:
            self._wake.clear()
            wait = self.step()
            if wait == 0:
                await asyncio.sleep(0)
                continue
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(wait):
                    await self._wake.wait()

    async def drain(self, seconds: float = 120) -> None:
        """As `run`, but returns when all is sent or would have to wait past the time given."""
        deadline = self._clock.seconds() + seconds
        while (wait := self.step()) is not None or self.sending:
            if self.sending:
                await asyncio.wait(self.sending)
            elif wait is not None and (wait == 0 or self._clock.seconds() + wait <= deadline):
                await self._clock.sleep(wait)
            else:
                return

    def _enter(self, chat: int, not_before: float | None = None) -> None:
        self._waiting.enter(chat, self._due.get(chat, _REPLY), not_before)
        self._wake.set()

    def step(self) -> float | None:
        """Starts what may start. Returns the seconds until it is worth calling again, or None if nobody waits."""
        if self._tasks.stopping.is_set():
            return None
        # One write for the rules judged here and the chats that are owed nothing, and no send waits for the disk.
        with self._store.database.unsynced_transaction():
            for _ in range(_VISITS_PER_STEP):
                now = self._clock.seconds()
                if self._pace.opens_at() > now or (chat := self._waiting.take(now)) is None:
                    break
                self._serve(chat, now)
        at = self._waiting.next_at()
        return None if at is None else max(0, max(at, self._pace.opens_at()) - self._clock.seconds())

    def _serve(self, chat: int, now: float) -> None:
        line = self._lines.setdefault(chat, Line(self._channel.max_length(chat)))
        if line.busy:
            return  # it comes back when its send ends
        pushing = chat in self._due
        if not pushing and not line.replies:
            del self._lines[chat]
        elif (opens := max(line.not_before, self._pace.opens_for(chat, reply=not pushing))) > now:
            self._enter(chat, opens)
        elif pushing and (line.stale or not line.parts) and not self._load(chat, line):
            self._enter(chat)
        else:
            line.busy = True
            self._pace.start(chat, now)
            task = self._tasks.start(self._send(chat, line, line.parts if pushing else line.replies))
            self.sending[task] = chat
            task.add_done_callback(self.sending.pop)

    def _load(self, chat: int, line: Line) -> bool:
        try:
            for prepare in self.before_push:
                prepare(chat)
            line.load(self._outbox.next_push(chat, self.troubles.refusing(chat)))
        except Exception as error:  # one chat's trouble must not stop the rest; the next sweep tries it again
            self._tasks.report(error)
            self.troubles.failed(chat, None, SendError(Failure.REFUSED, type(error).__name__))
            line.load(None)
        if not line.parts:
            del self._due[chat]
        return bool(line.parts)

    async def _send(self, chat: int, line: Line, queue: deque[Parcel]) -> None:
        parcel = line.next_of(queue, self._clock.seconds())
        try:
            try:
                await self._channel.send(chat, parcel.thread, parcel.message)
            finally:
                line.busy = False
                self._pace.finish(chat, self._clock.seconds())
        except SendError as error:
            self._failed(chat, line, queue, error)
        except Exception as error:
            self._tasks.report(error)
            self._failed(chat, line, queue, SendError(Failure.REFUSED, type(error).__name__))
        else:
            self._failing_since = None
            if push := line.sent(queue):
                push.record()
                self.troubles.reached(chat)
                # It keeps a place in case more is owed, but its rank only for what has come in meanwhile.
                self._due[chat] = max(self._store.chats.gravity(chat), _LEAST_PUSH)
        finally:
            self._enter(chat)

    def _failed(self, chat: int, line: Line, queue: deque[Parcel], error: SendError) -> None:
        thread, failure = queue[0].thread, error.failure
        self.troubles.log(chat, error, repeated=bool(line.failures))
        line.stale = True
        if failure is Failure.MOVED:
            self.move(chat, error.moved_to)
            return
        if failure is Failure.TOPIC_CLOSED and thread is not None and thread not in line.closed:
            line.closed.add(thread)  # the topic is tried again with the next push, since it may have been opened
            return
        if queue is line.parts:
            self.troubles.failed(chat, thread, error)
        if not failure.is_refusal:
            self._back_off(line, queue, error)
        elif thread is not None:
            line.closed.discard(thread)
        if queue is line.replies and (failure.is_refusal or line.failures > _REPLY_ATTEMPTS):
            line.give_up_reply()

    def _back_off(self, line: Line, queue: deque[Parcel], error: SendError) -> None:
        now = self._clock.seconds()
        if self._failing_since is None:
            self._failing_since = now
        if error.failure is Failure.TOO_FAST and error.retry_after:
            line.not_before = now + error.retry_after
            return
        if error.failure is Failure.UNANSWERED:
            line.unanswered(queue, now)
        else:
            line.unreachable()
        line.not_before = now + max(error.retry_after, min(2 ** min(line.failures, 10), _LONGEST_WAIT_SECONDS))
        line.failures += 1
