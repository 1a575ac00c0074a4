"""What a cell means: comparisons of quantities, joined by and and or, for a zone and a season."""

from collections.abc import Iterator
from datetime import date
from enum import StrEnum
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from criteria.hazards import Hazard, Level


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    @classmethod
    def model_rebuild(cls, **options: Any) -> bool | None:
        """Never looks at the caller's variables, as pydantic would: in a comprehension, that crashes Python 3.13.0."""
        options["_parent_namespace_depth"] = 0
        return super().model_rebuild(**options)


class Quantity(StrEnum):
    """Each has JMA's term for it and its unit."""

    term: str
    unit: str

    def __new__(cls, value: str, term: str = "", unit: str = "") -> "Quantity":
        member = str.__new__(cls, value)
        member._value_, member.term, member.unit = value, term, unit
        return member

    WIND = "wind", "平均風速", "m/s"
    WAVE = "wave", "有義波高", "m"
    VISIBILITY = "visibility", "視程", "m"
    SNOWFALL = "snowfall", "降雪の深さ", "cm"  # the cell names no window
    SNOWFALL_6H = "snowfall_6h", "6時間降雪の深さ", "cm"
    SNOWFALL_12H = "snowfall_12h", "12時間降雪の深さ", "cm"
    SNOWFALL_24H = "snowfall_24h", "24時間降雪の深さ", "cm"
    SNOW_DEPTH = "snow_depth", "積雪の深さ", "cm"
    RAIN_24H = "rain_24h", "24時間雨量", "mm"
    RAIN_AND_MELT = "rain_and_melt", "24時間雨量と融雪量の合計", "mm"
    TEMPERATURE = "temperature", "気温", "℃"
    MIN_TEMPERATURE = "min_temperature", "最低気温", "℃"
    MAX_TEMPERATURE = "max_temperature", "最高気温", "℃"
    MEAN_TEMPERATURE = "mean_temperature", "日平均気温", "℃"
    WATER_TEMPERATURE = "water_temperature", "水温", "℃"
    HUMIDITY = "humidity", "湿度", "%"
    MIN_HUMIDITY = "min_humidity", "最小湿度", "%"
    EFFECTIVE_HUMIDITY = "effective_humidity", "実効湿度", "%"


SEVERAL_HOURS = 3  # how kijun reads 数時間; messages say so
SNOWFALL_HOURS = {Quantity.SNOWFALL_6H: 6, Quantity.SNOWFALL_12H: 12, Quantity.SNOWFALL_24H: 24}
UNOBSERVED = frozenset({Quantity.WAVE, Quantity.RAIN_AND_MELT, Quantity.WATER_TEMPERATURE})
DAILY = frozenset(
    {
        Quantity.MIN_TEMPERATURE,
        Quantity.MAX_TEMPERATURE,
        Quantity.MEAN_TEMPERATURE,
        Quantity.MIN_HUMIDITY,
        Quantity.EFFECTIVE_HUMIDITY,
    }
)


class Comparison(StrEnum):
    AT_LEAST = ">="
    ABOVE = ">"
    AT_MOST = "<="
    BELOW = "<"
    ABOUT = "~"

    @property
    def upward(self) -> bool:
        return self in (Comparison.AT_LEAST, Comparison.ABOVE)


def bare_comparison(hazard: Hazard) -> Comparison:
    """What a figure means when the sheet prints neither 以上 nor 以下."""
    return Comparison.AT_MOST if hazard in (Hazard.DRY, Hazard.FOG) else Comparison.AT_LEAST


class Threshold(Frozen):
    kind: Literal["threshold"] = "threshold"
    quantity: Quantity
    comparison: Comparison
    value: float


class BelowNormal(Frozen):
    """At least `degrees` colder than the station's normal for the day."""

    kind: Literal["below_normal"] = "below_normal"
    quantity: Quantity
    degrees: float


class Snowing(Frozen):
    kind: Literal["snowing"] = "snowing"


class HeavySnow(Frozen):
    """The same sheet's 大雪 criterion is met at this level."""

    kind: Literal["heavy_snow"] = "heavy_snow"
    level: Level


class Phrase(Frozen):
    """Words that the grammar knows but no instrument can decide, such as かなりの降雨."""

    kind: Literal["phrase"] = "phrase"
    wording: str


class Lasting(Frozen):
    kind: Literal["lasting"] = "lasting"
    condition: "Condition"
    count: int
    unit: Literal["days", "hours"]


class AllOf(Frozen):
    kind: Literal["all"] = "all"
    conditions: tuple["Condition", ...]


class AnyOf(Frozen):
    kind: Literal["any"] = "any"
    conditions: tuple["Condition", ...]


Leaf = Threshold | BelowNormal | Snowing | HeavySnow | Phrase
Condition = Annotated[Leaf | Lasting | AllOf | AnyOf, Field(discriminator="kind")]
MonthDay = tuple[int, int]


class Season(Frozen):
    wording: str
    spans: tuple[tuple[MonthDay, MonthDay], ...] = ()  # inclusive; none where the sheet gives no dates

    def covers(self, day: date) -> bool:
        today = (day.month, day.day)
        return any(
            first <= today <= last if first <= last else today >= first or today <= last for first, last in self.spans
        )


class Rule(Frozen):
    """One way to meet a criterion. A cell's rules are alternatives."""

    condition: Condition
    zone: str | None = None
    season: Season | None = None


def parts(condition: Condition) -> Iterator[Condition]:
    """The condition itself, and everything inside it."""
    yield condition
    if isinstance(condition, AllOf | AnyOf):
        for part in condition.conditions:
            yield from parts(part)
    elif isinstance(condition, Lasting):
        yield from parts(condition.condition)


def leaves(condition: Condition) -> list[Leaf]:
    return [part for part in parts(condition) if not isinstance(part, AllOf | AnyOf | Lasting)]


def thresholds(condition: Condition) -> list[Threshold]:
    return [leaf for leaf in leaves(condition) if isinstance(leaf, Threshold)]


def quantities(condition: Condition) -> set[Quantity]:
    return {leaf.quantity for leaf in leaves(condition) if isinstance(leaf, Threshold | BelowNormal)}
