"""A source is as healthy as what was understood of it, and damage costs only itself."""

import json
from datetime import timedelta

import pytest

from bot.feeds.amedas.parsing import readings as amedas
from bot.feeds.outlook.parsing import outlook_url
from bot.feeds.warnings.parsing.warning_json import MAP_URL
from bot.feeds.warnings.parsing.xml_reports import FEED_URL
from bot.jma import tables
from bot.places import bundled
from bot.reports import Source
from criteria.history import STEP
from tests.fakes.channel import GROUP_CHAT
from tests.fakes.http import Response
from tests.fakes.jma import AREAS, ASAHIKAWA, WAKKANAI, path_of, report, river_xml, warning_xml
from tests.fakes.telegram import OPERATOR
from tests.world import MINUTE, START

RIVER = "🟥 稚内市 合成川 レベル3氾濫警報【気象庁発表】"
RAIN = "🟨 稚内市 レベル2大雨注意報【気象庁発表】"
GALE = "🟥 稚内市 暴風警報【気象庁発表】"
RIVERS_LOST = "⚠️ 稚内市 河川の氾濫情報を確認できません"
RIVERS_BACK = "✅ 稚内市 河川の氾濫情報の取得が復旧しました"
WINDY = "📈【観測】稚内市"
NUMAKAWA = "11121"


def fault(world, source):
    return world.app.store.sources.health(source).fault


def river(world, code="30"):
    return world.jma.publish("VXKO50", "011000", river_xml(world.clock.now(), code, [WAKKANAI]))


def served(world, url):
    return world.jma.files[path_of(url)].decode()


def add_to_feed(world, xml):
    world.jma.put(FEED_URL, served(world, FEED_URL).replace("</feed>", f"{xml}</feed>"))


async def headlines(world, minutes=1):
    return [push.headline for push in await world.poll(times=minutes)]


async def pass_time(world, minutes):
    """Two minutes to a poll."""
    return await world.poll(after=2 * MINUTE, times=minutes // 2)


@pytest.mark.parametrize(
    "entry",
    [
        "<entry><id>https://www.data.jma.go.jp/x_VXKO51_011000.xml</id><updated/></entry>",
        "<entry><id>https://www.data.jma.go.jp/x_VPWW53_011000.xml</id><updated>2099-01-01T00:00:00Z</updated></entry>",
        "<entry/>",
    ],
)
async def test_a_bad_entry_costs_only_itself_and_shows_as_a_fault(subscribed, entry):
    river(subscribed)
    add_to_feed(subscribed, entry)
    assert await headlines(subscribed) == [RIVER]
    assert fault(subscribed, Source.XML)
    assert await pass_time(subscribed, 12) == []


async def test_an_entry_with_no_time_still_has_its_telegram_read(subscribed):
    subscribed.jma.publish("VPWW53", "011000", "")
    subscribed.jma.put("https://www.data.jma.go.jp/x_VXKO50_011000.xml", river_xml(START, "30", [WAKKANAI]))
    add_to_feed(subscribed, "<entry><id>https://www.data.jma.go.jp/x_VXKO50_011000.xml</id><updated/></entry>")
    assert await headlines(subscribed) == [RIVER]


@pytest.mark.parametrize("content", ["<entry><id>urn:uuid:1</id></entry>", "<item/>"])
async def test_a_feed_in_which_nothing_is_recognised_is_failing_and_an_empty_one_is_not(subscribed, content):
    assert not fault(subscribed, Source.XML)
    add_to_feed(subscribed, content)
    letters = await subscribed.poll(times=5, chat=OPERATOR)
    assert any("フィードに読み取れる項目がありません" in letter.text for letter in letters)


@pytest.mark.parametrize("url", [FEED_URL, MAP_URL, amedas.LATEST_TIME_URL], ids=path_of)
async def test_a_file_that_did_not_parse_is_next_asked_for_whole(subscribed, url):
    subscribed.jma.put(url, "<cut")
    await subscribed.poll(times=2)
    assert "if-none-match" not in subscribed.jma.asked_for(path_of(url))[-1].headers


async def test_a_damaged_telegram_gives_what_it_can_and_is_never_asked_for_again(subscribed):
    whole = warning_xml(subscribed.clock.now(), {WAKKANAI: ["05"], ASAHIKAWA: ["05"]})
    url = subscribed.jma.publish("VPWW58", "011000", whole.replace(ASAHIKAWA, ""))
    assert await headlines(subscribed) == [GALE]
    assert "VPWW58" in fault(subscribed, Source.XML)
    await subscribed.restart()
    assert await headlines(subscribed) == []
    assert "VPWW58" in fault(subscribed, Source.XML)
    subscribed.jma.publish("VPWW58", "011000", warning_xml(subscribed.clock.now(), {WAKKANAI: ["05"]}))
    assert await headlines(subscribed) == []
    assert (fault(subscribed, Source.XML), len(subscribed.jma.asked_for(path_of(url)))) == ("", 1)


async def test_a_bad_area_in_the_map_leaves_its_neighbour_warned(subscribed):
    damaged = report("VPWW58", subscribed.clock.now(), {WAKKANAI: ["05"]})
    damaged["warning"]["class20Items"] += [None, {"areaCode": ASAHIKAWA, "kinds": 7}]
    subscribed.jma.put(MAP_URL, [damaged])
    assert await headlines(subscribed) == [GALE]
    assert fault(subscribed, Source.JSON)


async def test_a_bad_kind_lifts_nothing_and_hides_no_other(subscribed):
    subscribed.jma.issue("VPWW61", {WAKKANAI: ["14"]})
    await subscribed.poll()
    damaged = report("VPWW61", subscribed.clock.now(), {WAKKANAI: ["14", "20"]})
    damaged["warning"]["class20Items"][0]["kinds"][0]["code"] = ["?"]
    subscribed.jma.put(MAP_URL, [damaged])
    (push,) = await subscribed.poll()
    assert "濃霧注意報" in push.headline
    assert "継続中: 雷注意報" in push.text


async def test_an_area_whose_item_is_unreadable_is_not_called_calm(world):
    world.jma.issue("VPWW55", {WAKKANAI: [None], ASAHIKAWA: []})
    await world.poll()
    assert "確認できていません" in (await world.ask("/subscribe 稚内")).text


async def test_a_chat_under_rain_hears_once_that_rivers_are_lost_and_once_that_they_are_back(subscribed):
    await subscribed.say("/subscribe 旭川", chat=-501)
    subscribed.jma.issue("VPWW55", {WAKKANAI: ["10"]})
    await subscribed.poll()
    subscribed.jma.fail(FEED_URL)
    assert await pass_time(subscribed, 8) == []
    (push,) = await pass_time(subscribed, 10)
    assert push.headline == RIVERS_LOST
    await subscribed.restart()
    assert await headlines(subscribed) == []
    subscribed.jma.mend()
    assert await headlines(subscribed, 4) == [RIVERS_BACK]
    assert subscribed.unread(-501) == []


async def test_rain_that_begins_while_rivers_are_lost_brings_the_word(subscribed):
    subscribed.jma.fail(FEED_URL)
    assert await pass_time(subscribed, 12) == []
    subscribed.jma.issue("VPWW55", {WAKKANAI: ["10"]})
    text = "\n".join(push.text for push in await subscribed.poll(times=2))
    assert (text.count(RAIN), text.count(RIVERS_LOST)) == (1, 1)


async def test_a_river_xml_that_cannot_be_had_is_an_outage_though_the_feed_is_fine(subscribed):
    river(subscribed)
    await subscribed.poll()
    subscribed.jma.fail(river(subscribed, "40"))
    assert [push.headline for push in await pass_time(subscribed, 12)] == [RIVERS_LOST]
    subscribed.jma.mend()
    (push,) = await pass_time(subscribed, 5)
    assert "レベル4氾濫危険警報" in push.headline
    assert RIVERS_BACK in push.text


async def test_the_rivers_are_not_mentioned_on_top_of_an_outage_of_everything(subscribed):
    subscribed.jma.issue("VPWW55", {WAKKANAI: ["10"]})
    await subscribed.poll()
    subscribed.jma.fail("")
    (lost,) = await pass_time(subscribed, 14)
    subscribed.jma.mend()
    (back,) = await subscribed.poll(times=4)
    assert "警報・注意報を確認できません" in lost.headline
    assert "河川" not in lost.text + back.text


async def test_a_map_with_no_reading_for_any_watched_station_is_failing_and_is_read_again(subscribed):
    subscribed.clock.advance(STEP)
    subscribed.jma.observe({})
    subscribed.jma.put(amedas.map_url(START + STEP), {NUMAKAWA: {"windSpeed": [14, 0]}})
    await subscribed.poll()
    assert "1つも読み取れません" in fault(subscribed, Source.OBSERVATIONS)
    subscribed.jma.observe({NUMAKAWA: {"wind": 14}})
    (push,) = await subscribed.poll()
    assert WINDY in push.headline
    assert not fault(subscribed, Source.OBSERVATIONS)


async def test_an_impossible_value_costs_only_itself(subscribed):
    (headline,) = await subscribed.observe(*[{"wind": 14, "snow12h": 999}] * 6)
    assert WINDY in headline
    assert "沼川" in fault(subscribed, Source.OBSERVATIONS)


async def test_a_damaged_block_of_history_costs_no_other_and_is_asked_for_again(world):
    since = START - timedelta(hours=7)
    world.jma.past(NUMAKAWA, since, START - STEP, lambda at: {"wind": 3})
    url = amedas.point_url(NUMAKAWA, amedas.block_of(START - STEP))
    world.jma.fail(url, Response(200, b"{"))
    world.jma.observe({NUMAKAWA: {"wind": 3}})
    await world.say("/subscribe 稚内")
    await world.poll(times=2)
    assert world.app.store.readings.has(NUMAKAWA, since)
    assert fault(world, Source.OBSERVATIONS)
    world.jma.mend()
    await world.observe({"wind": 3}, {"wind": 3})
    assert world.app.store.readings.has(NUMAKAWA, START - 3 * STEP)


async def test_a_station_is_followed_to_its_new_id_before_the_list_of_addresses_has_it(world):
    world.jma.tables()
    await world.say("/subscribe 稚内")
    await world.observe({"wind": 3})
    chats = world.app.store.chats
    chats.prefer(
        GROUP_CHAT,
        chats.preferences(GROUP_CHAT).model_copy(update={"stations_added": frozenset({NUMAKAWA})}),
    )
    world.jma.put(tables.STATIONS_URL, served(world, tables.STATIONS_URL).replace(NUMAKAWA, "11122"))
    world.clock.advance(STEP)
    world.jma.observe({"11122": {"wind": 14}, "11016": {"wind": 3}})
    url = amedas.map_url(START + 2 * STEP)
    world.jma.put(url, served(world, url).replace(NUMAKAWA, "99998"))
    (push,) = await world.poll(times=4)
    assert WINDY in push.headline
    assert chats.preferences(GROUP_CHAT).stations_added == {"11122"}


async def test_a_station_that_vanishes_is_reported_and_not_looked_for_at_each_poll(world):
    world.jma.tables()
    await world.say("/subscribe 稚内")
    await world.observe({"wind": 3})
    asked = len(world.jma.asked_for("amedastable"))
    world.clock.advance(STEP)
    world.jma.observe({})
    others = {station.id: {"wind": [3, 0]} for station in bundled.STATIONS if station.id != NUMAKAWA}
    world.jma.put(amedas.map_url(START + 2 * STEP), others)
    await world.poll(times=6)
    assert len(world.jma.asked_for("amedastable")) == asked + 1
    assert "なくなりました(沼川)" in fault(world, Source.OBSERVATIONS)


async def test_a_bad_row_of_a_table_abolishes_no_town_and_no_station(world):
    world.jma.tables()
    await world.say("/subscribe 猿払")
    areas, stations = (json.loads(served(world, url)) for url in (tables.AREAS_URL, tables.STATIONS_URL))
    areas["class20s"]["0151100"] = stations[NUMAKAWA] = None
    world.jma.put(tables.AREAS_URL, areas)
    world.jma.put(tables.STATIONS_URL, stations)
    assert await world.poll(times=2) == []
    gazetteer = world.app.catalogue.gazetteer
    assert (len(gazetteer.areas), NUMAKAWA in gazetteer.stations) == (len(AREAS), True)
    assert "一部の行" in fault(world, Source.TABLES)


async def test_a_damaged_series_withdraws_no_outlook_and_is_not_shown_as_calm(subscribed):
    subscribed.jma.forecast("01 30 30")
    assert len(await subscribed.poll(times=5)) == 1
    subscribed.jma.forecast("01 01 01")
    damaged = json.loads(served(subscribed, outlook_url("011000")))
    (wind,) = damaged["timeSeries"][0]["class20Items"][0]["kinds"][0]["significancyParts"]
    wind["locals"].append({"areaName": "海上", "codes": 30})
    subscribed.jma.put(outlook_url("011000"), damaged)
    assert await subscribed.poll(times=5) == []
    assert fault(subscribed, Source.OUTLOOK)
    assert "見込みは不明です" in (await subscribed.say("/now"))[0].text
