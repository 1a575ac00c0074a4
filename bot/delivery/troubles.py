"""What the log and the operators are to hear of those whom pushes do not reach."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import NamedTuple

from bot.chats import Chat
from bot.clock import Clock
from bot.delivery.channel import SendError
from bot.delivery.line import Line
from bot.notices import Notice, Unconfirmed
from bot.store import Store

TELL_AFTER_SECONDS = 600


class TroubleReport(NamedTuple):
    """What the operators are to hear of a failure or a recovery."""

    notice: Notice
    loud: bool
    about: Chat | None = None  # a chat that is not to get it, even if it is an operator


class Troubles(ABC):
    def __init__(self, store: Store, clock: Clock) -> None:
        self._store, self._clock = store, clock
        self._untold: list[TroubleReport] = []

    @abstractmethod
    def log(self, line: Line, error: SendError) -> None:
        """Logs any send that fails, be it a push or a reply, before the line has noted it."""

    @abstractmethod
    def failed(self, line: Line) -> None: ...

    @abstractmethod
    def reached(self, line: Line) -> None:
        """Notes that a push has arrived, before the line forgets how it was failing."""

    def unconfirmed(self, line: Line) -> None:
        """Reports a chat that never answered.

        Its push may have arrived several times, and is sent no more. Among operators, the telling ends here.
        """
        assert line.push
        if not line.push.is_of_unconfirmed:
            headline = line.push.message.text.partition("\n")[0]
            notice = Unconfirmed(chat=line.chat, headline=headline, sends=line.doubtful_sends)
            self._untold.append(TroubleReport(notice, True, about=line.chat))

    def reports(self, lines: Mapping[Chat, Line]) -> list[TroubleReport]:
        """Returns what has changed since this was last asked."""
        untold, self._untold = self._untold, []
        return self._changes(lines) + untold

    @abstractmethod
    def _changes(self, lines: Mapping[Chat, Line]) -> list[TroubleReport]: ...

    def _is_overdue(self, line: Line) -> bool:
        """Returns whether it has failed for long enough to be reported.

        A restart begins the count again, so the age of what is owed counts too.
        """
        assert line.failing
        if max(self._clock.seconds(), line.wait.asked_until) - line.failing.since >= TELL_AFTER_SECONDS:
            return True
        owed_since = self._store.chats.owed_since(line.chat) if line.failing.failures > 1 else None
        return owed_since is not None and (self._clock.now() - owed_since).total_seconds() >= TELL_AFTER_SECONDS
