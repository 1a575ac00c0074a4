from datetime import timedelta

import pytest

from tests.fakes.jma import WAKKANAI


async def headlines_after(world, group, codes):
    world.jma.issue(group, {WAKKANAI: codes})
    return [push.headline for push in await world.poll()]


async def test_below_the_minimum_neither_an_issue_nor_its_lift_is_heard(subscribed):
    (page,) = await subscribed.press(await subscribed.ask("/settings"), "⬜ 警報以上")
    assert page.edit
    assert "✅ 警報以上" in page.buttons
    assert await headlines_after(subscribed, "VPWW58", ["15"]) == []
    assert await headlines_after(subscribed, "VPWW58", []) == []


async def test_a_warning_that_was_heard_is_followed_down_to_its_lift(subscribed):
    await subscribed.press(await subscribed.ask("/settings"), "⬜ 警報以上")
    heard = [await headlines_after(subscribed, "VPWW58", codes) for codes in (["15"], ["05"], ["15"], [])]
    assert [len(pushes) for pushes in heard] == [0, 1, 1, 1]


async def test_a_hazard_can_be_turned_off(subscribed):
    (page,) = await subscribed.press(await subscribed.ask("/settings"), "現象")
    await subscribed.press(page, "✅ 雷")
    assert await headlines_after(subscribed, "VPWW61", ["14"]) == []
    assert await headlines_after(subscribed, "VPWW61", ["14", "20"]) == ["🟨 稚内市 濃霧注意報【気象庁発表】"]


async def test_danger_and_emergency_warnings_get_through_every_filter_and_a_mute(subscribed):
    page = await subscribed.ask("/settings")
    await subscribed.press(page, "✅ 気象庁発表")
    await subscribed.press((await subscribed.press(page, "現象"))[0], "✅ 大雨")
    await subscribed.say("/mute 3h")
    heard = [await headlines_after(subscribed, "VPWW55", codes) for codes in (["03"], ["43"], ["33"], [])]
    assert [len(pushes) for pushes in heard] == [0, 1, 1, 1]
    assert await subscribed.poll(times=2) == []


async def test_a_mute_ends_by_itself_with_the_present_state_even_across_a_restart(subscribed):
    assert "12/21 04:31まで" in (await subscribed.ask("/mute 30分")).text
    assert await headlines_after(subscribed, "VPWW61", ["14"]) == []
    assert await headlines_after(subscribed, "VPWW61", []) == []
    assert await headlines_after(subscribed, "VPWW58", ["05"]) == []
    await subscribed.restart(after=timedelta(minutes=30))
    (push,) = await subscribed.poll(times=2)
    assert push.headline == "🟥 稚内市 暴風警報【気象庁発表】"
    assert "雷" not in push.text


@pytest.mark.parametrize(
    ("length", "until"),
    [
        ("3h", "12/21 07:00"),
        ("３時間", "12/21 07:00"),
        ("1時間半", "12/21 05:30"),
        ("1h30m", "12/21 05:30"),
        ("1日", "12/22 04:00"),
    ],
)
async def test_a_mute_is_as_long_as_people_write_it(counter, length, until):
    assert (await counter.ask(f"/mute {length}")).startswith(until)


@pytest.mark.parametrize("length", ["", "30", "ずっと", "8d", "-3h", "99999999999h", "0h"])
async def test_a_mute_of_no_sensible_length_is_asked_about(counter, length):
    assert "最長7日" in await counter.ask(f"/mute {length}")


async def test_a_drill_is_marked_goes_where_pushes_go_and_leaves_no_trace(world):
    await world.say("/subscribe 稚内", thread=7)
    drill = await world.ask("/drill")
    assert (drill.headline, drill.thread, drill.loud) == ("【訓練】🟥 稚内市 暴風警報(訓練)", 7, True)
    assert "記録はまだありません" in (await world.ask("/history")).text


async def test_after_unsubscribing_nothing_is_heard(subscribed):
    assert "通知をやめました" in (await subscribed.ask("/unsubscribe わっかない")).text
    assert await headlines_after(subscribed, "VPWW55", ["33"]) == []
    assert "もともと通知していません" in (await subscribed.ask("/unsubscribe 稚内")).text


async def test_unsubscribe_all_erases_the_chat(subscribed):
    await subscribed.say("/mute 3h")
    await subscribed.say("/unsubscribe all")
    assert subscribed.app.store.database.query("SELECT * FROM chats WHERE id < 0") == []
    assert subscribed.app.store.database.query("SELECT * FROM subscriptions") == []


async def test_subscribing_twice_repeats_no_news(subscribed):
    await headlines_after(subscribed, "VPWW58", ["05"])
    assert "すでに通知中" in (await subscribed.ask("/subscribe 稚内")).text
    assert await subscribed.poll() == []
