import asyncio
import socket
import traceback
from datetime import datetime

import pytest
import trustme

from bot.channels.mail import session, wording
from bot.cli.doctor.mail import check_mail_server
from bot.delivery.channel import Failure, SendError
from bot.network.causes import NetworkCause
from bot.settings import SmtpServer, Tls
from criteria.history import JST
from tests.channels.mailroom import NOW, Mailroom, server_of, trust_the_fake
from tests.fakes.smtp import AUTHORITY, CUT, HANG, SENDER, FakeSmtp

TEXT = "🟥 稚内市 暴風雪警報【気象庁発表】\n04:00 稚内地方気象台\n.\n.継続中: 波浪警報"
TARO, HANAKO, JIRO = LIST = ("taro@town.example", "hanako@town.example", "jiro@town.example")
LOGIN = ("kijun", "hunter:2@冬")


@pytest.fixture(autouse=True)
def trusted(tmp_path, monkeypatch):
    trust_the_fake(tmp_path, monkeypatch)


@pytest.fixture
async def smtp():
    async with FakeSmtp() as smtp:
        yield smtp


async def send(smtp, text=TEXT, to=LIST, server=None, **more):
    async with Mailroom(server or server_of(smtp)) as room:
        return await room.send(to, text, **more)


async def failure_of(smtp, **how):
    with pytest.raises(SendError) as raised:
        await send(smtp, **how)
    told = "".join(traceback.format_exception(raised.value))
    assert "@town.example" not in told and "hunter" not in told
    return raised.value.failure, raised.value.reason


async def test_a_mail_has_the_first_line_as_its_subject_and_the_whole_text(smtp):
    assert await send(smtp, to=(TARO,)) == []
    [got] = smtp.mails
    assert (got.sender, got.recipients, got.subject, got.text) == (SENDER, [TARO], TEXT.split("\n")[0], TEXT)
    headers = got.parsed
    assert (headers.get_content_type(), headers.get_content_charset()) == ("text/plain", "utf-8")
    assert (headers["From"], headers["To"], headers["Date"].datetime) == (SENDER, TARO, NOW)
    assert headers["Auto-Submitted"] == "auto-generated"
    assert headers["Message-ID"].endswith("@town.example>")


async def test_a_list_is_not_shown_to_its_members(smtp):
    await send(smtp)
    [got] = smtp.mails
    assert got.recipients == list(LIST)
    assert not any(address.encode() in got.raw for address in LIST)


async def test_a_repeat_says_so(smtp):
    await send(smtp, "警報\n本文", repeat=True)
    assert smtp.mails[0].subject == "警報(再送)"


@pytest.mark.parametrize(
    ("text", "subject"),
    [
        *((f"休校{end}Bcc: x@town.example", "休校") for end in ("\r\n", *"\r\n\v\f\x1c\x1d\x1e\x85\u2028\u2029")),
        ("=?utf-8?q?a=0D=0ABcc:_x@town.example?=", "=?utf-8?q?a=0D=0ABcc:_x@town.example?="),
        ("休校 =?utf-8?b?6Kej6Zmk?= です", "休校 =?utf-8?b?6Kej6Zmk?= です"),
        ("\n \n休\0校\x1b\ud800\n本文", "休 校 ?"),
        ("🟥 稚内市 " * 20 + "警報", "🟥 稚内市 " * 20 + "警報"),
        ("雪" * 5000, "雪" * 199 + "…"),
    ],
    ids=lambda value: ascii(value[:12]),
)
async def test_text_stays_text_in_the_subject(smtp, text, subject):
    await send(smtp, text)
    [got] = smtp.mails
    assert got.subject == subject
    assert len(got.parsed) == 9 and "Bcc" not in got.parsed
    assert got.raw.isascii() and max(map(len, got.raw.split(b"\r\n"))) <= 78


async def test_old_carrier_addresses_are_quoted(smtp):
    assert await send(smtp, to=("a..b@docomo.example", "c.@ezweb.example", "d.e@docomo.example")) == []
    for path in (b'<"a..b"@docomo.example>', b'<"c."@ezweb.example>', b"<d.e@docomo.example>"):
        assert b"RCPT TO:" + path in smtp.received
    assert len(smtp.mails[0].recipients) == 3


@pytest.mark.parametrize("tls", ["starttls", "smtps"])
@pytest.mark.parametrize("login", [LOGIN, None])
async def test_tls_is_used_wherever_it_is_offered(tls, login):
    async with FakeSmtp(tls, login) as smtp:
        await send(smtp)
    assert smtp.mails[0].encrypted
    assert smtp.logins == ([(*LOGIN, True)] if login else [])


async def test_a_password_is_never_sent_in_the_clear():
    async with FakeSmtp(None, LOGIN) as smtp:
        assert await failure_of(smtp) == (Failure.REFUSED, wording.NO_TLS)
    assert b"AUTH" not in smtp.received and smtp.mails == []


@pytest.mark.parametrize("tls", ["starttls", "smtps"])
@pytest.mark.parametrize(
    ("certificate", "cause"),
    [
        (trustme.CA().issue_cert("127.0.0.1"), NetworkCause.UNTRUSTED),
        (AUTHORITY.issue_cert("other.example"), NetworkCause.WRONG_NAME),
        (AUTHORITY.issue_cert("127.0.0.1", not_after=datetime(2020, 1, 1, tzinfo=JST)), NetworkCause.EXPIRED),
    ],
)
async def test_only_a_relay_on_this_machine_without_a_login_need_not_be_verified(tls, certificate, cause, monkeypatch):
    async with FakeSmtp(tls, LOGIN, certificate) as smtp:
        assert await failure_of(smtp) == (Failure.TRANSIENT, cause.text)
        smtp.login = None
        with monkeypatch.context() as elsewhere:
            elsewhere.setattr("bot.settings.is_loopback", lambda host: False)
            assert await failure_of(smtp) == (Failure.TRANSIENT, cause.text)
        assert (smtp.logins, smtp.mails) == ([], [])
        assert await send(smtp) == []
    assert smtp.mails[0].encrypted


def test_this_machine_is_known_by_its_loopback_names_only():
    hosts = ("localhost", "127.0.1.1", "::1", "localhost.town.example", "127.0.0.1.town.example", "192.0.2.1", "relay")
    assert [host for host in hosts if not SmtpServer(host, 25).is_verified] == ["localhost", "127.0.1.1", "::1"]


async def test_smtps_to_a_plain_port_names_tls(smtp):
    server = SmtpServer("127.0.0.1", smtp.port, Tls.IMPLICIT)
    assert await failure_of(smtp, server=server) == (Failure.TRANSIENT, NetworkCause.TLS.text)


async def test_a_closed_port_is_tried_again():
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        server = SmtpServer(*closed.getsockname())
        assert await failure_of(None, server=server) == (Failure.TRANSIENT, NetworkCause.REFUSED.text)


async def test_a_line_that_never_comes_up_is_given_up_sooner_than_a_slow_greeting(smtp, monkeypatch):
    monkeypatch.setattr(session, "DIAL_SECONDS", 0.2)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        server = SmtpServer(*silent.getsockname(), Tls.IMPLICIT)
        assert await failure_of(None, server=server) == (Failure.TRANSIENT, NetworkCause.TIMEOUT.text)
    smtp.replies["GREETING"] = greeting = asyncio.Event()
    asyncio.get_running_loop().call_later(0.4, greeting.set)
    assert await send(smtp) == []


async def test_a_wrong_or_missing_login_is_a_refusal():
    async with FakeSmtp("starttls", LOGIN) as smtp:
        wrong, missing = server_of(smtp, ("kijun", "hunter3")), SmtpServer("127.0.0.1", smtp.port)
        assert await failure_of(smtp, server=wrong) == (Failure.REFUSED, wording.login_refused(535))
        assert await failure_of(smtp, server=missing) == (Failure.REFUSED, wording.login_needed(530))


@pytest.mark.parametrize(
    ("step", "reply", "failure", "reason"),
    [
        ("GREETING", "421 busy", Failure.TRANSIENT, wording.deferred(421)),
        ("GREETING", "554 go away", Failure.REFUSED, wording.refused(554)),
        ("GREETING", CUT, Failure.TRANSIENT, NetworkCause.CUT.text),
        ("MAIL", "550 5.7.30 Basic authentication is not supported", Failure.REFUSED, wording.takes_no_password(550)),
        ("DATA", "550 5.4.5 Daily user sending limit exceeded", Failure.REFUSED, wording.daily_limit(550)),
        ("DATA", "421 closing", Failure.TRANSIENT, wording.deferred(421)),
        ("MAIL", "421 closing", Failure.TRANSIENT, wording.deferred(421)),
        ("MAIL", f"553 {SENDER}", Failure.REFUSED, wording.sender_refused(553)),
        ("MAIL", "what?", Failure.TRANSIENT, wording.NOT_SMTP),
        ("MAIL", CUT, Failure.TRANSIENT, NetworkCause.CUT.text),
        ("DATA", f"451 {TARO}", Failure.TRANSIENT, wording.deferred(451)),
        ("DATA", f"554 {TARO}", Failure.REFUSED, wording.refused(554)),
        ("DATA", CUT, Failure.UNANSWERED, NetworkCause.CUT.text),
    ],
)
async def test_each_way_to_fail(smtp, step, reply, failure, reason):
    smtp.replies[step] = reply
    assert await failure_of(smtp) == (failure, reason)


@pytest.mark.parametrize(
    ("step", "limit", "failure"),
    [
        ("GREETING", "COMMAND_SECONDS", Failure.TRANSIENT),
        ("MAIL", "COMMAND_SECONDS", Failure.TRANSIENT),
        (TARO, "COMMAND_SECONDS", Failure.TRANSIENT),
        ("DATA", "FINAL_DOT_SECONDS", Failure.UNANSWERED),
    ],
)
async def test_each_step_has_its_own_timeout(smtp, monkeypatch, step, limit, failure):
    monkeypatch.setattr(session, limit, 0.1)
    smtp.replies[step] = HANG
    assert await failure_of(smtp, to=(TARO,)) == (failure, NetworkCause.TIMEOUT.text)


@pytest.mark.parametrize(
    ("reply", "reason"),
    [
        ("535 5.7.139 Authentication unsuccessful, basic authentication is disabled", wording.takes_no_password(535)),
        ("550 5.7.30 Basic authentication is not supported for Client Submission", wording.takes_no_password(550)),
        ("534 5.7.9 Application-specific password required", wording.APP_PASSWORD),
    ],
)
async def test_a_server_that_takes_no_password_is_not_blamed_on_the_password(reply, reason):
    async with FakeSmtp("starttls", LOGIN) as smtp:
        smtp.replies["AUTH"] = reply
        assert await failure_of(smtp) == (Failure.REFUSED, reason)


async def test_a_refused_recipient_is_reported_by_place_and_the_others_get_the_mail(smtp):
    smtp.replies[HANAKO] = "550 no such user"
    assert await send(smtp) == ["to の2番目のアドレスに送れませんでした。メールサーバーに断られました(550)"]
    assert [got.recipients for got in smtp.mails] == [[TARO, JIRO]]


async def test_a_recipient_who_is_put_off_is_reported(smtp):
    smtp.replies[HANAKO] = "452 mailbox full"
    assert await send(smtp) == [wording.not_reached([2], wording.deferred(452))]
    assert [got.recipients for got in smtp.mails] == [[TARO, JIRO]]


async def test_a_line_that_is_cut_after_some_have_the_mail_costs_only_the_rest(smtp):
    smtp.replies |= {HANAKO: ["451 later", *[CUT] * 9], JIRO: "550 unknown"}
    assert await send(smtp) == [
        wording.not_reached([2], NetworkCause.CUT.text),
        wording.not_reached([3], wording.recipient_refused(550)),
    ]


@pytest.mark.parametrize(("last", "failure"), [("550 no", Failure.REFUSED), ("450 later", Failure.TRANSIENT)])
async def test_a_mail_that_reached_nobody_is_not_sent(smtp, last, failure):
    smtp.replies |= {TARO: "550 no", HANAKO: "550 no", JIRO: last}
    found, reason = await failure_of(smtp)
    assert found is failure and reason.startswith("to の1、2")


async def test_a_list_longer_than_the_server_takes_goes_in_turns(smtp):
    smtp.most_recipients = 4
    staff = tuple(f"staff{number}@town.example" for number in range(30))
    assert await send(smtp, to=staff) == []
    assert tuple(address for got in smtp.mails for address in got.recipients) == staff


async def test_trying_the_server_logs_in_and_sends_nothing():
    async with FakeSmtp("starttls", LOGIN) as smtp:
        assert "TLS verified, logged in" in str(await check_mail_server(server_of(smtp), SENDER))
    assert smtp.logins == [(*LOGIN, True)] and b"RCPT" not in smtp.received


async def test_an_address_listed_twice_gets_one_mail_and_shifts_no_place(smtp):
    smtp.replies[JIRO] = "550 unknown"
    assert await send(smtp, to=(TARO, TARO, JIRO)) == [wording.not_reached([3], wording.recipient_refused(550))]
    assert [got.recipients for got in smtp.mails] == [[TARO]]
