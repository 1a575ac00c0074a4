"""/now on one screen, with rain. All weather here is synthetic."""

from datetime import timedelta

import pytest

from bot.facts.records import Records
from bot.features.now.facts.situation import gather
from bot.features.now.wording.chart import chart_of
from bot.features.settings.wording import menu
from bot.preferences import Preferences
from criteria.history import DAY
from tests.fakes.jma import WAKKANAI, river_xml
from tests.screen import screen_lines

ASAHIKAWA, MIZUHO = "0120400", "12457"
DOWNPOUR = {"precipitation10m": 12, "precipitation1h": 62.5, "precipitation3h": 130, "precipitation24h": 288}


async def test_the_worst_storm_fits_the_screen_and_loses_no_warning(subscribed):
    jma, now = subscribed.jma, subscribed.clock.now()
    zones = {"陸上": "20", "宗谷海峡": "30", "オホーツク海": "30"}
    notice = "地震で揺れの大きかった稚内市では、土砂災害の基準を通常より引き下げた暫定基準で運用しています。" * 2
    groups = {55: ["43"], 56: ["49"], 57: ["48"], 58: [("05", zones)], 59: [("07", zones)], 61: ["14", "20", "17"]}
    for group, kinds in groups.items():
        jma.issue(f"VPWW{group}", {WAKKANAI: kinds}, notice=notice)
    jma.publish("VXKO50", "011000", river_xml(now, "40", [WAKKANAI]))
    jma.observe({"11016": {"wind": 26, "windDirection": 12, "temp": 24, "visibility": 150, **DOWNPOUR}})
    jma.forecast("30 30 20")
    await subscribed.poll()
    words, picture = await subscribed.say("/now")
    assert screen_lines(words.text) <= 26
    assert words.text.count("04:01から") == 9
    for part in (
        "雨量: 稚内 1時間62.5mm、24時間288mm",
        "📈 稚内 西の風 26.0m/s",
        "暴風 警報級 21日10時まで",
        "お知らせ",
    ):
        assert part in words.text
    assert "℃" not in words.text
    assert picture.photo.startswith(b"\x89PNG")
    (details,) = await subscribed.press(words, "詳しく")
    assert notice in details.text
    assert all(f"elements:{layer}" in details.text for layer in ("inund", "land", "flood"))
    assert "10分12mm、1時間62.5mm、3時間130mm、24時間288mm" in details.text


async def test_a_change_of_zones_does_not_move_the_time_of_issue(subscribed):
    for zones in ({"宗谷海峡": "30"}, {"宗谷海峡": "30", "陸上": "30"}):
        subscribed.jma.issue("VPWW58", {WAKKANAI: [("05", zones)]})
        await subscribed.poll()
    assert "暴風警報(宗谷海峡、陸上) 04:01から" in (await subscribed.say("/now"))[0].text


async def test_a_calm_day_has_a_line_of_plain_readings_and_no_margins(counter):
    counter.jma.observe({"11016": {"wind": 2, "windDirection": 16, "temp": 21}})
    reply = await counter.ask("/now 稚内")
    assert "・稚内: 北の風 2.0m/s、気温 21.0℃" in reply
    assert "まであと" not in reply


async def test_a_station_that_measures_only_rain_speaks_when_it_is_the_wettest(counter):
    counter.jma.observe({MIZUHO: DOWNPOUR, "12442": {"precipitation1h": 3, "precipitation24h": 300}})
    assert "雨量: 瑞穂 1時間62.5mm、24時間288mm(04:00)" in await counter.ask("/now 旭川")


@pytest.mark.parametrize(
    ("sums", "line"),
    [
        ({"precipitation1h": [0, 6], "precipitation24h": [0, None]}, "雨量: 不明"),
        (
            {"precipitation1h": 999, "precipitation24h": [80, 4]},
            "雨量: 高鍋 1時間は不明、24時間80mm以上(04:00、区域外)",
        ),
    ],
)
async def test_a_flagged_or_impossible_sum_is_unknown_and_never_zero(counter, sums, line):
    counter.jma.issue("VPWW55", {"4540200": ["03"]})
    counter.jma.observe({"87293": {"wind": 3, **sums}, "87331": {"wind": 3, **sums}})
    assert line in (await counter.ask("/now 新富")).replace("西都", "高鍋")


async def test_the_picture_has_a_bar_for_each_hour_of_rain_and_no_graph_that_is_far_from_its_criterion(counter):
    now, records = counter.clock.now(), Records(counter.app.store, counter.clock, counter.app.catalogue)
    counter.jma.past(MIZUHO, now - DAY, now, lambda at: {"precipitation1h": [0, 6] if at.hour == 2 else at.hour})
    counter.jma.observe({MIZUHO: DOWNPOUR, "12442": {"wind": 2, "temp": 24}})
    await counter.ask("/now 旭川")
    chart = chart_of(gather(records, records.catalogue.gazetteer.area(ASAHIKAWA), Preferences()))
    assert chart.rain.amounts == [*range(5, 24), 0, 1, None, 3, 62.5]
    assert chart.graphs == []


async def test_a_rain_gauge_that_is_switched_off_in_settings_is_not_shown(world):
    world.jma.observe({MIZUHO: DOWNPOUR, "12442": {"precipitation1h": 3}})
    await world.say("/subscribe 旭川")
    (page,) = await world.press(await world.ask("/settings"), menu.STATIONS)
    await world.press(page, menu.switch("瑞穂", on=True))
    assert "雨量: 旭川 1時間3mm" in (await world.say("/now"))[0].text


async def test_old_rainfall_is_not_shown(subscribed):
    await subscribed.observe(DOWNPOUR)
    subscribed.clock.advance(timedelta(hours=1))
    assert "mm" not in (await subscribed.say("/now"))[0].text


async def test_history_says_lifted_only_when_no_warning_is_left(subscribed):
    for code in ("32", "05", "02", "15"):
        subscribed.jma.issue("VPWW58", {WAKKANAI: [code]})
        await subscribed.poll()
    assert (await subscribed.ask("/history")).text.splitlines()[1:-1] == [
        "12/21 04:04 🟨 暴風雪警報 解除→強風注意報【気象庁発表】",
        "12/21 04:03 🟥 暴風雪警報に切り替え【気象庁発表】",
        "12/21 04:02 🟥 暴風警報に引き下げ【気象庁発表】",
        "12/21 04:01 ⬛ 暴風雪特別警報【気象庁発表】",
    ]
