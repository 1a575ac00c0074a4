from datetime import datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.own_rules.days import applies
from bot.own_rules.findings import Missing, NoWarning, OutOfSeason
from bot.own_rules.holding import holds_after
from bot.own_rules.judging import judge, met_within
from bot.own_rules.meaning import Bulletined, Either, Every, Gauge, InSeason, Named, OnWeekdays, Reached, Warned, Where
from bot.own_rules.weighing.bare import MOST_PER_TEST
from bot.watch.status import Phenomenon
from criteria.conditions import Comparison
from criteria.hazards import WIND_HAZARDS, Hazard, Level
from criteria.history import JST, STEP
from criteria.quantities import Quantity
from criteria.seasons import read_season
from criteria.truth import Truth
from tests.own_rules.builders import own_rule, reached, warned
from tests.own_rules.timeline import Timeline

SIX = datetime(2026, 12, 21, 6, 0, tzinfo=JST)  # a Monday
MINUTE = timedelta(minutes=1)
MET, NOT_MET, UNKNOWN = Truth.MET, Truth.NOT_MET, Truth.UNKNOWN
GALE = warned("a", Hazard.WIND)
REGION = Where(name="地方", areas=tuple(f"t{number}" for number in range(40)))
REGIONAL_GALE = Warned(hazards=(Hazard.WIND,), level=Level.WARNING, places=(REGION,))


def truth(test, timeline, at=SIX):
    return judge(test, timeline, at).truth


def threshold(comparison, limit, what=Quantity.WIND, stations="s"):
    gauges = tuple(Gauge(id=station, name=station) for station in stations)
    return Reached(what=what, comparison=comparison, limit=limit, gauges=gauges)


CALM_ENOUGH = threshold(Comparison.BELOW, 8, stations="xyz").model_copy(update={"is_go_ahead": True})


@pytest.mark.parametrize(
    ("hazards", "level", "in_force", "expected"),
    [
        ((Hazard.WIND,), Level.WARNING, (Hazard.WIND, Level.WARNING), MET),
        ((Hazard.WIND,), Level.WARNING, (Hazard.WIND, Level.EMERGENCY), MET),
        ((Hazard.WIND,), Level.WARNING, (Hazard.WIND, Level.ADVISORY), NOT_MET),
        ((Hazard.WIND,), Level.WARNING, (Hazard.SNOWSTORM, Level.WARNING), NOT_MET),
        (WIND_HAZARDS, Level.ADVISORY, (Hazard.SNOWSTORM, Level.WARNING), MET),
        ((Hazard.RAIN,), Level.WARNING, (Hazard.RAIN, Level.DANGER), MET),
        ((Hazard.RAIN,), Level.WARNING, (Hazard.FLOOD, Level.DANGER), NOT_MET),
        ((), Level.EMERGENCY, (Hazard.FLOOD, Level.EMERGENCY), MET),
        ((), Level.EMERGENCY, (Hazard.LANDSLIDE, Level.DANGER), NOT_MET),
        ((), Level.EMERGENCY, (None, Level.WARNING), UNKNOWN),
        ((), Level.ADVISORY, (None, Level.WARNING), MET),
    ],
)
def test_a_warning_counts_at_its_level_or_higher(hazards, level, in_force, expected):
    assert truth(warned("a", *hazards, level=level), Timeline().warn("a", *in_force)) is expected


def test_an_unknown_code_casts_doubt_only_on_the_hazards_of_its_report():
    timeline = Timeline().warn("a", None, Level.WARNING, may_be=WIND_HAZARDS)
    assert (truth(GALE, timeline), truth(warned("a", Hazard.SNOW), timeline)) == (UNKNOWN, NOT_MET)


def test_a_no_names_what_is_easily_taken_for_the_warning():
    timeline = Timeline().warn("a", Hazard.SNOWSTORM, Level.WARNING).warn("a", Hazard.WAVE, Level.WARNING)
    missing = Missing(level=Level.WARNING, hazards=(Hazard.WIND,))
    assert judge(GALE, timeline, SIX).evidence == (NoWarning(place="町", missing=missing, instead=("暴風雪警報",)),)


def test_a_warning_that_may_have_been_lifted_unseen_is_unknown():
    assert truth(GALE, Timeline().warn("a", Hazard.WIND, Level.WARNING).outage("a")) is UNKNOWN


def test_unread_rivers_matter_to_a_rule_on_rivers_and_to_one_on_anything():
    timeline, anything = Timeline().outage(hazards=[Hazard.FLOOD]), warned("a", level=Level.EMERGENCY)
    assert [truth(test, timeline) for test in (warned("a", Hazard.FLOOD), GALE, anything)] == [
        UNKNOWN,
        NOT_MET,
        UNKNOWN,
    ]


def test_one_town_meets_a_region_and_one_unknown_town_keeps_it_from_a_no():
    timeline = Timeline().outage("t3")
    assert judge(REGIONAL_GALE, timeline, SIX).evidence == (NoWarning(place="t3", confirmed=False),)
    finding = judge(REGIONAL_GALE, timeline.warn("t9", Hazard.WIND, Level.WARNING), SIX)
    assert (finding.truth, [evidence.town for evidence in finding.evidence]) == (MET, ["t9"])


def test_the_evidence_for_a_prefecture_is_bounded_and_keeps_the_gravest():
    timeline = Timeline().warn("t39", Hazard.WIND, Level.EMERGENCY)
    for area in REGION.areas[:39]:
        timeline.warn(area, Hazard.WIND, Level.WARNING)
    finding = judge(REGIONAL_GALE, timeline, SIX)
    assert (len(finding.evidence), finding.more) == (MOST_PER_TEST, 40 - MOST_PER_TEST)
    assert finding.evidence[0].name == "暴風特別警報"
    assert judge(REGIONAL_GALE, Timeline().outage(), SIX).evidence == (NoWarning(place="地方", confirmed=False),)


def test_a_sighting_is_a_tornado_advisory_but_not_the_reverse():
    def rule(phenomenon):
        return Bulletined(phenomena=(phenomenon,), places=GALE.places)

    assert truth(rule(Phenomenon.TORNADO), Timeline().bulletin("a", Phenomenon.TORNADO_SIGHTED)) is MET
    assert truth(rule(Phenomenon.TORNADO_SIGHTED), Timeline().bulletin("a", Phenomenon.TORNADO)) is NOT_MET


@pytest.mark.parametrize(
    ("comparison", "value", "gaps", "expected"),
    [
        (Comparison.AT_LEAST, 10, {}, MET),
        (Comparison.ABOVE, 10, {}, NOT_MET),
        (Comparison.AT_MOST, 10, {}, MET),
        (Comparison.BELOW, 10, {}, NOT_MET),
        (Comparison.AT_LEAST, None, {}, UNKNOWN),
        (Comparison.AT_LEAST, 12, {"maybe_higher": True}, MET),
        (Comparison.AT_LEAST, 8, {"maybe_higher": True}, UNKNOWN),
        (Comparison.AT_MOST, 0, {"maybe_higher": True}, UNKNOWN),
        (Comparison.AT_MOST, 12, {"maybe_higher": True}, NOT_MET),
        (Comparison.AT_MOST, 12, {"maybe_lower": True}, UNKNOWN),
        (Comparison.AT_MOST, 8, {"maybe_lower": True}, MET),
    ],
)
def test_a_figure_with_gaps_decides_only_if_they_cannot_change_it(comparison, value, gaps, expected):
    assert truth(threshold(comparison, 10), Timeline().read("s", Quantity.WIND, value, **gaps)) is expected


@pytest.mark.parametrize(
    ("comparison", "values", "expected", "shown"),
    [
        (Comparison.AT_LEAST, (11, None, 14), MET, "zx"),
        (Comparison.AT_LEAST, (3, None, 9), UNKNOWN, "y"),
        (Comparison.AT_LEAST, (3, 9, 0), NOT_MET, "yxz"),
        (Comparison.AT_MOST, (3, 12, -4), MET, "zx"),
    ],
)
def test_the_decisive_gauge_comes_first_and_a_silent_one_is_not_a_no(comparison, values, expected, shown):
    timeline = Timeline()
    for station, value in zip("xyz", values, strict=True):
        timeline.read(station, Quantity.WIND, value)
    finding = judge(threshold(comparison, 10, stations="xyz"), timeline, SIX)
    assert (finding.truth, "".join(evidence.station for evidence in finding.evidence)) == (expected, shown)


@pytest.mark.parametrize(
    ("values", "expected", "shown"),
    [((3, 7, 5), MET, "yzx"), ((3, 9, 12), NOT_MET, "zy"), ((3, None, 5), UNKNOWN, "y"), ((9, None, 5), NOT_MET, "x")],
)
def test_a_go_ahead_needs_every_gauge(values, expected, shown):
    timeline = Timeline()
    for station, value in zip("xyz", values, strict=True):
        timeline.read(station, Quantity.WIND, value)
    finding = judge(CALM_ENOUGH, timeline, SIX)
    assert (finding.truth, "".join(evidence.station for evidence in finding.evidence)) == (expected, shown)


def test_a_go_ahead_is_not_held_up_once_the_wind_rises():
    timeline = Timeline()
    timeline.read("x", Quantity.WIND, 9)
    calm = Timeline()
    for station in "xyz":
        calm.read(station, Quantity.WIND, 3)
    holds = holds_after(CALM_ENOUGH, {}, calm, SIX)
    assert holds
    assert not holds_after(CALM_ENOUGH, holds, timeline, SIX)


def test_the_evidence_is_only_what_decided():
    timeline, summer = Timeline().warn("a", Hazard.WIND, Level.WARNING), InSeason(season=read_season("6月~9月"))
    parts = (GALE, reached("s", Quantity.WIND, 10), summer)
    assert judge(Every(tests=parts), timeline, SIX).evidence == (OutOfSeason(),)
    assert [evidence.kind for evidence in judge(Every(tests=parts[:2]), timeline, SIX).evidence] == ["figure"]
    assert [evidence.kind for evidence in judge(Either(tests=parts), timeline, SIX).evidence] == ["warning"]


def test_a_rule_applies_by_the_day_in_japan():
    rule = own_rule(GALE, weekdays=(0,), season=read_season("12月~2月"))
    assert applies(rule, datetime.fromisoformat("2026-12-20T15:00+00:00"))
    assert not applies(rule, datetime.fromisoformat("2026-12-20T14:59+00:00"))
    assert not applies(rule, datetime(2026, 11, 30, 6, tzinfo=JST))


def test_a_window_remembers_a_warning_that_came_and_went():
    timeline = Timeline().outage("a", SIX, SIX + MINUTE * 20)
    assert met_within(GALE, timeline, SIX, SIX + MINUTE * 120).truth is UNKNOWN
    timeline.warn("a", Hazard.WIND, Level.WARNING, SIX + MINUTE * 33, SIX + MINUTE * 36)
    finding = met_within(GALE, timeline, SIX, SIX + MINUTE * 120)
    assert (finding.truth, finding.at) == (MET, SIX + MINUTE * 33)
    assert met_within(GALE, timeline, SIX + MINUTE * 36, SIX + MINUTE * 120).truth is NOT_MET


def test_both_in_a_window_means_both_at_once():
    timeline = Timeline().warn("a", Hazard.WIND, Level.WARNING, end=SIX + STEP)
    timeline.warn("a", Hazard.SNOW, Level.WARNING, start=SIX + STEP)
    assert met_within(Every(tests=(GALE, warned("a", Hazard.SNOW))), timeline, SIX, SIX + STEP * 6).truth is NOT_MET


_areas, _hazards = st.sampled_from("ab"), st.sampled_from([Hazard.WIND, Hazard.SNOW])
_levels = st.sampled_from([Level.ADVISORY, Level.WARNING, Level.EMERGENCY])
_minutes = st.integers(0, 60).map(lambda count: SIX + MINUTE * count)
_spans = st.tuples(_minutes, _minutes).map(sorted)
_warnings = st.lists(st.tuples(_areas, _hazards, _levels, _spans), max_size=4)
_winds = st.lists(st.integers(0, 20), min_size=7, max_size=7)
_outages = st.lists(st.tuples(_areas, _spans), max_size=2)
_silences = st.sets(st.integers(0, 6), max_size=3)
_tests = st.recursive(
    st.builds(warned, _areas, _hazards, level=_levels)
    | st.builds(threshold, st.sampled_from(Comparison), st.integers(0, 20))
    | st.sampled_from([OnWeekdays(days=(0,)), OnWeekdays(days=(1,))]),
    lambda inner: (
        st.builds(Every, tests=st.tuples(inner, inner))
        | st.builds(Either, tests=st.tuples(inner, inner))
        | st.builds(Named, name=st.just("別"), test=inner)
    ),
    max_leaves=5,
)


def made_up(warnings, winds, outages=(), silences=()):
    timeline = Timeline()
    for area, hazard, level, span in warnings:
        timeline.warn(area, hazard, level, *span)
    for step, wind in enumerate(winds):
        timeline.read("s", Quantity.WIND, None if step in silences else wind, SIX + STEP * step)
    for area, span in outages:
        timeline.outage(area, *span)
    return timeline


@given(_tests, _warnings, _winds, _outages, _silences, _spans)
def test_knowing_less_never_gives_the_opposite_answer(test, warnings, winds, outages, silences, span):
    whole, partial = made_up(warnings, winds), made_up(warnings, winds, outages, silences)
    assert truth(test, whole, span[0]) is not UNKNOWN
    assert truth(test, partial, span[0]) in (truth(test, whole, span[0]), UNKNOWN)
    assert met_within(test, partial, *span).truth in (met_within(test, whole, *span).truth, UNKNOWN)


@given(_tests, _warnings, _winds, _outages, _silences, _spans)
def test_a_window_is_as_if_judged_every_minute(test, warnings, winds, outages, silences, span):
    timeline, (start, end) = made_up(warnings, winds, outages, silences), span
    each_minute = [truth(test, timeline, start + MINUTE * count) for count in range((end - start) // MINUTE + 1)]
    assert met_within(test, timeline, start, end).truth is max(each_minute)
