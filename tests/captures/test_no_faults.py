"""What JMA really serves raises no fault, or operators would learn to ignore them."""

import re

from bot.feeds.amedas.parsing import readings as amedas
from bot.feeds.outlook import parsing as outlook
from bot.feeds.warnings.parsing import xml_reports
from bot.jma import tables
from bot.jma.atom import read_feed
from tests.captures.tables import addresses_zip
from tests.shared import SHARED, needs_captures
from tests.world import START

pytestmark = needs_captures


def bodies(pattern):
    found = [path.read_bytes() for path in (SHARED / "jma").glob(pattern)]
    assert found
    return found


def test_no_capture_has_a_part_left_out():
    faults = []
    for pattern, read in {
        "atom/*.xml": read_feed,
        "outlook/*.json": outlook.read_outlooks,
        "amedas_point/*.json": amedas.read_point,
        "tables/area_*.json": tables.read_areas,
        "tables/class20relm*.json": tables.read_boxes,
        "tables/amedastable_2026*.json": tables.read_stations,
    }.items():
        for body in bodies(pattern):
            read(body, faults)
    tables.read_addresses(addresses_zip(), faults)
    for path in (SHARED / "jma").glob("**/*VPWW*.xml"):
        xml_reports.read_xml_report(path.read_bytes(), re.search(r"VPWW\d\d", path.name)[0], faults)
    assert faults == []


def test_no_captured_reading_is_out_of_bounds():
    for body in bodies("amedas_map/*.json"):
        assert not amedas.read_stations(body, START).damaged
