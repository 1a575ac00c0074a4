"""Places each station in its area, from the postal address in JMA's station list."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from bot.places.area import Station
from bot.places.cities import City
from bot.places.gazetteer import Gazetteer
from bot.places.names import spelling
from bot.places.prefectures import PREFECTURES

_HOKKAIDO = "01"


class Address(NamedTuple):
    region: str  # a prefecture without its suffix, or one of Hokkaido's 振興局
    text: str
    formal_name: str


def place_stations(
    stations: Iterable[Station], addresses: Mapping[str, Address], gazetteer: Gazetteer
) -> list[Station]:
    prefectures = {name[:-1]: code for code, (name, _) in PREFECTURES.items()}
    cities: dict[str, dict[str, City]] = {}  # by prefecture and spelling, the longest name first
    for city in sorted(gazetteer.cities, key=lambda city: -len(city.name)):
        cities.setdefault(city.areas[0].code[:2], {}).setdefault(spelling(city.name), city)
    placed = []
    for station in stations:
        if address := addresses.get(station.id):
            prefecture = prefectures.get(address.region, _HOKKAIDO)
            areas = _areas_at(station, spelling(address.text), cities.get(prefecture, {}))
            placed.append(station._replace(prefecture=prefecture, areas=areas, formal_name=address.formal_name))
    return placed


def _areas_at(station: Station, address: str, cities: Mapping[str, City]) -> tuple[str, ...]:
    # 郡 also occurs inside towns' names (郡山市, 蒲郡市), so the address is tried whole before it is cut.
    starts = [address, *(address[match.end() :] for match in re.finditer("郡|島|県|都", address))]
    city = next((city for start in starts for name, city in cities.items() if start.startswith(name)), None)
    if city is None:
        return ()
    named = [area for area in city.areas if area.name != city.name and spelling(area.name) in address]
    named = [area for area in named if not city.name.startswith(area.name)]
    boxed = [area for area in city.areas if area.may_hold(station.point)]
    return tuple(area.code for area in named or boxed or city.areas)
