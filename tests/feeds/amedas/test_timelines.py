"""Each hazard reaching and leaving its criterion, ten minutes at a time."""

from datetime import datetime

import pytest

from bot.feeds.amedas import comparing as observed
from bot.places import bundled
from bot.places.gazetteer import Gazetteer
from bot.watch.assessment import assess
from bot.watch.status import Reason
from criteria.bundled import bundled_sheets
from criteria.grammar import read_cell
from criteria.hazards import Hazard, Level
from criteria.history import DAY, JST, STEP, History, Reading
from criteria.measuring import measure
from criteria.quantities import Quantity
from criteria.reading import read_bytes
from criteria.truth import Truth
from criteria.verdicts import Assumption
from tests.fakes import sheets

GAZETTEER = Gazetteer(bundled.AREAS, bundled.STATIONS)
STATIONS = {"0121400": "11016", "0120400": "12442", "2222100": "50456", "4540200": "87376"}
WAKKANAI, ASAHIKAWA, KOSAI, SHINTOMI = STATIONS
NORMALS = {
    (quantity, month, day): value
    for quantity, value in ((Quantity.MIN_TEMPERATURE, -5.0), (Quantity.MEAN_TEMPERATURE, 10.0))
    for month in range(1, 13)
    for day in range(1, 32)
}


def moment(text):
    return datetime.strptime(f"2026/{text} +0900", "%Y/%m/%d %H:%M %z").astimezone(JST)


def history(script, end):
    """`script` gives the values from each time on. The first holds for the week before as well."""
    phases, readings = [(moment(at), values) for at, values in script.items()], {}
    at = phases[0][0] - 7 * DAY
    while at <= end:
        values = next((values for since, values in reversed(phases) if since <= at), phases[0][1])
        readings[at] = Reading(at, {Quantity(name): value for name, value in values.items()})
        at += STEP
    return History(readings.get, NORMALS)


def assessed(area, hazard, past, at, sheet=None, gazetteer=GAZETTEER):
    whole = sheet or bundled_sheets()[area]
    sheet = whole.model_copy(update={"criteria": tuple(c for c in whole.criteria if c.hazard in (hazard, Hazard.SNOW))})
    found = assess(
        gazetteer,
        gazetteer.areas[area],
        sheet,
        lambda _: past,
        at,
        added=STATIONS.values(),
        dropped={"11001", "11061", "11121", "12386"},
    )
    return next(
        assessment
        for assessment in found
        if assessment.hazard is hazard and assessment.post.station.id == STATIONS[area]
    )


def play(area, hazard, script, until):
    at, end = moment(next(iter(script))), moment(until)
    past, state, news = history(script, end), None, []
    while at <= end:
        if change := observed.compare(area, state, assessed(area, hazard, past, at)):
            state = change.status
            if change.reason is not Reason.NOT_NEWS:
                news.append(f"{at.month}/{at.day} {at:%H:%M} {change.reason} {state.level.value}")
        at += STEP
    return news


SNOWING = {"temperature": -3, "rain_1h": 1}
ICY = {"temperature": -5, "wind": 10}


@pytest.mark.parametrize(
    ("area", "hazard", "short", "exactly", "level"),
    [
        (WAKKANAI, Hazard.WIND, {"wind": 12.9}, {"wind": 13}, 2),
        (ASAHIKAWA, Hazard.WIND, {"wind": 15.9}, {"wind": 16}, 2),
        (WAKKANAI, Hazard.SNOWSTORM, {"wind": 10.9, **SNOWING}, {"wind": 11, **SNOWING}, 2),
        (WAKKANAI, Hazard.SNOWSTORM, {"wind": 20, "temperature": 6}, {"wind": 20, **SNOWING}, 3),
        (WAKKANAI, Hazard.FOG, {"visibility": 201}, {"visibility": 200}, 2),
        (WAKKANAI, Hazard.ICING, ICY | {"temperature": -4.9}, ICY, 2),
        (WAKKANAI, Hazard.ICING, ICY | {"wind": 9.9}, ICY, 2),
        (WAKKANAI, Hazard.WET_SNOW, SNOWING | {"temperature": -1.1}, SNOWING | {"temperature": -1}, 2),
        (
            SHINTOMI,
            Hazard.WET_SNOW,
            {"snowfall_12h": 3, "temperature": 2, "humidity": 89},
            {"snowfall_12h": 3, "temperature": 2, "humidity": 90},
            2,
        ),
    ],
)
def test_a_ten_minute_hazard_rises_at_exactly_its_threshold_and_falls_after_half_an_hour_across_midnight(
    area, hazard, short, exactly, level
):
    news = play(area, hazard, {"12/20 22:00": short, "12/20 23:10": exactly, "12/20 23:40": short}, "12/21 01:00")
    assert news == [f"12/20 23:10 rose {level}", "12/21 00:10 fell 0"]


def test_wind_climbs_and_descends_its_ladder():
    speeds = {"12/21 01:00": 5, "12/21 02:00": 13, "12/21 03:00": 20, "12/21 04:00": 19.9, "12/21 05:00": 3}
    news = play(WAKKANAI, Hazard.WIND, {at: {"wind": speed} for at, speed in speeds.items()}, "12/21 06:00")
    assert news == ["12/21 02:00 rose 2", "12/21 03:00 rose 3", "12/21 04:30 fell 2", "12/21 05:30 fell 0"]


def test_snow_moves_on_the_hour_and_falls_on_its_second_reading():
    depths = {"12/21 01:00": 29, "12/21 02:00": 30, "12/21 03:00": 50, "12/21 04:00": 29}
    news = play(WAKKANAI, Hazard.SNOW, {at: {"snowfall_12h": depth} for at, depth in depths.items()}, "12/21 06:00")
    assert news == ["12/21 02:00 rose 2", "12/21 03:00 rose 3", "12/21 05:00 fell 0"]


def test_a_sum_with_gaps_can_show_a_rise_but_not_a_fall():
    at = moment("12/21 02:00")
    truths = [
        assessed(
            WAKKANAI,
            Hazard.SNOW,
            History({at: Reading(at, {Quantity.SNOWFALL_12H: cm}, frozenset({Quantity.SNOWFALL_12H}))}.get),
            at,
        )
        .verdicts[Level.ADVISORY]
        .truth
        for cm in (29, 30)
    ]
    assert truths == [Truth.UNKNOWN, Truth.MET]


@pytest.mark.parametrize(
    ("hazard", "over"),
    [
        (Hazard.WIND, {"wind": 14}),
        (Hazard.SNOWSTORM, {"wind": 14, **SNOWING}),
        (Hazard.FOG, {"visibility": 50}),
        (Hazard.ICING, ICY),
        (Hazard.SNOW, {"snowfall_12h": 30}),
        (Hazard.WET_SNOW, SNOWING | {"temperature": 0}),
    ],
)
def test_a_station_that_goes_silent_while_over_is_unknown_and_not_a_fall(hazard, over):
    news = play(WAKKANAI, hazard, {"12/21 01:00": over, "12/21 02:00": {}, "12/21 05:00": over}, "12/21 09:00")
    assert news[:2] == ["12/21 01:00 rose 2", "12/21 02:20 went_silent 2"]
    assert [line.split(maxsplit=2)[2] for line in news[2:]] == ["amended 2"]


def test_a_gap_breaks_a_fall_that_was_being_timed():
    script = {"12/21 01:00": {"wind": 14}, "12/21 01:10": {"wind": 5}, "12/21 01:30": {}, "12/21 01:40": {"wind": 5}}
    assert play(WAKKANAI, Hazard.WIND, script, "12/21 03:00") == ["12/21 01:00 rose 2", "12/21 02:10 fell 0"]


def test_strong_wind_in_the_cold_with_a_dry_gauge_is_not_known_to_be_free_of_snow():
    at = moment("12/21 02:00")
    past = history({"12/21 02:00": {"wind": 15, "temperature": -8, "rain_1h": 0}}, at)
    assert assessed(WAKKANAI, Hazard.SNOWSTORM, past, at).verdicts[Level.ADVISORY].truth is Truth.UNKNOWN


@pytest.mark.parametrize(
    ("area", "hazard", "usual", "short", "exactly"),
    [
        (WAKKANAI, Hazard.DRY, {"humidity": 55}, {"humidity": 31}, {"humidity": 30}),
        (WAKKANAI, Hazard.COLD, {"temperature": -5}, {"temperature": -12.9}, {"temperature": -13}),
        (KOSAI, Hazard.COLD, {"temperature": 5}, {"temperature": -3.9}, {"temperature": -4}),
        (WAKKANAI, Hazard.FROST, {"temperature": 8}, {"temperature": 3.1}, {"temperature": 3}),
    ],
)
def test_a_daily_hazard_is_said_once_survives_midnight_and_falls_after_a_whole_day_without(
    area, hazard, usual, short, exactly
):
    script = {
        "12/20 04:00": usual,
        "12/20 05:00": short,
        "12/20 06:00": exactly,
        "12/20 07:00": usual,
        "12/21 06:00": exactly,
        "12/21 07:00": usual,
    }
    assert play(area, hazard, script, "12/23 01:00") == ["12/20 06:00 rose 2", "12/22 23:50 fell 0"]


def test_a_daily_hazard_whose_readings_stop_never_falls():
    script = {"12/20 06:00": {"temperature": -13}, "12/20 07:00": {}}
    assert play(WAKKANAI, Hazard.COLD, script, "12/22 06:00") == ["12/20 06:00 rose 2"]


def test_dryness_needs_both_humidities():
    assert (
        play(WAKKANAI, Hazard.DRY, {"12/20 10:00": {"humidity": 80}, "12/20 12:00": {"humidity": 20}}, "12/20 14:00")
        == []
    )


def test_a_short_history_leaves_effective_humidity_unknown_rather_than_too_dry():
    at = moment("12/20 12:00")
    past = history({"12/10 00:00": {}, "12/19 00:00": {"humidity": 70}}, at)
    assert measure(past, Quantity.EFFECTIVE_HUMIDITY, at) is None
    longer = history({"12/10 00:00": {}, "12/16 00:00": {"humidity": 70}}, at)
    assert measure(longer, Quantity.EFFECTIVE_HUMIDITY, at).value == 70


def test_an_avalanche_criterion_is_met_by_either_item():
    calm = {"snowfall_24h": 29, "snow_depth": 50, "temperature": 4.9}
    script = {"3/20 01:00": calm, "3/20 02:00": calm | {"snowfall_24h": 30}, "3/20 03:00": calm}
    assert play(WAKKANAI, Hazard.AVALANCHE, script, "3/22 01:00") == ["3/20 02:00 rose 2", "3/21 23:50 fell 0"]
    assert play(
        WAKKANAI, Hazard.AVALANCHE, {"3/19 23:00": calm, "3/20 00:10": calm | {"temperature": 5}}, "3/21 01:00"
    ) == ["3/21 00:00 rose 2"]


def test_summer_cold_needs_its_second_day():
    script = {"7/9 23:00": {"temperature": 10}, "7/10 00:10": {"temperature": 5}}
    assert play(WAKKANAI, Hazard.COLD, script, "7/12 01:00") == ["7/12 00:00 rose 2"]


def test_a_duration_in_hours_needs_all_of_them():
    script = {"7/10 17:00": {"temperature": 15}, "7/10 18:00": {"temperature": 14}}
    assert play(ASAHIKAWA, Hazard.COLD, script, "7/11 07:00") == ["7/11 06:00 rose 2"]


def test_a_seasons_rule_begins_at_midnight_in_japan():
    script = {"10/31 22:00": {"temperature": 10}, "10/31 23:00": {"temperature": -13}}
    assert play(WAKKANAI, Hazard.COLD, script, "11/1 01:00") == ["11/1 00:00 rose 2"]


def test_dated_frost_is_judged_only_in_its_season():
    assert play(SHINTOMI, Hazard.FROST, {"3/19 20:00": {"temperature": 4}}, "3/20 01:00") == ["3/20 00:00 rose 2"]
    assert play(SHINTOMI, Hazard.FROST, {"11/20 23:00": {"temperature": 4}}, "11/22 01:00") == [
        "11/20 23:00 rose 2",
        "11/21 23:50 fell 0",
    ]


@pytest.mark.parametrize(
    ("altitude", "limit", "assumed"), [(3, 20, Assumption.LOWLAND), (800, 40, Assumption.HIGHLAND)]
)
def test_a_station_gets_only_its_own_zones_figure_and_the_assumption_is_said(altitude, limit, assumed):
    rows = [["降雪の深さ", "平地", "12時間降雪の深さ20cm"], ["", "山地", "12時間降雪の深さ40cm"]]
    (sheet,) = read_bytes(sheets.text(cells={(Hazard.SNOW, Level.ADVISORY): rows}).encode(), "x")
    gazetteer = Gazetteer(bundled.AREAS, [station._replace(altitude=altitude) for station in bundled.STATIONS])
    at = moment("12/21 02:00")
    verdict = assessed(
        WAKKANAI, Hazard.SNOW, history({"12/21 02:00": {"snowfall_12h": 30}}, at), at, sheet, gazetteer
    ).verdicts[Level.ADVISORY]
    assert ([check.limit for check in verdict.checks], verdict.assumptions) == ([limit], {assumed})


def test_the_seas_figure_is_never_applied_to_a_station():
    assert play(WAKKANAI, Hazard.FOG, {"12/21 01:00": {"visibility": 400}}, "12/21 02:00") == []


def test_any_criterion_of_hourly_figures_falls_on_the_second_reading():
    whole = bundled_sheets()[WAKKANAI]
    avalanche = whole.criterion(Hazard.AVALANCHE, Level.ADVISORY)
    by_snowfall = avalanche.cells[0].model_copy(
        update={"rules": read_cell("24時間降雪の深さ30cm以上", Hazard.AVALANCHE)}
    )
    sheet = whole.model_copy(update={"criteria": (avalanche.model_copy(update={"cells": (by_snowfall,)}),)})
    past = history({"1/10 05:00": {"snowfall_24h": 35}, "1/10 06:00": {"snowfall_24h": 25}}, moment("1/10 07:00"))
    state, levels = None, []
    for clock in ("05:50", "06:00", "06:50", "07:00"):
        change = observed.compare(
            WAKKANAI, state, assessed(WAKKANAI, Hazard.AVALANCHE, past, moment(f"1/10 {clock}"), sheet)
        )
        state = change.status if change else state
        levels.append(state.level)
    assert levels == [Level.ADVISORY, Level.ADVISORY, Level.ADVISORY, Level.NONE]
