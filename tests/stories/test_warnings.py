"""JMA issues, and the chat hears."""

from datetime import timedelta

import pytest

from bot.feeds.warnings.parsing.warning_json import MAP_URL
from tests.fakes.http import Response
from tests.fakes.jma import ASAHIKAWA, HANG, WAKKANAI, report
from tests.fakes.telegram import GROUP, OPERATOR
from tests.world import MINUTE, START


async def test_a_group_subscribes_asks_and_hears_a_rise_a_fall_and_a_lift_once_each(world):
    world.jma.issue("VPWW58", {WAKKANAI: ["15"]})
    world.jma.issue("VPWW59", {WAKKANAI: ["16"]})
    greeting = await world.ask("/subscribe 稚内")
    assert "🟨 強風注意報" in greeting.text
    assert "🟨 波浪注意報" in greeting.text
    assert await world.poll(times=2) == []
    assert "陸上 13m/s以上" in (await world.ask("稚内の強風注意報の基準は?")).text

    world.jma.issue("VPWW58", {WAKKANAI: [("05", {"陸上": "20", "宗谷海峡": "30"})]}, at=START + 3 * MINUTE)
    (rise,) = await world.poll(times=3)
    assert rise.loud
    assert rise.text.splitlines() == [
        "🟥 稚内市 暴風警報【気象庁発表】",
        "04:03 稚内地方気象台 強風注意報から引き上げ",
        "陸上は注意報級、宗谷海峡は警報級",
        "基準: 平均風速 陸上20m/s以上、宗谷海峡25m/s以上",
        "継続中: 波浪注意報",
    ]

    world.jma.issue("VPWW58", {WAKKANAI: ["15"]})
    (fall,) = await world.poll(times=3)
    assert (fall.headline, fall.loud) == ("🟨 稚内市 暴風警報 解除→強風注意報【気象庁発表】", False)

    world.jma.issue("VPWW58", {WAKKANAI: []})
    (lift,) = await world.poll(times=3)
    assert (lift.headline, lift.loud) == ("⬜ 稚内市 強風注意報 解除【気象庁発表】", False)


async def test_everything_in_one_poll_is_one_message_with_the_gravest_first(subscribed):
    await subscribed.say("/subscribe 旭川")
    subscribed.jma.issue("VPWW61", {WAKKANAI: ["14"]})
    subscribed.jma.issue("VPWW55", {ASAHIKAWA: ["43"]}, office="旭川地方気象台")
    subscribed.jma.observe({"11121": {"wind": 14}})
    subscribed.jma.forecast("01 30")
    (push,) = await subscribed.poll()
    assert push.headline == "🟪 旭川市 レベル4大雨危険警報【気象庁発表】"
    assert all(part in push.text for part in ("雷注意報", "【観測】", "【見通し】"))


async def test_a_warning_spreading_from_the_sea_to_the_land_is_news(subscribed):
    subscribed.jma.issue("VPWW58", {WAKKANAI: [("05", {"陸上": "20", "宗谷海峡": "30"})]})
    await subscribed.poll()
    subscribed.jma.issue("VPWW58", {WAKKANAI: [("05", {"陸上": "30", "宗谷海峡": "30"})]})
    (push,) = await subscribed.poll()
    assert push.loud
    assert "対象: 陸上、宗谷海峡" in push.text


async def test_wind_giving_way_to_a_snowstorm_is_not_a_lift(subscribed):
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    await subscribed.poll()
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["02"]})
    (push,) = await subscribed.poll()
    assert "暴風警報から切り替え" in push.text
    assert "解除" not in push.text


async def test_an_unknown_code_is_pushed_as_unknown_and_lifts_nothing(subscribed):
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    await subscribed.poll()
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["45"]})
    (push,) = await subscribed.poll()
    assert "不明なコード 45" in push.headline
    assert "継続中: 暴風警報" in push.text


@pytest.mark.parametrize(
    "body",
    [
        Response(500),
        Response(200, b"<html>maintenance</html>"),
        Response(200, b"[]"),
        Response(200, b'[{"dataTypeCode": "VPWW58"}]'),
        Response(200, b'{"error": true}'),
        [report("VPWW58", START + 30 * MINUTE, {ASAHIKAWA: []})],
        [report("VPWW58", START - 30 * MINUTE, {WAKKANAI: []})],
        [report("VPWW61", START + 30 * MINUTE, {WAKKANAI: []})],
    ],
    ids=["500", "html", "empty", "shapeless", "object", "area missing", "older report", "group missing"],
)
async def test_a_bad_answer_is_never_an_all_clear(subscribed, body):
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    await subscribed.poll()
    subscribed.jma.fail(MAP_URL, body) if isinstance(body, Response) else subscribed.jma.put(MAP_URL, body)
    assert await subscribed.poll(times=3) == []
    subscribed.jma.mend()
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    assert await subscribed.poll(times=3) == []


async def test_a_feed_that_hangs_does_not_stop_another(subscribed):
    subscribed.jma.fail("/bosai/amedas/data/latest_time.txt", HANG)
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    await subscribed.app.poller.cycle()
    await subscribed.app.courier.drain()
    assert [message.headline for message in subscribed.unread()] == ["🟥 稚内市 暴風警報【気象庁発表】"]


async def test_a_restart_repeats_nothing_and_delivers_what_changed_meanwhile(subscribed):
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["15"]})
    await subscribed.poll()
    await subscribed.restart()
    assert await subscribed.poll() == []
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    await subscribed.restart(after=timedelta(hours=2))
    (push,) = await subscribed.poll()
    assert "強風注意報から引き上げ" in push.text


async def test_ten_minutes_unconfirmed_is_said_once_and_so_is_the_recovery(subscribed):
    subscribed.jma.fail("")
    assert await subscribed.poll(times=9) == []
    (alarm,) = await subscribed.poll(times=10)
    assert alarm.headline == "⚠️ 稚内市 気象庁の警報・注意報を確認できません"
    assert alarm.loud
    subscribed.jma.mend()
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    (push,) = await subscribed.poll(times=6)
    assert push.headline == "🟥 稚内市 暴風警報【気象庁発表】"
    assert "復旧しました" in push.text


async def test_a_frozen_map_that_answers_200_is_an_outage(subscribed):
    subscribed.unread(OPERATOR)
    await subscribed.poll(after=timedelta(hours=5, minutes=50))
    assert subscribed.jma.asked_for("/beat")
    subscribed.jma.requests.clear()
    (alarm,) = await subscribed.poll(after=5 * MINUTE, times=3)
    assert "確認できません" in alarm.headline
    assert any("警報・注意報(JSON): 更新が止まっています" in message.text for message in subscribed.unread(OPERATOR))
    assert subscribed.jma.asked_for("/beat") == []


async def test_an_area_that_stays_absent_is_an_outage_for_its_chats_alone(subscribed):
    await subscribed.say("/subscribe 旭川", chat=-501)
    subscribed.jma.put(MAP_URL, [report("VPWW58", subscribed.clock.now(), {ASAHIKAWA: []})])
    (alarm,) = await subscribed.poll(times=12)
    assert "確認できません" in alarm.headline
    assert subscribed.unread(-501) == []


async def test_a_failing_source_is_backed_off_from_and_the_operators_hear_once(subscribed):
    subscribed.jma.fail(MAP_URL)
    subscribed.jma.requests.clear()
    letters = await subscribed.poll(times=9, chat=OPERATOR)
    assert len(subscribed.jma.asked_for("r8/map.json")) == 4
    assert (
        sum(
            "警報・注意報(JSON): 気象庁のサイトが混み合っているか、止まっています(503)" in letter.text
            for letter in letters
        )
        == 1
    )
    subscribed.jma.mend()
    letters = await subscribed.poll(times=4, chat=OPERATOR)
    assert sum("復旧しました: 警報・注意報(JSON)" in letter.text for letter in letters) == 1


async def test_polls_are_conditional(subscribed):
    await subscribed.poll()
    assert "if-none-match" in subscribed.jma.asked_for("r8/map.json")[-1].headers


async def test_subscribing_while_jma_is_down_does_not_claim_calm(world):
    world.jma.fail("")
    greeting = await world.ask("/subscribe 稚内", chat=GROUP)
    assert "確認できていません" in greeting.text
    assert "ありません" not in greeting.text
