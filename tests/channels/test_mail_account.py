"""All lists share the account's connections, its pace and its login."""

import asyncio
from dataclasses import replace
from datetime import timedelta

import pytest

from bot.channels.mail import wording
from bot.channels.mail.account import MailAccount
from bot.cli.doctor.mail import check_mail_server
from bot.clock import ManualClock
from bot.delivery.channel import Failure, SendError
from bot.logs import redact
from bot.settings import SettingsError, load_settings
from tests.channels.mailroom import NOW, Mailroom, copies, server_of, staff, trust_the_fake
from tests.fakes.http import Response
from tests.fakes.jma import WAKKANAI
from tests.fakes.smtp import SENDER, FakeSmtp, FakeTokens, denial
from tests.listed import ListedWorld, entry
from tests.world import until

LISTS = staff(21)
LOGIN = ("kijun", "hunter22")


@pytest.fixture
async def tokens():
    async with FakeTokens() as tokens:
        yield tokens


@pytest.fixture
async def smtp(tmp_path, monkeypatch, tokens):
    trust_the_fake(tmp_path, monkeypatch)
    async with FakeSmtp("starttls", LOGIN, clock=ManualClock(NOW), tokens=tokens) as smtp:
        yield smtp


@pytest.fixture
def oauth_server(smtp, tokens, tmp_path):
    variables = {"KIJUN_SMTP_URL": f"smtp://127.0.0.1:{smtp.port}", "KIJUN_MAIL_FROM": SENDER, **tokens.environment()}
    return load_settings(variables, tmp_path / ".env").smtp


@pytest.fixture
async def oauth_room(oauth_server):
    async with Mailroom(oauth_server) as room:
        yield room


def retry(room, address):
    return room.sender([address]).deliver("警報", NOW, [1], is_retry=True)


def failures(results):
    return {(error.failure, error.reason) for error in results}


async def test_many_lists_share_three_connections_and_wait_for_nothing_else(smtp, room):
    assert await room.send_to_each(staff(100)) == [[]] * 100
    assert (smtp.peak, len(smtp.sessions), len(smtp.logins), room.elapsed) == (3, 3, 3, 0)
    await room.account.close()
    assert smtp.connections == 0


async def test_the_bots_destinations_share_one_account(smtp, tmp_path):
    smtp.most_connections = 3
    async with ListedWorld(tmp_path, smtp) as town:
        await town.begin(*(entry(address.partition("@")[0], to=[address]) for address in LISTS))
        smtp.mails.clear()
        town.jma.issue("VPWW58", {WAKKANAI: ["05"]})
        await town.poll()
    assert (copies(smtp), smtp.peak) == (dict.fromkeys(LISTS, 1), 3)


@pytest.mark.parametrize("most", [1, 2])
@pytest.mark.parametrize("reply", ["421 4.7.0 Too many connections", "432 4.3.2 Concurrent connections limit exceeded"])
async def test_a_server_that_allows_fewer_connections_fails_nobody(smtp, room, most, reply):
    smtp.most_connections, smtp.too_many_connections = most, reply
    assert await room.send_to_each(LISTS) == [[]] * 21
    assert (copies(smtp), room.elapsed) == (dict.fromkeys(LISTS, 1), 0)


async def test_lists_are_served_in_the_order_in_which_they_came_and_news_before_retries(smtp, room):
    holds = [asyncio.Event() for _ in range(3)]
    smtp.replies["DATA"] = holds.copy()
    first = asyncio.create_task(room.send_to_each(LISTS[:3]))
    await until(lambda: not smtp.replies["DATA"])
    later = asyncio.gather(retry(room, LISTS[3]), room.send_to_each(LISTS[4:]))
    await asyncio.sleep(0)
    holds[0].set()
    await later
    assert [mail.recipients[0] for mail in smtp.mails[1:]] == [*LISTS[4:], LISTS[3]]
    assert not first.done()
    for hold in holds:
        hold.set()
    assert await first == [[]] * 3


async def test_retries_that_hang_leave_a_connection_for_news(smtp, room):
    hold = asyncio.Event()
    smtp.replies |= dict.fromkeys(LISTS[:5], hold)
    retries = asyncio.gather(*(retry(room, address) for address in LISTS[:5]))
    await until(lambda: len(smtp.offered) == 2)
    assert await room.send_to_each(LISTS[5:]) == [[]] * 16
    hold.set()
    assert await retries == [{}] * 5


async def test_sends_that_are_cancelled_use_up_no_connection(smtp, room):
    smtp.replies["DATA"] = [asyncio.Event()] * 3
    sends = asyncio.create_task(room.send_to_each(LISTS))
    await until(lambda: not smtp.replies["DATA"])
    sends.cancel()
    await until(lambda: sends.done() and smtp.connections == 0)
    assert await room.send_to_each(LISTS) == [[]] * 21


async def test_a_wrong_login_is_tried_once_for_all_lists_and_again_for_the_next_news(smtp, room):
    smtp.login = ("kijun", "another")
    assert failures(await room.send_to_each(LISTS)) == {(Failure.REFUSED, wording.login_refused(535))}
    with pytest.raises(SendError):
        await retry(room, LISTS[0])
    assert len(smtp.logins) == 1
    smtp.login = LOGIN
    assert await room.send_to_each(LISTS) == [[]] * 21


async def test_a_busy_server_is_left_alone_by_all_lists_for_longer_each_time(smtp, room):
    smtp.replies["GREETING"], waited = "421 4.3.2 Try later", []
    for _ in range(4):
        results = await room.send_to_each(LISTS)
        assert failures(results) == {(Failure.TRANSIENT, wording.deferred(421))}
        assert not any(error.retry_after for error in results)
        waited.append(round(room.elapsed))
    assert waited == [0, 1, 3, 7] and len(smtp.sessions) <= 3 * 4


async def test_thirty_a_minute_is_kept_to_once_the_server_has_complained(smtp, room):
    smtp.replies["MAIL"] = ["421 4.4.2 Message submission rate for this client has exceeded the configured limit"]
    assert failures(await room.send_to_each(LISTS[:1])) == {(Failure.TRANSIENT, wording.too_fast(421))}
    await room.send_to_each(staff(30))
    assert room.elapsed < 2
    await room.send_to_each(LISTS[:1])
    assert (len(smtp.mails), round(room.elapsed)) == (31, 61)


async def test_thirty_a_minute_is_kept_to_at_microsoft_365_from_the_start(smtp, room):
    room.account = MailAccount(replace(server_of(smtp), host="smtp.office365.com"), SENDER, room.clock)
    room.account._server = server_of(smtp)  # it dials the fake
    await room.send_to_each(staff(30))
    assert room.elapsed == 0
    await room.send_to_each(LISTS[:1])
    assert (len(smtp.mails), round(room.elapsed)) == (31, 60)


async def test_one_token_serves_all_lists_until_shortly_before_it_expires(smtp, tokens, oauth_room):
    for minutes, asked in ((0, 1), (50, 1), (6, 2)):
        oauth_room.clock.advance(timedelta(minutes=minutes))
        assert await oauth_room.send_to_each(LISTS) == [[]] * 21
        assert len(tokens.forms) == asked
        await oauth_room.account.close()
    assert tokens.forms[0] == {
        "grant_type": "client_credentials",
        "client_id": tokens.CLIENT,
        "client_secret": tokens.SECRET,
        "scope": "https://outlook.office365.com/.default",
    }
    assert smtp.logins[0] == (SENDER, "synthetic-token-1", True)
    assert redact(f"{tokens.SECRET} synthetic-token-1") == "<secret> <secret>"


async def test_a_token_that_is_refused_is_renewed_once(smtp, tokens, oauth_room):
    await oauth_room.send(LISTS)
    await oauth_room.account.close()
    tokens.valid.clear()
    assert await oauth_room.send_to_each(LISTS) == [[]] * 21
    assert len(tokens.forms) == 2
    await oauth_room.account.close()
    smtp.replies["AUTH"], smtp.logins = "535", []
    assert failures(await oauth_room.send_to_each(LISTS)) == {(Failure.REFUSED, wording.token_refused(535))}
    assert (len(tokens.forms), len(smtp.logins)) == (3, 2)


@pytest.mark.parametrize(
    ("reply", "failure", "reason"),
    [
        (denial("invalid_client", 7000222), Failure.REFUSED, wording.SECRET_EXPIRED),
        (denial("invalid_client", 7000215), Failure.REFUSED, wording.SECRET_WRONG),
        (denial("unauthorized_client", 700016), Failure.REFUSED, wording.CLIENT_UNKNOWN),
        (denial("invalid_request", 90002), Failure.REFUSED, wording.TENANT_UNKNOWN),
        (denial("invalid_scope", 70011), Failure.REFUSED, wording.SCOPE_WRONG),
        (Response(401, b'{"error": "invalid_client"}'), Failure.REFUSED, wording.CLIENT_REFUSED),
        (Response(200, b"<html>"), Failure.REFUSED, wording.not_a_token(200)),
        (Response(307, b"", (("Location", "/other"),)), Failure.REFUSED, wording.not_a_token(307)),
        (Response(503), Failure.TRANSIENT, wording.token_server_busy(503)),
    ],
)
async def test_why_no_token_was_given_is_named(smtp, tokens, oauth_room, reply, failure, reason):
    tokens.reply = reply
    assert failures(await oauth_room.send_to_each(LISTS)) == {(failure, reason)}
    assert len(tokens.forms) <= (1 if failure is Failure.REFUSED else 3) and smtp.logins == []


async def test_a_token_is_never_sent_in_the_clear(smtp, tokens, oauth_room):
    smtp.tls = None
    assert failures(await oauth_room.send_to_each(LISTS[:1])) == {(Failure.REFUSED, wording.NO_TLS)}
    assert tokens.forms == []


async def test_a_secret_for_plain_http_passes_no_proxy(oauth_room, monkeypatch):
    async with FakeTokens() as proxy:
        for name in ("no_proxy", "NO_PROXY"):
            monkeypatch.delenv(name, raising=False)
        monkeypatch.setenv("http_proxy", proxy.url)
        assert await oauth_room.send(LISTS) == []
    assert proxy.forms == []


async def test_doctor_tries_oauth(tokens, oauth_server):
    assert "logged in by OAuth" in str(await check_mail_server(oauth_server, SENDER))
    tokens.reply = denial("invalid_client", 7000222)
    assert wording.SECRET_EXPIRED in str(await check_mail_server(oauth_server, SENDER))


OAUTH = {
    "KIJUN_SMTP_URL": "smtp://kijun@town.example@mail.town.example",
    "KIJUN_SMTP_TOKEN_URL": "https://login.example/token",
    "KIJUN_SMTP_CLIENT_ID": "synthetic-client",
    "KIJUN_SMTP_CLIENT_SECRET": "hunter22",
}


@pytest.mark.parametrize("login", ["kijun@town.example", "kijun%40town.example:old-password"])
def test_oauth_takes_the_place_of_the_password(tmp_path, login):
    variables = OAUTH | {"KIJUN_SMTP_URL": f"smtp://{login}@mail.town.example", "KIJUN_SMTP_SCOPE": "mail"}
    settings = load_settings(variables, tmp_path / ".env")
    server = settings.smtp
    assert (server.port, server.user, server.password, server.oauth.scope) == (587, SENDER, None, "mail")
    assert settings.mail_from == SENDER and "hunter22" not in repr(settings)


@pytest.mark.parametrize(
    ("change", "said"),
    [
        *(({name: ""}, f"needs {name}") for name in OAUTH),
        ({"KIJUN_SMTP_URL": "smtp://mail.town.example"}, "needs KIJUN_MAIL_FROM"),
        ({"KIJUN_SMTP_TOKEN_URL": "http://login.example/token"}, "must be an https://"),
        ({"KIJUN_SMTP_TOKEN_URL": "http://127.0.0.1@login.example/token"}, "must be an https://"),
    ],
)
def test_oauth_that_is_half_given_or_unsafe_stops_the_start(tmp_path, change, said):
    with pytest.raises(SettingsError, match=said) as raised:
        load_settings(OAUTH | change, tmp_path / ".env")
    assert "hunter22" not in str(raised.value)
