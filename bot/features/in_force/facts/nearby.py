"""Which towns and regions lie around a place."""

from collections.abc import Sequence

from bot.places.area import Area, Place, kilometres
from bot.places.gazetteer import Gazetteer
from bot.places.regions import Tier

_NEIGHBOURS = 8
_FARTHEST_KILOMETRES = 100


def own_region(gazetteer: Gazetteer, place: Place, tier: Tier) -> Place | None:
    region = gazetteer.regions_of(place.areas[0]).get(tier)
    return region.place if region else None


def region_holding(gazetteer: Gazetteer, areas: Sequence[Area]) -> Place | None:
    """Returns the narrowest region that holds all the areas, or else the first one's prefecture."""
    regions = list(gazetteer.regions_of(areas[0]).values())
    holding = [region for region in regions if set(region.areas) >= set(areas)] or regions[:1]
    return holding[-1].place if holding else None


def neighbours(gazetteer: Gazetteer, place: Place) -> list[Area]:
    """Returns the nearest municipalities, nearest first, or the rest of the region where positions are unknown."""
    own, centre = gazetteer.city_of(place.areas[0]), place.areas[0].centre
    distances = {}
    for city in gazetteer.cities:
        position = city.areas[0].centre
        if centre and position and city.areas[0] not in own.areas:
            distances[city] = kilometres(centre, position)
    nearest = sorted(distances, key=distances.__getitem__)[:_NEIGHBOURS]
    if close := [city for city in nearest if distances[city] <= _FARTHEST_KILOMETRES]:
        return [area for city in close for area in city.areas]
    for region in reversed(gazetteer.regions_of(place.areas[0]).values()):
        if others := [area for area in region.areas if area not in own.areas]:
            return others
    return []
