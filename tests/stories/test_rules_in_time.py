"""Own rules as days turn, clocks step, and what they rest on goes away."""

from datetime import time, timedelta

import pytest

from bot.own_rules.findings import OutOfSeason
from bot.places import bundled
from criteria.conditions import Season
from criteria.history import DAY, HOUR, STEP, start_of
from tests.fakes.channel import GROUP_CHAT
from tests.fakes.jma import AREAS, ASAHIKAWA, SARUFUTSU, WAKKANAI
from tests.own_rules.builders import put_rule, warned
from tests.stories.test_own_rules import AT_SIX, MET, NOT_MET, SIX, STORM, UNKNOWN, WIND, log, run_until, storm, truths
from tests.world import MINUTE, START


async def just_before_six(world, test=STORM):
    world.clock.advance(SIX - 3 * MINUTE - START)
    storm(world)
    put_rule(world.app, GROUP_CHAT, test, **AT_SIX)
    assert await world.poll(times=2) == []


async def test_a_warning_that_cannot_be_confirmed_at_six_is_no_yes_until_it_can(world):
    await just_before_six(world)
    world.jma.fail("")
    (push,) = await world.poll()
    assert ("判定できません" in push.headline, push.loud) == (True, True)
    world.jma.mend()
    (push,) = await world.poll(times=4)
    assert ("に該当します" in push.headline, push.loud) == (True, True)


@pytest.mark.parametrize("step", [HOUR, -HOUR, 3 * DAY, -3 * DAY])
async def test_a_step_of_the_hosts_clock_neither_brings_on_a_report_nor_repeats_one(world, step):
    await just_before_six(world)
    world.clock.skew = step
    assert await world.poll(MINUTE / 2) == []
    assert len(await world.poll()) == 1
    world.clock.skew = -step
    await world.restart()
    assert await world.poll(times=3) == []
    assert [(event.finding.at, event.finding.truth, event.late) for event in log(world)] == [(SIX, MET, False)]


async def test_a_host_that_sleeps_through_six_reports_late(world):
    await just_before_six(world)
    world.clock.suspend(20 * MINUTE)
    (push,) = [push for push in await world.poll(times=4) if "休校" in push.headline]
    assert "遅れて" in push.headline
    assert truths(world) == [MET]


@pytest.mark.parametrize(
    "days",
    [{"weekdays": (START.weekday(),)}, {"season": Season(wording="12月1日から21日", spans=(((12, 1), (12, 21)),))}],
)
async def test_the_end_of_its_days_ends_a_met_rule_at_midnight(world, days):
    midnight = start_of(START.date() + DAY)
    world.clock.advance(midnight - 3 * MINUTE - START)
    storm(world)
    put_rule(world.app, GROUP_CHAT, STORM, **days)
    assert len(await world.poll(times=2)) == 1
    (push,) = await world.poll(times=2)
    assert not push.loud
    ended = log(world)[-1].finding
    assert (ended.truth, ended.at.replace(second=0, microsecond=0), ended.evidence) == (
        NOT_MET,
        midnight,
        (OutOfSeason(),),
    )


async def test_a_late_report_goes_by_the_reading_of_its_time(world):
    await just_before_six(world, WIND)
    await world.restart(after=41 * MINUTE)
    world.jma.past("11121", SIX - DAY, SIX + 4 * STEP, lambda at: {"wind": 12 if at == SIX else 3})
    world.jma.observe({"11121": {"wind": 3}})
    (push,) = await world.poll(times=2)
    assert all(words in push.text for words in ("に該当します", "遅れて", "12.0m/s(6:00)"))


async def test_an_area_that_jma_no_longer_lists_is_said_to_be_unknown(world):
    world.jma.tables()
    world.jma.issue("VPWW58", {WAKKANAI: [], SARUFUTSU.code: []})
    put_rule(world.app, GROUP_CHAT, warned(SARUFUTSU.code, place="猿払村"))
    put_rule(world.app, GROUP_CHAT, warned(SARUFUTSU.code, place="猿払村"), "朝", times=(time(4, 30),))
    assert await world.poll(times=2) == []
    world.jma.tables([area for area in AREAS if area != SARUFUTSU], bundled.STATIONS)
    storm(world, [])
    await world.app.on_demand.reload()
    sent = await run_until(world, START + timedelta(minutes=30))
    assert [("判定できません" in message.headline, "猿払村" in message.text) for message in sent] == [(True, True)] * 2
    assert truths(world) == [UNKNOWN, UNKNOWN]


async def test_a_met_rule_that_is_changed_unseen_says_when_it_is_met_no_more(world):
    put_rule(world.app, GROUP_CHAT, STORM)
    storm(world)
    await world.poll()
    put_rule(world.app, GROUP_CHAT, warned(WAKKANAI))
    assert await world.poll() == []
    put_rule(world.app, GROUP_CHAT, warned(ASAHIKAWA))
    (push,) = await world.poll()
    assert "該当しません" in push.headline
    assert truths(world) == [MET, NOT_MET]
