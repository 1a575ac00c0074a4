"""The command on an office's machine: a proxy with a login, and a certificate authority of the office's own."""

import time
from email.utils import formatdate

import pytest
import trustme

from bot.channels.telegram.connection import DATABASES_BOT, Identity
from bot.clock import Clock
from bot.store import Store
from tests.fakes.http import Response, Server
from tests.fakes.jma import FakeJma
from tests.fakes.proxy import CUT, FakeProxy, TlsFront
from tests.fakes.telegram import OPERATOR, TOKEN, FakeTelegram
from tests.process import kijun, running
from tests.world import until

OFFICE = trustme.CA()


class TwoDaysAhead(Server):
    async def handle(self, request):
        return Response(200, b"{}", (("Date", formatdate(time.time() + 2 * 86400, usegmt=True)),))


async def test_doctor_names_a_certificate_fault_and_the_proxy_without_its_password(tmp_path):
    async with (
        FakeJma(Clock()) as jma,
        TlsFront(jma, OFFICE.issue_cert("127.0.0.1")) as front,
        FakeProxy("taro:hunter$2#") as proxy,
    ):
        (tmp_path / ".env").write_text(f"https_proxy=http://taro:hunter$2#@127.0.0.1:{proxy.port}")
        status, output, errors = await kijun(tmp_path, "doctor", jma=front)
    assert (status, errors) == (1, "")
    assert "FAIL warnings (JSON): サーバー証明書を信頼できません" in output
    assert output.count("set SSL_CERT_FILE") == 1
    assert f"Telegram directly, JMA through {proxy.url} (HTTPS_PROXY)" in output
    assert "hunter" not in output


async def test_the_bot_listens_through_the_proxy_of_dotenv_after_tunnels_have_died(tmp_path):
    OFFICE.cert_pem.write_to_path(tmp_path / "office.pem")
    async with (
        FakeTelegram(Clock()) as telegram,
        TlsFront(telegram, OFFICE.issue_cert("127.0.0.1")) as front,
        FakeProxy() as proxy,
    ):
        (tmp_path / ".env").write_text(f"HTTPS_PROXY={proxy.url}\nSSL_CERT_FILE=office.pem")
        proxy.faults = [None, CUT]  # the first tunnel is for getMe, and the second for getUpdates
        telegram.write(OPERATOR, "/kijun 稚内の強風注意報")
        async with running(tmp_path, "run", telegram=front):
            await until(lambda: any("13m/s" in message.text for message in telegram.sent))
    assert proxy.faults == []


@pytest.mark.parametrize("line", ["ALL_PROXY=socks4://127.0.0.1:9", "SSL_CERT_FILE=missing.pem"])
async def test_a_wrong_network_setting_stops_the_bot_in_one_line_but_not_an_offline_question(tmp_path, line):
    (tmp_path / ".env").write_text(line)
    status, _, errors = await kijun(tmp_path, "run", TELEGRAM_BOT_TOKEN=TOKEN)
    assert (status, errors.count("\n")) == (2, 1)
    assert errors.startswith(f"kijun: {line.partition('=')[0]} ")
    assert "13m/s" in (await kijun(tmp_path, "ask", "稚内の強風注意報"))[1]


async def test_doctor_names_a_wrong_clock_and_a_token_of_another_bot_than_the_databases(tmp_path):
    store = Store(tmp_path / "data")
    store.documents.put(DATABASES_BOT, Identity(1, "old_bot"))
    store.database.close()
    async with TwoDaysAhead() as jma, FakeTelegram(Clock()) as telegram:
        _, output, _ = await kijun(tmp_path, "doctor", jma=jma, telegram=telegram)
    assert "FAIL Telegram token: it is @kijun_test_bot's, but the database was last used with @old_bot" in output
    assert "FAIL host clock: it is 2880 minutes behind JMA's" in output
