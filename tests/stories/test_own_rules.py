"""A chat sets a rule of its own, and hears when it is met, when it is not, and when nobody can tell."""

import logging
from datetime import time, timedelta

import pytest

from bot.feeds.warnings.parsing.warning_json import MAP_URL
from bot.own_rules.findings import Occasion
from bot.own_rules.meaning import Every, Named, Where, Window
from criteria.hazards import Hazard, Level
from criteria.history import DAY, HOUR
from criteria.quantities import Quantity
from criteria.truth import Truth
from tests.fakes.channel import GROUP_CHAT, on_telegram
from tests.fakes.jma import HANG, WAKKANAI, warning_xml
from tests.fakes.telegram import GROUP, OPERATOR
from tests.own_rules.builders import own_rule, put_rule, reached, warned
from tests.world import MINUTE, START

MET, NOT_MET, UNKNOWN = Truth.MET, Truth.NOT_MET, Truth.UNKNOWN
STORM = warned(WAKKANAI, Hazard.WIND, place="稚内市")
WIND = reached("11121", Quantity.WIND, 10, "稚内")
SIX = START + 2 * HOUR
AT_SIX = {"times": (time(6),)}


def log(world, chat=GROUP):
    return world.app.store.own_rules.events(on_telegram(chat), START - DAY, START + 500 * DAY)


def truths(world):
    return [event.finding.truth for event in log(world)]


def storm(world, codes=("05",), at=None):
    world.jma.issue("VPWW58", {WAKKANAI: list(codes)}, at=at)


async def run_until(world, at):
    """Polls every five minutes, and last of all at that time. Returns what the chat was sent."""
    sent = []
    while (left := at - world.clock.now()) > timedelta():
        world.jma.issue("VPWW61", {"4740000": []})
        sent += await world.poll(min(left, 5 * MINUTE))
    return sent


@pytest.fixture
async def school(world):
    """One minute before six, with a rule for six."""
    await world.poll()
    put_rule(world.app, GROUP_CHAT, STORM, **AT_SIX)
    assert await run_until(world, SIX - MINUTE) == []
    return world


async def test_a_warning_and_its_rule_share_a_message_and_a_lift_does_not_wait(subscribed):
    put_rule(subscribed.app, GROUP_CHAT, STORM)
    assert await subscribed.poll() == []
    storm(subscribed)
    (push,) = await subscribed.poll()
    assert "【気象庁発表】" in push.text
    assert "休校 に該当します" in push.text
    assert await subscribed.poll(times=3) == []
    storm(subscribed, [])
    (push,) = await subscribed.poll()
    assert "休校 に該当しません" in push.text
    assert truths(subscribed) == [MET, NOT_MET]


async def test_a_chat_with_no_subscription_hears_its_rule_of_an_outage_and_of_its_end(world):
    put_rule(world.app, GROUP_CHAT, STORM)
    await world.poll()
    world.jma.fail("")
    assert await world.poll(times=8) == []
    (unknown,) = await world.poll(times=6)
    assert "判定できません" in unknown.headline
    world.jma.mend()
    (known,) = await world.poll(times=4)
    assert "該当しません" in known.headline
    assert truths(world) == [UNKNOWN, NOT_MET]


async def test_a_figure_rises_at_once_and_its_fall_must_hold(world):
    put_rule(world.app, GROUP_CHAT, WIND)
    assert len(await world.observe({"wind": 9}, {"wind": 10})) == 1
    assert await world.observe({"wind": 9}, {"wind": 9}, {"wind": 11}, *[{"wind": 9}] * 3) == []
    assert len(await world.observe({"wind": 9})) == 1
    assert truths(world) == [MET, NOT_MET]


async def test_a_lifted_warning_ends_a_rule_whose_figure_is_still_held(world):
    put_rule(world.app, GROUP_CHAT, Every(tests=(STORM, WIND)))
    storm(world)
    await world.observe({"wind": 12}, {"wind": 9})
    assert truths(world) == [MET]
    storm(world, [])
    await world.poll()
    assert truths(world) == [MET, NOT_MET]


async def test_a_silent_station_is_said_to_be_unknown_and_never_ends_a_rule(world):
    put_rule(world.app, GROUP_CHAT, WIND)
    await world.observe({"wind": 12}, *[{}] * 7)
    assert truths(world) == [MET, UNKNOWN]


@pytest.mark.parametrize(("codes", "messages"), [(["05"], 0), ([], 1)])
async def test_what_the_preview_showed_is_news_only_if_it_has_changed(world, codes, messages):
    storm(world)
    await world.poll()
    shown = await world.app.on_demand.stand(own_rule(STORM))
    assert shown.truth is MET
    storm(world, codes)
    await world.poll()
    put_rule(world.app, GROUP_CHAT, STORM, shown=shown)
    assert len(await world.poll(times=2)) == messages


async def test_a_crash_between_judging_and_sending_loses_nothing_and_repeats_nothing(world):
    put_rule(world.app, GROUP_CHAT, STORM)
    await world.poll()
    storm(world)
    world.app.tasks.stopping.set()  # the courier sends no more
    assert await world.poll() == []
    assert truths(world) == [MET]
    await world.restart()
    (push,) = await world.poll(times=3)
    assert push.loud
    assert truths(world) == [MET]


async def test_six_oclock_says_no_once_through_a_restart(school):
    (push,) = await school.poll()
    assert "休校 に該当しません" in push.headline
    await school.restart()
    assert await school.poll(times=3) == []


async def test_the_timer_asks_for_the_warnings_so_one_of_five_fifty_nine_counts(school):
    storm(school)
    school.clock.advance(MINUTE)
    await school.app.poller.look_now()
    await school.app.tasks.settle()
    (event,) = log(school)
    assert (event.finding.truth, event.finding.at, event.late) == (MET, SIX, False)


async def test_a_warning_that_the_cache_kept_back_corrects_the_answer_and_a_later_one_does_not(school):
    await school.poll()
    storm(school, at=SIX - MINUTE / 2)
    (push,) = await school.poll()
    assert push.loud
    storm(school, [])
    assert await school.poll(times=2) == []
    assert [(event.finding.truth, event.corrects) for event in log(school)] == [(NOT_MET, False), (MET, True)]


async def test_an_outage_at_six_is_unknown_until_the_answer_can_be_had(school):
    school.jma.fail("")
    (push,) = await school.poll()
    assert "判定できません" in push.headline
    school.jma.mend()
    await school.poll(times=4)
    assert truths(school) == [UNKNOWN, NOT_MET]


async def test_a_map_that_hangs_at_six_does_not_hold_up_the_answer(school, monkeypatch):
    monkeypatch.setattr("bot.polling.poller._LOOK_SECONDS", 0.1)
    school.jma.fail(MAP_URL, HANG)
    school.clock.advance(MINUTE)
    await school.app.poller.look_now()
    await school.app.tasks.finish("rules")
    assert truths(school) == [UNKNOWN]


async def test_down_at_six_it_reports_late_as_things_stood_then(school):
    storm(school, at=SIX - MINUTE / 2)
    await school.restart(after=40 * MINUTE)
    (push,) = await school.poll(times=2)
    assert "遅れて" in push.text
    assert [(event.finding.truth, event.finding.at, event.late) for event in log(school)] == [(MET, SIX, True)]


async def test_a_rule_that_was_met_and_over_during_a_stop_is_told_afterwards_once(world):
    put_rule(world.app, GROUP_CHAT, STORM)
    world.jma.publish("VPWW58", "011000", warning_xml(world.clock.now(), {WAKKANAI: []}))
    await world.poll(times=2)
    await world.stop()
    for codes in (["05"], []):
        world.clock.advance(HOUR)
        storm(world, codes)
        world.jma.publish("VPWW58", "011000", warning_xml(world.clock.now(), {WAKKANAI: codes}))
    await world.start()
    (push,) = await world.poll(times=2)
    assert "一時該当しました" in push.text
    await world.restart()
    assert await world.poll(times=2) == []
    assert [(event.finding.truth, event.late) for event in log(world)] == [(MET, True), (NOT_MET, False)]


@pytest.mark.parametrize("is_suspended", [False, True])
async def test_so_is_one_that_was_met_and_over_while_the_network_was_cut_or_the_host_slept(world, is_suspended):
    put_rule(world.app, GROUP_CHAT, warned(WAKKANAI, level=Level.EMERGENCY, place="稚内市"))
    world.jma.publish("VPWW58", "011000", warning_xml(world.clock.now(), {WAKKANAI: []}))
    await world.poll(times=2)
    world.jma.fail("")
    for codes in (["35"], []):
        if is_suspended:
            world.clock.suspend(20 * MINUTE)
        else:
            await world.poll(5 * MINUTE, times=4)
        storm(world, codes)
        world.jma.publish("VPWW58", "011000", warning_xml(world.clock.now(), {WAKKANAI: codes}))
    world.jma.mend()
    (push,) = [push for push in await world.poll(times=12) if "一時該当しました" in push.text]
    assert "稚内市 暴風特別警報(4:22発表)" in push.text
    assert await world.poll(times=3) == []
    assert truths(world).count(MET) == 1


async def test_a_long_stop_ends_in_the_latest_occasion_alone(school):
    await school.restart(after=5 * DAY + HOUR)
    storm(school, [])
    assert len(await school.poll(times=2)) == 1
    assert [event.finding.at for event in log(school)] == [SIX + 5 * DAY]


async def test_a_window_latches_through_a_restart_and_gives_its_result_on_closing(world):
    put_rule(world.app, GROUP_CHAT, STORM, window=Window(opens=time(4, 30), closes=time(6)))
    storm(world)
    assert await run_until(world, START + 29 * MINUTE) == []
    assert len(await world.poll()) == 1
    storm(world, [])
    await world.restart()
    assert await run_until(world, SIX - MINUTE) == []
    assert len(await run_until(world, SIX + 20 * MINUTE)) == 1
    assert [(event.occasion, event.finding.truth) for event in log(world)] == [
        (Occasion.CHANGED, MET),
        (Occasion.WINDOW_CLOSED, MET),
    ]


async def test_a_daily_report_comes_at_its_time(world):
    put_rule(
        world.app,
        GROUP_CHAT,
        None,
        "朝",
        times=(time(4, 10),),
        places=(Where(name="稚内市", areas=(WAKKANAI,)),),
    )
    (push,) = await run_until(world, START + 20 * MINUTE)
    assert "4:10の定時報告" in push.headline


async def test_a_damaged_rule_costs_only_itself_and_is_reported_once(world, caplog):
    damaged = put_rule(world.app, GROUP_CHAT, STORM, "壊れた")
    put_rule(world.app, GROUP_CHAT, STORM)
    world.app.store.database.query("UPDATE own_rules SET body = '{' WHERE id = ?", damaged)
    storm(world)
    texts = [push.text for push in await world.poll(5 * MINUTE, times=4)]
    assert [("休校" in text, "壊れた" in text) for text in texts] == [(True, False), (False, True)]
    assert sum("壊れた" in message.text for message in world.unread(OPERATOR)) == 1
    assert world.app.store.own_rules.unreadable(GROUP_CHAT) == {damaged: "壊れた"}
    assert len([record for record in caplog.records if record.levelno >= logging.ERROR]) == 1
    caplog.clear()


async def test_a_deleted_rule_keeps_its_log_and_says_no_more(world):
    rule = put_rule(world.app, GROUP_CHAT, STORM)
    storm(world)
    world.app.tasks.stopping.set()
    await world.poll()
    assert world.app.store.own_rules.remove(GROUP_CHAT, rule, world.clock.now())
    await world.restart()
    assert await world.poll() == []
    assert world.app.store.chats.watched_areas() == {}
    world.app.store.own_rules.prune(START + 399 * DAY)
    assert [event.occasion for event in log(world)] == [Occasion.CHANGED, Occasion.DELETED]
    world.app.store.own_rules.prune(START + 401 * DAY)
    assert truths(world) == []


async def test_rules_follow_a_group_that_becomes_a_supergroup_and_go_when_it_is_forgotten(world):
    chats, supergroup = world.app.store.chats, GROUP - 1
    put_rule(world.app, GROUP_CHAT, STORM)
    storm(world)
    await world.poll()
    chats.migrate(GROUP_CHAT, on_telegram(supergroup))
    assert [own_rule.rule.name for own_rule in world.app.store.own_rules.of_chat(on_telegram(supergroup))] == ["休校"]
    assert len(log(world, supergroup)) == 1
    chats.forget(on_telegram(supergroup))
    assert (chats.watched_areas(), log(world, supergroup)) == ({}, [])


async def test_a_chat_that_was_given_up_is_tried_again_when_its_rule_is_met(world):
    put_rule(world.app, GROUP_CHAT, STORM)
    await world.poll()
    world.app.store.chats.mark_gone(GROUP_CHAT, world.clock.now())
    storm(world)
    (push,) = await world.poll(times=2)
    assert "休校 に該当します" in push.text
    assert not world.app.store.chats.is_gone(GROUP_CHAT)


async def test_replacing_a_rule_renews_those_that_name_it(world):
    put_rule(world.app, GROUP_CHAT, WIND, "注意")
    put_rule(world.app, GROUP_CHAT, Named(name="注意", test=WIND), "警戒")
    put_rule(world.app, GROUP_CHAT, STORM, "注意")
    storm(world)
    await world.poll()
    assert [(event.name, event.finding.truth) for event in log(world)[1:]] == [("注意", MET), ("警戒", MET)]
    assert world.app.store.own_rules.needs().stations == frozenset()
