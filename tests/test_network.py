"""An office's network: real proxies and real TLS, on loopback."""

import asyncio
import os
import socket
import ssl
from datetime import UTC, datetime

import httpx
import pytest
import trustme

from bot.network import cause_of, check_network_settings, http_client
from bot.network.causes import NetworkCause
from bot.network.proxies import read_proxies
from bot.network.trust import tls_context
from bot.settings import SettingsError
from tests.fakes.http import Response, Server
from tests.fakes.proxy import CUT, SILENT, STALL, FakeProxy, TlsFront
from tests.process import NOWHERE, SETTING
from tests.world import until

OFFICE = trustme.CA()
either_proxy = pytest.mark.parametrize("scheme", ["http", "socks5"])


class Site(Server):
    def __init__(self):
        self.held = 0
        self.go_on = asyncio.Event()

    async def handle(self, request):
        if request.path == "/held":
            self.held += 1
            await self.go_on.wait()
        return None if request.path == "/dropped" else Response(200, b"hello")


@pytest.fixture(scope="module")
def authority(tmp_path_factory):
    path = tmp_path_factory.mktemp("trust") / "office.pem"
    OFFICE.cert_pem.write_to_path(path)
    return path


@pytest.fixture(autouse=True)
def office(monkeypatch, authority):
    for name in filter(SETTING.fullmatch, list(os.environ)):
        monkeypatch.delenv(name)
    monkeypatch.setenv("SSL_CERT_FILE", str(authority))


@pytest.fixture
async def site():
    async with Site() as site:
        yield site


@pytest.fixture
async def secure(site):
    async with TlsFront(site, OFFICE.issue_cert("127.0.0.1")) as front:
        yield front


@pytest.fixture
async def proxy(monkeypatch, scheme):
    async with FakeProxy("town\\taro:p@ss#/w") as proxy:
        monkeypatch.setenv("ALL_PROXY", f"{scheme}://town%5Ctaro:p@ss#/w@127.0.0.1:{proxy.port}")
        yield proxy


@pytest.fixture
async def client():
    async with http_client(timeout=30) as client:
        yield client


async def failure(client, url, **options):
    with pytest.raises(httpx.TransportError) as caught:
        await client.get(url, **options)
    return cause_of(caught.value)


@either_proxy
async def test_requests_log_in_at_the_proxy_and_share_a_tunnel(client, proxy, secure, site):
    for url in (secure.url, secure.url, site.url):
        assert (await client.get(url)).text == "hello"
    assert proxy.accepted == 2


@either_proxy
async def test_tunnels_that_die_in_the_handshake_neither_use_up_the_pool_nor_harm_others(client, proxy, secure, site):
    held = asyncio.create_task(client.get(f"{secure.url}/held"))
    await until(lambda: site.held)
    proxy.faults = [CUT] * 120
    for _ in range(120):
        assert await failure(client, secure.url) == NetworkCause.TLS.text
    site.go_on.set()
    assert (await client.get(secure.url)).text == (await held).text == "hello"


@either_proxy
@pytest.mark.parametrize("fault", [STALL, SILENT, None])
async def test_cancelled_requests_leave_no_connection_behind(client, proxy, secure, site, fault):
    proxy.faults = [fault] * 10
    requests = [asyncio.create_task(client.get(f"{secure.url}/held")) for _ in range(10)]
    await until(lambda: proxy.open == 10 and (fault or site.held == 10))
    for request in requests:
        request.cancel()
    await asyncio.wait(requests)
    await until(lambda: proxy.open == 0)
    assert (await client.get(secure.url)).text == "hello"


@pytest.mark.parametrize("scheme", ["http"])
async def test_a_hundred_requests_can_be_in_flight_at_once(client, proxy, secure, site):
    requests = asyncio.gather(*(client.get(f"{secure.url}/held") for _ in range(100)))
    await until(lambda: site.held == 100)
    site.go_on.set()
    assert {response.text for response in await requests} == {"hello"}


@either_proxy
async def test_a_silent_proxy_is_given_up_as_a_failure_to_connect(client, proxy, secure):
    proxy.faults = [SILENT]
    with pytest.raises(httpx.ConnectError) as caught:
        await client.get(secure.url, timeout=0.1)
    assert cause_of(caught.value) == NetworkCause.PROXY_DOWN.text


@either_proxy
async def test_a_wrong_proxy_password_is_named(client, proxy, secure, site):
    proxy.login = "taro:changed"
    assert await failure(client, secure.url) == await failure(client, site.url) == NetworkCause.PROXY_LOGIN.text


@pytest.mark.parametrize("scheme", ["http"])
async def test_a_proxys_refusal_is_named_and_not_quoted(client, proxy, secure):
    proxy.faults = [403, 502]
    assert await failure(client, secure.url) == NetworkCause.PROXY_FORBIDS.text
    assert await failure(client, secure.url) == NetworkCause.PROXY_FAILED.text


async def test_a_proxy_that_is_down_is_not_taken_for_the_site(client, site, monkeypatch):
    monkeypatch.setenv("http_proxy", NOWHERE)
    assert await failure(client, site.url) == NetworkCause.PROXY_DOWN.text


async def test_faults_without_a_proxy_are_told_apart(client, site, monkeypatch):
    def unknown(*_, **__):
        raise socket.gaierror(socket.EAI_NONAME, "unknown")

    assert await failure(client, NOWHERE) == NetworkCause.REFUSED.text
    assert await failure(client, f"{site.url}/dropped") == NetworkCause.CUT.text
    assert await failure(client, f"{site.url}/held", timeout=0.05) == NetworkCause.TIMEOUT.text
    monkeypatch.setattr(socket, "getaddrinfo", unknown)
    assert await failure(client, "http://localhost:9") == NetworkCause.DNS.text


@pytest.mark.parametrize(
    ("certificate", "cause"),
    [
        (trustme.CA().issue_cert("127.0.0.1"), NetworkCause.UNTRUSTED),
        (OFFICE.issue_cert("127.0.0.1", not_after=datetime(2020, 1, 1, tzinfo=UTC)), NetworkCause.EXPIRED),
        (OFFICE.issue_cert("filter.example"), NetworkCause.WRONG_NAME),
    ],
)
async def test_a_bad_certificate_is_refused_and_its_fault_named(client, site, certificate, cause):
    async with TlsFront(site, certificate) as front:
        assert await failure(client, front.url) == cause.text


async def test_a_certificate_exported_by_windows_is_read(client, secure, tmp_path, monkeypatch):
    (tmp_path / "office.cer").write_bytes(ssl.PEM_cert_to_DER_cert(OFFICE.cert_pem.bytes().decode()))
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "office.cer"))
    assert (await client.get(secure.url)).text == "hello"


async def test_a_caller_can_follow_the_steps_of_its_request(client, site):
    steps = []

    async def follow(step, _):
        steps.append(step)

    await client.get(site.url, extensions={"trace": follow})
    assert "http11.send_request_headers.started" in steps


async def test_plain_http_reads_no_certificates(client, site):
    before = tls_context.cache_info()
    await client.get(site.url)
    assert tls_context.cache_info() == before


@pytest.mark.parametrize(
    ("exceptions", "url", "direct"),
    [
        ("*", "https://www.example.jp", True),
        ("localhost, .Example.jp", "https://www.example.jp", True),
        ("*.example.jp;other", "https://www.example.jp", True),
        ("example.jp", "https://notexample.jp", False),
        ("example.jp:443", "https://example.jp", True),
        ("example.jp:8443", "https://example.jp", False),
        ("127.0.0.0/8", "https://127.0.0.1:8443", True),
        ("::1", "https://[::1]", True),
        ("::1,[,10.0.0.0/8", "https://127.0.0.1", False),
    ],
)
def test_no_proxy_lists_what_is_reached_directly(monkeypatch, exceptions, url, direct):
    monkeypatch.setenv("HTTPS_PROXY", "127.0.0.1:9")
    monkeypatch.setenv("NO_PROXY", exceptions)
    assert (read_proxies().leading_to(httpx.URL(url)) is None) == direct


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("HTTPS_PROXY", "http://taro:hunter2@127.0.0.1:port"),
        ("HTTPS_PROXY", "http://taro:hunter2"),
        ("HTTPS_PROXY", "http://["),
        ("HTTP_PROXY", "http://"),
        ("ALL_PROXY", "socks4://127.0.0.1:9"),
        ("SSL_CERT_FILE", "missing.pem"),
        ("SSL_CERT_FILE", os.devnull),
        ("SSL_CERT_FILE", __file__),
        ("SSL_CERT_DIR", "missing"),
    ],
)
async def test_a_wrong_setting_is_named_at_the_start_and_in_a_request(client, monkeypatch, name, value):
    monkeypatch.delenv("SSL_CERT_FILE")
    monkeypatch.setenv(name, value)
    with pytest.raises(SettingsError, match=f"^{name} ") as caught:
        check_network_settings()
    assert "hunter2" not in str(caught.value)
    assert await failure(client, "https://127.0.0.1:9") == NetworkCause.SETTINGS.text
