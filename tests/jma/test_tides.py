from bot.jma.tides import tide_remark


def test_a_tide_has_its_zone_label_height_and_japanese_time():
    remark = tide_remark("高潮ピーク", "湾内", "潮位", "2.8", "2026-10-22T19:00:00Z")
    assert remark == "湾内 ピーク 潮位2.8m(23日04:00頃)"


def test_what_is_missing_is_left_out():
    assert tide_remark("高潮基準超過", "", "潮位", "2.2", "") == "基準超過 潮位2.2m"
    assert tide_remark("高潮基準超過", "", "潮位", "", "") == ""
