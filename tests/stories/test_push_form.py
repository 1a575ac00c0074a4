"""A push is arranged by event, leads with the reason that it rang, and says what the reader needs next."""

import pytest

from bot.watch.status import Issued
from tests.counter import Counter
from tests.fakes.jma import ASAHIKAWA, WAKKANAI, river_xml
from tests.fakes.outlooks import publish_blizzard
from tests.world import MINUTE, START


@pytest.fixture
async def chat(tmp_path):
    chat = Counter(tmp_path)
    await chat.ask("/subscribe 稚内 旭川")
    yield chat
    await chat.app.close()


async def issue(chat, group, areas, **extra):
    chat.clock.advance(MINUTE)
    chat.jma.issue(group, areas, **extra)
    return (await chat.poll()).splitlines()


async def test_towns_that_share_a_change_share_a_line_and_time_and_office_stand_once(chat):
    lines = await issue(chat, "VPWW61", {WAKKANAI: ["14", "20"], ASAHIKAWA: ["14"]})
    assert lines[:3] == ["🟨 雷注意報 旭川市・稚内市【気象庁発表】", "04:01 稚内地方気象台", "🟨 濃霧注意報 稚内市"]


async def test_a_rise_that_rings_leads_a_fall_from_a_graver_level(chat):
    await issue(chat, "VPWW55", {WAKKANAI: [], ASAHIKAWA: ["33"]})
    lines = await issue(chat, "VPWW55", {WAKKANAI: ["03"], ASAHIKAWA: ["43"]})
    assert lines[0] == "🟥 稚内市 レベル3大雨警報【気象庁発表】"
    assert "🟪 レベル4大雨危険警報に引き下げ 旭川市" in lines
    assert "解除" not in "".join(lines)


async def test_the_end_of_a_warning_leads_a_new_advisory_and_names_what_goes_on(chat):
    await issue(chat, "VPWW59", {WAKKANAI: ["07"]})
    await issue(chat, "VPWW58", {WAKKANAI: ["05"]})
    chat.jma.issue("VPWW61", {WAKKANAI: ["14"]})
    lines = await issue(chat, "VPWW58", {WAKKANAI: ["13"]})
    assert lines[0] == "🟨 稚内市 暴風警報 解除→風雪注意報【気象庁発表】"
    assert "継続中: 波浪警報" in lines


async def test_a_river_that_falls_says_lifted_only_once_it_is_no_warning(chat):
    headlines = []
    for code in ("40", "30", "20"):
        chat.clock.advance(MINUTE)
        chat.jma.publish("VXKO50", "011000", river_xml(chat.clock.now(), code, [WAKKANAI]))
        headlines.append((await chat.poll()).splitlines()[0])
    assert headlines[1:] == [
        "🟥 稚内市 合成川 レベル3氾濫警報に引き下げ【気象庁発表】",
        "🟨 稚内市 合成川 レベル3氾濫警報 解除→レベル2氾濫注意報【気象庁発表】",
    ]


async def test_level_4_has_jmas_headline_the_rain_and_the_map_for_rain(chat):
    chat.jma.observe({"11016": {"precipitation1h": 62.5, "precipitation24h": 288}})
    assert "厳重に警戒" not in "".join(await issue(chat, "VPWW55", {WAKKANAI: ["03"]}, headlineText="厳重に警戒。"))
    lines = await issue(chat, "VPWW55", {WAKKANAI: ["43"]}, headlineText="厳重に警戒。")
    assert lines[2:4] == ["厳重に警戒。", "雨量: 稚内 1時間62.5mm、24時間288mm(04:00)"]
    assert lines[4].endswith("elements:inund")


@pytest.mark.parametrize(
    ("classes", "expected"),
    [
        ("30 30 20", "見通し: 警報級は10時まで、最大風速20m/s"),
        ("20 30 20", "見通し: 警報級は7時から10時まで、最大風速20m/s"),
        ("30 30 00", "見通し: 警報級は少なくとも10時まで、最大風速20m/s"),
        ("30 20 30", "見通し: 警報級は7時まで(10時から再び)、最大風速20m/s"),
        ("20 20 01", "基準: 平均風速 陸上20m/s以上、宗谷海峡25m/s以上(雪による視程障害を伴う)"),
    ],
)
async def test_a_warning_says_until_when_the_outlook_keeps_its_class(tmp_path, classes, expected):
    chat = Counter(tmp_path)
    chat.jma.forecast(classes)
    await chat.ask("/subscribe 稚内")
    await chat.poll()
    assert (await issue(chat, "VPWW58", {WAKKANAI: ["02"]}))[2] == expected
    await chat.app.close()


@pytest.mark.parametrize(("in_force", "rings"), [("15", True), ("05", False), ("02", False)])
async def test_a_storm_with_snow_is_one_item_that_rings_only_without_a_warning(subscribed, in_force, rings):
    subscribed.jma.issue("VPWW58", {WAKKANAI: [in_force]})
    await subscribed.poll()
    await subscribed.observe({"wind": 26.1, "windDirection": 12, "temp": -2, "precipitation1h": 2}, station="11001")
    push = subscribed.telegram.sent[-1]
    assert push.text.splitlines()[:2] == [
        "📈【観測】稚内市 宗谷岬で26.1m/s",
        "04:10 西の風。暴風・暴風雪の目安25m/sに到達",
    ]
    assert (push.text.count("📈"), push.loud) == (1, rings)


async def test_a_fall_through_two_levels_gives_each_figure_to_its_own_criterion(subscribed):
    await subscribed.observe(*({"wind": speed} for speed in (26.1, 5, 5, 5, 5)), station="11001")
    assert "暴風の基準、強風の目安15m/sを下回りました" in subscribed.telegram.sent[-1].text


def test_a_status_stored_before_headlines_were_kept_still_opens():
    row = {"level": 4, "at": START, "group": "VPWW55", "office": "稚内地方気象台", "issuance": ["43", "rain", 4]}
    assert Issued.model_validate(row).headline == ""


async def test_a_zone_of_the_outlook_that_is_damaged_may_last_longer(counter):
    publish_blizzard(counter.jma, {"風危険度": {"陸上": "30 30 20 20 20 01 01 01", "宗谷海峡": "30 30"}})
    await counter.ask("/subscribe 稚内")
    await counter.poll()
    assert "警報級は少なくとも12時まで" in (await issue(counter, "VPWW58", {WAKKANAI: ["02"]}))[2]
