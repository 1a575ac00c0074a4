"""What is held about a whole region. It needs no sheet and no reading."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Generic, TypeVar

from bot.chats import Chat
from bot.facts.alarms import early_warnings_of, stretches
from bot.facts.records import Records
from bot.facts.sharing import shared
from bot.feeds.early_warning.values import EarlyWarning
from bot.places.area import Area, Place
from bot.places.gazetteer import Gazetteer
from bot.watch.status import Bulletin, Issued, precedence
from criteria.hazards import Level

_MOST_NAMED = 20  # below warning level, more towns than this go by the regions that they fill

S = TypeVar("S", Issued, Bulletin)


@dataclass(frozen=True)
class Towns:
    """Some of a region's towns."""

    everywhere: bool = False
    whole_regions: Sequence[str] = ()
    names: Sequence[str] = ()


@dataclass(frozen=True)
class Shared(Generic[S]):
    """A warning or a 速報, and the towns that have it."""

    status: S
    towns: Towns


@dataclass(frozen=True)
class SharedChance:
    status: EarlyWarning
    high: bool
    towns: Towns


@dataclass(frozen=True)
class RegionNow:
    name: str
    now: datetime
    confirmed: datetime | None  # the oldest of the recent confirmations
    warnings: Sequence[Shared[Issued]]  # gravest first
    unknown: Towns | None
    includes_unconfirmed: bool
    has_calm_towns: bool
    rivers_known: bool
    bulletins_known: bool
    bulletins: Sequence[Shared[Bulletin]]  # gravest first
    chances: Sequence[SharedChance]  # 高 first


@dataclass(frozen=True)
class Subscribed:
    """A chat's subscriptions in the fewest places. A town subscribed by name may lie in one of the regions too."""

    by_name: Sequence[Area]
    by_region: Sequence[Place]

    @property
    def places(self) -> list[Place]:
        return [*self.by_region, *map(Place.of, self.by_name)]


def subscribed(records: Records, chat: Chat) -> Subscribed:
    areas = {subscription.area: subscription.by_region for subscription in records.store.chats.subscriptions(chat)}
    return in_fewest_places(records.catalogue.gazetteer, areas)


def in_fewest_places(gazetteer: Gazetteer, areas: Mapping[str, bool]) -> Subscribed:
    """Covers the areas with the fewest places.

    `areas` says of each code whether it is only there as part of a region.
    """
    by_name = [gazetteer.area(code) for code, by_region in areas.items() if not by_region]
    if len(by_name) == len(areas):
        return Subscribed(by_name, ())
    covering = gazetteer.cover(map(gazetteer.area, areas))
    return Subscribed(by_name, [place for place in covering if not set(place.areas) <= set(by_name)])


def region_now(records: Records, region: Place) -> RegionNow:
    states, now = records.store.states, records.clock.now()
    confirmations = records.confirmations(region.areas)
    areas = {area.code: area for area in region.areas}
    confirmed = {areas[code] for code in confirmations.times}
    unknown = [area for area in region.areas if area not in confirmed]
    warnings = [
        ((subject.key, status.level), status, areas[subject.area]) for subject, status in states.in_force(areas).items()
    ]
    bulletins = [
        ((status.phenomenon, status.title, status.at), status, area)
        for area in region.areas
        for status in states.current_bulletins(area.code, now)
    ]
    warned, alarmed = {area for _, _, area in warnings}, {area for _, _, area in bulletins}
    return RegionNow(
        region.name,
        now,
        confirmations.oldest,
        warnings=[
            Shared(status, towns_in(records, region, towns, status.level))
            for status, towns in _gravest_first(shared(warnings))
        ],
        unknown=towns_in(records, region, unknown) if unknown else None,
        includes_unconfirmed=bool(warned - confirmed),
        has_calm_towns=bool(confirmed - warned - alarmed),
        rivers_known=confirmations.rivers_known,
        bulletins_known=confirmations.bulletins_known,
        bulletins=[
            Shared(status, towns_in(records, region, towns)) for status, towns in _gravest_first(shared(bulletins))
        ],
        chances=_chances(records, region, high=True) + _chances(records, region, high=False),
    )


def _gravest_first(groups: Iterable[tuple[S, list[Area]]]) -> list[tuple[S, list[Area]]]:
    return sorted(groups, key=lambda group: (-group[0].level, precedence(group[0])))


def _chances(records: Records, region: Place, *, high: bool) -> list[SharedChance]:
    groups = shared(
        ((status.hazard, *hours), status, area)
        for area in region.areas
        for status in early_warnings_of(records, area)
        if (hours := stretches(status, high=high))
    )
    return [SharedChance(status, high, towns_in(records, region, towns)) for status, towns in groups]


def towns_in(records: Records, region: Place, areas: Sequence[Area], level: Level = Level.NONE) -> Towns:
    """Names some of a region's areas. From warning level on, every town is named."""
    gazetteer, chosen = records.catalogue.gazetteer, set(areas)
    if chosen == set(region.areas):
        return Towns(everywhere=True)
    by_regions = level < Level.WARNING and len(chosen) > _MOST_NAMED
    places = gazetteer.cover(sorted(chosen), regions=by_regions)
    prefecture = region.areas[0].prefecture
    names = [_local(gazetteer.name_of(place), prefecture) for place in places if not place.region]
    return Towns(whole_regions=[place.name for place in places if place.region], names=names)


def _local(name: str, prefecture: str) -> str:
    return name.removeprefix(prefecture) or name
