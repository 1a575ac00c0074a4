"""The commands that run and end."""

import asyncio
import re
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

from bot.clock import Clock
from bot.feeds.amedas.parsing import normals
from bot.feeds.amedas.parsing import readings as amedas
from bot.jma import sheet_pages, tables
from bot.places import bundled
from criteria.history import DAY, STEP
from tests.fakes import sheets
from tests.fakes.bulletins import tornado_xml
from tests.fakes.early_warnings import publish_short
from tests.fakes.jma import HANG, SARUFUTSU, WAKKANAI, FakeJma, warning_xml, zipped
from tests.fakes.telegram import FakeTelegram
from tests.process import ended, in_new_interpreter, kijun, running
from tests.world import until

README = Path(__file__).parents[2] / "README.md"
HOME = next(area for area in bundled.AREAS if area.code == WAKKANAI)
ANNEX = sheets.annex("１－１", sheets.SURFACE_HEADER, (121400, 68410000, 30, 20, 12, 7))


@pytest.fixture
async def jma():
    async with FakeJma(Clock()) as jma:
        jma.tables()
        files = {"kijun_0121400.pdf": sheets.text(), "kijun_0151100.pdf": sheets.text(name="猿払村"), "a.csv": ANNEX}
        jma.office_page(HOME, files)
        jma.put(sheet_pages.TIDES_URL, {WAKKANAI: {"class30s": [{"standard": {"level4": 100}}]}})
        yield jma


async def test_ask_answers_offline_in_any_locale(tmp_path):
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    async with in_new_interpreter(tmp_path, "ask", "稚内の強風注意報の基準は?", **locale) as process:
        status, output, errors = await ended(process)
    assert (status, errors) == (0, "")
    assert output.splitlines() == [
        "稚内市 強風注意報の基準",
        "平均風速",
        "・陸上 13m/s以上",
        "・宗谷海峡 15m/s以上",
        "目安: 宗谷岬(アメダス)は15m/s、声問(アメダス)は東・南西の風のとき15m/s",
        "出典: 気象庁 稚内地方気象台(令和8年5月28日現在)を加工",
        "[暴風警報の基準] [いまの状況] [全基準] [原本]",
    ]


async def test_ask_reads_the_operators_folder_and_fetches_an_unknown_town(tmp_path, jma):
    (tmp_path / "own").mkdir()
    (tmp_path / "own/w.txt").write_text(sheets.text().replace("13m/s", "14m/s"), encoding="utf-8")
    _, output, _ = await kijun(tmp_path, "ask", "稚内と猿払の強風注意報", jma=jma, KIJUN_CRITERIA_DIR="own")
    assert "稚内市 14m/s、猿払村 13m/s" in output


async def test_a_wrong_setting_is_one_line(tmp_path):
    status, _, errors = await kijun(tmp_path, "run", KIJUN_ADMIN_IDS="@taro")
    assert (status, errors.count("\n")) == (2, 1)
    (tmp_path / "file").touch()
    status, _, errors = await kijun(tmp_path, "ask", "稚内", KIJUN_DATA_DIR="file/data")
    assert (status, errors.count("\n")) == (1, 1)


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    """Its folder and its output."""
    folder = tmp_path_factory.mktemp("demo")
    with ThreadPoolExecutor(1) as apart:  # asyncio.run here would unset the other tests' loop
        played = apart.submit(asyncio.run, kijun(folder, "demo", "--picture", "now.png", TZ="Pacific/Honolulu"))
        status, output, errors = played.result()
    assert (status, errors) == (0, "")
    return folder, output


def test_the_readmes_samples_are_what_the_demo_prints_in_that_order(demo):
    _, unread = demo
    samples = re.findall(r"```text\n(.*?)\n```", README.read_text(encoding="utf-8"), re.DOTALL)
    assert samples
    for passage in re.split(r"\n…?\n", "\n\n".join(samples)):
        _, found, unread = unread.partition(f"\n{passage}\n")
        assert found, passage


def test_the_demo_shows_every_kind_of_push_and_says_that_it_is_made_up(demo):
    folder, output = demo
    for line in (
        "🟥 稚内市 暴風雪警報【気象庁発表】\n04:00",
        "🟪 レベル4大雨危険警報 高鍋町・新富町【気象庁発表】",
        "📈【観測】稚内市",
        "> [登録]",
        "📋 登校判断: 自宅待機【独自基準】\n6:00 稚内市 暴風雪警報(4:00発表)",
        "線状降水帯直前予測【気象庁発表】",
        "警報級の見込み【見通し】",
        "解除【気象庁発表】",
        "すべて架空",
        "警報級の可能性[高]【見通し】",
        "稚内市の経過表",
    ):
        assert line in output
    assert "取得できていません" not in output
    assert "観測値が不明" not in output
    assert (folder / "now.png").read_bytes().startswith(b"\x89PNG")
    assert not (folder / "data").exists()


async def test_check_reports_each_file_and_fails_if_one_is_unusable(tmp_path):
    (tmp_path / "good.txt").write_text(sheets.text().replace("声問", "声間"), encoding="utf-8")
    (tmp_path / "cut.txt").write_text(sheets.text()[:900], encoding="utf-8")
    status, output, _ = await kijun(tmp_path, "check", "good.txt")
    assert status == 0
    assert all(
        part in output for part in ("[条件] 強風注意報 陸上 13m/s以上 *3", "[文章] 雷注意報", "[訂正] 声間 → 声問")
    )
    status, output, _ = await kijun(tmp_path, "check", "cut.txt", "good.txt")
    assert status == 1
    assert output.startswith("NG cut.txt: 稚内市: 表が途中で切れています")


async def test_sync_downloads_politely_and_the_answers_then_work_offline(tmp_path, jma):
    status, output, _ = await kijun(tmp_path, "sync", "稚内", "猿払村", jma=jma)
    assert status == 0
    assert [line.split("│")[2].strip() for line in output.splitlines() if "sheets read" in line] == ["2"]
    assert all(request.headers["user-agent"].startswith("kijun-bot/") for request in jma.requests)
    _, output, _ = await kijun(tmp_path, "ask", "稚内と猿払の大雨警報")
    assert "・表面雨量指数 12" in output
    assert "kijun_0151100.pdf" in output


async def test_sync_resumes_after_an_interruption(tmp_path, jma):
    jma.fail(sheet_pages.usual_sheet_url(SARUFUTSU), HANG)
    async with running(tmp_path, "sync", "稚内", "猿払", jma=jma):
        await until(lambda: jma.asked_for("kijun_0151100"))
    jma.mend()
    status, _, _ = await kijun(tmp_path, "sync", "稚内", "猿払", jma=jma)
    assert (status, len(jma.asked_for("kijun_0121400")), len(jma.asked_for("kijun_0151100"))) == (0, 1, 2)


async def test_sync_names_its_failures_and_never_guesses_a_place(tmp_path, jma):
    status, output, _ = await kijun(tmp_path, "sync", "千葉県", jma=jma)
    assert status == 1
    assert "failed: 旭市 (1221500): 気象庁のサイトに見つかりません(404)" in output
    status, _, errors = await kijun(tmp_path, "sync", "府中市", jma=jma)
    assert (status, errors) == (1, "kijun: 府中市 does not name one place; it could be 東京都府中市, 広島県府中市\n")


async def test_doctor_passes_when_all_is_as_expected_and_names_what_is_not(tmp_path, jma):
    now = Clock().now()
    latest = amedas.read_latest_time(now.isoformat().encode()) - STEP
    jma.observe({"11016": {"wind": 3}}, latest)
    jma.past("11016", latest - DAY, latest, lambda at: {"wind": 3})
    jma.forecast("01")
    jma.publish("VPWW58", "011000", warning_xml(now, {WAKKANAI: []}))
    jma.put(tables.outline_url(WAKKANAI), {"coordinates": [[[141, 45], [143, 45], [143, 46], [141, 46]]]})
    jma.put(normals.NORMALS_URL, zipped({"nml_amd_d_11016.csv": "15,11016,0700,30,1991,2020,12,-70,8"}))
    async with FakeTelegram(Clock()) as telegram:
        status, output, _ = await kijun(tmp_path, "doctor", jma=jma, telegram=telegram)
    assert (status, output.splitlines()[0]) == (0, "ok   Telegram token: @kijun_test_bot, privacy mode off"), output
    assert "竜巻): the feeds list none" in output

    jma.office_page(HOME, {"kijun_0121400.pdf": sheets.text().replace("13m/s", "14m/s"), "a.csv": ANNEX})
    jma.put(tables.STATIONS_URL, "[]")
    jma.publish("VPBS50", "011000", "<Report/>")
    jma.publish("VPHW51", "011000", tornado_xml(now))
    publish_short(jma, {"大雨": "-中高"})
    status, output, _ = await kijun(tmp_path, "doctor", jma=jma)
    assert status == 1
    assert [line.partition(":")[0] for line in output.splitlines() if line.startswith("FAIL")] == [
        "FAIL bulletins (気象防災速報, 竜巻)",
        "FAIL station table",
        "FAIL criteria PDF",
    ]
    assert "13m/s以上 → 14m/s以上" in output
    assert "早期注意情報): read the latest VPFD61" in output


async def test_a_backup_restores_and_is_never_written_over(tmp_path):
    await kijun(tmp_path, "run", typed="/subscribe 稚内\n")
    (tmp_path / "restored").mkdir()
    assert (await kijun(tmp_path, "backup", "restored/kijun.db"))[0] == 0
    assert (await kijun(tmp_path, "backup", "restored/kijun.db"))[0] == 1
    _, output, _ = await kijun(tmp_path, "run", typed="/subscriptions\n", KIJUN_DATA_DIR="restored")
    assert "・稚内市" in output


async def test_ask_shows_how_a_rule_is_read_and_keeps_nothing_of_it(tmp_path, jma):
    status, output, _ = await kijun(tmp_path, "ask", "/rule 休校: 朝6時に稚内市に暴風警報が出ていたら", jma=jma)
    assert status == 0 and "稚内市に暴風警報" in output and "[登録]" not in output
    with closing(sqlite3.connect(next(tmp_path.rglob("kijun.db")))) as database:
        assert "休校" not in "".join(database.iterdump())
