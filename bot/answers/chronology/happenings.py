"""The lines of a 経過表: what JMA issued in an area, and when kijun could not tell."""

from collections.abc import Sequence
from datetime import datetime
from enum import Enum, auto
from typing import NamedTuple

from bot.answers.in_force.history import Entry, entries_of
from bot.answers.in_force.spells import Past, Span
from bot.answers.records import Records
from bot.places.area import Area
from bot.store.coverage import outages
from bot.watch.status import Bulletin, Change, Issued, Kind, Outage, Reason
from criteria.hazards import Level


class Step(Enum):
    CARRIED = auto()  # in force when the report begins
    ISSUED = auto()
    FOUND = auto()  # first seen as 継続, so issued at some time before
    MISSED = auto()  # learned of after it was over
    RAISED = auto()
    LOWERED = auto()
    SWITCHED = auto()  # between 暴風 and 暴風雪
    AMENDED = auto()
    LIFTED = auto()
    CANCELLED = auto()


class Happening(NamedTuple):
    at: datetime
    area: Area
    step: Step
    status: Issued | Bulletin
    before: Issued | None = None

    @property
    def gravity(self) -> Level:
        """The higher of the level that it reached and the one that it left."""
        own = self.status.issuance.level if isinstance(self.status, Issued) else Level.WARNING
        return max(own, self.status.level, self.before.level if self.before else Level.NONE)


class Gap(NamedTuple):
    """A time in which what was issued could not be confirmed."""

    start: datetime
    end: datetime | None  # None while it lasts
    rivers_only: bool = False

    def touches(self, span: Span) -> bool:
        return not span.precedes(self.start) and (self.end is None or self.end > span.start)


def happenings_in(past: Past, span: Span) -> list[Happening]:
    """What was already in force, then each change, oldest first."""
    area = past.town.area
    carried: list[Issued | Bulletin] = [
        each.status for each in reversed(past.spells) if each.status.at < span.start and each.touches(span)
    ]
    carried += _bulletins_at(past, span.start)
    found = [Happening(span.start, area, Step.CARRIED, status) for status in carried]
    for entry in _entries(past.log):
        status = entry.change.status
        if isinstance(status, Issued | Bulletin) and span.holds(status.at):
            step = _step(status, entry)
            before = None if step is Step.ISSUED else entry.before
            found.append(Happening(status.at, area, step, status, before))
    return found


def gaps_of(records: Records, past: Past) -> list[Gap]:
    """Outages are logged only for areas that are watched; the coverage knows the long ones everywhere."""
    store, town = records.store, past.town
    found = [Gap(start, end) for start, end in past.coverage.gaps]
    for _, status, _ in store.states.log_of(town.area.code, Kind.OUTAGE):
        if isinstance(status, Outage):
            found.append(Gap(status.since, status.at, status.rivers_only))
    if not town.sure:
        found.append(Gap(town.confirmed or past.coverage.began, None))
    standing = outages.standing(store)
    found += [Gap(each.since, None, each.rivers_only) for key, each in standing.items() if key.area == town.area.code]
    return _joined(found)


def _joined(gaps: Sequence[Gap]) -> list[Gap]:
    joined: list[Gap] = []
    for gap in sorted(gaps, key=lambda each: (each.rivers_only, each.start)):
        last = joined[-1] if joined and joined[-1].rivers_only == gap.rivers_only else None
        if last and (last.end is None or gap.start <= last.end):
            joined[-1] = last._replace(end=last.end and gap.end and max(last.end, gap.end))
        else:
            joined.append(gap)
    return joined


def _bulletins_at(past: Past, moment: datetime) -> list[Bulletin]:
    latest = {subject: status for subject, status, _ in reversed(past.log) if status.at < moment}
    return [each for each in latest.values() if isinstance(each, Bulletin) and each.level and each.until > moment]


def _entries(log: Sequence[Change]) -> list[Entry]:
    """Oldest first. What was missed never stood, so nothing takes its place."""
    seen = entries_of([each for each in log if each.reason is not Reason.MISSED])
    missed = [Entry(each, None) for each in log if each.reason is Reason.MISSED]
    as_logged = [*seen, *missed][::-1]  # the sort keeps this order within a minute
    return sorted(as_logged, key=lambda each: each.change.status.at)


def _step(status: Issued | Bulletin, entry: Entry) -> Step:
    reason, before = entry.change.reason, entry.before
    if not status.level:
        return Step.CANCELLED if status.cancelled else Step.LIFTED
    if reason is Reason.AMENDED:
        return Step.AMENDED
    if isinstance(status, Bulletin):
        return Step.ISSUED
    if reason is Reason.MISSED:
        return Step.MISSED
    if status.continued:
        return Step.FOUND
    if before and before.hazard is not status.hazard and before.level >= status.level:
        return Step.SWITCHED if before.level == status.level else Step.LOWERED
    if reason is Reason.FELL:
        return Step.LOWERED
    return Step.RAISED if before and before.level < status.level else Step.ISSUED
