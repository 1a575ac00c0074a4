"""How high the water is and will be: a river's gauges, the districts that may flood, and a storm surge's tides."""

from collections.abc import Collection, Sequence
from datetime import datetime
from itertools import accumulate

from bot.places.area import Area
from bot.reports import FloodZone, Issuance, RiverGauge, Tide
from bot.watch.rivers import OVERFLOWED, has_overflowed, overflow_places
from bot.wording.phrases import lines, listed, time_of
from criteria.hazards import Level

_MOST_GAUGES = 3
_MOST_ZONES = 3
_LONGEST_DISTRICTS = 120  # characters for one zone, which is six lines on a phone


def overflow(issuance: Issuance) -> str:
    return OVERFLOWED + listed(overflow_places(issuance)) if has_overflowed(issuance) else ""


def gravest_gauges(gauges: Sequence[RiverGauge], now: datetime, *, can_answer: bool = True) -> str:
    """Lists the first gauge, and the next few that are or will be at 氾濫注意水位."""
    shown = [*gauges[:1], *(gauge for gauge in gauges[1:_MOST_GAUGES] if gauge.gravity[0] >= Level.ADVISORY)]
    rest = len(gauges) - len(shown)
    where = " /now の「詳しく」へ" if can_answer else "省略"
    return lines(all_gauges(shown, now), f"ほか{rest}観測所は{where}" if rest else None)


def all_gauges(gauges: Sequence[RiverGauge], now: datetime) -> str:
    return lines(*(_gauge(gauge, now) for gauge in gauges))


def _gauge(gauge: RiverGauge, now: datetime) -> str:
    unit, observed, expected = gauge.unit.replace("立方メートル毎秒", "m³/s"), gauge.observed, gauge.expected
    text = f"・{gauge.name}の{gauge.measure} "
    text += f"{observed.value}{unit}({time_of(observed.at, now)})" if observed else "欠測"
    if expected:
        text += f"→予想の最高 {expected.value}{unit}({time_of(expected.at, now)})"
    if gauge.danger and (observed or expected):
        text += f" 氾濫危険{gauge.measure}は{gauge.danger}{unit}"
    return text


def flood_districts(issuance: Issuance, areas: Collection[Area] = (), *, brief: bool = False) -> str:
    """Names the districts that may flood in these areas' towns, or in every town if none is given.

    An overflow's come first, then those of the gravest gauge. `brief` leaves what is long or less pressing to /now.
    """
    stages = {gauge.name: gauge.gravity for gauge in issuance.gauges if gauge.observed or gauge.expected}

    def gravity(zone: FloodZone) -> tuple[bool, tuple[int, int]]:
        return not zone.gauge, stages.get(zone.gauge, (Level.DANGER, -1))  # a silent gauge is not taken for a low one

    zones = [zone for zone in issuance.flood_zones if zone.districts or not zone.gauge]
    zones = [zone for zone in zones if not areas or any(_is_of(zone, area) for area in areas)]
    zones.sort(key=gravity, reverse=True)
    if not zones:
        return ""
    shown = zones
    if brief:
        pressing = [zone for zone in zones if gravity(zone)[1][0] >= Level.DANGER] or zones
        shown = [_shortened(zone) for zone in pressing[:_MOST_ZONES]]
    rest = len(_named(zones) - _named(shown))
    return lines(
        "氾濫による浸水が想定される地区:",
        *(_zone(zone, with_town={area.name for area in areas} != {zone.town}) for zone in shown),
        f"ほか{rest}地区は /now の「詳しく」へ" if rest else None,
    )


def _is_of(zone: FloodZone, area: Area) -> bool:
    """Says whether a flood zone is in the area's municipality.

    A forecast does not tell the parts of a split city apart, so each part has the whole city's districts.
    """
    by_name = zone.prefecture == area.prefecture and (
        area.name.startswith(zone.town) or zone.town.startswith(area.name)
    )
    return by_name or zone.town_code[:5] == area.code[:5]


def _shortened(zone: FloodZone) -> FloodZone:
    fitting = sum(end <= _LONGEST_DISTRICTS for end in accumulate(len(name) + 1 for name in zone.districts))
    return zone._replace(districts=zone.districts[: max(fitting, 1)])


def _named(zones: Sequence[FloodZone]) -> set[tuple[str, str]]:
    return {(zone.town, name) for zone in zones for name in zone.districts or ("",)}


def _zone(zone: FloodZone, *, with_town: bool) -> str:
    source = f"{zone.gauge}観測所の区間" if zone.gauge else f"{zone.overflow or '発生箇所'}からの氾濫"
    if not zone.districts:
        return f"・{source}: {zone.town}(地区名の記載なし)"
    return f"・{source}: {f'{zone.town}の' if with_town else ''}{listed(zone.districts)}"


def tide_lines(tides: Sequence[Tide], now: datetime, place: str = "") -> str:
    """Gives the expected tides, with a line for each zone and measure."""
    by_heading: dict[str, list[str]] = {}
    for tide in sorted(tides, key=lambda tide: tide.peak):
        where = " ".join(filter(None, (place, tide.zone.strip("()"))))
        heading = f"予想{tide.measure}" + (f"({where})" if where else "")
        when = f"({time_of(tide.at, now)}頃)" if tide.at else ""
        by_heading.setdefault(heading, []).append(f"{'ピーク' if tide.peak else '基準超過'} {tide.metres}m{when}")
    return lines(*(f"{heading}: {listed(own)}" for heading, own in by_heading.items()))
