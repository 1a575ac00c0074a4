"""A small HTTP/1.1 server on loopback."""

import asyncio
import contextlib
from typing import NamedTuple


class Request(NamedTuple):
    path: str
    headers: dict
    body: bytes = b""


class Response(NamedTuple):
    status: int
    body: bytes = b""
    headers: tuple = ()


class Server:
    """A subclass answers in `handle`, or returns None to drop the connection."""

    port = 0

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}"

    async def start(self):
        self._connections = set()
        self._server = await asyncio.start_server(self._serve, "127.0.0.1", self.port, backlog=512)
        self.port = self._server.sockets[0].getsockname()[1]
        return self

    async def stop(self):
        self._server.close()
        for task in self._connections:
            task.cancel()
        await asyncio.gather(*self._connections, return_exceptions=True)

    async def __aenter__(self):
        return await self.start()

    async def __aexit__(self, *_):
        await self.stop()

    async def _serve(self, reader, writer):
        self._connections.add(asyncio.current_task())
        with contextlib.closing(writer), contextlib.suppress(EOFError, ConnectionError, asyncio.CancelledError):
            while True:
                first, *lines = (await reader.readuntil(b"\r\n\r\n")).decode().strip().split("\r\n")
                headers = {name.lower(): value for name, _, value in (line.partition(": ") for line in lines)}
                body = await reader.readexactly(int(headers.get("content-length", 0)))
                response = await self.handle(Request(first.split()[1], headers, body))
                if response is None:
                    break
                fields = (("Content-Length", len(response.body)), *response.headers)
                head = f"HTTP/1.1 {response.status} -\r\n" + "".join(f"{name}: {value}\r\n" for name, value in fields)
                writer.write(f"{head}\r\n".encode() + response.body)
                await writer.drain()
        self._connections.discard(asyncio.current_task())
