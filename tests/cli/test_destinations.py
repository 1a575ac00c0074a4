"""`kijun drill`, and what `kijun doctor` says of destinations."""

import asyncio
import json

import pytest

from bot.clock import Clock
from bot.instance import sole_instance
from bot.store import Store
from tests.fakes.http import Response
from tests.fakes.jma import FakeJma
from tests.fakes.smtp import FakeSmtp
from tests.fakes.webhooks import SECRET, FakeWebhook
from tests.process import kijun, running
from tests.world import until

STAFF = ["taro@town.example", "hanako@town.example"]
LOGIN = ("kijun", "hunter$2#")


def listed(folder, *entries):
    (folder / "data").mkdir(exist_ok=True)
    tables = [
        "\n".join(["[[destination]]", *(f"{key} = {json.dumps(value)}" for key, value in entry.items())])
        for entry in entries
    ]
    (folder / "data/destinations.toml").write_text("\n".join(tables), encoding="utf-8")


def hook(name, fake, **more):
    return {"name": name, "kind": fake.dialect.value, "url": fake.address, "places": ["稚内"], **more}


def mailing(name, **more):
    return {"name": name, "to": STAFF, "places": ["稚内"], **more}


def stored(folder):
    return sorted(path.name for path in (folder / "data").iterdir())


@pytest.fixture
async def slack():
    async with FakeWebhook("slack") as slack:
        yield slack


@pytest.fixture
async def smtp():
    async with FakeSmtp("starttls", LOGIN) as smtp:
        yield smtp


async def test_a_drill_reaches_everyone_waits_when_asked_and_stores_nothing(tmp_path, slack, smtp):
    async with FakeWebhook("json") as own:
        listed(tmp_path, hook("防災係", slack), hook("庁内", own, places=["福井県"]), mailing("参集"))
        slack.throttle(1)
        status, output, errors = await kijun(tmp_path, "drill", **smtp.environment(tmp_path))
    assert (status, errors) == (0, "")
    assert set(output.splitlines()) == {
        "ok   防災係 (slack): sent",
        "ok   庁内 (json): sent",
        "ok   参集 (mail to 2 addresses): sent",
    }
    assert [text[:4] for text in (*slack.texts, *own.texts, smtp.mails[0].subject)] == ["【訓練】"] * 3
    assert own.bodies[0]["drill"] is True
    assert stored(tmp_path) == ["destinations.toml"]


async def test_a_drill_names_each_failure_and_no_address(tmp_path, slack, smtp):
    async with FakeWebhook("discord") as dead, FakeWebhook("teams") as busy:
        entries = hook("防災係", slack), hook("消防", dead), hook("学校", busy), mailing("参集"), {"name": "漁協"}
        listed(tmp_path, *entries)
        dead.dead, smtp.replies[STAFF[1]] = True, "550 unknown"
        busy.throttle(600)
        status, output, errors = await kijun(tmp_path, "drill", **smtp.environment(tmp_path))
    assert (status, errors, len(slack.texts), len(smtp.mails)) == (1, "", 1, 1)
    failures = [line for line in output.splitlines() if line.startswith("FAIL")]
    for name, cause in {"消防": "404", "学校": "600 s", "参集": "2番目", "漁協": "needs url"}.items():
        assert any(name in line and cause in line for line in failures), output
    assert SECRET not in output and "@" not in output


async def test_a_slow_destination_holds_up_no_other(tmp_path, slack):
    answer = asyncio.Event()

    class Slow(FakeWebhook):
        async def handle(self, request):
            await answer.wait()
            return Response(204)

    async with Slow("json") as slow:
        listed(tmp_path, hook("庁内", slow), hook("防災係", slack))
        async with running(tmp_path, "drill") as process:
            await until(lambda: process.output.endswith("\n"))
            assert process.output == "ok   防災係 (slack): sent\n"
            answer.set()
            assert await process.ended() == (0, "ok   防災係 (slack): sent\nok   庁内 (json): sent\n", "")


async def test_a_drill_by_name_beside_a_running_bot(tmp_path, slack):
    listed(tmp_path, hook("防災係", slack), hook("消防", slack), {"name": "漁協"})
    store = Store(tmp_path / "data")
    with sole_instance(tmp_path / "data"):
        before = store.database.outside_writes()
        assert await kijun(tmp_path, "drill", "消防", "消防") == (0, "ok   消防 (slack): sent\n", "")
        assert store.database.outside_writes() == before
    store.database.close()
    assert len(slack.texts) == 1 and "消防" in slack.texts[0]


async def test_a_drill_with_an_unknown_name_or_no_destinations_sends_nothing(tmp_path, slack):
    status, _, errors = await kijun(tmp_path, "drill")
    assert status == 1 and "there are no destinations" in errors and "destinations.toml" in errors
    listed(tmp_path, hook("防災係", slack), {"name": "漁協"})
    status, _, errors = await kijun(tmp_path, "drill", "防災係", "学校")
    assert (status, errors) == (1, "kijun: no destination is named '学校'; the names are 防災係, 漁協\n")
    assert slack.requests == []


async def test_doctor_shows_how_each_entry_is_read_and_sends_nothing(tmp_path, slack, smtp):
    rules = ["休校: 朝6時に暴風警報が出ていたら"]
    entries = hook("防災係", slack, rules=rules), mailing("参集", places=["宗谷地方"], operator=True)
    listed(tmp_path, *entries, hook("消防", slack, places=["ぬぬぬ"]), {"name": "漁協"})
    async with FakeJma(Clock()) as jma:
        jma.tables()
        _, output, errors = await kijun(tmp_path, "doctor", jma=jma, **smtp.environment(tmp_path))
    assert "ok   Telegram token: not set, so not tried; only the destinations are served" in output
    assert f"ok   mail server: 127.0.0.1 port {smtp.port}, TLS verified, logged in" in output
    assert "ok   destination: 防災係: slack; 稚内市\n     rule 休校\n       毎日" in output
    assert "毎日6:00に稚内市に暴風警報か暴風雪警報が出ていたら" in output
    assert "ok   destination: 参集: mail to 2 addresses; 宗谷地方 (" in output
    assert "FAIL destination: 消防: unknown place 'ぬぬぬ'" in output
    assert "FAIL destination: 漁協, line" in output
    assert (errors, slack.requests, smtp.mails, stored(tmp_path)) == ("", [], [], ["destinations.toml"])


async def test_doctor_names_a_refused_login_and_what_it_could_not_check(tmp_path, smtp):
    listed(tmp_path, mailing("参集", places=["福井県"]))
    settings = smtp.environment(tmp_path)
    smtp.login = ("kijun", "another")
    status, output, errors = await kijun(tmp_path, "doctor", **settings)
    assert status == 1 and "FAIL mail server: メールサーバーにログインできません(535)" in output
    assert "not checked without JMA's tables: '福井県' in places" in output
    assert "hunter" not in output + errors
