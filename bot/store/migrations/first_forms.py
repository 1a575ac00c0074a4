"""A migration. Release 1.1 left sheets, annexes' rows, stations and notes of downloads in the forms of release 1.0."""

import hashlib
import json
import sqlite3
import zlib

_FORMAT_1 = '{"format":1,'
_LONGEST_ROW = 20_000  # bytes of JSON
_FIELDS_OF_AN_OLD_ROW = 4


def replace_first_forms(connection: sqlite3.Connection) -> None:
    _rewrite_sheets(connection)
    _add_river_numbers(connection)
    _add_rain_gauges(connection)
    connection.execute(  # no reader's edition was noted, and 0 has the sheet read again
        "UPDATE documents SET body = json_insert(body, '$[3]', 0) WHERE name = 'sheet_fetched'"
    )


def _rewrite_sheets(connection: sqlite3.Connection) -> None:
    """Gives each sheet the body and digest that it has in format 2, so that it does not pass for a revision."""
    for (digest,) in connection.execute("SELECT digest FROM sheets WHERE instr(body, ?) = 1", (_FORMAT_1,)).fetchall():
        (old,) = connection.execute("SELECT body FROM sheets WHERE digest = ?", (digest,)).fetchone()
        body = '{"format":2,' + old.removeprefix(_FORMAT_1).removesuffix("}") + ',"other_rows":[],"notes":[]}'
        new = hashlib.sha256(body.encode()).hexdigest()[:32]
        connection.execute("UPDATE OR REPLACE sheets SET digest = ?, body = ? WHERE digest = ?", (new, body, digest))
        for table in ("holdings", "served"):
            connection.execute(f"UPDATE {table} SET digest = ? WHERE digest = ?", (new, digest))


def _add_river_numbers(connection: sqlite3.Connection) -> None:
    """Gives each row an empty one. Only JMA's files have the numbers."""
    for (annex,) in connection.execute("SELECT rowid FROM annexes").fetchall():
        (packed,) = connection.execute("SELECT rows FROM annexes WHERE rowid = ?", (annex,)).fetchone()
        if _has_old_rows(packed):
            text = json.dumps([[*row, ""] for row in json.loads(zlib.decompress(packed))])
            connection.execute("UPDATE annexes SET rows = ? WHERE rowid = ?", (zlib.compress(text.encode()), annex))


def _has_old_rows(packed: bytes) -> bool:
    """Looks only at the first row, since all Japan has millions."""
    start = zlib.decompressobj().decompress(packed, _LONGEST_ROW).decode()
    return start != "[]" and len(json.JSONDecoder().raw_decode(start, 1)[0]) == _FIELDS_OF_AN_OLD_ROW


def _add_rain_gauges(connection: sqlite3.Connection) -> None:
    """Adds the letter for rain to a table that has none. Every station but 富士山 has a gauge."""
    name, sensors = 1, 5
    for (body,) in connection.execute("SELECT body FROM documents WHERE name = 'stations'").fetchall():
        stations = json.loads(body)
        if any("R" in station[sensors] for station in stations):
            continue
        for station in stations:
            if station[name] != "富士山":
                station[sensors] += "R"
        connection.execute("UPDATE documents SET body = ? WHERE name = 'stations'", (json.dumps(stations),))
