"""When kijun was not reading JMA, and what it has learned of those times since."""

from collections.abc import Collection, Mapping
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from bot.reports import Report, name_of
from bot.store.database import Database
from bot.store.documents import Document, Documents
from bot.store.states import KEPT
from bot.watch.outage import OUTAGE_AFTER, is_recent
from bot.watch.status import Phenomenon
from criteria.conditions import Frozen
from criteria.hazards import Hazard, Level

BULLETINS = "bulletins"  # beside the offices' codes, a part of the XML feed

RUNS_KEPT = timedelta(days=2)  # at least
REPORTS_KEPT = timedelta(days=8)  # longer than the long feed lists anything


class Lapse(Frozen):
    """The time between two confirmations that were too far apart."""

    start: datetime
    end: datetime
    areas: frozenset[str] = frozenset()  # none means all

    def holds(self, at: datetime) -> bool:
        return self.start < at < self.end


class Stretch(Frozen):
    """Every report that the XML feed listed between these times has been read."""

    start: datetime
    end: datetime


class KeptWarning(Frozen):
    hazard: Hazard | None
    level: Level
    continued: bool
    name: str


class KeptReport(Frozen):
    """One from the XML feed. A backlog is read in any order, so the log of changes has only some of what it says."""

    group: str
    issued: datetime
    areas: dict[str, tuple[KeptWarning, ...]]
    partial: frozenset[str] = frozenset()  # the areas of which it may say too little


class BulletinRun(NamedTuple):
    """How long one report of a 速報 held. The log has neither renewals nor what was withdrawn before it was read."""

    phenomenon: Phenomenon
    title: str
    start: datetime
    end: datetime


_RUNS = Document("bulletin_runs", dict[str, list[BulletinRun]])
_WARNING_LAPSES = Document("warning_lapses", tuple[Lapse, ...])
_FEED_LAPSES = Document("feed_lapses", tuple[Lapse, ...])
_READ = Document("feed_stretches", dict[str, tuple[Stretch, ...]])
_OFFICES = Document("feed_offices", dict[str, str])
_REPORT = Document("xml_report", KeptReport)


class Continuity:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._documents = Documents(database)

    def warning_lapses(self) -> tuple[Lapse, ...]:
        return self._documents.get(_WARNING_LAPSES) or ()

    def feed_lapses(self) -> tuple[Lapse, ...]:
        """Of river forecasts and 速報, which only the XML feed has."""
        return self._documents.get(_FEED_LAPSES) or ()

    def warnings_confirmed(self, before: datetime, now: datetime, areas: Collection[str] = ()) -> None:
        if not is_recent(before, now):
            self._note(_WARNING_LAPSES, Lapse(start=before, end=now, areas=frozenset(areas)))

    def warnings_missed(self, issued: datetime, now: datetime, areas: Collection[str]) -> None:
        """A warning that came and went between two looks makes a lapse of a pause that was too short to be one."""
        if now - issued < 2 * OUTAGE_AFTER:
            self._note(_WARNING_LAPSES, Lapse(start=issued - timedelta(seconds=1), end=now, areas=frozenset(areas)))

    def feed_confirmed(self, before: datetime, now: datetime) -> None:
        if not is_recent(before, now):
            self._note(_FEED_LAPSES, Lapse(start=before, end=now))

    def _note(self, document: Document[tuple[Lapse, ...]], lapse: Lapse) -> None:
        kept = [each for each in self._documents.get(document) or () if each.end > lapse.end - KEPT]
        self._documents.put(document, (*kept, lapse))

    def stretches(self) -> dict[str, tuple[Stretch, ...]]:
        """By office, and for BULLETINS."""
        return self._documents.get(_READ) or {}

    def offices(self) -> dict[str, str]:
        """By area, for those whose office's reports have ever been followed."""
        return self._documents.get(_OFFICES) or {}

    def keep_offices(self, offices: Mapping[str, str]) -> None:
        held = self.offices()
        if not offices.items() <= held.items():
            self._documents.put(_OFFICES, held | dict(offices))

    def have_read(self, since: Mapping[str, datetime], until: datetime) -> None:
        """For each part of the feed, everything from its time on."""
        stretches = self.stretches()
        for part, start in since.items():
            kept = [each for each in stretches.get(part, ()) if each.end > until - REPORTS_KEPT]
            if kept and start <= kept[-1].end:
                kept[-1] = Stretch(start=kept[-1].start, end=max(until, kept[-1].end))
            elif start <= until:
                kept.append(Stretch(start=start, end=until))
            stretches[part] = tuple(kept)
        self._documents.put(_READ, stretches)

    def keep_report(self, report: Report, now: datetime) -> None:
        if not report.areas:
            return
        areas = {
            area: tuple(
                KeptWarning(
                    hazard=each.hazard, level=each.level, continued=each.code in state.continued, name=name_of(each)
                )
                for each in state.in_force
            )
            for area, state in report.areas.items()
        }
        partial = frozenset(area for area, state in report.areas.items() if state.partial)
        kept = KeptReport(group=report.group, issued=report.issued, areas=areas, partial=partial)
        self._documents.put(_REPORT, kept, f"{_key(report.issued)} {_key(report.sent)} {report.group} {min(areas)}")
        self._database.query("DELETE FROM documents WHERE name = ? AND key < ?", _REPORT.name, _key(now - REPORTS_KEPT))

    def kept_reports(self, lapse: Lapse) -> list[KeptReport]:
        """In the order of issue. One issued just before a lapse may not have been out at the last look."""
        rows = self._database.query(
            "SELECT body FROM documents WHERE name = ? AND key >= ? AND key < ? ORDER BY key",
            _REPORT.name,
            _key(lapse.start - OUTAGE_AFTER),
            _key(lapse.end + timedelta(seconds=1)),
        )
        return [KeptReport.model_validate_json(body) for (body,) in rows]

    def bulletin_runs(self) -> dict[str, list[BulletinRun]] | None:
        """By area, for the last few days. None until a 速報 has been read."""
        return self._documents.get(_RUNS)

    def keep_bulletin_runs(self, runs: dict[str, list[BulletinRun]]) -> None:
        self._documents.put(_RUNS, runs)


def _key(at: datetime) -> str:
    return at.astimezone(UTC).isoformat(timespec="seconds")
