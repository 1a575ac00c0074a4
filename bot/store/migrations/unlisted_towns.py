"""A migration. Release 1.1 took a town that annex 1-3 or 1-4 leaves out for one whose annex it did not hold."""

import json
import sqlite3

from bot.store.migrations.basin_tenths import offices_of, send_annexes_again
from bot.store.packed_rows import pack_rows
from criteria.annex import LEVEL_4_LISTS, CellRange, level_4_list
from criteria.hazards import Hazard, Level


def take_level_4_from_unlisted_towns(connection: sqlite3.Connection) -> None:
    offices = offices_of(connection)
    held = set(connection.execute("SELECT area, number FROM annexes"))
    published = {(offices[area], number) for area, number in held if area in offices}
    for area, number in held:
        listing = LEVEL_4_LISTS.get(number)
        if listing and (area, listing) not in held and (offices.get(area), listing) in published:
            connection.execute("INSERT INTO annexes VALUES (?, ?, '', ?)", (area, listing, pack_rows([])))
            _drop_level_4(connection, area, listing)
    send_annexes_again(connection)  # only the files tell which towns a later edition has dropped


def _drop_level_4(connection: sqlite3.Connection, area: str, listing: str) -> None:
    key = area, Hazard.RAIN.value
    for (body,) in connection.execute("SELECT spans FROM annex_spans WHERE area = ? AND hazard = ?", key).fetchall():
        spans = [CellRange(*fields) for fields in json.loads(body)]
        kept = [span for span in spans if span.level != Level.DANGER or level_4_list(span.measure) != listing]
        connection.execute("UPDATE annex_spans SET spans = ? WHERE area = ? AND hazard = ?", (json.dumps(kept), *key))
