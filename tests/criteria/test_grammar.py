import re
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.features.criteria.wording.quoting import quote
from criteria.conditions import AllOf, AnyOf, BelowNormal, Lasting, Threshold, thresholds
from criteria.footnotes import read_footnote
from criteria.grammar import read_cell
from criteria.hazards import SHEET_HAZARDS, Hazard
from criteria.sheet import Cell, CellState
from criteria.text import fold
from tests.shared import needs_captures, table


def formula(condition):
    match condition:
        case Threshold():
            return f"{condition.quantity}{condition.comparison}{condition.value:g}"
        case BelowNormal():
            return f"{condition.quantity}<=normal-{condition.degrees:g}"
        case Lasting():
            return f"{formula(condition.condition)} for {condition.count} {condition.unit}"
        case AllOf() | AnyOf():
            return "(" + (" & " if condition.kind == "all" else " | ").join(map(formula, condition.conditions)) + ")"
    return condition.kind


def read(wording, hazard):
    return [
        " ".join(filter(None, (rule.zone, rule.season and rule.season.wording, formula(rule.condition))))
        for rule in read_cell(fold(wording), hazard)
    ]


def numbers(text):
    return set(re.findall(r"\d+(?:\.\d+)?", re.sub("[①-⑨]", lambda match: f" {unicodedata.digit(match[0])} ", text)))


@pytest.mark.parametrize(
    ("hazard", "wording", "meaning"),
    [
        (Hazard.WIND, "平均風速 陸上 18m/s 東京湾 23m/秒", ["陸上 wind>=18", "東京湾 wind>=23"]),
        (
            Hazard.SNOWSTORM,
            "陸上 12m/s 海上 15m/s 雪を伴う",
            ["陸上 (wind>=12 & snowing)", "海上 (wind>=15 & snowing)"],
        ),
        (Hazard.SNOW, "６時間降雪の深さ25cm あるいは 12時間降雪の深さ35cm", ["(snowfall_6h>=25 | snowfall_12h>=35)"]),
        (Hazard.FOG, "150m", ["visibility<=150"]),
        (Hazard.DRY, "最小湿度25%で、実効湿度50%", ["(min_humidity<=25 & effective_humidity<=50)"]),
        (
            Hazard.AVALANCHE,
            "①24時間降雪の深さ35cm以上 ②積雪の深さ60cm以上で、日平均気温4℃以上",
            ["snowfall_24h>=35", "(snow_depth>=60 & mean_temperature>=4)"],
        ),
        (
            Hazard.COLD,
            "6月~9月:(平均気温) 平年より3℃以上低い日が3日以上継続",
            ["6月~9月 mean_temperature<=normal-3 for 3 days"],
        ),
        (
            Hazard.COLD,
            "冬期: 平地で最低気温−6℃以下 山地で最低気温−9℃以下",
            ["平地 冬期 min_temperature<=-6", "山地 冬期 min_temperature<=-9"],
        ),
        (Hazard.WET_SNOW, "大雪警報の条件下で気温が-1℃~1℃の時", ["(heavy_snow & (temperature>=-1 & temperature<=1))"]),
    ],
)
def test_a_cell_becomes_conditions(hazard, wording, meaning):
    assert read(wording, hazard) == meaning


@pytest.mark.parametrize(
    ("hazard", "wording"),
    [
        (Hazard.WIND, "12m/s ただし河口部を除く"),
        (Hazard.WIND, "12cm"),
        (Hazard.WIND, "12m/s 15m/s"),
        (Hazard.FROST, "最低気温3℃"),
        (Hazard.FROST, "2月30日以降 最低気温3℃以下"),
        (Hazard.AVALANCHE, "降雪の深さ30cm以上 積雪の深さ50cm以上"),
        (Hazard.AVALANCHE, "降雪の深さ30cm以上または積雪の深さ50cm以上で最高気温8℃以上"),
    ],
)
def test_a_cell_that_is_not_wholly_understood_does_not(hazard, wording):
    assert read(wording, hazard) == []


def test_a_guide_keeps_its_station_figure_and_winds():
    note = read_footnote(
        2, "合成岬(アメダス)の観測値は17m/s、合成地方気象台の観測値は北および北北西の風においては19m/sを目安とする。"
    )
    assert [(guide.station, guide.value, guide.directions) for guide in note.guides] == [
        ("合成岬(アメダス)", 17, ()),
        ("合成地方気象台", 19, (16, 15)),
    ]


def test_a_footnote_that_is_not_wholly_understood_gives_no_guide():
    assert read_footnote(2, "合成岬の観測値は17m/s(冬は除く)を目安とする。").guides == ()


NUMBERS = st.integers(0, 999).map(str) | st.sampled_from(["1.5", "-4", "0.5"])
FIGURES = st.tuples(
    st.sampled_from(
        [
            "平均風速",
            "視程",
            "12時間降雪の深さ",
            "積雪の深さ",
            "最低気温",
            "最小湿度",
            "実効湿度",
            "",
            "陸上",
            "山地",
            "①",
            "②",
            "4月~9月:",
        ]
    ),
    NUMBERS,
    st.sampled_from(["m/s", "m", "cm", "℃", "%", "日"]),
    st.sampled_from(["", "以上", "以下", "以上で、", "または", "が3日以上継続", "程度"]),
).map("".join)


@settings(max_examples=600)
@given(st.lists(FIGURES, min_size=1, max_size=3).map(" ".join), st.sampled_from(SHEET_HAZARDS))
def test_every_number_in_a_cell_reaches_its_answer_and_no_other_is_evaluated(wording, hazard):
    rules = read_cell(wording, hazard)
    cell = Cell(state=CellState.CONDITION if rules else CellState.WORDING, wording=wording, rules=rules)
    assert numbers(quote(cell, hazard)) == numbers(wording)
    assert {f"{abs(threshold.value):g}" for rule in rules for threshold in thresholds(rule.condition)} <= numbers(
        wording
    )


@needs_captures
def test_other_regions_cells_are_read_or_kept_as_wording_with_every_number():
    by_term = {hazard.term(level): hazard for hazard in SHEET_HAZARDS for level in hazard.levels}
    kept = []
    for row in table("criteria/cells.tsv"):
        wording, hazard = fold(row["wording"].replace("\\n", " ")), by_term[row["hazard"].split("・")[0]]
        rules = read_cell(wording, hazard)
        cell = Cell(state=CellState.CONDITION if rules else CellState.WORDING, wording=wording, rules=rules)
        assert numbers(quote(cell, hazard)) == numbers(wording)
        kept += [] if rules else [f"{row['place']} {row['hazard']}"]
    # Three kinds: no figure at all, a figure for a named station, and a temperature that does not say which.
    assert sorted(kept) == sorted(
        [
            "開成町 雷",
            "加古川市 雷",
            "開成町 着氷・着雪",
            "名古屋市 着雪",
            "加古川市 霜",
            "大阪市 なだれ",
            "東京 低温",
            "仙台 低温",
        ]
    )
