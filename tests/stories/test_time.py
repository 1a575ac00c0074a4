"""Wrong clocks, wrong stamps and old copies change no verdict, and the operators hear of each once."""

import json
from datetime import datetime, timedelta
from types import SimpleNamespace

import apscheduler.schedulers.base
import pytest

from bot import schedule
from bot.clock import Clock
from bot.feeds.warnings.parsing.warning_json import MAP_URL
from criteria.history import DAY, HOUR, STEP
from tests.fakes.http import Response
from tests.fakes.jma import WAKKANAI, date_header, path_of, report, river_xml, warning_xml
from tests.fakes.telegram import OPERATOR
from tests.world import MINUTE, until

YEARS = 3650 * DAY


def texts(sent):
    return "\n\n".join(message.text for message in sent)


def by_json(world, codes, at):
    world.jma.issue("VPWW55", {WAKKANAI: codes}, at=at)


def by_xml(world, codes, at):
    world.jma.publish("VPWW55", "011000", warning_xml(at, {WAKKANAI: codes}))


def levels(world):
    return [int(state.level) for state in world.app.store.states.in_force([WAKKANAI]).values()]


def error_of(world):
    return abs(world.app.clock.now() - world.clock.now())


@pytest.mark.parametrize("dated", [True, False])
@pytest.mark.parametrize("restart", [True, False])
@pytest.mark.parametrize(("skew", "words"), [(-2 * DAY, "約2日遅れて"), (YEARS, "約10年進んで")])
async def test_a_wrong_host_clock_changes_nothing_and_is_told_once(subscribed, skew, words, restart, dated):
    world, jma = subscribed, subscribed.jma
    if not dated:
        jma.date_error = None
        await world.restart()
    by_json(world, ["03"], world.clock.now())
    await world.poll()
    older = jma.files[path_of(MAP_URL)]
    by_json(world, ["43"], world.clock.now())
    await world.poll()
    world.clock.skew = skew
    if restart and skew > timedelta() and not dated:
        await world.poll()  # with no dates, only the last run can tell a fast clock from a long stop
    if restart:
        await world.restart()
    jma.put(MAP_URL, older)
    assert await world.poll(times=4) == []
    assert levels(world) == [4]
    assert len(world.app.store.states.changes_after(WAKKANAI, 0)) == 2
    if not dated:
        await world.observe({}, {})
    letters = texts(world.unread(OPERATOR))
    assert (letters.count("時計"), words in letters, "止まって" in letters) == (1, True, False)
    world.clock.skew = timedelta()
    if not dated:
        await world.restart()
    assert texts(await world.poll(times=3, chat=OPERATOR)).count("時計が正しい時刻に戻りました") == 1


@pytest.mark.parametrize("skew", [-2 * DAY, 2 * DAY])
@pytest.mark.parametrize("restart", [True, False])
async def test_a_mute_lasts_as_long_as_was_asked_whatever_the_host_clock_does(subscribed, skew, restart):
    await subscribed.say("/mute 1h")
    subscribed.clock.skew = skew
    if restart:
        await subscribed.restart()
    subscribed.jma.issue("VPWW58", {WAKKANAI: ["15"]})
    assert await subscribed.poll(times=3) == []
    assert "強風注意報" in texts(await subscribed.poll(after=HOUR))


@pytest.mark.parametrize("dated", [True, False])
async def test_a_machine_that_was_suspended_catches_up(subscribed, dated):
    if not dated:
        subscribed.jma.date_error = None
        await subscribed.restart()
        await subscribed.poll()
    subscribed.clock.suspend(9 * HOUR)
    subscribed.jma.observe({})
    by_json(subscribed, ["33"], subscribed.clock.now())
    assert "特別警報" in texts(await subscribed.poll())
    assert error_of(subscribed) < MINUTE
    assert "時計" not in texts(await subscribed.poll(times=3, chat=OPERATOR))


async def test_a_suspended_machine_whose_own_clock_stopped_too_follows_jma(subscribed):
    subscribed.clock.suspend(3 * HOUR)
    subscribed.clock.skew = -3 * HOUR
    assert "約3時間遅れて" in texts(await subscribed.poll(times=4, chat=OPERATOR))
    assert error_of(subscribed) < MINUTE


async def test_without_dates_a_fast_clock_is_found_out_once_the_stamps_move(subscribed):
    subscribed.jma.date_error, subscribed.clock.skew = None, 2 * DAY
    await subscribed.restart()
    await subscribed.observe({}, {}, {})
    assert error_of(subscribed) <= STEP


@pytest.mark.parametrize("error", [YEARS, -7 * HOUR])
async def test_one_poll_of_wrong_dates_does_not_move_the_time(subscribed, error):
    subscribed.jma.date_error = error
    assert await subscribed.poll() == []
    assert error_of(subscribed) < MINUTE
    subscribed.jma.date_error = timedelta()
    assert "時計" not in texts(await subscribed.poll(times=2, chat=OPERATOR))


@pytest.mark.parametrize("status", [200, 502])
async def test_a_proxys_page_or_a_replayed_one_does_not_move_the_time(subscribed, status):
    subscribed.jma.fail("", Response(status, b"<html>", (date_header(subscribed.clock.now() + DAY),)))
    await subscribed.poll(times=8)
    assert error_of(subscribed) < MINUTE


@pytest.mark.parametrize("ahead", [20 * MINUTE, 9 * HOUR])
@pytest.mark.parametrize("first", [by_json, by_xml])
@pytest.mark.parametrize("second", [by_json, by_xml])
async def test_a_report_stamped_ahead_is_relayed_and_locks_out_nothing(subscribed, ahead, first, second):
    stamp = subscribed.clock.now() + ahead
    first(subscribed, ["03"], stamp)
    assert "大雨警報" in texts(await subscribed.poll())
    second(subscribed, ["33"], subscribed.clock.now())
    assert "特別警報" in texts(await subscribed.poll())
    await subscribed.restart(after=ahead)
    by_json(subscribed, ["03"], stamp)
    by_xml(subscribed, ["03"], stamp)
    assert "大雨" not in texts(await subscribed.poll(times=2))
    assert levels(subscribed) == [5]


async def test_an_older_map_does_not_undo_a_report_stamped_ahead(subscribed):
    before = subscribed.clock.now()
    by_json(subscribed, ["03"], before)
    await subscribed.poll()
    by_json(subscribed, ["43"], before + 9 * HOUR)
    await subscribed.poll()
    by_json(subscribed, ["03"], before)
    assert await subscribed.poll(times=2) == []
    assert levels(subscribed) == [4]


async def test_a_stamp_that_comes_true_does_not_make_the_other_source_look_frozen(subscribed):
    by_xml(subscribed, [], subscribed.clock.now())
    by_json(subscribed, ["03"], subscribed.clock.now() + 20 * MINUTE)
    assert "XML" not in texts(await subscribed.poll(after=3 * MINUTE, times=13, chat=OPERATOR))


async def test_a_river_forecast_stamped_ahead_can_be_lifted(subscribed):
    jma, clock = subscribed.jma, subscribed.clock
    jma.publish("VXKO50", "012000", river_xml(clock.now() + 9 * HOUR, "40", [WAKKANAI]))
    await subscribed.poll()
    assert levels(subscribed) == [4]
    jma.publish("VXKO50", "012000", river_xml(clock.now(), "10", [WAKKANAI]))
    await subscribed.poll()
    assert levels(subscribed) == []


async def test_a_bad_stamp_that_is_already_stored_locks_out_nothing(subscribed):
    before = subscribed.clock.now()
    by_json(subscribed, ["03"], before)
    await subscribed.poll(times=3)
    subscribed.app.store.states.restamp("VPWW55", [WAKKANAI], before + 9 * HOUR)
    by_json(subscribed, [], before - MINUTE)
    assert await subscribed.poll() == []
    by_json(subscribed, ["33"], subscribed.clock.now())
    assert "特別警報" in texts(await subscribed.poll())


@pytest.mark.parametrize("every", [2, 3, 7])
@pytest.mark.parametrize("fault", ["old", "refused"])
async def test_a_source_that_fails_on_and_off_is_told_once_and_so_is_its_recovery(subscribed, every, fault):
    then = subscribed.clock.now() - 7 * HOUR
    old = Response(200, json.dumps([report("VPWW58", then, {WAKKANAI: []})]).encode(), (date_header(then),))
    for turn in range(24):
        if turn % every == 0:
            subscribed.jma.fail(MAP_URL, old if fault == "old" else None)
        assert await subscribed.poll() == []
        subscribed.jma.mend()
    assert texts(subscribed.unread(OPERATOR)).count("(JSON)") == 1
    letters = texts(await subscribed.poll(times=21, chat=OPERATOR))
    assert (letters.count("(JSON)"), "復旧しました: 警報・注意報(JSON)" in letters) == (1, True)


@pytest.mark.parametrize("step", [-9 * HOUR, YEARS])
async def test_a_step_of_the_host_clock_does_not_stop_the_polls(counter, monkeypatch, step):
    skew, ticks = [timedelta()], []

    class Stepped(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime.now(tz) + skew[0]

    monkeypatch.setattr(apscheduler.schedulers.base, "datetime", Stepped)
    monkeypatch.setattr(schedule, "datetime", Stepped)
    app = SimpleNamespace(
        tasks=counter.app.tasks,
        settings=SimpleNamespace(poll_seconds=0.05),
        client=SimpleNamespace(observers=[]),
        clock=Clock(),
        poller=SimpleNamespace(is_cycling=False, start_cycle=ticks.append),
    )
    with schedule.scheduled(app):
        await until(lambda: len(ticks) >= 2)
        skew[0] = step
        ticks.clear()
        await until(lambda: len(ticks) > 2)
    assert counter.app.tasks.fatal is None
