"""A synthetic 時系列情報 of a blizzard, with several hazards, zones and the 24-hour totals."""

from bot.feeds.outlook.parsing import outlook_url
from criteria.history import HOUR, on_the_hour
from tests.fakes.jma import WAKKANAI

CLASSES = {
    "風危険度": {"陸上": "20 30 30 20 20 01 01 01", "宗谷海峡": "30 30 30 30 20 20 01 01"},
    "波危険度": {"": "20 20 30 30 30 30 30 30"},
    "雪危険度": {"": "01 01 01 01 01 01 01 01"},
}
FIGURES = {
    ("最大風速", "m/s"): {"陸上": "18 22 24 17 14 10 8 8", "宗谷海峡": "25 26 28 25 20 16 12 9"},
    ("風向", "８方位漢字"): {"陸上": "東 東 北東 北 北 北 北西 北西"},
    ("波高", "m"): {"": "4 5 6 7 7 6 6 6"},
    ("６時間最大降雪量", "cm"): {"": "3 5 8 8 4 2 0 0"},
}


def publish_blizzard(jma, classes=CLASSES):
    """Eight steps of three hours, from two hours after the issue."""
    start = on_the_hour(jma.clock.now()) + 2 * HOUR
    significancy = [
        {"type": type_, "locals": [{"areaName": zone, "codes": codes.split()} for zone, codes in zones.items()]}
        for type_, zones in classes.items()
    ]
    steps = _table([start + 3 * step * HOUR for step in range(8)], "PT3H", significancy, FIGURES)
    totals = _table([start, start], "PT24H", [], {("２４時間最大降雪量", "cm"): {"": "20 20"}})
    head = {"reportDatetime": jma.clock.now().isoformat(), "publishingOffice": "稚内地方気象台"}
    jma.put(outlook_url("011000"), {**head, "timeSeries": [steps, totals]})


def _table(starts, duration, significancy, figures):
    forecasts = [
        {"type": type_, "locals": [_column(zone, values, unit) for zone, values in zones.items()]}
        for (type_, unit), zones in figures.items()
    ]
    kind = {"significancyParts": significancy, "forecastParts": forecasts}
    return {
        "timeDefines": [{"dateTime": start.isoformat(), "duration": duration} for start in starts],
        "class20Items": [{"areaCode": WAKKANAI, "kinds": [kind]}],
    }


def _column(zone, values, unit):
    return {"areaName": zone, "values": [{"value": value, "unit": unit} for value in values.split()]}
