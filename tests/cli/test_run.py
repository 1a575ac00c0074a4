"""`kijun run` as a real process."""

import signal
from collections import Counter

import pytest

from bot.chats import id_in_channel
from bot.clock import Clock
from bot.store import Store
from bot.store.errors import StoreError
from tests.fakes.channel import on_telegram
from tests.fakes.jma import WAKKANAI, FakeJma
from tests.fakes.telegram import GROUP, TOKEN, FakeTelegram
from tests.library.heavy import long_pdf
from tests.process import ended, in_new_interpreter, kijun, running
from tests.world import until


@pytest.fixture
async def servers():
    async with FakeJma(Clock()) as jma, FakeTelegram(Clock(), latency=0.05) as telegram:
        yield {"jma": jma, "telegram": telegram}
    assert telegram.violations == []


def subscribe(folder, chats):
    store = Store(folder / "data")
    with store.transaction():
        for chat in chats:
            store.chats.subscribe(on_telegram(chat), WAKKANAI, None, Clock().now())
            store.chats.record_told(store.chats.subscriptions(on_telegram(chat))[0], {}, 0)
    store.database.close()


def stormed(telegram):
    return Counter(message.chat for message in telegram.sent if "暴風警報" in message.headline)


async def test_kill_9_in_mid_fan_out_loses_nothing_and_doubles_only_the_sends_in_flight(tmp_path, servers):
    chats, telegram = range(-1080, -1000), servers["telegram"]
    subscribe(tmp_path, chats)
    servers["jma"].issue("VPWW58", {WAKKANAI: ["05"]})
    async with running(tmp_path, "run", **servers) as process:
        await until(lambda: len(stormed(telegram)) >= 20)
        process.kill()
        await process.ended()
    store = Store(tmp_path / "data")
    unrecorded = {int(id_in_channel(chat)) for chat in store.chats.behind()}
    store.database.close()
    assert len(stormed(telegram)) < len(chats)
    async with running(tmp_path, "run", **servers) as process:
        await until(lambda: len(stormed(telegram)) == len(chats))
        process.terminate()
        await process.ended()
    doubled = {chat for chat, count in stormed(telegram).items() if count > 1}
    assert doubled <= unrecorded
    assert len(doubled) < 15
    assert max(stormed(telegram).values()) <= 2


async def test_sigterm_in_mid_fan_out_stops_cleanly_and_doubles_nothing(tmp_path, servers):
    chats, telegram = range(-1040, -1000), servers["telegram"]
    subscribe(tmp_path, chats)
    servers["jma"].issue("VPWW58", {WAKKANAI: ["05"]})
    for enough in (10, len(chats)):
        async with in_new_interpreter(tmp_path, "run", **servers) as process:
            await until(lambda enough=enough: len(stormed(telegram)) >= enough)
            process.send_signal(signal.SIGTERM)
            status, _, log = await ended(process)
        assert (status, "Traceback" in log, TOKEN in log) == (0, False, False)
    assert set(stormed(telegram).values()) == {1}


async def test_it_starts_without_a_network_connects_later_and_refuses_a_second_instance(tmp_path, servers):
    telegram = servers["telegram"]
    await telegram.stop()
    async with running(tmp_path, "run", **servers) as process:
        await until(lambda: "cannot reach Telegram" in process.errors)
        status, _, errors = await kijun(tmp_path, "run", **servers)
        assert (status, errors) == (1, f"kijun: another kijun is already running on {tmp_path / 'data'}\n")
        await telegram.start()
        telegram.write(GROUP, "/kijun 稚内 強風")
        await until(lambda: telegram.to(GROUP))
    assert "13m/s" in telegram.to(GROUP)[0].text


async def test_a_rejected_token_is_one_line_that_does_not_hold_it(tmp_path, servers):
    status, _, errors = await kijun(tmp_path, "run", **servers, TELEGRAM_BOT_TOKEN="99:wrong")
    assert status == 2
    assert errors.splitlines()[-1].startswith("kijun: Telegram rejected TELEGRAM_BOT_TOKEN")
    assert "99:wrong" not in errors
    assert "Traceback" not in errors


async def test_without_a_token_the_terminal_is_the_chat_and_an_unreachable_jma_is_said_once(tmp_path):
    typed = "稚内の強風注意報の基準は?\n1\n/subscribe 稚内\n/status\n"
    async with in_new_interpreter(tmp_path, "run", KIJUN_POLL_SECONDS="0.05", LC_ALL="C", TZ="America/Lima") as process:
        status, output, errors = await ended(process, typed)
    assert (status, errors) == (0, "")
    assert all(part in output for part in ("陸上 13m/s以上", "陸上 20m/s以上", "の通知を始めました", "配信待ち"))
    assert output.count("気象庁のデータの取得に問題があります") == 1


async def test_a_button_is_pressed_in_the_terminal_by_its_label_as_in_the_demo(tmp_path):
    typed = "/rule 休校: 朝6時に稚内市に暴風警報が出ていたら\n[登録]\n稚内の強風注意報\n[1 暴風警報の基準]\n"
    _, output, _ = await kijun(tmp_path, "run", typed=typed)
    assert "独自基準「休校」を登録しました" in output
    assert "陸上 20m/s以上" in output


async def test_a_run_in_the_terminal_does_not_use_up_what_telegrams_chats_are_owed(tmp_path, servers):
    subscribe(tmp_path, [GROUP])
    servers["jma"].issue("VPWW58", {WAKKANAI: ["05"]})
    _, output, _ = await kijun(tmp_path, "run", jma=servers["jma"])
    assert "暴風警報" not in output
    async with running(tmp_path, "run", **servers):
        await until(lambda: stormed(servers["telegram"]))


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: b"not a database" * 99, lambda data: data[:4096] + b"\xff" * (len(data) - 4096)],
)
async def test_a_damaged_database_is_a_clear_error_and_is_left_as_it_is(tmp_path, damage):
    subscribe(tmp_path, [GROUP])
    file = tmp_path / "data/kijun.db"
    file.write_bytes(damaged := damage(file.read_bytes()))
    status, _, errors = await kijun(tmp_path, "run")
    assert (status, errors.count("\n"), file.read_bytes()) == (1, 1, damaged)
    assert "is damaged" in errors


async def test_while_a_long_pdf_is_read_it_answers_warns_and_stops_on_sigterm(tmp_path, servers):
    telegram, folder = servers["telegram"], tmp_path / "sheets"
    folder.mkdir()
    (folder / "long.pdf").write_bytes(long_pdf())
    subscribe(tmp_path, [GROUP])
    servers["jma"].issue("VPWW58", {WAKKANAI: ["05"]})
    telegram.write(7, "/kijun 稚内 強風", user=7)
    async with in_new_interpreter(tmp_path, "run", **servers, KIJUN_CRITERIA_DIR=str(folder)) as process:
        await until(lambda: telegram.to(7) and stormed(telegram))
        process.terminate()
        status, _, log = await ended(process)
    assert (status, "Traceback" in log, "long.pdf" in log) == (0, False, False)
    store = Store(tmp_path / "data")
    assert store.sheets.holdings() == []  # so all of that came before the file was read
    store.database.close()


def test_an_sqlite_that_is_too_old_is_refused_before_anything_is_written(tmp_path, monkeypatch):
    monkeypatch.setattr("sqlite3.sqlite_version_info", (3, 33, 0))
    with pytest.raises(StoreError, match=r"needs 3\.34 or later"):
        Store(tmp_path / "data")
    assert list(tmp_path.iterdir()) == []
