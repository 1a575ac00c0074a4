"""The lines of a 経過表: what JMA issued in an area, and when kijun could not tell."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from enum import Enum, auto
from typing import NamedTuple

from bot.facts.history import PastChange, entries
from bot.facts.span import Span
from bot.places.area import Area
from bot.reports import Issuance
from bot.store import Store
from bot.watch.sight import FOREVER, Sight, Unknown, Unseen, within
from bot.watch.status import Bulletin, Issued, NewsKind, Reason
from criteria.hazards import Level

_A_POLL = timedelta(minutes=1)  # by which the last looks at the map and at the feed differ


class HappeningKind(Enum):
    CARRIED = auto()  # in force when the report begins
    ISSUED = auto()
    FOUND = auto()  # first seen as 継続, so issued at some time before
    MISSED = auto()  # its end was never seen
    RAISED = auto()
    LOWERED = auto()
    SWITCHED = auto()  # between 暴風 and 暴風雪
    AMENDED = auto()
    LIFTED = auto()
    CANCELLED = auto()


class Happening(NamedTuple):
    at: datetime
    area: Area
    step: HappeningKind
    status: Issued | Bulletin
    before: Issuance | None = None

    @property
    def gravity(self) -> Level:
        """Returns the higher of the level that it reached and the one that it left."""
        own = self.status.issuance.level if isinstance(self.status, Issued) else Level.WARNING
        return max(own, self.status.level, self.before.level if self.before else Level.NONE)


class Lost(Enum):
    """What could not be confirmed."""

    WARNINGS = auto()
    RIVERS = auto()
    BULLETINS = auto()


def happenings_in(store: Store, area: Area, span: Span, most: int) -> list[Happening]:
    """Returns what was already in force, then each change, oldest first. Of the changes, it reads at most so many."""
    selection, start = span.of([area.code]), span.start
    at_start = selection._replace(end=start)
    carried: list[Issued | Bulletin] = [
        spell.status for spell in store.spells.touching(at_start) if spell.start < start < spell.end
    ]
    carried += {
        subject: status.model_copy(update={"cancelled": False})
        for subject, status in store.spells.bulletins(at_start)
        if status.at < start < status.until
    }.values()
    found = [Happening(start, area, HappeningKind.CARRIED, status) for status in carried]
    for entry in reversed(entries(store, selection, (NewsKind.ISSUED, NewsKind.BULLETIN), most)):
        if isinstance(status := entry.change.status, Issued | Bulletin):
            found.append(Happening(status.at, area, _step(status, entry), status, entry.before))
    return found


def unseen_in(sight: Sight, area: Area, span: Span, began: datetime) -> Iterator[tuple[Unseen, Lost]]:
    """Yields each time that was not seen, whole, but for those that lie within a loss of the warnings."""

    def touching(unknown: Unknown) -> list[Unseen]:
        recorded = within(unknown.times, began, FOREVER)
        return [unseen for unseen in recorded if not span.precedes(unseen.start) and unseen.end > span.start]

    everything = touching(sight.warnings(area))
    yield from ((unseen, Lost.WARNINGS) for unseen in everything)
    for lost, unknown in ((Lost.RIVERS, sight.rivers()), (Lost.BULLETINS, sight.bulletins(area))):
        for unseen in touching(unknown):
            if not any(loss.start <= unseen.start + _A_POLL and unseen.end <= loss.end for loss in everything):
                yield unseen, lost


def _step(status: Issued | Bulletin, entry: PastChange) -> HappeningKind:
    reason, before = entry.change.reason, entry.before
    if not status.level:
        return HappeningKind.CANCELLED if status.cancelled else HappeningKind.LIFTED
    if reason is Reason.AMENDED:
        return HappeningKind.AMENDED
    if isinstance(status, Bulletin):
        return HappeningKind.ISSUED
    if reason is Reason.MISSED:
        return HappeningKind.MISSED
    if status.continued:
        return HappeningKind.FOUND
    if before is None:
        return HappeningKind.ISSUED
    return (
        HappeningKind.RAISED
        if before.level < status.level
        else HappeningKind.LOWERED
        if before.level > status.level
        else HappeningKind.SWITCHED
    )
