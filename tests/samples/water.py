"""Scenes of floods, storm surges, and warnings that were issued before kijun looked."""

from datetime import timedelta

from bot.jma.warning_json import MAP_URL
from tests.fakes.jma import WAKKANAI, report
from tests.fakes.water import flood_xml, surge_report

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
