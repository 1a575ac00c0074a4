"""Turns a downloaded annex into each area's rows and spans. The bot itself sees the rows only packed."""

import asyncio
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from bot.jma.errors import JmaError
from bot.jma.sheet_pages import read_tides
from bot.store import Store
from bot.store.packed_rows import pack_rows, unpack_rows
from bot.worker import Worker
from criteria.annex import ANNEXES_OF, LEVEL_4_LISTS, Annex, CellRange, read_annex, spans
from criteria.sheet import SheetError

_DEADLINE_SECONDS = 300
_AREAS_PER_STEP = 50  # a transaction holds up the pushes for as long as it takes


class _Packed(NamedTuple):
    number: str
    updated: str
    rows: dict[str, bytes]  # by area code
    faults: list[str]  # why some rows were left out


class KeptAnnex(NamedTuple):
    number: str
    areas: tuple[str, ...]
    faults: list[str]  # why some rows were left out


class AnnexKeeper:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._worker = Worker(SheetError, JmaError, deadline=_DEADLINE_SECONDS)
        self._turn = asyncio.Lock()  # spans come from all of a hazard's annexes, so two must not be kept at once

    async def keep(self, file: Path, name: str, *, tides: bool) -> KeptAnnex:
        """Raises SheetError, JmaError or WorkerError."""
        async with self._turn:
            annex = await self._worker.run(_read, file, name, tides, name=name)
            await self._keep_in_steps(annex, name)
        return KeptAnnex(annex.number, tuple(annex.rows), annex.faults)

    async def leave_out(self, number: str, areas: Iterable[str]) -> None:
        """Records that an annex has nothing for these areas, which is not the same as its not being held.

        An earlier edition's rows go, and a list of where level 4 applies counts as empty.
        """
        nothing = pack_rows([])
        never_held = None if number in LEVEL_4_LISTS.values() else nothing
        async with self._turn:
            held = {code: self._store.sheets.packed_annexes(code, [number]).get(number, never_held) for code in areas}
            emptied = {code: nothing for code, rows in held.items() if rows != nothing}
            await self._keep_in_steps(_Packed(number, "", emptied, []), f"別紙{number}")

    async def _keep_in_steps(self, annex: _Packed, name: str) -> None:
        codes = list(annex.rows)
        for start in range(0, len(codes), _AREAS_PER_STEP):
            await self._keep_areas(annex, codes[start : start + _AREAS_PER_STEP], name)

    async def _keep_areas(self, annex: _Packed, codes: list[str], name: str) -> None:
        sheets = self._store.sheets
        hazard = next(hazard for hazard, numbers in ANNEXES_OF.items() if annex.number in numbers)
        by_area = {}
        for code in codes:
            held = sheets.packed_annexes(code, ANNEXES_OF[hazard])
            held[annex.number] = annex.rows[code]
            by_area[code] = dict(sorted(held.items()))
        found = await self._worker.run(_spans, by_area, name=name)
        with self._store.transaction():
            for code in codes:
                sheets.keep_packed_annex(code, annex.number, annex.updated, annex.rows[code])
                sheets.keep_spans(code, hazard, found[code])


def _read(file: Path, name: str, tides: bool) -> _Packed:
    faults: list[str] = []
    annex = Annex("4", "", read_tides(file.read_bytes(), faults)) if tides else read_annex(file.read_bytes(), name)
    packed = {code: pack_rows(rows) for code, rows in annex.rows.items()}
    return _Packed(annex.number, annex.updated, packed, [*annex.faults, *(f"{name}: {fault}" for fault in faults)])


def _spans(by_area: Mapping[str, Mapping[str, bytes]]) -> dict[str, list[CellRange]]:
    found = {}
    for code, annexes in by_area.items():
        found[code] = spans({number: unpack_rows(packed) for number, packed in annexes.items()})
    return found
