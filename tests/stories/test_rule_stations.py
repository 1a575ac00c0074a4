"""A rule makes its stations watched, though no chat subscribes to their town."""

from datetime import time

import pytest

from bot.feeds.amedas.parsing import readings as amedas
from bot.own_rules.figures import latest_figure
from bot.own_rules.meaning import AsAt, DailyStart, Lasted, ManualStart
from criteria import spans
from criteria.history import DAY, HOUR, STEP, Reading, on_the_hour
from criteria.quantities import Quantity
from criteria.truth import Truth
from tests.fakes.channel import on_telegram
from tests.own_rules.builders import own_rule, put_rule, reached, with_
from tests.readings import TOWN
from tests.world import START

CHAT = on_telegram(5)


def rain(counter, wet_for, kept=7 * DAY):
    """It has rained 3 mm an hour for so long, up to the last hour of the clock, and still does."""
    latest = spans.round_down(counter.clock.now(), STEP)
    began = on_the_hour(latest) - wet_for

    def sums(at):
        windows = {"10m": STEP, "1h": HOUR, "3h": 3 * HOUR, "24h": DAY}
        return {f"precipitation{name}": max(min(at - began, window) / STEP, 0) / 2 for name, window in windows.items()}

    for at in (on_the_hour(latest), latest):
        counter.jma.observe({TOWN: sums(at)}, at)
    counter.jma.past(TOWN, amedas.block_of(latest - kept), latest, sums)
    return (latest - began) / STEP / 2


def figure(counter, what):
    store = counter.app.store
    return latest_figure(store.daily_totals.history(TOWN), what, counter.clock.now())


def asked(counter, part):
    return [request for request in counter.jma.requests if part in str(request)]


async def test_a_rules_station_is_read_every_ten_minutes_until_the_rule_is_removed(counter):
    rule = put_rule(counter.app, CHAT, reached(TOWN, Quantity.WIND, 10))
    for wind in (3, 4, 5):
        counter.clock.advance(STEP)
        counter.jma.observe({TOWN: {"wind": wind}})
        await counter.poll()
        assert figure(counter, Quantity.WIND).value == wind
    requests = len(asked(counter, "/map/"))
    await counter.poll()
    counter.app.store.own_rules.remove(CHAT, rule, counter.clock.now())
    counter.clock.advance(STEP)
    counter.jma.observe({TOWN: {"wind": 6}})
    await counter.poll()
    assert len(asked(counter, "/map/")) == requests


async def test_a_spell_is_fetched_back_to_its_beginning_and_no_further_for_a_rule_not_yet_set(counter):
    fallen = rain(counter, wet_for=40 * HOUR)
    await counter.app.poller.rule_backfill.fill_for(own_rule(reached(TOWN, Quantity.RAIN_SPELL, 120)))
    found = figure(counter, Quantity.RAIN_SPELL)
    assert (found.value, found.maybe_higher) == (fallen, False)
    assert len(asked(counter, "/point/")) <= (40 + 12) // 3 + 2


async def test_a_spell_older_than_what_jma_keeps_is_a_lower_bound(counter):
    fallen = rain(counter, wet_for=12 * DAY)
    await counter.app.poller.rule_backfill.fill_for(own_rule(reached(TOWN, Quantity.RAIN_SPELL, 120)))
    found = figure(counter, Quantity.RAIN_SPELL)
    assert found.maybe_higher
    assert 7 * 72 <= found.value < fallen


async def test_past_days_take_a_request_each_as_far_as_jma_has_them_and_are_not_asked_for_again(counter):
    rain(counter, wet_for=40 * DAY, kept=9 * DAY)
    put_rule(counter.app, CHAT, reached(TOWN, Quantity.RAIN_30_DAYS, 30))
    await counter.poll()
    three, thirty = figure(counter, Quantity.RAIN_3_DAYS), figure(counter, Quantity.RAIN_30_DAYS)
    assert (three.value, three.maybe_higher) == (3 * 72, False)
    assert thirty.maybe_higher
    assert thirty.value >= 9 * 72
    requests = asked(counter, "/point/")
    assert len(requests) <= 11 + 9
    for _ in range(7):
        counter.clock.advance(STEP)
        rain(counter, wet_for=40 * DAY, kept=HOUR)
        await counter.poll()
    assert asked(counter, "/point/") == requests
    assert figure(counter, Quantity.RAIN_30_DAYS).value == thirty.value


async def test_days_missed_during_a_stop_are_fetched_afterwards(counter):
    rain(counter, wet_for=40 * DAY)
    put_rule(counter.app, CHAT, reached(TOWN, Quantity.RAIN_30_DAYS, 30))
    for _ in range(5):
        await counter.poll()
        await counter.app.close()
        counter.clock.advance(6 * DAY)
        counter.jma.files = {path: body for path, body in counter.jma.files.items() if "/point/" not in path}
        rain(counter, wet_for=40 * DAY)
        counter.open()
    await counter.poll()
    found = figure(counter, Quantity.RAIN_30_DAYS)
    assert (found.value, found.maybe_higher) == (30 * 72, False)


async def test_a_rule_follows_its_station_to_a_new_id(counter):
    rain(counter, wet_for=40 * DAY)
    put_rule(counter.app, CHAT, reached("11015", Quantity.RAIN_3_DAYS, 1))
    await counter.poll()
    counter.app.store.own_rules.follow_stations({"11015": TOWN})
    await counter.poll()
    assert counter.app.store.own_rules.of_chat(CHAT)[0].rule.test == reached(TOWN, Quantity.RAIN_3_DAYS, 1)
    assert figure(counter, Quantity.RAIN_3_DAYS).value == 3 * 72


@pytest.mark.parametrize(
    "test",
    [
        Lasted(test=reached(TOWN, Quantity.RAIN_1H, 3), minutes=30 * 60),
        AsAt(test=reached(TOWN, Quantity.RAIN_SPELL, 40), at=time(5)),
        AsAt(test=with_(reached(TOWN, Quantity.RAIN_SPELL, 40), start=DailyStart(at=time(5))), at=time(5)),
        with_(reached(TOWN, Quantity.RAIN_SPELL, 105), start=ManualStart(since=START - 36 * HOUR)),
    ],
)
async def test_a_draft_waits_for_as_much_of_the_past_as_it_asks_about(counter, test):
    rain(counter, wet_for=40 * HOUR, kept=3 * DAY)
    assert (await counter.app.on_demand.stand(own_rule(test))).truth is Truth.MET


async def test_a_manual_total_stays_whole_when_its_first_readings_are_gone(counter):
    store, now = counter.app.store, on_the_hour(counter.clock.now())
    since = now - 10 * DAY - 10 * HOUR
    hourly = (now - HOUR * age for age in range(12 * 24))
    store.readings.add((TOWN, Reading(at, {Quantity.SNOWFALL_1H: 1})) for at in hourly)
    put_rule(counter.app, CHAT, with_(reached(TOWN, Quantity.SNOW_SPELL, 300), start=ManualStart(since=since)))
    await counter.app.poller.upkeep._roll_up()
    assert store.readings.oldest(TOWN) > since + DAY
    totals = [
        latest_figure(store.daily_totals.history(TOWN), Quantity.SNOW_SPELL, now, ManualStart(since=start))
        for start in (since, since + HOUR)
    ]
    assert [(total.value, total.maybe_higher) for total in totals] == [(250, False), (244, True)]
