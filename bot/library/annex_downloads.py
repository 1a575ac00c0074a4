"""Fetches the annexes that an office's page links to, and the tide levels."""

import asyncio
import tempfile
from collections import defaultdict
from collections.abc import Awaitable, Callable, Iterable, Sequence
from datetime import datetime, timedelta
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from bot.clock import Clock
from bot.jma.client import JmaClient, Validators
from bot.jma.errors import JmaError
from bot.jma.sheet_pages import TIDES_URL, OfficePage, page_url
from bot.library.annexes import AnnexKeeper
from bot.places.area import Area
from bot.store import Store
from bot.store.documents import Document
from bot.tasks import Tasks
from bot.worker import WorkerError
from criteria.annex import UnknownAnnexError
from criteria.sheet import SheetError

MAX_ANNEX_BYTES = 50_000_000
_AGAIN = timedelta(hours=1)  # after one could not be read
_UNKNOWN_AGAIN = timedelta(days=30)  # for a file that kijun does not read, if JMA cannot say whether it changed


class _FetchedAnnex(NamedTuple):
    url: str
    validators: Validators
    at: datetime
    unknown: bool = False  # none of the annexes that kijun reads
    doubted: bool = False  # it had damaged rows. A bad copy can carry the sound file's validators, so it is read twice
    number: str = ""
    areas: tuple[str, ...] = ()  # that it has rows for
    whole: bool = False  # every row was read, so an area that it lacks is left out


_FETCHED = Document("annex_fetched", _FetchedAnnex)  # by address


class AnnexDownloads:
    def __init__(
        self, store: Store, clock: Clock, client: JmaClient, tasks: Tasks, page: Callable[[Area], Awaitable[OfficePage]]
    ) -> None:
        self._store, self._clock, self._client, self._tasks, self._page = store, clock, client, tasks, page
        self._keeper = AnnexKeeper(store)
        self._failures: dict[str, tuple[datetime, str]] = {}  # by address
        self._locks: defaultdict[str, asyncio.Lock] = defaultdict(asyncio.Lock)

    def forget_failures(self) -> None:
        self._failures.clear()

    async def fetch(self, areas: Iterable[Area]) -> list[str]:
        """Fetches the annexes of these areas' offices, and the tide levels. Returns each failure."""
        pages, failures = [], []
        for area in {page_url(area): area for area in areas if not area.provisional}.values():
            try:
                pages.append((await self._page(area)).annexes)
            except JmaError as error:
                failures.append(f"{area.district}の別紙: {error}")
        for url in dict.fromkeys([*chain.from_iterable(pages), TIDES_URL]):
            try:
                async with self._locks[url]:
                    failures += await self._fetch_one(url)
            except JmaError as error:
                failures.append(f"{url.rpartition('/')[2]}: {error}")
            except SheetError as error:
                failures.append(str(error))
        for urls in pages:
            try:
                await self._leave_out_the_rest(urls)
            except (SheetError, WorkerError) as error:
                failures.append(str(error))
        return failures

    async def wait_for(self, areas: Sequence[Area], seconds: float) -> None:
        """Fetches the areas' annexes, and waits only so long.

        What is not done in time goes on: cut short, a large annex would be begun again by every question.
        """

        async def fetch() -> None:
            await self.fetch(areas)

        pages = sorted({page_url(area) for area in areas})
        await asyncio.wait([self._tasks.start_once(f"annexes of {pages}", fetch)], timeout=seconds)

    async def _leave_out_the_rest(self, urls: Iterable[str]) -> None:
        """Records which of a page's towns each of its annexes leaves out.

        A page's towns are those in any of its files. One page may have several offices' files of one annex.
        """
        files = [file for url in urls if (file := self._store.documents.get(_FETCHED, url))]
        towns = {area for file in files for area in file.areas}
        for number in sorted({file.number for file in files if file.number}):
            own = [file for file in files if file.number == number]
            if all(file.whole for file in own):
                await self._keeper.leave_out(number, sorted(towns.difference(*(file.areas for file in own))))

    async def _fetch_one(self, url: str) -> list[str]:
        """Returns why some rows were left out, if any were."""
        failed, now = self._failures.get(url), self._clock.now()
        if failed and now - failed[0] < _AGAIN:
            raise SheetError(failed[1])
        name, last = url.rpartition("/")[2], self._store.documents.get(_FETCHED, url)
        if last and last.unknown and not any(last.validators) and now - last.at < _UNKNOWN_AGAIN:
            return []
        await self._client.wait_turn()
        try:
            with tempfile.TemporaryDirectory(prefix="kijun-") as folder:
                path = Path(folder, "annex")
                with path.open("wb") as file:
                    since = last.validators if last and not last.doubted else None
                    validators = await self._client.save_if_changed(url, file, since, limit=MAX_ANNEX_BYTES)
                if validators is None:
                    return []
                return await self._keep(path, name, _FetchedAnnex(url, validators, now), last)
        except OSError as error:
            raise SheetError(f"{name}: 一時ファイルに保存できません({error.strerror})") from error
        except (SheetError, WorkerError) as error:
            self._failures[url] = self._clock.now(), str(error)
            raise SheetError(str(error)) from error

    async def _keep(self, path: Path, name: str, fetched: _FetchedAnnex, last: _FetchedAnnex | None) -> list[str]:
        try:
            number, areas, faults = await self._keeper.keep(path, name, tides=fetched.url == TIDES_URL)
        except UnknownAnnexError:
            if last and not last.unknown:  # values from this address are being served, and would age unnoticed
                raise
            self._store.documents.put(_FETCHED, fetched._replace(unknown=True), fetched.url)
            return []
        doubted = bool(faults) and not (last and last.doubted)
        if last and last.number == number and not faults:
            await self._keeper.leave_out(number, sorted(set(last.areas) - set(areas)))
        fetched = fetched._replace(doubted=doubted, number=number, areas=areas, whole=not faults)
        self._store.documents.put(_FETCHED, fetched, fetched.url)
        return faults[:1]
