"""When each area's warnings were last confirmed, and the outage that begins when that is too long ago."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import datetime

from bot.reports import Report, Source
from bot.store import Store
from bot.store.coverage import outages
from bot.store.coverage.sources import Confirmations
from bot.watch import outage
from bot.watch.status import Change, Issued, Outage, Subject


def confirm_by_json(
    store: Store, reports: Sequence[Report], now: datetime, *, complete: bool, unread: Collection[str] = ()
) -> None:
    """A group may be absent, unless it has something in force or a report was unreadable."""
    listed = {(area, report.group) for report in reports for area in report.areas}
    unlisted = store.states.reported_areas() - {area for area, _ in listed}
    doubtful = unlisted.union(unread) | {area for area, _ in store.states.json_groups(in_force_only=complete) - listed}
    before = store.sources.confirmations()
    store.sources.keep_confirmations(
        Confirmations(
            everywhere=now,
            exceptions={area: before.of(area) for area in doubtful},
            unlisted=frozenset(unlisted) if complete else before.unlisted,
        )
    )


def confirm_by_xml(store: Store, areas: Iterable[str], now: datetime) -> None:
    """The XML stands in while the JSON is in trouble. It cannot show that an area still exists, so it revives none."""
    json = store.sources.health(Source.JSON)
    if json.failures or json.succeeded is None or now - json.succeeded > outage.OUTAGE_AFTER / 2:
        before = store.sources.confirmations()
        exceptions = before.exceptions | {area: now for area in areas if area not in before.unlisted}
        store.sources.keep_confirmations(before.model_copy(update={"exceptions": exceptions}))


def record_outages(store: Store, now: datetime) -> None:
    held, watched = outages.standing(store), store.chats.watched_areas()
    confirmed = store.sources.confirmed_of(watched)
    changes = [
        outage.of_warnings(area, held.get(outage.warnings_subject(area)), confirmed[area], since, now)
        for area, since in watched.items()
    ]
    changes += _river_outages(store, held, watched, confirmed, now)
    store.states.record([change for change in changes if change])


def _river_outages(
    store: Store,
    held: Mapping[Subject, Outage],
    watched: Mapping[str, datetime],
    warnings_confirmed: Mapping[str, datetime | None],
    now: datetime,
) -> list[Change | None]:
    confirmed = outages.rivers_confirmed(store)
    if outage.is_recent(confirmed, now):
        return [outage.ended(subject, status, now) for subject, status in held.items() if status.rivers_only]
    if not store.sources.health(Source.XML).fault:
        return []  # just after a start, and the feed has yet to answer
    untold = [area for area in watched if outage.rivers_subject(area) not in held]
    in_force: dict[str, list[Issued]] = {}
    for subject, status in store.states.in_force(untold).items():
        in_force.setdefault(subject.area, []).append(status)
    return [
        outage.of_rivers(area, statuses, confirmed or watched[area], warnings_confirmed[area], now)
        for area, statuses in in_force.items()
    ]
