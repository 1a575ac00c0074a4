"""Where each subject stands, and the append-only log of how it got there."""

import json
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from bot.reports import RIVER_GROUP, Report, Source
from bot.store.database import Database, moment
from bot.store.timeline.spells import Selection, Spells
from bot.watch.status import MOVES, Bulletin, Change, Issued, NewsKind, Outage, Reason, Status, Subject
from criteria.hazards import Hazard

KEPT = timedelta(days=400)
RIVERS_KEPT = timedelta(days=14)
_MOST_PRUNED = 5000  # at once, of the first written: looking through all Japan's log would hold up the warnings

NOT_A_RIVER = f"(report_group NOT LIKE '{RIVER_GROUP}%')"

_CHANGE_COLUMNS = "area, kind, key, station, status, reason"


class HeldReport(NamedTuple):
    sent: datetime
    source: Source


class States:
    def __init__(self, database: Database, spells: Spells, status_types: Mapping[NewsKind, type[Status]]) -> None:
        self._database, self._spells = database, spells
        self._types: dict[NewsKind, type[Status]] = {
            NewsKind.ISSUED: Issued,
            NewsKind.BULLETIN: Bulletin,
            NewsKind.OUTAGE: Outage,
            **status_types,
        }

    def record(self, changes: Sequence[Change]) -> None:
        """Moves state, timeline and log together, so a crash can never leave a change that nobody is owed."""
        if not changes:
            return
        rows = [(*change.subject, change.status.level, change.status.model_dump_json()) for change in changes]
        with self._database.transaction():
            self._database.write_many(
                "INSERT OR REPLACE INTO states VALUES (?, ?, ?, ?, ?, ?)",
                (row for row, change in zip(rows, changes, strict=True) if change.reason is not Reason.MISSED),
            )
            self._database.write_many(
                "INSERT INTO changes (area, kind, key, station, level, status, reason, at) VALUES (?,?,?,?,?,?,?,?)",
                (
                    (*row, change.reason, change.status.at.timestamp())
                    for row, change in zip(rows, changes, strict=True)
                    if change.reason is not Reason.NOT_NEWS
                ),
            )
            self._spells.follow(change for change in changes if change.reason in MOVES)

    def of_area(self, area: str) -> dict[Subject, Status]:
        rows = self._database.query("SELECT kind, key, station, status FROM states WHERE area = ?", area)
        return {
            Subject(area, NewsKind(kind), key, station): self._status(kind, body) for kind, key, station, body in rows
        }

    def in_force(self, areas: Collection[str]) -> dict[Subject, Issued]:
        rows = self._database.query(
            "SELECT area, key, status FROM states"
            " WHERE area IN (SELECT value FROM json_each(?)) AND kind = 'issued' AND level > 0",
            json.dumps(list(areas)),
        )
        return {Subject(area, NewsKind.ISSUED, key): Issued.model_validate_json(body) for area, key, body in rows}

    def areas_in_force(self, group: str) -> set[str]:
        sql = "SELECT area FROM states WHERE kind = 'issued' AND level > 0 AND json_extract(status, '$.group') = ?"
        return {area for (area,) in self._database.query(sql, group)}

    def bulletins(self, areas: Collection[str]) -> dict[Subject, Bulletin]:
        """Returns the latest of each kind, also those that have ended."""
        rows = self._database.query(
            "SELECT area, key, status FROM states WHERE area IN (SELECT value FROM json_each(?)) AND kind = 'bulletin'",
            json.dumps(list(areas)),
        )
        return {Subject(area, NewsKind.BULLETIN, key): Bulletin.model_validate_json(body) for area, key, body in rows}

    def bulletins_in_force(self) -> set[Subject]:
        rows = self._database.query("SELECT area, key FROM states WHERE kind = 'bulletin' AND level > 0")
        return {Subject(area, NewsKind.BULLETIN, key) for area, key in rows}

    def current_bulletins(self, area: str, now: datetime) -> list[Bulletin]:
        """Returns those that hold, gravest first. The clock decides, since polls may have stopped."""
        rows = self._database.query(
            "SELECT status FROM states WHERE area = ? AND kind = 'bulletin' AND level > 0", area
        )
        held = [Bulletin.model_validate_json(body) for (body,) in rows]
        return sorted((status for status in held if now < status.until), key=lambda status: (-status.level, status.at))

    def outages(self) -> dict[Subject, Outage]:
        rows = self._database.query("SELECT area, key, status FROM states WHERE kind = 'outage' AND level > 0")
        return {Subject(area, NewsKind.OUTAGE, key): Outage.model_validate_json(body) for area, key, body in rows}

    def forget(self, subjects: Iterable[Subject]) -> None:
        self._database.write_many(
            "DELETE FROM states WHERE area = ? AND kind = ? AND key = ? AND station = ?", subjects
        )

    def keep_only(self, watched: Collection[str]) -> None:
        """Forgets all but what is issued where nobody subscribes, since it would go stale there."""
        sql = (
            "DELETE FROM states WHERE kind NOT IN ('issued', 'bulletin')"
            " AND area NOT IN (SELECT value FROM json_each(?))"
        )
        self._database.query(sql, json.dumps(list(watched)))

    def last_change(self) -> int:
        return int(self._database.value("SELECT seq FROM sqlite_sequence WHERE name = 'changes'") or 0)

    def changes_after(self, area: str, cursor: int) -> list[Change]:
        sql = f"SELECT {_CHANGE_COLUMNS} FROM changes WHERE area = ? AND id > ? ORDER BY id"
        return [self._change(*row) for row in self._database.query(sql, area, cursor)]

    def logged(self, selection: Selection, kinds: Collection[NewsKind], most: int) -> list[Change]:
        """Returns the changes that the spells do not show, newest first: of warnings, only the amendments."""
        where, values = _logged(selection, kinds)
        sql = f"""SELECT {_CHANGE_COLUMNS} FROM changes WHERE id IN
            (SELECT id FROM changes WHERE {where} ORDER BY at DESC, id DESC LIMIT ?) ORDER BY at DESC, id DESC"""
        return [self._change(*row) for row in self._database.query(sql, *values, most)]

    def count_logged(self, selection: Selection, kinds: Collection[NewsKind], *, falls: bool = True) -> int:
        """Counts the same. What several towns had at once counts as one."""
        where, values = _logged(selection, kinds)
        distinct = f"SELECT DISTINCT at, kind, key FROM changes WHERE {where} AND (? OR reason != 'fell')"
        return int(self._database.value(f"SELECT count(*) FROM ({distinct})", *values, falls))

    def held_reports(self, areas: Collection[str]) -> dict[tuple[str, str], HeldReport]:
        """Returns the latest report of each area and group."""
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
        """Returns, by group and stamp, the areas whose held report is stamped later than the limit."""
        found: dict[tuple[str, datetime], set[str]] = {}
        sql = "SELECT area, report_group, sent FROM reports WHERE sent > ?"
        for area, group, sent in self._database.query(sql, limit.timestamp()):
            if group in groups:
                found.setdefault((group, moment(sent)), set()).add(area)
        return found

    def restamp(self, group: str, areas: Iterable[str], sent: datetime) -> None:
        sql = "UPDATE reports SET sent = ? WHERE area = ? AND report_group = ?"
        self._database.write_many(sql, ((sent.timestamp(), area, group) for area in areas))

    def keep_announcement(self, report: Report, areas: Iterable[str]) -> None:
        sql = "UPDATE reports SET notice = ? WHERE area = ? AND report_group = ?"
        self._database.write_many(sql, ((report.announcement, area, report.group) for area in areas))

    def latest_report(self, group: str) -> datetime | None:
        sent = self._database.value("SELECT max(sent) FROM reports WHERE report_group = ?", group)
        return None if sent is None else moment(sent)

    def reported_areas(self) -> set[str]:
        return {area for (area,) in self._database.query(f"SELECT DISTINCT area FROM reports WHERE {NOT_A_RIVER}")}

    def json_groups(self, *, in_force_only: bool) -> set[tuple[str, str]]:
        """Returns each area and group that was last heard of in the JSON."""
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

    def prune(self, now: datetime) -> None:
        sql = "DELETE FROM changes WHERE id IN (SELECT id FROM changes ORDER BY id LIMIT ?) AND at < ?"
        self._database.query(sql, _MOST_PRUNED, (now - KEPT).timestamp())
        self._spells.prune(now - KEPT)
        # Only the feed can lift a river, and it reaches back a week. After a longer stop the lift is lost for good.
        rows = self._database.query(
            f"""SELECT area, key, sent FROM reports CROSS JOIN states USING (area) WHERE NOT {NOT_A_RIVER}
            AND sent < ? AND kind = 'issued' AND report_group = json_extract(status, '$.group')""",
            (now - RIVERS_KEPT).timestamp(),
        )
        forgotten = {Subject(area, NewsKind.ISSUED, key): moment(sent) for area, key, sent in rows}
        self._spells.lose_track(forgotten)
        self.forget(forgotten)

    def _status(self, kind: str, body: str) -> Status:
        return self._types[NewsKind(kind)].model_validate_json(body)

    def _change(self, area: str, kind: str, key: str, station: str, status: str, reason: str) -> Change:
        return Change(Subject(area, NewsKind(kind), key, station), self._status(kind, status), Reason(reason))


def _logged(selection: Selection, kinds: Collection[NewsKind]) -> tuple[str, list[object]]:
    where = """(kind != 'issued' OR reason = 'amended') AND area IN (SELECT value FROM json_each(?))
        AND at BETWEEN ? AND ? AND kind IN (SELECT value FROM json_each(?))"""
    times = selection.start.timestamp(), selection.end.timestamp()
    values: list[object] = [json.dumps(list(selection.areas)), *times, json.dumps(list(kinds))]
    if selection.keys is not None:
        where += f" AND iif(key LIKE '{RIVER_GROUP}%', '{Hazard.FLOOD}', key) IN (SELECT value FROM json_each(?))"
        values.append(json.dumps(list(selection.keys)))
    return where, values
