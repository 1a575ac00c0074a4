"""A chat's own rules, from JMA's feeds to the chat."""

from datetime import time, timedelta

import pytest

from bot.own_rules.meaning import Where, Window
from bot.preferences import Preferences, QuietHours
from bot.watch.status import NewsKind
from criteria.conditions import Comparison
from criteria.hazards import Hazard, Level
from criteria.history import HOUR
from criteria.quantities import Quantity
from tests.fakes.channel import GROUP_CHAT
from tests.fakes.http import Response
from tests.fakes.jma import WAKKANAI
from tests.fakes.telegram import GROUP, refusal
from tests.own_rules.builders import put_rule, reached, warned
from tests.world import MINUTE, START

GALE = warned(WAKKANAI, Hazard.WIND, place="稚内市")
SOON = (time(4, 10),)
YES, NO = "📋【独自基準】休校 に該当します(4:10現在)", "📋【独自基準】休校 に該当しません(4:10現在)"


async def gale(world, *codes, **how):
    world.clock.advance(MINUTE)
    world.jma.issue("VPWW58", {WAKKANAI: list(codes)})
    return await world.poll(after=timedelta(), **how)


async def poll_until(world, minutes):
    """Polls on each minute up to so many after the start."""
    sent, end = [], START + minutes * MINUTE
    while (now := world.clock.now()) < end:
        world.jma.issue("VPWW61", {"4740000": []})
        sent += await world.poll(after=MINUTE - (now - START) % MINUTE)
    return sent


async def set_rule(world, test, name="休校", **when):
    put_rule(world.app, GROUP_CHAT, test, name, **when)
    await world.poll()


def cut_off(world):
    world.telegram.faults[GROUP] += [Response(502, b"<html>")] * 1000


async def reconnect(world):
    world.telegram.faults[GROUP].clear()
    return await world.poll()


async def test_a_rule_comes_with_the_warning_that_meets_it_and_after_it(subscribed):
    await set_rule(subscribed, GALE)
    (sent,) = await gale(subscribed, "05")
    jmas, own = sent.text.split("\n\n")
    assert (sent.headline, sent.loud) == ("📋 休校: 🟥 稚内市 暴風警報", True)
    assert own == "📋【独自基準】休校 に該当します(4:03現在)\n稚内市 暴風警報(4:03発表)"
    assert "独自基準" not in jmas
    assert list(sent.buttons) == ["いまの状況"]
    assert not await subscribed.poll(times=2)


async def test_a_rule_that_rings_leads_the_silent_advisory_that_met_it(subscribed):
    await set_rule(subscribed, warned(WAKKANAI, Hazard.WIND, level=Level.ADVISORY), "注意体制")
    (sent,) = await gale(subscribed, "15")
    assert (sent.headline, sent.loud) == ("📋 注意体制: 🟨 稚内市 強風注意報", True)
    assert "\n\n📋【独自基準】注意体制 に該当します(4:03現在)" in sent.text


async def test_a_fall_is_silent_and_is_not_called_a_lifting(world):
    await set_rule(world, GALE)
    await gale(world, "05")
    (sent,) = await gale(world) + await poll_until(world, 8)
    assert "休校 に該当しません" in sent.headline
    assert not sent.loud
    assert "解除" not in sent.text


@pytest.mark.parametrize(("codes", "headline", "loud"), [(["05"], YES, True), (["15"], NO, False)])
async def test_a_timed_rule_answers_yes_or_no_and_only_yes_rings(world, codes, headline, loud):
    await set_rule(world, GALE, times=SOON)
    assert not await gale(world, *codes)
    assert [(push.headline, push.loud) for push in await poll_until(world, 13)] == [(headline, loud)]


async def test_a_timed_unknown_rings_and_says_where_to_check(world):
    await set_rule(world, GALE, times=(time(4, 30),))
    world.jma.fail("")
    (sent,) = await poll_until(world, 34)
    assert (sent.headline, sent.loud) == ("📋【独自基準】休校 は判定できません(4:30現在)", True)
    assert f"area_code={WAKKANAI}" in sent.text
    assert "該当しません" not in sent.text


@pytest.mark.parametrize(
    "chosen",
    [
        Preferences(muted_until=START + 8 * HOUR),
        Preferences(quiet_hours=QuietHours(time(22), time(7))),
        Preferences(minimum=Level.EMERGENCY),
        Preferences(kinds_off=frozenset({NewsKind.ISSUED}), hazards_off=frozenset({Hazard.WIND})),
    ],
)
async def test_no_setting_holds_a_rule_back_and_the_rule_lets_no_weather_through(subscribed, chosen):
    subscribed.app.store.chats.prefer(GROUP_CHAT, chosen)
    await set_rule(subscribed, GALE, times=SOON)
    (sent,) = await gale(subscribed, "05") + await poll_until(subscribed, 10)
    assert (sent.headline, sent.loud) == (YES, True)
    assert "【気象庁発表】" not in sent.text


async def test_the_reply_to_a_mute_says_that_rules_go_on(subscribed):
    assert "独自基準の通知も止まりません" in (await subscribed.ask("/mute 3h")).text


async def test_an_outage_ends_in_one_message_that_says_that_the_rule_was_met_meanwhile(world):
    await set_rule(world, GALE)
    cut_off(world)
    for codes in (["05"], [], ["05"], []):
        assert not await gale(world, *codes)
    (sent,) = await reconnect(world)
    assert sent.headline == "📋【独自基準】休校 に一時該当しました"
    assert "休校 に該当しません" in sent.text
    assert "暴風警報" in sent.text
    assert not await world.poll(times=2)


async def test_an_outage_ends_in_the_latest_timed_result_which_says_that_it_is_late(world):
    await set_rule(world, GALE, times=(time(4, 10), time(4, 20)))
    await gale(world, "05")
    cut_off(world)
    await poll_until(world, 12)
    await gale(world)
    await poll_until(world, 30)
    (sent,) = await reconnect(world)
    assert sent.headline == "📋【独自基準】休校 に該当しません(4:20時点、遅れて通知)"
    assert "4:10に該当していました" in sent.text


async def test_a_result_that_could_not_be_sent_outlives_a_restart_and_is_told_once(world):
    await set_rule(world, GALE, times=SOON)
    await gale(world, "05")
    cut_off(world)
    await poll_until(world, 10)
    await world.restart()
    assert [(push.loud, "休校 に該当します(4:10" in push.headline) for push in await reconnect(world)] == [(True, True)]
    await world.restart()
    assert not await world.poll(times=2)


async def test_a_time_that_passed_while_the_bot_was_down_is_reported_late(world):
    await set_rule(world, GALE, times=SOON)
    await gale(world, "05")
    await world.restart(after=30 * MINUTE)
    world.jma.issue("VPWW61", {"4740000": []})
    (sent,) = await world.poll(times=2)
    assert sent.headline.endswith("(4:10時点、遅れて通知)")
    assert "後から判定しました" in sent.text
    assert sent.loud


async def test_each_thread_hears_its_own_and_a_refusal_costs_only_time(world):
    await world.say("/subscribe 稚内", thread=5)
    await set_rule(world, GALE, thread=7)
    world.telegram.faults[GROUP].append(refusal(400, "Bad Request: not enough rights"))
    sent = await gale(world, "05") + await world.poll()
    heard = {message.thread: ("【気象庁発表】" in message.text, "【独自基準】" in message.text) for message in sent}
    assert (len(sent), heard) == (2, {5: (True, False), 7: (False, True)})


async def test_a_reading_is_given_with_its_station_and_time(world):
    await set_rule(world, reached("11121", Quantity.WIND, 10, "沼川"), "出漁停止")
    await world.observe({"wind": 4})
    await world.observe({"wind": 12.3})
    sent = world.telegram.to(GROUP)[-1]
    assert "沼川 平均風速12.3m/s(4:20) 基準10m/s以上" in sent.text
    assert sent.loud


async def test_a_go_ahead_rings_as_soon_as_it_ends_and_comes_back_only_after_half_an_hour_of_calm(world):
    below = {"comparison": Comparison.BELOW, "is_go_ahead": True}
    await set_rule(world, reached("11121", Quantity.WIND, 8, "沼川").model_copy(update=below), "出漁")
    await world.observe({"wind": 4})

    async def pushes_at(*winds):
        heard = []
        for wind in winds:
            before = len(world.telegram.to(GROUP))
            await world.observe({"wind": wind})
            heard.append(
                [("該当します" in message.headline, message.loud) for message in world.telegram.to(GROUP)[before:]]
            )
        return heard

    assert await pushes_at(9, 7, 9, 7) == [[(False, True)], [], [], []]
    listed = (await world.ask("/rules")).text
    assert "現在: 該当しません" in listed
    assert "その状態が続けば" in listed
    assert await pushes_at(7, 7, 7, 9) == [[], [], [(True, True)], [(False, True)]]


async def test_a_go_ahead_that_cannot_be_judged_warns_that_the_limit_may_be_passed(world):
    below = {"comparison": Comparison.BELOW, "is_go_ahead": True}
    await set_rule(world, reached("11121", Quantity.WIND, 8, "沼川").model_copy(update=below), "出漁")
    await world.observe({"wind": 4})
    for _ in range(6):
        await world.observe({"temp": 1})
    sent = world.telegram.to(GROUP)[-1]
    assert "判定できません" in sent.headline
    assert "基準を超えている可能性があります" in sent.text
    assert sent.loud


async def test_a_window_rings_once_and_closes_silently_with_its_result(world):
    await set_rule(world, GALE, window=Window(opens=time(4), closes=time(4, 10)))
    sent = await gale(world, "05") + await gale(world) + await poll_until(world, 12)
    assert [message.loud for message in sent] == [True, False]
    assert sent[1].headline == "📋【独自基準】休校 に該当します(4:00〜4:10の結果)"


async def test_a_daily_report_is_silent_and_has_warnings_readings_and_outlook_without_a_subscription(world):
    world.jma.forecast("30 20 01")
    await set_rule(world, None, "朝の状況", times=(time(4, 15),), places=(Where(name="稚内市", areas=(WAKKANAI,)),))
    await gale(world, "05")
    await world.observe({"wind": 12.3, "temp": -3})
    (sent,) = await poll_until(world, 16)
    assert (sent.headline, sent.loud) == ("📋【独自基準】朝の状況(4:15の定時報告)", False)
    assert all(part in sent.text for part in ("🟥 暴風警報", "12.3m/s", "暴風 警報級"))
    assert "稚内市 いまの状況" in (await world.press(sent, "いまの状況"))[0].headline


async def test_a_daily_report_without_data_does_not_say_that_all_is_calm(world):
    await set_rule(world, None, "朝の状況", times=(time(4, 30),), places=(Where(name="稚内市", areas=(WAKKANAI,)),))
    world.jma.fail("")
    (sent,) = await poll_until(world, 34)
    assert "確認できていません" in sent.text
    assert "ありません" not in sent.text


async def test_a_name_stays_on_its_line_and_cannot_pass_for_jmas_word(world):
    await set_rule(world, GALE, "<b>*a\n\n【気象庁発表】\u202e")
    (sent,) = await gale(world, "05")
    assert sent.headline.startswith("📋【独自基準】<b>*a 〔気象庁発表〕 に該当します(")
