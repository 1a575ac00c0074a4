"""Questions about rivers, by name and by town."""

from datetime import timedelta

import pytest

from bot.language.question import understand
from bot.language.rivers import is_named, names_in_forecast
from bot.places import bundled
from bot.places.gazetteer import Gazetteer
from tests.fakes.jma import WAKKANAI
from tests.fakes.water import flood_xml
from tests.world import MINUTE

GAUGES = {"中流橋": [("4.60", 4), ("5.30", 4), ("4.90", 4)], "川口": [("2.00", 1), None, None]}
OVERFLOW = "《氾濫発生》合成川では、氾濫が発生　氾濫発生箇所：甲地区（左岸）"
NONE_HELD = "発表中の指定河川洪水予報は持っていません"


async def forecast(counter, code="51", river="合成川"):
    counter.clock.advance(MINUTE)
    xml = flood_xml(counter.clock.now(), code, OVERFLOW, GAUGES).replace("合成川", river)
    counter.jma.publish("VXKO50", "011000", xml)
    await counter.poll()


@pytest.mark.parametrize("subscribed_to", ["稚内", None], ids=["subscribed", "not"])
async def test_the_answer_has_the_level_the_gauges_and_the_overflow(counter, subscribed_to):
    if subscribed_to:
        await counter.ask(f"/subscribe {subscribed_to}")
    await forecast(counter)
    for question in (
        *("合成川の水位は?", "氾濫してる?", "川は大丈夫?", "中流橋の水位は?", "川口の水位は?", "どこが浸水しそう?"),
        *("合成川は?", "いま合成川どうなってる", "稚内の川は?", "合成川 水位", "合成川はあふれそう?"),
        *("ごうせいがわ だいじょうぶ?", "ゴウセイ川の様子", "かわ あふれた?", "うちの川は大丈夫?", "合成川の基準は?"),
    ):
        reply = await counter.ask(question)
        for fact in (
            "合成川 レベル5",
            "対象: 北海道 稚内市",
            "中流橋の水位 4.60m(04:01)",
            "《氾濫発生》甲地区(左岸)",
        ):
            assert fact in reply, question
        assert NONE_HELD not in reply, question


async def test_a_rivers_warning_is_named_once_with_the_others_and_dated_from_when_it_began(counter):
    await counter.ask("/subscribe 稚内")
    counter.jma.issue("VPWW55", {WAKKANAI: ["03"]})
    await forecast(counter)
    counter.clock.advance(MINUTE)
    counter.jma.publish("VXKO50", "011000", flood_xml(counter.clock.now(), "51", f"{OVERFLOW}、乙地区（右岸）", GAUGES))
    assert "乙地区" in await counter.poll()
    reply = await counter.ask("合成川の水位は?")
    storm, heading, *_ = reply.splitlines()
    assert storm == "⬛ 稚内市に合成川 レベル5氾濫特別警報、レベル3大雨警報が発表中"
    assert heading == "⬛ 合成川 04:01から【気象庁発表】"
    assert reply.count("レベル5") == 1


@pytest.mark.parametrize("question", ["雨と川の状況は?", "川の水位と雨量を教えて", "稚内の雨と合成川は?"])
async def test_a_river_and_the_weather_are_both_answered(counter, question):
    await counter.ask("/subscribe 稚内")
    counter.jma.observe({"11016": {"precipitation1h": 31.5}})
    await forecast(counter)
    reply = await counter.ask(question)
    assert "4.60m" in reply
    assert "31.5mm" in reply


async def test_a_rivers_criteria_are_said_not_to_be_held_and_a_towns_are_given(counter):
    assert "氾濫危険水位しか持っていません" in await counter.ask("石狩川の基準は?")
    assert "稚内市 氾濫の基準" in await counter.ask("稚内市の声問川の基準は?")
    assert "旭川市 警報・注意報の全基準" in await counter.ask("旭川の基準は?")


async def test_a_place_with_no_gauge_is_said_to_have_none_before_the_others_are_given(counter):
    await forecast(counter)
    reply = await counter.ask("沼川の水位は?")
    assert reply.index(f"「沼川」について、{NONE_HELD}") < reply.index("4.60m")


async def test_another_towns_river_is_given_only_by_name(counter):
    await counter.ask("/subscribe 旭川")
    await forecast(counter)
    assert "4.60m" in await counter.ask("合成川の水位は?")
    assert f"旭川市の川について、{NONE_HELD}" in await counter.ask("川は大丈夫?")


async def test_a_name_that_is_a_river_and_a_town_is_answered_as_both(counter):
    await forecast(counter, river="旭川・百間川")
    reply = await counter.ask("旭川の水位は?")
    assert "旭川・百間川 レベル5" in reply
    assert f"旭川市の川について、{NONE_HELD}" in reply
    assert "4.60m" in await counter.ask("百間川の水位は?")
    for question in ("旭川市の川は大丈夫?", "旭川の風速は?"):
        assert "4.60m" not in await counter.ask(question)


async def test_a_river_with_no_forecast_is_neither_an_unknown_town_nor_safe(counter):
    await forecast(counter)
    for name in ("石狩川", "成川", "新合成川", "架空橋"):
        reply = await counter.ask(f"{name}の水位は?")
        assert f"「{name}」について、{NONE_HELD}" in reply
        assert "安全という意味ではありません" in reply
        assert "https://www.river.go.jp/" in reply
        assert "4.60m" not in reply


async def test_a_lifted_forecast_shows_no_old_water_level(counter):
    await forecast(counter)
    await forecast(counter, "10")
    reply = await counter.ask("合成川の水位は?")
    assert "04:02に解除" in reply
    assert "4.60m" not in reply


async def test_forecasts_that_are_not_confirmed_are_said_to_be_the_last_heard(counter):
    await forecast(counter)
    counter.clock.advance(timedelta(hours=1))
    assert "いま確認できていません。下は最後に取得できた内容です。" in await counter.ask("合成川の水位は?")
    assert "河川の氾濫情報は、いま確認できていません。" in await counter.ask("石狩川の水位は?")


def test_a_river_whose_name_ends_as_a_towns_does_is_no_town():
    names = Gazetteer(bundled.AREAS, bundled.STATIONS).names
    for question in ("新旭川の水位は?", "新旭川の様子教えて"):
        request, towns, _ = understand(question, names).clauses[0]
        assert (request.rivers, towns) == (("新旭川",), ())


def test_kana_that_only_sound_like_a_river_name_none():
    names = Gazetteer(bundled.AREAS, bundled.STATIONS).names
    for question in ("うみがわの風は?", "やまがわはどう?", "ちかくの川どう?", "あさひかわは?", "なにかかわった?"):
        assert understand(question, names).clauses[0].request.rivers == (), question


def test_a_forecast_may_be_for_a_reach_or_for_several_rivers():
    assert names_in_forecast("最上川中流") == ["最上川"]
    assert names_in_forecast("緑川水系加勢川(下流)") == ["緑川", "加勢川"]
    assert is_named("子吉川", "秋田県子吉川の水位")
    assert not is_named("吉川", "子吉川の水位")
