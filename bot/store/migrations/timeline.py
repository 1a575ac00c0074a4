"""A migration. Release 1.1 worked spells out from the log, and kept the times that it had not seen in documents."""

import json
import sqlite3
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import groupby
from typing import Any

_SCHEMA = (
    """CREATE TABLE spells (
        area TEXT NOT NULL,
        kind TEXT NOT NULL,
        ended REAL NOT NULL, -- in the year 9000 while it stands
        began REAL NOT NULL,
        key TEXT NOT NULL,
        level INTEGER NOT NULL,
        hazard TEXT NOT NULL,
        ending TEXT NOT NULL,
        before TEXT,
        after TEXT,
        status TEXT NOT NULL,
        PRIMARY KEY (area, kind, ended, began, key, level)
    ) WITHOUT ROWID""",
    """CREATE TABLE unseen (
        kind TEXT NOT NULL,
        scope TEXT NOT NULL,
        start REAL NOT NULL,
        until REAL NOT NULL, -- in the year 9000 while it lasts
        next_look REAL,
        PRIMARY KEY (kind, scope, until)
    ) WITHOUT ROWID""",
    """CREATE TABLE telegrams (
        url TEXT PRIMARY KEY,
        type TEXT NOT NULL,
        office TEXT NOT NULL,
        listed REAL NOT NULL,
        dated INTEGER NOT NULL,
        state TEXT NOT NULL DEFAULT 'listed', -- or 'read', or 'damaged'
        fault TEXT NOT NULL DEFAULT '',
        failures INTEGER NOT NULL DEFAULT 0,
        tried REAL,
        report_group TEXT,
        sent REAL,
        issued REAL
    )""",
    "CREATE INDEX telegrams_by_kind ON telegrams (type, office, listed)",
    # What the spells do not hold: amendments, and all kinds but warnings.
    """CREATE INDEX changes_by_time ON changes (area, at, kind, key, reason)
        WHERE kind != 'issued' OR reason = 'amended'""",
    """INSERT INTO documents SELECT 'bulletin', report.key, report.value
        FROM documents, json_each(body) AS report WHERE name = 'bulletins'""",
)
_REPLACED = (
    *("coverage", "confirmations", "rivers_confirmed", "warning_lapses", "feed_lapses", "feed_stretches"),
    *("feed_offices", "feed_cursors", "xml_report", "bulletin_runs", "bulletins"),
)
_FOREVER = datetime(9000, 1, 1, tzinfo=UTC).timestamp()
_DAY = 86400
_OTHER_WIND = {"wind": "snowstorm", "snowstorm": "wind"}
_BULLETIN_LEVELS = {"rainband": 4, "tornado": 2}
_Status = dict[str, Any]
_Times = list[tuple[float, float]]


@dataclass
class _SpellRow:
    key: str
    status: _Status
    ended: float = _FOREVER
    ending: str = ""
    before: _Status | None = None
    after: _Status | None = None


def build_timeline(connection: sqlite3.Connection) -> None:
    for statement in _SCHEMA:
        connection.execute(statement)
    runs = _document(connection, "bulletin_runs") or {}
    areas = connection.execute("SELECT area FROM states UNION SELECT area FROM changes ORDER BY 1").fetchall()
    for (area,) in areas:
        rows = {"issued": _warnings(connection, area), "bulletin": _bulletins(connection, area, runs.get(area, []))}
        connection.executemany(
            "INSERT OR REPLACE INTO spells VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            sorted((_values(area, kind, row) for kind in rows for row in rows[kind]), key=lambda values: values[:6]),
        )
    connection.executemany("INSERT INTO unseen VALUES (?, ?, ?, ?, NULL)", list(_unseen(connection)))
    connection.executemany("DELETE FROM documents WHERE name = ?", [(name,) for name in _REPLACED])


def _warnings(connection: sqlite3.Connection, area: str) -> list[_SpellRow]:
    sql = "SELECT at, key, reason, status FROM changes WHERE area = ? AND kind = 'issued' ORDER BY id"
    rows: list[_SpellRow] = []
    running: dict[str, _SpellRow] = {}
    for at, changes in groupby(connection.execute(sql, (area,)), key=lambda change: change[0]):
        lifted: dict[str, _SpellRow] = {}
        begun: dict[str, _SpellRow] = {}
        for _, key, reason, body in changes:
            status, old = json.loads(body), running.get(key)
            if reason == "missed":
                rows.append(_SpellRow(key, status, at, "unknown"))
                continue
            if old and old.status["level"] == status["level"]:
                continue
            if old:
                old.ended, old.ending = max(at, _seconds(old.status["at"])), "ended"
                lifted[key] = running.pop(key)
            if status["level"]:
                status["continued"] = status.get("continued", False) or reason == "amended"  # its issue was pruned
                rows.append(_SpellRow(key, status))
                begun[key] = running[key] = rows[-1]
            elif old and status.get("cancelled"):
                old.ending = "cancelled"
        for key, old in lifted.items():
            new = begun.get(key) or begun.get(_OTHER_WIND.get(key, ""))
            if new and new is not old and new.before is None:
                old.after, new.before = new.status, old.status
    sql = "SELECT key, status FROM states WHERE area = ? AND kind = 'issued' AND level > 0"
    for key, body in connection.execute(sql, (area,)):
        status = json.loads(body)
        if key in running and running[key].status["level"] == status["level"]:
            del running[key]
        else:
            rows.append(_SpellRow(key, status))
    for row in running.values():  # the log never saw these end, and they are not in force
        row.ended, row.ending = _seconds(row.status["at"]), "unknown"
    return rows


def _bulletins(connection: sqlite3.Connection, area: str, runs: list[list[str]]) -> list[_SpellRow]:
    """Returns the spells of an area's 速報.

    The log has each first report, the state has the last renewal, and `runs` has the last days' others.
    """
    sql = """SELECT key, status FROM (SELECT key, status, id FROM changes WHERE area = ?1 AND kind = 'bulletin'
        UNION ALL SELECT key, status, 1e18 FROM states WHERE area = ?1 AND kind = 'bulletin') ORDER BY id"""
    rows: dict[tuple[str, float], _SpellRow] = {}
    for key, body in connection.execute(sql, (area,)):
        status = json.loads(body)
        at = _seconds(status["at"])
        if not status.get("cancelled"):
            status["level"] = _BULLETIN_LEVELS.get(status["phenomenon"], 3)
            rows[key, at] = _SpellRow(key, status, _seconds(status["until"]), "ended")
            continue
        for row in (row for row in rows.values() if row.key == key and _seconds(row.status["at"]) <= at < row.ended):
            row.status |= {"until": status["at"], "cancelled": True}
            row.ended, row.ending = at, "cancelled"
    for phenomenon, title, start, end in runs:
        key = phenomenon.removesuffix("_sighted")
        status = {"level": _BULLETIN_LEVELS.get(phenomenon, 3), "at": start, "until": end, "phenomenon": phenomenon}
        status |= {"title": title, "text": "", "office": "", "edition": ""}
        rows.setdefault((key, _seconds(start)), _SpellRow(key, status, _seconds(end), "ended"))
    return list(rows.values())


def _values(area: str, kind: str, row: _SpellRow) -> tuple[Any, ...]:
    status = {name: value for name, value in row.status.items() if value or name in ("text", "office", "edition")}
    hazard = status["issuance"][1] if kind == "issued" else None
    identity = area, kind, row.ended, _seconds(status["at"]), row.key, status["level"]
    return *identity, hazard or "", row.ending, _name(row.before), _name(row.after), _json(status)


def _name(status: _Status | None) -> str | None:
    return _json([*status["issuance"][:4], status["issuance"][8]]) if status else None


def _unseen(connection: sqlite3.Connection) -> Iterator[tuple[str, str, float, float]]:
    """Leaves out nothing that any of the old records doubted."""
    confirmations = _document(connection, "confirmations") or {}
    if not confirmations.get("everywhere"):
        return
    last, coverage = _seconds(confirmations["everywhere"]), _document(connection, "coverage") or {}
    began = _seconds(coverage["began"]) if coverage else connection.execute("SELECT min(at) FROM changes").fetchone()[0]
    gaps: _Times = [(0, min(began or last, last))]
    gaps += [(_seconds(start), _seconds(end)) for start, end in coverage.get("gaps", [])]
    times = {("map", ""): [*gaps, (last, _FOREVER)]}
    if (read_until := _feed_read_until(connection)) is not None:
        lapses = list(map(_ends_of, _document(connection, "feed_lapses") or []))
        times["feed", ""] = [(read_until, _FOREVER)]
        times["rivers", ""], times["bulletins", ""] = [*gaps, *lapses], [*gaps, *lapses]
        followed_from = datetime.fromtimestamp(max(read_until, gaps[0][1]), UTC).isoformat().replace("+00:00", "Z")
        connection.execute("INSERT INTO documents VALUES ('telegrams_followed_from', '', ?)", (_json(followed_from),))
    for source, time in _doubted_in_part(connection, confirmations, last):
        times.setdefault(source, []).append(time)
    for (kind, scope), own in times.items():
        yield from ((kind, scope, start, end) for start, end in _joined(own))


def _feed_read_until(connection: sqlite3.Connection) -> float | None:
    answered = (_document(connection, "health", "xml") or {}).get("succeeded")
    feed = _document(connection, "rivers_confirmed") or answered
    if not feed:
        return None
    cursors = map(_seconds, (_document(connection, "feed_cursors") or {}).values())
    return max(min([_seconds(feed), *cursors]), _seconds(feed) - _DAY)


def _doubted_in_part(
    connection: sqlite3.Connection, confirmations: dict[str, Any], last: float
) -> Iterator[tuple[tuple[str, str], tuple[float, float]]]:
    """Yields the kind and scope, and the time, of each lapse, each outage and each area that was not confirmed."""
    for lapse in _document(connection, "warning_lapses") or []:
        for area in lapse.get("areas") or [""]:
            yield ("map", area), _ends_of(lapse)
    for area, status in connection.execute("SELECT area, status FROM changes WHERE kind = 'outage' AND level = 0"):
        outage = json.loads(status)
        scope = ("rivers", "") if outage.get("rivers_only") else ("map", area)
        yield scope, (_seconds(outage["since"]), _seconds(outage["at"]))
    for area, at in confirmations.get("exceptions", {}).items():
        kind = "area" if area in confirmations.get("unlisted", []) else "map"
        yield (kind, area), (min(_seconds(at), last) if at else 0, _FOREVER)


def _ends_of(lapse: dict[str, Any]) -> tuple[float, float]:
    return _seconds(lapse["start"]), _seconds(lapse["end"])


def _joined(times: _Times) -> _Times:
    joined: _Times = []
    for start, end in sorted(time for time in times if time[0] < time[1]):
        if joined and start < joined[-1][1]:
            joined[-1] = joined[-1][0], max(end, joined[-1][1])
        else:
            joined.append((start, end))
    return joined


def _document(connection: sqlite3.Connection, name: str, key: str = "") -> Any:
    row = connection.execute("SELECT body FROM documents WHERE name = ? AND key = ?", (name, key)).fetchone()
    return json.loads(row[0]) if row else None


def _seconds(time: str) -> float:
    return datetime.fromisoformat(time).timestamp()


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))
