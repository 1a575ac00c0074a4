"""Why a request failed, in words that quote neither an address nor anything that a server said."""

import errno
import re
import socket
import ssl
from collections.abc import Iterator
from enum import Enum

import httpx

from bot.settings import SettingsError

_PROXY = "HTTPS_PROXY (or HTTP_PROXY, ALL_PROXY)"


class NetworkCause(Enum):
    """A reason why a request failed. Its text may be shown in a chat, and its advice is for `kijun doctor`."""

    TIMEOUT = "応答がありません(時間切れ)", f"a firewall may be dropping the traffic; check {_PROXY} and NO_PROXY"
    DNS = "接続できません(DNSで名前を解決できません)", "check this machine's DNS; behind a proxy, set HTTPS_PROXY"
    REFUSED = (
        "接続できません(接続を拒否されました)",
        "check the firewall and KIJUN_*_URL; behind a proxy, set HTTPS_PROXY",
    )
    NO_ROUTE = (
        "接続できません(ネットワークに届きません)",
        "check this machine's network; behind a proxy, set HTTPS_PROXY",
    )
    CUT = "通信が途中で切れました", f"if it goes on, a firewall or the proxy is cutting it; check {_PROXY}"
    TLS = (
        "暗号化通信(TLS)を始められません",
        f"a firewall or the proxy may be cutting it; check {_PROXY} and KIJUN_*_URL",
    )
    UNTRUSTED = (
        "サーバー証明書を信頼できません",
        "if your network inspects TLS, set SSL_CERT_FILE to its CA certificate, or add that to the system's store",
    )
    EXPIRED = (
        "サーバー証明書が有効期間外です",
        "the certificate has expired or is not valid yet; check this machine's clock",
    )
    WRONG_NAME = (
        "サーバー証明書の名前が接続先と違います",
        "the certificate is another host's; check KIJUN_*_URL, and whether a filter or login page answers instead",
    )
    PROXY_DNS = "プロキシに接続できません(DNSで名前を解決できません)", f"check the host in {_PROXY}"
    PROXY_DOWN = (
        "プロキシに接続できません(応答がないか、拒否されました)",
        f"check the scheme, host and port in {_PROXY}",
    )
    PROXY_LOGIN = (
        "プロキシの認証に通りません(407)",
        f"check user:password@ in {_PROXY}; NTLM and Kerberos logins are not supported",
    )
    PROXY_FORBIDS = "プロキシが接続を許可していません(403)", "ask the proxy's administrator to allow this host"
    PROXY_FAILED = "プロキシが接続先につなげません", "ask the proxy's administrator, or list an inside host in NO_PROXY"
    SETTINGS = "プロキシか証明書の設定に誤りがあります", f"check {_PROXY}, SSL_CERT_FILE and SSL_CERT_DIR"

    def __init__(self, text: str, advice: str) -> None:
        self.text = text
        self.advice = advice


class ProxyUnreachable(httpx.ConnectError):
    pass


# OpenSSL's X509_V_ERR codes. Windows and macOS have codes of their own, and count as untrusted.
_CERTIFICATE_FAULTS = {
    9: NetworkCause.EXPIRED,
    10: NetworkCause.EXPIRED,
    62: NetworkCause.WRONG_NAME,
    64: NetworkCause.WRONG_NAME,
}


def cause_of(error: BaseException) -> str:
    """Says in Japanese why a request failed. `error` may be another library's, raised from that of the request."""
    cause = _diagnose(list(_chain(error)))
    return cause.text if cause else f"通信に失敗しました({type(error).__name__})"


def advice_on(report: str) -> str | None:
    """Returns what to check, if the report gives one of the causes."""
    return next((cause.advice for cause in NetworkCause if cause.text in report), None)


def _diagnose(chain: list[BaseException]) -> NetworkCause | None:
    def has(*kinds: type[BaseException]) -> bool:
        return any(isinstance(error, kinds) for error in chain)

    for error in chain:
        if isinstance(error, ssl.SSLCertVerificationError):
            return _CERTIFICATE_FAULTS.get(getattr(error, "verify_code", 0), NetworkCause.UNTRUSTED)
        if isinstance(error, httpx.ProxyError):
            return _refusal(str(error))
    if has(ProxyUnreachable):
        return NetworkCause.PROXY_DNS if has(socket.gaierror) else NetworkCause.PROXY_DOWN
    if has(TimeoutError, httpx.TimeoutException):
        return NetworkCause.TIMEOUT
    if has(SettingsError):
        return NetworkCause.SETTINGS
    if has(socket.gaierror):
        return NetworkCause.DNS
    if has(ConnectionRefusedError):
        return NetworkCause.REFUSED
    if any(isinstance(error, OSError) and error.errno in (errno.ENETUNREACH, errno.EHOSTUNREACH) for error in chain):
        return NetworkCause.NO_ROUTE
    if has(httpx.ConnectError):
        return NetworkCause.TLS if has(ssl.SSLError, ConnectionResetError, BrokenPipeError) else NetworkCause.NO_ROUTE
    if has(httpx.NetworkError, httpx.RemoteProtocolError):
        return NetworkCause.CUT
    return None


def _refusal(text: str) -> NetworkCause:
    """Returns why a proxy refused.

    httpcore gives an HTTP proxy's status, or its own words for a SOCKS reply, only as text.
    """
    if re.match("407|Invalid username|Requested ", text):
        return NetworkCause.PROXY_LOGIN
    if re.match("403|Proxy Server could not connect: Connection not allowed", text):
        return NetworkCause.PROXY_FORBIDS
    return NetworkCause.PROXY_FAILED


def _chain(error: BaseException) -> Iterator[BaseException]:
    """Yields the error and all behind it, including those that httpcore hides with `from None`."""
    waiting, seen = [error], set()
    while waiting:
        error = waiting.pop()
        if id(error) in seen:
            continue
        seen.add(id(error))
        yield error
        if isinstance(error, BaseExceptionGroup):
            waiting.extend(error.exceptions)
        if earlier := error.__cause__ or error.__context__:
            waiting.append(earlier)
