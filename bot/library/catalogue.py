"""Which sheet speaks for each area."""

import asyncio
import hashlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from bot.library.folder import BadFile, Scan, scan_folder
from bot.library.tables import held_gazetteer
from bot.places.area import PROVISIONAL, Area
from bot.places.gazetteer import Gazetteer
from bot.store import Store
from bot.store.documents import Document
from bot.store.sheets import Holding, Origin
from criteria.bundled import bundled_sheets
from criteria.figures import SheetFigure
from criteria.hazards import Hazard, Level
from criteria.sheet import CellState, Sheet

_PRECEDENCE = {origin: rank for rank, origin in enumerate(Origin)}
_BAD_FILES = Document("bad_files", dict[str, BadFile])
_BODIES_PER_STEP = 50


@dataclass(frozen=True)
class HeldSheet:
    sheet: Sheet
    holding: Holding


@dataclass(frozen=True)
class Revision:
    """An area's sheet was replaced or taken away."""

    area: Area
    old: Sheet
    new: Sheet | None


class Reload(NamedTuple):
    """What reading the folder again came to."""

    sheets: int
    revisions: Sequence[Revision]
    added: Sequence[Area]
    failures: Sequence[str]
    outranked: Sequence[Holding]


class Recheck(NamedTuple):
    """What asking JMA for the sheets again came to."""

    revisions: Sequence[Revision]
    failures: Sequence[str]


@dataclass(frozen=True)
class _Index:
    gazetteer: Gazetteer
    best: dict[str, Holding]  # by area code
    outranked: list[Holding]  # the operator's sheets that speak for no area
    from_jma: dict[str, list[Holding]]  # by area code, in falling precedence


class Catalogue:
    def __init__(self, store: Store, folder: Path) -> None:
        self.folder = folder
        self._store = store
        self._outside_writes = store.database.outside_writes()
        self._sheet = lru_cache(maxsize=16)(self._read_sheet)
        self._unread_rows = cache(self._find_unread_rows)

    @property
    def gazetteer(self) -> Gazetteer:
        return self._index.gazetteer

    @property
    def holdings(self) -> dict[str, Holding]:
        return self._index.best

    @property
    def outranked(self) -> list[Holding]:
        return self._index.outranked

    def held(self, area: Area) -> HeldSheet | None:
        holding = self._index.best.get(area.code)
        return holding and HeldSheet(self._sheet(holding.digest), holding)

    def copies_from_jma(self, area: Area) -> list[Sheet]:
        """Returns the area's downloaded sheet and then its bundled one, whichever sheet speaks for it."""
        return [self._sheet(holding.digest) for holding in self._index.from_jma.get(area.code, ())]

    def unread_rows(self) -> dict[str, list[tuple[Hazard, Level]]]:
        """Returns the unread rows of the sheets that were read only in part, by area code."""
        containing = self._store.sheets.containing
        partial = containing(f'"state":"{CellState.ABSENT}"') | containing(f'"state":"{CellState.FAULTY}"')
        best = self._index.best
        return {code: self._unread_rows(holding.digest) for code, holding in best.items() if holding.digest in partial}

    def areas_for(self, name: str, district: str) -> tuple[Area, ...]:
        """Returns the areas that a sheet's heading names.

        A town that no table lists gets an area of its own, for answers only.
        """
        return _areas_for(self._tables, name, district)

    def areas_with_zone(self, zone: str) -> list[Area]:
        """Returns the areas whose sheets have a zone of this name, such as 宗谷海峡."""
        needle = f'"zone":"{zone}"'
        digests = self._store.sheets.containing(needle)
        digests |= {digest for digest, (body, _) in self._bundled.bodies.items() if needle in body}
        return sorted(
            self.gazetteer.area(code) for code, holding in self._index.best.items() if holding.digest in digests
        )

    @cached_property
    def figures(self) -> dict[Area, list[SheetFigure]]:
        bundled = {digest: figures for digest, (_, figures) in self._bundled.bodies.items()}
        by_digest = self._store.sheets.figures() | bundled
        return {self.gazetteer.area(code): by_digest[holding.digest] for code, holding in self._index.best.items()}

    async def scan(self) -> Scan:
        """Reads the folder.

        Until `keep`, the sheets that were held go on speaking, so a half-read folder is never announced.
        """
        bad_files = self._store.documents.get(_BAD_FILES) or {}
        scan = await scan_folder(self.folder, self._operators_holdings(), bad_files)
        if scan.bad_files != bad_files:
            self._store.documents.put(_BAD_FILES, scan.bad_files)
        if len(scan.bodies) > _BODIES_PER_STEP:
            await self._write_ahead(scan)
        return scan

    def retry_unfinished(self) -> None:
        """Lets the next scan try again the files on which the worker gave out."""
        if bad_files := self._store.documents.get(_BAD_FILES):
            lasting = {source: bad for source, bad in bad_files.items() if not bad.unfinished}
            self._store.documents.put(_BAD_FILES, lasting)

    async def _write_ahead(self, scan: Scan) -> None:
        """Leaves little for `keep`, whose one transaction holds up the pushes."""
        bodies = list(scan.bodies.items())
        for start in range(0, len(bodies), _BODIES_PER_STEP):
            self._store.sheets.keep_bodies(dict(bodies[start : start + _BODIES_PER_STEP]))
            await asyncio.sleep(0)

    def differs_from(self, scan: Scan) -> bool:
        return set(scan.holdings) != set(self._operators_holdings())

    def keep(self, scan: Scan, origin: Origin = Origin.OPERATOR, area: str = "") -> None:
        with self._store.transaction():
            self._store.sheets.keep_bodies(scan.bodies)
            self._store.sheets.replace_holdings(origin, scan.holdings, area)
        self._forget("_index", "figures")

    def reopen(self) -> None:
        """Forgets what was worked out from the tables, after they have changed."""
        self._forget("_tables", "_index", "figures")

    def _written_from_outside(self) -> bool:
        """Returns whether another process, such as `kijun sync`, has written since this was last asked."""
        before, self._outside_writes = self._outside_writes, self._store.database.outside_writes()
        return before != self._outside_writes

    def publish(self, announce: Callable[[Revision], None]) -> list[str]:
        """Announces each sheet that is no longer the one its chats last heard of. Returns the areas with a first."""
        with self._store.transaction():
            if self._written_from_outside():  # or the sweep of unused bodies below could take one that is indexed
                self.reopen()
            served = self._store.sheets.served()
            now = {code: holding.digest for code, holding in self._index.best.items()}
            changed = [code for code in served | now if served.get(code) != now.get(code)]
            if changed:
                self._store.sheets.keep_bodies(self._bundled.bodies)
                for code in changed:
                    if code in served and code in self.gazetteer.areas:
                        new = self._sheet(now[code]) if code in now else None
                        announce(Revision(self.gazetteer.area(code), self._sheet(served[code]), new))
                self._store.sheets.serve({code: now.get(code) for code in changed})
        return [code for code in changed if code not in served]

    def _operators_holdings(self) -> list[Holding]:
        return [holding for holding in self._store.sheets.holdings() if holding.origin is Origin.OPERATOR]

    def _forget(self, *names: str) -> None:
        for name in names:
            vars(self).pop(name, None)

    def _find_unread_rows(self, digest: str) -> list[tuple[Hazard, Level]]:
        return [(criterion.hazard, criterion.level) for criterion in self._sheet(digest).criteria if criterion.unread]

    def _read_sheet(self, digest: str) -> Sheet:
        body = self._bundled.bodies[digest][0] if digest in self._bundled.bodies else self._store.sheets.body(digest)
        assert body is not None  # a body outlives everything that points to it
        return Sheet.from_json(body)

    @cached_property
    def _bundled(self) -> Scan:
        scan = Scan()
        for code, sheet in bundled_sheets().items():
            scan.add(sheet, Origin.BUNDLED, "", area=code)
        return scan

    @cached_property
    def _tables(self) -> Gazetteer:
        return held_gazetteer(self._store)

    @cached_property
    def _index(self) -> _Index:
        tables, holdings = (
            self._tables,
            _in_rising_precedence([*self._bundled.holdings, *self._store.sheets.holdings()]),
        )
        best: dict[Area, Holding] = {}
        for holding in holdings:
            if holding.origin is Origin.OPERATOR:
                best |= dict.fromkeys(_areas_for(tables, holding.name, holding.district), holding)
            elif holding.area in tables.areas:
                best[tables.areas[holding.area]] = holding
            else:  # renumbered, unless it was split: a part is not given the old whole's sheet
                same = tables.sheet_areas(holding.name, holding.district)
                best |= dict.fromkeys(same if len(same) == 1 else (), holding)
        from_jma: dict[str, list[Holding]] = {}
        for holding in reversed(holdings):
            if holding.origin is not Origin.OPERATOR:
                from_jma.setdefault(holding.area, []).append(holding)
        unlisted = [area for area in best if area.provisional]
        used = set(best.values())
        return _Index(
            Gazetteer([*tables.areas.values(), *unlisted], tables.stations.values()) if unlisted else tables,
            {area.code: holding for area, holding in best.items()},
            [holding for holding in holdings if holding.origin is Origin.OPERATOR and holding not in used],
            from_jma,
        )


def _in_rising_precedence(holdings: Iterable[Holding]) -> list[Holding]:
    return sorted(
        holdings, key=lambda holding: (holding.as_of, _PRECEDENCE[holding.origin], holding.stamp, holding.source)
    )


def _areas_for(tables: Gazetteer, name: str, district: str) -> tuple[Area, ...]:
    code = PROVISIONAL + hashlib.sha256(f"{name} {district}".encode()).hexdigest()[:8]
    return tables.sheet_areas(name, district) or (Area(code, name, district=district),)
