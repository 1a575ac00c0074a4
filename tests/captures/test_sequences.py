"""What comes next: a real typhoon and JMA's sample floods, report by report through the whole bot."""

import json
from datetime import datetime

import pytest

from bot.feeds.warnings.parsing.warning_json import MAP_URL
from bot.feeds.warnings.parsing.xml_reports import read_xml_report
from bot.jma.codes import KINDS
from criteria.hazards import Level, warning_name
from tests.captures import tables
from tests.shared import SHARED, needs_captures
from tests.world import MINUTE, World

pytestmark = needs_captures
ISHIGAKI = "4720700"


async def follow(world, town):
    tables.serve(world.jma)
    # While a town's station is not in the map, the tables are fetched again and again.
    world.jma.observe({station: {"precipitation1h": 0} for station in tables.march().stations})
    assert await world.app.on_demand.ensure_tables()
    await world.say(f"/subscribe {town}")


def levels(reports):
    """Ishigaki's level for each hazard, read without the bot's parser."""
    items = [item for report in reports for item in report["warning"]["class20Items"] if item["areaCode"] == ISHIGAKI]
    kinds = [kind for item in items for kind in item["kinds"] if "code" in kind and kind["status"] != "解除"]
    return dict(KINDS[kind["code"]] for kind in kinds)


async def test_each_change_of_a_real_typhoon_is_heard_once_and_in_order(tmp_path):
    text = (SHARED / "jma/sequences/474000_202608_typhoon_to_level4.jsonl").read_text(encoding="utf-8")
    reports = [json.loads(line) for line in text.splitlines()]
    latest, heard = {}, []
    async with World(tmp_path, datetime.fromisoformat(reports[0]["controlDatetime"])) as world:
        await follow(world, "石垣市")
        for report in reports:
            before = levels(latest.values())
            latest[report["dataTypeCode"]] = report
            after = levels(latest.values())
            world.jma.put(MAP_URL, list(latest.values()))
            world.jma.list_entries()
            gap = datetime.fromisoformat(report["controlDatetime"]) - world.clock.now()
            pushes = await world.poll(max(gap, MINUTE)) + await world.poll()
            pushes = [push for push in pushes if "【気象庁発表】" in push.headline]
            changed = [hazard for hazard in before | after if before.get(hazard) != after.get(hazard)]
            assert len(pushes) == len(changed), report["controlDatetime"]
            for hazard, push in zip(changed, pushes, strict=True):
                old, new = before.get(hazard, Level.NONE), after.get(hazard, Level.NONE)
                assert warning_name(hazard, new or old) in push.headline
                assert ("解除" in push.headline) is (new < old)
                assert push.loud is (old < new >= Level.WARNING)
                heard.append(push.headline)
    assert heard[-2:] == [
        "🟪 石垣市 レベル4大雨危険警報【気象庁発表】",
        "🟪 石垣市 レベル4土砂災害危険警報【気象庁発表】",
    ]


@pytest.mark.parametrize(
    ("town", "office", "steps"),
    [
        (
            "戸沢村",
            "060000",
            {
                "16_11_01": (True, "《氾濫切迫》", "古口の水位 10.33m(03:10)"),
                "16_11_02": (True, "《氾濫発生》最上川戸沢村蔵岡地区(左岸)【", "古口の水位 10.33m(04:10)"),
                "16_11_03": None,
                "16_09_02": (False, "レベル3氾濫警報に引き下げ", "古口の水位 8.10m(09:20)"),
            },
        ),
        (
            "熊本市",
            "430000",
            {
                "16_10_01": (True, "レベル4氾濫危険警報【", "中甲橋の水位 4.62m(02:40)→予想の最高 5.26m(03:40)"),
                "16_10_02": (True, "(氾濫危険水位に到達)【", "中甲橋の水位 4.97m(04:20)→予想の最高 6.19m(06:20)"),
            },
        ),
        ("黒部市", "160000", {"16_08_02": (False, "黒部川", "愛本(下流)の流量 1017.00m³/s(09:10)")}),
    ],
)
async def test_a_flood_rings_each_time_it_worsens_and_gives_its_gauges(tmp_path, town, office, steps):
    bodies = [next(SHARED.glob(f"jma/*/{part}_*VXKO*")).read_bytes() for part in steps]
    times = [read_xml_report(body, "VXKO50").report.sent for body in bodies]
    async with World(tmp_path, times[0] - MINUTE) as world:
        await follow(world, town)
        for body, sent, expected in zip(bodies, times, steps.values(), strict=True):
            world.clock.advance(sent - world.clock.now())
            world.jma.issue("VPWW61", {"4740000": []})  # or the warnings would seem to have stopped
            world.jma.publish("VXKO50", office, body)
            pushes = [push for push in await world.poll(times=2) if "【気象庁発表】" in push.headline]
            assert len(pushes) == (1 if expected else 0)
            for push in pushes:
                loud, *parts = expected
                assert push.loud is loud
                assert [part for part in parts if part not in push.text] == []


async def test_a_real_flood_names_its_overflow_whole_and_its_districts_from_level_4(tmp_path):
    bodies = [path.read_bytes() for path in sorted(SHARED.glob("jma/sequences/koyoshi_20261021/*.xml"))]
    times = [read_xml_report(body, "VXKO55").report.sent for body in bodies]
    heard = []
    async with World(tmp_path, times[0] - MINUTE) as world:
        await follow(world, "由利本荘市")
        for body, sent in zip(bodies, times, strict=True):
            world.clock.advance(sent - world.clock.now())
            world.jma.issue("VPWW61", {"4740000": []})
            world.jma.publish("VXKO55", "050000", body)
            heard.append("\n".join(push.text for push in await world.poll(times=2) if "子吉川" in push.headline))
    assert [bool(text) for text in heard] == [True] * 5 + [False, True, False, True]
    assert [number for number, text in enumerate(heard) if "鮎瀬地区" in text] == [2, 3, 4]
    assert "《氾濫発生》子吉川秋田県由利本荘市森子 地先(左岸)【" in heard[4]
    assert "森子 地先からの氾濫: 森子地区\n" in heard[4]
