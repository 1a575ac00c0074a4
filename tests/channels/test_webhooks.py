"""Each dialect against its strict fake, over real HTTP."""

import asyncio
import json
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
from bot.network.causes import NetworkCause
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


@pytest.mark.parametrize("dialect", [dialect for dialect in Dialect if dialect is not Dialect.JSON])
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
        (PROXY_PAGE, Failure.UNANSWERED),
        (PROXY_PAGE._replace(status=202), Failure.UNANSWERED),
        (PROXY_PAGE._replace(status=404), Failure.REFUSED),
        (Response(400, b"invalid_payload"), Failure.REFUSED),
    ):
        fake.script.append(response)
        assert (await failure_of(sender)).failure is failure, response
    fake.dead = True
    assert (await failure_of(sender)).failure is Failure.CHAT_GONE


@every_dialect
async def test_a_2xx_that_does_not_say_it_failed_is_success(fake, sender):
    bodies = (
        *(b"", b"ok", b"1", b"Accepted", b"no errors", b"[]", b"{}", b"[" * 100_000, "受付".encode("cp932")),
        *(b'{"ok":true}', b'{"success":true}', b'{"ok":true,"error":"slow"}', b'{"error":null,"errors":[]}'),
        *(b'{"code":0,"message":"done"}', b'{"code":200}', b'{"status":"queued"}', b'{"errcode":0}', b"<ok/>"),
    )
    for status in (200, 201, 202):
        for body in bodies:
            fake.script.append(Response(status, body))
            assert await sender.send(Message(WARNING)) == (), body
    fake.script.append(Response(204))
    assert await sender.send(Message(WARNING)) == ()


@every_dialect
async def test_a_2xx_that_says_it_failed_is_a_failure(fake, sender):
    for body, failure in (
        (b'{"ok":false}', Failure.REFUSED),
        (b'\xef\xbb\xbf{"Success":"false"}', Failure.REFUSED),
        (b'{"error":"no such room"}', Failure.REFUSED),
        (b'{"errors":[{"message":"no"}]}', Failure.REFUSED),
        (b'{"status":"error"}', Failure.REFUSED),
        (b'{"result":"NG"}', Failure.REFUSED),
        (b"Error: no such room", Failure.REFUSED),
        (b'{"error":{"code":404}}', Failure.CHAT_GONE),
        (b'{"code":429}', Failure.TOO_FAST),
        (b'{"statusCode":503}', Failure.TRANSIENT),
    ):
        fake.script.append(Response(200, body))
        error = await failure_of(sender)
        assert (error.failure, error.retry_after) == (failure, 0), body


def flow_error(status, code, state="Suspended"):
    return as_json(status, {"error": {"code": code, "message": f"trigger 'manual' with state '{state}'"}})


@pytest.mark.parametrize(
    ("dialect", "response", "failure", "said"),
    [
        (Dialect.LINEWORKS, as_json(400, {"description": "limit exceeded (body.text)"}), Failure.REFUSED, "長さ"),
        (Dialect.LINEWORKS, as_json(200, {"description": "invalid webhook URL"}), Failure.CHAT_GONE, "URLが無効"),
        (Dialect.LINEWORKS, as_json(200, {"code": "INVALID_PARAMETER"}), Failure.REFUSED, "失敗"),
        (Dialect.LINEWORKS, Response(500, headers=(("RateLimit-Reset", 50),)), Failure.TRANSIENT, "500"),
        (Dialect.TEAMS, Response(200, b"Webhook message delivery failed"), Failure.REFUSED, "失敗"),
        (Dialect.TEAMS, flow_error(400, "WorkflowTriggerIsNotEnabled"), Failure.REFUSED, "オフ"),
        (Dialect.TEAMS, flow_error(409, "WorkflowIsDisabled"), Failure.REFUSED, "オフ"),
        (Dialect.TEAMS, flow_error(400, "WorkflowTriggerIsNotEnabled", "Deleted"), Failure.CHAT_GONE, "削除"),
        (Dialect.TEAMS, flow_error(502, "NoResponse"), Failure.UNANSWERED, "結果"),
        (Dialect.SLACK, Response(403, b"action_prohibited"), Failure.CHAT_GONE, "URLが無効"),
        (Dialect.SLACK, Response(200, b"channel_not_found"), Failure.REFUSED, "失敗"),
        (Dialect.DISCORD, as_json(200, {"code": 10015, "message": "Unknown Webhook"}), Failure.REFUSED, "失敗"),
    ],
    ids=range(12),
)
async def test_a_failure_in_the_services_own_form_is_named(fake, sender, response, failure, said):
    fake.script.append(response)
    error = await failure_of(sender)
    assert error.failure is failure
    assert said in error.reason


@pytest.mark.parametrize("path", ["triggers", "workflows"])
async def test_a_slack_workflow_gets_its_one_variable(fake, client, path):
    sender = WebhookSender("防災係", Webhook(Dialect.SLACK, f"{fake.url}/{path}/T0/1/{SECRET}"), client)
    fake.script += [as_json(200, {"ok": True}), Response(200)]
    await sender.send(Message(WARNING))
    await sender.send(Message(HOSTILE))
    plain, hostile = (json.loads(request.body) for request in fake.requests)
    assert plain == {"text": WARNING}
    assert "<" not in hostile["text"]
    for code, said in (("workflow_not_published", "公開"), ("invalid_workflow_input", "変数")):
        fake.script.append(as_json(400, {"ok": False, "error": code}))
        assert said in (await failure_of(sender)).reason


@every_dialect
async def test_apps_scripts_redirect_is_success_and_no_other_is(fake, sender, monkeypatch):
    def redirect(location):
        fake.script.append(PROXY_PAGE._replace(status=302, headers=(("Location", location),)))

    async with FakeProxy() as proxy:
        monkeypatch.setenv("https_proxy", proxy.url)
        proxy.faults.extend([SILENT] * 4)
        redirect("https://script.googleusercontent.com/macros/echo?user_content_key=1")
        assert await sender.send(Message(WARNING)) == ()
        for elsewhere in ("/login", "script.googleusercontent.com.invalid/", "a.invalid/script.googleusercontent.com"):
            redirect(f"https://{elsewhere}" if "." in elsewhere else elsewhere)
            assert (await failure_of(sender)).failure is Failure.REFUSED
    assert (len(fake.requests), proxy.accepted) == (4, 0)


@pytest.mark.parametrize(
    ("status", "failure"), [(200, Failure.UNANSWERED), (503, Failure.TRANSIENT), (429, Failure.TOO_FAST)]
)
async def test_a_body_that_breaks_off_leaves_only_a_2xx_in_doubt(client, status, failure):
    async def answer(reader, writer):
        await reader.readuntil(b"]}")
        writer.write(b'HTTP/1.1 %d -\r\nContent-Length: 12\r\n\r\n{"ok":' % status)
        writer.close()

    async with await asyncio.start_server(answer, "127.0.0.1") as server:
        webhook = Webhook(Dialect.JSON, f"http://127.0.0.1:{server.sockets[0].getsockname()[1]}/")
        assert (await failure_of(WebhookSender("防災係", webhook, client))).failure is failure


@pytest.mark.parametrize(
    ("status", "headers", "seconds"),
    [
        (429, {"Retry-After": "2.5"}, 2.5),
        (503, {"Retry-After": "120"}, 120),
        (429, {"Retry-After": "0"}, 0),
        (429, {"Retry-After": "50000"}, 3600),
        (429, {"Retry-After": "Sun, 20 Dec 2026 19:01:30 GMT"}, 90),
        (429, {"Retry-After": "Mon, 01 Jan 2001 00:00:45 GMT", "Date": "Mon, 01 Jan 2001 00:00:00 GMT"}, 45),
        (429, {}, 0),
        *[
            (429, {"Retry-After": absurd}, 0)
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
    assert (error.failure, error.reason) == (Failure.UNANSWERED, NetworkCause.TIMEOUT.text)


async def test_a_server_that_is_down_was_sent_nothing(fake, sender):
    await fake.stop()
    error = await failure_of(sender)
    assert (error.failure, error.reason) == (Failure.TRANSIENT, NetworkCause.REFUSED.text)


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
