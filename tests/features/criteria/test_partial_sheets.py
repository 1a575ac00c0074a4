"""A sheet from JMA that reads only in part. Every sheet here is synthetic."""

from datetime import timedelta

import pytest

from bot.library import downloads
from bot.places.bundled import AREAS
from criteria.hazards import Hazard, Level
from tests.fakes import sheets
from tests.fakes.jma import SARUFUTSU

PDF = "kijun_0151100.pdf"
LINK = f"https://www.jma.go.jp/jma/kishou/know/kijun/wakkanai/{PDF}"
WAKKANAI = next(area for area in AREAS if area.name == "稚内市")
NOTE = "※ 地震の影響により、通常の8割の暫定基準で運用しています。"
WEEK = timedelta(days=7)


def damaged(name="猿払村", **more):
    """It has no 融雪 row, and a digit has slipped in 大雪警報 and 暴風警報."""
    cells = {
        (Hazard.SNOW, Level.WARNING): [["降雪の深さ", "", "12時間降雪の深さ5000cm"]],
        (Hazard.WIND, Level.WARNING): [["平均風速", "陸上", "200m/s *2"], ["", "宗谷海峡", "250m/s"]],
    }
    return [row for row in sheets.rows(name=name, cells=cells, **more) if row[1:2] != ["融雪"]]


def serve(counter, table):
    counter.jma.office_page(SARUFUTSU, {PDF: sheets.text(table)})


@pytest.fixture
def japan(counter):
    counter.jma.tables()
    serve(counter, damaged())
    return counter


async def test_the_rows_of_a_pdf_that_read_are_served_and_the_others_point_to_it(japan):
    japan.jma.office_page(SARUFUTSU, {PDF: sheets.pdf(damaged())})
    ladder = await japan.ask("猿払の大雪")
    assert "大雪注意報\n12時間降雪の深さ30cm以上" in ladder
    assert "大雪警報\n不明(基準表のこの欄を正しく読み取れません)" in ladder
    assert f"⚠️ 大雪警報の基準は読み取れていません。原本で確認してください: {LINK}" in ladder
    assert "不明(基準表にこの行が見つかりません)" in await japan.ask("猿払の融雪注意報")
    assert "⚠️" not in await japan.ask("猿払の波浪注意報")


async def test_no_kind_of_answer_quotes_an_unread_row_or_takes_it_for_no_criterion(japan):
    await japan.ask("猿払の雷")
    for question, expected in {
        "猿払の基準を全部": "融雪注意報\n不明",
        "猿払で12時間に60cm降ったら?": "・大雪警報: 不明",
        "猿払で融雪量70mmなら融雪注意報?": "・融雪注意報: 不明",
        "猿払の大雪警報は50cmで合ってる?": "合っているかは分かりません",
        "猿払の大雪の基準は50cmで合ってる?": "合っているかは分かりません",
        "猿払と稚内の大雪警報を比べて": "猿払村の基準を読み取れず、比べられません",
        "猿払と稚内で基準が違うところは?": "・猿払村: 不明",
        "大雪警報の基準がいちばん高いのは?": "比べていない区域: 猿払村",
        "融雪注意報の基準を低い順に": "5区域で比べました。\n⚠️ 融雪注意報の基準を読み取れず",
    }.items():
        answer = await japan.ask(question)
        assert expected in answer, question
        assert LINK in answer, question
        assert not any(words in answer for words in ("5000", "200m/s", "❌", "だけでは")), question
        assert not any("基準なし" in line and "猿払" in line for line in answer.splitlines()), question


async def test_a_push_and_now_say_that_the_row_is_unread(japan):
    japan.jma.issue("VPWW58", {SARUFUTSU.code: []})
    await japan.ask("/subscribe 猿払")
    japan.clock.advance(timedelta(minutes=1))
    japan.jma.issue("VPWW58", {SARUFUTSU.code: ["05"]})
    assert f"基準: 読み取れていません。原本: {LINK}" in await japan.poll()
    assert f"大雪警報の基準は読み取れていません。原本で確認してください: {LINK}" in await japan.ask("/now")


async def test_unknown_rows_and_notes_come_with_the_whole_sheet_and_a_provisional_one_with_everything(japan):
    table = sheets.rows(name="猿払村")
    end = max(number for number, row in enumerate(table) if len(row) > 1)
    table.insert(end, ["記録的短時間大雨情報", "", "1時間雨量", "", "110mm"])
    serve(japan, [*table, [NOTE], ["※ 合成の注記です。"]])
    whole = await japan.ask("猿払の基準を全部")
    assert [whole.count(words) for words in ("110mm", "合成の注記", "8割の暫定基準")] == [1, 1, 1]
    for question in ("猿払の強風", "猿払で風速14mなら?", "猿払と稚内で基準が違うところは?"):
        answer = await japan.ask(question)
        assert "8割の暫定基準" in answer
        assert "合成の注記" not in answer
    japan.jma.issue("VPWW58", {SARUFUTSU.code: []})
    await japan.ask("/subscribe 猿払")
    japan.clock.advance(timedelta(minutes=1))
    japan.jma.issue("VPWW58", {SARUFUTSU.code: ["05"]})
    assert "⚠️ 基準表の注記: 地震の影響により" in await japan.poll()


async def test_a_worse_copy_of_the_same_edition_takes_nothing_away_and_is_no_news(japan):
    japan.jma.office_page(WAKKANAI, {"kijun_0121400.pdf": sheets.text(damaged("稚内市"))})
    before = await japan.ask("稚内の基準を全部")
    await japan.ask("/subscribe 稚内")
    assert "📋" not in await japan.poll() + await japan.poll()
    after = await japan.ask("稚内の基準を全部")
    assert "kijun_0121400.pdf" in after
    assert after.partition("出典")[0] == before.partition("出典")[0]


async def test_a_better_copy_of_the_same_edition_is_used_and_is_no_news(japan):
    await japan.ask("/subscribe 猿払")
    await japan.poll()
    serve(japan, sheets.rows(name="猿払村"))
    japan.clock.advance(WEEK)
    assert "📋" not in await japan.poll()
    assert "50cm以上" in await japan.ask("猿払の大雪警報")


async def test_a_new_edition_borrows_no_old_row_and_its_chats_hear_what_cannot_be_read(japan):
    serve(japan, sheets.rows(name="猿払村"))
    await japan.ask("/subscribe 猿払")
    await japan.poll()
    serve(japan, damaged(date="令和8年12月24日"))
    japan.clock.advance(WEEK)
    told = await japan.poll()
    assert "📋 猿払村の基準表が新しくなりました" in told
    assert told.count("・暴風警報: 新しい基準表から読み取れません") == 1
    assert "→" not in told
    assert "50cm" not in await japan.ask("猿払の大雪警報")


async def test_a_warning_row_that_is_lost_in_a_storm_is_not_told_as_a_fall(subscribed):
    assert await subscribed.observe({"wind": 22}) == ["📈【観測】稚内市 沼川で22.0m/s"]
    assert "暴風の基準20m/sに到達" in subscribed.telegram.sent[-1].text
    subscribed.jma.office_page(WAKKANAI, {"kijun_0121400.pdf": sheets.text(damaged("稚内市", date="令和8年12月1日"))})
    await subscribed.app.on_demand.recheck()
    told = await subscribed.observe(*[{"wind": 22}] * 5)
    assert "📋 稚内市の基準表が新しくなりました" in told
    assert not any("下回り" in headline or "外れ" in headline for headline in told)


async def test_a_newer_reader_fetches_again_what_an_older_one_read(japan, monkeypatch):
    await japan.ask("/subscribe 猿払")
    monkeypatch.setattr(downloads, "READER_EDITION", downloads.READER_EDITION + 1)
    await japan.poll()
    assert ["if-none-match" in request.headers for request in japan.jma.asked_for(PDF)] == [False, False]


async def test_a_town_with_no_sheet_has_its_stations_polled_and_shown(japan):
    japan.jma.office_page(SARUFUTSU, {PDF: "<html>"})
    await japan.ask("/subscribe 猿払")
    station = japan.app.poller.observations.stations([japan.app.catalogue.gazetteer.area(SARUFUTSU.code)])[0]
    for wind in (9, 14):
        japan.clock.advance(timedelta(minutes=10))
        japan.jma.observe({station: {"wind": wind, "temp": -3}})
        assert "📈" not in await japan.poll()
    japan.jma.fail("")
    now = await japan.ask("/now")
    assert "14.0m/s、気温 -3.0℃" in now
    assert "基準表がないため" in now
