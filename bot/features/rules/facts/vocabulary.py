"""What the names in a chat's rule are read against, and what they come to stand for."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from bot.chats import Chat
from bot.facts.records import Records
from bot.facts.regions import Subscribed, subscribed
from bot.features.rules.reading.outcomes import Vocabulary
from bot.language.rivers import names_in_forecast
from bot.own_rules.meaning import Gauge, OfPlaces, OwnRule, Reached, Where, tests_of
from bot.places.area import Area, Place, Station
from bot.places.gazetteer import Gazetteer
from bot.places.names import spelling
from bot.places.stations import candidates, posts_measuring
from bot.preferences import Preferences
from bot.store.rivers import Rivers
from criteria.quantities import Quantity


class Outsider(NamedTuple):
    """A station that speaks for a town which it is not in."""

    station: str
    town: str
    kilometres: float


class Reach(NamedTuple):
    """What the names in some rules stand for."""

    regions: dict[str, list[str]]  # the towns of each
    outsiders: list[Outsider]


def vocabulary_for(records: Records, chat: Chat) -> Vocabulary:
    chosen = records.store.chats.preferences(chat)
    vocabulary = vocabulary_of(records.catalogue.gazetteer, subscribed(records, chat), chosen, rules_of(records, chat))
    return replace(vocabulary, knows_river=partial(_knows_river, records))


def vocabulary_of(
    gazetteer: Gazetteer, own: Subscribed, chosen: Preferences, rules: Mapping[str, OwnRule]
) -> Vocabulary:
    places = [*own.by_region, *gazetteer.cover(own.by_name, regions=False)]
    return Vocabulary(
        gazetteer.names,
        gazetteer.region_names if gazetteer.whole else {},  # or a region would be stored with only some of its towns
        tuple(_where(gazetteer, place) for place in places),
        partial(_gauges_of, gazetteer, chosen),
        partial(_station, gazetteer),
        partial(_towns_in, gazetteer),
        rules,
    )


def rules_of(records: Records, chat: Chat) -> dict[str, OwnRule]:
    return {held.rule.name: held.rule for held in records.store.own_rules.of_chat(chat)}


def reach_of(records: Records, rules: Sequence[OwnRule]) -> Reach:
    gazetteer = records.catalogue.gazetteer
    places = [place for rule in rules for place in rule.places]
    outsiders: list[Outsider] = []
    for test in (test for rule in rules for test in tests_of(rule)):
        if isinstance(test, OfPlaces):
            places += test.places
        elif isinstance(test, Reached) and test.town:
            outsiders += _outsiders(gazetteer, test.town, test.gauges)
    towns = {place.name: gazetteer.cover(_areas(gazetteer, place), regions=False) for place in places}
    regions = {name: [town.name for town in held] for name, held in towns.items() if len(held) > 1}
    return Reach(regions, list(dict.fromkeys(outsiders)))


def _where(gazetteer: Gazetteer, place: Place) -> Where:
    return Where(name=gazetteer.name_of(place), areas=tuple(area.code for area in place.areas))


def _areas(gazetteer: Gazetteer, where: Where) -> list[Area]:
    return [gazetteer.area(code) for code in where.areas]


def _towns_in(gazetteer: Gazetteer, where: Where) -> list[Where]:
    return [_where(gazetteer, town) for town in gazetteer.cover(_areas(gazetteer, where), regions=False)]


def _knows_river(records: Records, name: str, places: Sequence[Where]) -> bool:
    areas = {area for place in places for area in place.areas}
    held = (river for river in Rivers(records.store.database).held() if not areas.isdisjoint(river.areas))
    forecasts = (river.status.issuance.river for river in held)
    return any(name in (forecast, *names_in_forecast(forecast)) for forecast in forecasts)


def _gauges_of(gazetteer: Gazetteer, chosen: Preferences, where: Where, what: Quantity) -> list[Gauge]:
    """Returns the gauges within the place, or failing that the nearest, and then the chat's own choices."""
    areas = _areas(gazetteer, where)
    added, dropped = chosen.stations_added, chosen.stations_dropped
    posts = [post for area in areas for post in posts_measuring(gazetteer, area, what, added, dropped)]
    within = [post for post in posts if _is_in(post.station, where)]
    used = [*within, *(post for post in posts if post.station.id in added)] if within else posts
    return list(dict.fromkeys(Gauge(id=post.station.id, name=post.station.name) for post in used))


def _station(gazetteer: Gazetteer, name: str, town: Where, what: Quantity) -> Gauge | None:
    for station in gazetteer.stations.values():
        if _is_in(station, town) and spelling(station.name) == spelling(name):
            able = posts_measuring(gazetteer, gazetteer.area(station.areas[0]), what, added={station.id})
            return Gauge(id=station.id, name=station.name) if any(post.station == station for post in able) else None
    return None


def _is_in(station: Station, where: Where) -> bool:
    return any(code in where.areas for code in station.areas)


def _outsiders(gazetteer: Gazetteer, town: Where, gauges: Sequence[Gauge]) -> list[Outsider]:
    ids = {gauge.id for gauge in gauges}
    distances: dict[str, list[float]] = {}
    for area in _areas(gazetteer, town):
        for station, kilometres in candidates(gazetteer, area):
            if station.id in ids and kilometres is not None and not _is_in(station, town):
                distances.setdefault(station.name, []).append(kilometres)
    return [Outsider(station, town.name, min(kilometres)) for station, kilometres in distances.items()]
