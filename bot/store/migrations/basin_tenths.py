"""A migration. Release 1.0 took the 流域雨量指数 of annex 1-2 as printed, also where the file gave them in tenths."""

import json
import sqlite3
import zlib
from typing import NamedTuple

from bot.store.packed_rows import pack_rows
from criteria.annex import ANNEXES_OF, AnnexRow, from_tenths, is_basin_index, spans
from criteria.hazards import Hazard


class _AnnexFile(NamedTuple):
    """The file that a town's rows came from. Which one it was is not kept, but an office publishes one of each date."""

    prefecture: str
    office: str  # empty for a town that is not in the table of areas
    updated: str

    def may_be(self, file: "_AnnexFile") -> bool:
        same_office = self.office == file.office or not (self.office and file.office)
        return same_office and (self.prefecture, self.updated) == (file.prefecture, file.updated)


def correct_stored_annexes(connection: sqlite3.Connection) -> None:
    offices = offices_of(connection)
    held = connection.execute("SELECT area, updated FROM annexes WHERE number = '1-2'").fetchall()
    files = {area: _AnnexFile(area[:2], offices.get(area, ""), updated) for area, updated in held}
    as_printed: set[_AnnexFile] = set()
    for area, file in files.items():
        if file not in as_printed and _has_decimals(_rain_annexes(connection, area, ("1-2",))["1-2"]):
            as_printed.add(file)
    for area, file in files.items():
        annexes = _rain_annexes(connection, area, ANNEXES_OF[Hazard.RAIN])
        if not any(file.may_be(printed) for printed in as_printed):
            annexes["1-2"] = from_tenths(annexes["1-2"])
            packed = pack_rows(annexes["1-2"])
            connection.execute("UPDATE annexes SET rows = ? WHERE area = ? AND number = '1-2'", (packed, area))
        found = json.dumps(spans(annexes))
        connection.execute("INSERT OR REPLACE INTO annex_spans VALUES (?, ?, ?)", (area, Hazard.RAIN.value, found))
    send_annexes_again(connection)  # only the files have the river numbers, and can tell 18.0 from 18


def send_annexes_again(connection: sqlite3.Connection) -> None:
    """Forgets their validators."""
    connection.execute(
        """UPDATE documents SET body = json_replace(body, '$[1]', json_array('', '')) WHERE name = 'annex_fetched'"""
    )


def offices_of(connection: sqlite3.Connection) -> dict[str, str]:
    table = connection.execute("SELECT body FROM documents WHERE name = 'areas'").fetchone()
    areas = json.loads(table[0]) if table else []
    return {code: office for code, _name, _kana, office, *_ in areas}


def _rain_annexes(connection: sqlite3.Connection, area: str, numbers: tuple[str, ...]) -> dict[str, list[AnnexRow]]:
    held = connection.execute("SELECT number, rows FROM annexes WHERE area = ? ORDER BY number", (area,))
    return {number: _rows_in(packed) for number, packed in held if number in numbers}


def _rows_in(packed: bytes) -> list[AnnexRow]:
    rows = json.loads(zlib.decompress(packed))
    return [AnnexRow(mesh, place, gauge, tuple(map(tuple, figures))) for mesh, place, gauge, figures in rows]


def _has_decimals(rows: list[AnnexRow]) -> bool:
    return any(is_basin_index(measure) and value % 1 for row in rows for _, measure, value in row.figures)
