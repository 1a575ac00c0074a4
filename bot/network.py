"""The one way onto the network."""

from functools import cache
from ssl import SSLContext

import httpx


def http_client(*, timeout: float, transport: httpx.AsyncBaseTransport | None = None) -> httpx.AsyncClient:
    return httpx.AsyncClient(verify=_trust(), timeout=timeout, transport=transport)


def cause_of(error: BaseException) -> str:
    """Why a request failed, in Japanese. It quotes neither an address nor anything that a server said."""
    if isinstance(error, TimeoutError | httpx.TimeoutException):
        return "応答がありません(時間切れ)"
    if isinstance(error, httpx.ConnectError):
        return "接続できません"
    return f"通信に失敗しました({type(error).__name__})"


@cache
def _trust() -> SSLContext:
    return httpx.create_ssl_context()
