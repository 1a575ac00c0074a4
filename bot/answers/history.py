"""What has lately changed in an area, as far as it concerns one chat."""

from bot.answers.records import Records
from bot.places.area import Area
from bot.store.chats import Preferences
from bot.watch.status import Change, Kind
from criteria.hazards import Hazard

_MOST_CHANGES = 20
_MOST_READ = 5 * _MOST_CHANGES  # many are about stations that the chat does not use


def recent_changes(records: Records, area: Area, chosen: Preferences) -> list[Change]:
    changes = records.store.states.recent_changes(area.code, _MOST_READ)
    return [change for change in changes if _concerns(records, area, chosen, change)][:_MOST_CHANGES]


def _concerns(records: Records, area: Area, chosen: Preferences, change: Change) -> bool:
    if getattr(change.status, "undated_frost", False) and not chosen.undated_frost:
        return False
    subject = change.subject
    if subject.kind is not Kind.OBSERVED:
        return True
    return subject.station in records.stations_for(area.code, Hazard(subject.key), chosen)
