"""JMA's 時系列情報 is news only where it runs ahead of what is in force."""

from datetime import timedelta

from bot.feeds.outlook.polling import POLLS_BETWEEN
from tests.fakes.jma import WAKKANAI


async def reissue(world, codes, **how):
    world.jma.forecast(codes, **how)
    return await world.poll(times=POLLS_BETWEEN)


async def test_warning_class_ahead_is_pushed_with_its_time_zone_figure_and_criterion(subscribed):
    (push,) = await reissue(subscribed, "01 20 30 30 20", winds=[8, 15, 21, 23, 14])
    assert push.text.splitlines()[:5] == [
        "🟥 稚内市 暴風 警報級の見込み【見通し】",
        "21日10時〜16時 陸上",
        "気象庁の予想: 最大風速 陸上23m/s",
        "基準: 平均風速 陸上20m/s以上、宗谷海峡25m/s以上",
        "気象庁の暴風警報は出ていません",
    ]


async def test_the_same_outlook_or_one_shifted_by_a_step_is_not_news_but_two_steps_are(subscribed):
    await reissue(subscribed, "01 01 01 30 01")
    assert await reissue(subscribed, "01 01 01 30 01", winds=[1, 1, 1, 24, 1]) == []
    assert await reissue(subscribed, "01 01 30 01 01") == []
    (push,) = await reissue(subscribed, "01 30 01 01 01")
    assert "時間帯が変わりました" in push.headline


async def test_a_further_rise_and_a_withdrawal_are_news(subscribed):
    await reissue(subscribed, "01 01 31", kind="土砂災害危険度", zone="")
    (rise,) = await reissue(subscribed, "01 01 41", kind="土砂災害危険度", zone="")
    assert rise.headline == "🟪 稚内市 土砂災害 危険警報級(レベル4相当)の見込み【見通し】"
    (gone,) = await reissue(subscribed, "01 01 11", kind="土砂災害危険度", zone="")
    assert "見込みはなくなりました" in gone.headline
    assert not gone.loud
    assert "解除" not in gone.text


async def test_no_class_is_not_a_withdrawal(subscribed):
    await reissue(subscribed, "01 01 30")
    assert await reissue(subscribed, "01 01 00") == []


async def test_an_outlook_of_what_is_already_in_force_is_not_news(subscribed):
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["02"]})
    await subscribed.poll()
    assert await reissue(subscribed, "30 30 01") == []


async def test_an_outlook_whose_time_has_passed_ends_without_a_word_and_the_next_is_news(subscribed):
    await reissue(subscribed, "30 01 01")
    subscribed.clock.advance(timedelta(hours=4))
    assert await reissue(subscribed, "01 01 01") == []
    assert len(await reissue(subscribed, "01 30 01")) == 1


async def test_advisory_class_is_a_setting_that_is_off_by_default(subscribed):
    assert await reissue(subscribed, "01 20 01") == []
    replies = await subscribed.press(await subscribed.ask("/settings"), "注意報級の見通し")
    assert "🟨 稚内市 強風 注意報級の見込み【見通し】" in [reply.headline for reply in replies]


async def test_only_subscribed_offices_are_polled(subscribed):
    await reissue(subscribed, "01")
    assert {request.path for request in subscribed.jma.asked_for("warning_timeline")} == {
        "/bosai/warning_timeline/data/011000.json"
    }


async def test_a_graver_outlook_also_says_when_warning_class_begins(subscribed):
    (push,) = await reissue(subscribed, "11 31 41 41", kind="大雨浸水危険度", zone="")
    assert push.text.splitlines()[1:3] == ["21日10時〜16時", "警報級(レベル3相当)は21日7時から"]
