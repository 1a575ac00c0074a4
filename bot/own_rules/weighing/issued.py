"""Whether the warnings or the 気象防災速報 that a test looks for are in force."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import takewhile
from typing import Generic, TypeVar

from bot.own_rules.facts import Bulletins, Facts, HeldBulletin, HeldWarning, Warnings
from bot.own_rules.findings import (
    Missing,
    NoWarning,
    WarningFound,
)
from bot.own_rules.meaning import (
    Bulletined,
    Foresight,
    Warned,
    Where,
    areas_of,
)
from bot.own_rules.weighing.bare import MOST_PER_TEST, BareFinding, bounded
from bot.places.names import name_key
from bot.watch.spells import Zoning
from bot.watch.status import Phenomenon
from criteria.hazards import Hazard, Level
from criteria.truth import Truth, any_of
from criteria.zones import WHOLES, is_water, overlap, terrain_of

_Held = TypeVar("_Held", HeldWarning, HeldBulletin)
_BETWEEN_RIVERS = re.compile(r"[、,() ]|(?<![上中])・|及び|および|(?<=水系)")
_REACH = re.compile(r"水系$|[上中下・]+流[部域]?$")


@dataclass(slots=True)
class _TownTruth(Generic[_Held]):
    """Whether a town has a warning or a 気象防災速報 that a test looks for."""

    area: str
    truth: Truth
    found: list[_Held]


def warned(test: Warned, facts: Facts, at: datetime) -> BareFinding:
    """Judges it met if any town has one. The gravest come first, and of those the earliest."""
    by_area = {area: facts.warnings(area, at) for area in areas_of(test.places)}
    if test.zone or test.river:
        by_area = {area: _narrowed(test, warnings, facts, area, at) for area, warnings in by_area.items()}
    truth, towns = any_of([_warned_in(test, area, warnings) for area, warnings in by_area.items()])
    if truth is Truth.MET:
        found = [(town.area, warning) for town in towns for warning in town.found]
        found.sort(key=lambda pair: (-pair[1].level, pair[1].since))
        shown = [
            WarningFound(
                town=facts.town_name(area), name=held.name, since=held.since, continued=held.continued, zone=test.zone
            )
            for area, held in found[:MOST_PER_TEST]
        ]
        return BareFinding(truth, shown, len(found) - len(shown))
    if truth is Truth.UNKNOWN:
        return _unconfirmed(test.places, {town.area for town in towns}, facts)
    missing = Missing(level=test.level, hazards=test.hazards, but=test.but, zone=test.zone, river=test.river)
    absent = [
        NoWarning(
            place=place.name, missing=missing, instead=_near_misses(test, (by_area[area] for area in place.areas))
        )
        for place in test.places
    ]
    return bounded(Truth.NOT_MET, absent)


def _narrowed(test: Warned, warnings: Warnings, facts: Facts, area: str, at: datetime) -> Warnings:
    """Returns the warnings as they bear on the test's river or zone."""
    if test.river:
        on_rivers = (warning for warning in warnings.held if warning.river)
        held = [_on_river(test.river, warning) for warning in on_rivers]
        return Warnings(tuple(filter(None, held)), warnings.unconfirmed & {Hazard.FLOOD})
    return warnings._replace(held=tuple(_in_zone(test.zone, warning, facts, area, at) for warning in warnings.held))


def _on_river(river: str, warning: HeldWarning) -> HeldWarning | None:
    """Returns the forecast if it is the river's. That of a 水系 may be for a tributary that it does not name."""
    wanted, named = _rivers_in(river), _rivers_in(warning.river)
    is_in_its_system = river.endswith("水系") and warning.river.startswith(river)
    if is_in_its_system or any(_is_same_river(one, other) for one in wanted for other in named):
        return warning._replace(towns_unnamed=False)
    may_be_its = named[-1].endswith("水系") or wanted[-1].endswith("水系")
    return warning._replace(sure=False) if may_be_its else None


def _rivers_in(name: str) -> list[str]:
    """Returns the rivers that a name lists. In 淀川水系桂川 the 水系 only says which 桂川."""
    parts = [part for part in _BETWEEN_RIVERS.split(name_key(name).replace("っ", "つ")) if part]
    return [part for part in parts[:-1] if not part.endswith("水系")] + parts[-1:]


def _is_same_river(one: str, other: str) -> bool:
    """Says whether they are the same, or one is the whole of which the other is a reach."""
    wholes = _REACH.sub("", one), _REACH.sub("", other)
    reaches = [set("上中下").intersection(name.removeprefix(wholes[0])) for name in (one, other)]
    return wholes[0] == wholes[1] and (not all(reaches) or not reaches[0].isdisjoint(reaches[1]))


def _in_zone(zone: str, warning: HeldWarning, facts: Facts, area: str, at: datetime) -> HeldWarning:
    """Gives a warning the level that it has in the zone. One that names no zone at its own level covers them all."""
    if warning.hazard is None or warning.river:
        return warning
    zonings = [zoning for zoning in facts.zonings(area, warning.hazard) if zoning.start <= at < zoning.end]
    if not zonings or zonings[-1].level != warning.level:
        return warning._replace(sure=False)
    level = _level_in(zone, zonings[-1])
    unchanged = list(takewhile(lambda zoning: _level_in(zone, zoning) == level, reversed(zonings)))
    if unchanged[-1].start > warning.since and len(unchanged) < len(zonings):
        warning = warning._replace(since=unchanged[-1].start, continued=False)
    if level == warning.level:
        return warning
    gravest = [name for name, its_level in zonings[-1].zones if its_level >= warning.level]
    if any(is_water(name) == is_water(zone) for name in gravest) and not _is_jmas_name(zone, zonings, facts, area):
        return warning._replace(sure=False)
    return warning._replace(level=level, name=f"{warning.name}({'・'.join(gravest)})")


def _is_jmas_name(zone: str, zonings: Sequence[Zoning], facts: Facts, area: str) -> bool:
    """Says whether JMA is known to use the name. If not, it may be the town's own word for a zone that JMA names."""
    names = {name for zoning in zonings for name, _ in zoning.zones}
    names |= {series.zone for series in facts.foreseen(area, Foresight.OUTLOOK) if series.zone}
    return terrain_of(zone) is not None or any(name not in WHOLES and overlap(zone, name) for name in names)


def _level_in(zone: str, zoning: Zoning) -> Level:
    if all(level < zoning.level for _, level in zoning.zones):
        return zoning.level
    return min(zoning.level, max((level for name, level in zoning.zones if overlap(zone, name)), default=Level.NONE))


def _warned_in(test: Warned, area: str, warnings: Warnings) -> _TownTruth[HeldWarning]:
    if found := [warning for warning in warnings.held if _is(test, warning) and _is_certain(test, warning)]:
        return _TownTruth(area, Truth.MET, found)
    return _TownTruth(area, Truth.UNKNOWN if _may_hide(test, warnings) else Truth.NOT_MET, [])


def _is(test: Warned, warning: HeldWarning) -> bool:
    """Says whether the test looks for this warning. A rule that means 暴風雪 as well as 暴風 names both."""
    level = warning.level if warning.hazard else Level.ADVISORY  # all that is sure of an unknown code
    if level < test.level:
        return False
    if warning.hazard is None:
        return not test.hazards and _overlap(test, warning.may_be or Hazard)
    return warning.hazard in test.hazards if test.hazards else warning.hazard not in test.but


def _is_certain(test: Warned, warning: HeldWarning) -> bool:
    may_be_left_out = warning.hazard is None and not set(test.but).isdisjoint(warning.may_be or Hazard)
    return warning.sure and not warning.towns_unnamed and not may_be_left_out


def _may_hide(test: Warned, warnings: Warnings) -> bool:
    for warning in warnings.held:
        if _is(test, warning) or (warning.hazard is None and _overlap(test, warning.may_be or Hazard)):
            return True
    return bool(warnings.unconfirmed) and _overlap(test, warnings.unconfirmed)


def _overlap(test: Warned, hazards: Iterable[Hazard]) -> bool:
    return any(hazard in test.hazards if test.hazards else hazard not in test.but for hazard in hazards)


def _near_misses(test: Warned, in_areas: Iterable[Warnings]) -> tuple[str, ...]:
    near = [
        warning
        for warnings in in_areas
        for warning in warnings.held
        if test.hazards and warning.hazard and _overlap(test, warning.hazard.kin) and _is_certain(test, warning)
    ]
    near.sort(key=lambda warning: -warning.level)
    return tuple(dict.fromkeys(warning.name for warning in near))[:MOST_PER_TEST]


def bulletined(test: Bulletined, facts: Facts, at: datetime) -> BareFinding:
    truth, towns = any_of([_bulletined_in(test, area, facts.bulletins(area, at)) for area in areas_of(test.places)])
    if truth is Truth.MET:
        found = [
            WarningFound(town=facts.town_name(town.area), name=bulletin.name, since=bulletin.since)
            for town in towns
            for bulletin in town.found
        ]
        return bounded(truth, sorted(found, key=lambda bulletin: bulletin.since))
    if truth is Truth.UNKNOWN:
        return _unconfirmed(test.places, {town.area for town in towns}, facts)
    missing = Missing(phenomena=test.phenomena)
    return bounded(Truth.NOT_MET, [NoWarning(place=place.name, missing=missing) for place in test.places])


def _bulletined_in(test: Bulletined, area: str, bulletins: Bulletins) -> _TownTruth[HeldBulletin]:
    wanted = set(test.phenomena)
    if Phenomenon.TORNADO in wanted:  # a sighting takes the advisory's place
        wanted.add(Phenomenon.TORNADO_SIGHTED)
    if found := [bulletin for bulletin in bulletins.held if not wanted or bulletin.phenomenon in wanted]:
        return _TownTruth(area, Truth.MET, found)
    return _TownTruth(area, Truth.NOT_MET if bulletins.confirmed else Truth.UNKNOWN, [])


def _unconfirmed(places: Sequence[Where], doubtful: set[str], facts: Facts) -> BareFinding:
    """Names a place whole if all of it is in doubt, and otherwise by its towns that are."""
    names: list[str] = []
    for place in places:
        towns = [area for area in place.areas if area in doubtful]
        names += [place.name] if len(towns) == len(place.areas) else map(facts.town_name, towns)
    return bounded(Truth.UNKNOWN, [NoWarning(place=name, confirmed=False) for name in dict.fromkeys(names)])
