"""Where each subject stands, and the append-only log of how it got there."""

import heapq
import json
from collections.abc import Collection, Iterable, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from pydantic import ConfigDict, TypeAdapter

from bot.possibilities import Parts
from bot.reports import RIVER_GROUP, Outlook, Report, Source
from bot.store.database import Database, moment
from bot.store.documents import Document, Documents
from bot.watch.status import Bulletin, Change, Issued, Kind, Outage, Reason, Status, Subject
from criteria.hazards import Level

KEPT = timedelta(days=400)
RIVERS_KEPT = timedelta(days=14)
_MOST_AT_ONCE = 20  # changes in one area at one time: there are fewer hazards than this
_MOST_PRUNED = 5000  # at once, of the first written: looking through all Japan's log would hold up the warnings

NOT_A_RIVER = f"(report_group NOT LIKE '{RIVER_GROUP}%')"

_STATUS: TypeAdapter[Status] = TypeAdapter(Status, config=ConfigDict(defer_build=True))
_OUTLOOK = Document("outlook", Outlook)
_POSSIBILITIES = Document("early_warning", Parts)
_CHANGE_COLUMNS = "area, kind, key, station, status, reason"


class HeldReport(NamedTuple):
    sent: datetime
    source: Source


class States:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._documents = Documents(database)

    def record(self, changes: Sequence[Change]) -> None:
        """State and log move together, so a crash can never leave a change that nobody is owed."""
        if not changes:
            return
        rows = [(*each.subject, each.status.level, each.status.model_dump_json()) for each in changes]
        with self._database.transaction():
            self._database.write_many(
                "INSERT OR REPLACE INTO states VALUES (?, ?, ?, ?, ?, ?)",
                (row for row, each in zip(rows, changes, strict=True) if each.reason is not Reason.MISSED),
            )
            self._database.write_many(
                "INSERT INTO changes (area, kind, key, station, level, status, reason, at) VALUES (?,?,?,?,?,?,?,?)",
                (
                    (*row, each.reason, each.status.at.timestamp())
                    for row, each in zip(rows, changes, strict=True)
                    if each.reason is not Reason.NOT_NEWS
                ),
            )

    def of_area(self, area: str) -> dict[Subject, Status]:
        rows = self._database.query("SELECT kind, key, station, status FROM states WHERE area = ?", area)
        return {
            Subject(area, Kind(kind), key, station): _STATUS.validate_json(body) for kind, key, station, body in rows
        }

    def in_force(self, areas: Collection[str]) -> dict[Subject, Issued]:
        rows = self._database.query(
            "SELECT area, key, status FROM states"
            " WHERE area IN (SELECT value FROM json_each(?)) AND kind = 'issued' AND level > 0",
            json.dumps(list(areas)),
        )
        return {Subject(area, Kind.ISSUED, key): Issued.model_validate_json(body) for area, key, body in rows}

    def areas_in_force(self, group: str) -> set[str]:
        sql = "SELECT area FROM states WHERE kind = 'issued' AND level > 0 AND json_extract(status, '$.group') = ?"
        return {area for (area,) in self._database.query(sql, group)}

    def bulletins(self, areas: Collection[str]) -> dict[Subject, Bulletin]:
        """Those in force anywhere, and also those that have ended in these areas."""
        rows = self._database.query(
            "SELECT area, key, status FROM states"
            " WHERE kind = 'bulletin' AND (level > 0 OR area IN (SELECT value FROM json_each(?)))",
            json.dumps(list(areas)),
        )
        return {Subject(area, Kind.BULLETIN, key): Bulletin.model_validate_json(body) for area, key, body in rows}

    def current_bulletins(self, area: str, now: datetime) -> list[Bulletin]:
        """Gravest first. The clock decides, since polls may have stopped."""
        rows = self._database.query(
            "SELECT status FROM states WHERE area = ? AND kind = 'bulletin' AND level > 0", area
        )
        held = [Bulletin.model_validate_json(body) for (body,) in rows]
        return sorted((each for each in held if now < each.until), key=lambda each: (-each.level, each.at))

    def outages(self) -> dict[str, Outage]:
        rows = self._database.query("SELECT area, status FROM states WHERE kind = 'outage' AND level > 0")
        return {area: Outage.model_validate_json(body) for area, body in rows}

    def forget(self, subjects: Iterable[Subject]) -> None:
        self._database.write_many(
            "DELETE FROM states WHERE area = ? AND kind = ? AND key = ? AND station = ?", subjects
        )

    def keep_only(self, watched: Collection[str]) -> None:
        """Only what is issued is followed for all Japan. The rest would go stale where nobody subscribes."""
        sql = (
            "DELETE FROM states WHERE kind NOT IN ('issued', 'bulletin')"
            " AND area NOT IN (SELECT value FROM json_each(?))"
        )
        self._database.query(sql, json.dumps(list(watched)))

    def last_change(self) -> int:
        return int(self._database.value("SELECT seq FROM sqlite_sequence WHERE name = 'changes'") or 0)

    def changes_after(self, area: str, cursor: int) -> list[Change]:
        sql = f"SELECT {_CHANGE_COLUMNS} FROM changes WHERE area = ? AND id > ? ORDER BY id"
        return [_change(*row) for row in self._database.query(sql, area, cursor)]

    def recent_changes(self, area: str, most: int) -> list[Change]:
        sql = f"SELECT {_CHANGE_COLUMNS} FROM changes WHERE area = ? ORDER BY at DESC, id DESC LIMIT ?"
        return [_change(*row) for row in self._database.query(sql, area, most)]

    def log_of(self, area: str, kind: Kind) -> list[Change]:
        """In the order in which it was written."""
        sql = f"SELECT {_CHANGE_COLUMNS} FROM changes WHERE area = ? AND kind = ? ORDER BY id"
        return [_change(*row) for row in self._database.query(sql, area, kind)]

    def recent_issued(self, areas: Collection[str], most_times: int) -> list[Change]:
        """All that was issued in these areas at the latest few times at which anything was."""
        sql = """SELECT id, at FROM changes WHERE area = ? AND kind IN ('issued', 'bulletin', 'early_warning')
            ORDER BY id DESC LIMIT ?"""
        last_written = [row for area in areas for row in self._database.query(sql, area, most_times * _MOST_AT_ONCE)]
        times = set(heapq.nlargest(most_times, {at for _, at in last_written}))
        ids = [change for change, at in last_written if at in times]
        sql = f"SELECT {_CHANGE_COLUMNS} FROM changes WHERE id IN (SELECT value FROM json_each(?)) ORDER BY id DESC"
        return [_change(*row) for row in self._database.query(sql, json.dumps(ids))]

    def highest_since(self, area: str, since: datetime) -> dict[str, Level]:
        """By subject key, the highest issued level that the log shows in force at or after a time."""
        highest: dict[str, Level] = {}
        sql = "SELECT key, level, at FROM changes WHERE area = ? AND kind = 'issued' ORDER BY at, id"
        for key, level, at in self._database.query(sql, area):
            highest[key] = Level(level if at < since.timestamp() else max(level, highest.get(key, 0)))
        return highest

    def held_reports(self, areas: Collection[str]) -> dict[tuple[str, str], HeldReport]:
        """By area and group."""
        rows = self._database.query(
            "SELECT area, report_group, sent, source FROM reports WHERE area IN (SELECT value FROM json_each(?))",
            json.dumps(list(areas)),
        )
        held = {key: HeldReport(moment(key[0]), Source(key[1])) for key in {(row[2], row[3]) for row in rows}}
        return {(area, group): held[sent, source] for area, group, sent, source in rows}

    def hold_report(self, report: Report, areas: Iterable[str]) -> None:
        # An announcement comes in the JSON; XML that carries none does not withdraw it.
        self._database.write_many(
            "INSERT INTO reports VALUES (?, ?, ?, ?, ?) ON CONFLICT (area, report_group) DO UPDATE"
            " SET sent = excluded.sent, source = excluded.source,"
            " notice = iif(excluded.source = 'xml' AND excluded.notice = '', notice, excluded.notice)",
            ((area, report.group, report.sent.timestamp(), report.source, report.announcement) for area in areas),
        )

    def held_ahead_of(self, limit: datetime, groups: Collection[str]) -> dict[tuple[str, datetime], set[str]]:
        """By group and stamp, the areas whose held report is stamped later than the limit."""
        found: dict[tuple[str, datetime], set[str]] = {}
        sql = "SELECT area, report_group, sent FROM reports WHERE sent > ?"
        for area, group, sent in self._database.query(sql, limit.timestamp()):
            if group in groups:
                found.setdefault((group, moment(sent)), set()).add(area)
        return found

    def restamp(self, group: str, areas: Iterable[str], sent: datetime) -> None:
        sql = "UPDATE reports SET sent = ? WHERE area = ? AND report_group = ?"
        self._database.write_many(sql, ((sent.timestamp(), area, group) for area in areas))

    def last_issued(self, group: str, areas: Collection[str], until: datetime) -> datetime | None:
        """When the log last shows a change by that group's reports, up to a time."""
        at = self._database.value(
            "SELECT max(at) FROM changes WHERE area IN (SELECT value FROM json_each(?))"
            " AND kind = 'issued' AND json_extract(status, '$.group') = ? AND at <= ?",
            json.dumps(list(areas)),
            group,
            until.timestamp(),
        )
        return None if at is None else moment(at)

    def keep_announcement(self, report: Report, areas: Iterable[str]) -> None:
        sql = "UPDATE reports SET notice = ? WHERE area = ? AND report_group = ?"
        self._database.write_many(sql, ((report.announcement, area, report.group) for area in areas))

    def latest_report(self, group: str) -> datetime | None:
        sent = self._database.value("SELECT max(sent) FROM reports WHERE report_group = ?", group)
        return None if sent is None else moment(sent)

    def reported_areas(self) -> set[str]:
        return {area for (area,) in self._database.query(f"SELECT DISTINCT area FROM reports WHERE {NOT_A_RIVER}")}

    def json_groups(self, *, in_force_only: bool) -> set[tuple[str, str]]:
        """Each area and group that was last heard of in the JSON."""
        sql = "SELECT area, report_group FROM reports WHERE source = 'json'"
        if in_force_only:
            sql = (
                "SELECT area, report_group FROM states JOIN reports USING (area) WHERE kind = 'issued' AND level > 0"
                " AND source = 'json' AND report_group = json_extract(status, '$.group')"
            )
        return set(self._database.query(sql))

    def announcements(self, area: str) -> list[str]:
        sql = "SELECT DISTINCT notice FROM reports WHERE area = ? AND notice != ''"
        return [notice for (notice,) in self._database.query(sql, area)]

    def outlook(self, area: str) -> Outlook | None:
        return self._documents.get(_OUTLOOK, area)

    def keep_outlook(self, area: str, outlook: Outlook) -> None:
        self._documents.put(_OUTLOOK, outlook, area)

    def possibilities(self, area: str) -> Parts:
        return self._documents.get(_POSSIBILITIES, area) or Parts()

    def keep_possibilities(self, area: str, parts: Parts) -> None:
        self._documents.put(_POSSIBILITIES, parts, area)

    def prune(self, now: datetime) -> None:
        sql = "DELETE FROM changes WHERE id IN (SELECT id FROM changes ORDER BY id LIMIT ?) AND at < ?"
        self._database.query(sql, _MOST_PRUNED, (now - KEPT).timestamp())
        # Only the feed can lift a river, and it reaches back a week. After a longer stop the lift is lost for good.
        self._database.query(
            "DELETE FROM states WHERE EXISTS (SELECT 1 FROM reports WHERE area = states.area"
            f" AND NOT {NOT_A_RIVER} AND report_group = json_extract(status, '$.group') AND sent < ?)",
            (now - RIVERS_KEPT).timestamp(),
        )


def _change(area: str, kind: str, key: str, station: str, status: str, reason: str) -> Change:
    return Change(Subject(area, Kind(kind), key, station), _STATUS.validate_json(status), Reason(reason))
