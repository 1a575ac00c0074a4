"""Rules that say what the town does: outcomes, ladders, and checks later in the day."""

from datetime import time, timedelta

import pytest

from bot.own_rules.meaning import Lifted, Rung, Stage, Window
from criteria.hazards import Hazard, Level
from criteria.quantities import Quantity
from tests.fakes.jma import WAKKANAI
from tests.fakes.telegram import GROUP
from tests.own_rules.builders import reached, warned
from tests.stories.test_own_rule_pushes import cut_off, gale, poll_until, reconnect, set_rule
from tests.world import MINUTE

BLIZZARD = warned(WAKKANAI, Hazard.WIND, Hazard.SNOWSTORM, place="稚内市")
ADVISORY, WARNING, DANGER = "10", "03", "43"
SCHOOL = {
    "outcome": "自宅待機",
    "times": (time(4, 5),),
    "later": (
        Stage(
            at=time(4, 15),
            rungs=(Rung(test=Lifted(test=BLIZZARD), outcome="午後から登校"), Rung(test=BLIZZARD, outcome="臨時休業")),
        ),
    ),
}


def rain_at(level):
    return warned(WAKKANAI, Hazard.RAIN, level=level, place="稚内市")


async def set_call_out(world, **when):
    higher = (Rung(test=rain_at(Level.DANGER), outcome="第2配備"),)
    await set_rule(world, rain_at(Level.WARNING), "配備", outcome="第1配備", higher=higher, **when)


async def rain(world, *codes):
    world.clock.advance(MINUTE)
    world.jma.issue("VPWW55", {WAKKANAI: list(codes)})
    return await world.poll(after=timedelta())


def said(sent):
    return [(message.text.splitlines(), message.loud) for message in sent]


async def test_a_school_waits_at_home_and_then_goes_in_the_afternoon(world):
    await set_rule(world, BLIZZARD, "登校判断", **SCHOOL)
    assert await gale(world, "02") == []
    first = ["📋 登校判断: 自宅待機【独自基準】", "4:05 稚内市 暴風雪警報(4:02発表)", "次の判定: 4:15"]
    assert said(await poll_until(world, 8)) == [(first, True)]
    assert await gale(world) == []
    second = ["📋 登校判断: 午後から登校【独自基準】", "稚内市の暴風雪警報は4:09に解除されました"]
    assert said(await poll_until(world, 20)) == [(second, True)]


async def test_a_warning_that_still_stands_at_the_later_check_closes_the_school(world):
    await set_rule(world, BLIZZARD, "登校判断", **SCHOOL)
    await gale(world, "02")
    sent = await poll_until(world, 20)
    assert [message.headline for message in sent] == [
        "📋 登校判断: 自宅待機【独自基準】",
        "📋 登校判断: 臨時休業【独自基準】",
    ]
    assert "次の判定" not in sent[1].text


async def test_the_later_check_is_silent_on_a_day_when_the_first_was_not_met(world):
    await set_rule(world, BLIZZARD, "登校判断", otherwise="通常登校", **SCHOOL)
    calm = ["📋 登校判断: 通常登校【独自基準】", "4:05 稚内市 暴風警報・暴風雪警報は出ていません"]
    assert said(await poll_until(world, 8)) == [(calm, False)]
    await gale(world, "02")
    assert await poll_until(world, 20) == []


async def test_a_first_check_that_is_unknown_promises_nothing_and_the_later_one_speaks(world):
    await set_rule(world, BLIZZARD, "登校判断", otherwise="通常登校", **SCHOOL)
    await gale(world, "02")
    world.jma.fail("")
    (unknown,) = await poll_until(world, 6)
    assert unknown.loud
    assert "登校判断 は判定できません" in unknown.text
    assert "「自宅待機」に該当している可能性があります" in unknown.text
    assert "通常登校" not in unknown.text
    world.jma.mend()
    assert (await poll_until(world, 20))[-1].headline == "📋 登校判断: 臨時休業【独自基準】"


async def test_a_lifting_by_the_second_check_settles_the_day(world):
    second, third = SCHOOL["later"][0], SCHOOL["later"][0].model_copy(update={"at": time(4, 20)})
    await set_rule(world, BLIZZARD, "登校判断", **{**SCHOOL, "later": (second, third)})
    await gale(world, "02")
    await poll_until(world, 8)
    await gale(world)
    (only,) = await poll_until(world, 25)
    assert only.headline == "📋 登校判断: 午後から登校【独自基準】"


async def test_a_graver_outcome_of_the_first_check_is_not_undone_by_a_lifting(world):
    emergency = BLIZZARD.model_copy(update={"level": Level.EMERGENCY})
    await set_rule(world, BLIZZARD, "登校判断", higher=(Rung(test=emergency, outcome="臨時休業"),), **SCHOOL)
    await gale(world, "32")
    (first,) = await poll_until(world, 8)
    assert (first.headline, "次の判定" in first.text) == ("📋 登校判断: 臨時休業【独自基準】", False)
    await gale(world)
    assert await poll_until(world, 20) == []


async def test_a_name_that_is_one_of_the_outcomes_is_not_put_before_another(world):
    await set_rule(world, BLIZZARD, "臨時休業", **SCHOOL)
    await gale(world, "02")
    assert (await poll_until(world, 8))[0].headline == "📋 自宅待機【独自基準】"


async def test_a_long_outcome_follows_its_warning_in_the_first_line(subscribed):
    await set_rule(subscribed, BLIZZARD, outcome="総務課長を本部長とする情報連絡本部を設置")
    (sent,) = await gale(subscribed, "02")
    assert sent.headline == "🟥 稚内市 暴風雪警報【気象庁発表】 📋 総務課長を本部長とする情報連絡本部を設置"


async def test_a_ladder_stands_on_one_rung_and_says_each_move(world):
    await set_call_out(world)
    moves = [(await rain(world, code))[0] for code in (WARNING, DANGER, WARNING, ADVISORY)]
    assert [(move.headline, move.loud) for move in moves] == [
        ("📋 第1配備【独自基準】", True),
        ("📋 第2配備【独自基準】", True),
        ("📋 第1配備【独自基準】", False),
        ("📋【独自基準】配備 に該当しません(4:05現在)", False),
    ]
    assert "「第1配備」から上がりました。" in moves[1].text
    assert "「第2配備」から下がりました。" in moves[2].text
    assert "直前までは「第1配備」に該当していました。" in moves[3].text


async def test_the_first_line_has_the_outcome_and_the_warning_that_caused_it(subscribed):
    await set_call_out(subscribed)
    (sent,) = await rain(subscribed, DANGER)
    assert sent.text.splitlines()[:2] == [
        "📋 第2配備: 🟪 稚内市 レベル4大雨危険警報",
        "04:03 稚内地方気象台【気象庁発表】",
    ]
    assert sent.text.endswith("📋 第2配備【独自基準】\n稚内市 レベル4大雨危険警報(4:03発表)")
    (down,) = await rain(subscribed, WARNING)
    assert (down.headline, down.loud) == ("📋 第1配備: 🟥 稚内市 レベル3大雨警報に引き下げ", False)


async def test_a_graver_warning_keeps_the_lead_of_an_outcome_that_it_did_not_cause(subscribed):
    await set_rule(subscribed, BLIZZARD, outcome="自宅待機")
    subscribed.clock.advance(MINUTE)
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["02"]})
    (sent,) = await rain(subscribed, DANGER)
    assert sent.headline == "🟪 稚内市 レベル4大雨危険警報【気象庁発表】 📋 自宅待機"


@pytest.mark.parametrize(
    ("codes", "outcome", "missed"), [((WARNING, DANGER), "第2配備", False), ((DANGER, WARNING), "第1配備", True)]
)
async def test_moves_that_could_not_be_told_make_one_message_that_rings(world, codes, outcome, missed):
    await set_call_out(world)
    cut_off(world)
    for code in codes:
        await rain(world, code)
    (sent,) = await reconnect(world)
    assert (sent.headline, sent.loud) == (f"📋 {outcome}【独自基準】", True)
    assert ("「第2配備」に該当していました" in sent.text) == missed
    assert "「第1配備」に該当していました" not in sent.text


async def test_within_a_window_a_ladder_rises_and_never_falls(world):
    await set_call_out(world, window=Window(opens=time(4), closes=time(4, 10)))
    heard = [message.headline for code in (WARNING, DANGER, WARNING, ADVISORY) for message in await rain(world, code)]
    assert heard == ["📋 第1配備【独自基準】", "📋 第2配備【独自基準】"]
    (result,) = await poll_until(world, 12)
    assert (result.headline, result.loud) == ("📋 第2配備(4:00〜4:10の結果)【独自基準】", False)


async def test_a_step_down_of_a_figure_waits_until_it_has_held(world):
    higher = (Rung(test=reached("11016", Quantity.WIND, 20, "稚内"), outcome="撤収"),)
    await set_rule(world, reached("11016", Quantity.WIND, 10, "稚内"), "港", outcome="注意", higher=higher)
    assert await world.observe({"wind": 22}, {"wind": 12}, {"wind": 21}, station="11016") == ["📋 港: 撤収【独自基準】"]
    assert await world.observe(*[{"wind": 12}] * 3, station="11016") == []
    assert await world.observe({"wind": 12}, station="11016") == ["📋 港: 注意【独自基準】"]


async def test_a_rung_that_is_unknown_is_never_said_to_be_left(world):
    higher = (Rung(test=reached("11016", Quantity.WIND, 20, "稚内"), outcome="撤収"),)
    await set_rule(world, rain_at(Level.WARNING), "港", outcome="注意", higher=higher)
    await rain(world, WARNING)
    assert await world.observe({"wind": 22}, station="11016") == ["📋 港: 撤収【独自基準】"]
    assert await world.observe(*[{"temp": 1}] * 6, station="11016") == ["📋 港: 注意(撤収の可能性あり)【独自基準】"]
    assert "下がりました" not in world.telegram.to(GROUP)[-1].text
