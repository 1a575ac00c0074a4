"""One send to one chat, and what follows from how it went. A push is recorded only after it has been sent."""

from collections.abc import Awaitable, Callable
from functools import partial

from bot.chats import Chat
from bot.clock import Clock
from bot.delivery.channel import Channel, Failure, SendError
from bot.delivery.line import LEAST_PUSH, Line, QueuedReply
from bot.delivery.outbox import Push
from bot.delivery.retry import GONE_REST_SECONDS, MOST_REPEATS
from bot.delivery.troubles import Troubles
from bot.store import Store
from bot.store.doubts import Doubt
from bot.tasks import Tasks

_REPLY_ATTEMPTS = 6


class Dispatch:
    def __init__(
        self,
        store: Store,
        clock: Clock,
        tasks: Tasks,
        channel: Channel,
        troubles: Troubles,
        move: Callable[[Chat, Chat], None],
    ) -> None:
        self._store, self._clock, self._tasks = store, clock, tasks
        self._channel, self._troubles, self._move = channel, troubles, move
        self.failing_since: float | None = None  # with nothing getting through to anyone

    def begin(self, line: Line, now: float) -> Callable[[], Awaitable[None]]:
        """Counts the line's next send against the pace, and returns the work of making it."""
        queue = line.parts if line.gravity else line.replies
        if queue is line.parts and not self._channel.repeats_in_silence and line.doubtful_sends > MOST_REPEATS:
            return partial(self._take_as_sent, line)
        self._channel.pace.start(line.chat, now)
        return partial(self._deliver, line, queue)

    async def _take_as_sent(self, line: Line) -> None:
        self._troubles.unconfirmed(line)
        if push := line.sent(line.parts):
            await self._record(line, push)

    async def _deliver(self, line: Line, queue: list[QueuedReply]) -> None:
        outgoing = line.next_of(queue, self._clock.now())
        if queue is line.parts:
            await self._keep(line.chat, line.doubt_during(outgoing, self._clock.now()))
        if error := await self._send(line.chat, outgoing):
            self._failed(line, queue, error)
            if queue is line.parts or error.retry_after:
                await self._keep(line.chat, line.doubt)
            return
        self.failing_since = None
        if push := line.sent(queue):
            await self._record(line, push)
            self._reached(line)

    async def _send(self, chat: Chat, outgoing: QueuedReply) -> SendError | None:
        try:
            sent = await self._channel.send(chat, outgoing.thread, outgoing.message)
        except SendError as error:
            return error
        except Exception as error:
            self._tasks.report(error)
            return SendError(Failure.REFUSED, type(error).__name__)
        finally:
            self._channel.pace.finish(chat, self._clock.seconds())
        if sent is not None and outgoing.message.about:
            self._tasks.start(self._remember(chat, sent, outgoing.message.about))  # no reply waits for a write
        return None

    async def _remember(self, chat: Chat, message: int, about: str) -> None:
        await self._store.database.unlocked()
        with self._store.database.unsynced_transaction():
            self._store.sent_messages.note(chat, message, about, self._clock.now())

    async def _keep(self, chat: Chat, doubt: Doubt) -> None:
        await self._store.database.unlocked()
        with self._store.database.unsynced_transaction():  # no send waits for the disk
            self._store.doubts.keep(chat, doubt)

    async def _record(self, line: Line, push: Push) -> None:
        await self._store.database.unlocked()
        with self._store.transaction():
            push.record()
            self._store.doubts.keep(line.chat, line.doubt)
        # It keeps a place in case more is owed, but its rank only for what has come in meanwhile.
        line.gravity = max(self._store.chats.gravity(line.chat), LEAST_PUSH)

    def _reached(self, line: Line) -> None:
        """Notes that a push has arrived. The chat goes on failing while another of its threads refuses."""
        self._troubles.reached(line)
        line.owed_while_gone = None
        if not line.wait.refusing:
            line.failing, line.wait.refusals = None, 0

    def _failed(self, line: Line, queue: list[QueuedReply], error: SendError) -> None:
        thread, failure, now = queue[0].thread, error.failure, self._clock.seconds()
        self._troubles.log(line, error)
        line.stale = True
        if error.moved_to:
            line.sending = None  # so that its replies move with it
            self._move(line.chat, error.moved_to)
            return
        if failure is Failure.TOPIC_CLOSED and thread is not None and thread not in line.closed:
            line.closed.add(thread)  # the topic is tried again with the next push, since it may have been opened
            return
        line.note_failure(queue, error, self._clock.now())
        line.wait.after_failure(error, now)
        if not failure.is_refusal and self.failing_since is None:
            self.failing_since = now
        if failure.is_refusal and thread is not None:
            line.closed.discard(thread)
        if queue is line.parts:
            self.push_failed(line, thread, error)
        elif failure.is_refusal or line.wait.failures > _REPLY_ATTEMPTS:
            line.give_up_reply()
        if line.has_news:  # it came while this was on its way
            line.wait.end()

    def push_failed(self, line: Line, thread: int | None, error: SendError) -> None:
        now = self._clock.seconds()
        line.push_failed(error, now)
        if error.failure.is_refusal:
            longest = GONE_REST_SECONDS if line.owed_while_gone else self._channel.longest_rest
            line.wait.after_refusal(thread, now, longest)
        elif error.failure is Failure.UNANSWERED and not self._channel.repeats_in_silence:
            line.wait.before_repeat(line.doubtful_sends, now)
        self._troubles.failed(line)
