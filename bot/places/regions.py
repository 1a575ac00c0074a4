"""Prefectures and JMA's three tiers of regions, each as the areas that it holds."""

from collections.abc import Iterable, Mapping
from enum import StrEnum
from typing import NamedTuple

from bot.places.area import Area, Place
from bot.places.prefectures import PREFECTURES

REGION_KINDS = ("地方", "地域", "地区")


class Tier(StrEnum):
    """Widest first. The letters are stored, and are in buttons already sent."""

    PREFECTURE = "p"
    OFFICE = "o"  # 府県予報区
    CLASS10 = "c"  # 一次細分区域
    CLASS15 = "d"  # 市町村等をまとめた地域


class Division(NamedTuple):
    """A region as JMA's table lists it."""

    tier: Tier
    code: str
    name: str
    area_codes: tuple[str, ...]


class Region(NamedTuple):
    tier: Tier
    code: str
    name: str  # as JMA writes it, which may be only 北部
    title: str  # a name that no other place has: 京都府北部
    areas: tuple[Area, ...]

    @property
    def key(self) -> str:
        return region_key(self.tier, self.code)

    @property
    def prefecture(self) -> str:
        return self.areas[0].prefecture

    @property
    def place(self) -> Place:
        return Place(self.title, self.areas, self.key)


def region_key(tier: Tier, code: str) -> str:
    """Joins the tier to the code, since 011000 is both an office and a class10."""
    return f"{tier}{code}"


def is_prefecture(place: Place) -> bool:
    return place.region.startswith(Tier.PREFECTURE)


def joined(divisions: Iterable[Division], others: Iterable[Division], area_codes: set[str]) -> list[Division]:
    """Returns the divisions with these areas added, each where `others` has it."""
    by_key = {(division.tier, division.code): division for division in divisions}
    for division in others:
        if added := tuple(code for code in division.area_codes if code in area_codes):
            held = by_key.get((division.tier, division.code), division._replace(area_codes=()))
            by_key[division.tier, division.code] = held._replace(area_codes=(*held.area_codes, *added))
    return list(by_key.values())


def regions_of(areas: Mapping[str, Area], divisions: Iterable[Division], town_names: Iterable[str]) -> list[Region]:
    """Returns every region, widest first and then by code."""
    regions = []
    for tier, code, name, area_codes in (*_prefectures_and_offices(areas.values()), *sorted(divisions)):
        if held := tuple(areas[area_code] for area_code in sorted(area_codes) if area_code in areas):
            regions.append(Region(tier, code, name, name, held))

    namesakes: dict[str, list[Region]] = {}
    for region in regions:
        namesakes.setdefault(region.name, []).append(region)
    towns = set(town_names)
    return [region._replace(title=_title(region, namesakes[region.name], towns)) for region in regions]


def _prefectures_and_offices(areas: Iterable[Area]) -> list[Division]:
    members: dict[tuple[Tier, str, str], list[str]] = {}
    for area in areas:
        if area.code[:2] in PREFECTURES and area.office:
            members.setdefault((Tier.PREFECTURE, area.code[:2], area.prefecture), []).append(area.code)
            members.setdefault((Tier.OFFICE, area.office, area.district), []).append(area.code)
    divisions = [Division(*heading, tuple(codes)) for heading, codes in members.items()]
    return sorted(divisions, key=lambda division: (division.tier is not Tier.PREFECTURE, division.code))


def _title(region: Region, namesakes: list[Region], towns: set[str]) -> str:
    if region.tier in (Tier.PREFECTURE, Tier.OFFICE) or region.name == region.prefecture:
        return region.name
    is_shared = any(namesake.areas != region.areas for namesake in namesakes)
    prefix = region.prefecture if is_shared or is_only_a_direction(region.name) else ""
    kind = "地方" if region.tier is Tier.CLASS10 else "地域"
    return prefix + region.name + (kind if region.name in towns and not prefix else "")  # 能登地方 is not 能登町


def is_only_a_direction(name: str) -> bool:
    """Tells whether the name says nothing without its prefecture, as 北部, 沿岸南部 and 県央地域 do."""
    return not name.removesuffix("地域").strip("東西南北中部・県央内陸沿岸平野山い本島")
