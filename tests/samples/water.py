"""Scenes of floods, storm surges, and warnings that were issued before kijun looked."""

from datetime import timedelta

from bot.feeds.warnings.parsing.warning_json import MAP_URL
from tests.fakes.jma import WAKKANAI, report
from tests.fakes.water import appendix, by_gauge, by_overflow, flood_xml, surge_report

GAUGES = {
    "上流橋": [("1.20", 0), ("1.10", 0), ("1.00", 0)],
    "中流橋": [("4.10", 3), ("5.30", 4), ("4.90", 4)],
    "下流橋": [None, ("3.00", 2), None],
    "河口": [None, None, None],
}


async def a_river_overflows(stage):
    await stage.type("/subscribe 稚内")
    for code, headline in (
        ("40", "合成川では、急激な水位の上昇により、氾濫のおそれあり"),
        ("41", "〔継続〕合成川では、氾濫危険水位に到達し、氾濫のおそれあり"),
        ("41", "〔継続〕合成川では、氾濫危険水位を上回る水位が続く見込み"),
        ("51", "《氾濫切迫》合成川では、氾濫が発生しているおそれ"),
        ("51", "〔継続〕《氾濫発生》合成川では、氾濫が発生　氾濫発生箇所：甲地区（左岸）"),
        ("51", "〔継続〕《氾濫発生》合成川では、氾濫が発生　氾濫発生箇所：甲地区（左岸）、乙地区（右岸）"),
    ):
        stage.jma.publish("VXKO50", "011000", flood_xml(stage.clock.now(), code, headline, GAUGES))
        await stage.wait(1)
    await stage.type("/now")
    await stage.tap("詳しく")
    await stage.type("合成川の水位は?", "架空川は大丈夫?")
    stage.jma.publish("VXKO50", "011000", flood_xml(stage.clock.now(), "10", "解除", {}))
    await stage.wait(1)
    await stage.type("川は大丈夫?")
    stage.clock.advance(timedelta(hours=1))
    await stage.type("合成川は?")


async def districts_that_may_flood(stage):
    await stage.type("/subscribe 稚内")
    threatened = by_gauge(
        ("上流橋", "稚内市", WAKKANAI, "山手 奥沢"),
        ("中流橋", "稚内市", WAKKANAI, "本町 川端 新田"),
        ("中流橋", "豊富町", "0151600", "原野"),
    )
    flooded = by_overflow("川端　地先", "稚内市", WAKKANAI, " 川端")
    flooded += appendix("中流橋", "北海道稚内市本町 北海道稚内市川端 北海道稚内市新田 北海道天塩郡豊富町原野")
    for code, headline, districts in (
        ("31", "合成川では、避難判断水位に到達", threatened),
        ("41", "合成川では、氾濫危険水位に到達し、氾濫のおそれあり", threatened),
        ("51", "《氾濫発生》合成川では、氾濫が発生　氾濫発生箇所：川端　地先（左岸）", flooded),
    ):
        stage.jma.publish("VXKO50", "011000", flood_xml(stage.clock.now(), code, headline, GAUGES, districts))
        await stage.wait(1)
    await stage.type("/now")
    await stage.tap("詳しく")


async def a_storm_surge(stage):
    await stage.type("/subscribe 稚内")
    stage.jma.put(MAP_URL, [surge_report(stage.clock.now(), {WAKKANAI: "1.8"})])
    await stage.wait(1)
    await stage.type("/now")
    await stage.tap("詳しく")


async def a_warning_first_seen_as_continued(stage):
    await stage.type("/subscribe 稚内")
    stage.clock.advance(timedelta(hours=3))
    continued = report("VPWW58", stage.clock.now(), {WAKKANAI: ["05"]})
    continued["warning"]["class20Items"][0]["kinds"][0]["status"] = "継続"
    stage.jma.put(MAP_URL, [continued])
    await stage.wait(1)
    await stage.type("/now", "/history")
