"""Walks the catalogue: whatever a station's readings give can be asked, ruled on and reported."""

import re

import pytest

from bot.chat.buttons import button, decode
from bot.features.rules.reading.sentence import read_rule
from bot.language.request import Intent, Request
from bot.own_rules.judging import judge
from bot.places.area import Place
from bot.polling.rule_facts import StoredFacts
from bot.wording.station_figures import amount_text
from criteria.days import AGGREGATES
from criteria.evaluation import Truth
from criteria.history import DAY, HOUR, JST, STEP, Reading, day_of, start_of
from criteria.measuring import measure
from criteria.quantities import Method, Quantity, Statistic
from criteria.spans import round_down
from tests.fakes.jma import WAKKANAI
from tests.features.rules.reading.notation import vocabulary_of
from tests.readings import TOWN
from tests.report import rows_of

OBSERVED = [quantity for quantity in Quantity if quantity.is_observed]
SENT = [quantity for quantity in OBSERVED if quantity.method in (Method.PLAIN, Method.WINDOW)]
HOURLY = {Quantity.RAIN: 3, Quantity.SNOWFALL: 2}
FALLING_HOURS = 27


def sent(quantity, at, now):
    """A plain value is its own, and rises through each day. Rain and snow have fallen steadily, after dry days."""
    if quantity.method is Method.PLAIN:
        return 11 + SENT.index(quantity) + (at - start_of(day_of(at))) // HOUR
    falling = min(quantity.span, max(at - (now - FALLING_HOURS * HOUR), 0 * HOUR))
    return round(HOURLY[quantity.base] * (falling / HOUR), 1)


@pytest.fixture
async def town(counter):
    """稚内's station has reported everything for eight days, and each day's rain is known for a month."""
    now = round_down(counter.clock.now(), STEP)
    times = [now - STEP * age for age in range(8 * DAY // STEP)]
    times += [start_of(day_of(now)) - DAY * age for age in range(8, 31)]
    await counter.ask("/subscribe 稚内")
    counter.app.store.readings.add(
        (TOWN, Reading(at, {quantity: sent(quantity, at, now) for quantity in SENT})) for at in times
    )
    return counter


def value_of(town, quantity):
    found = measure(town.app.store.daily_totals.history(TOWN), quantity, round_down(town.clock.now(), STEP))
    assert not found.has_gaps
    return found.value


def test_each_method_is_worked_out_as_its_name_says(town):
    hour, temperature = town.clock.now().astimezone(JST).hour, Quantity.TEMPERATURE
    at_midnight = 11 + SENT.index(temperature)
    expected = {
        temperature: at_midnight + hour,
        Quantity.MIN_TEMPERATURE: at_midnight,
        Quantity.MAX_TEMPERATURE: at_midnight + hour,
        Quantity.MEAN_TEMPERATURE: at_midnight + 11.5,
        Quantity.RAIN_3H: 9,
        Quantity.RAIN: 72,
        Quantity.RAIN_SPELL: 3 * FALLING_HOURS,
        Quantity.SNOW_SPELL: 2 * FALLING_HOURS,
        Quantity.RAIN_30_DAYS: 3 * (FALLING_HOURS - hour),
    }
    assert {quantity: value_of(town, quantity) for quantity in expected} == expected


async def test_each_is_asked_by_its_name_and_gets_its_value(town):
    unanswered = {}
    for quantity in OBSERVED:
        amount = re.escape(amount_text(quantity, value_of(town, quantity)))
        for name in {quantity.term, quantity.label}:
            reply = await town.ask(f"{name}は?")
            if not re.search(rf"^・稚内 .*(?<![\d.]){amount}(?!以)", reply, re.MULTILINE):
                unanswered[name] = reply
    assert unanswered == {}


def only_test(town, text):
    (rule,) = read_rule(text, vocabulary_of(town.app.catalogue.gazetteer, "稚内市")).rules
    return rule.test.model_copy(update={"gauges": tuple(gauge for gauge in rule.test.gauges if gauge.id == TOWN)})


def test_each_is_set_as_a_rule_and_judged_on_both_sides_of_its_limit(town):
    facts = StoredFacts(town.app.store, town.app.catalogue.gazetteer.area, town.clock.now())
    for quantity in OBSERVED:
        if quantity.method is Method.PRECIPITATION:  # a rule must say over how long
            continue
        is_a_peak = quantity in (Quantity.MIN_TEMPERATURE, Quantity.MAX_TEMPERATURE)  # ruled on by each reading
        ruled = quantity.base if is_a_peak else quantity
        met, not_met = ("以下", "未満") if quantity.method is Method.LOWEST_TODAY else ("以上", "超")
        for side, truth in ((met, Truth.MET), (not_met, Truth.NOT_MET)):
            test = only_test(town, f"{quantity.term}が{value_of(town, ruled):g}{quantity.unit}{side}")
            assert (test.what, judge(test, facts, town.clock.now()).truth) == (ruled, truth), quantity


@pytest.mark.parametrize(
    ("text", "is_go_ahead"),
    [
        ("視程200m以下なら通行止め", False),
        ("視程1000m以上なら出港", True),
        ("風速8m未満なら出漁", True),
        ("風速15m以上なら中止", False),
        ("気温0度以下なら散布", False),
        ("実効湿度60%以上なら教えて", False),
        ("前3日間の雨量が1mm以下なら教えて", False),
    ],
)
def test_only_the_calm_side_of_rough_weather_is_a_go_ahead(counter, text, is_go_ahead):
    assert only_test(counter, text).is_go_ahead is is_go_ahead


async def test_each_that_a_station_sends_has_its_peak_in_the_report(town):
    assert {aggregate.quantity for aggregate in AGGREGATES} >= set(SENT)
    await town.ask("/report 今日")
    (file,) = town.folder.rglob("経過表*.csv")
    values = {row["名称"]: row["値"] for row in rows_of(file.read_bytes(), "観測値") if row["場所"] == "稚内"}
    now = round_down(town.clock.now(), STEP)
    midnight = start_of(day_of(now))
    expected = {}
    for aggregate in AGGREGATES:
        if aggregate.statistic is Statistic.TOTAL:
            value = HOURLY[aggregate.quantity] * ((now - midnight) / HOUR)
        else:
            value = sent(aggregate.quantity, now if aggregate.statistic is Statistic.HIGHEST else midnight, now)
        expected[aggregate.name] = f"{value:g}"
    assert values == expected


@pytest.mark.parametrize(
    ("question", "says"),
    [
        ("10分雨量は?", "10分間雨量(04:00)\n・稚内 0.5mm"),
        ("最大3時間雨量は?", "3時間雨量(00:00〜04:00)\n・稚内 最大9mm"),
        ("最大1時間雨量は?", "降水量(00:00〜04:00)\n・稚内 最大1時間3mm"),
        ("昨日の最大6時間降雪量は?", "6時間の降雪(12/20 00:00〜24:00)\n・稚内 最大12cm"),
        ("昨日の平均気温は?", "日平均気温(12/20 00:00〜24:00)"),
        ("今日の平均気温は?", "\n気温(00:00〜04:00)"),
    ],
)
async def test_the_length_in_a_name_is_not_the_period_that_is_asked_about(town, question, says):
    assert says in await town.ask(question)


async def test_two_names_for_one_figure_are_answered_once(town):
    assert (await town.ask("今回の雨で一番強かった時間雨量")).count("最大1時間3mm") == 1


def test_a_button_carries_any_quantity_that_can_be_asked(counter):
    gazetteer = counter.app.catalogue.gazetteer
    for quantity in Quantity:
        if quantity.method is not Method.CODE:
            request = Request(Intent.READING, (Place.of(gazetteer.area(WAKKANAI)),), measures=(quantity,))
            assert decode(button("", request).data, gazetteer) == request
