"""The time that a question about the past is about."""

from collections.abc import Collection
from datetime import datetime, timedelta
from typing import NamedTuple

from bot.language.times.periods import Period
from bot.store.timeline.spells import Selection
from bot.watch.sight import FOREVER, LONG_AGO
from bot.watch.spells import Spell

_INSTANT = timedelta(milliseconds=1)


class Span(NamedTuple):
    start: datetime
    end: datetime
    is_over: bool = False  # then its end belongs to what follows, as midnight does to the new day

    def holds(self, moment: datetime) -> bool:
        return self.start <= moment and not self.precedes(moment)

    def precedes(self, moment: datetime) -> bool:
        return self.end <= moment if self.is_over else self.end < moment

    def touches(self, spell: Spell) -> bool:
        return not self.precedes(spell.start) and (spell.end > self.start or spell.start >= self.start)

    def of(self, areas: Collection[str]) -> Selection:
        return Selection(areas, self.start, self.end - _INSTANT if self.is_over else self.end)


def span_of(period: Period | None, now: datetime) -> Span:
    """Returns the part of a period that has passed, or the whole record if there is no period."""
    if period is None:
        return Span(LONG_AGO, FOREVER)
    start, end = period.span(now)
    return Span(min(start, now), min(end, now), is_over=start < end < now)
