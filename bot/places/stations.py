"""Which stations speak for an area."""

from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import NamedTuple

from bot.places.area import Area, Station, kilometres
from bot.places.gazetteer import Gazetteer
from criteria.evaluation import Site
from criteria.hazards import Hazard
from criteria.quantities import Quantity, Sensor
from criteria.sheet import Sheet
from criteria.zones import Terrain

MAX_KILOMETRES = 25
# JMA publishes no line between 平地 and 山地. A high one errs toward the lower figure, and so toward alerting.
HIGHLAND_METRES = 500

SENSOR_FOR = {
    Hazard.WIND: Sensor.WIND,
    Hazard.SNOWSTORM: Sensor.WIND,
    Hazard.SNOW: Sensor.SNOW,
    Hazard.FOG: Sensor.VISIBILITY,
    Hazard.DRY: Sensor.HUMIDITY,
    Hazard.AVALANCHE: Sensor.SNOW,
    Hazard.COLD: Sensor.TEMPERATURE,
    Hazard.FROST: Sensor.TEMPERATURE,
    Hazard.ICING: Sensor.TEMPERATURE,
    Hazard.WET_SNOW: Sensor.TEMPERATURE,
}


class Post(NamedTuple):
    """A station as one area sees it."""

    station: Station
    kilometres: float | None  # from the area's centre; None inside the area


@lru_cache(maxsize=2048)
def candidates(gazetteer: Gazetteer, area: Area) -> tuple[Post, ...]:
    """Returns the stations inside the area, then those within reach, nearest first."""
    stations = gazetteer.stations.values()
    inside = [Post(station, None) for station in stations if area.code in station.areas]
    centre = area.centre or next((station.point for station in stations if area.code in station.areas), None)
    if centre is None:
        return ()
    outside = sorted(
        (kilometres(centre, station.point), station) for station in stations if area.code not in station.areas
    )
    return (*inside, *(Post(station, far) for far, station in outside if far <= MAX_KILOMETRES))


def posts_for(
    gazetteer: Gazetteer, area: Area, hazard: Hazard, added: Collection[str] = (), dropped: Collection[str] = ()
) -> list[Post]:
    """Returns the stations whose readings are held against the hazard's criteria."""
    able = [post for post in candidates(gazetteer, area) if SENSOR_FOR[hazard] in post.station.sensors]
    return _chosen(able, added, dropped)


def rain_posts(
    gazetteer: Gazetteer, area: Area, added: Collection[str] = (), dropped: Collection[str] = ()
) -> list[Post]:
    """Returns the stations whose rainfall is shown. No criterion is judged by it."""
    return posts_measuring(gazetteer, area, Quantity.RAIN, added, dropped)


def posts_measuring(
    gazetteer: Gazetteer, area: Area, quantity: Quantity, added: Collection[str] = (), dropped: Collection[str] = ()
) -> list[Post]:
    """Returns the stations whose readings of the quantity speak for the area."""
    able = [post for post in candidates(gazetteer, area) if quantity.sensor in tuple(post.station.sensors)]
    return _chosen(able, added, dropped)


def all_posts(
    gazetteer: Gazetteer, area: Area, added: Collection[str] = (), dropped: Collection[str] = ()
) -> list[Post]:
    used = {post for hazard in SENSOR_FOR for post in posts_for(gazetteer, area, hazard, added, dropped)}
    used.update(rain_posts(gazetteer, area, added, dropped))
    return [post for post in candidates(gazetteer, area) if post in used]


def measures_only_rain(station: Station) -> bool:
    """Tells whether it is a rain gauge alone. That reports its own sums, so only a picture needs its past."""
    return set(station.sensors) <= {Sensor.RAIN}


def _chosen(able: Sequence[Post], added: Collection[str], dropped: Collection[str]) -> list[Post]:
    """Returns the stations inside the area, or failing that the nearest, as a chat's own choices amend them."""
    usual = [post for post in able if post.kilometres is None] or able[:1]
    return [post for post in able if (post in usual or post.station.id in added) and post.station.id not in dropped]


def guide_stations(gazetteer: Gazetteer, area: Area, sheet: Sheet) -> dict[str, Station | None]:
    """Returns each station name in the sheet's footnotes, and the station if it can be found."""
    names = dict.fromkeys(guide.station for footnote in sheet.footnotes for guide in footnote.guides)
    return {name: gazetteer.footnote_station(area, name) for name in names}


def unresolved_guides(gazetteer: Gazetteer, area: Area, sheet: Sheet) -> list[str]:
    return [name for name, station in guide_stations(gazetteer, area, sheet).items() if station is None]


def site_of(station: Station, guided: dict[str, Station | None]) -> Site:
    names = frozenset(name for name, guide in guided.items() if guide == station)
    return Site(names, Terrain.HIGHLAND if station.altitude >= HIGHLAND_METRES else Terrain.LOWLAND)
