"""Zones: the parts of an area that have figures of their own."""

import re
from enum import Enum


class Terrain(Enum):
    LOWLAND = "lowland"
    HIGHLAND = "highland"


_TERRAINS = {
    **dict.fromkeys(("平地", "平野部", "平野", "平地部"), Terrain.LOWLAND),
    **dict.fromkeys(("山地", "山沿い", "山間部", "山間", "山岳部"), Terrain.HIGHLAND),
}
_WATER = "海上|海峡|海域|海|湾|灘|湖上|湖|水道|沖"
WHOLES = ("海上", "陸上")
_NAMED = "|".join(("陸上", "海上", "内陸", *sorted(_TERRAINS, key=len, reverse=True)))
ZONE = rf"(?:{_NAMED}|[一-龥ァ-ヶー]{{1,8}}?(?:{_WATER}|沿岸|海岸)[側部]?)"


def terrain_of(zone: str | None) -> Terrain | None:
    return _TERRAINS.get(zone or "")


def is_water(zone: str | None) -> bool:
    return zone is not None and re.search(f"(?:{_WATER})側?$", zone) is not None


def holds_station(zone: str | None, terrain: Terrain) -> bool:
    """Stations stand on land. A zone with a local name is never assumed to hold one."""
    return zone in (None, "陸上") or terrain_of(zone) is terrain


def overlap(one: str, other: str) -> bool:
    """Says whether two names may be of the same ground or water. 海上 takes in every sea, and 陸上 all land."""
    if is_water(one) != is_water(other):
        return False
    is_same_terrain = terrain_of(one) is not None and terrain_of(one) is terrain_of(other)
    return is_same_terrain or one.rstrip("側部") == other.rstrip("側部") or not {one, other}.isdisjoint(WHOLES)
