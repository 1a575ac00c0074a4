"""Gives one channel's chats their turns: pushes before replies, the gravest first, at the channel's pace."""

import asyncio
import contextlib
import logging
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import replace

from bot.chats import Chat, channel_of
from bot.clock import Clock
from bot.delivery.channel import Channel, Failure, SendError
from bot.delivery.dispatch import Dispatch
from bot.delivery.line import LEAST_PUSH, Line, QueuedReply
from bot.delivery.message import Message, parts_of
from bot.delivery.outbox import Outbox
from bot.delivery.troubles import TELL_AFTER_SECONDS, Troubles
from bot.delivery.waiting import Waiting
from bot.store import Store
from bot.store.doubts import NO_DOUBT, Doubt
from bot.tasks import Tasks

logger = logging.getLogger(__name__)

MAX_QUEUED_REPLIES = 500

_VISITS_PER_STEP = 50
_LOCKED_SECONDS = 0.05


class Courier:
    def __init__(
        self, store: Store, clock: Clock, tasks: Tasks, outbox: Outbox, channel: Channel, troubles: Troubles
    ) -> None:
        self._store, self._clock, self._tasks, self._outbox = store, clock, tasks, outbox
        self._channel, self.troubles = channel, troubles
        self._pace, self._waiting = channel.pace, Waiting()
        self.lines: dict[Chat, Line] = {}
        self._dispatch = Dispatch(store, clock, tasks, channel, troubles, self.move)
        self._wake = asyncio.Event()
        self.before_push: list[Callable[[Chat], None]] = []  # each is given the chat whose push is to be worked out
        for chat, doubt in store.doubts.all().items():
            if channel_of(chat) == channel.name:
                self._take_up(chat, doubt)

    @property
    def stalled(self) -> bool:
        """Returns whether nothing has got through to anyone for a long time, and not for want of trying."""
        since = self._dispatch.failing_since
        return since is not None and self._clock.seconds() - since >= TELL_AFTER_SECONDS

    @property
    def sending(self) -> list[asyncio.Task[None]]:
        return [line.sending for line in self.lines.values() if line.sending]

    def serves(self, chat: Chat) -> bool:
        return channel_of(chat) == self._channel.name and self._channel.serves(chat)

    def reply(self, chat: Chat, thread: int | None, message: Message) -> None:
        line = self._line(chat)
        if len(line.replies) >= MAX_QUEUED_REPLIES:
            logger.warning("chat %s asks faster than it can be answered; a reply was dropped", chat)
            return
        parts = parts_of(self._channel.abilities.fit(message), self._channel.max_length(chat))
        line.replies.extend(QueuedReply(thread, part) for part in parts)
        if not line.gravity:
            self._enter(line)

    def visit(self, chat: Chat, gravity: int = LEAST_PUSH) -> None:
        """Gives a turn to a chat that may have news, for which it does not wait."""
        if self.serves(chat):
            line = self._line(chat)
            line.has_news = True
            is_waiting = line.wait.ends_at > self._clock.seconds()
            line.wait.end()
            self._owe(line, gravity)
            if is_waiting:
                self._enter(line)

    def sweep(self, behind: Mapping[Chat, int], owed_to_gone: Mapping[Chat, tuple[int, ...]]) -> None:
        """Takes every chat that is owed something, with how grave it is, and what those given up are owed."""
        for line in list(self.lines.values()):
            is_owed = line.chat in behind or line.chat in owed_to_gone
            if not is_owed and not line.sending and self.serves(line.chat):
                self._forget_troubles(line)
        for chat in filter(self.serves, (*behind, *owed_to_gone)):
            line, owed = self._line(chat), owed_to_gone.get(chat)
            if owed != line.owed_while_gone:
                line.owed_while_gone, line.wait.refusals = owed, 0
                line.wait.end()
            line.wait.end_if_over(self._clock.seconds())
            self._owe(line, behind.get(chat, LEAST_PUSH))
        if not any(line.gravity for line in self.lines.values()):
            self._dispatch.failing_since = None

    def put_down(self, chat: Chat) -> None:
        """Drops a chat's line.

        The chat has lost its address. Only what is stored is kept, as over a restart, in case it comes back.
        """
        if (line := self.lines.pop(chat, None)) and line.sending:
            line.sending.cancel()
        if doubt := self._store.doubts.all().get(chat):
            self._take_up(chat, doubt)

    def start_afresh(self, chat: Chat) -> None:
        """Forgets a chat's failures.

        The chat has another address, to which nothing has been sent and which has asked for no wait.
        """
        self._store.doubts.keep(chat, NO_DOUBT)
        self.put_down(chat)

    def move(self, old: Chat, new: Chat) -> None:
        self._store.chats.migrate(old, new)
        line = self._line(old)
        gravity, line.gravity = line.gravity, 0
        self.visit(new, gravity)
        while line.replies and not line.sending:
            self.reply(new, None, replace(line.replies.pop(0).message, edits=None))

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
        """Sends as `run` does, but returns when all is sent or would have to wait past the time given."""
        deadline = self._clock.seconds() + seconds
        while (wait := self.step()) is not None or self.sending:
            if sending := self.sending:
                await asyncio.wait(sending)
            elif wait is not None and (wait == 0 or self._clock.seconds() + wait <= deadline):
                await self._clock.sleep(wait)
            else:
                return

    def step(self) -> float | None:
        """Starts what may start. Returns the seconds until it is worth calling again, or None if nobody waits."""
        if self._tasks.stopping.is_set():
            return None
        with contextlib.ExitStack() as writing:
            for _ in range(_VISITS_PER_STEP):
                now = self._clock.seconds()
                if self._pace.opens_at() > now or (chat := self._waiting.take(now)) is None:
                    break
                if (line := self.lines.get(chat)) and not line.sending:  # or it comes back when its send ends
                    self._serve(line, now, writing)
        at = self._waiting.next_at()
        return None if at is None else max(0, max(at, self._pace.opens_at()) - self._clock.seconds())

    def _line(self, chat: Chat) -> Line:
        if chat not in self.lines:
            self.lines[chat] = Line(chat)
        return self.lines[chat]

    def _take_up(self, chat: Chat, doubt: Doubt) -> None:
        line = self.lines[chat] = Line(chat, doubt=doubt)
        if doubt.asked_until:
            line.wait.as_asked((doubt.asked_until - self._clock.now()).total_seconds(), self._clock.seconds())

    def _forget_troubles(self, line: Line) -> None:
        """Forgets the troubles of a chat that is owed no push, all but a wait that the service asked for."""
        line.failing = line.owed_while_gone = None
        line.wait.refusals = 0
        line.wait.refusing.clear()
        if line.doubt != NO_DOUBT and line.wait.asked_until <= self._clock.seconds():
            line.doubt = NO_DOUBT
            self._store.doubts.keep(line.chat, line.doubt)
        if line.is_idle:
            del self.lines[line.chat]

    def _owe(self, line: Line, gravity: int) -> None:
        if max(gravity, LEAST_PUSH) > line.gravity:
            line.gravity = max(gravity, LEAST_PUSH)
            self._enter(line)

    def _enter(self, line: Line, not_before: float | None = None) -> None:
        self._waiting.enter(line.chat, line.gravity, not_before)
        self._wake.set()

    def _serve(self, line: Line, now: float, writing: contextlib.ExitStack) -> None:
        database, pushing = self._store.database, bool(line.gravity)
        if not pushing and not line.replies:
            if line.is_idle:
                del self.lines[line.chat]
        elif (opens := max(line.wait.ends_at, self._pace.opens_for(line.chat, reply=not pushing))) > now:
            self._enter(line, opens)
        elif not pushing or (line.parts and not line.stale):
            self._start(line, now)
        elif database.is_locked():
            self._enter(line, now + _LOCKED_SECONDS)
        else:
            if not database.in_transaction:  # one write for the rules judged here and the chats that are owed nothing
                writing.enter_context(database.unsynced_transaction())
            if self._load(line):
                self._start(line, now)
            else:
                self._enter(line)

    def _load(self, line: Line) -> bool:
        chat, abilities, push = line.chat, self._channel.abilities, None
        try:
            for prepare in self.before_push:
                prepare(chat)
            push = self._outbox.next_push(chat, line.wait.refusing, can_answer=abilities.answers)
        except Exception as error:  # one chat's trouble must not stop the rest; a later sweep tries it again
            self._tasks.report(error)
            self._dispatch.push_failed(line, None, SendError(Failure.REFUSED, type(error).__name__))
        line.load(push and replace(push, message=abilities.fit(push.message)), self._channel.max_length(chat))
        if not line.parts:
            line.gravity = 0
        return bool(line.parts)

    def _start(self, line: Line, now: float) -> None:
        line.sending = self._tasks.start(self._take_turn(line, self._dispatch.begin(line, now)))

    async def _take_turn(self, line: Line, work: Callable[[], Awaitable[None]]) -> None:
        try:
            await work()
        finally:
            line.sending = None
            self._enter(line)
