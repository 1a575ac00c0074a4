"""A reader leaves out the smallest part that it can, and says so without quoting it."""

import io
import json

import pytest

from bot.feeds.amedas.parsing import normals
from bot.feeds.amedas.parsing import readings as amedas
from bot.feeds.outlook import parsing as outlook
from bot.feeds.warnings.parsing import warning_json, xml_reports
from bot.jma import sheet_pages, tables
from bot.jma.errors import JmaError
from criteria.quantities import Quantity
from tests.fakes.jma import WAKKANAI, path_of, report, warning_xml, zipped
from tests.feeds.test_damaged_feeds import JMA
from tests.world import START


@pytest.mark.parametrize(
    ("key", "record", "impossible"),
    [
        ("wind", 72.5, 110),
        ("temp", -41, -55),
        ("humidity", 100, 101),
        ("precipitation1h", 187, 999),
        ("precipitation24h", 1317, 9999),
        ("snow", 1182, 9999),
        ("snow1h", 30, 99),
        ("snow6h", 100, 999),
        ("snow12h", 150, 999),
        ("snow24h", 230, 999),
        ("visibility", 0, -1),
        ("weather", 10, 99),
    ],
)
def test_each_element_has_its_own_bounds(key, record, impossible):
    body = json.dumps({"1": {key: [record, 0]}, "2": {key: [impossible, 0], "windDirection": [4, 0]}})
    found = amedas.read_stations(body.encode(), START)
    assert len(found.readings["1"].values) == 1
    assert (found.readings["2"].values, found.damaged) == ({Quantity.WIND_DIRECTION: 4}, {"2"})


@pytest.mark.parametrize(
    ("read", "good"),
    [
        (tables.read_boxes, {WAKKANAI: {"sw": [45, 141], "ne": [46, 142]}}),
        (tables.read_stations, json.loads(JMA.files[path_of(tables.STATIONS_URL)])),
        (sheet_pages.read_tides, {WAKKANAI: {"class30s": []}}),
        (amedas.read_point, {"20261221040000": {"wind": [3, 0]}}),
    ],
)
def test_a_bad_row_costs_only_itself_and_is_not_quoted(read, good):
    faults, bad = [], {"secret": {"secret": 1}}
    assert len(read(json.dumps(bad | good).encode(), faults)) == len(good)
    assert len(faults) == 1
    assert "secret" not in faults[0]
    with pytest.raises(JmaError, match=r"^[^a-z]+$"):
        read(json.dumps(bad).encode())


def test_a_stray_quote_in_the_addresses_costs_one_row():
    faults, text = [], '都府県振興局,観測所番号,所在地\n"宗谷,11001,稚内市\n宗谷,11016,稚内市開運'
    assert list(tables.read_addresses(zipped({"a.csv": text}), faults)) == ["11016"]
    assert len(faults) == 1


def test_a_bad_line_of_normals_costs_only_itself():
    faults, archive = [], zipped({"nml_amd_d_1.csv": "?\n15,1,0700,30,1991,2020,12,-70,8"})
    assert list(normals.read_normals(io.BytesIO(archive), ["1"], faults)["1"].values()) == [-7]
    assert len(faults) == 1


def test_a_warning_whose_details_are_damaged_is_still_a_warning():
    damaged = report("VPWW58", START, {WAKKANAI: ["05"]})
    damaged["warning"]["class20Items"][0]["kinds"][0]["properties"] = 7
    found = warning_json.read_map(json.dumps([damaged]).encode())
    assert [warning.code for warning in found.reports[0].areas[WAKKANAI].in_force] == ["05"]
    assert found.faults


def test_a_telegram_of_an_unknown_status_is_not_taken_for_a_drill():
    with pytest.raises(JmaError):
        xml_reports.read_xml_report(warning_xml(START, {WAKKANAI: ["05"]}, status="??").encode(), "VPWW58")


def test_an_outlook_with_no_known_class_is_refused():
    body = JMA.files[path_of(outlook.outlook_url("011000"))].replace(b'["01", "30"]', b'["low", "high"]')
    with pytest.raises(JmaError, match="読み取れる内容がありません"):
        outlook.read_outlooks(body)
