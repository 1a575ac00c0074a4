"""Which proxy, if any, leads to an address."""

import base64
import ipaddress
import re
import urllib.request
from collections.abc import Mapping
from dataclasses import dataclass, field
from urllib.parse import unquote, urlsplit

import httpx

from bot.logs import keep_secret
from bot.settings import SettingsError

# GNOME writes socks:// for SOCKS 5.
_SCHEMES = {"http": "http", "https": "https", "socks": "socks5", "socks5": "socks5", "socks5h": "socks5"}
_PORTS = {"http": 80, "https": 443, "socks5": 1080}


@dataclass(frozen=True)
class Proxy:
    setting: str
    address: str  # without the credentials, so it may be shown
    credentials: tuple[str, str] | None = field(default=None, repr=False)


@dataclass(frozen=True)
class Proxies:
    by_scheme: Mapping[str, Proxy]
    exceptions: tuple[str, ...]

    def leading_to(self, url: httpx.URL) -> Proxy | None:
        if any(_covers(exception, url) for exception in self.exceptions):
            return None
        return self.by_scheme.get(url.scheme) or self.by_scheme.get("all")


def read_proxies() -> Proxies:
    """Reads the proxies from the environment, or on Windows and macOS from the system's settings if that names none."""
    found = urllib.request.getproxies()
    schemes = [scheme for scheme in ("http", "https", "all") if scheme in found]
    by_scheme: dict[str, Proxy] = {scheme: _proxy(f"{scheme.upper()}_PROXY", found[scheme]) for scheme in schemes}
    return Proxies(by_scheme, tuple(re.findall(r"[^\s,;]+", found.get("no", "").lower())))


def _proxy(setting: str, text: str) -> Proxy:
    scheme, _, rest = text.partition("://") if "://" in text else ("http", "", text)
    login, _, host = rest.rpartition("@")  # cut first, since people leave a password's @, # and / unescaped
    try:
        parts = urlsplit(f"//{host}")
        scheme = _SCHEMES[scheme.lower()]
        port = _PORTS[scheme] if parts.port is None else parts.port
        if not port or not re.fullmatch(r"[\w.:-]+", parts.hostname or ""):
            raise ValueError("no host or port")
        address = str(httpx.URL(scheme=scheme, host=parts.hostname, port=port))
    except (KeyError, ValueError, httpx.InvalidURL):
        raise SettingsError(
            f"{setting} must look like http://host:8080, http://user:password@host:8080 or socks5://host:1080"
        ) from None
    if not login:
        return Proxy(setting, address)
    user, _, password = login.partition(":")
    user, password = unquote(user), unquote(password)
    keep_secret(password)
    keep_secret(base64.b64encode(f"{user}:{password}".encode(errors="replace")).decode())  # as it is sent
    return Proxy(setting, address, (user, password))


def _covers(exception: str, url: httpx.URL) -> bool:
    """Returns whether an entry of NO_PROXY covers the address.

    An entry is *, an IP address or range, or a domain, which may have a port.
    """
    if exception == "*":
        return True
    try:
        return ipaddress.ip_address(url.host) in ipaddress.ip_network(exception, strict=False)
    except ValueError:
        pass
    try:
        parts = urlsplit(exception if "://" in exception else f"//{exception}")
        port = parts.port
    except ValueError:
        return False
    if port not in (None, url.port or _PORTS.get(url.scheme)):
        return False
    domain = (parts.hostname or "").lstrip("*.")
    return url.host == domain or url.host.endswith(f".{domain}")
