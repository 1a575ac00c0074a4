"""A connection pool that no failure can use up.

In httpcore's own, a tunnel that dies in the TLS handshake keeps its place for good. Here each request has a connection
to itself, which is kept for another only if all went well. Nothing is counted, so nothing can run out.
"""

import asyncio
import ssl
from collections import defaultdict
from collections.abc import AsyncIterator, Awaitable, Callable
from functools import cache, cached_property, partial
from http import HTTPStatus
from typing import Any

import httpx

from bot.network.causes import ProxyUnreachable
from bot.network.proxies import Proxies, Proxy, read_proxies
from bot.network.trust import read_trust, tls_context
from bot.settings import SettingsError

_MAX_IDLE = 32  # for each host

_Origin = tuple[str, str, int | None]
_Trace = Callable[[str, dict[str, Any]], Awaitable[None]]


class Pool(httpx.AsyncBaseTransport):
    def __init__(self) -> None:
        self._idle: defaultdict[_Origin, list[_Connection]] = defaultdict(list)
        self._open: set[_Connection] = set()

    async def handle_async_request(self, request: httpx.Request) -> httpx.Response:
        idle = self._idle[request.url.scheme, request.url.host, request.url.port]
        connection = idle.pop() if idle else self._connect(request.url)
        try:
            response = await connection.send(request)
        except BaseException:
            await self._discard(connection)
            raise
        assert isinstance(response.stream, httpx.AsyncByteStream)
        response.stream = _Body(response.stream, partial(self._release, connection, idle))
        return response

    async def aclose(self) -> None:
        self._idle.clear()
        for connection in list(self._open):
            await self._discard(connection)

    @cached_property
    def _proxies(self) -> Proxies:
        return read_proxies()

    def _connect(self, url: httpx.URL) -> "_Connection":
        try:
            connection = _Connection(url, self._proxies.leading_to(url))
        except SettingsError as error:
            raise httpx.ConnectError(str(error)) from error
        self._open.add(connection)
        return connection

    async def _release(self, connection: "_Connection", idle: list["_Connection"], sound: bool) -> None:
        if sound and len(idle) < _MAX_IDLE:
            idle.append(connection)
        else:
            await self._discard(connection)

    async def _discard(self, connection: "_Connection") -> None:
        self._open.discard(connection)
        await connection.close()


@cache
def _trusting_nobody() -> ssl.SSLContext:
    """Returns an empty context for plain HTTP, for which httpx would otherwise read all the certificates."""
    return ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)


class _Connection:
    """A connection that serves one request at a time, and dials again if the server has hung up in between."""

    def __init__(self, url: httpx.URL, proxy: Proxy | None) -> None:
        self._proxy = proxy
        self._socket: Any = None
        self._step = ""  # of the request in hand: "dial", "tunnel", "tls", and last "sent"
        via = None
        if proxy:
            proxy_tls = tls_context(read_trust()) if proxy.address.startswith("https:") else None
            via = httpx.Proxy(proxy.address, auth=proxy.credentials, ssl_context=proxy_tls)
        tls = tls_context(read_trust()) if url.scheme == "https" else _trusting_nobody()
        self._transport = httpx.AsyncHTTPTransport(verify=tls, proxy=via)

    async def send(self, request: httpx.Request) -> httpx.Response:
        self._step = "dial"
        extensions = request.extensions
        try:
            # httpcore would wait for a silent SOCKS proxy for ever.
            async with asyncio.timeout(extensions.get("timeout", {}).get("connect")) as connecting:
                request.extensions = extensions | {"trace": partial(self._follow, connecting, extensions.get("trace"))}
                response = await self._transport.handle_async_request(request)
        except (httpx.ProxyError, httpx.UnsupportedProtocol, httpx.LocalProtocolError):
            raise
        except Exception as error:  # httpx lets those of ssl and socksio through
            raise self._failure(error) from error
        finally:
            request.extensions = extensions
        if response.status_code == HTTPStatus.PROXY_AUTHENTICATION_REQUIRED and self._proxy:
            raise httpx.ProxyError("407")  # plain HTTP has no tunnel, so the refusal comes as the response
        return response

    async def close(self) -> None:
        try:
            await self._transport.aclose()
        finally:
            if self._socket:  # httpcore forgets one whose handshake did not finish
                await self._socket.aclose()

    async def _follow(
        self, connecting: asyncio.Timeout, callers_trace: _Trace | None, event: str, details: dict[str, Any]
    ) -> None:
        """Notes how far the request has come. httpcore calls this at each step."""
        if event.endswith("connect_tcp.complete"):
            self._socket, self._step = details["return_value"], "tunnel"
        elif event.endswith("start_tls.started"):
            self._step = "tls"
        elif event.endswith("send_request_headers.started") and details["request"].method != b"CONNECT":
            self._step = "sent"
            if not connecting.expired():
                connecting.reschedule(None)
        if callers_trace:
            await callers_trace(event, details)

    def _failure(self, error: Exception) -> httpx.TransportError:
        """Returns an error whose kind says whether the request may have arrived.

        Its text, unlike h11's, never quotes the server.
        """
        name = type(error).__name__
        timed_out = isinstance(error, TimeoutError | httpx.TimeoutException)
        if self._step == "sent":
            return type(error)(name) if isinstance(error, httpx.TransportError) else httpx.ReadError(name)
        if self._proxy and self._step != "tls":
            return ProxyUnreachable(name)
        return httpx.ConnectTimeout(name) if timed_out else httpx.ConnectError(name)


class _Body(httpx.AsyncByteStream):
    """A response's body that tells, when closed, whether it was read to its end."""

    def __init__(self, stream: httpx.AsyncByteStream, release: Callable[[bool], Awaitable[None]]) -> None:
        self._stream, self._release = stream, release
        self._whole = False

    async def __aiter__(self) -> AsyncIterator[bytes]:
        try:
            async for chunk in self._stream:
                yield chunk
        except (OSError, httpx.RemoteProtocolError) as error:  # a raw SSLError, or a text that quotes the body
            raise httpx.ReadError(type(error).__name__) from error
        self._whole = True

    async def aclose(self) -> None:
        sound = False
        try:
            await self._stream.aclose()
            sound = self._whole
        finally:
            await self._release(sound)
