from datetime import timedelta

from criteria.history import DAY
from tests.fakes.jma import WAKKANAI


async def test_now_gives_what_is_in_force_the_margins_the_outlook_and_then_a_picture(world):
    world.jma.issue("VPWW59", {WAKKANAI: ["07"]})
    world.jma.past("11016", world.clock.now() - DAY, world.clock.now(), lambda at: {"wind": 9})
    world.jma.observe({"11016": {"wind": 11.5, "windDirection": 16, "snow12h": 29, "visibility": 9000}})
    world.jma.forecast("20 30")
    words, picture = await world.say("/now 稚内")
    lines = words.text.splitlines()
    assert "🟥 波浪警報 04:00から" in lines
    nearest = lines.index("【観測】04:00(1分以内)") + 1
    assert lines[nearest : nearest + 4] == [
        "・稚内 12時間降雪の深さ 29cm",
        "大雪注意報の基準 30cmまであと1cm",
        "・稚内 北の風 11.5m/s",
        "強風注意報の基準 13m/sまであと1.5m/s",
    ]
    assert "🟥 暴風 警報級 21日7時〜10時(陸上) 最大風速 陸上20m/s" in lines
    assert "視程" not in words.text
    (details,) = await world.press(words, "詳しく")
    rest = ("視程 9000m", "観測できないもの: 波浪", "area_code=0121400", "/bosai/risk/#zoom")
    assert all(part in details.text for part in rest)
    assert picture.photo.startswith(b"\x89PNG")


async def test_with_jma_down_now_says_unknown_and_never_calm(world):
    world.jma.fail("")
    (words,) = await world.say("/now 稚内")
    assert "確認できていません" in words.text
    assert words.text.count("不明です") == 2
    assert "ありません" not in words.text


async def test_old_readings_are_shown_as_unknown(subscribed):
    await subscribed.observe({"wind": 3})
    subscribed.clock.advance(timedelta(hours=1))
    (words,) = await subscribed.say("/now")
    assert "最後の観測値は04:10(60分前)" in words.text
    assert "あと" not in words.text


async def test_a_hazard_with_no_station_in_reach_is_said_to_have_none(counter):
    counter.jma.observe({"50456": {"wind": 3}})
    await counter.ask("/now 湖西")
    assert "近くに観測所がないもの: 大雪、なだれ" in await counter.press("詳しく")


async def test_history_lists_the_changes_newest_first(subscribed):
    for codes in (["05"], ["15"], []):
        subscribed.jma.issue("VPWW58", {WAKKANAI: codes})
        await subscribed.poll()
    await subscribed.observe({"wind": 14})
    assert (await subscribed.ask("/history")).text.splitlines()[1:5] == [
        "12/21 04:10 📈 強風注意報の基準に到達 沼川 平均風速 14.0m/s【観測】",
        "12/21 04:03 ⬜ 強風注意報 解除【気象庁発表】",
        "12/21 04:02 🟨 暴風警報 解除→強風注意報【気象庁発表】",
        "12/21 04:01 🟥 暴風警報【気象庁発表】",
    ]


async def test_a_notice_of_provisional_criteria_is_shown_for_the_towns_it_names(counter):
    notice = "地震で揺れの大きかった稚内市では、土砂災害の基準を引き下げた暫定基準で運用しています。"
    counter.jma.issue("VPWW56", {WAKKANAI: [], "0120400": []}, notice=notice)
    await counter.poll()
    assert notice in await counter.ask("稚内の土砂災害")
    assert "暫定基準" not in await counter.ask("旭川の土砂災害")


async def test_a_margin_to_about_zero_names_the_range_that_it_is_measured_to(counter):
    counter.jma.observe({"11016": {"temp": -3.7}})
    await counter.ask("/now 稚内")
    assert "気温 -3.7℃(基準 0℃くらい[-1〜1℃]まであと2.7℃)" in await counter.press("詳しく")
