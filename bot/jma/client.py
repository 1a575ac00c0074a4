"""HTTP to JMA: every fetch has a deadline and a size cap, and stays on JMA's hosts."""

import asyncio
import io
from collections.abc import AsyncIterator, Callable, Mapping
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
from http import HTTPStatus
from typing import BinaryIO, NamedTuple

import httpx

from bot import __version__
from bot.jma.errors import Faults, JmaError, refusal
from bot.network import cause_of, http_client
from bot.settings import JMA_DATA_URL, JMA_URL

USER_AGENT = f"kijun-bot/{__version__} (self-hosted weather warning bot for Telegram)"
MAX_BYTES = 20_000_000
DEADLINE_SECONDS = 20.0
POLITE_GAP_SECONDS = 0.3
# A large file has three deadlines to get going, and more time for what arrives, but must never stall for a whole one.
_HEAD_START_DEADLINES = 3
_SLOWEST_BYTES_PER_SECOND = 4000  # a quarter of a throttled mobile line
_LONGEST_SECONDS = 1800.0
_MAX_REDIRECTS = 3
_SHORT_BYTES = 64_000
_FINISH_SECONDS = 0.5

Observer = Callable[[str, int, Mapping[str, str]], None]  # gets each response's address, status and headers


class Validators(NamedTuple):
    etag: str = ""
    modified: str = ""


@dataclass(frozen=True)
class Download:
    body: bytes
    validators: Validators


class JmaClient:
    """A client to which callers give JMA's own addresses. Only the request goes to the mirror, if one is set."""

    def __init__(
        self,
        url: str = JMA_URL,
        data_url: str = JMA_DATA_URL,
        *,
        transport: httpx.AsyncBaseTransport | None = None,
        polite_gap: float = POLITE_GAP_SECONDS,
        deadline: float = DEADLINE_SECONDS,
    ) -> None:
        self._mirrors = {JMA_URL: url, JMA_DATA_URL: data_url}
        self._polite_gap, self._deadline = polite_gap, deadline
        self._http = http_client(timeout=deadline, transport=transport)
        self._http.headers["User-Agent"] = USER_AGENT
        self.observers: list[Observer] = []
        self._next_turn = 0.0
        self._polled: dict[str, Download] = {}

    async def poll(self, url: str) -> bytes:
        """Fetches a feed that is read again and again.

        The request is conditional, and an unchanged file gives the same bytes.
        """
        last = self._polled.get(url)
        download = await self.fetch_if_changed(url, last.validators if last else None) or last
        assert download is not None  # a 304 is only accepted in answer to validators
        self._polled[url] = download
        return download.body

    @asynccontextmanager
    async def polling(self, url: str) -> AsyncIterator[tuple[bytes, Faults]]:
        """Polls, around the reading of the body. If that raises or notes a fault, the file is not remembered."""
        body = await self.poll(url)
        faults: Faults = []
        try:
            yield body, faults
        except Exception:
            self.forget(url)
            raise
        if faults:
            self.forget(url)

    def forget(self, url: str) -> None:
        """Has the next poll fetch the file whole.

        A damaged copy can carry the sound file's validators, and would then be confirmed by every 304.
        """
        self._polled.pop(url, None)

    async def fetch(self, url: str, *, limit: int = MAX_BYTES) -> bytes:
        body = io.BytesIO()
        await self._get(url, body, None, limit, self._deadline)
        return body.getvalue()

    async def fetch_if_changed(self, url: str, since: Validators | None, *, limit: int = MAX_BYTES) -> Download | None:
        body = io.BytesIO()
        validators = await self._get(url, body, since, limit, self._deadline)
        return None if validators is None else Download(body.getvalue(), validators)

    async def save(self, url: str, file: BinaryIO, *, limit: int, deadline: float) -> None:
        await self._get(url, file, None, limit, deadline)

    async def save_if_changed(
        self, url: str, file: BinaryIO, since: Validators | None, *, limit: int
    ) -> Validators | None:
        """Does as `fetch_if_changed`, for a body too large to hold in memory. A slow line gets its time."""
        return await self._get(url, file, since, limit, self._deadline, patient=True)

    async def wait_turn(self) -> None:
        """Waits for the next free turn.

        Bulk work calls this before each request, and so shares a few requests a second.
        """
        now = asyncio.get_running_loop().time()
        turn = max(now, self._next_turn)
        self._next_turn = turn + self._polite_gap
        await asyncio.sleep(turn - now)

    def canonical(self, url: str) -> str | None:
        """Returns a link as an address on JMA's own hosts, or None if it leads anywhere else."""
        for home, mirror in self._mirrors.items():
            for base in (home, home.replace("https:", "http:"), mirror):
                if url.startswith(base + "/"):
                    return home + url.removeprefix(base)
        return None

    async def close(self) -> None:
        await self._http.aclose()

    async def _get(
        self, url: str, sink: BinaryIO, since: Validators | None, limit: int, deadline: float, *, patient: bool = False
    ) -> Validators | None:
        conditions = zip(("If-None-Match", "If-Modified-Since"), since or Validators(), strict=True)
        headers = {name: value for name, value in conditions if value}
        now = asyncio.get_running_loop().time
        started, timeout = now(), asyncio.timeout(deadline)

        def on_progress(size: int) -> None:
            if patient and not timeout.expired():
                earned = _HEAD_START_DEADLINES * deadline + size / _SLOWEST_BYTES_PER_SECOND
                timeout.reschedule(min(now() + deadline, started + earned, started + _LONGEST_SECONDS))

        try:
            async with timeout:
                for _ in range(_MAX_REDIRECTS + 1):
                    async with self._http.stream("GET", self._mirrored(url), headers=headers) as response:
                        for observe in self.observers:
                            observe(url, response.status_code, response.headers)
                        if response.next_request is not None:
                            url = str(response.next_request.url)
                        elif response.status_code == HTTPStatus.NOT_MODIFIED and headers:
                            await _finish(response)
                            return None
                        else:
                            return await _drain(response, sink, limit, on_progress)
        except (TimeoutError, httpx.HTTPError, httpx.InvalidURL) as error:
            raise JmaError(cause_of(error)) from error
        raise JmaError("気象庁のサイトで転送が繰り返され、ページを開けません")

    def _mirrored(self, url: str) -> str:
        canonical = self.canonical(url) or ""
        for home, mirror in self._mirrors.items():
            if canonical.startswith(home + "/"):
                return mirror + canonical.removeprefix(home)
        raise JmaError("気象庁以外のサイトへのリンクです")


def _is_short(response: httpx.Response) -> bool:
    length = response.headers.get("Content-Length", "")
    return length.isdecimal() and int(length) <= _SHORT_BYTES


async def _finish(response: httpx.Response) -> None:
    """Reads a response to its end, since only then does it leave its connection and TLS session to the next request."""
    with suppress(TimeoutError, httpx.HTTPError, httpx.StreamError):
        async with asyncio.timeout(_FINISH_SECONDS):
            async for _ in response.aiter_raw():
                pass


async def _drain(
    response: httpx.Response, sink: BinaryIO, limit: int, on_progress: Callable[[int], None]
) -> Validators:
    if response.status_code == HTTPStatus.NOT_FOUND and _is_short(response):
        await _finish(response)
    if response.status_code != HTTPStatus.OK:
        wait = response.headers.get("Retry-After", "")
        retry_after = float(wait) if wait.isdecimal() else 0
        raise JmaError(refusal(response.status_code), status=response.status_code, retry_after=retry_after)
    size = 0
    async for chunk in response.aiter_bytes():
        size += len(chunk)
        if size > limit:
            raise JmaError(f"届いたデータが大きすぎます(上限{limit / 1e6:g}MB)")
        sink.write(chunk)
        on_progress(size)
    return Validators(response.headers.get("ETag", ""), response.headers.get("Last-Modified", ""))
