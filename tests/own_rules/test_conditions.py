"""Exceptions, zones, rivers, counts, negations, durations, starts and directions, on a made-up timeline."""

from datetime import time, timedelta

import pytest

from bot.own_rules.findings import CountFound, OutOfSeason
from bot.own_rules.holding import holds_after
from bot.own_rules.judging import judge, met_within
from bot.own_rules.meaning import (
    AsAt,
    AtLeast,
    DailyStart,
    Either,
    Every,
    Gauge,
    Lasted,
    Lifted,
    ManualStart,
    Named,
    Not,
    OnWeekdays,
    has_go_ahead,
)
from criteria.conditions import Comparison
from criteria.hazards import Hazard, Level
from criteria.quantities import Quantity
from criteria.truth import Truth
from tests.own_rules.builders import reached, warned, with_
from tests.own_rules.judge import Judge, at
from tests.own_rules.test_holding import CALM_ENOUGH, WINDY, told
from tests.own_rules.timeline import Timeline
from tests.world import MINUTE, START

MET, NOT_MET, UNKNOWN = Truth.MET, Truth.NOT_MET, Truth.UNKNOWN
ADVISORY, WARNING = Level.ADVISORY, Level.WARNING
GALE, SNOW, BREEZE = warned("a", Hazard.WIND), warned("a", Hazard.SNOW), warned("a", Hazard.WIND, level=ADVISORY)
DRIZZLE = with_(reached("s", Quantity.RAIN_1H, 2), comparison=Comparison.AT_MOST, is_go_ahead=True)
TWO_GAUGES = (Gauge(id="s", name="甲"), Gauge(id="t", name="乙"))


def truth(test, facts, minute=0):
    return judge(test, facts, at(minute)).truth


def gale(start=-9999, end=9999):
    return Timeline().warn("a", Hazard.WIND, WARNING, at(start), at(end))


@pytest.mark.parametrize(
    ("facts", "expected"),
    [
        (Timeline().warn("a", Hazard.WAVE, WARNING), NOT_MET),
        (gale().warn("a", Hazard.WAVE, WARNING), MET),
        (Timeline().outage(hazards=[Hazard.WAVE]), NOT_MET),
        (Timeline().outage(hazards=[Hazard.WAVE, Hazard.SNOW]), UNKNOWN),
        (Timeline().warn("a", None, WARNING), UNKNOWN),
    ],
)
@pytest.mark.parametrize("level", [ADVISORY, WARNING])
def test_any_warning_but_some(facts, expected, level):
    assert truth(with_(warned("a", level=level), but=(Hazard.WAVE, Hazard.SURGE)), facts) is expected


@pytest.mark.parametrize(
    ("zone", "zones", "as_warning", "as_advisory"),
    [
        ("宗谷海峡", {}, MET, MET),
        ("宗谷海峡", {"宗谷海峡": WARNING}, MET, MET),
        ("宗谷海峡", {"陸上": WARNING}, NOT_MET, NOT_MET),
        ("宗谷海峡", {"陸上": WARNING, "宗谷海峡": ADVISORY}, NOT_MET, MET),
        ("宗谷海峡", {"日本海": WARNING}, UNKNOWN, UNKNOWN),
        ("宗谷海峡", {"日本海": WARNING, "宗谷海峡": ADVISORY}, NOT_MET, MET),
        ("宗谷海峡", {"海上": WARNING}, MET, MET),
        ("海上", {"宗谷海峡": WARNING}, MET, MET),
        ("陸上", {"宗谷海峡": WARNING}, NOT_MET, NOT_MET),
        ("山間部", {"山地": WARNING}, MET, MET),
        ("平地", {"山地": WARNING}, NOT_MET, NOT_MET),
        ("陸上", {"陸上": ADVISORY}, MET, MET),
        ("陸上", None, UNKNOWN, UNKNOWN),
    ],
)
def test_a_zone(zone, zones, as_warning, as_advisory):
    facts = gale() if zones is None else gale().zone("a", Hazard.WIND, WARNING, zones)
    assert [truth(with_(test, zone=zone), facts) for test in (GALE, BREEZE)] == [as_warning, as_advisory]


def test_one_sea_is_told_from_another_only_by_a_name_that_jma_uses():
    facts = gale().zone("a", Hazard.WIND, WARNING, {"日本海": WARNING}).foresee("a", Hazard.WIND, zone="宗谷海峡")
    assert [truth(with_(GALE, zone=zone), facts) for zone in ("宗谷海峡", "稚内沖")] == [NOT_MET, UNKNOWN]


def test_a_zone_that_was_added_for_a_while_is_found_in_a_window_and_is_lifted_by_itself():
    facts = gale().zone("a", Hazard.WIND, WARNING, {"陸上": WARNING})
    facts.zone("a", Hazard.WIND, WARNING, {"陸上": WARNING, "海上": WARNING}, at(13), at(17))
    at_sea = with_(GALE, zone="海上")
    assert met_within(at_sea, facts, at(0), at(30)).at == at(13)
    assert judge(Lifted(test=at_sea), facts, at(30)).lifting.at == at(17)
    assert judge(at_sea, facts, at(30)).evidence[0].instead == ("暴風警報(陸上)",)


@pytest.mark.parametrize(
    ("river", "forecast", "expected"),
    [
        ("一ツ瀬川", "一ツ瀬川", MET),
        ("一ッ瀬川", "一ツ瀬川", MET),
        ("一ツ瀬川", "小丸川", NOT_MET),
        ("三財川", "一ツ瀬川・三財川", MET),
        ("三財川", "一ツ瀬川（三財川）", MET),
        ("利根川", "利根川上流部", MET),
        ("利根川上流", "利根川上流部", MET),
        ("利根川中流部", "利根川上流部", NOT_MET),
        ("最上川", "最上川上・中流", MET),
        ("利根川", "常陸利根川", NOT_MET),
        ("緑川", "緑川水系", MET),
        ("緑川水系", "緑川", MET),
        ("加勢川", "緑川水系", UNKNOWN),
        ("緑川水系", "加勢川", UNKNOWN),
        ("桂川", "淀川水系桂川下流", MET),
        ("淀川", "淀川水系桂川下流", NOT_MET),
        ("淀川水系", "淀川水系桂川下流", MET),
    ],
)
def test_a_river_by_name(river, forecast, expected):
    facts = Timeline().warn("a", Hazard.FLOOD, WARNING, river=forecast, towns_unnamed=True)
    assert truth(with_(warned("a", Hazard.FLOOD), river=river), facts) is expected


def test_a_river_is_unknown_only_while_the_rivers_are():
    test = with_(warned("a"), river="一ツ瀬川")
    assert truth(test, Timeline().outage(hazards=[Hazard.FLOOD])) is UNKNOWN
    assert truth(test, gale().outage(hazards=[Hazard.RAIN])) is NOT_MET


@pytest.mark.parametrize(
    ("towns", "expected"), [("yyn", MET), ("yy?", MET), ("yn?", UNKNOWN), ("ynn", NOT_MET), ("nn?", NOT_MET)]
)
def test_two_of_three_and_its_negation(towns, expected):
    facts = Timeline()
    for area, state in zip("abc", towns, strict=True):
        if state != "n":
            facts.warn(area, Hazard.WIND, WARNING, sure=state == "y")
    test = AtLeast(count=2, tests=tuple(warned(area, Hazard.WIND) for area in "abc"))
    finding = judge(test, facts, START)
    assert finding.truth is expected
    assert finding.evidence[-1] == CountFound(met=towns.count("y"), unknown=towns.count("?"), among=3, needed=2)
    assert truth(Not(test=test), facts) is {MET: NOT_MET, UNKNOWN: UNKNOWN, NOT_MET: MET}[expected]


def test_a_day_that_is_left_out_says_so_and_another_day_says_nothing():
    today, tomorrow = (Not(test=OnWeekdays(days=((START.weekday() + ahead) % 7,))) for ahead in (0, 1))
    assert judge(today, Timeline(), START).evidence == (OutOfSeason(),)
    assert (truth(tomorrow, Timeline()), judge(tomorrow, Timeline(), START).evidence) == (MET, ())


@pytest.mark.parametrize(
    ("test", "expected"),
    [
        (Not(test=GALE), True),
        (Not(test=Either(tests=(GALE, WINDY))), True),
        (Every(tests=(Not(test=GALE), Not(test=WINDY), OnWeekdays(days=(0,)))), True),
        (Every(tests=(Not(test=GALE), CALM_ENOUGH)), True),
        (Lasted(test=Not(test=GALE), minutes=60), True),
        (Lasted(test=DRIZZLE, minutes=180), True),
        (Every(tests=(BREEZE, Not(test=GALE))), False),
        (Every(tests=(WINDY, Not(test=GALE))), False),
        (Not(test=Named(name="出漁", test=CALM_ENOUGH)), False),
        (Not(test=Not(test=GALE)), False),
        (Every(tests=(GALE, Not(test=OnWeekdays(days=(0,))))), False),
        (Lifted(test=GALE), False),
    ],
)
def test_what_is_a_go_ahead(test, expected):
    assert has_go_ahead(test) is expected


def gusty():
    return Timeline().read("s", Quantity.WIND, 3).read("s", Quantity.WIND, 12, at(10), at(20))


def test_a_negated_figure_stops_at_once_and_waits_for_a_lull():
    assert told(Judge(Not(test=WINDY)), gusty(), range(0, 70, 10)) == [(MET, at(0)), (NOT_MET, at(10)), (MET, at(50))]


def test_a_negated_go_ahead_rises_at_once_and_its_fall_must_hold():
    assert told(Judge(Not(test=CALM_ENOUGH)), gusty(), range(0, 70, 10)) == [(MET, at(10)), (NOT_MET, at(50))]


def test_no_warning_is_a_go_ahead_as_soon_as_it_is_lifted_and_never_in_an_outage():
    facts = gale(10, 20).outage("a", at(30))
    assert told(Judge(Not(test=GALE)), facts, (0, 10, 20, 30)) == [
        (MET, at(0)),
        (NOT_MET, at(10)),
        (MET, at(20)),
        (UNKNOWN, at(30)),
    ]


@pytest.mark.parametrize(
    ("facts", "expected"),
    [
        (gale(-60), MET),
        (gale(-59), NOT_MET),
        (gale(end=0), NOT_MET),
        (gale(end=-30).warn("a", Hazard.SNOW, WARNING, at(-30)), MET),
        (gale(end=-30).warn("a", Hazard.SNOW, WARNING, at(-29)), NOT_MET),
        (gale().outage("a", at(-30), at(-29)), UNKNOWN),
        (gale(-50).outage("a", at(-30), at(-29)), NOT_MET),
        (gale().outage("a", at(-90), at(-60)), MET),
    ],
)
def test_warnings_that_have_lasted_an_hour(facts, expected):
    assert truth(Lasted(test=Either(tests=(GALE, SNOW)), minutes=60), facts) is expected


def test_a_warning_is_due_when_it_will_have_lasted():
    follow, facts = Judge(Lasted(test=GALE, minutes=90)), gale(3)
    assert (follow(5, facts), follow.due) == ([], 88 * MINUTE)
    assert judge(follow.rule.test, facts, at(5)).evidence[0].since == at(3)
    assert follow(93, facts) == [(MET, at(93))]


def test_what_lasted_and_ended_unseen_is_told_afterwards():
    assert told(Judge(Lasted(test=GALE, minutes=30)), gale(3, 40), (0, 60)) == [(MET, at(33)), (NOT_MET, at(60))]


def test_three_hours_of_little_rain_are_three_hours_with_no_hold_on_top():
    facts = Timeline().read("s", Quantity.RAIN_1H, 9).read("s", Quantity.RAIN_1H, 1, at(60))  # the hour from 0
    test = Lasted(test=DRIZZLE, minutes=180)
    assert told(Judge(test), facts, range(0, 240, 10)) == [(MET, at(180))]
    assert judge(test, facts, at(170)).evidence[0].since == at(0)


def test_gauges_cannot_take_turns_even_among_other_conditions():
    facts = gale().read("s", Quantity.WIND, 12).read("s", Quantity.WIND, 3, at(-30))
    facts.read("t", Quantity.WIND, 3).read("t", Quantity.WIND, 12, at(-30))
    windy = with_(WINDY, gauges=TWO_GAUGES)
    for test in (windy, Every(tests=(GALE, windy)), Named(name="強風", test=windy)):
        assert [truth(Lasted(test=test, minutes=length), facts) for length in (30, 40)] == [MET, NOT_MET]
    assert truth(Lasted(test=Not(test=Either(tests=(SNOW, windy))), minutes=10), facts) is NOT_MET


def test_a_short_dip_does_not_end_what_has_lasted_and_a_long_one_does():
    facts = Timeline().read("s", Quantity.WIND, 12).read("s", Quantity.WIND, 9, at(10), at(20))
    facts.read("s", Quantity.WIND, 9, at(100))
    assert told(Judge(Lasted(test=WINDY, minutes=60)), facts, range(0, 150, 10)) == [(MET, at(0)), (NOT_MET, at(130))]


def test_as_at_goes_by_when_the_clock_last_showed_the_time():
    test, facts = AsAt(test=GALE, at=time(4, 30)), gale(20, 40)
    assert [truth(test, facts, minute) for minute in (29, 30, 600, 1469, 1470)] == [NOT_MET, MET, MET, MET, NOT_MET]
    follow = Judge(test)
    assert (follow(0, facts), follow.due) == ([], timedelta(minutes=30))


@pytest.mark.parametrize(
    ("speed", "direction", "expected"),
    [(12, 16, MET), (12, 8, NOT_MET), (12, 0, NOT_MET), (12, None, UNKNOWN), (3, None, NOT_MET), (None, 16, UNKNOWN)],
)
def test_wind_from_the_north(speed, direction, expected):
    facts = Timeline().read("s", Quantity.WIND, speed).read("s", Quantity.WIND_DIRECTION, direction)
    facts.read("t", Quantity.WIND, 3).read("t", Quantity.WIND_DIRECTION, 16)
    assert truth(with_(WINDY, directions=(15, 16, 1), gauges=TWO_GAUGES), facts) is expected


def test_holds_keep_their_stored_keys_and_differ_for_tests_that_differ():
    facts = Timeline().read("s", Quantity.WIND, 12).read("s", Quantity.WIND_DIRECTION, 16)
    facts.read("s", Quantity.SNOW_SPELL, 12)
    assert list(holds_after(WINDY, {}, facts, START)) == ["wind>=10@s"]
    snow = reached("s", Quantity.SNOW_SPELL, 10)
    starts = (
        None,
        DailyStart(at=time(0)),
        DailyStart(at=time(21)),
        ManualStart(since=at(-9)),
        ManualStart(since=at(-8)),
    )
    tests = (
        *(with_(WINDY, directions=directions) for directions in ((), (16,), (1, 16))),
        *(Lasted(test=WINDY, minutes=minutes) for minutes in (30, 60)),
        *(with_(snow, start=start) for start in starts),
    )
    assert len(holds_after(Either(tests=tests), {}, facts, START)) == len(tests)
