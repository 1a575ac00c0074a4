"""早期注意情報 as JMA sent it, and JMA's own samples."""

import json

import pytest

from bot.feeds.early_warning.parsing import read_early_warning, region_codes
from bot.feeds.early_warning.values import Likelihood
from criteria.hazards import Hazard
from tests.shared import SHARED, needs_captures

pytestmark = needs_captures
FOLDER = SHARED / "jma/early_warning"


@pytest.mark.parametrize(
    ("name", "regions", "hazards"),
    [
        ("VPFD61_20261111T1700_tokyo_wave_medium", 4, {Hazard.WAVE}),
        ("VPFD61_20261117T1100_kochi_calm", 3, set()),
        ("VPFW60_20261111T1700_tokyo_calm", 4, set()),
        ("VPFW60_20261117T1100_kochi_calm_prefecture_code", 1, set()),
        ("SAMPLE_VPFD61_medium", 1, {Hazard.RAIN, Hazard.LANDSLIDE}),
        ("SAMPLE_VPFW60_high_medium", 1, {Hazard.RAIN, Hazard.WIND, Hazard.WAVE, Hazard.SURGE}),
    ],
)
def test_each_report_is_read_whole(name, regions, hazards):
    faults, raised = [], set()
    report = read_early_warning((FOLDER / f"{name}.xml").read_bytes(), faults)
    for region in report.values():
        raised |= {hazard for hazard, steps in region.steps.items() if any(s.rank is not Likelihood.LOW for s in steps)}
    assert (len(report), raised, faults) == (regions, hazards, [])


def test_every_weekly_area_leads_to_its_own_regions_and_no_others():
    class10s = json.loads((SHARED / "jma/tables/area_2026-03-12.json").read_bytes())["class10s"]
    weekly = json.loads((FOLDER / "week_area05_2022.json").read_bytes())
    in_use = {code for codes in weekly.values() for code in codes}
    for class10, codes in weekly.items():
        assert in_use.intersection(region_codes(class10, class10s[class10]["parent"])) == set(codes)
