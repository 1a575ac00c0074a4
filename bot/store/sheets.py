"""Sheets and annexes. A sheet's body is kept once, under its digest, for as long as anything points to it."""

import json
from collections.abc import Iterable, Mapping, Sequence
from enum import StrEnum
from typing import NamedTuple

from bot.store.database import Database
from bot.store.packed_rows import unpack_cell, unpack_rows
from criteria.annex import ANNEXES_OF, AnnexRow, CellRange, spans
from criteria.figures import SheetFigure
from criteria.hazards import Hazard


class Origin(StrEnum):
    """Where a sheet came from, in rising precedence among sheets of one date."""

    BUNDLED = "bundled"
    DOWNLOADED = "downloaded"
    OPERATOR = "operator"


class Holding(NamedTuple):
    """The record that a sheet is held, and of where it came from."""

    origin: Origin
    source: str  # a file name or an address
    stamp: str  # changes when the operator's file does, and sorts by its age
    area: str  # empty for an operator's sheet, which is matched to an area by its heading
    name: str
    district: str
    as_of: str
    digest: str


class Sheets:
    def __init__(self, database: Database) -> None:
        self._database = database

    def holdings(self) -> list[Holding]:
        return [Holding(Origin(origin), *rest) for origin, *rest in self._database.query("SELECT * FROM holdings")]

    def replace_holdings(self, origin: Origin, holdings: Iterable[Holding], area: str = "") -> None:
        with self._database.transaction():
            self._database.query("DELETE FROM holdings WHERE origin = ? AND area = ?", origin, area)
            self._database.write_many("INSERT INTO holdings VALUES (?, ?, ?, ?, ?, ?, ?, ?)", holdings)

    def keep_bodies(self, bodies: Mapping[str, tuple[str, Sequence[SheetFigure]]]) -> None:
        """Keeps each sheet's JSON and its figures, by digest."""
        rows = ((digest, json.dumps(figures), body) for digest, (body, figures) in bodies.items())
        self._database.write_many("INSERT OR IGNORE INTO sheets VALUES (?, ?, ?)", rows)

    def body(self, digest: str) -> str | None:
        body: str | None = self._database.value("SELECT body FROM sheets WHERE digest = ?", digest)
        return body

    def containing(self, text: str) -> set[str]:
        """Returns the digests of the bodies that hold this text."""
        return {digest for (digest,) in self._database.query("SELECT digest FROM sheets WHERE instr(body, ?)", text)}

    def figures(self) -> dict[str, list[SheetFigure]]:
        """Returns the figures by digest. They are stored beside each body so that ranking all Japan parses no sheet."""
        rows = self._database.query("SELECT digest, figures FROM sheets")
        return {digest: [SheetFigure(*fields) for fields in json.loads(figures)] for digest, figures in rows}

    def served(self) -> dict[str, str]:
        """Returns, by area, the digest of the sheet that its chats last heard of."""
        return dict(self._database.query("SELECT area, digest FROM served"))

    def serve(self, digests: Mapping[str, str | None]) -> None:
        with self._database.transaction():
            self._database.write_many("DELETE FROM served WHERE area = ?", ((area,) for area in digests))
            self._database.write_many("INSERT INTO served VALUES (?, ?)", (row for row in digests.items() if row[1]))
            self._database.query(
                "DELETE FROM sheets WHERE digest NOT IN (SELECT digest FROM holdings UNION SELECT digest FROM served)"
            )

    def keep_packed_annex(self, area: str, number: str, updated: str, packed: bytes) -> None:
        self._database.query("INSERT OR REPLACE INTO annexes VALUES (?, ?, ?, ?)", area, number, updated, packed)

    def annex_dates(self, area: str) -> dict[str, str]:
        """Returns the dates of the annexes held for an area, by number."""
        return dict(self._database.query("SELECT number, updated FROM annexes WHERE area = ?", area))

    def annex_rows(self, area: str, numbers: Iterable[str]) -> dict[str, list[AnnexRow]]:
        return {number: unpack_rows(packed) for number, packed in self.packed_annexes(area, numbers).items()}

    def packed_annexes(self, area: str, numbers: Iterable[str]) -> dict[str, bytes]:
        found = {}
        for number in numbers:
            if packed := self._database.value("SELECT rows FROM annexes WHERE area = ? AND number = ?", area, number):
                found[number] = packed
        return found

    def cell_spans(self, area: str, hazard: Hazard, mesh: str) -> list[CellRange]:
        packed = self.packed_annexes(area, ANNEXES_OF[hazard])
        return spans({number: unpack_cell(rows, mesh) for number, rows in packed.items()})

    def keep_spans(self, area: str, hazard: Hazard, spans: Sequence[CellRange]) -> None:
        self._database.query("INSERT OR REPLACE INTO annex_spans VALUES (?, ?, ?)", area, hazard, json.dumps(spans))

    def spans(self, area: str, hazard: Hazard) -> list[CellRange]:
        body = self._database.value("SELECT spans FROM annex_spans WHERE area = ? AND hazard = ?", area, hazard)
        return [CellRange(*fields) for fields in json.loads(body or "[]")]
