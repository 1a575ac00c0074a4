"""Every row of rules.tsv, by its number: judged as its formula says on synthetic weather, or refused for its reason.

Where a formula has a name from before May 2026, it is written here with the successors that are proposed first.
"""

import random
from datetime import datetime, time, timedelta
from functools import cache
from typing import NamedTuple

import pytest

from bot.features.rules.reading.outcomes import Choice, Declined, Lack, Lacking, Understood, Why
from bot.features.rules.reading.sentence import read_rule
from bot.jma.tables import read_divisions
from bot.language.words.lexicon import fold
from bot.own_rules.days import applies
from bot.own_rules.judging import judge, met_within
from bot.own_rules.meaning import Lifted, Reached, Reset
from bot.own_rules.meaning import tests_in as all_in
from bot.places.gazetteer import Gazetteer
from bot.watch.status import Phenomenon
from criteria.hazards import SHEET_HAZARDS, Level
from criteria.history import JST
from criteria.quantities import Quantity
from criteria.truth import Truth
from tests.captures import tables
from tests.features.rules.reading.notation import vocabulary_of
from tests.own_rules.timeline import Timeline
from tests.shared import needs_captures, table

pytestmark = needs_captures

HOME = "金沢市"
KYOTO = "山城中部 山城南部"
WIND = "wind snowstorm"
RAIN = "rain landslide"
RAIN_OR_FLOOD = "rain landslide flood"
DAY = datetime(2027, 2, 1, tzinfo=JST)


class Taken(NamedTuple):
    formulas: list  # one for each rung
    places: str = HOME
    when: tuple[str, ...] = ("",)
    added: str = ""  # what was lacking
    instead: tuple[tuple[str, str], ...] = ()  # stations for gauges that are not AMeDAS's


def is_dry(w):
    return w.rain_3_days <= 1 and w.rain_30_days <= 30


def is_a_shiga_storm(w):
    return w.warned(WIND, 3) or w.warned(RAIN, 5)


TAKEN = {
    1: Taken([lambda w: w.warned(f"{RAIN_OR_FLOOD} surge snow", 2)], "石川県"),
    2: Taken([lambda w: w.warned(f"{RAIN_OR_FLOOD} snow", 3) or w.warned("surge", 4)], "石川県"),
    3: Taken([lambda w: w.warned("thunder", 2) and w.tornado]),
    8: Taken([lambda w: w.warned(f"{RAIN_OR_FLOOD} snow {WIND}", 3)], "京田辺市"),
    9: Taken([lambda w: w.warned("snow", 2)]),
    13: Taken([lambda w: w.warned("landslide surge", 4)]),
    16: Taken([lambda w: w.warned(RAIN_OR_FLOOD, 3)], "国東市"),
    20: Taken([lambda w: w.warned(WIND, 3)], KYOTO, ("06:30",)),
    21: Taken([lambda w: w.warned(WIND, 3)] * 2, when=("10:00",) * 2),
    22: Taken([lambda w: w.warned("", 5)] * 2, when=("16:00-00:00", "00:00-08:00"), added="。下校は16時、登校は8時"),
    23: Taken([lambda w: w.warned(f"{WIND} snow", 3) or w.warned("", 5)], "横浜市", ("06:00",)),
    24: Taken([lambda w: w.warned(WIND, 3)] * 4, when=("07:30", "09:00", "12:00", "12:00")),
    26: Taken([lambda w: w.warned(WIND, 3)], when=("08:30-15:30",), added="(授業は8時半から15時半)"),
    27: Taken([lambda w: w.warned(WIND, 3) or w.warned(RAIN, 5)] * 3, when=("07:00", "10:00", "15:00")),
    28: Taken([lambda w: w.warned(f"{WIND} snow", 3) or w.warned(RAIN, 5)], "播磨南西部", ("10:00",)),
    30: Taken([lambda w: w.warned(f"{RAIN_OR_FLOOD} {WIND} snow", 3)], "高松地域", ("06:00-08:00",), "。登校は8時"),
    31: Taken(
        [lambda w: w.warned(f"{RAIN_OR_FLOOD} {WIND} snow", 3)],
        "加古川市 高砂市 稲美町 播磨町 明石市",
        ("14:00-17:30",),
        "。始業は17時半",
    ),
    32: Taken(
        [lambda w: w.warned("", 5) or w.warned(WIND, 3) or (w.warned(RAIN, 3) and w.warned("flood", 3))],
        "広島市",
        ("06:00",),
    ),
    34: Taken([is_a_shiga_storm] * 2, "滋賀県", ("07:00", "10:00")),
    36: Taken(
        [lambda w: w.snow_depth >= 10, lambda w: w.snow_depth >= 30, lambda w: w.snow_depth > 40], "安曇野市", ("",) * 3
    ),
    39: Taken([lambda w: w.rain_1h >= 30 or w.rain_spell >= 120]),
    40: Taken([lambda w: w.rain_spell > 150 or w.rain_1h > 50 or w.rain_3h > 90 or w.warned(WIND, 3)], "秦野市"),
    42: Taken([lambda w: w.rain_spell > 160], "淡路市", instead=(("塩尾", "郡家"),)),
    43: Taken(
        [lambda w: w.rain_spell > 190 or (w.rain_spell > 160 and w.rain_1h > 40)], "西宮市", instead=(("名塩", "西宮"),)
    ),
    44: Taken([is_dry], "三原市"),
    45: Taken([lambda w: is_dry(w) and w.warned(WIND, 2)]),
    47: Taken([lambda w: is_dry(w) and w.warned(WIND, 2)], "桑名市"),
    53: Taken([lambda w: w.wind >= 10]),
    54: Taken([lambda w: w.snow_spell >= 25]),
}
LIFTINGS = {
    21: [True, False],
    24: [True, True, True, False],
}  # such a rule's formula is of the warnings whose lifting it waits for
DECLINED = {
    **dict.fromkeys((4, 6, 17, 35, 46, 48, 50), "FORECAST"),
    **dict.fromkeys((5, 52), "OTHER_DATA"),
    **dict.fromkeys((7, 56), "DECISION FORECAST"),
    **dict.fromkeys((18, 19), "HISTORY FORECAST"),
    **dict.fromkeys((33, 37), "CALENDAR"),
    11: "",  # its stations and its figure are the prefecture's own
    14: "KIKIKURU FORECAST DECISION",
    15: "RIVER FORECAST",
    25: "LIFTING_TIME",
    29: "HISTORY",
    41: "KIKIKURU",
    49: "FORECAST",
    51: "FORECAST NEGATION",
    55: "GUST",
}
LACKING = {10: Lack.FIGURE, 12: Lack.KNOWN_PLACE, 38: Lack.FIGURE}
LIMITS = {
    Quantity.WIND: (10,),
    Quantity.SNOW_DEPTH: (10, 30, 40),
    Quantity.SNOW_SPELL: (25,),
    Quantity.RAIN_1H: (30, 40, 50),
    Quantity.RAIN_3H: (90,),
    Quantity.RAIN_SPELL: (120, 150, 160, 190),
    Quantity.RAIN_3_DAYS: (1,),
    Quantity.RAIN_30_DAYS: (30,),
}


@cache
def japan():
    areas = list(tables.march().areas.values())
    divisions = read_divisions((tables.FOLDER / "area_2026-03-12.json").read_bytes(), areas)
    return Gazetteer(areas, tables.march().stations.values(), divisions)


@cache
def vocabulary():
    dry = read_rule("林野火災注意報: 前3日の雨1ミリ以下かつ前30日の雨30ミリ以下", vocabulary_of(japan(), HOME))
    return vocabulary_of(japan(), HOME, rules=dry.rules)


def sentence(row):
    return table("rules/rules.tsv")[row - 1]["rule"]


def rules_of(row):
    text = sentence(row) + TAKEN[row].added
    for gauge, station in TAKEN[row].instead:
        text = text.replace(gauge, station)
    outcome = read_rule(text, vocabulary())
    for _ in range(2):
        if isinstance(outcome, Choice):
            outcome = read_rule(outcome.options[0].text, vocabulary())
    assert isinstance(outcome, Understood), outcome
    return outcome.rules


def rungs_of(row):
    """Returns each rung as a rule of its own, at the time of its check."""
    return [
        rule.model_copy(update={"test": rung.test, "times": times, "higher": (), "later": ()})
        for rule in rules_of(row)
        for times, rungs in [(rule.times, rule.rungs), *(((stage.at,), stage.rungs) for stage in rule.later)]
        for rung in rungs
    ]


def areas_of(names):
    places = (japan().region_names.get(fold(name)) or japan().names[fold(name)].places for name in names.split())
    return [area.code for place, *_ in places for area in place.areas]


class Weather:
    """A few warnings in the rule's towns, all warnings elsewhere, and figures at and around the limits."""

    def __init__(self, chance, areas, start, end):
        self.timeline = Timeline()
        self._levels = {}
        for hazard in SHEET_HAZARDS:
            self.timeline.warn("0121400", hazard, hazard.levels[-1])
            if chance.random() < 0.2:
                self._levels[hazard.value] = level = chance.choice(hazard.levels)
                self.timeline.warn(chance.choice(areas), hazard, Level(level), start, end)
        self.tornado = chance.random() < 0.5
        if self.tornado:
            self.timeline.bulletin(areas[0], Phenomenon.TORNADO, start, end)
        for what, limits in LIMITS.items():
            value = chance.choice(limits) + chance.choice((-0.5, 0, 0.5))
            setattr(self, what.value, value)
            self.timeline.read(None, what, value)

    def warned(self, hazards, level):
        return any(self._levels.get(hazard, 0) >= level for hazard in hazards.split() or self._levels)


def test_every_row_is_accounted_for():
    assert sorted([*TAKEN, *DECLINED, *LACKING]) == list(range(1, len(table("rules/rules.tsv")) + 1))


@pytest.mark.parametrize("row", TAKEN)
def test_a_rule_is_judged_as_its_formula_says(row):
    taken, chance = TAKEN[row], random.Random(row)
    assert [isinstance(rule.test, Lifted) for rule in rungs_of(row)] == LIFTINGS.get(row, [False] * len(taken.when))
    for rule, formula, when in zip(rungs_of(row), taken.formulas, taken.when, strict=True):
        window = rule.window and f"{rule.window.opens:%H:%M}-{rule.window.closes:%H:%M}"
        assert (window or " ".join(f"{at:%H:%M}" for at in rule.times)) == when
        at = datetime.combine(DAY, time.fromisoformat(when[:5] or "12:00"), JST)
        start = at + timedelta(minutes=30 if window else 0)
        seen = set()
        for _ in range(150):
            weather = Weather(chance, areas_of(taken.places), start, start + timedelta(minutes=20))
            if window:  # by its end, every warning has been lifted
                finding = met_within(rule.test, weather.timeline, at, at + timedelta(hours=2))
            else:
                finding = judge(rule.test.test if isinstance(rule.test, Lifted) else rule.test, weather.timeline, at)
            assert finding.truth is (Truth.MET if formula(weather) else Truth.NOT_MET)
            seen.add(finding.truth)
        assert seen == {Truth.MET, Truth.NOT_MET}


@pytest.mark.parametrize("row", [36, 39, 40, 42, 43, 44, 53, 54])
def test_a_threshold_is_held_against_the_stations_of_its_own_town(row):
    tests = [test for rule in rungs_of(row) for test in all_in(rule.test) if isinstance(test, Reached)]
    areas = areas_of(TAKEN[row].places)
    assert tests
    for test in tests:
        assert set(test.town.areas if test.town else japan().stations[test.gauges[0].id].areas) == set(areas)


def test_a_stated_reset_and_a_season_are_kept():
    (road,), (fire,) = rules_of(39), rules_of(47)
    assert road.test.tests[1].reset == Reset(hours=3, at_most=2)
    assert [applies(fire, DAY.replace(month=month)) for month in (1, 5, 6, 12)] == [True, True, False, False]


@pytest.mark.parametrize("row", [row for row, taken in TAKEN.items() if taken.added or taken.instead])
def test_what_was_supplied_is_asked_for(row):
    assert read_rule(sentence(row), vocabulary()).what is (Lack.HOUR if TAKEN[row].added else Lack.KNOWN_PLACE)


@pytest.mark.parametrize("row", DECLINED)
def test_a_rule_is_declined_for_its_reason(row):
    outcome = read_rule(sentence(row), vocabulary())
    assert isinstance(outcome, Declined)
    assert {reason.why for reason in outcome.reasons} - {Why.UNREAD} == {Why[name] for name in DECLINED[row].split()}
    assert all(reason.words for reason in outcome.reasons)


@pytest.mark.parametrize("row", LACKING)
def test_a_rule_without_its_figure_or_station_says_so(row):
    outcome = read_rule(sentence(row), vocabulary())
    assert isinstance(outcome, Lacking)
    assert outcome.what is LACKING[row]
