"""A synthetic database as release 1.0 wrote it, with 宗谷's annex 1-2 in tenths and 上川's in decimals."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from bot.store import Store
from bot.store.database import _migrate
from bot.store.migrations import MIGRATIONS
from criteria.hazards import Hazard
from tests.counter import Counter
from tests.fakes import sheets
from tests.fakes.jma import SARUFUTSU

FOLDER = Path(__file__).parents[1] / "fixtures/format-1-tenths"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(FOLDER, tmp_path / "data")


@pytest.fixture
async def old(folder):
    counter = Counter(folder)
    yield counter
    await counter.app.close()


def level_3(spans):
    return {(span.measure, span.place): span.low for span in spans if span.level == 3}


async def test_tenths_are_put_right_offline_and_only_once(old):
    old.jma.fail("")
    for _ in range(2):
        answer = await old.ask("猿払の大雨警報")
        assert "・流域雨量指数 合成川 18.3、河川名のない格子 5.2\n" in answer
        assert "・複合基準の表面雨量指数 合成川 8\n・複合基準の流域雨量指数 合成川 16.5" in answer
        cell = old.app.store.sheets.cell_spans(SARUFUTSU.code, Hazard.RAIN, "67427105")
        assert level_3(cell)["流域雨量指数", "合成川"] == 18.3
        await old.app.close()
        old.open()


async def test_a_town_of_whole_values_is_left_alone_if_its_office_has_decimals(old):
    assert level_3(old.app.store.sheets.spans("0120400", Hazard.RAIN)) == {("流域雨量指数", "合成川"): 18}


def test_a_process_that_lost_the_race_to_migrate_does_not_divide_again(folder):
    with closing(sqlite3.connect(folder / "kijun.db", isolation_level=None)) as late:
        store = Store(folder)
        _migrate(late, MIGRATIONS, 1)
    assert level_3(store.sheets.spans(SARUFUTSU.code, Hazard.RAIN))["流域雨量指数", "合成川"] == 18.3
    store.database.close()


async def test_the_files_are_fetched_afresh_and_rows_without_numbers_keep_level_4_meanwhile(old):
    listed = sheets.annex("１－４", "二次細分区域コード,格子番号,河川番号", (151100, 67427105, 81001))
    old.jma.office_page(SARUFUTSU, {"e.csv": listed})
    for _ in range(2):
        await old.app.downloads.annexes([SARUFUTSU])
    assert ["if-none-match" in request.headers for request in old.jma.asked_for("e.csv")] == [False, True]
    assert "・流域雨量指数 合成川 21\n" in await old.ask("猿払の大雨危険警報")
