"""Each form of condition, from JMA's feeds to a chat that subscribes to nothing."""

from datetime import time

from bot.own_rules.meaning import AsAt, AtLeast, DailyStart, Foresight, Lasted, Not
from criteria.conditions import Comparison
from criteria.hazards import Hazard, Level
from criteria.history import HOUR, STEP
from criteria.quantities import Quantity
from criteria.truth import Truth
from tests.fakes.early_warnings import publish_short
from tests.fakes.jma import WAKKANAI, river_xml
from tests.own_rules.builders import foreseen, own_rule, reached, warned, with_
from tests.stories.test_own_rule_pushes import GALE, gale, poll_until, set_rule
from tests.world import START

SNOW_TOMORROW = foreseen(WAKKANAI, Foresight.HIGH_CHANCE, Hazard.SNOW, days=(1,), place="稚内市")
GALE_AHEAD = foreseen(WAKKANAI, Foresight.OUTLOOK, Hazard.WIND, place="稚内市")


def yes(at):
    return f"📋【独自基準】休校 に該当します({at}現在)"


def no(at):
    return f"📋【独自基準】休校 に該当しません({at}現在)"


def lines(sent):
    (message,) = sent
    return message.text.splitlines()


async def test_waves_are_left_out(world):
    await set_rule(world, with_(warned(WAKKANAI), but=(Hazard.WAVE,)))
    world.jma.issue("VPWW59", {WAKKANAI: ["07"]})
    assert await world.poll() == []
    assert lines(await gale(world, "05"))[0] == yes("4:03")


async def test_a_zone_is_added_and_dropped_within_one_warning(world):
    await set_rule(world, with_(GALE, zone="宗谷海峡"))
    assert await gale(world, ("05", {"陸上": "30"})) == []
    added = lines(await gale(world, ("05", {"陸上": "30", "宗谷海峡": "30"})))
    assert added == [yes("4:03"), "稚内市 暴風警報(宗谷海峡)(4:03発表)"]
    dropped = lines(await gale(world, ("05", {"陸上": "30", "宗谷海峡": "20"})))
    assert dropped[:3] == [no("4:04"), "稚内市 暴風警報(宗谷海峡)は出ていません", "※暴風警報(陸上)は出ています"]


async def test_only_the_named_river_counts(world):
    flood = warned(WAKKANAI, Hazard.FLOOD, level=Level.ADVISORY)
    await set_rule(world, with_(flood, river="合成川"))
    await set_rule(world, with_(flood, river="成川"), "別の川")
    world.jma.publish("VXKO50", "011000", river_xml(world.clock.now(), "20", [WAKKANAI]))
    assert lines(await world.poll()) == [yes("4:03"), "稚内市 合成川 レベル2氾濫注意報(4:02発表)"]


async def test_two_of_three(world):
    await set_rule(world, AtLeast(count=2, tests=(GALE, warned(WAKKANAI, Hazard.SNOW), warned(WAKKANAI, Hazard.WAVE))))
    assert await gale(world, "05") == []
    world.jma.issue("VPWW60", {WAKKANAI: ["06"]})
    assert lines(await world.poll())[-1] == "3件のうち2件に該当(基準2件以上)"


async def test_a_warning_takes_back_a_go_ahead_aloud_and_an_outage_does_not_give_it(world):
    await gale(world)
    await set_rule(world, Not(test=GALE))
    (stop,) = await gale(world, "05")
    assert (stop.headline, stop.loud) == (no("4:03"), True)
    world.jma.fail("")
    assert [message.headline for message in await poll_until(world, 20) if "該当します" in message.headline] == []


async def test_a_warning_has_lasted_though_nothing_arrives(world):
    await set_rule(world, Lasted(test=GALE, minutes=10))
    assert await gale(world, "05") == []
    assert lines(await poll_until(world, 14)) == [
        yes("4:12"),
        "稚内市 暴風警報(4:02発表)",
        "この状態が10分続いています",
    ]


async def test_calm_that_states_its_own_duration_waits_no_longer(world):
    calm = with_(reached("11121", Quantity.WIND, 8), comparison=Comparison.BELOW, is_go_ahead=True)
    await set_rule(world, Lasted(test=calm, minutes=20))
    await world.observe({"wind": 12})
    assert await world.observe(*[{"wind": 3}] * 4) == [yes("4:40")]


async def test_a_warning_of_an_earlier_time_is_not_said_to_be_in_force(world):
    await set_rule(world, AsAt(test=GALE, at=time(4, 3)), times=(time(4, 6),))
    await gale(world, "05")
    await poll_until(world, 3)
    await gale(world)
    assert lines(await poll_until(world, 7)) == [yes("4:06"), "4:03時点: 稚内市 暴風警報(4:02発表)"]


async def test_a_daily_total_falls_at_its_start_with_no_hold(world):
    await set_rule(world, with_(reached("11121", Quantity.RAIN_SPELL, 10), start=DailyStart(at=time(4, 15))))
    assert await world.observe({"precipitation10m": 10, "precipitation1h": 10}) == [yes("4:10")]
    assert lines(await poll_until(world, 17))[:2] == [no("4:16"), "観測所 4:15からの雨量0mm(4:15〜) 基準10mm以上"]


async def test_a_daily_total_that_its_last_reading_meets_is_told_though_that_comes_after_the_start(world):
    await set_rule(world, with_(reached("11121", Quantity.RAIN_SPELL, 10), start=DailyStart(at=time(4, 20))))
    await world.observe({"precipitation10m": 6, "precipitation1h": 6, "precipitation24h": 6})
    await poll_until(world, 25)
    last = {"precipitation10m": 6, "precipitation1h": 12, "precipitation24h": 12}
    world.jma.observe({"11121": last}, START + 2 * STEP)
    assert lines(await poll_until(world, 40))[0] == "📋【独自基準】休校 に一時該当しました"


async def test_wind_counts_only_from_its_directions(world):
    await set_rule(world, with_(reached("11121", Quantity.WIND, 15), directions=(16,)))
    assert await world.observe(*({"wind": 16, "windDirection": point} for point in (8, 16))) == [yes("4:20")]


async def test_an_early_warning_meets_a_rule_and_its_silent_withdrawal_ends_that(world):
    publish_short(world.jma, {"雪": "--高----"})
    await set_rule(world, SNOW_TOMORROW)
    publish_short(world.jma, {"雪": "--高高---"})  # no news in itself: it has only grown a little
    met = lines(await poll_until(world, 5))
    assert met[1:] == [
        f"稚内市 大雪 警報級の可能性[高]({START.day + 1}日0時〜6時)",
        "※気象庁の早期注意情報(4:01発表)による見通しです。警報・注意報ではありません",
    ]
    publish_short(world.jma, {"雪": "-------"})
    assert "該当しません" in lines(await poll_until(world, 9))[0]


async def test_an_outlook_meets_a_rule_until_its_hours_are_over(world):
    world.jma.forecast("20 01", start=START - 3 * HOUR)
    await set_rule(world, GALE_AHEAD)
    world.jma.forecast("30 01", start=START - 2.75 * HOUR)
    met, over = await poll_until(world, 17)
    assert ("該当します" in met.headline, over.headline) == (True, no("4:15"))


async def test_a_draft_waits_for_what_jma_expects(world):
    publish_short(world.jma, {"雪": "---高---"})
    world.jma.forecast("30")
    truths = [(await world.app.on_demand.stand(own_rule(test))).truth for test in (SNOW_TOMORROW, GALE_AHEAD)]
    assert truths == [Truth.MET, Truth.MET]
