"""Each dialect against its strict fake, over real HTTP."""

import asyncio
import logging
import traceback
import unicodedata

import pytest

from bot.channels.webhooks.exchange import MAX_REPLY_BYTES
from bot.channels.webhooks.sender import WebhookSender
from bot.clock import ManualClock
from bot.delivery.channel import Failure, SendError
from bot.delivery.message import Message, parts_of
from bot.destinations.destination import Dialect, Webhook
from bot.network import http_client
from bot.network.causes import Cause
from tests.fakes.http import Response
from tests.fakes.proxy import SILENT, FakeProxy
from tests.fakes.webhooks import HOSTILE, LINKS, PROXY_PAGE, SECRET, WARNING, FakeWebhook, as_json
from tests.world import START, until

every_dialect = pytest.mark.parametrize("dialect", Dialect)


@pytest.fixture
def dialect():
    return Dialect.SLACK


@pytest.fixture
async def fake(dialect):
    async with FakeWebhook(dialect) as fake:
        yield fake


@pytest.fixture
async def client(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    async with http_client(timeout=30) as client:
        yield client


@pytest.fixture
def sender(fake, client):
    return WebhookSender("防災係", fake.webhook, client, clock=ManualClock(START))


async def failure_of(sender):
    with pytest.raises(SendError) as raised:
        await sender.send(Message(WARNING))
    return raised.value


@every_dialect
async def test_a_warning_reads_as_it_was_written(fake, sender):
    assert await sender.send(Message(WARNING)) == ()
    assert fake.texts == [WARNING]


@pytest.mark.parametrize("dialect", [Dialect.LINEWORKS, Dialect.GOOGLECHAT, Dialect.DISCORD])
async def test_links_are_sent_untouched(fake, sender):
    await sender.send(Message(WARNING))
    assert all(link.encode() in fake.requests[0].body for link in LINKS)


@pytest.mark.parametrize("dialect", [Dialect.TEAMS])
async def test_links_can_be_pressed_in_a_card(fake, sender):
    await sender.send(Message(WARNING))
    runs = fake.bodies[0]["attachments"][0]["content"]["body"][0]["inlines"]
    assert [run["selectAction"]["url"] for run in runs if "selectAction" in run] == list(LINKS)


@every_dialect
async def test_mentions_and_markup_stay_text_and_can_still_be_read(fake, sender):
    await sender.send(Message(HOSTILE))
    assert unicodedata.normalize("NFKC", fake.texts[0]) == HOSTILE


@pytest.mark.parametrize("dialect", [each for each in Dialect if each is not Dialect.JSON])
async def test_the_longest_part_fits_whatever_it_is_made_of(fake, sender):
    for unit in ("雨", "*", "&", "<", '"', "\\", "🟥", "雨\x01", "雨\n", "雨\ud800", "http://a雨", "1. "):
        first = parts_of(Message(unit * sender.max_length), sender.max_length)[0].text
        fullest = (first * 3).encode("utf-16-le", "surrogatepass")[: sender.max_length * 2]
        await sender.send(Message(fullest.decode("utf-16-le", "replace"), repeat=True))
    await sender.send(Message("雨\ud800"))
    assert len(fake.texts) == 13
    assert "(再送)" in fake.texts[0]


@pytest.mark.parametrize("dialect", [Dialect.DISCORD])
async def test_discord_is_asked_to_wait_and_keeps_its_thread_and_can_be_silent(fake, client):
    sender = WebhookSender("防災係", Webhook(Dialect.DISCORD, f"{fake.address}?thread_id=7&wait=false"), client)
    await sender.send(Message("注意報", loud=False))
    await sender.send(Message("警報"))
    assert fake.requests[0].path.endswith("?thread_id=7&wait=true")
    assert [body.get("flags") for body in fake.bodies] == [4096, None]


@every_dialect
async def test_what_each_trouble_means(fake, sender):
    fake.throttle(42)
    slow_down = await failure_of(sender)
    assert (slow_down.failure, slow_down.retry_after) == (Failure.TOO_FAST, 42)
    for response, failure in (
        (Response(500), Failure.TRANSIENT),
        (Response(504), Failure.UNANSWERED),
        (None, Failure.UNANSWERED),
        (PROXY_PAGE, Failure.TRANSIENT),
        (PROXY_PAGE._replace(status=202), Failure.TRANSIENT),
        (PROXY_PAGE._replace(status=404), Failure.REFUSED),
        (Response(400, b"invalid_payload"), Failure.REFUSED),
    ):
        fake.script.append(response)
        assert (await failure_of(sender)).failure is failure, response
    fake.dead = True
    assert (await failure_of(sender)).failure is Failure.CHAT_GONE


@pytest.mark.parametrize(
    ("dialect", "response", "failure"),
    [
        (Dialect.LINEWORKS, as_json(400, {"description": "limit exceeded (body.text)"}), Failure.REFUSED),
        (Dialect.LINEWORKS, as_json(200, {"description": "something else"}), Failure.TRANSIENT),
        (Dialect.LINEWORKS, Response(500, headers=(("RateLimit-Reset", 50),)), Failure.TRANSIENT),
        (Dialect.GOOGLECHAT, Response(200, b"[" * 100_000), Failure.TRANSIENT),
        (Dialect.TEAMS, Response(200, b"Webhook message delivery failed"), Failure.TRANSIENT),
        (Dialect.SLACK, Response(403, b"action_prohibited"), Failure.CHAT_GONE),
        (Dialect.DISCORD, Response(204), Failure.TRANSIENT),
    ],
    ids=range(7),
)
async def test_only_the_services_own_word_is_success(fake, sender, response, failure):
    fake.script.append(response)
    assert (await failure_of(sender)).failure is failure


@pytest.mark.parametrize(
    ("status", "headers", "seconds"),
    [
        (429, {"Retry-After": "2.5"}, 2.5),
        (503, {"Retry-After": "120"}, 120),
        (429, {"Retry-After": "0"}, 1),
        (429, {"Retry-After": "50000"}, 3600),
        (429, {"Retry-After": "Sun, 20 Dec 2026 19:01:30 GMT"}, 90),
        (429, {"Retry-After": "Mon, 01 Jan 2001 00:00:45 GMT", "Date": "Mon, 01 Jan 2001 00:00:00 GMT"}, 45),
        (429, {}, 10),
        *[
            (429, {"Retry-After": absurd}, 10)
            for absurd in ("-5", "nan", "inf", "1797793200", "soon", "Mon, 01 Jan 2001 00:00:00 GMT")
        ],
    ],
)
async def test_how_long_to_wait(fake, sender, status, headers, seconds):
    fake.script.append(Response(status, headers=tuple(headers.items())))
    error = await failure_of(sender)
    assert (error.failure, error.retry_after) == (Failure.TOO_FAST, seconds)


async def test_a_redirect_is_not_followed(fake, sender):
    fake.script.append(Response(307, headers=(("Location", fake.address),)))
    assert (await failure_of(sender)).failure is Failure.REFUSED
    assert len(fake.requests) == 1


async def test_a_timeout_after_sending_may_have_arrived(fake, client):
    fake.hanging = True
    error = await failure_of(WebhookSender("防災係", fake.webhook, client, deadline=0.5))
    assert (error.failure, error.reason) == (Failure.UNANSWERED, Cause.TIMEOUT.text)


async def test_a_server_that_is_down_was_sent_nothing(fake, sender):
    await fake.stop()
    error = await failure_of(sender)
    assert (error.failure, error.reason) == (Failure.TRANSIENT, Cause.REFUSED.text)


async def test_a_timeout_at_the_proxy_has_sent_nothing(fake, client, monkeypatch):
    async with FakeProxy() as proxy:
        monkeypatch.setenv("no_proxy", "nowhere.invalid")
        monkeypatch.setenv("http_proxy", proxy.url.replace("http:", "socks5:"))
        proxy.faults.append(SILENT)
        error = await failure_of(WebhookSender("防災係", fake.webhook, client, deadline=0.5))
        await until(lambda: proxy.accepted == 1)
    assert error.failure is Failure.TRANSIENT


@pytest.mark.parametrize(
    ("chunk", "pause", "taken"), [(b"x" * MAX_REPLY_BYTES, 0, True), (b"x", 0.01, False)], ids="ab"
)
async def test_a_reply_without_end_is_cut_off_by_size_or_by_time(client, chunk, pause, taken):
    async def answer(reader, writer):
        await reader.readuntil(b"]}")
        writer.write(b"HTTP/1.1 200 OK\r\n\r\n")
        while not writer.is_closing():
            writer.write(chunk)
            await asyncio.gather(writer.drain(), asyncio.sleep(pause), return_exceptions=True)

    async with await asyncio.start_server(answer, "127.0.0.1") as server:
        webhook = Webhook(Dialect.JSON, f"http://127.0.0.1:{server.sockets[0].getsockname()[1]}/")
        sender = WebhookSender("防災係", webhook, client, deadline=20 if taken else 0.5)
        if taken:
            assert await sender.send(Message(WARNING)) == ()
        else:
            assert (await failure_of(sender)).failure is Failure.UNANSWERED


@every_dialect
async def test_the_address_is_in_no_log_or_error_even_if_it_is_echoed(fake, sender, client, caplog):
    caplog.set_level(logging.DEBUG)
    echo = fake.address
    fake.script += [Response(302, headers=(("Location", echo),)), Response(500, echo.encode()), None]
    fake.script.append(Response(200, headers=((f"bad header {SECRET}", ""),)))
    fake.dead = True
    for _ in range(5):
        error = await failure_of(sender)
        assert error.__context__ is None
        assert SECRET not in "".join(traceback.format_exception(error))
    await client.get(f"{fake.url}/another-request")
    assert "another-request" in caplog.text
    assert SECRET not in caplog.text


async def test_an_address_that_cannot_be_read_is_refused(client):
    error = await failure_of(WebhookSender("防災係", Webhook(Dialect.SLACK, f"http://127.0.0.1:x/{SECRET}"), client))
    assert error.failure is Failure.REFUSED
    assert SECRET not in str(error)
