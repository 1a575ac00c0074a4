"""Any town in Japan, with no work by the operator."""

from datetime import timedelta

import pytest

from bot.feeds.warnings.parsing.warning_json import MAP_URL
from bot.jma import sheet_pages, tables
from bot.places.area import Area
from criteria.hazards import Hazard, Level
from tests.fakes import sheets
from tests.fakes.http import Response
from tests.fakes.jma import AREAS, SARUFUTSU, report

PDF = "kijun_0151100.pdf"
CODE = SARUFUTSU.code


def snow(centimetres, **more):
    cells = {(Hazard.SNOW, Level.ADVISORY): [["降雪の深さ", "", f"12時間降雪の深さ{centimetres}cm"]]}
    return sheets.text(name="猿払村", cells=cells, **more)


ANNEXES = {
    "a.csv": sheets.annex(
        "１－１", sheets.SURFACE_HEADER, (151100, 67427105, 30, 20, 12, 7), (151100, 67427106, 34, 24, 14, "－")
    ),
    "b.csv": sheets.annex(
        "１－２",
        sheets.RIVER_HEADER,
        (151100, 67427105, 81001, "合成川", 20, 15, 12.5, 9),
        (151100, 67427106, 81001, "合成川", 22, 17, 13.1, 9.6),
    ),
    "c.csv": sheets.annex(
        "２－２",
        sheets.SOIL_HEADER,
        (151100, "猿払村", 67427105, *[160] * 151),
        (151100, "猿払村", 67427106, *[185] * 151),
    ),
    "d.csv": sheets.annex("３", "コード,市町村等,河川予報区名,基準観測所", (151100, "猿払村", "合成川", "合成橋")),
}


@pytest.fixture
def japan(counter):
    counter.jma.tables()
    counter.jma.office_page(SARUFUTSU, {PDF: snow(35), **ANNEXES})
    return counter


async def test_a_towns_pdf_is_fetched_read_kept_and_linked(japan):
    japan.jma.office_page(SARUFUTSU, {PDF: sheets.pdf(name="猿払村")})
    answer = await japan.ask("さるふつの強風注意報")
    assert "猿払村 強風注意報の基準\n平均風速\n・陸上 13m/s以上" in answer
    assert f"https://www.jma.go.jp/jma/kishou/know/kijun/wakkanai/{PDF}" in answer
    japan.jma.fail("")
    assert await japan.ask("さるふつの強風注意報") == answer


@pytest.mark.parametrize(
    ("served", "reason"),
    [
        (Response(404), "理由: 気象庁のサイトに見つかりません\n"),
        (Response(200, b"<html>"), "理由: 届いたファイルが基準表ではないようです\n"),
        (Response(200, sheets.text().encode()), "猿払村ではなく稚内市"),
        (Response(302, headers=(("Location", "http://127.0.0.1:9/x.pdf"),)), "気象庁以外"),
    ],
)
async def test_a_failure_says_why_links_jma_and_borrows_from_no_neighbour(japan, served, reason):
    japan.jma.fail(sheet_pages.usual_sheet_url(SARUFUTSU), served)
    answer = await japan.ask("猿払の強風注意報")
    assert reason in answer
    assert "kijun/wakkanai.html" in answer
    assert "m/s" not in answer


async def test_an_area_with_no_sheet_can_still_be_subscribed_to(japan):
    japan.jma.issue("VPWW55", {"1221500": []})
    assert "【気象庁発表】と【見通し】は届きます" in await japan.ask("/subscribe 旭市")
    japan.clock.advance(timedelta(minutes=1))
    japan.jma.issue("VPWW55", {"1221500": ["03"]})
    assert "🟥 旭市 レベル3大雨警報【気象庁発表】" in await japan.poll()


async def test_a_subscribed_towns_sheet_is_rechecked_weekly_and_its_chats_hear_the_change(japan):
    await japan.ask("/subscribe 猿払")
    await japan.poll()
    japan.jma.office_page(SARUFUTSU, {PDF: snow(40, date="令和8年12月24日")})
    japan.clock.advance(timedelta(days=6))
    assert "基準が変わりました" not in await japan.poll()
    japan.clock.advance(timedelta(days=1))
    assert "大雪注意報: 12時間降雪の深さ35cm以上 → 12時間降雪の深さ40cm以上" in await japan.poll()


async def test_reload_rechecks_conditionally(japan):
    await japan.ask("/subscribe 猿払")
    await japan.ask("/reload")
    assert "if-none-match" in japan.jma.asked_for(PDF)[-1].headers
    japan.jma.office_page(SARUFUTSU, {PDF: snow(40)})
    assert "35cm以上 → 12時間降雪の深さ40cm以上" in await japan.ask("/reload")


async def test_annexes_give_the_towns_range_by_river_and_the_gauges(japan):
    japan.jma.put(
        sheet_pages.TIDES_URL, {CODE: {"class30s": [{"name": "合成海岸", "standard": {"level4": 130, "level5": 180}}]}}
    )
    rain = await japan.ask("猿払のレベル3大雨警報")
    assert "・表面雨量指数 12〜14\n・流域雨量指数 合成川 12.5〜13.1" in rain
    assert "未取得" not in rain
    assert "レベル4の基準値(区域内の1km格子)\n・60分雨量0mmのとき 160〜185" in await japan.ask("猿払の土砂災害警報")
    assert "・合成川(基準観測所: 合成橋)" in await japan.ask("猿払の氾濫")
    assert "潮位の基準値(標高): 合成海岸 1.3m" in await japan.ask("猿払の高潮危険警報")


async def test_an_annex_with_another_header_is_refused_by_name_and_the_answer_links_it(japan):
    japan.jma.office_page(
        SARUFUTSU, {PDF: snow(35), "odd.csv": sheets.annex("１－１", "コード,格子番号,値", (151100, 1, 2))}
    )
    await japan.ask("/subscribe 猿払")
    assert "odd.csv: 別紙1-1の見出しが想定と違います" in await japan.ask("/reload")
    assert "別紙の数値は未取得です。気象庁のページ: https://" in await japan.ask("大雨警報の基準")


async def test_a_shared_location_finds_its_town_and_its_cell(world):
    world.jma.tables()
    world.jma.office_page(SARUFUTSU, {PDF: snow(35), **ANNEXES})
    answer = await world.ask(None, chat=7, user=7, location={"latitude": 45.254, "longitude": 142.195})
    assert answer.headline == "この場所は猿払村です(1km格子 67427105)"
    assert "・表面雨量指数 12\n" in answer.text
    assert "・60分雨量0mmのとき 160\n" in answer.text


async def test_where_two_towns_boxes_overlap_the_outline_decides_or_else_the_user(world):
    world.jma.tables()
    here = {"latitude": 45.3, "longitude": 142.0}
    assert list((await world.ask(None, chat=7, user=7, location=here)).buttons) == ["猿払村", "稚内市"]
    ring = [[141.6, 45.2], [142.03, 45.2], [142.03, 45.5], [141.6, 45.5]]
    world.jma.put(tables.outline_url("0121400"), {"features": [{"geometry": {"coordinates": [[ring]]}}]})
    assert "この場所は稚内市です" in (await world.ask(None, chat=7, user=7, location=here)).text


async def test_when_an_area_is_split_subscriptions_follow_and_the_chat_is_told(japan):
    await japan.ask("/subscribe 横浜市旭区")
    await japan.poll()
    parts = [Area(f"141001{n}", f"横浜市{side}部", "", "140000", "神奈川県") for n, side in enumerate("北南")]
    japan.jma.tables([*(area for area in AREAS if area.name != "横浜市"), *parts])
    japan.clock.advance(timedelta(days=1))
    assert "横浜市の通知を横浜市北部、横浜市南部に引き継ぎました" in await japan.poll()
    assert "・横浜市北部\n・横浜市南部\n\n" in await japan.ask("/subscriptions")


async def test_when_an_area_is_renumbered_subscriptions_follow_its_name(japan):
    await japan.ask("/subscribe 猿払")
    await japan.poll()
    japan.jma.tables([area._replace(code="0159900") if area == SARUFUTSU else area for area in AREAS])
    japan.clock.advance(timedelta(days=1))
    await japan.poll()
    assert [subscription.area for subscription in japan.app.store.chats.subscriptions(japan.asker.chat)] == ["0159900"]


async def test_a_table_that_is_cut_short_is_not_believed(japan):
    await japan.ask("/subscribe 猿払")
    japan.jma.tables(AREAS[:2])
    japan.clock.advance(timedelta(days=1))
    assert "区域一覧からなくなり" not in await japan.poll()
    assert "区域の表が途中で切れています" in await japan.ask("/status")


async def test_an_area_that_leaves_the_warnings_is_looked_up_at_once_and_its_new_parts_warning_is_loud(world):
    world.jma.tables()
    world.jma.issue("VPWW55", {"1410000": []})
    await world.say("/subscribe 横浜市")
    await world.poll(times=2)
    north = Area("1410011", "横浜市北部", "", "140000", "神奈川県")
    world.jma.tables([*(area for area in AREAS if area.name != "横浜市"), north])
    world.jma.put(MAP_URL, [report("VPWW55", world.clock.now(), {north.code: ["43"]})])
    assert any(push.loud and "🟪 レベル4大雨危険警報" in push.text for push in await world.poll(times=2))


async def test_another_copy_of_the_same_edition_is_not_announced(japan):
    await japan.ask("/subscribe 猿払")
    japan.jma.office_page(SARUFUTSU, {PDF: snow(35).replace("台風や", "台風と")})
    assert "基準が変わりました" not in await japan.ask("/reload")
