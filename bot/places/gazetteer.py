"""All the areas and stations that are known, and ways to find one."""

import re
from collections.abc import Iterable, Set
from functools import cached_property

from bot.places.area import Area, Place, Point, Station, kilometres
from bot.places.cities import City, cities_of
from bot.places.names import Meaning, coded_name, name_index, name_key, spelling
from bot.places.region_names import RegionNames, region_index
from bot.places.regions import Division, Region, Tier, region_key, regions_of

_STATION_KIND = re.compile(r"\(?アメダス\)?|\(.*\)|(?:地方|管区)?気象台|測候所|(?:特別)?地域気象観測所|航空気象観測所")


class Gazetteer:
    def __init__(
        self,
        areas: Iterable[Area],
        stations: Iterable[Station],
        divisions: Iterable[Division] = (),
        *,
        whole: bool = True,
    ) -> None:
        """Takes `whole` as false without JMA's table, when a region holds only those of its areas that are bundled."""
        self.whole = whole
        self._divisions = tuple(divisions)
        self.areas = {area.code: area for area in sorted(areas)}
        self.stations = {station.id: station for station in stations}

    @cached_property
    def cities(self) -> list[City]:
        return cities_of(self.areas.values())

    @cached_property
    def names(self) -> dict[str, Meaning]:
        return name_index(self.cities, self.stations.values(), self.areas)

    @cached_property
    def regions(self) -> dict[str, Region]:
        """Returns the regions by key, widest first."""
        town_names = [city.name[:-1] for city in self.cities]
        return {region.key: region for region in regions_of(self.areas, self._divisions, town_names)}

    @cached_property
    def region_names(self) -> RegionNames:
        return region_index(self.regions.values(), self.names)

    def region(self, tier: Tier, code: str) -> Region | None:
        return self.regions.get(region_key(tier, code))

    def regions_of(self, area: Area) -> dict[Tier, Region]:
        """Returns the regions that hold the area, widest first."""
        return self._regions_by_area.get(area.code, {})

    def cover(self, areas: Iterable[Area], *, regions: bool = True) -> list[Place]:
        """Returns the fewest regions, cities and areas that hold these areas and no others, in the order given."""
        chosen = dict.fromkeys(areas)
        places: list[Place] = []
        covered: set[Area] = set()
        for area in chosen:
            if area not in covered:
                region = self._widest_region(area, chosen.keys()) if regions and self.whole else None
                places.append(region or self._city_or_part(area, chosen.keys()))
                covered.update(places[-1].areas)
        return places

    def summarise(self, areas: Iterable[Area]) -> list[str]:
        """Returns the fewest names that cover exactly these areas."""
        return [self.name_of(place) for place in self.cover(areas)]

    def name_of(self, place: Place) -> str:
        return place.name if place.region or len(place.areas) > 1 else self.title(place.areas[0])

    def _widest_region(self, area: Area, chosen: Set[Area]) -> Place | None:
        """Returns the widest of the area's regions that is all chosen, unless it is no more than a city."""
        city = set(self.city_of(area).areas)
        for region in self.regions_of(area).values():
            if chosen >= set(region.areas) and not city >= set(region.areas):
                return region.place
        return None

    def _city_or_part(self, area: Area, chosen: Set[Area]) -> Place:
        city = self.city_of(area)
        return Place(city.name, city.areas) if len(city.areas) > 1 and chosen >= set(city.areas) else Place.of(area)

    def area(self, code: str) -> Area:
        """Returns the area, or something to show for a code that has left JMA's table."""
        return self.areas.get(code) or Area(code, f"区域{code}")

    def city_of(self, area: Area) -> City:
        return self._cities_by_area.get(area.code) or City(area.name, area.kana, (area,))

    def title(self, area: Area) -> str:
        """Returns a name that cannot be taken for another area's."""
        city = self.city_of(area).name
        name = area.name if area.name.startswith(city) else f"{city}({area.name})"
        return f"{area.prefecture}{name}" if len(self._cities_by_name.get(spelling(city), ())) > 1 else name

    def exact_names(self, areas: Iterable[Area]) -> list[str]:
        """Returns names that, typed back as a list, mean these areas and no others."""
        chosen = dict.fromkeys(areas)
        names = []
        for area in chosen:
            city = self.city_of(area)
            place = Place(city.name, city.areas) if all(part in chosen for part in city.areas) else Place.of(area)
            meaning = self.names.get(name_key(place.name))
            meant = [namesake.areas for namesake in meaning.places] if meaning else [place.areas]
            local = [held for held in meant if held[0].prefecture == area.prefecture]
            if meant == [place.areas] and place.name.endswith(tuple("市町村")):
                names.append(place.name)
            elif local == [place.areas]:
                names.append(area.prefecture + place.name)
            else:
                names.append(coded_name(area))
        return list(dict.fromkeys(names))

    def areas_of_city(self, code: str) -> tuple[Area, ...]:
        """Returns the areas for a municipal code, which may be of a city since split, or of one of its wards."""
        if code in self.areas:
            return (self.areas[code],)
        if parts := tuple(area for area in self.areas.values() if area.code[:5] == code[:5]):
            return parts
        # A designated city's code is xx1xx, and its wards are numbered on from it. Tokyo's xx1xx stand alone.
        if code[2:3] != "1" or code.startswith("13"):
            return ()
        nearby = [area for area in self.areas.values() if area.code[:3] == code[:3]]
        before = [area for area in nearby if area.code < code]
        return self.city_of(before[-1] if before else nearby[0]).areas if nearby else ()

    def successors(self, old: Area) -> tuple[Area, ...]:
        """Returns what became of an area that has left the table."""
        same_name = tuple(
            area for area in self.areas.values() if (area.name, area.prefecture) == (old.name, old.prefecture)
        )
        return same_name or self.areas_of_city(old.code)

    def sheet_areas(self, name: str, district: str) -> tuple[Area, ...]:
        """Returns the areas that a sheet's heading names. The district matters only where a name is shared."""
        key = name_key(name)
        places = self._areas_by_name.get(key, []) + [
            Place(city.name, city.areas) for city in self._cities_by_name.get(key, ())
        ]
        local = [place for place in places if _in_district(place.areas[0], district)]
        if not local and len({self.city_of(place.areas[0]) for place in places}) > 1:
            return ()
        return next((place.areas for place in local or places), ())

    def areas_around(self, point: Point) -> list[Area]:
        """Returns the areas whose bounding box holds the point, nearest centre first."""
        boxed = [area for area in self.areas.values() if area.may_hold(point)]
        return sorted(boxed, key=lambda area: kilometres(area.centre or point, point))

    def footnote_station(self, area: Area, name: str) -> Station | None:
        """Returns the station that a footnote in this area's sheet calls by this name."""
        short = _STATION_KIND.sub("", name)
        local = [station for station in self.stations.values() if station.prefecture == area.code[:2]]
        by_formal_name = [station for station in local if station.formal_name == name]
        found = by_formal_name or [station for station in local if name_key(station.name) == name_key(short)]
        return min(
            found,
            key=lambda station: (
                area.code not in station.areas,
                kilometres(station.point, area.centre or station.point),
            ),
            default=None,
        )

    @cached_property
    def _regions_by_area(self) -> dict[str, dict[Tier, Region]]:
        found: dict[str, dict[Tier, Region]] = {}
        for region in self.regions.values():
            for area in region.areas:
                found.setdefault(area.code, {})[region.tier] = region
        return found

    @cached_property
    def _cities_by_area(self) -> dict[str, City]:
        return {area.code: city for city in self.cities for area in city.areas}

    @cached_property
    def _cities_by_name(self) -> dict[str, list[City]]:
        found: dict[str, list[City]] = {}
        for city in self.cities:
            found.setdefault(spelling(city.name), []).append(city)
        return found

    @cached_property
    def _areas_by_name(self) -> dict[str, list[Place]]:
        found: dict[str, list[Place]] = {}
        for area in self.areas.values():
            found.setdefault(name_key(area.name), []).append(Place.of(area))
        return found


def _in_district(area: Area, district: str) -> bool:
    return name_key(district) == name_key(area.district) or district.startswith(area.prefecture)
