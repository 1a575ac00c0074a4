"""JMA's own PDF of a sheet, as pictures."""

import asyncio
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from bot.clock import Clock
from bot.library.downloads import DownloadError, Downloads, OtherTown
from bot.library.pdf_pictures import draw_pages
from bot.places.area import Area
from bot.worker import Worker, WorkerError
from criteria.formats import is_pdf
from criteria.sheet import SheetError

_KEPT_FOR = timedelta(minutes=10)
_MOST_KEPT = 6


@dataclass(frozen=True)
class Original:
    url: str
    pictures: Sequence[bytes]
    pages_left_out: int
    as_of: date | None  # None if it could not be read, and so is not known to be this area's


class Originals:
    def __init__(self, clock: Clock, downloads: Downloads) -> None:
        self._clock, self._downloads = clock, downloads
        self._worker = Worker(SheetError)
        self._kept: dict[str, tuple[datetime, Original]] = {}  # by area code, oldest first
        self._turn = asyncio.Lock()  # so that a whole group pressing the button costs one fetch

    async def of(self, area: Area) -> Original:
        """Raises DownloadError if there is none to show."""
        async with self._turn:
            now = self._clock.now()
            fresh = [(code, kept) for code, kept in self._kept.items() if now - kept[0] < _KEPT_FOR]
            self._kept = dict(fresh[-_MOST_KEPT:])
            if area.code not in self._kept:
                self._kept[area.code] = now, await self._make(area)
            return self._kept[area.code][1]

    async def _make(self, area: Area) -> Original:
        url, body = await self._downloads.sheet_file(area)
        name = url.rpartition("/")[2]
        if not is_pdf(body):
            raise DownloadError(f"{name}: PDFではありません")
        try:
            sheet = await self._downloads.read_sheet(area, body, url)
        except OtherTown as error:
            raise DownloadError(str(error)) from error
        except SheetError:
            sheet = None
        try:
            pictures, left_out = await self._worker.run(draw_pages, body, sheet.name if sheet else area.name, name=name)
        except (SheetError, WorkerError) as error:
            raise DownloadError(str(error)) from error
        return Original(url, pictures, left_out, sheet.as_of if sheet else None)
