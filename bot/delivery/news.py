"""One piece of news on one subject, and whether it rings."""

from dataclasses import dataclass

from bot.store.chats import Told
from bot.watch.status import (
    EarlyWarning,
    Issued,
    Observed,
    Status,
)
from criteria.hazards import Hazard, Level


@dataclass(frozen=True)
class News:
    status: Status
    before: Told
    peak: Status | None = None  # a higher level that came and went before the chat could be told
    replaces: Hazard | None = None  # the other wind hazard, of which `before` then speaks
    also: tuple[Observed, ...] = ()  # other stations at the same level
    fallen: Observed | None = None  # the station that explains a fall, which need not be the highest now
    warned: bool = False  # of an observation: JMA's warning for its hazard is in force
    was_muted: bool = False  # it was a mute that kept the peak from the chat

    @property
    def highest(self) -> Level:
        return (self.peak or self.status).level

    @property
    def loud(self) -> bool:
        """Advisory-level news, falls, 早期注意情報, and readings that only bear out a warning arrive without sound."""
        status, before = self.status, self.before
        if self.warned or isinstance(status, EarlyWarning):
            return False
        if self.rings_for_peak:
            return True
        if status.level == before.level >= Level.WARNING and isinstance(status, Issued):
            return self.replaces is not None or not status.has_shrunk_from(before.gist)
        return before.level < status.level >= Level.WARNING

    @property
    def rings_for_peak(self) -> Level | None:
        """The level that was missed, where that is grave and there is no rise to ring for."""
        risen = self.before.level < self.status.level >= Level.WARNING
        return self.peak.level if self.peak and self.peak.level >= Level.DANGER and not risen else None
