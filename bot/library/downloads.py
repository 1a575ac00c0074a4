"""Fetches sheets, annexes and outlines from JMA, and keeps what it could read."""

import asyncio
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from functools import reduce
from typing import NamedTuple

from bot.clock import Clock
from bot.jma import sheet_pages
from bot.jma.client import JmaClient, Validators
from bot.jma.errors import JmaError
from bot.jma.sheet_pages import page_url as page_url  # for answers, which do not import `bot.jma`
from bot.jma.tables import outline_url, read_outline
from bot.library.annex_downloads import AnnexDownloads
from bot.library.catalogue import Catalogue
from bot.library.folder import Scan
from bot.library.merging_copies import mended
from bot.library.parsing import READER_EDITION, SheetParser
from bot.places.area import Area, Point, outline_holds
from bot.store import Store
from bot.store.documents import Document
from bot.store.sheets import Origin
from bot.tasks import Tasks
from criteria.formats import is_pdf
from criteria.sheet import Sheet, SheetError

_REMEMBERED = timedelta(minutes=5)  # an office's page, and a failure
_MAX_OUTLINES = 6


class DownloadError(Exception):
    """A failure to get a sheet. Its text is the reason, in Japanese."""


class _UnreadablePdf(DownloadError):
    """JMA's PDF came, and a person may be able to read it."""


class OtherTown(SheetError):
    """The file is a sheet, but not of the area that it was fetched for."""


class _FetchedSheet(NamedTuple):
    url: str
    validators: Validators
    at: datetime
    reader_edition: int


_SHEET = Document("sheet_fetched", _FetchedSheet)  # by area


class Downloads:
    def __init__(
        self, store: Store, clock: Clock, client: JmaClient, catalogue: Catalogue, tasks: Tasks | None = None
    ) -> None:
        self._store, self._clock, self._client, self._catalogue = store, clock, client, catalogue
        self._parser = SheetParser()
        self._annexes = AnnexDownloads(store, clock, client, tasks or Tasks(), self.page)
        self._pages: dict[str, tuple[datetime, sheet_pages.OfficePage]] = {}
        self._failures: dict[str, tuple[datetime, DownloadError]] = {}  # by area code
        self._locks: defaultdict[str, asyncio.Lock] = defaultdict(asyncio.Lock)

    def checked(self, area: Area) -> datetime | None:
        fetched = self._last_fetch(area)
        return fetched and fetched.at

    def is_unreadable(self, area: Area) -> bool:
        """Returns whether `ensure_sheet` last failed on a PDF that it did get."""
        failed = self._failures.get(area.code)
        return failed is not None and isinstance(failed[1], _UnreadablePdf)

    def forget_pages(self) -> None:
        self._pages.clear()
        self._failures.clear()
        self._annexes.forget_failures()

    async def ensure_sheet(self, area: Area) -> str | None:
        """Fetches the sheet unless one is held. Returns why there is still none."""
        async with self._locks[area.code]:
            if area.code in self._catalogue.holdings:
                return None
            failed = self._failures.get(area.code)
            if failed and self._clock.now() - failed[0] < _REMEMBERED:
                return str(failed[1])
            try:
                await self.sheet(area)
            except DownloadError as error:
                self._failures[area.code] = self._clock.now(), error
                return str(error)
            return None

    async def sheet(self, area: Area) -> Sheet | None:
        """Fetches, reads and keeps the area's sheet. None if it has not changed since last time."""
        try:
            url, last = await self.sheet_url(area), self._last_fetch(area)
            await self._client.wait_turn()
            download = await self._client.fetch_if_changed(url, last.validators if last and last.url == url else None)
        except JmaError as error:
            raise DownloadError(str(error)) from error
        sheet = await self._usable_sheet(area, download.body, url) if download else None
        with self._store.transaction():
            if sheet:
                scan = Scan()
                scan.add(
                    reduce(mended, self._catalogue.copies_from_jma(area), sheet), Origin.DOWNLOADED, url, area=area.code
                )
                self._catalogue.keep(scan, Origin.DOWNLOADED, area.code)
            validators = download.validators if download else last.validators if last else Validators()
            self._store.documents.put(
                _SHEET, _FetchedSheet(url, validators, self._clock.now(), READER_EDITION), area.code
            )
        return sheet

    async def sheet_file(self, area: Area) -> tuple[str, bytes]:
        """Returns the address and content of what JMA now publishes as the area's sheet."""
        if area.provisional:
            raise DownloadError("気象庁の区域一覧にない市町村です")
        try:
            url = await self.sheet_url(area)
            await self._client.wait_turn()
            return url, await self._client.fetch(url)
        except JmaError as error:
            raise DownloadError(str(error)) from error

    async def sheet_url(self, area: Area) -> str:
        try:
            links = (await self.page(area)).sheets
        except JmaError as error:
            if not error.missing:
                raise
            links = {}
        whole_city = f"{area.code[:5]}00"  # JMA may print one sheet for all the parts
        return links.get(area.code) or links.get(whole_city) or sheet_pages.usual_sheet_url(area)

    async def read_sheet(self, area: Area, body: bytes, url: str) -> Sheet:
        """Returns the file's sheet that names this area. A neighbour's would give a confident wrong answer."""
        name = url.rpartition("/")[2]
        sheets = await self._parser.read(body, name, row_by_row=True)
        own = [sheet for sheet in sheets if area in self._catalogue.areas_for(sheet.name, sheet.district)]
        if not own:
            raise OtherTown(f"{name}: {area.name}ではなく{sheets[0].name}の基準表です")
        return min(own, key=lambda sheet: sheet.name != area.name)

    async def page(self, area: Area) -> sheet_pages.OfficePage:
        url = page_url(area)
        async with self._locks[url]:
            if url not in self._pages or self._clock.now() - self._pages[url][0] >= _REMEMBERED:
                await self._client.wait_turn()
                page = sheet_pages.read_page(await self._client.poll(url), url, self._client)
                if not page.sheets:  # perhaps a damaged copy, which a 304 would confirm
                    self._client.forget(url)
                self._pages[url] = self._clock.now(), page
        return self._pages[url][1]

    async def annexes(self, areas: Iterable[Area]) -> list[str]:
        """Fetches the annexes of these areas' offices, and the tide levels. Returns each failure."""
        return await self._annexes.fetch(areas)

    async def await_annexes(self, areas: Sequence[Area], seconds: float) -> None:
        await self._annexes.wait_for(areas, seconds)

    async def locate(self, point: Point) -> list[Area]:
        """Returns the area that holds a point or, where that cannot be settled, those that may."""
        candidates = self._catalogue.gazetteer.areas_around(point)[:_MAX_OUTLINES]
        for area in candidates if len(candidates) > 1 else ():
            try:
                if outline_holds(read_outline(await self._client.fetch(outline_url(area.code))), point):
                    return [area]
            except JmaError as error:
                if not error.missing:
                    break
        return candidates

    def _last_fetch(self, area: Area) -> _FetchedSheet | None:
        """Returns the note of the last download, unless another edition of the reader read it."""
        fetched = self._store.documents.get(_SHEET, area.code)
        return fetched if fetched and fetched.reader_edition == READER_EDITION else None

    async def _usable_sheet(self, area: Area, body: bytes, url: str) -> Sheet:
        try:
            return await self.read_sheet(area, body, url)
        except SheetError as error:
            worth_showing = is_pdf(body) and not isinstance(error, OtherTown)
            raise (_UnreadablePdf if worth_showing else DownloadError)(str(error)) from error
