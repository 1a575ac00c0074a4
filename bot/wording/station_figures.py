"""A station's figures beside their limits."""

import re
from collections.abc import Iterable, Sequence

from bot.wording.phrases import figure, listed, number
from criteria.conditions import SEVERAL_HOURS, Comparison
from criteria.footnotes import DIRECTIONS
from criteria.history import Measurement
from criteria.quantities import Quantity
from criteria.truth import ABOUT_TOLERANCE, Truth
from criteria.verdicts import Assumption, Check

RISE_MARK, FALL_MARK = "📈", "📉"  # the colours belong to JMA's levels

_CLEAR_METRES = 2000  # from here on, the margin is only noise
_BOUNDS = {
    Comparison.AT_LEAST: "以上",
    Comparison.ABOVE: "より高い",
    Comparison.AT_MOST: "以下",
    Comparison.BELOW: "未満",
}
_ASSUMPTIONS = {
    Assumption.LOWLAND: "この地点は標高から平地とみなしています",
    Assumption.HIGHLAND: "この地点は標高から山地とみなしています",
    Assumption.SEASON_DATES: "夏期は6〜9月、冬期はそれ以外とみなしています",
    Assumption.SNOWFALL_WINDOW: "降雪の深さは24時間の値で比べています",
    Assumption.ABOUT: f"「くらい」は前後{ABOUT_TOLERANCE:g}℃とみなしています",
    Assumption.SEVERAL_HOURS: f"「数時間」は{SEVERAL_HOURS}時間とみなしています",
    Assumption.SNOW_INFERRED: "雪の有無は観測値からの推定です",
    Assumption.MEASURABLE_PART: "観測できる項目だけで比べています",
}


def station_name(name: str, kilometres: float | None) -> str:
    return name if kilometres is None else f"{name}(区域外・約{kilometres:.0f}km)"


def amount_text(quantity: Quantity, value: float) -> str:
    """Writes a measured value with its unit. Wind and temperature keep their tenths, as JMA prints them."""
    return (f"{value:.1f}" if quantity.unit in ("m/s", "℃") else number(value)) + quantity.unit


def bound_of(measured: Measurement) -> str:
    """Returns the word that follows a figure with gaps."""
    return "以上" if measured.maybe_higher else "以下" if measured.maybe_lower else ""


def limit_text(check: Check) -> str:
    if check.below_normal is not None:
        departure = f"平年より{number(check.below_normal)}℃以上低い"
        return f"{departure}[平年値は未取得]" if check.limit is None else f"{number(check.limit)}℃以下[{departure}]"
    assert check.limit is not None
    return (
        figure(check.limit, check.quantity)
        if check.guided
        else bound_text(check.quantity, check.comparison, check.limit)
    )


def step_text(check: Check, name: str, quantity: str = "") -> str:
    """Says how far a figure is from its limit. `name` and `quantity` say whose and of what, where that is not plain."""
    limit = f"{name and name + 'の'}{'目安' if check.guided else '基準'} {quantity}{limit_text(check)}"
    if check.truth is Truth.MET:
        return f"{limit.removesuffix('以上')}に到達"
    if check.margin is None or check.truth is Truth.UNKNOWN:
        return f"{limit}、判定は不明"
    if check.quantity is Quantity.VISIBILITY and check.margin >= _CLEAR_METRES:
        return limit
    return f"{re.sub('(?:以上|以下)$', '', limit)}まであと{number(check.margin)}{check.quantity.unit}"


def bound_text(quantity: Quantity, comparison: Comparison, limit: float) -> str:
    if comparison is Comparison.ABOUT:  # a margin is measured to the nearer end
        low, high = (number(limit + side * ABOUT_TOLERANCE) for side in (-1, 1))
        return f"{figure(limit, quantity)}くらい[{low}〜{high}{quantity.unit}]"
    return figure(limit, quantity) + _BOUNDS[comparison]


def value_text(check: Check, direction: int | None, *, watched: bool = False) -> str:
    return measured_text(check.quantity, check.measured, direction, watched=watched)


def measured_text(
    quantity: Quantity, measured: Measurement | None, direction: int | None, *, watched: bool = False
) -> str:
    """Writes a name and a value. A gap is 欠測 only in a `watched` town: elsewhere it may be merely unfetched."""
    name = quantity.label if quantity.is_daily else quantity.term
    if measured is None:
        return f"{name} 不明"
    if quantity is Quantity.WIND and direction:
        name = f"{DIRECTIONS[direction]}の風"
    gap = "(欠測あり)" if watched else "(記録に欠けあり)"
    partial = gap if measured.has_gaps else ""
    return f"{name} {amount_text(quantity, measured.value)}{partial}"


def figures_text(checks: Sequence[Check], direction: int | None) -> str:
    """Writes each value beside its limits: 西の風 15.8m/s(この地点の目安 15m/s)."""
    by_quantity: dict[Quantity, list[Check]] = {}
    for check in checks:
        by_quantity.setdefault(check.quantity, []).append(check)
    return listed(
        f"{value_text(own[0], direction, watched=True)}({'この地点の目安' if own[0].guided else '基準'} {' '.join(map(limit_text, own))})"
        for own in by_quantity.values()
    )


def assumptions_text(assumptions: Iterable[Assumption]) -> str:
    said = [text for assumption, text in _ASSUMPTIONS.items() if assumption in set(assumptions)]
    return f"※{'。'.join(said)}" if said else ""
