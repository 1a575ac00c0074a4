"""An office's proxy (HTTP and SOCKS 5 on one port) and a TLS front for the other fakes. Both reach only loopback."""

import asyncio
import base64
import contextlib
import ssl
from urllib.parse import urlsplit

from tests.fakes.http import Server

CUT, STALL, SILENT = "cut in the handshake", "stall in the handshake", "never answer"


class FakeProxy(Server):
    """`faults` has one entry for each coming connection: CUT, STALL, SILENT or an HTTP status."""

    def __init__(self, login=None):
        self.login = login
        self.faults = []
        self.accepted = 0

    @property
    def open(self):
        return len(self._connections)

    async def _serve(self, reader, writer):
        self._connections.add(asyncio.current_task())
        self.accepted += 1
        fault = self.faults.pop(0) if self.faults else None
        with contextlib.closing(writer), contextlib.suppress(EOFError, OSError, asyncio.CancelledError):
            if fault == SILENT:
                await reader.read()
            elif (first := await reader.readexactly(1)) == b"\5":
                await self._socks(reader, writer, fault)
            else:
                await self._http(first + await reader.readuntil(b"\r\n\r\n"), reader, writer, fault)
        self._connections.discard(asyncio.current_task())

    async def _http(self, head, reader, writer, fault):
        method, target, _ = head.decode().split(" ", 2)
        if self.login and b"Basic " + base64.b64encode(self.login.encode()) not in head:
            fault = 407
        if isinstance(fault, int):
            writer.write(f"HTTP/1.1 {fault} No way to {target}\r\nContent-Length: 0\r\n\r\n".encode())
        elif method == "CONNECT":
            writer.write(b"HTTP/1.1 200 Connected\r\n\r\n")
            await _tunnel(reader, writer, int(target.rpartition(":")[2]), fault)
        else:
            url = urlsplit(target)
            await _relay(reader, writer, url.port, head.replace(f"http://{url.netloc}".encode(), b"", 1))

    async def _socks(self, reader, writer, fault):
        async def field():
            return await reader.readexactly((await reader.readexactly(1))[0])

        await field()
        writer.write(b"\5\2" if self.login else b"\5\0")
        if self.login:
            await reader.readexactly(1)
            if b":".join([await field(), await field()]).decode() != self.login:
                writer.write(b"\1\1")
                return
            writer.write(b"\1\0")
        by_name = (await reader.readexactly(4))[3] == 3
        await (field() if by_name else reader.readexactly(4))
        port = int.from_bytes(await reader.readexactly(2))
        writer.write(b"\5\0\0\1" + bytes(6))
        await _tunnel(reader, writer, port, fault)


class TlsFront(Server):
    """Serves another fake over TLS, with a certificate made by trustme."""

    def __init__(self, behind, certificate):
        self._behind = behind
        self._tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        certificate.configure_cert(self._tls)

    @property
    def url(self):
        return f"https://127.0.0.1:{self.port}"

    async def start(self):
        self._connections = set()
        self._server = await asyncio.start_server(self._serve, "127.0.0.1", 0, ssl=self._tls, backlog=512)
        self.port = self._server.sockets[0].getsockname()[1]
        return self

    async def _serve(self, reader, writer):
        self._connections.add(asyncio.current_task())
        with contextlib.closing(writer), contextlib.suppress(OSError, asyncio.CancelledError):
            await _relay(reader, writer, self._behind.port)
        self._connections.discard(asyncio.current_task())


async def _tunnel(reader, writer, port, fault):
    if fault == CUT:
        await reader.read(1)
    elif fault == STALL:
        await reader.read()
    else:
        await _relay(reader, writer, port)


async def _relay(reader, writer, port, first=b""):
    far_reader, far_writer = await asyncio.open_connection("127.0.0.1", port)
    far_writer.write(first)
    await asyncio.gather(_copy(reader, far_writer), _copy(far_reader, writer))


async def _copy(reader, writer):
    with contextlib.closing(writer), contextlib.suppress(OSError):
        while data := await reader.read(65536):
            writer.write(data)
            await writer.drain()
