"""「解除されたら」 means lifted, and no rule's push hides a warning that is in force."""

from datetime import time

import pytest

from bot.feeds.warnings.parsing.warning_json import MAP_URL
from bot.own_rules.meaning import Lifted
from criteria.conditions import Comparison
from criteria.history import DAY, HOUR
from criteria.quantities import Quantity
from tests.fakes.channel import GROUP_CHAT
from tests.fakes.jma import WAKKANAI
from tests.fakes.smtp import FakeSmtp
from tests.fakes.webhooks import FakeWebhook
from tests.listed import ListedWorld, entry
from tests.own_rules.builders import put_rule, reached
from tests.stories.test_own_rules import STORM, run_until, storm
from tests.world import MINUTE, START

BY_ITS_TIME = "通常登校: 稚内市の暴風警報が朝4時20分までに解除されたら平常どおり授業"
ITS_TIME = START + 20 * MINUTE
LULL = reached("11121", Quantity.WIND, 8).model_copy(update={"comparison": Comparison.BELOW, "is_go_ahead": True})


async def set_rule(world, text):
    await world.press(await world.ask(text), "登録")


@pytest.mark.parametrize(
    ("codes", "fact"),
    [
        ([], "暴風警報は4:10に解除されました"),
        (["15"], "暴風警報は4:10に解除されました"),
        (["05"], "暴風警報は解除されていません"),
        (["02"], "暴風雪警報は解除されていません"),
        (["35"], "暴風特別警報は解除されていません"),
    ],
)
async def test_at_its_time_it_rings_with_what_has_become_of_the_warning(world, codes, fact):
    await set_rule(world, "/rule 通常登校: 稚内市の暴風警報が朝4時20分までに解除されたら")
    storm(world)
    await world.poll(START + MINUTE - world.clock.now())
    await world.poll(times=9)
    storm(world, codes)
    (push,) = await run_until(world, ITS_TIME + 5 * MINUTE)
    assert (push.headline, push.loud) == (f"📋【独自基準】稚内市の{fact}(4:20現在)", True)
    assert ("該当します" in push.text) == ("解除されました" in fact)


async def test_a_day_without_the_warning_is_silent_and_a_late_issue_corrects_it(world):
    world.clock.advance(DAY - 4 * HOUR - 10 * MINUTE)
    await world.poll()
    put_rule(world.app, GROUP_CHAT, Lifted(test=STORM), times=(time(0, 5),))
    (push,) = await run_until(world, world.clock.now() + 14 * MINUTE)
    assert ("0時以降出ていません" in push.headline, "該当" in push.text, push.loud) == (True, False, False)
    storm(world, at=world.clock.now() - MINUTE / 2)
    (push,) = await world.poll(times=2)
    assert ("解除されていません(0:05時点、訂正)" in push.headline, push.loud) == (True, True)


async def test_a_lifting_that_cannot_be_confirmed_is_not_met(world):
    await set_rule(world, f"/rule {BY_ITS_TIME}")
    storm(world)
    await run_until(world, START + 10 * MINUTE)
    storm(world, [])
    await run_until(world, ITS_TIME - MINUTE)
    world.jma.fail("")
    (push,) = await world.poll()
    assert ("解除されたか確認できません" in push.headline, push.loud) == (True, True)


async def test_with_no_time_it_rings_once_for_each_lifting(world):
    await set_rule(world, "稚内市の暴風警報が解除されたら教えて")
    for _ in range(2):
        storm(world)
        assert await world.poll(times=2) == []
        storm(world, [])
        (push,) = await world.poll(times=2)
        assert ("に解除されました" in push.headline, push.loud) == (True, True)
        world.jma.fail("")
        assert await world.poll(5 * MINUTE, times=4) == []
        world.jma.mend()
        assert await world.poll(times=6) == []
        await world.restart(after=DAY)
        storm(world, [])
        assert await world.poll(times=2) == []


async def test_a_lifting_during_a_stop_is_told_though_the_day_has_turned(world):
    put_rule(world.app, GROUP_CHAT, Lifted(test=STORM))
    storm(world)
    await world.poll()
    await world.stop()
    world.clock.advance(HOUR)
    storm(world, [])
    world.clock.advance(DAY)
    world.jma.issue("VPWW61", {"4740000": []})
    await world.start()
    (push,) = await world.poll(times=3)
    assert ("解除されました" in push.headline, push.loud) == (True, True)


async def test_a_webhook_is_given_the_lifting_as_data(tmp_path):
    async with FakeSmtp() as smtp, FakeWebhook("json") as hook, ListedWorld(tmp_path, smtp) as world:
        world.jma.tables()
        storm(world)
        await world.begin(entry("学校", hook, rules=["暴風警報が解除されたら巡回"]))
        world.clock.advance(START + 2 * MINUTE - world.clock.now())
        storm(world, [])
        await world.poll()
    (rule,) = [change for change in hook.bodies[-1]["changes"] if change["kind"] == "rule"]
    assert (rule["truth"], rule["occasion"]) == ("met", "changed")
    assert rule["lifting"] == {
        "state": "lifted",
        "time": "2026-12-21T04:02:00+09:00",
        "exact": True,
        "lifted": [{"place": "稚内市", "name": "暴風警報"}],
    }


async def test_a_go_ahead_on_a_station_alone_is_led_by_its_towns_warning(world):
    put_rule(world.app, GROUP_CHAT, LULL, "出漁")
    storm(world, ["02"])
    assert await world.observe({"wind": 4}) == ["🟥 稚内市に暴風雪警報が発表中"]


async def test_or_by_the_word_that_its_warnings_are_unconfirmed(world):
    put_rule(world.app, GROUP_CHAT, LULL, "出漁")
    world.jma.fail(MAP_URL)
    assert await world.observe({"wind": 4}) == ["⚠️ 稚内市の警報は確認できていません"]


async def test_a_message_names_a_warning_once(subscribed):
    put_rule(subscribed.app, GROUP_CHAT, STORM)
    put_rule(subscribed.app, GROUP_CHAT, STORM, "待機")
    subscribed.jma.issue("VPWW60", {WAKKANAI: ["06"]})
    await subscribed.poll()
    storm(subscribed)
    subscribed.jma.issue("VPWW59", {WAKKANAI: ["07"]})
    (push,) = await subscribed.poll()
    assert [line for line in push.text.splitlines() if line.endswith("発表中")] == ["🟥 稚内市に大雪警報が発表中"]
