"""Gauges, tides and 継続, on synthetic reports."""

import json

import pytest

from bot.feeds.warnings.comparing import compare
from bot.feeds.warnings.parsing.warning_json import MAP_URL, read_map
from bot.feeds.warnings.parsing.xml_reports import read_xml_report
from bot.watch.status import Issued
from bot.wording.water import all_gauges
from tests.fakes.jma import ASAHIKAWA, KOSAI, SHINHIDAKA, WAKKANAI, report
from tests.fakes.water import flood_xml, surge_report
from tests.world import MINUTE, START


def test_gauges_come_gravest_first_and_what_is_missing_is_not_zero():
    gauges = {"甲": [None] * 3, "乙": [("-0.04", 0), ("?", 0)], "中流橋": [("4.10", 3), ("9.90", 4), ("10.20", 4)]}
    forecast = read_xml_report(flood_xml(START, "40", "", gauges).encode(), "VXKO50")
    assert all_gauges(forecast.issuance.gauges, START).splitlines() == [
        "・中流橋の水位 4.10m(04:00)→予想の最高 10.20m(06:00) 氾濫危険水位は4.50m",
        "・乙の水位 -0.04m(04:00)",
        "・甲の水位 欠測",
    ]


async def test_a_surge_warning_for_many_towns_gives_the_highest_tide(counter):
    for town in ("稚内", "旭川", "新ひだか", "湖西"):
        await counter.ask(f"/subscribe {town}")
    peaks = {WAKKANAI: "1.8", ASAHIKAWA: "1.9", SHINHIDAKA: "2.4", KOSAI: "2.0"}
    counter.jma.put(MAP_URL, [surge_report(START, peaks)])
    counter.clock.advance(MINUTE)
    assert "予想潮位(最も高い新ひだか町): 基準超過 1.2m(06:00頃)、ピーク 2.4m(08:00頃)" in await counter.poll()


def wind(status):
    wire = report("VPWW58", START, {WAKKANAI: ["05"]})
    wire["warning"]["class20Items"][0]["kinds"][0]["status"] = status
    return read_map(json.dumps([wire]).encode()).reports[0]


@pytest.mark.parametrize(("status", "continued"), [("発表", False), ("継続", True)])
def test_only_a_warning_first_seen_as_continued_is_marked_so(status, continued):
    [first] = compare(wind(status), WAKKANAI, {})
    assert first.status.continued is continued
    assert compare(wind("継続"), WAKKANAI, {first.subject.key: first.status}) == []


def test_a_status_stored_without_the_newer_fields_still_opens():
    [change] = compare(wind("発表"), WAKKANAI, {})
    stored = change.status.model_dump(mode="json", exclude={"continued", "worsened"})
    stored["issuance"] = stored["issuance"][:10]
    assert Issued.model_validate_json(json.dumps(stored)) == change.status
