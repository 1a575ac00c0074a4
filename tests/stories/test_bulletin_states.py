"""気象防災速報, from the feed to the store. All are synthetic."""

from datetime import timedelta

import pytest

from bot.feeds.warnings.parsing.warning_json import MAP_URL
from bot.watch.status import NewsKind
from criteria.hazards import Level
from tests.fakes.bulletins import SOYA, bulletin_xml, rainband_xml, record_rain_xml, short_snow_xml, tornado_xml
from tests.fakes.jma import SARUFUTSU, WAKKANAI

HOUR = timedelta(hours=1)


async def publish(world, build, *args, type_="VPBS50", **how):
    world.jma.publish(type_, SOYA, build(world.clock.now(), *args, **how))
    await world.poll()


def log(world, area=WAKKANAI):
    changes = world.app.store.states.changes_after(area, 0)
    return [
        f"{change.status.phenomenon} {change.reason}" for change in changes if change.subject.kind is NewsKind.BULLETIN
    ]


def in_force(world):
    states = world.app.store.states.of_area(WAKKANAI).items()
    return {subject.key: state.level for subject, state in states if subject.kind is NewsKind.BULLETIN and state.level}


async def test_a_rainband_stands_beside_a_later_forecast_and_ends_by_time_even_while_the_feed_fails(subscribed):
    began = subscribed.clock.now()
    await publish(subscribed, rainband_xml)
    await publish(subscribed, rainband_xml, observed=began)
    await publish(subscribed, rainband_xml, imminent=True)
    await subscribed.restart()
    await subscribed.poll()
    assert in_force(subscribed) == {"rainband": Level.DANGER, "rainband_imminent": Level.WARNING}
    subscribed.jma.fail("")
    await subscribed.poll(3 * HOUR)
    assert in_force(subscribed) == {}
    assert log(subscribed) == ["rainband rose", "rainband_imminent rose"]


async def test_a_repeated_town_is_news_only_with_more_rain_or_a_corrected_figure(subscribed):
    observed = subscribed.clock.now()
    for millimetres in (100, 100, 120):
        await publish(subscribed, record_rain_xml, millimetres, observed=observed)
    for millimetres in (120, 110):
        await publish(subscribed, record_rain_xml, millimetres, observed=observed, info="訂正")
    assert log(subscribed) == ["record_rain rose", "record_rain amended", "record_rain amended"]


@pytest.mark.parametrize(("name", "reaches"), [("稚内市開運", True), ("合成峠", True), ("猿払村浅茅野", False)])
async def test_a_gauge_in_no_table_counts_for_the_town_in_its_name_or_else_for_the_region(subscribed, name, reaches):
    subscribed.jma.tables()
    await subscribed.app.poller.upkeep.poll_tables()
    await subscribed.poll(times=4)
    await publish(subscribed, record_rain_xml, name=name, station="1057999")
    assert bool(in_force(subscribed)) is reaches


async def test_twins_and_renewals_of_a_tornado_advisory_are_not_news_but_a_sighting_is(subscribed):
    for sighted in (False, False, True, False):
        at = subscribed.clock.now()
        for type_ in ("VPHW50", "VPHW51"):
            subscribed.jma.publish(type_, SOYA, tornado_xml(at, sighted=sighted, older_type=type_ == "VPHW50"))
            await subscribed.poll(HOUR / 4)
    assert log(subscribed) == ["tornado rose", "tornado_sighted rose"]
    assert log(subscribed, SARUFUTSU.code) == []


@pytest.mark.parametrize("how", [{"info": "取消"}, {"info": "訂正", "town": SARUFUTSU.code}])
async def test_one_that_is_cancelled_or_moved_to_another_town_is_taken_back(subscribed, how):
    await publish(subscribed, record_rain_xml, event="K1")
    await publish(subscribed, record_rain_xml, event="K1", **how)
    assert (log(subscribed), in_force(subscribed)) == (["record_rain rose", "record_rain fell"], {})


async def test_one_read_after_its_end_joins_the_history_once(subscribed):
    subscribed.jma.publish("VPBS50", SOYA, short_snow_xml(subscribed.clock.now()))
    for _ in range(2):
        await subscribed.restart(4 * HOUR)
        await subscribed.poll()
    assert (log(subscribed), in_force(subscribed)) == (["short_snow missed"], {})


async def test_drills_older_types_and_damage_cost_nothing_and_an_unknown_kind_is_kept(subscribed):
    await publish(subscribed, rainband_xml, status="訓練")
    await publish(subscribed, record_rain_xml, type_="VPOA50")
    await publish(subscribed, lambda at: "<Report>")
    subscribed.jma.fail(MAP_URL)  # so the warnings are confirmed by the feed alone
    assert await subscribed.poll(times=12) == []
    await publish(subscribed, bulletin_xml, "新種", "新種", "合成の文。")
    assert log(subscribed) == ["other rose"]


async def test_cancelling_one_districts_tornado_advisory_leaves_anothers_in_force(subscribed):
    await publish(subscribed, tornado_xml, type_="VPHW51")
    await publish(subscribed, tornado_xml, type_="VPHW51", regions=["011099"], info="取消")
    assert in_force(subscribed) == {"tornado": Level.ADVISORY}
    await publish(subscribed, tornado_xml, type_="VPHW51", info="取消")
    assert in_force(subscribed) == {}


async def test_the_chat_hears_a_bulletin_once_and_nothing_of_a_renewal_or_an_end(subscribed):
    await publish_and_hear(subscribed, tornado_xml, "VPHW51", ["竜巻"])
    await publish_and_hear(subscribed, tornado_xml, "VPHW51", [])
    await publish_and_hear(subscribed, rainband_xml, "VPBS50", ["線状降水帯"])
    await subscribed.restart()
    assert await subscribed.poll(HOUR, times=4) == []


async def publish_and_hear(world, build, type_, words):
    world.jma.publish(type_, SOYA, build(world.clock.now()))
    heard = await world.poll()
    assert len(heard) == len(words)
    assert all(word in push.headline for word, push in zip(words, heard, strict=True))
