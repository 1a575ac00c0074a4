"""Rules judged on what the real poller has stored."""

import random
from datetime import timedelta

import pytest

from bot.feeds.warnings.parsing.warning_json import MAP_URL
from bot.feeds.warnings.parsing.xml_reports import FEED_URL, LONG_FEED_URL
from bot.own_rules.judging import judge, met_within
from bot.own_rules.meaning import Bulletined, Foresight
from bot.polling.rule_facts import StoredFacts
from bot.watch.status import Phenomenon
from criteria.hazards import Hazard, Level
from criteria.history import HOUR
from criteria.quantities import Quantity
from criteria.truth import Truth
from tests.fakes.bulletins import rainband_xml, tornado_xml
from tests.fakes.early_warnings import publish_short, publish_weekly
from tests.fakes.jma import WAKKANAI, river_xml, warning_xml
from tests.own_rules.builders import foreseen, reached, warned, with_
from tests.world import MINUTE, START

MET, NOT_MET, UNKNOWN = Truth.MET, Truth.NOT_MET, Truth.UNKNOWN
OFFICE = "011000"
GALE = warned(WAKKANAI, Hazard.WIND)
RAINBAND = Bulletined(phenomena=(Phenomenon.RAINBAND,), places=GALE.places)
TORNADO = Bulletined(phenomena=(Phenomenon.TORNADO,), places=GALE.places)


@pytest.fixture
async def world(world):
    """Watching 稚内, with something in the XML feed, as there always is."""
    issue(world)
    await world.say("/subscribe 稚内")
    await world.poll()
    return world


def facts(world):
    return StoredFacts(world.app.store, world.app.catalogue.gazetteer.area, world.clock.now())


def truth(world, test, at=None):
    return judge(test, facts(world), at or world.clock.now()).truth


def minute(count):
    return START + MINUTE * count


def issue(world, *codes, at=None):
    """In both sources."""
    at = at or world.clock.now()
    world.jma.issue("VPWW58", {WAKKANAI: list(codes)}, at=at)
    return world.jma.publish("VPWW58", OFFICE, warning_xml(at, {WAKKANAI: codes}), at)


async def run_until(world, count):
    while world.clock.now() < minute(count):
        await world.poll(min(MINUTE * 5, minute(count) - world.clock.now()))


async def down_until(world, count):
    await world.restart(minute(count) - world.clock.now())


async def test_the_past_goes_by_the_time_of_issue_and_not_of_noticing(world):
    issue(world, "05", at=minute(3))
    await run_until(world, 6)
    assert judge(GALE, facts(world), minute(6)).evidence[0].since == minute(3)
    issue(world, "15", at=minute(8))
    await run_until(world, 11)
    assert [truth(world, GALE, minute(count)) for count in (2, 3, 7, 8, 11)] == [NOT_MET, MET, MET, NOT_MET, NOT_MET]
    assert met_within(GALE, facts(world), minute(2), minute(11)).at == minute(3)


async def test_a_change_of_zones_does_not_move_the_time_of_issue(world):
    for count, zones in ((2, {"陸上": "30"}), (4, {"陸上": "30", "海上": "30"})):
        world.jma.issue("VPWW58", {WAKKANAI: [("05", zones)]}, at=minute(count))
        await run_until(world, count + 1)
    assert judge(GALE, facts(world), minute(5)).evidence[0].since == minute(2)


async def test_before_the_record_and_in_a_town_never_listed_nothing_is_known(world):
    assert truth(world, GALE) is NOT_MET
    assert truth(world, GALE, START - HOUR) is UNKNOWN
    assert truth(world, warned("9999999", Hazard.WIND)) is UNKNOWN
    assert met_within(GALE, facts(world), START - HOUR, minute(1)).truth is UNKNOWN


async def test_an_outage_is_unknown_while_it_lasts_even_under_a_warning(world):
    issue(world, "05", at=minute(2))
    await run_until(world, 2)
    world.clock.advance(MINUTE)
    assert truth(world, GALE) is MET
    world.jma.fail("")
    await run_until(world, 4)
    assert [truth(world, GALE), truth(world, RAINBAND), truth(world, GALE, minute(2))] == [UNKNOWN, UNKNOWN, MET]


@pytest.mark.parametrize("newest_first", [False, True])
async def test_a_storm_while_the_bot_was_down_is_judged_from_the_backlog(world, newest_first):
    urls = [issue(world, *codes, at=minute(count)) for count, codes in ((30, ["15"]), (60, ["05"]), (150, []))]
    await down_until(world, 180)
    if newest_first:
        for url in urls[:2]:
            world.jma.fail(url)
        await world.poll()
        assert truth(world, GALE, minute(120)) is UNKNOWN
        world.jma.mend()
    await world.poll(times=2)
    assert [truth(world, GALE, minute(count)) for count in (59, 60, 149, 150)] == [NOT_MET, MET, MET, NOT_MET]
    assert truth(world, warned(WAKKANAI, Hazard.WIND, level=Level.ADVISORY), minute(45)) is MET
    assert judge(GALE, facts(world), minute(120)).evidence[0].since == minute(60)
    assert met_within(GALE, facts(world), minute(10), minute(170)).at == minute(60)
    assert met_within(GALE, facts(world), minute(150), minute(182)).truth is NOT_MET


@pytest.mark.parametrize("back", [25, 180])
@pytest.mark.parametrize("broken", [FEED_URL, LONG_FEED_URL])
async def test_without_the_backlog_the_time_down_is_unknown_up_to_the_last_report(world, back, broken):
    issue(world, "05", at=minute(10))
    issue(world, at=minute(20))
    world.jma.list_entries(short=world.jma.entries[-1:])
    world.jma.fail(broken)
    await down_until(world, back)
    for later in (1, 90):  # by then the long feed has been given up
        await run_until(world, back + later)
        assert [truth(world, GALE, minute(count)) for count in (15, 22)] == [UNKNOWN, NOT_MET]
        assert met_within(GALE, facts(world), minute(1), minute(back + 1)).truth is UNKNOWN


async def test_the_feed_speaks_for_a_time_when_the_map_was_down(world):
    world.jma.fail(MAP_URL)
    for count, codes in ((20, ["05"]), (30, [])):
        await run_until(world, count)
        issue(world, *codes)
    await run_until(world, 40)
    world.jma.mend()
    await world.poll(times=4)
    assert [truth(world, GALE, minute(count)) for count in (15, 25, 35)] == [NOT_MET, MET, NOT_MET]


async def test_a_river_counts_as_flood_and_is_unknown_once_the_feed_is_unread(world):
    flood = warned(WAKKANAI, Hazard.FLOOD)
    assert truth(world, flood) is NOT_MET
    world.jma.publish("VXKO50", OFFICE, river_xml(minute(1), "40", [WAKKANAI]))
    await world.poll()
    assert judge(flood, facts(world), minute(2)).evidence[0].name == "合成川 レベル4氾濫危険警報"
    world.jma.fail(FEED_URL)
    await run_until(world, 20)
    assert [truth(world, test) for test in (flood, RAINBAND, GALE)] == [UNKNOWN, UNKNOWN, NOT_MET]


@pytest.mark.parametrize("was_down", [False, True])
async def test_a_bulletin_holds_until_it_is_cancelled_or_its_last_renewal_runs_out(world, was_down):
    reports = [
        (5, "VPBS50", rainband_xml(minute(5), event="band")),
        (10, "VPHW51", tornado_xml(minute(10))),
        (30, "VPBS50", rainband_xml(minute(30), event="band", info="取消")),
        (70, "VPHW51", tornado_xml(minute(70))),
        (130, "VPHW51", tornado_xml(minute(130))),
    ]
    for count, type_, xml in reports:
        if not was_down:
            await run_until(world, count)
        world.jma.publish(type_, OFFICE, xml, minute(count))
    if was_down:
        await down_until(world, 205)
    await run_until(world, 210)
    assert [truth(world, RAINBAND, minute(count)) for count in (4, 5, 29, 30)] == [NOT_MET, MET, MET, NOT_MET]
    assert {truth(world, TORNADO, minute(count)) for count in (10, 100, 199)} == {MET}
    assert {truth(world, TORNADO, minute(count)) for count in (9, 200, 210)} == {NOT_MET}


async def test_a_bulletin_of_days_ago_is_read_from_the_log(world):
    for count, info in ((5, "発表"), (15, "取消")):
        await run_until(world, count)
        world.jma.publish("VPBS50", OFFICE, rainband_xml(minute(count), event="band", info=info))
    await run_until(world, 25)
    world.clock.advance(timedelta(days=3))
    assert [truth(world, RAINBAND, minute(count)) for count in (4, 10, 20)] == [NOT_MET, MET, NOT_MET]


async def test_a_flagged_or_stale_reading_is_unknown(world):
    windy = reached("11016", Quantity.WIND, 10)
    await world.observe({"wind": 12}, {"wind": 4}, station="11016")
    assert [truth(world, windy, minute(10)), truth(world, windy)] == [MET, NOT_MET]
    await world.observe(*[{"wind": [3, 5]}] * 6, station="11016")
    assert truth(world, windy) is UNKNOWN
    assert met_within(windy, facts(world), minute(5), world.clock.now()).at == minute(10)


async def test_a_town_and_a_gauge_are_read_once_for_any_number_of_rules(world, monkeypatch):
    stored, now = facts(world), world.clock.now()
    judge(GALE, stored, now)
    judge(reached("11016", Quantity.WIND, 10), stored, now)
    monkeypatch.setattr(world.app.store.database, "query", lambda *_: pytest.fail("read again"))
    assert judge(warned(WAKKANAI, Hazard.SNOW), stored, now).truth is NOT_MET
    assert judge(reached("11016", Quantity.WIND, 20), stored, now).evidence[0].limit == 20
    monkeypatch.undo()


async def test_a_warning_that_came_and_went_in_a_short_pause_is_not_lost(world):
    url = issue(world, "05", at=minute(3))
    issue(world, at=minute(6))
    world.jma.fail(url)
    await down_until(world, 7)
    await world.poll()
    world.jma.mend()
    await world.poll(times=2)
    assert [truth(world, GALE, minute(count)) for count in (2, 3, 5, 6)] == [NOT_MET, MET, MET, NOT_MET]


@pytest.mark.parametrize("seed", range(2))
async def test_through_stops_and_outages_the_past_is_never_wrong_and_in_the_end_is_known(world, seed):
    chance, gales, count = random.Random(seed), {0: False}, 1
    for _ in range(12):
        trouble = chance.choice([None, None, "stop", "", MAP_URL, FEED_URL])
        if trouble not in (None, "stop"):
            world.jma.fail(trouble)
        for _ in range(chance.randint(1, 3)):
            count += chance.randint(6, 20)
            if trouble != "stop":
                await run_until(world, count)
            codes = chance.choice([[], ["15"], ["05"], ["35"], ["02"]])
            issue(world, *codes, at=minute(count))
            gales[count] = codes in (["05"], ["35"])
        count += 12
        await (down_until(world, count) if trouble == "stop" else run_until(world, count))
        assert all(found in (real, UNKNOWN) for found, real in each_minute(world, gales, count))
        world.jma.mend()
    await run_until(world, count + 30)
    assert all(found is real for found, real in each_minute(world, gales, count))


def each_minute(world, gales, until):
    """The verdict beside what really was."""
    stored = facts(world)
    for count in range(1, until + 1):
        real = gales[max(issued for issued in gales if issued <= count)]
        yield judge(GALE, stored, minute(count)).truth, MET if real else NOT_MET


@pytest.mark.parametrize("was_down", [False, True])
async def test_the_zones_of_the_past_are_those_of_the_report_of_the_time(world, was_down):
    land, both = {"陸上": "30"}, {"陸上": "30", "海上": "30"}
    for count, zones in ((2, land), (30, both), (50, land), (70, None)):
        if count == 2 or not was_down:
            await run_until(world, count)
        issue(world, *([("05", zones)] if zones else []), at=minute(count))
        if count == 2:
            await world.poll()
    if was_down:
        await down_until(world, 75)
    await run_until(world, 85)
    at_sea = with_(GALE, zone="海上")
    assert [truth(world, at_sea, minute(count)) for count in (10, 40, 60, 80)] == [NOT_MET, MET, NOT_MET, NOT_MET]
    assert met_within(at_sea, facts(world), minute(5), minute(80)).at == minute(30)


async def test_the_hours_before_an_outlook_begins_are_those_of_the_one_before(world):
    today = foreseen(WAKKANAI, Foresight.OUTLOOK, Hazard.WIND, days=(0,))
    await down_until(world, 13 * 60)
    world.jma.forecast("01 30 01", start=START + 14 * HOUR)
    await world.poll()
    await down_until(world, 19 * 60)
    world.jma.forecast("30 30", start=START + 20 * HOUR)
    await world.poll()
    assert (world.clock.now().hour, truth(world, today)) == (23, MET)


async def test_an_early_warning_is_unknown_where_a_report_is_missing_or_has_lost_the_hazard(world):
    def truths(hazard):
        tests = (foreseen(WAKKANAI, Foresight.HIGH_CHANCE, hazard, days=days) for days in ((0,), (3,), ()))
        return [truth(world, test) for test in tests]

    publish_short(world.jma, {"雪": "-------", "土砂災害": "-------"})
    await world.poll(times=3)
    assert truths(Hazard.SNOW) == [NOT_MET, UNKNOWN, UNKNOWN]
    publish_weekly(world.jma, {"雪": "----", "雨": "-高--"})
    await world.poll(times=3)
    assert (truths(Hazard.SNOW), truths(Hazard.LANDSLIDE)) == ([NOT_MET] * 3, [NOT_MET, MET, MET])
    await down_until(world, 7 * 60)
    publish_short(world.jma, {"土砂災害": "------"})
    await world.poll(times=3)
    assert truths(Hazard.SNOW) == [UNKNOWN, NOT_MET, UNKNOWN]
