"""One POST to an address that is a password."""

import asyncio
import contextlib
import logging
from collections.abc import Iterator, Mapping
from contextvars import ContextVar

import httpx

from bot.channels.departure import Departure
from bot.channels.webhooks import wording
from bot.channels.webhooks.replies import Reply
from bot.clock import Clock
from bot.delivery.channel import Failure, SendError
from bot.network import cause_of

DEADLINE_SECONDS = 30.0  # for the whole request: httpx's own limits start again with each byte
MAX_REPLY_BYTES = 512 * 1024  # Google Chat's reply holds the text several times over

_HEADERS = {"Content-Type": "application/json; charset=utf-8", "Accept-Encoding": "identity", "User-Agent": "kijun"}
_NOTHING_SENT = (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError)
# They log the address and the reply's headers. A filter does not pass from a logger to its children.
_LOGGERS = ("httpx", *(f"httpcore.{part}" for part in ("connection", "http11", "http2", "proxy", "socks")))

_posting = ContextVar("posting", default=False)


async def exchange(
    client: httpx.AsyncClient, url: str, query: Mapping[str, str], body: bytes, clock: Clock, deadline: float
) -> Reply:
    """Posts the body and returns the reply.

    Raises SendError, with no other error behind it, since that would hold the request.
    """
    departure, response, content = Departure(), None, bytearray()
    try:
        address = httpx.URL(url).copy_merge_params(query) if query else httpx.URL(url)
        request = client.build_request(
            "POST", address, content=body, headers=_HEADERS, extensions={"trace": departure.trace}
        )
        with _unlogged():
            async with asyncio.timeout(deadline):
                response = await client.send(request, stream=True, follow_redirects=False)
                await _read_beginning(response, content)
                return Reply(response.status_code, response.headers, bytes(content), clock.now(), is_whole=True)
    except (httpx.InvalidURL, httpx.UnsupportedProtocol, UnicodeError):
        fault = SendError(Failure.REFUSED, wording.BAD_ADDRESS)
    except (httpx.HTTPError, TimeoutError) as error:
        if response is not None:
            return Reply(response.status_code, response.headers, bytes(content), clock.now(), is_whole=False)
        may_have_arrived = departure.has_left and not isinstance(error, _NOTHING_SENT)
        fault = SendError(Failure.UNANSWERED if may_have_arrived else Failure.TRANSIENT, cause_of(error))
    raise fault


async def _read_beginning(response: httpx.Response, content: bytearray) -> None:
    async with contextlib.aclosing(response):
        async for chunk in response.aiter_bytes():
            content += chunk
            if len(content) >= MAX_REPLY_BYTES:
                break


@contextlib.contextmanager
def _unlogged() -> Iterator[None]:
    """Drops this task's HTTP log records, whatever level and handlers the logging has been given."""
    for name in _LOGGERS:
        logging.getLogger(name).addFilter(_is_not_posting)
    token = _posting.set(True)
    try:
        yield
    finally:
        _posting.reset(token)


def _is_not_posting(record: logging.LogRecord) -> bool:
    return not _posting.get()
