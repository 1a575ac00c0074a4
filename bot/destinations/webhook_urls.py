"""Checks a webhook's address, and tells which dialect it speaks."""

import re
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from urllib.parse import SplitResult, urlsplit

from bot.destinations.destination import Dialect, Webhook
from bot.destinations.faults import Cause, EntryError
from bot.logs import keep_secret
from bot.settings import is_loopback

_DOMAINS = {
    Dialect.LINEWORKS: ("worksmobile.com",),
    Dialect.GOOGLECHAT: ("chat.googleapis.com",),
    Dialect.TEAMS: ("api.powerplatform.com", "logic.azure.com"),
    Dialect.SLACK: ("hooks.slack.com",),
    Dialect.DISCORD: ("discord.com", "discordapp.com"),
}
_RETIRED_CONNECTORS = ("webhook.office.com", "outlook.office.com", "outlook.office365.com")
_OWN_DOMAINS = ("local", "lan", "internal", "home.arpa")
_OWN_NETWORKS = tuple(map(ip_network, ("10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "fc00::/7")))
_HOST = re.compile(r"[\w-]{1,63}(\.[\w-]{1,63})*\.?|[\da-f.]*:[\da-f:.]+")
_SHORTEST_KEY = 16  # a shorter part of an address may be an ordinary word


def webhook_of(url: str, dialect: Dialect | None) -> Webhook:
    """Returns the webhook, or raises EntryError. A host that tells its dialect overrules the one that is given."""
    parts = _parts(url)
    _keep_secret(url, parts)
    host = (parts.hostname or "").removesuffix(".")
    if _is_under(host, _RETIRED_CONNECTORS):
        raise EntryError(Cause.RETIRED_CONNECTOR)
    told = next((known for known, domains in _DOMAINS.items() if _is_under(host, domains)), None)
    dialect = told or dialect
    if dialect is None:
        raise EntryError(Cause.NO_KIND, hints=tuple(Dialect))
    may_be_plain = is_loopback(host) or (dialect is Dialect.JSON and _is_on_own_network(host))
    if parts.scheme == "http" and not may_be_plain:
        raise EntryError(Cause.PLAIN_HTTP)
    return Webhook(dialect, url)


def _parts(url: str) -> SplitResult:
    try:
        parts = urlsplit(url)
        is_whole = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_whole = False
    if not is_whole or not re.fullmatch(r"[!-~]+", url) or not _HOST.fullmatch(parts.hostname or ""):
        raise EntryError(Cause.BAD_URL)
    return parts


def _keep_secret(url: str, parts: SplitResult) -> None:
    """Keeps the address and its parts out of the log, since an error page may quote only the path or the key."""
    keep_secret(url)
    keep_secret(parts.password)
    for piece in (parts.path, *re.split("[/&=]", f"{parts.path}/{parts.query}")):
        if len(piece) >= _SHORTEST_KEY:
            keep_secret(piece)


def _is_under(host: str, domains: tuple[str, ...]) -> bool:
    return any(f".{host}".endswith(f".{domain}") for domain in domains)


def _is_on_own_network(host: str) -> bool:
    if address := _numeric(host):
        return any(address in network for network in _OWN_NETWORKS)
    return ("." not in host and host[:1].isalpha()) or _is_under(host, _OWN_DOMAINS)


def _numeric(host: str) -> IPv4Address | IPv6Address | None:
    try:
        return ip_address(host)
    except ValueError:
        return None
