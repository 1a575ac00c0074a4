"""When each area's warnings were last confirmed, and the outage that begins when that is too long ago."""

from collections.abc import Iterable, Sequence
from datetime import datetime

from bot.reports import Report, Source
from bot.store import Store
from bot.store.sources import Confirmations
from bot.watch import issued


def confirm_by_json(store: Store, reports: Sequence[Report], now: datetime, *, complete: bool) -> None:
    """A group may be absent, unless it has something in force or a report was unreadable."""
    listed = {(area, report.group) for report in reports for area in report.areas}
    unlisted = store.states.reported_areas() - {area for area, _ in listed}
    doubtful = unlisted | {area for area, _ in store.states.json_groups(in_force_only=complete) - listed}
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
    if json.failures or json.succeeded is None or now - json.succeeded > issued.OUTAGE_AFTER / 2:
        before = store.sources.confirmations()
        exceptions = before.exceptions | {area: now for area in areas if area not in before.unlisted}
        store.sources.keep_confirmations(before.model_copy(update={"exceptions": exceptions}))


def notice_outages(store: Store, now: datetime) -> None:
    held, watched = store.states.outages(), store.chats.watched_areas()
    confirmed = store.sources.confirmed_of(watched)
    changes = (issued.outage(area, held.get(area), confirmed[area], since, now) for area, since in watched.items())
    store.states.record([change for change in changes if change])
