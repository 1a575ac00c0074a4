"""What has lately changed in an area, and since when its warnings have stood."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from bot.answers.records import Records
from bot.places.area import Area
from bot.preferences import Preferences
from bot.watch.status import Change, Issued, Kind, Reason, Status, Subject, precedence
from criteria.hazards import WIND_HAZARDS, Hazard

_MOST_CHANGES = 20
_MOST_READ = 10 * _MOST_CHANGES  # many are about stations that the chat does not use


class Entry(NamedTuple):
    change: Change
    before: Issued | None  # the warning that this one took the place of, if the log shows one


class InForce(NamedTuple):
    status: Issued
    since: datetime  # when it came to this level
    earlier: bool = False  # it came to this level at some time before that


def recent_entries(records: Records, area: Area, chosen: Preferences) -> list[Entry]:
    """Newest first, as far as they concern one chat."""
    changes = records.store.states.recent_changes(area.code, _MOST_READ)
    entries = [entry for entry in entries_of(changes) if _concerns(records, area, chosen, entry.change)]
    return entries[:_MOST_CHANGES]


def entries_of(changes: Sequence[Change]) -> list[Entry]:
    """From one area's log, newest first. A switch between 暴風 and 暴風雪 is logged as two changes but is one."""
    entries = []
    at_once = by_time(changes)
    standing: dict[Subject, Status] = {}
    for change in reversed(changes):
        twin, before = _wind_twin(change, at_once[change.status.at]), standing.get(change.subject)
        standing[change.subject] = change.status
        if twin is None:
            entries.append(Entry(change, before if isinstance(before, Issued) and before.level else None))
        elif change.status.level:
            entries.append(Entry(change, twin.model_copy(update={"level": twin.issuance.level})))
    return entries[::-1]


def by_time(changes: Sequence[Change]) -> dict[datetime, list[Change]]:
    at_once: dict[datetime, list[Change]] = {}
    for change in changes:
        at_once.setdefault(change.status.at, []).append(change)
    return at_once


def in_force_since(records: Records, area: Area) -> list[InForce]:
    """Gravest first. A change of zones restamps a warning, so the log is followed back past those."""
    states = records.store.states
    changes = states.recent_changes(area.code, _MOST_READ)
    found = []
    for subject, status in states.in_force([area.code]).items():
        own = (each for each in changes if each.subject == subject and each.status.at <= status.at)
        moved = next((each.status for each in own if each.reason in (Reason.ROSE, Reason.FELL)), status)
        first = moved if isinstance(moved, Issued) and moved.level == status.level else status
        found.append(InForce(status, first.at, first.continued))
    return sorted(found, key=lambda each: (-each.status.level, precedence(each.status)))


def _wind_twin(change: Change, changes: Sequence[Change]) -> Issued | None:
    """The other wind hazard, if one of the two began as the other ended."""
    own = change.status
    if not isinstance(own, Issued) or own.hazard not in WIND_HAZARDS:
        return None
    for other in (each.status for each in changes):
        if isinstance(other, Issued) and other.at == own.at and other.hazard in WIND_HAZARDS:
            one_ended = bool(other.level) != bool(own.level)
            if other.hazard is not own.hazard and one_ended:
                return other
    return None


def _concerns(records: Records, area: Area, chosen: Preferences, change: Change) -> bool:
    if getattr(change.status, "undated_frost", False) and not chosen.undated_frost:
        return False
    subject = change.subject
    if subject.kind is not Kind.OBSERVED:
        return True
    return subject.station in records.stations_for(area.code, Hazard(subject.key), chosen)
