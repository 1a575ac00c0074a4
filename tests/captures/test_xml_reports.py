"""Every captured telegram, JMA's samples, the feed and the outlook."""

import re
from collections import Counter
from datetime import datetime, timedelta

import pytest

from bot.feeds.outlook.parsing import read_outlooks
from bot.feeds.warnings.parsing.xml_reports import read_xml_report
from bot.jma.atom import read_feed
from bot.reports import ExpectedFigure
from criteria.hazards import Hazard
from tests.counter import Counter as Chat
from tests.shared import SHARED, needs_captures

pytestmark = needs_captures
FILES = [path for folder in ("warning_xml", "xml_samples") for path in sorted((SHARED / "jma" / folder).glob("*.xml"))]
# Areas listed, and how many have each code in force.
WARNINGS = {
    "VPWW55_013000": (19, {"10": 1}),
    "fukui_20260830T0651": (17, {"33": 3, "43": 2, "03": 3, "10": 1}),
    "fukui_20260830T1140": (17, {"43": 5, "03": 4, "10": 2}),
    "fukui_20260830T2004": (17, {}),
    "VPWW56_120000": (54, {"49": 1, "29": 37}),
    "VPWW56_150000": (30, {"29": 1}),
    "VPWW57_370000": (17, {}),
    "okinawa_20260531": (34, {"19": 1}),
    "okinawa_20260601": (34, {}),
    "VPWW58_012000": (32, {}),
    "VPWW58_130000": (62, {"15": 2}),
    "VPWW58_460100": (31, {"15": 31}),
    "VPWW59_130000": (62, {"16": 2}),
    "VPWW61_016000": (52, {"14": 52, "20": 52}),
    "VPWW61_150000": (30, {"14": 8}),
    "15_16_01": (10, {"49": 1, "09": 1, "29": 8}),
    "15_16_02": (25, {"48": 3, "08": 2}),
    "15_16_03": (10, {"43": 1, "03": 1, "10": 8}),
    "15_16_04": (10, {"05": 2, "15": 8}),
    "15_16_05": (10, {"07": 2, "16": 7}),
    "15_16_06": (10, {"06": 2, "12": 8}),
    "15_16_07": (10, {"14": 1, "17": 1, "20": 1, "21": 1, "22": 1, "23": 2, "24": 1, "25": 1, "26": 1}),
    "15_16_08": (10, {"48": 4}),
    "15_17_01_251222_VPWW55": (19, {"03": 10, "10": 5}),
    "15_17_01_251222_VPWW56": (19, {"29": 13, "49": 2}),
}
# The river and its level, and how many towns are named.
RIVERS = {
    "natorigawa": (None, 3),
    "taiheigawa_20260730T0150": (("太平川", 3), 1),
    "taiheigawa_20260730T0630": (None, 1),
    "zenpukujigawa": (None, 2),
    "16_08_01": (("小矢部川", 2), 5),
    "16_09_01": (("牛津川", 3), 5),
    "16_10_01": (("緑川水系", 4), 7),
    "16_11_01": (("最上川中流", 5), 7),
    "16_12_01": (("利根川上流部", 5), 33),
    "16_13_01": (("利根川中流部", 3), 0),
    "16_14_01": (None, 3),
}
IGNORED = {
    "VPBS50": "a briefing, not a state",
    "VXWW50": "the older form of VPWW56",
    "VPWP50": "the outlook is read as JSON",
}


def path_of(part):
    (path,) = [path for path in FILES if part in path.name]
    return path


def type_of(part):
    return re.search(r"V[A-Z]{3}\d\d|$", path_of(part).name)[0] or "VXKO50"


def read(part):
    return read_xml_report(path_of(part).read_bytes(), type_of(part))


def test_no_file_is_left_out():
    assert sorted(map(path_of, (*WARNINGS, *RIVERS, *IGNORED))) == sorted(FILES)


@pytest.mark.parametrize("part", WARNINGS)
def test_a_warning_xml_gives_what_it_says_is_in_force(part):
    report, text = read(part), path_of(part).read_text(encoding="utf-8")
    towns = text[text.rindex('<Warning type="気象警報・注意報（市町村等）"') :].partition("</Warning>")[0]
    plainly = Counter(
        code for code, status in re.findall(r"<Code>(\d\d)</Code>\s*<Status>(.+?)<", towns) if status != "解除"
    )
    assert Counter(warning.code for state in report.areas.values() for warning in state.in_force) == plainly
    assert (len(report.areas), plainly) == WARNINGS[part]


@pytest.mark.parametrize("part", RIVERS)
def test_a_river_xml_gives_its_level_and_towns(part):
    forecast = read(part)
    assert (forecast.issuance and (forecast.issuance.river, forecast.issuance.level), len(forecast.cities)) == RIVERS[
        part
    ]


@pytest.mark.parametrize("part", IGNORED)
def test_other_types_are_ignored_on_purpose(part):
    assert read(part) is None


def test_figures_come_with_their_zones():
    (wind,) = read("15_16_04").areas["0121400"].in_force
    assert wind.figures == (
        ExpectedFigure("最大風速", "13", "m/s", "陸上"),
        ExpectedFigure("最大風速", "25", "m/s", "宗谷海峡"),
    )
    assert dict(wind.zones) == {"陸上": 2, "宗谷海峡": 3}


def test_the_feed_gives_every_entry_once():
    entries = read_feed(next((SHARED / "jma/atom").glob("*.xml")).read_bytes()).entries
    assert len({entry.url for entry in entries}) == 34
    assert (entries[-1].office, entries[-1].updated.isoformat()) == ("472000", "2026-11-11T13:57:38+00:00")


def test_the_outlook_gives_every_hazard_with_its_steps():
    outlooks = read_outlooks(next((SHARED / "jma/outlook").glob("*.json")).read_bytes())
    assert len(outlooks) == 4
    for outlook in outlooks.values():
        assert outlook.issued.isoformat() == "2026-09-27T23:00:00+09:00"
        wind = next(series for series in outlook.series if series.hazard is Hazard.WIND)
        assert {step.end - step.start for step in wind.steps} == {timedelta(hours=3)}
        assert {figure.label for step in wind.steps for figure in step.figures} == {"最大風速"}


@pytest.mark.parametrize(
    ("town", "office", "parts", "headlines"),
    [
        (
            "福井市",
            "180000",
            ("fukui_20260830T0651", "fukui_20260830T1140", "fukui_20260830T2004"),
            [
                "⬛ 福井市 レベル5大雨特別警報",
                "🟪 福井市 レベル4大雨危険警報に引き下げ",
                "⬜ 福井市 レベル4大雨危険警報 解除",
            ],
        ),
        (
            "秋田市",
            "050000",
            ("taiheigawa_20260730T0150", "taiheigawa_20260730T0630"),
            ["🟥 秋田市 太平川 レベル3氾濫警報", "⬜ 秋田市 太平川 レベル3氾濫警報 解除"],
        ),
    ],
)
async def test_a_real_sequence_plays_through(tmp_path, town, office, parts, headlines):
    times = [
        datetime.fromisoformat(re.search("<DateTime>(.+?)<", path_of(part).read_text(encoding="utf-8"))[1])
        for part in parts
    ]
    chat, heard = Chat(tmp_path, times[0] - timedelta(minutes=1)), []
    await chat.learn_all_japan()
    await chat.ask(f"/subscribe {town}")
    for part, at in zip(parts, times, strict=True):
        chat.clock.advance(at - chat.clock.now())
        chat.jma.publish(type_of(part), office, path_of(part).read_bytes())
        heard += re.findall("(.+)【気象庁発表】", await chat.poll() + await chat.poll())
    await chat.app.close()
    assert heard == headlines
