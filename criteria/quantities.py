"""The catalogue of all that is measured or supposed: by a sheet, a station, a rule, a question or a 経過表."""

import math
from datetime import timedelta
from enum import Enum, StrEnum, auto
from functools import cached_property
from typing import NamedTuple

from criteria.hazards import Hazard


class Sensor(StrEnum):
    """An instrument of a station. The letters are stored."""

    TEMPERATURE = "T"
    WIND = "W"
    HUMIDITY = "H"
    SNOW = "S"
    VISIBILITY = "V"
    RAIN = "R"


class Severe(Enum):
    """The side on which a quantity is a danger."""

    HIGH = auto()
    LOW = auto()
    EITHER = auto()


class Method(Enum):
    """How a quantity is obtained. From `WINDOW` on, it is worked out from another, which is its base."""

    PLAIN = auto()  # a value at one time
    CODE = auto()  # a number that stands for something, and has no more or less
    PRECIPITATION = auto()  # what has fallen, in a time that is not named
    WINDOW = auto()  # the station's own running sum
    SPELL = auto()  # the total since it began to fall
    WHOLE_DAYS = auto()  # the total of some days, ending yesterday
    LOWEST_TODAY = auto()
    HIGHEST_TODAY = auto()
    MEAN_YESTERDAY = auto()
    WEIGHTED_DAYS = auto()  # a mean of the last days, in which the later count for more
    BELOW_NORMAL = auto()  # by how much


class Statistic(StrEnum):
    """What is made of a quantity over a span of time. The letters travel in buttons: never reuse one."""

    TOTAL = "s"
    HIGHEST = "h"
    LOWEST = "l"


class Definition(NamedTuple):
    """A row of the catalogue. What a row with a base leaves out, from `unit` to `hazards`, is as in its base."""

    term: str  # JMA's
    label: str = ""  # the plain name, if that is another
    unit: str = ""
    bounds: tuple[float, float] | None = None  # wider than Japan's records; whatever falls outside is a fault
    sensor: Sensor | None = None  # none for what no station reports
    severe: Severe | None = None  # high, unless said
    hazards: tuple[Hazard, ...] = ()  # that a figure of it is taken to be about
    method: Method = Method.PLAIN
    base: str = ""  # the name of an earlier row
    span: timedelta = timedelta()  # of a window, or of whole days
    total: str = ""  # what its total over a span is called, if that is worth keeping
    lowest: str = ""
    highest: str = ""


_MINUTE, _HOUR, _DAY = timedelta(minutes=1), timedelta(hours=1), timedelta(days=1)
_DAILY = (Method.LOWEST_TODAY, Method.HIGHEST_TODAY, Method.MEAN_YESTERDAY, Method.WEIGHTED_DAYS)


class Quantity(StrEnum):
    """The values are stored, in sheets, readings and rules."""

    term: str
    label: str
    unit: str
    bounds: tuple[float, float]
    sensor: Sensor | None
    severe: Severe
    hazards: tuple[Hazard, ...]
    method: Method
    span: timedelta
    statistics: dict[Statistic, str]  # those worth keeping, with their names
    _base: str

    def __new__(cls, value: str, row: Definition = Definition("")) -> "Quantity":  # noqa: B008
        member = str.__new__(cls, value)
        member._value_ = value
        base = cls[row.base] if row.base else None
        member.term, member.label = row.term, row.label or row.term
        member.method, member.span, member._base = row.method, row.span, row.base
        member.unit = base.unit if base else row.unit
        member.sensor = base.sensor if base and row.method is not Method.BELOW_NORMAL else row.sensor
        member.bounds = row.bounds or (base.bounds if base else (0, math.inf))
        member.severe = row.severe or (base.severe if base else Severe.HIGH)
        member.hazards = row.hazards or (base.hazards if base else ())
        names = {Statistic.TOTAL: row.total, Statistic.LOWEST: row.lowest, Statistic.HIGHEST: row.highest}
        member.statistics = {statistic: name for statistic, name in names.items() if name}
        return member

    # fmt: off
    RAIN = "rain", Definition(
        "雨量", "降水量", "mm", sensor=Sensor.RAIN, hazards=(Hazard.RAIN,), method=Method.PRECIPITATION,
        total="総降水量")
    RAIN_10M = "rain_10m", Definition(
        "10分間雨量", bounds=(0, 100), method=Method.WINDOW, base="RAIN", span=10 * _MINUTE, highest="最大10分間降水量")
    RAIN_1H = "rain_1h", Definition(  # 187 mm at 長与
        "1時間雨量", bounds=(0, 250), method=Method.WINDOW, base="RAIN", span=_HOUR, highest="最大1時間降水量")
    RAIN_3H = "rain_3h", Definition(
        "3時間雨量", bounds=(0, 600), method=Method.WINDOW, base="RAIN", span=3 * _HOUR, highest="最大3時間降水量")
    RAIN_24H = "rain_24h", Definition(  # 1,317 mm at 海川
        "24時間雨量", bounds=(0, 1600), method=Method.WINDOW, base="RAIN", span=_DAY, highest="最大24時間降水量")
    RAIN_SPELL = "rain_spell", Definition("連続雨量", bounds=(0, 3000), method=Method.SPELL, base="RAIN")
    RAIN_3_DAYS = "rain_3_days", Definition(  # too little is a danger too, of fire
        "前3日間の雨量", bounds=(0, 3000), severe=Severe.EITHER, method=Method.WHOLE_DAYS, base="RAIN", span=3 * _DAY)
    RAIN_30_DAYS = "rain_30_days", Definition(
        "前30日間の雨量", bounds=(0, 5000), severe=Severe.EITHER, method=Method.WHOLE_DAYS, base="RAIN", span=30 * _DAY)

    SNOWFALL = "snowfall", Definition(
        "降雪の深さ", "降雪量", "cm", (0, 300), Sensor.SNOW, hazards=(Hazard.SNOW,), method=Method.PRECIPITATION,
        total="総降雪量")
    SNOWFALL_1H = "snowfall_1h", Definition(
        "1時間降雪の深さ", "1時間の降雪", bounds=(0, 80), method=Method.WINDOW, base="SNOWFALL", span=_HOUR,
        highest="最大1時間降雪量")
    SNOWFALL_6H = "snowfall_6h", Definition(
        "6時間降雪の深さ", "6時間の降雪", bounds=(0, 180), method=Method.WINDOW, base="SNOWFALL", span=6 * _HOUR,
        highest="最大6時間降雪量")
    SNOWFALL_12H = "snowfall_12h", Definition(
        "12時間降雪の深さ", "12時間の降雪", bounds=(0, 250), method=Method.WINDOW, base="SNOWFALL", span=12 * _HOUR,
        highest="最大12時間降雪量")
    SNOWFALL_24H = "snowfall_24h", Definition(  # 230 cm on 伊吹山
        "24時間降雪の深さ", "24時間の降雪", bounds=(0, 350), method=Method.WINDOW, base="SNOWFALL", span=_DAY,
        highest="最大24時間降雪量")
    SNOW_SPELL = "snow_spell", Definition("降り始めからの降雪", bounds=(0, 1200), method=Method.SPELL, base="SNOWFALL")
    SNOW_DEPTH = "snow_depth", Definition(  # 1,182 cm on 伊吹山
        "積雪の深さ", "積雪", "cm", (0, 1300), Sensor.SNOW, hazards=(Hazard.SNOW, Hazard.AVALANCHE), highest="最深積雪")

    WIND = "wind", Definition(  # of ten minutes; 72.5 m/s on 富士山
        "平均風速", "", "m/s", (0, 100), Sensor.WIND, hazards=(Hazard.WIND,), highest="最大風速")
    WIND_DIRECTION = "wind_direction", Definition("風向", bounds=(0, 16), sensor=Sensor.WIND, method=Method.CODE)

    TEMPERATURE = "temperature", Definition(
        "気温", "", "℃", (-50, 50), Sensor.TEMPERATURE, Severe.EITHER, (Hazard.COLD, Hazard.FROST),
        lowest="最低気温", highest="最高気温")
    MIN_TEMPERATURE = "min_temperature", Definition(
        "最低気温", "今日の最低気温", severe=Severe.LOW, method=Method.LOWEST_TODAY, base="TEMPERATURE")
    MAX_TEMPERATURE = "max_temperature", Definition(
        "最高気温", "今日の最高気温", severe=Severe.HIGH, hazards=(Hazard.AVALANCHE,), method=Method.HIGHEST_TODAY,
        base="TEMPERATURE")
    MEAN_TEMPERATURE = "mean_temperature", Definition(
        "日平均気温", "前日の平均気温", hazards=(Hazard.COLD,), method=Method.MEAN_YESTERDAY, base="TEMPERATURE")

    HUMIDITY = "humidity", Definition(
        "湿度", "", "%", (0, 100), Sensor.HUMIDITY, Severe.EITHER, (Hazard.DRY,), lowest="最小湿度")
    MIN_HUMIDITY = "min_humidity", Definition(
        "最小湿度", "今日の最小湿度", severe=Severe.LOW, method=Method.LOWEST_TODAY, base="HUMIDITY")
    EFFECTIVE_HUMIDITY = "effective_humidity", Definition(
        "実効湿度", "実効湿度(推算)", severe=Severe.LOW, method=Method.WEIGHTED_DAYS, base="HUMIDITY")

    VISIBILITY = "visibility", Definition(
        "視程", "", "m", (0, 100_000), Sensor.VISIBILITY, Severe.LOW, (Hazard.FOG,), lowest="最小視程")
    SNOW_SEEN = "snow_seen", Definition(  # sent as a weather code, and kept as 1 for snow or sleet, else 0
        "天気", bounds=(0, 31), sensor=Sensor.VISIBILITY, method=Method.CODE)

    # What a sheet or a question may suppose, but no station's readings give.
    GUST = "gust", Definition("瞬間風速", "", "m/s", (0, 100), hazards=(Hazard.WIND,))
    WAVE = "wave", Definition("有義波高", "波の高さ", "m", (0, 25), hazards=(Hazard.WAVE,))
    PRESSURE = "pressure", Definition("中心気圧", "気圧", "hPa", (850, 1060), severe=Severe.LOW, hazards=(Hazard.WIND,))
    WATER_TEMPERATURE = "water_temperature", Definition(
        "水温", "", "℃", (-50, 50), severe=Severe.LOW, hazards=(Hazard.ICING,))
    MELT = "melt", Definition("融雪量", "", "mm", hazards=(Hazard.SNOWMELT,))
    RAIN_AND_MELT = "rain_and_melt", Definition(
        "24時間雨量と融雪量の合計", "雨量と融雪量の合計", "mm", hazards=(Hazard.SNOWMELT,))
    BELOW_NORMAL = "below_normal", Definition(
        "気温", hazards=(Hazard.COLD,), method=Method.BELOW_NORMAL, base="TEMPERATURE")
    MIN_BELOW_NORMAL = "min_below_normal", Definition(
        "最低気温", hazards=(Hazard.COLD,), method=Method.BELOW_NORMAL, base="MIN_TEMPERATURE")
    MEAN_BELOW_NORMAL = "mean_below_normal", Definition(
        "平均気温", hazards=(Hazard.COLD,), method=Method.BELOW_NORMAL, base="MEAN_TEMPERATURE")
    # fmt: on

    @cached_property
    def base(self) -> "Quantity":
        """Returns the quantity that it is worked out from, or else itself."""
        return Quantity[self._base] if self._base else self

    @property
    def is_observed(self) -> bool:
        """Tells whether a station's readings give a figure of it."""
        return self.sensor is not None and self.method is not Method.CODE

    @property
    def is_daily(self) -> bool:
        """Tells whether it is an extreme or a mean of the readings of a day or more."""
        return self.method in _DAILY

    @property
    def step(self) -> timedelta:
        """Returns the time between two of its readings. Snow is reported only on the hour."""
        return _HOUR if self.sensor is Sensor.SNOW else 10 * _MINUTE

    @cached_property
    def windows(self) -> dict[timedelta, "Quantity"]:
        """Returns the running sums that a station reports of it, longest first."""
        windows = [quantity for quantity in Quantity if quantity.base is self and quantity.method is Method.WINDOW]
        return {window.span: window for window in sorted(windows, key=lambda window: -window.span)}


DEPARTURES = tuple(quantity for quantity in Quantity if quantity.method is Method.BELOW_NORMAL)
