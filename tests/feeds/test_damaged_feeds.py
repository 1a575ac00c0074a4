"""Whatever JMA sends, a parser gives a result or a JmaError."""

import contextlib
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.clock import ManualClock
from bot.feeds.amedas.parsing import readings as amedas
from bot.feeds.outlook import parsing as outlook
from bot.feeds.warnings.parsing import warning_json, xml_reports
from bot.jma import sheet_pages, tables
from bot.jma.atom import read_feed
from bot.jma.errors import JmaError
from tests.fakes.jma import WAKKANAI, FakeJma, path_of, report, river_xml, warning_xml
from tests.world import START

JMA = FakeJma(ManualClock(START))
JMA.tables()
JMA.forecast("01 30")
JMA.observe({"11016": {"wind": 3, "snow12h": 4}})
JMA.past("11016", START, START, lambda at: {"wind": 3})
JMA.issue("VPWW58", {WAKKANAI: [("05", {"陸上": "30"})]})
JMA.put(sheet_pages.TIDES_URL, {WAKKANAI: {"class30s": [{"standard": {"level4": 100}}]}})
JMA.put(tables.outline_url(WAKKANAI), {"coordinates": [[[141, 45], [143, 45], [143, 46]]]})
JMA.publish("VPWW58", "011000", "")
JSON_READERS = {
    warning_json.MAP_URL: warning_json.read_map,
    outlook.outlook_url("011000"): outlook.read_outlooks,
    amedas.map_url(START): lambda body: amedas.read_map(body, START),
    amedas.point_url("11016", amedas.block_of(START)): amedas.read_point,
    tables.AREAS_URL: tables.read_areas,
    tables.BOXES_URL: tables.read_boxes,
    tables.STATIONS_URL: tables.read_stations,
    tables.outline_url(WAKKANAI): tables.read_outline,
    sheet_pages.TIDES_URL: sheet_pages.read_tides,
}
BYTE_READERS = [
    (JMA.files[path_of(xml_reports.FEED_URL)], read_feed),
    (
        warning_xml(START, {WAKKANAI: ["05"]}, wind=20).encode(),
        lambda body: xml_reports.read_xml_report(body, "VPWW58"),
    ),
    (river_xml(START, "30", [WAKKANAI]).encode(), lambda body: xml_reports.read_xml_report(body, "VXKO50")),
    (JMA.files[path_of(amedas.LATEST_TIME_URL)], amedas.read_latest_time),
    (JMA.files[path_of(tables.ADDRESSES_URL)], tables.read_addresses),
]
ODD = [
    None,
    True,
    -1,
    1e308,
    10**30,
    "",
    "x",
    "9999-12-31T23:59:59-23:00",
    "P999999999999D",
    [],
    [[]],
    [None, None],
    {},
    {"": None},
]


def variations(node):
    """The same JSON with one value, anywhere in it, swapped for an odd one or taken out."""
    yield from ODD
    for key in list(node)[:6] if isinstance(node, dict) else range(len(node))[:2] if isinstance(node, list) else ():
        for value in (*variations(node[key]), ...):
            changed = node.copy()
            changed[key] = value
            if value is ...:
                del changed[key]
            yield changed


@pytest.mark.parametrize("url", JSON_READERS, ids=path_of)
def test_json_with_any_one_value_wrong(url):
    outcomes = set()
    for variation in variations(json.loads(JMA.files[path_of(url)])):
        try:
            JSON_READERS[url](json.dumps(variation).encode())
            outcomes.add("read")
        except JmaError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}


@settings(max_examples=500)
@given(st.sampled_from(BYTE_READERS), st.integers(0, 900), st.integers(0, 20), st.binary(max_size=4))
def test_any_bytes_changed(sample, at, length, insert):
    body, read = sample
    assert read(body)
    with contextlib.suppress(JmaError):
        read(body[:at] + insert + body[at + length :])


@pytest.mark.parametrize(
    "doctype",
    ['<!DOCTYPE r [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]>', '<!DOCTYPE r [<!ENTITY b SYSTEM "entity.txt">]>'],
)
def test_xml_with_entities_is_refused(doctype):
    with pytest.raises(JmaError, match="XMLとして読めません"):
        xml_reports.read_xml_report(f"{doctype}<Report>&b;</Report>".encode(), "VPWW58")


def test_one_unreadable_report_leaves_the_others_standing():
    found = warning_json.read_map(
        json.dumps([{"dataTypeCode": "VPWW55"}, report("VPWW58", START, {WAKKANAI: ["05"]})]).encode()
    )
    assert ([report.group for report in found.reports], len(found.faults)) == (["VPWW58"], 1)
