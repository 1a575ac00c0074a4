import pytest

from bot.language.question import understand
from criteria.quantities import Quantity, Statistic


@pytest.mark.parametrize(
    ("text", "measures", "statistic", "stations"),
    [
        ("積雪いま何センチ?", (Quantity.SNOW_DEPTH,), None, ()),
        ("今日の降雪量は?", (Quantity.SNOWFALL,), None, ()),
        ("今日の最大瞬間風速は?", (Quantity.GUST,), Statistic.HIGHEST, ()),
        ("今朝の最低気温は何度でしたか", (Quantity.TEMPERATURE,), Statistic.LOWEST, ()),
        ("今日降った雨の合計は?", (Quantity.RAIN,), Statistic.TOTAL, ()),
        ("宗谷岬はいま何メートル吹いてる?", (Quantity.WIND,), None, ("宗谷岬",)),
        ("今の気温と風速を教えて", (Quantity.TEMPERATURE, Quantity.WIND), None, ()),
    ],
)
async def test_a_question_says_what_is_to_be_measured_and_where(counter, text, measures, statistic, stations):
    request = understand(text, counter.app.catalogue.gazetteer.names).clauses[0].request
    assert (request.measures, request.statistic, request.stations) == (measures, statistic, stations)
