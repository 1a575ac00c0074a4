"""The districts that may flood, on synthetic reports."""

import json

import pytest

from bot.feeds.warnings.parsing.xml_reports import read_xml_report
from bot.places.area import Area
from bot.reports import Issuance
from bot.watch.rivers import has_worsened, overflow_places
from bot.watch.status import Issued
from bot.wording.water import flood_districts
from tests.fakes.water import appendix, by_gauge, by_overflow, flood_xml
from tests.world import START

GAUGES = {"低橋": [("1.0", 2)], "高橋": [("5.0", 4)], "欠橋": [None]}
TOWN, NEIGHBOUR = Area("0190100", "甲町"), Area("0190200", "乙町")
OVERFLOW = "《氾濫発生》氾濫が発生　氾濫発生箇所：合成川川端　地先（左岸）"


def issuance_with(districts, headline="") -> Issuance:
    return read_xml_report(flood_xml(START, "51", headline, GAUGES, districts).encode(), "VXKO50").issuance


def test_a_town_is_told_its_own_districts_gravest_first_and_without_a_town_all_are_named():
    issuance = issuance_with(
        by_gauge(
            ("低橋", "甲町", TOWN.code, "山手"),
            ("高橋", "甲町", TOWN.code, "本町、川端　上 新田（東、西） 本町"),
            ("高橋", "乙町", NEIGHBOUR.code, "原野"),
            ("高橋", "丙町", "0190300", "-"),
        )
    )
    assert flood_districts(issuance, [TOWN]).splitlines()[1:] == [
        "・高橋観測所の区間: 本町、川端 上、新田(東、西)",
        "・低橋観測所の区間: 山手",
    ]
    assert "・高橋観測所の区間: 乙町の原野" in flood_districts(issuance).splitlines()
    assert flood_districts(issuance, [Area("0190300", "丙町")]) == ""


def test_a_brief_list_is_bounded_and_counts_the_rest_and_a_silent_gauge_is_not_left_out():
    names = [f"第{number}地区" for number in range(100, 300)]
    zones = [("低橋", "山手"), ("欠橋", "浜"), ("高橋", " ".join(names))]
    issuance = issuance_with(by_gauge(*((gauge, "甲町", TOWN.code, districts) for gauge, districts in zones)))
    assert flood_districts(issuance, [TOWN], brief=True).splitlines()[1:] == [
        f"・高橋観測所の区間: {'、'.join(names[:17])}",
        "・欠橋観測所の区間: 浜",
        "ほか184地区は /now の「詳しく」へ",
    ]
    assert "、".join(names) in flood_districts(issuance, [TOWN])


@pytest.mark.parametrize(
    ("address", "area"),
    [
        ("山形県北村山郡大石田町", Area("0634100", "大石田町")),
        ("群馬県佐波郡玉村町", Area("1046400", "玉村町")),
        ("北海道余市郡余市町", Area("0140800", "余市町")),
        ("栃木県芳賀郡市貝町", Area("0934400", "市貝町")),
        ("奈良県大和郡山市", Area("2920300", "大和郡山市")),
        ("福島県郡山市", Area("0720301", "郡山市")),
        ("三重県四日市市", Area("2420200", "四日市市")),
        ("新潟県十日町市", Area("1521000", "十日町市")),
        ("宮城県仙台市", Area("0410001", "仙台市東部")),
        ("東京都足立区", Area("1312100", "足立区")),
    ],
)
def test_an_address_in_the_appendix_is_cut_after_its_town(address, area):
    issuance = issuance_with(appendix("高橋", f"{address}市場町 {address}郡元村 大阪府堺市浜"))
    assert flood_districts(issuance, [area]).endswith("市場町、郡元村")
    assert issuance.flood_zones[0].districts == ("市場町", "郡元村")


def test_a_town_that_an_overflow_may_reach_is_told_so_even_without_districts():
    issuance = issuance_with(by_overflow("川端　地先", "甲町", TOWN.code, "-"), OVERFLOW)
    assert flood_districts(issuance, [TOWN], brief=True).endswith("・川端 地先からの氾濫: 甲町(地区名の記載なし)")


def test_an_overflow_stored_without_districts_is_known_and_one_that_only_the_body_names_is_news():
    known = by_overflow("川端　地先", "甲町", TOWN.code, "川端")
    same = issuance_with(known, OVERFLOW)
    stored = Issued(level=5, at=START, group="river:1", office="", issuance=same).model_dump(mode="json")
    stored["issuance"] = stored["issuance"][:12]
    old = Issued.model_validate_json(json.dumps(stored)).issuance
    assert not old.flood_zones and not has_worsened(old, same)
    worse = issuance_with(known + by_overflow("原野", "乙町", NEIGHBOUR.code, "原野"), OVERFLOW)
    assert overflow_places(worse) == ["合成川川端 地先(左岸)", "原野"]
    assert has_worsened(old, worse)
