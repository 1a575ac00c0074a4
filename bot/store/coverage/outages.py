"""The outages that stand, and when the river forecasts were last confirmed."""

from datetime import datetime

from bot.reports import Source
from bot.store import Store
from bot.store.coverage.continuity import Continuity
from bot.store.documents import Document
from bot.watch.status import Kind, Outage, Subject

_RIVERS_CONFIRMED = Document("rivers_confirmed", datetime)


def standing(store: Store) -> dict[Subject, Outage]:
    rows = store.database.query("SELECT area, key, status FROM states WHERE kind = 'outage' AND level > 0")
    return {Subject(area, Kind.OUTAGE, key): Outage.model_validate_json(body) for area, key, body in rows}


def rivers_confirmed(store: Store) -> datetime | None:
    """A database of the first release has only the time at which the feed last answered."""
    return store.documents.get(_RIVERS_CONFIRMED) or store.sources.health(Source.XML).succeeded


def confirm_rivers(store: Store, at: datetime) -> None:
    if before := rivers_confirmed(store):
        Continuity(store.database).feed_confirmed(before, at)
    store.documents.put(_RIVERS_CONFIRMED, at)
