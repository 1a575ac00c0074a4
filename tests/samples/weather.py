"""Scenes of pushes, /now and /history."""

from datetime import timedelta

from bot.feeds.outlook.polling import POLLS_BETWEEN
from bot.feeds.warnings.parsing.xml_reports import FEED_URL, LONG_FEED_URL
from tests.fakes.jma import AREAS, ASAHIKAWA, SARUFUTSU, SHINTOMI, WAKKANAI, river_xml, warning_xml
from tests.world import MINUTE, START

WAKKANAI_STATION, CAPE_SOYA, NUMAKAWA = "11016", "11001", "11121"
HEADLINE = "(合成の見出し)低い土地の浸水や河川の増水に厳重に警戒してください。"


async def a_winter_storm(stage):
    calm = {"wind": 8, "windDirection": 12, "temp": -3, "humidity": 80, "snow": 40, "snow12h": 5}
    stage.jma.past(WAKKANAI_STATION, START - timedelta(days=1), START, lambda _: calm)
    await stage.type("/subscribe 稚内", "/history")
    await stage.issue("VPWW58", {WAKKANAI: [("15", {"陸上": "20", "宗谷海峡": "20"})]})
    stage.jma.forecast("20 30 30 20 01", winds=[15, 21, 25, 14, 8])
    await stage.wait(POLLS_BETWEEN)
    for wind in (16, 26.1):
        await stage.observe({CAPE_SOYA: {"wind": wind, "windDirection": 12}, WAKKANAI_STATION: calm})
    stage.jma.publish("VPWW58", "011000", warning_xml(stage.clock.now() + MINUTE, {WAKKANAI: ["02"]}, wind=25))
    await stage.issue("VPWW58", {WAKKANAI: ["02"]})
    await stage.type("/now")
    await stage.tap("詳しく")
    await stage.observe(*[{CAPE_SOYA: {"wind": 5}, WAKKANAI_STATION: calm}] * 4)
    await stage.issue("VPWW58", {WAKKANAI: ["15"]})
    await stage.issue("VPWW58", {WAKKANAI: []})
    stage.jma.forecast("01 01 01 01 01")
    await stage.wait(POLLS_BETWEEN)
    await stage.type("/history")


async def a_downpour(stage):
    await stage.type("/subscribe 新富")
    gauges = [station.id for station in stage.app.catalogue.gazetteer.stations.values() if station.prefecture == "45"]
    rain = {"precipitation10m": 12, "precipitation1h": 62.5, "precipitation3h": 130, "precipitation24h": 288}
    await stage.observe(dict.fromkeys(gauges, rain))
    for codes in (["10"], ["03"], ["43"]):
        await stage.issue("VPWW55", {SHINTOMI: codes}, office="宮崎地方気象台", headlineText=HEADLINE)
    await stage.issue("VPWW56", {SHINTOMI: ["09"]}, office="宮崎地方気象台")
    await stage.type("/now")
    await stage.tap("詳しく")
    for codes in (["33"], ["03"], []):
        await stage.issue("VPWW55", {SHINTOMI: codes}, office="宮崎地方気象台", headlineText=HEADLINE)


async def several_towns(stage):
    await stage.type("/subscribe 稚内 旭川")
    await stage.issue("VPWW58", {WAKKANAI: ["05"], ASAHIKAWA: ["05"]})
    await stage.issue("VPWW58", {WAKKANAI: [], ASAHIKAWA: ["02"]})
    await stage.issue("VPWW59", {WAKKANAI: ["07"]})
    await stage.issue("VPWW60", {WAKKANAI: ["06"], ASAHIKAWA: ["06"]})


async def a_warning_that_came_and_went_unsent(stage):
    await stage.type("/subscribe 稚内")
    stage.reachable = False
    await stage.issue("VPWW58", {WAKKANAI: ["05"]})
    await stage.issue("VPWW58", {WAKKANAI: []})
    stage.reachable = True
    await stage.wait(6)


async def a_region_before_the_tables_have_come(stage):
    await stage.type("/subscribe 北海道", "/subscribe 福井県")


async def a_region(stage):
    stage.jma.tables(AREAS)
    await stage.issue("VPWW55", {WAKKANAI: [], SARUFUTSU.code: []})
    await stage.type(
        "/subscribe 宗谷地方", "/subscribe 宗谷地方", "/subscriptions", "/now 宗谷地方", "/history 宗谷地方"
    )
    await stage.issue("VPWW55", {WAKKANAI: ["43"], SARUFUTSU.code: ["03"]}, headlineText=HEADLINE)
    await stage.type("/now 宗谷地方", "/now 北海道", "/now 猿払", "/history 宗谷地方", "/subscribe 稚内")
    await stage.type("宗谷地方の強風注意報の基準は?", "/unsubscribe 宗谷地方")


async def a_river_and_provisional_criteria(stage):
    await stage.type("/subscribe 稚内")
    for code in ("30", "40", "10"):
        stage.jma.publish("VXKO50", "011000", river_xml(stage.clock.now(), code, [WAKKANAI]))
        await stage.wait(1)
    stage.jma.publish("VXKO50", "011000", river_xml(stage.clock.now(), "30", [], offices=["011000"]))
    await stage.wait(1)
    notice = "(合成のお知らせ)稚内市では、大雨の基準を通常より引き下げた暫定基準で運用しています。"
    await stage.issue("VPWW55", {WAKKANAI: ["03"]}, notice=notice)
    await stage.type("稚内の大雨警報")


async def a_warning_issued_while_muted(stage):
    await stage.type("/subscribe 稚内", "/mute 1h")
    await stage.issue("VPWW58", {WAKKANAI: ["05"]})
    await stage.type("/mute off")


async def a_station_falls_silent(stage):
    await stage.type("/subscribe 稚内")
    await stage.observe({WAKKANAI_STATION: {"wind": 14}}, *[{WAKKANAI_STATION: {"wind": [0, 6]}}] * 6)
    await stage.type("/now")


async def an_outage(stage):
    await stage.type("/subscribe 稚内")
    await stage.issue("VPWW58", {WAKKANAI: ["05"]})
    stage.jma.fail("")
    await stage.wait(11)
    await stage.type("/now")
    stage.jma.mend()
    await stage.issue("VPWW58", {WAKKANAI: ["05"]})
    await stage.wait(10)
    await stage.type("/history")


async def an_outage_of_the_rivers_alone(stage):
    await stage.type("/subscribe 稚内")
    await stage.issue("VPWW55", {WAKKANAI: ["03"]})
    for url in (FEED_URL, LONG_FEED_URL):
        stage.jma.fail(url)
    await stage.wait(12)
    stage.jma.mend()
    stage.jma.publish("VPWW55", "011000", warning_xml(stage.clock.now(), {WAKKANAI: ["03"]}))
    await stage.wait(10)


async def a_town_without_a_sheet(stage):
    stage.jma.tables()
    await stage.observe({NUMAKAWA: {"wind": 9, "windDirection": 12, "temp": -3}})
    await stage.type("/now 猿払")
    await stage.tap("詳しく")
    await stage.type("/now 旭市")
    await stage.tap("詳しく")
