"""One piece of news on one subject, and whether it rings."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import Generic

from bot.store.chats import Told
from bot.watch.status import S
from criteria.hazards import Hazard, Level


class Movement(Enum):
    ROSE = auto()  # or is said again
    AMENDED = auto()  # the same level, in other zones, at another time, or as the other wind hazard
    FELL = auto()
    PASSED = auto()  # came and went before the chat could be told
    WENT_SILENT = auto()


@dataclass(frozen=True)
class News(Generic[S]):
    status: S
    before: Told
    peak: S | None = None  # a higher level that came and went before the chat could be told
    replaces: Hazard | None = None  # the other wind hazard, of which `before` then speaks
    also: tuple[S, ...] = ()  # other stations at the same level
    fallen: S | None = None  # the station that explains a fall, which need not be the highest now
    soundless: bool = False  # whatever its level
    was_muted: bool = False  # it was a mute that kept the peak from the chat

    @property
    def highest(self) -> Level:
        return (self.peak or self.status).level

    @property
    def movement(self) -> Movement:
        status, before = self.status, self.before
        if status.is_lost:
            return Movement.WENT_SILENT
        if status.level < before.level:
            return Movement.FELL
        if not status.level:
            return Movement.PASSED
        if status.level == before.level and (self.replaces or status.gist != before.gist):
            return Movement.AMENDED
        return Movement.ROSE

    @property
    def loud(self) -> bool:
        """Returns whether it rings. Advisory-level news and falls arrive without sound."""
        status, before = self.status, self.before
        if self.soundless:
            return False
        if self.rings_for_peak:
            return True
        if status.level == before.level >= Level.WARNING:
            return self.replaces is not None or status.is_worse_than(before.gist)
        return before.level < status.level >= Level.WARNING

    @property
    def rings_for_peak(self) -> Level | None:
        """Returns the level that was missed, where that is grave and there is no rise to ring for."""
        risen = self.before.level < self.status.level >= Level.WARNING
        return self.peak.level if self.peak and self.peak.level >= Level.DANGER and not risen else None
