"""What is in force around a town or across a region, by warning."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import NamedTuple

from bot.facts.records import Records
from bot.places.area import Area, Place, kilometres
from bot.places.gazetteer import Gazetteer
from bot.places.regions import Tier
from bot.watch.status import Bulletin, Issued, precedence

_NEIGHBOURS = 8
_FARTHEST_KILOMETRES = 100


class Spread(NamedTuple):
    """One warning or 速報, and the municipalities that have it in at least a part."""

    status: Issued | Bulletin
    towns: Sequence[str]


class Survey(NamedTuple):
    now: datetime
    towns: Sequence[str]
    confirmed: datetime | None  # the oldest of the recent confirmations
    unconfirmed: Sequence[str]
    spreads: Sequence[Spread]  # gravest first
    rivers_known: bool
    bulletins_known: bool


def own_region(gazetteer: Gazetteer, place: Place, tier: Tier) -> Place | None:
    region = gazetteer.regions_of(place.areas[0]).get(tier)
    return region.place if region else None


def region_holding(gazetteer: Gazetteer, areas: Sequence[Area]) -> Place | None:
    """The narrowest that holds them all, or else the first one's prefecture."""
    regions = list(gazetteer.regions_of(areas[0]).values())
    holding = [each for each in regions if set(each.areas) >= set(areas)] or regions[:1]
    return holding[-1].place if holding else None


def neighbours(gazetteer: Gazetteer, place: Place) -> list[Area]:
    """The nearest municipalities, nearest first. Where positions are unknown, the rest of its region."""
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


def survey(records: Records, areas: Sequence[Area]) -> Survey:
    store, now = records.store, records.clock.now()
    by_code = {area.code: area for area in areas}
    confirmed = records.confirmations(areas)

    sharing: dict[tuple[object, ...], tuple[Issued | Bulletin, set[str]]] = {}
    for subject, bulletin in store.states.bulletins(by_code).items():
        if bulletin.level and now < bulletin.until:
            sharing.setdefault((bulletin.phenomenon,), (bulletin, set()))[1].add(subject.area)
    for subject, status in store.states.in_force(by_code).items():
        sharing.setdefault((subject.key, status.level), (status, set()))[1].add(subject.area)

    names = _city_names(records.catalogue.gazetteer, areas)

    def towns(codes: Iterable[str]) -> list[str]:
        chosen = set(codes)
        return list(dict.fromkeys(name for code, name in names.items() if code in chosen))

    spreads = [Spread(status, towns(codes)) for status, codes in sharing.values()]
    return Survey(
        now,
        towns(by_code),
        confirmed.oldest,
        towns(by_code.keys() - confirmed.times.keys()),
        sorted(
            spreads, key=lambda each: (-each.status.level, isinstance(each.status, Issued), precedence(each.status))
        ),
        confirmed.rivers_known,
        confirmed.bulletins_known,
    )


def _city_names(gazetteer: Gazetteer, areas: Sequence[Area]) -> dict[str, str]:
    """By area code. Namesakes get their prefecture, so that they count as two."""
    cities = {area: gazetteer.city_of(area) for area in areas}
    names = [city.name for city in set(cities.values())]
    return {
        area.code: city.name if names.count(city.name) == 1 else area.prefecture + city.name
        for area, city in cities.items()
    }
