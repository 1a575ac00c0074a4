"""A rule makes its stations watched, though no chat subscribes to their town."""

from bot.feeds.amedas.parsing import readings as amedas
from bot.own_rules.figures import latest_figure
from criteria import spans
from criteria.history import DAY, HOUR, STEP, on_the_hour
from criteria.quantities import Quantity
from tests.fakes.channel import on_telegram
from tests.own_rules.builders import own_rule, put_rule, reached
from tests.readings import TOWN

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
