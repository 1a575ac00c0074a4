"""What a look at the map vouches for, and the outage that begins when an area has been unseen for too long."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime

from bot.places.gazetteer import Gazetteer
from bot.reports import Report
from bot.store import Store
from bot.watch import outage
from bot.watch.sight import UnseenKind
from bot.watch.status import Change, Issued, Outage, Subject


def confirm_by_json(
    store: Store, reports: Sequence[Report], now: datetime, interval: float, *, complete: bool, unread: Collection[str]
) -> None:
    """Notes which areas the map has vouched for.

    A group may be absent, unless it has something in force or a report was unreadable.
    """
    listed = {(area, report.group) for report in reports for area in report.areas}
    unlisted = store.states.reported_areas() - {area for area, _ in listed}
    doubtful = unlisted.union(unread) | {area for area, _ in store.states.json_groups(in_force_only=complete) - listed}
    last_seen = min(store.unseen.last_look(UnseenKind.MAP).start, now)
    with store.transaction():
        store.unseen.looked(UnseenKind.MAP, now, interval)
        store.unseen.keep_open(UnseenKind.MAP, doubtful, last_seen, now)
        if complete:
            store.unseen.keep_open(UnseenKind.AREA, unlisted, last_seen, now)


def record_outages(store: Store, gazetteer: Gazetteer, now: datetime, *, feed_is_read: bool) -> None:
    """Begins and ends the outages. Rivers are not called lost before the feed has been read as far as it can be."""
    held, watched = store.states.outages(), store.chats.watched_areas()
    sight = store.unseen.sight(watched, now)
    confirmed = {area: sight.warnings(gazetteer.area(area)).present.at for area in watched}
    changes = [
        outage.of_warnings(area, held.get(outage.warnings_subject(area)), confirmed[area], since, now)
        for area, since in watched.items()
    ]
    rivers = sight.rivers().present
    if rivers.sure:
        changes += [outage.ended(subject, status, now) for subject, status in held.items() if status.rivers_only]
    elif feed_is_read:
        changes += _river_outages(store, held, watched, confirmed, rivers.at, now)
    store.states.record([change for change in changes if change])


def _river_outages(
    store: Store,
    held: Mapping[Subject, Outage],
    watched: Mapping[str, datetime],
    warnings_confirmed: Mapping[str, datetime | None],
    confirmed: datetime | None,
    now: datetime,
) -> list[Change | None]:
    untold = [area for area in watched if outage.rivers_subject(area) not in held]
    in_force: dict[str, list[Issued]] = {}
    for subject, status in store.states.in_force(untold).items():
        in_force.setdefault(subject.area, []).append(status)
    return [
        outage.of_rivers(area, statuses, confirmed or watched[area], warnings_confirmed[area], now)
        for area, statuses in in_force.items()
    ]
