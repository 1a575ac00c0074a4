"""When what has failed is tried again. Every channel's chats wait by these rules."""

from dataclasses import dataclass, field

from bot.delivery.channel import SendError

_BEFORE_REPEATS_SECONDS = (5, 60, 240)  # where they are few, they are spread out so as to outlast a short outage
MOST_REPEATS = len(_BEFORE_REPEATS_SECONDS)  # of what may have arrived, where a channel cannot send one in silence
LONGEST_ASKED_SECONDS = 3600
GONE_REST_SECONDS = 86400  # the longest, for a chat that has been given up

_PASSING_SECONDS = (1, 30)  # the first rest and the longest
_FIRST_AFTER_REFUSAL_SECONDS = 30
_MOST_DOUBLINGS = 20


def rest(failures: int, first: float, longest: float) -> float:
    """Seconds, after so many failures in a row. Each rest is twice the one before."""
    return min(first * 2.0 ** min(failures - 1, _MOST_DOUBLINGS), longest)


@dataclass(slots=True)
class Wait:
    """One chat's. News ends every part of it but the one that the service asked for."""

    failures: int = 0  # passing ones, in a row
    refusals: int = 0  # in a row
    refusing: set[int | None] = field(default_factory=set)  # threads at rest. The chat's others go on
    asked_until: float = float("-inf")
    _until: float = float("-inf")
    _refusing_until: float = float("-inf")

    @property
    def ends_at(self) -> float:
        return max(self._until, self.asked_until)

    def as_asked(self, seconds: float, now: float) -> None:
        self.asked_until = now + min(seconds, LONGEST_ASKED_SECONDS)

    def after_failure(self, error: SendError, now: float) -> None:
        if error.retry_after:
            self.as_asked(error.retry_after, now)
        if not error.failure.is_refusal and not error.is_only_a_wait:
            self.failures += 1
            self._until = now + rest(self.failures, *_PASSING_SECONDS)

    def before_repeat(self, sends: int, now: float) -> None:
        """Sets the wait after so many sends have had no answer. After the last there is nothing to wait for."""
        self._until = now + (_BEFORE_REPEATS_SECONDS[sends - 1] if sends <= MOST_REPEATS else 0)

    def after_refusal(self, thread: int | None, now: float, longest: float) -> None:
        """Sets the wait after a push was refused. A reply that is refused is not tried again."""
        self.refusals += 1
        self.refusing.add(thread)
        self._refusing_until = now + rest(self.refusals, _FIRST_AFTER_REFUSAL_SECONDS, longest)

    def end(self) -> None:
        self._until = float("-inf")
        self.refusing.clear()

    def end_if_over(self, now: float) -> None:
        if now >= self._refusing_until:
            self.refusing.clear()
