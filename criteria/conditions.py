"""What a cell means: comparisons of quantities, joined by and and or, for a zone and a season."""

from collections.abc import Iterator
from datetime import date
from enum import StrEnum
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from criteria.hazards import Hazard, Level
from criteria.history import HOUR
from criteria.quantities import Quantity


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    @classmethod
    def model_rebuild(cls, **options: Any) -> bool | None:
        """Rebuilds without looking at the caller's variables, which in a comprehension crashes Python 3.13.0."""
        options["_parent_namespace_depth"] = 0
        return super().model_rebuild(**options)


SEVERAL_HOURS = 3  # how kijun reads 数時間; messages say so
SNOWFALL_HOURS = {
    window: window.span // HOUR for window in (Quantity.SNOWFALL_6H, Quantity.SNOWFALL_12H, Quantity.SNOWFALL_24H)
}
# A cell that names any other is quoted, and not read.
ON_SHEETS = (
    *(Quantity.WIND, Quantity.WAVE, Quantity.VISIBILITY, Quantity.RAIN_24H, Quantity.RAIN_AND_MELT),
    *(Quantity.SNOWFALL, *SNOWFALL_HOURS, Quantity.SNOW_DEPTH, Quantity.WATER_TEMPERATURE),
    *(Quantity.TEMPERATURE, Quantity.MIN_TEMPERATURE, Quantity.MAX_TEMPERATURE, Quantity.MEAN_TEMPERATURE),
    *(Quantity.HUMIDITY, Quantity.MIN_HUMIDITY, Quantity.EFFECTIVE_HUMIDITY),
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
    """Returns what a figure means when the sheet prints neither 以上 nor 以下."""
    return Comparison.AT_MOST if hazard in (Hazard.DRY, Hazard.FOG) else Comparison.AT_LEAST


class Threshold(Frozen):
    kind: Literal["threshold"] = "threshold"
    quantity: Quantity
    comparison: Comparison
    value: float


class BelowNormal(Frozen):
    """A temperature at least `degrees` below the station's normal for the day."""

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
    """Yields the condition itself, and everything inside it."""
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
