"""Pausing a rule, starting its total again, and asking how it stands."""

from datetime import datetime, time, timedelta

import pytest

from bot.features.rules.handlers.drafting import SET_PREFIX
from bot.own_rules.findings import Occasion
from bot.own_rules.manual_totals import counted_since
from bot.own_rules.meaning import Holidays, Lifted, ManualStart, Named, Rung
from bot.own_rules.naming import as_named
from bot.store.own_rules.drafts import Draft
from criteria.history import DAY, JST
from criteria.quantities import Quantity
from tests.fakes.channel import GROUP_CHAT
from tests.fakes.jma import WAKKANAI
from tests.fakes.telegram import MEMBER
from tests.own_rules.builders import own_rule, put_rule, reached
from tests.stories.test_outcomes import BLIZZARD, DANGER, SCHOOL, rain, set_call_out
from tests.stories.test_own_rule_pushes import GALE, gale, poll_until, set_rule
from tests.world import MINUTE, START

SINCE_PLOUGHING = reached("11121", Quantity.SNOW_SPELL, 10, "沼川").model_copy(update={"start": ManualStart()})
RESUMED = "📋【独自基準】休校 の休止が終わり、再開しました。"


async def pause(world, period, name="休校"):
    (reply,) = await world.press(await world.ask(f"{name}ルールを{period}止めて"), "休止")
    return reply


def rules(world):
    return {held.rule.name: held.rule for held in world.app.store.own_rules.of_chat(GROUP_CHAT)}


def log(world):
    return [event.occasion for event in world.app.store.own_rules.events(GROUP_CHAT, START, START + 9 * DAY)]


def headlines(sent):
    return [message.headline for message in sent]


async def test_words_change_nothing_and_only_an_admin_can_press(world):
    await set_rule(world, GALE)
    offer = await world.ask("休校ルールを1月7日まで止めて", user=MEMBER)
    assert list(offer.buttons) == ["いまから1/7(木)まで休止", "削除: 休校"]
    assert await world.press(offer, "休止", user=MEMBER) == []
    assert len(await gale(world, "05")) == 1


async def test_a_paused_rule_is_silent_says_so_and_comes_back_with_how_it_stands(world):
    await set_rule(world, GALE)
    await pause(world, "4時10分まで")
    assert await gale(world, "05") == []
    for question in ("/rules", "休校の基準に該当してる?"):
        said = (await world.ask(question)).text
        assert "休止中です(12/21(月) 4:10まで)" in said and "該当します" not in said
    (push,) = await poll_until(world, 13)
    assert (push.headline, push.loud) == ("📋【独自基準】休校 に該当します(4:10現在)", True)
    assert "再開しました" in push.text
    assert log(world) == [Occasion.PAUSED, Occasion.RESUMED, Occasion.CHANGED]


@pytest.mark.parametrize(("test", "when"), [(GALE, {}), (GALE, {"times": (time(4, 5),)}), (Lifted(test=GALE), {})])
async def test_it_resumes_once_after_a_restart_and_reports_nothing_that_it_slept_through(world, test, when):
    await set_rule(world, test, **when)
    await pause(world, "4時10分まで")
    assert [*await gale(world, "05"), *await poll_until(world, 6), *await gale(world)] == []
    await world.restart(after=10 * MINUTE)
    assert headlines(await poll_until(world, 20)) == [RESUMED]
    await world.restart()
    assert await poll_until(world, 23) == []


async def test_a_time_after_the_pause_is_owed_even_if_kijun_was_down(world):
    await set_rule(world, GALE, times=(time(4, 5), time(4, 12)))
    await pause(world, "4時10分まで")
    await world.restart(after=20 * MINUTE)
    said = "\n".join(message.text for message in await poll_until(world, 24))
    assert said.count("再開しました") == 1 and "4:12" in said and "4:05" not in said


async def test_a_pause_to_come_leaves_the_rule_at_work_until_then(world):
    await set_rule(world, GALE, times=(time(4, 3), time(4, 6), time(4, 9)))
    await pause(world, "4時5分から4時8分まで")
    assert headlines(await poll_until(world, 10)) == [
        "📋【独自基準】休校 に該当しません(4:03現在)",
        RESUMED,
        "📋【独自基準】休校 に該当しません(4:09現在)",
    ]


async def test_an_early_resumption_says_how_it_stands_and_no_push_repeats_that(world):
    await set_rule(world, GALE)
    await world.press((await world.press(await world.ask("/rules"), "休止: 休校"))[0], "12/27(日)まで")
    await gale(world, "05")
    listing = await world.ask("/rules")
    (reply,) = await world.press(listing, "再開: 休校")
    assert "再開しました" in reply.text and "該当します" in reply.text
    assert await world.poll(times=2) == []
    assert "休止していません" in (await world.press(listing, "再開: 休校"))[0].text
    assert headlines(await gale(world)) == ["📋【独自基準】休校 に該当しません(4:05現在)"]


async def test_a_pause_survives_replacing_the_rule_and_leaves_its_copies_at_work(world):
    await set_rule(world, GALE)
    await set_rule(world, Named(name="休校", test=GALE), "本部")
    assert "「本部」は、判定を続けます" in (await pause(world, "1/7まで")).text
    (was_set,) = await world.press(await world.ask("/rule 休校: 稚内市に暴風警報か大雪警報が出たら"), "登録")
    assert "休止中です(1/7(木)まで)" in was_set.text
    (push,) = await gale(world, "05")
    assert "本部" in push.text and "休校" not in push.text
    assert "基準を休止" in "".join(message.text for message in await world.say("/report 今日"))


async def test_a_button_for_a_pause_that_is_over_changes_nothing(world):
    await set_rule(world, GALE)
    offer = await world.ask("休校ルールを4時3分まで止めて")
    await poll_until(world, 4)
    assert "過ぎています" in (await world.press(offer, "休止"))[0].text
    assert log(world) == []


@pytest.mark.parametrize(
    "wish", ["休校の通知止めて", "休校は静かにして", "独自基準をミュート", "/mute 休校", "ルールを消して"]
)
async def test_a_wish_to_stop_a_rule_never_gets_a_mute(subscribed, wish):
    await set_rule(subscribed, GALE)
    kinds = {data.rsplit("|")[1] for data in (await subscribed.ask(wish)).buttons.values()}
    assert kinds == {"pause", "delete"}


async def test_a_total_starts_when_its_rule_is_set_and_goes_on_when_that_is_sent_again(world):
    await set_rule(world, SINCE_PLOUGHING, "除雪")
    await set_rule(world, Named(name="除雪", test=SINCE_PLOUGHING), "本部")
    await set_rule(world, SINCE_PLOUGHING, "除雪")
    assert log(world).count(Occasion.REPLACED) == 0
    await set_rule(world, SINCE_PLOUGHING.model_copy(update={"limit": 15}), "除雪")
    assert counted_since(rules(world)["除雪"]) == START
    assert rules(world)["本部"].test == as_named(rules(world)["除雪"])


async def test_ploughing_starts_the_total_again_at_an_admins_press_which_can_be_taken_back(world):
    await set_rule(world, SINCE_PLOUGHING, "出動")
    await set_rule(world, Named(name="出動", test=SINCE_PLOUGHING), "本部")
    offer = await world.ask("除雪した", user=MEMBER)
    assert await world.press(offer, "リセット", user=MEMBER) == []
    assert counted_since(rules(world)["出動"]) == START
    reply, *_ = await world.press(offer, "積算をリセット: 出動")
    assert "12/21 04:02から数えます" in reply.text
    assert rules(world)["本部"].test.test.start.since == START + 2 * MINUTE
    await world.press(reply, "元に戻す")
    assert counted_since(rules(world)["出動"]) == START


async def test_a_draft_of_the_same_total_is_already_set(counter):
    async def press_a_draft():
        draft = Draft(rules=(own_rule(SINCE_PLOUGHING, "除雪"),))
        ticket = counter.app.store.rule_drafts.put(counter.asker.chat, draft, counter.clock.now())
        await counter.app.conversation.press(counter.asker, SET_PREFIX + ticket, None)
        return await counter.read()

    assert "登録しました" in await press_a_draft()
    counter.clock.advance(MINUTE)
    assert "すでに登録されています" in await press_a_draft()


async def test_a_restarted_total_falls_at_once_without_a_push_and_is_news_when_met_again(world):
    hour = [{"snow1h": 0}] * 5
    await set_rule(world, SINCE_PLOUGHING, "除雪")
    assert "除雪 に該当します" in (await world.observe(*hour, {"snow1h": 12}))[-1]
    (reply,) = await world.press(await world.ask("/rules"), "積算をリセット")
    assert "該当しません" in reply.text
    assert await world.observe(*hour) == []
    assert await world.observe({"snow1h": 11}) == ["📋【独自基準】除雪 に該当します(6:00現在)"]


async def test_a_ladder_answers_with_its_rung(world):
    await set_call_out(world)
    await rain(world, DANGER)
    assert "📋 第2配備(4:02現在)【独自基準】" in (await world.ask("いま何配備?")).text


async def test_a_rung_on_a_reading_stands_until_its_fall_has_held(world):
    wind = [reached("11121", Quantity.WIND, limit, "沼川") for limit in (10, 20)]
    await set_rule(world, wind[0], "配備", outcome="第1配備", higher=(Rung(test=wind[1], outcome="第2配備"),))
    await world.observe({"wind": 22}, {"wind": 12})
    said = (await world.ask("いま何配備?")).text
    assert said.startswith("📋 第2配備") and "最新の値は条件から外れています" in said


async def test_a_later_check_is_next_only_while_the_day_is_open(world):
    async def answer():
        return (await world.ask("登校判断の基準は?")).text.split("\n\n")[0]

    await set_rule(world, BLIZZARD, "登校判断", otherwise="通常登校", **SCHOOL)
    await gale(world, "02")
    await poll_until(world, 6)
    await gale(world)
    waiting = await answer()
    assert "登校判断: 自宅待機(4:05の判定)" in waiting and "次の判定: 4:15" in waiting
    assert "いま判定するなら: 「午後から登校」" in waiting
    await poll_until(world, 16)
    settled = await answer()
    assert "午後から登校(4:15の判定)" in settled and "次の判定: 12/22 4:05" in settled and "通常登校" not in settled


async def test_a_later_check_that_will_not_speak_is_not_next(world):
    await set_rule(world, BLIZZARD, "登校判断", **SCHOOL)
    await poll_until(world, 6)
    assert "次の判定: 12/22 4:05" in (await world.ask("登校判断の基準は?")).text


async def test_on_a_holiday_the_answer_leads_with_that(counter):
    counter.clock.advance(datetime(2027, 1, 11, 5, tzinfo=JST) - START)
    days = {"weekdays": (0, 1, 2, 3, 4), "holidays": Holidays.LEFT_OUT}
    put_rule(counter.app, counter.asker.chat, GALE, times=(time(6),), **days)
    counter.jma.issue("VPWW58", {WAKKANAI: []}, at=counter.clock.now() - timedelta(seconds=1))
    said = await counter.ask("今日は休校?")
    assert said.startswith("📋【独自基準】休校: 今日は成人の日のため対象外です") and "次の判定: 1/12 6:00" in said
