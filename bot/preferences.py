"""What a chat has chosen to hear, as values. They are stored."""

from datetime import datetime, time
from typing import NamedTuple

from bot.watch.status import NewsKind
from criteria.conditions import Frozen
from criteria.hazards import Hazard, Level
from criteria.history import JST


class QuietHours(NamedTuple):
    """The quiet hours of every day, in Japan's time."""

    start: time
    end: time

    def cover(self, now: datetime) -> bool:
        clock = now.astimezone(JST).time()
        if self.start < self.end:
            return self.start <= clock < self.end
        return clock >= self.start or clock < self.end


class Preferences(Frozen):
    minimum: Level = Level.ADVISORY
    kinds_off: frozenset[NewsKind] = frozenset()
    hazards_off: frozenset[Hazard] = frozenset()
    advisory_outlooks: bool = False
    medium_chances: bool = False  # 早期注意情報 of 中
    undated_frost: bool = False
    muted_until: datetime | None = None
    quiet_hours: QuietHours | None = None
    held_back: bool = False  # something may have been kept from the chat during its quiet hours
    stations_added: frozenset[str] = frozenset()
    stations_dropped: frozenset[str] = frozenset()

    def muted(self, now: datetime) -> bool:
        paused = self.muted_until is not None and now < self.muted_until
        return paused or (self.quiet_hours is not None and self.quiet_hours.cover(now))
