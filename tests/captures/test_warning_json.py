"""Every captured file of issued warnings."""

import json
from collections import Counter

import pytest

from bot.feeds.warnings.parsing.warning_json import read_map
from criteria.hazards import Hazard, Level
from tests.fakes import sheets
from tests.shared import SHARED, needs_captures

pytestmark = needs_captures
FOLDER = SHARED / "jma/warning_json"
# Areas listed, and how many have each code in force.
FILES = {
    "map_20260926_five_offices": (125, {"03": 1, "10": 1, "29": 3, "14": 36, "21": 10}),
    "mapslice_20260926_011000": (10, {"03": 1, "10": 1, "29": 3, "14": 10, "21": 10}),
    "mapslice_20260926_012000": (32, {}),
    "mapslice_20260926_015000": (20, {}),
    "mapslice_20260926_220000": (37, {}),
    "mapslice_20260926_450000": (26, {"14": 26}),
    "mapslice_20260926_notice": (32, {}),
    "mapslice_20261031_downgrade": (11, {"14": 4, "26": 4, "29": 4}),
    "office_130000": (62, {"29": 1, "14": 8}),
    "office_460100": (31, {"15": 15, "16": 20, "14": 5}),
    "office_474000": (3, {"10": 2, "29": 2, "08": 1, "05": 3, "07": 3, "14": 3}),
}


def body(prefix):
    (path,) = FOLDER.glob(f"{prefix}*")
    return path.read_bytes()


def in_force(prefix):
    return [
        (area, warning)
        for report in read_map(body(prefix)).reports
        for area, state in report.areas.items()
        for warning in state.in_force
    ]


def test_no_file_is_left_out():
    assert len(list(FOLDER.iterdir())) == len(FILES)


@pytest.mark.parametrize("prefix", FILES)
def test_each_file_gives_what_it_says_is_in_force(prefix):
    found = read_map(body(prefix))
    plainly = [
        (item["areaCode"], kind["code"])
        for report in json.loads(body(prefix))
        for item in report["warning"]["class20Items"]
        for kind in item["kinds"]
        if "code" in kind and kind["status"] != "解除"
    ]
    assert [(area, warning.code) for area, warning in in_force(prefix)] == plainly
    assert (
        len({area for report in found.reports for area in report.areas}),
        Counter(code for _, code in plainly),
    ) == FILES[prefix]
    assert found.faults == []


def test_a_downgrade_carries_the_lower_level():
    assert {warning.level for _, warning in in_force("mapslice_20261031") if warning.hazard is Hazard.LANDSLIDE} == {
        Level.ADVISORY
    }


def test_an_advisory_for_the_sea_names_only_the_sea():
    zones = {
        zone for _, warning in in_force("office_460100") if warning.hazard is Hazard.WIND for zone, _ in warning.zones
    }
    assert zones
    assert "陸上" not in zones


def test_the_time_when_level_4_is_expected_is_a_remark_and_not_the_level():
    (surge,) = [warning for _, warning in in_force("office_474000") if warning.hazard is Hazard.SURGE]
    assert surge.level is Level.WARNING
    assert surge.remarks


async def test_a_real_notice_reaches_the_towns_that_it_names_and_no_other(counter):
    await counter.learn_all_japan()
    counter.jma.put("/bosai/warning/data/r8/map.json", body("office_460100"))
    await counter.poll()
    counter.criteria_dir.joinpath("x.txt").write_text("".join(map(_sheet, ("さつま町", "鹿児島市"))), encoding="utf-8")
    await counter.ask("/reload")
    assert "暫定基準" in await counter.ask("さつま町の土砂災害")
    assert "暫定基準" not in await counter.ask("鹿児島市の土砂災害")


def _sheet(name):
    return sheets.text(code="4540200", name=name, district="鹿児島県")
