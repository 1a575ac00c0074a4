"""The one way onto the network. Proxies and certificates come from the environment, where the command puts `.env`'s."""

import httpx

from bot.network.causes import cause_of
from bot.network.pool import Pool
from bot.network.proxies import read_proxies
from bot.network.trust import read_trust

__all__ = ["cause_of", "check_network_settings", "http_client"]


def http_client(*, timeout: float, transport: httpx.AsyncBaseTransport | None = None) -> httpx.AsyncClient:
    """Returns a client that raises `httpx.ConnectError`, `ConnectTimeout` or `ProxyError` only if nothing was sent."""
    return httpx.AsyncClient(timeout=timeout, transport=transport or Pool(), trust_env=False)


def check_network_settings() -> None:
    """Raises SettingsError now for what would otherwise fail every request."""
    read_proxies()
    read_trust().check()
