import pytest

from bot.feeds.warnings.parsing.tides import read_tide
from bot.wording.water import tide_lines
from tests.world import START


def test_a_tide_has_its_zone_label_height_and_japanese_time():
    tide = read_tide("高潮ピーク", "湾内", "潮位", "2.8", "2026-10-22T19:00:00Z")
    assert tide_lines([tide], START) == "予想潮位(湾内): ピーク 2.8m(10/23 04:00頃)"


def test_a_tide_without_a_time_keeps_its_height():
    assert tide_lines([read_tide("高潮基準超過", "", "潮位", "2.2", "")], START) == "予想潮位: 基準超過 2.2m"


@pytest.mark.parametrize("metres", ["", "不明", "nan"])
def test_a_tide_without_a_height_is_left_out(metres):
    assert read_tide("高潮基準超過", "", "潮位", metres, "") is None
