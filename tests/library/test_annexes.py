"""Synthetic annexes, from JMA's site to the answer."""

import asyncio
import sqlite3
from contextlib import closing
from datetime import timedelta

import pytest

from bot.jma import sheet_pages
from bot.store.migrations.unlisted_towns import take_level_4_from_unlisted_towns
from bot.store.packed_rows import pack_rows, unpack_cell
from criteria.annex import AnnexRow, spans
from criteria.hazards import Hazard
from tests.fakes import sheets
from tests.fakes.http import Response
from tests.fakes.jma import HANG, SARUFUTSU, WAKKANAI

ANNEX_URL = sheet_pages.page_url(SARUFUTSU).replace(".html", "/x.csv")
SOUND = (151100, 67427105, 81001, "合成川", 250, 210, 183, 90)


@pytest.fixture
def publish(counter):
    counter.jma.tables()
    counter.jma.put(sheet_pages.TIDES_URL, {SARUFUTSU.code: {"class30s": [{"standard": {"level4": 130}}]}})
    sheet = {"kijun_0151100.pdf": sheets.text(name="猿払村")}
    return lambda annex: counter.jma.office_page(SARUFUTSU, {**sheet, "x.csv": annex})


async def fetch_daily(counter, days=3):
    failures = []
    for _ in range(days):
        failures.append(await counter.app.downloads.annexes([SARUFUTSU]))
        counter.clock.advance(timedelta(days=1))
    return failures


def conditional(counter):
    return ["if-none-match" in request.headers for request in counter.jma.asked_for("x.csv")]


async def test_an_unnamed_river_is_not_a_cell_with_no_river(counter, publish):
    nameless = [(151100, 2, 81000, "", 90, 80, 70, 60), (151100, 3, 81002, "", 80, 70, 52, 40)]
    publish(sheets.annex("１－２", sheets.RIVER_HEADER, *nameless, SOUND))
    assert "・流域雨量指数 合成川 18.3、名称のない河川 5.2、河川のない格子 7\n" in await counter.ask("猿払の大雨警報")


@pytest.mark.parametrize(
    "annex",
    [*(sheets.annex(number, "コード,値", (151100, 1)) for number in ("４", "１－５", "３－１", "３０")), b"a,b\n1,2\n"],
    ids=["4", "1-5", "3-1", "30", "untitled"],
)
async def test_an_annex_that_is_not_read_is_no_failure_and_is_sent_once(counter, publish, annex):
    publish(annex)
    assert await fetch_daily(counter) == [[], [], []]
    assert conditional(counter) == [False, True, True]


async def test_nor_is_it_sent_again_where_there_are_no_validators(counter, publish):
    publish(b"")
    counter.jma.fail(ANNEX_URL, Response(200, b"a,b\n1,2\n"))
    assert await fetch_daily(counter) == [[], [], []]
    assert conditional(counter) == [False]


async def test_an_annex_that_was_read_and_is_now_unknown_is_a_failure(counter, publish):
    publish(sheets.annex("１－２", sheets.RIVER_HEADER, SOUND))
    await fetch_daily(counter, 1)
    publish(sheets.annex("５", sheets.RIVER_HEADER, SOUND))
    assert await fetch_daily(counter, 1) == [["x.csv: 1行目に、対応している別紙の件名がありません"]]


async def test_a_file_with_a_damaged_row_is_served_and_believed_the_second_time(counter, publish):
    publish(sheets.annex("１－２", sheets.RIVER_HEADER, (*SOUND[:-1], "?"), SOUND))
    fault = "x.csv: 3行目の「?」は数値ではありません。読めない1行を除いて取り込みました"
    assert await fetch_daily(counter) == [[fault], [fault], []]
    assert conditional(counter) == [False, False, True]
    assert "合成川 18.3" in await counter.ask("猿払の大雨警報")


RIVERS = sheets.annex("１－２", sheets.RIVER_HEADER, SOUND, (121400, 68410000, 81005, "隣川", 90, 80, 70, 60))
OWN_ENTRY, NEIGHBOURS_ENTRY = (151100, 67427105, 81001), (121400, 68410000, 81005)


def level_4_rivers(*entries):
    return sheets.annex("１－４", "二次細分区域コード,格子番号,河川番号", *entries)


async def level_4_with(counter, *files):
    sheet = {"kijun_0151100.pdf": sheets.text(name="猿払村")}
    counter.jma.office_page(SARUFUTSU, sheet | {f"{number}.csv": file for number, file in enumerate(files)})
    await fetch_daily(counter, 1)
    return await counter.ask("猿払の大雨危険警報")


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("entries", [[NEIGHBOURS_ENTRY], [], [(151100, "", "")]])
async def test_a_town_that_the_list_leaves_out_has_no_level_4(counter, publish, entries, order):
    answer = await level_4_with(counter, *[RIVERS, level_4_rivers(*entries)][::order])
    assert "・流域雨量指数 対象なし" in answer and "合成川" not in answer
    assert [span.level for span in counter.app.store.sheets.cell_spans("0151100", Hazard.RAIN, "67427105")] == [5, 3, 2]


async def test_a_town_that_a_new_edition_drops_loses_its_values(counter, publish):
    assert "合成川 21\n" in await level_4_with(counter, RIVERS, level_4_rivers(OWN_ENTRY))
    assert "合成川" not in await level_4_with(counter, RIVERS, level_4_rivers(NEIGHBOURS_ENTRY))
    counter.jma.put(sheet_pages.TIDES_URL, {WAKKANAI: {"class30s": [{"standard": {"level4": 110}}]}})
    await level_4_with(counter, sheets.annex("１－２", sheets.RIVER_HEADER, (121400, 1, 2, "隣川", 9, 8, 7, 6)))
    assert [counter.app.store.sheets.spans("0151100", hazard) for hazard in (Hazard.RAIN, Hazard.SURGE)] == [[], []]


async def test_another_offices_list_on_the_same_page_takes_nothing_away(counter, publish):
    lists = level_4_rivers(OWN_ENTRY), level_4_rivers(NEIGHBOURS_ENTRY)
    assert "合成川 21\n" in await level_4_with(counter, RIVERS, *lists)


async def test_a_damaged_list_is_not_taken_to_leave_a_town_out(counter, publish):
    answer = await level_4_with(counter, RIVERS, level_4_rivers(NEIGHBOURS_ENTRY, (151100, "?", 81001)))
    assert "合成川 21\n※別紙1-4が未取得のため、レベル4の対象かどうかは不明です" in answer


async def test_what_the_last_release_stored_for_a_town_left_out_is_put_right(counter, publish):
    assert await counter.app.on_demand.ensure_tables()
    held = counter.app.store.sheets
    rows = [AnnexRow("1", "合成川", "", ((4, "流域雨量指数", 21), (3, "流域雨量指数", 18)))]
    for area in (SARUFUTSU.code, WAKKANAI, "0120400"):  # the last is another office's
        held.keep_packed_annex(area, "1-2", "", pack_rows(rows))
        held.keep_spans(area, Hazard.RAIN, spans({"1-2": rows}))
    held.keep_packed_annex(WAKKANAI, "1-4", "", pack_rows([AnnexRow("1", "合成川")]))
    with closing(sqlite3.connect(counter.app.settings.data_dir / "kijun.db", isolation_level=None)) as connection:
        take_level_4_from_unlisted_towns(connection)
    levels = [[span.level for span in held.spans(area, Hazard.RAIN)] for area in (SARUFUTSU.code, WAKKANAI, "0120400")]
    assert levels == [[3], [4, 3], [4, 3]]
    assert [span.level for span in held.cell_spans(SARUFUTSU.code, Hazard.RAIN, "1")] == [3]


def test_a_cells_rows_are_found_wherever_the_parts_divide(monkeypatch):
    rows = [AnnexRow(str(n % 40), '["7", "川[', "", ((3, "流域雨量指数", n / 7),), str(n)) for n in range(120)]
    for size in (1, 7, 8192):
        monkeypatch.setattr("bot.store.packed_rows._PACKED_BYTES_PER_PART", size)
        assert unpack_cell(pack_rows(rows), "7") == rows[7::40]


async def test_polls_go_on_while_an_annex_is_on_its_way(world):
    world.jma.tables()
    await world.say("/subscribe 稚内")
    await world.poll()
    world.jma.office_page(SARUFUTSU, {"x.csv": b""})
    world.jma.fail(ANNEX_URL, HANG)
    download = asyncio.create_task(world.app.downloads.annexes([SARUFUTSU]))
    world.clock.advance(timedelta(minutes=1))
    world.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    assert any("暴風警報" in push.text for push in await world.poll())
    assert world.jma.asked_for("x.csv")
    assert not download.done()
    download.cancel()
