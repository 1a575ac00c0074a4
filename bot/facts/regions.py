"""What is held about a whole region. It needs no sheet and no reading."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from bot.chats import Chat
from bot.facts.alarms import early_warnings_of, stretches
from bot.facts.history import entries
from bot.facts.records import Records
from bot.places.area import Area, Place
from bot.places.gazetteer import Gazetteer
from bot.reports import Issuance
from bot.store.timeline.spells import Selection
from bot.watch.status import Bulletin, EarlyWarning, Issued, Kind, Reason, precedence
from criteria.hazards import Level

_MOST_NAMED = 20  # below warning level, more towns than this go by the regions that they fill
_ENOUGH_CHANGES = 10
_MOST_IN_AN_AREA = 2 * _ENOUGH_CHANGES  # which leaves room for the rest of the last report

Announced = Issued | Bulletin | EarlyWarning


@dataclass(frozen=True)
class Towns:
    """Some of a region's towns."""

    everywhere: bool = False
    whole_regions: Sequence[str] = ()
    names: Sequence[str] = ()


@dataclass(frozen=True)
class SharedWarning:
    issuance: Issuance
    level: Level
    towns: Towns


@dataclass(frozen=True)
class SharedBulletin:
    status: Bulletin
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
    warnings: Sequence[SharedWarning]  # gravest first
    unknown: Towns | None
    includes_unconfirmed: bool
    has_calm_towns: bool
    rivers_known: bool
    bulletins_known: bool
    bulletins: Sequence[SharedBulletin]  # gravest first
    chances: Sequence[SharedChance]  # 高 first


@dataclass(frozen=True)
class SharedChange:
    status: Announced
    reason: Reason
    towns: Towns


@dataclass(frozen=True)
class RegionHistory:
    name: str
    changes: Sequence[SharedChange]  # newest first


@dataclass(frozen=True)
class Subscribed:
    """A chat's subscriptions in the fewest places. A town subscribed by name may lie in one of the regions too."""

    by_name: Sequence[Area]
    by_region: Sequence[Place]

    @property
    def places(self) -> list[Place]:
        return [*self.by_region, *map(Place.of, self.by_name)]


def subscribed(records: Records, chat: Chat) -> Subscribed:
    areas = {each.area: each.by_region for each in records.store.chats.subscriptions(chat)}
    return in_fewest_places(records.catalogue.gazetteer, areas)


def in_fewest_places(gazetteer: Gazetteer, areas: Mapping[str, bool]) -> Subscribed:
    """`areas` says of each code whether it is only there as part of a region."""
    by_name = [gazetteer.area(code) for code, by_region in areas.items() if not by_region]
    if len(by_name) == len(areas):
        return Subscribed(by_name, ())
    covering = gazetteer.cover(map(gazetteer.area, areas))
    return Subscribed(by_name, [place for place in covering if not set(place.areas) <= set(by_name)])


def region_now(records: Records, region: Place) -> RegionNow:
    store, now = records.store, records.clock.now()
    areas = {area.code: area for area in region.areas}
    confirmations = records.confirmations(region.areas)
    confirmed = confirmations.times
    unknown = [area for area in region.areas if area.code not in confirmed]

    in_force = store.states.in_force(areas)
    sharing: dict[tuple[str, Level], tuple[Issued, list[Area]]] = {}
    for subject, status in in_force.items():
        sharing.setdefault((subject.key, status.level), (status, []))[1].append(areas[subject.area])
    warnings = [
        SharedWarning(status.issuance, status.level, _towns(records, region, towns, status.level))
        for status, towns in sorted(sharing.values(), key=lambda each: _gravity(each[0]))
    ]
    warned = {subject.area for subject in in_force}
    alarmed = {code for code in areas if store.states.current_bulletins(code, now)}
    return RegionNow(
        region.name,
        now,
        confirmations.oldest,
        warnings,
        unknown=_towns(records, region, unknown, Level.NONE) if unknown else None,
        includes_unconfirmed=bool(warned - confirmed.keys()),
        has_calm_towns=bool(confirmed.keys() - warned - alarmed),
        rivers_known=confirmations.rivers_known,
        bulletins_known=confirmations.bulletins_known,
        bulletins=_bulletins(records, region),
        chances=_chances(records, region),
    )


def _bulletins(records: Records, region: Place) -> list[SharedBulletin]:
    sharing: dict[tuple[object, ...], tuple[Bulletin, list[Area]]] = {}
    for area in region.areas:
        for status in records.store.states.current_bulletins(area.code, records.clock.now()):
            sharing.setdefault((status.phenomenon, status.title, status.at), (status, []))[1].append(area)
    gravest_first = sorted(sharing.values(), key=lambda each: _gravity(each[0]))
    return [SharedBulletin(status, _towns(records, region, towns, Level.NONE)) for status, towns in gravest_first]


def _chances(records: Records, region: Place) -> list[SharedChance]:
    held = [(area, status) for area in region.areas for status in early_warnings_of(records, area)]
    shared = []
    for high in (True, False):
        sharing: dict[tuple[object, ...], tuple[EarlyWarning, list[Area]]] = {}
        for area, status in held:
            if own := stretches(status, high=high):
                sharing.setdefault((status.hazard, *own), (status, []))[1].append(area)
        for status, towns in sharing.values():
            shared.append(SharedChance(status, high, _towns(records, region, towns, Level.NONE)))
    return shared


async def region_history(records: Records, region: Place) -> RegionHistory:
    store, areas = records.store, {area.code: area for area in region.areas}
    kinds, most = (Kind.ISSUED, Kind.BULLETIN, Kind.EARLY_WARNING), _MOST_IN_AN_AREA * len(areas)
    recent = await store.off_loop(lambda: entries(store, Selection(areas), kinds, most))
    sharing: dict[tuple[object, ...], tuple[Announced, Reason, list[Area]]] = {}
    for (subject, status, reason), _ in recent:
        if isinstance(status, Announced):
            event = status.at, subject.kind, subject.key, status.level, reason, _particulars(status)
            sharing.setdefault(event, (status, reason, []))[2].append(areas[subject.area])

    changes: list[SharedChange] = []
    for status, reason, towns in sorted(sharing.values(), key=lambda each: _newest_first(each[0])):
        if len(changes) >= _ENOUGH_CHANGES and status.at != changes[-1].status.at:  # a report is never cut in two
            break
        changes.append(SharedChange(status, reason, _towns(records, region, towns, status.level)))
    return RegionHistory(region.name, changes)


def _particulars(status: Announced) -> object:
    match status:
        case Issued():
            return status.issuance.level, status.cancelled
        case Bulletin():
            return status.phenomenon, status.cancelled
        case EarlyWarning():
            return status.chances


def _gravity(status: Announced) -> tuple[int, int]:
    return -status.level, precedence(status)


def _newest_first(status: Announced) -> tuple[float, int, int]:
    return -status.at.timestamp(), *_gravity(status)


def _towns(records: Records, region: Place, areas: Sequence[Area], level: Level) -> Towns:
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
