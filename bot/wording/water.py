"""How high the water is and will be: a river's gauges and a storm surge's tides."""

from collections.abc import Sequence
from datetime import datetime

from bot.reports import Issuance, RiverGauge, Tide
from bot.watch.rivers import OVERFLOWED, has_overflowed, overflow_places
from bot.wording.phrases import lines, listed, time_of
from criteria.hazards import Level

_MOST_GAUGES = 3


def overflow(issuance: Issuance) -> str:
    return OVERFLOWED + listed(overflow_places(issuance)) if has_overflowed(issuance) else ""


def gravest_gauges(gauges: Sequence[RiverGauge], now: datetime, *, can_answer: bool = True) -> str:
    """The first, and the next few that are or will be at 氾濫注意水位."""
    shown = [*gauges[:1], *(each for each in gauges[1:_MOST_GAUGES] if each.gravity[0] >= Level.ADVISORY)]
    rest = len(gauges) - len(shown)
    where = " /now の「詳しく」へ" if can_answer else "省略"
    return lines(all_gauges(shown, now), f"ほか{rest}観測所は{where}" if rest else None)


def all_gauges(gauges: Sequence[RiverGauge], now: datetime) -> str:
    return lines(*(_gauge(each, now) for each in gauges))


def _gauge(gauge: RiverGauge, now: datetime) -> str:
    unit, observed, expected = gauge.unit.replace("立方メートル毎秒", "m³/s"), gauge.observed, gauge.expected
    text = f"・{gauge.name}の{gauge.measure} "
    text += f"{observed.value}{unit}({time_of(observed.at, now)})" if observed else "欠測"
    if expected:
        text += f"→予想の最高 {expected.value}{unit}({time_of(expected.at, now)})"
    if gauge.danger and (observed or expected):
        text += f" 氾濫危険{gauge.measure}は{gauge.danger}{unit}"
    return text


def tide_lines(tides: Sequence[Tide], now: datetime, place: str = "") -> str:
    """A line for each zone and measure."""
    by_heading: dict[str, list[str]] = {}
    for tide in sorted(tides, key=lambda each: each.peak):
        where = " ".join(filter(None, (place, tide.zone.strip("()"))))
        heading = f"予想{tide.measure}" + (f"({where})" if where else "")
        when = f"({time_of(tide.at, now)}頃)" if tide.at else ""
        by_heading.setdefault(heading, []).append(f"{'ピーク' if tide.peak else '基準超過'} {tide.metres}m{when}")
    return lines(*(f"{heading}: {listed(own)}" for heading, own in by_heading.items()))
