import pytest

from bot.chat.buttons import MAX_DATA_BYTES, button, decode
from bot.language.request import Intent, Request, Want
from bot.language.times.dates import Date
from bot.language.times.periods import Anchor, Period
from bot.places.area import Place
from criteria.hazards import Hazard, Level
from criteria.history import HOUR
from criteria.quantities import Quantity, Statistic
from tests.fakes.jma import WAKKANAI
from tests.readings import ask_for, snowy_day
from tests.screen import screen_lines


@pytest.fixture
async def snowy(counter):
    await snowy_day(counter)
    return counter


async def test_the_depth_of_snow_comes_with_what_has_fallen_against_the_criterion(snowy):
    reply = await ask_for(snowy, Quantity.SNOW_DEPTH)
    assert "・稚内 62cm\n　12時間降雪の深さ 12cm\n　大雪注意報の基準 12時間降雪30cmまであと18cm" in reply


async def test_the_margin_is_to_the_level_that_was_asked_about(snowy):
    reply = await ask_for(snowy, intent=Intent.MARGIN, wants=(Want(Hazard.SNOW, Level.WARNING),))
    assert "大雪警報の基準 12時間降雪50cmまであと38cm" in reply


async def test_a_named_station_answers_alone(snowy):
    reply = await ask_for(snowy, Quantity.WIND, stations=("宗谷岬",))
    assert "・宗谷岬 北西の風 12.0m/s" in reply
    assert "・稚内" not in reply


async def test_a_mean_wind_is_never_passed_off_as_a_gust(snowy):
    reply = await ask_for(snowy, Quantity.GUST, period=Period(Anchor.NOW, -3), statistic=Statistic.HIGHEST)
    assert "瞬間風速の観測値は扱っていません。\n平均風速(" in reply
    assert "・宗谷岬 最大22.0m/s(北西 " in reply


async def test_the_past_of_a_town_that_nobody_follows_is_fetched(counter):
    await snowy_day(counter, subscribed=False)
    reply = await ask_for(counter, Quantity.SNOWFALL, period=Period(Anchor.ONSET))
    assert "降り始め" in reply
    assert "・稚内 12cm\n" in reply


async def test_a_period_beyond_the_record_says_where_the_record_begins(snowy):
    assert "以降の分だけです" in await ask_for(snowy, Quantity.SNOWFALL, period=Period(Anchor.NOW, -20 * 24))


async def test_an_old_reading_is_not_given_as_the_present_one(snowy):
    snowy.clock.advance(2 * HOUR)
    reply = await ask_for(snowy, Quantity.WIND)
    assert "不明(最後の観測は" in reply
    assert "m/s" not in reply


async def test_a_town_with_no_snow_gauge_is_said_to_have_none(counter):
    assert "25km以内に使える観測所がありません" in await ask_for(counter, Quantity.SNOW_DEPTH, area="2222100")


@pytest.mark.parametrize("intent", [Intent.READING, Intent.MARGIN])
async def test_an_answer_fits_a_phone_whatever_its_period(snowy, intent):
    whens = [
        (None, None),
        (None, Statistic.HIGHEST),
        (Period(Anchor.ONSET), None),
        (Period(Anchor.MIDNIGHT), None),
        (Period(Anchor.NOW, -2, -2), None),
        (Period(Anchor.NOW, 3, 6), None),
    ]
    subjects = [(), (Quantity.GUST, Quantity.RAIN), (Quantity.SNOW_DEPTH,), (Quantity.TEMPERATURE, Quantity.HUMIDITY)]
    for measures in subjects:
        for period, statistic in whens:
            reply = await ask_for(snowy, *measures, intent=intent, period=period, statistic=statistic)
            assert screen_lines(reply.split("\n[")[0]) <= 14, reply


async def test_a_button_keeps_the_whole_question(counter):
    gazetteer = counter.app.catalogue.gazetteer
    request = Request(
        Intent.READING,
        (Place.of(gazetteer.area(WAKKANAI)),),
        period=Period(Anchor.LAST, 18, 6, (Date(0, 12, 19), Date(0, 0, 20))),
        measures=(Quantity.WIND, Quantity.SNOWFALL),
        statistic=Statistic.HIGHEST,
        stations=("宗谷岬",),
    )
    data = button("", request).data
    assert len(data.encode()) <= MAX_DATA_BYTES
    assert decode(data, gazetteer) == request
    assert decode(data.replace("宗谷岬", "どこか"), gazetteer) is None
