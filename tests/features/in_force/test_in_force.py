"""Questions about what is and was in force, on synthetic warnings."""

from datetime import timedelta

import pytest

from bot.language.request import Intent, Want
from criteria.hazards import Hazard, Level
from criteria.history import DAY, day_of, start_of
from tests.counter import Counter
from tests.fakes.bulletins import rainband_xml
from tests.fakes.jma import SARUFUTSU, WAKKANAI, report
from tests.samples.stage import Stage
from tests.screen import screen_lines
from tests.standing import ANY_WARNING, put

GALE = [Want(Hazard.WIND, Level.WARNING)]
EVERYTHING = {
    "VPWW55": ["43"],
    "VPWW56": ["49"],
    "VPWW57": ["08"],
    "VPWW58": ["02"],
    "VPWW59": ["07"],
    "VPWW60": ["06"],
    "VPWW61": ["14", "17", "20", "21", "22", "23", "24", "25", "26"],
}


class Desk(Stage):
    show = Counter.show


@pytest.fixture
async def desk(tmp_path):
    desk = Desk(tmp_path)
    desk.jma.tables()
    await desk.issue("VPWW58", {WAKKANAI: [], SARUFUTSU.code: []})
    await desk.app.on_demand.ensure_tables()
    yield desk
    await desk.app.close()


async def test_a_no_names_what_stands_in_its_place(desk):
    await desk.issue("VPWW58", {WAKKANAI: ["02"]})
    assert (await put(desk, Intent.IN_FORCE, "", GALE)).startswith("暴風警報は出ていませんが、暴風雪警報が発表中です。")
    await desk.issue("VPWW58", {WAKKANAI: ["13"]})
    reply = await put(desk, Intent.IN_FORCE, "", ANY_WARNING)
    assert reply.startswith("警報は出ていませんが、風雪注意報が発表中です。暴風雪警報は04:03に切り替わりました。")


async def test_a_graver_level_is_said_before_any_no(desk):
    await desk.issue("VPWW58", {WAKKANAI: ["35"]})
    assert (await put(desk, Intent.IN_FORCE, "", GALE)).startswith("暴風警報より上の、暴風特別警報が発表中です。")


@pytest.mark.parametrize(
    "intent", [Intent.IN_FORCE, Intent.SINCE, Intent.TIMES, Intent.COURSE, Intent.NEARBY, Intent.ALIVE]
)
async def test_what_is_unconfirmed_is_never_called_calm(desk, intent):
    desk.clock.advance(timedelta(minutes=30))
    reply = await put(desk, intent, "", GALE)
    assert reply.startswith("⚠️") and "確認できていません" in reply and "出ていません" not in reply


async def test_spells_are_counted_and_amendments_are_not(desk):
    for kinds in ([("05", {"陸上": "30"})], [("05", {"陸上": "30", "海上": "30"})], [], ["05"]):
        await desk.issue("VPWW58", {WAKKANAI: kinds})
    reply = await put(desk, Intent.TIMES, "今年", GALE)
    assert reply.startswith("暴風警報は、記録のある範囲で2回です。") and "記録は12/21 04:01からです" in reply
    assert "04:02に発表\n　04:04に解除(発表から2分間)" in await put(desk, Intent.SINCE, "", GALE)


async def test_a_warning_first_seen_as_continued_has_no_known_time(desk):
    desk.clock.advance(timedelta(minutes=1))
    items = report("VPWW58", desk.clock.now(), {WAKKANAI: ["05"]})["warning"]
    items["class20Items"][0]["kinds"][0]["status"] = "継続"
    await desk.issue("VPWW58", {WAKKANAI: ["05"]}, warning=items)
    assert "04:03以前に発表(時刻は不明)" in await put(desk, Intent.SINCE, "", GALE)


async def test_a_time_before_the_record_and_a_stop_are_owned_up_to(desk):
    assert (await put(desk, Intent.TIMES, "昨日", GALE)).startswith("その頃の記録がないため")
    desk.clock.advance(timedelta(hours=5))
    await desk.issue("VPWW58", {WAKKANAI: []})
    assert "途中に記録のない時間があります" in await put(desk, Intent.TIMES, "今日", GALE)


async def test_the_worst_storm_fits_a_screen_and_what_is_left_out_is_counted(desk):
    for group, codes in EVERYTHING.items():
        await desk.issue(group, {WAKKANAI: codes, SARUFUTSU.code: codes})
    for intent in (Intent.IN_FORCE, Intent.SINCE, Intent.TIMES, Intent.COURSE, Intent.NEARBY):
        text = (await put(desk, intent, "")).partition("を加工")[0] + "を加工"
        shown = sum(line.count(mark) for line in text.splitlines() for mark in "🟪🟥🟨")
        assert screen_lines(text) <= 14 and f"ほか{15 - shown}件" in text, text


async def test_nothing_reads_as_calm_while_a_bulletin_holds(desk):
    await desk.issue("VPWW58", {WAKKANAI: ["05"]})
    await desk.ask("/subscribe 稚内")
    desk.jma.publish("VPBS50", "011000", rainband_xml(desk.clock.now()))
    await desk.wait(2)
    desk.clock.advance(timedelta(minutes=1))
    desk.jma.issue("VPWW58", {WAKKANAI: [], SARUFUTSU.code: []})
    lift = await desk.poll()
    assert "暴風警報 解除" in lift
    for text in (
        lift,
        await desk.ask("/now 宗谷地方"),
        await desk.ask("/subscribe 猿払村"),
        await put(desk, Intent.IN_FORCE, ""),
    ):
        assert "線状降水帯発生" in text and "警報・注意報はありません" not in text, text


async def test_a_regions_past_keeps_to_the_period_and_the_warning_asked(desk):
    soya = desk.app.catalogue.gazetteer.regions["o011000"].place
    await desk.issue("VPWW58", {WAKKANAI: ["05"], SARUFUTSU.code: ["05"]})
    await desk.issue("VPWW58", {WAKKANAI: [], SARUFUTSU.code: []})
    desk.clock.advance(timedelta(days=1))
    await desk.issue("VPWW58", {WAKKANAI: ["15"], SARUFUTSU.code: ["05"]})
    assert "範囲で2回です" in await put(desk, Intent.TIMES, "", GALE, soya)
    assert "に1回です" in await put(desk, Intent.TIMES, "今日", GALE, soya)
    today, yesterday = [await put(desk, Intent.SINCE, day, GALE, soya) for day in ("今日", "昨日")]
    assert "継続中" in today and "猿払村" in today and "解除" not in today and "強風" not in today
    assert "04:03に解除" in yesterday and "継続中" not in yesterday
    assert "解除" not in await put(desk, Intent.COURSE, "今日", place=soya)


async def test_a_yes_about_advisories_names_the_warnings_above_them(desk):
    await desk.issue("VPWW58", {WAKKANAI: ["05"]})
    await desk.issue("VPWW61", {WAKKANAI: ["14"]})
    assert (await desk.ask("稚内で注意報は出てる?")).startswith("暴風警報のほか、雷注意報が発表中です。")


async def test_midnight_belongs_to_the_day_that_it_begins(desk):
    desk.clock.advance(start_of(day_of(desk.clock.now())) + DAY - desk.clock.now() - timedelta(minutes=1))
    await desk.issue("VPWW58", {WAKKANAI: ["05"]})
    await desk.wait(2)
    assert "00:00" in await put(desk, Intent.SINCE, "今日", GALE)
    assert "見つかりません" in await put(desk, Intent.TIMES, "昨日", GALE)


@pytest.mark.parametrize(
    "question",
    [
        "去年の12月に稚内で警報は出た?",
        "先週は稚内に大雪警報出た?",
        "一昨年稚内で警報あった?",
        "3年前に稚内で警報は出た?",
        "先月稚内で線状降水帯は出た?",
        "3日前の稚内の警報は?",
        "昨日の稚内の状況は?",
        "11月の稚内の状況は?",
        "昨日稚内の周辺で警報出てた?",
    ],
)
async def test_a_time_gone_by_is_never_answered_with_the_present(desk, question):
    reply = await Counter.ask(desk, question)
    assert "その頃の記録がないため、分かりません。" in reply and "出ていません" not in reply


async def test_a_warning_that_is_over_is_found_by_a_question_in_the_past_tense(desk):
    for kinds in (["05"], []):
        await desk.issue("VPWW58", {WAKKANAI: kinds})
    for question in ("今日稚内で警報出た?", "この前稚内で警報出た?"):
        assert "暴風警報" in await Counter.ask(desk, question)
    assert "警報は出ていません" in await Counter.ask(desk, "昨日からの稚内の警報まだ出てる?")
