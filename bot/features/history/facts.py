"""The latest changes in a town, and those that a region's towns went through together."""

from collections.abc import Sequence
from dataclasses import dataclass

from bot.facts.history import PastChange, entries
from bot.facts.records import Records
from bot.facts.regions import Towns, towns_in
from bot.facts.sharing import shared
from bot.feeds.early_warning.values import EarlyWarning
from bot.places.area import Area, Place
from bot.preferences import Preferences
from bot.store import Store
from bot.store.timeline.spells import Selection
from bot.watch.status import Bulletin, Change, Issued, NewsKind, Reason, precedence
from criteria.hazards import Hazard

_MOST_CHANGES = 20
_MOST_READ = 10 * _MOST_CHANGES  # many are about stations that the chat does not use
_ENOUGH_CHANGES = 10  # of a region
_MOST_IN_AN_AREA = 2 * _ENOUGH_CHANGES  # which leaves room for the rest of the last report

Announced = Issued | Bulletin | EarlyWarning


@dataclass(frozen=True)
class SharedChange:
    status: Announced
    reason: Reason
    towns: Towns


@dataclass(frozen=True)
class RegionHistory:
    name: str
    changes: Sequence[SharedChange]  # newest first


def recent_entries(store: Store, area: Area) -> list[PastChange]:
    return entries(store, Selection([area.code]), list(NewsKind), _MOST_READ)


def of_concern(records: Records, area: Area, chosen: Preferences, recent: list[PastChange]) -> list[PastChange]:
    """Returns the first few that concern one chat."""
    return [entry for entry in recent if _concerns(records, area, chosen, entry.change)][:_MOST_CHANGES]


def _concerns(records: Records, area: Area, chosen: Preferences, change: Change) -> bool:
    if getattr(change.status, "undated_frost", False) and not chosen.undated_frost:
        return False
    subject = change.subject
    return not subject.station or subject.station in records.stations_for(area.code, Hazard(subject.key), chosen)


async def history_of_region(records: Records, region: Place) -> RegionHistory:
    store, areas = records.store, {area.code: area for area in region.areas}
    kinds, most = (NewsKind.ISSUED, NewsKind.BULLETIN, NewsKind.EARLY_WARNING), _MOST_IN_AN_AREA * len(areas)
    recent = await store.off_loop(lambda: entries(store, Selection(areas), kinds, most))
    events = shared(
        (
            (status.at, subject.kind, subject.key, status.level, reason, _particulars(status)),
            (status, reason),
            subject.area,
        )
        for (subject, status, reason), _ in recent
        if isinstance(status, Announced)
    )
    changes: list[SharedChange] = []
    for (status, reason), codes in sorted(events, key=lambda event: _newest_first(event[0][0])):
        if len(changes) >= _ENOUGH_CHANGES and status.at != changes[-1].status.at:  # a report is never cut in two
            break
        changes.append(
            SharedChange(status, reason, towns_in(records, region, [areas[code] for code in codes], status.level))
        )
    return RegionHistory(region.name, changes)


def _particulars(status: Announced) -> object:
    match status:
        case Issued():
            return status.issuance.level, status.cancelled
        case Bulletin():
            return status.phenomenon, status.cancelled
        case EarlyWarning():
            return status.chances


def _newest_first(status: Announced) -> tuple[float, int, int]:
    return -status.at.timestamp(), -status.level, precedence(status)
