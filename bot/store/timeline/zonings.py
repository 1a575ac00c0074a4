"""Which zones a warning covered when. A spell keeps only those that it began with."""

from datetime import datetime

from bot.store.database import Database
from bot.store.documents import Document, Documents
from bot.store.telegrams import REMEMBERED
from bot.watch.spells import Zoning
from bot.watch.status import Issued
from criteria.hazards import Hazard

_LATE = Document("late_zonings", list[Zoning])
_MOST_READ = 40  # of a hazard's latest changes; before those its zones are unknown


class Zonings:
    def __init__(self, database: Database) -> None:
        self._database, self._documents = database, Documents(database)

    def of(self, area: str, hazard: Hazard, now: datetime) -> list[Zoning]:
        """Returns them oldest first, from the log, the reports that were read late and the present status."""
        of_subject = "area = ? AND kind = 'issued' AND key = ? AND level > 0"
        sql = f"SELECT status FROM changes WHERE {of_subject} AND reason != 'missed' ORDER BY id DESC LIMIT ?"
        logged = self._database.query(sql, area, hazard, _MOST_READ)
        present = self._database.query(f"SELECT status FROM states WHERE {of_subject}", area, hazard)
        statuses = (Issued.model_validate_json(body) for (body,) in (*reversed(logged), *present))
        zonings = [Zoning(min(status.at, now), status.level, status.issuance.zones) for status in statuses]
        return sorted([*self._late(area, hazard), *zonings], key=lambda zoning: zoning.start)

    def keep_late(self, area: str, hazard: Hazard, zoning: Zoning) -> None:
        """Keeps those of a report that was read after the one that replaced it, which the log never has."""
        kept = [old for old in self._late(area, hazard) if old != zoning and old.end > zoning.end - REMEMBERED]
        self._documents.put(_LATE, [*kept, zoning], f"{area}:{hazard}")

    def _late(self, area: str, hazard: Hazard) -> list[Zoning]:
        return self._documents.get(_LATE, f"{area}:{hazard}") or []
