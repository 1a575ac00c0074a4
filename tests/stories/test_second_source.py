"""The XML feed beside the JSON, and the rivers that only it has."""

from datetime import timedelta

from bot.feeds.warnings.parsing.warning_json import MAP_URL
from bot.feeds.warnings.parsing.xml_reports import FEED_URL
from tests.fakes.jma import ASAHIKAWA, WAKKANAI, river_xml, warning_xml
from tests.fakes.telegram import OPERATOR
from tests.world import MINUTE


def publish(world, codes, type_="VPWW58", **how):
    return world.jma.publish(type_, "011000", warning_xml(world.clock.now(), {WAKKANAI: codes}, **how))


def river(world, code, cities=(WAKKANAI,), **how):
    world.jma.publish("VXKO50", "012000", river_xml(world.clock.now(), code, cities, **how))


async def test_both_sources_together_push_once_with_the_figure_that_only_xml_has(subscribed):
    publish(subscribed, ["05"], wind=23)
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    (push,) = await subscribed.poll(times=3)
    assert "気象庁の予想: 最大風速 23m/s" in push.text


async def test_a_telegram_that_comes_after_its_json_twin_is_not_news(subscribed):
    at = subscribed.clock.now()
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    await subscribed.poll()
    subscribed.jma.publish("VPWW58", "011000", warning_xml(at, {WAKKANAI: ["05"]}, wind=23))
    assert await subscribed.poll(times=2) == []


async def test_json_that_lags_does_not_undo_a_newer_telegram(subscribed):
    earlier = subscribed.clock.now() - MINUTE
    publish(subscribed, ["05"])
    await subscribed.poll()
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["15"]}, at=earlier)
    assert await subscribed.poll(times=2) == []


async def test_xml_alone_keeps_the_bot_right_and_the_chat_unalarmed(subscribed):
    subscribed.jma.fail(MAP_URL)
    publish(subscribed, ["05"])
    assert [push.headline for push in await subscribed.poll(times=20)] == ["🟥 稚内市 暴風警報【気象庁発表】"]


async def test_json_that_stands_still_while_xml_moves_is_reported_to_the_operators(subscribed):
    publish(subscribed, ["05"])
    letters = await subscribed.poll(times=13, chat=OPERATOR)
    assert any("警報・注意報(JSON): 更新が止まっています" in letter.text for letter in letters)


async def test_only_the_telegrams_that_subscribers_need_are_fetched(subscribed):
    xml = warning_xml(subscribed.clock.now(), {ASAHIKAWA: ["05"]})
    subscribed.jma.publish("VPWW58", "012000", xml)
    subscribed.jma.publish("VPWW54", "011000", xml)
    wanted = publish(subscribed, ["15"])
    await subscribed.poll(times=3)
    assert [request.path.rpartition("/")[2] for request in subscribed.jma.asked_for("/xml/data/")] == [
        wanted.rpartition("/")[2]
    ]


async def test_a_telegram_that_failed_is_tried_again_after_it_has_left_the_feed(subscribed):
    subscribed.jma.fail(publish(subscribed, ["05"]))
    assert await subscribed.poll() == []
    subscribed.jma.mend()
    subscribed.jma.entries.clear()
    subscribed.jma.list_entries()
    assert len(await subscribed.poll()) == 1


async def test_drills_and_tests_are_never_relayed(subscribed):
    publish(subscribed, ["35"], status="訓練")
    publish(subscribed, ["33"], "VPWW55", status="試験")
    assert await subscribed.poll(times=2) == []


async def test_after_downtime_the_long_feed_gives_the_highest_level_missed(subscribed):
    await subscribed.stop()
    for codes in (["03"], ["33"], ["10"]):
        subscribed.clock.advance(timedelta(hours=1))
        publish(subscribed, codes, "VPWW55")
    subscribed.jma.issue("VPWW55", {WAKKANAI: ["10"]})
    subscribed.jma.list_entries(short=[])
    await subscribed.start()
    (push,) = await subscribed.poll(times=3)
    assert push.headline == "🟨 稚内市 レベル2大雨注意報(一時レベル5大雨特別警報)【気象庁発表】"
    assert "通知できなかった間の最高: レベル5大雨特別警報(06:01)" in push.text


async def test_a_new_subscriber_is_not_told_of_last_weeks_storm(world):
    then = world.clock.now() - timedelta(days=3)
    world.jma.publish("VPWW58", "011000", warning_xml(then, {WAKKANAI: ["35"]}), at=then)
    await world.say("/subscribe 稚内")
    assert await world.poll(times=2) == []


async def test_a_broken_feed_does_not_stop_the_json(subscribed):
    subscribed.jma.put(FEED_URL, '<!DOCTYPE x [<!ENTITY a "b">]><feed>&a;</feed>')
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    assert len(await subscribed.poll()) == 1


async def test_a_river_rises_and_is_lifted_also_for_towns_that_the_lift_does_not_name(subscribed):
    headlines = []
    for code, cities in (("20", [WAKKANAI]), ("41", [WAKKANAI]), ("53", []), ("10", [ASAHIKAWA])):
        river(subscribed, code, cities)
        headlines += [push.headline for push in await subscribed.poll(times=2)]
    assert headlines == [
        "🟨 稚内市 合成川 レベル2氾濫注意報【気象庁発表】",
        "🟪 稚内市 合成川 レベル4氾濫危険警報【気象庁発表】",
        "⬛ 稚内市 合成川 レベル5氾濫特別警報【気象庁発表】",
        "⬜ 稚内市 合成川 レベル5氾濫特別警報 解除【気象庁発表】",
    ]


async def test_a_cancelled_river_forecast_is_said_to_be_cancelled(subscribed):
    river(subscribed, "30")
    await subscribed.poll()
    river(subscribed, "30", (), info="取消")
    (push,) = await subscribed.poll()
    assert push.headline == "⬜ 稚内市 合成川 レベル3氾濫警報 取消【気象庁発表】"


async def test_a_river_forecast_for_a_whole_city_reaches_its_parts(world):
    world.jma.tables()
    await world.say("/subscribe 仙台市西部")
    await world.poll()
    river(world, "30", ["0410000"])
    (push,) = await world.poll()
    assert push.headline == "🟥 仙台市西部 合成川 レベル3氾濫警報【気象庁発表】"


async def test_a_river_forecast_that_names_no_town_goes_to_its_prefectures_and_says_so(subscribed):
    river(subscribed, "30", (), offices=["011000"])
    (push,) = await subscribed.poll()
    assert "市町村名を挙げていないため" in push.text


async def test_with_the_feed_down_a_greeting_says_that_rivers_are_not_known(world):
    world.jma.fail(FEED_URL)
    await world.poll()
    assert "氾濫情報は取得できていません" in (await world.ask("/subscribe 稚内")).text
