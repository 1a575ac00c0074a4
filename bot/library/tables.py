"""JMA's tables of areas and stations: kept, refreshed, and stood in for by the bundled towns until then."""

import asyncio
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from bot.jma import tables
from bot.jma.client import JmaClient
from bot.jma.errors import Faults, JmaError
from bot.places import bundled, bundled_regions
from bot.places.addresses import place_stations
from bot.places.area import Area, Station, kilometres
from bot.places.gazetteer import Gazetteer
from bot.places.regions import Division, joined
from bot.store import Store
from bot.store.documents import Document, peek

T = TypeVar("T")

_AREAS = Document("areas", list[Area])
_DIVISIONS = Document("divisions", list[Division])
_STATIONS = Document("stations", list[Station])
_RETIRED = Document("retired_area", Area)  # by code
_NEW_IDS = Document("new_station_ids", dict[str, str])  # by the old id
_MOVED_AT_MOST_KILOMETRES = 10


def held_gazetteer(store: Store) -> Gazetteer:
    get = store.documents.get
    return _gazetteer(get(_AREAS) or [], get(_STATIONS) or bundled.STATIONS, get(_DIVISIONS) or [])


def peek_gazetteer(path: Path) -> Gazetteer:
    """Reads the tables without creating or migrating the database.

    As in `has_tables`, areas without their regions count as none.
    """
    divisions = peek(path, _DIVISIONS)
    if divisions is None:
        return _gazetteer([], bundled.STATIONS, [])
    return _gazetteer(peek(path, _AREAS) or [], peek(path, _STATIONS) or bundled.STATIONS, divisions)


def _gazetteer(areas: Sequence[Area], stations: Sequence[Station], divisions: Sequence[Division]) -> Gazetteer:
    table = Gazetteer(areas, ())
    unlisted = [area for area in bundled.AREAS if area.code not in table.areas and not table.successors(area)]
    divisions = joined(divisions, bundled_regions.DIVISIONS, {area.code for area in unlisted})
    return Gazetteer([*areas, *unlisted], stations, divisions, whole=bool(areas))


def has_tables(store: Store) -> bool:
    """Returns whether the areas and their regions are held. They come from one file, and are kept together."""
    return store.documents.has(_DIVISIONS)


def retired_area(store: Store, code: str) -> Area | None:
    """Returns an area as it was before it left the table."""
    return store.documents.get(_RETIRED, code)


def new_station_ids(store: Store) -> dict[str, str]:
    """Returns the ids that stations got in the last change of the table, by their old ones."""
    return store.documents.get(_NEW_IDS) or {}


async def download_tables(store: Store, client: JmaClient) -> JmaError | None:
    """Raises if the areas cannot be had. A lesser table or a row that fails keeps its old content, and is returned."""
    faults: Faults = []
    old = store.documents.get(_AREAS) or list(bundled.AREAS)
    old_divisions = store.documents.get(_DIVISIONS) or []
    areas, divisions = await _download_areas(client, old, old_divisions, faults)
    boxes = await _lesser_table(client, tables.BOXES_URL, tables.read_boxes, faults) or {}
    old_boxes = {area.code: area.box for area in old}
    areas = [area._replace(box=boxes.get(area.code) or old_boxes.get(area.code)) for area in areas]

    placed, new_ids = await _download_stations(client, store.documents.get(_STATIONS) or [], areas, faults)

    with store.transaction():
        store.documents.put(_AREAS, areas)
        store.documents.put(_DIVISIONS, divisions)
        listed = {area.code for area in areas}
        for area in (area for area in old if area.code not in listed):
            store.documents.put(_RETIRED, area, area.code)
        if placed:
            store.documents.put(_STATIONS, placed)
            store.documents.put(_NEW_IDS, new_ids)
    return JmaError(faults[0]) if faults else None


async def _download_areas(
    client: JmaClient, old: Sequence[Area], old_divisions: Sequence[Division], faults: Faults
) -> tuple[list[Area], list[Division]]:
    async with client.polling(tables.AREAS_URL) as (body, own_faults):
        areas = tables.read_areas(body, own_faults)
        if len(areas) < len(old) / 2:
            raise JmaError(f"区域の表が途中で切れています({len(areas)}区域)")
        divisions = tables.read_divisions(body, areas)
    if own_faults:  # an area whose row is damaged has not been abolished
        faults += own_faults
        table = Gazetteer(areas, ())
        kept = [area for area in old if area.code not in table.areas and not table.successors(area)]
        return areas + kept, joined(divisions, old_divisions, {area.code for area in kept})
    return areas, divisions


async def _download_stations(
    client: JmaClient, held: Sequence[Station], areas: Sequence[Area], faults: Faults
) -> tuple[list[Station], dict[str, str]]:
    """Returns the stations, placed in their areas, and any new ids by the old. Both are empty if the table fails."""
    faults_before = len(faults)
    stations = await _lesser_table(client, tables.STATIONS_URL, tables.read_stations, faults)
    lost_rows = len(faults) > faults_before
    if not stations:
        return [], {}
    if len(stations) < len(held) / 2:
        faults.append(f"観測所の表が途中で切れています({len(stations)}地点)")
        client.forget(tables.STATIONS_URL)
        return [], {}
    addresses = await _lesser_table(client, tables.ADDRESSES_URL, tables.read_addresses, faults) or {}
    placed = await asyncio.to_thread(place_stations, stations, addresses, Gazetteer(areas, ()))
    before = held or bundled.STATIONS
    new_ids = _new_ids(before, stations)
    placed += _placed_as_before(stations, placed, before, new_ids)
    if lost_rows:
        accounted_for = {station.id for station in placed} | new_ids.keys()
        placed += [station for station in before if station.id not in accounted_for]
    return placed, new_ids


async def _lesser_table(client: JmaClient, url: str, read: Callable[[bytes, Faults], T], faults: Faults) -> T | None:
    """Downloads a table that kijun can do without. A failure is added to `faults`."""
    try:
        async with client.polling(url) as (body, own_faults):
            table = read(body, own_faults)
    except JmaError as error:
        faults.append(f"{url.rpartition('/')[2]}: {error}")
        return None
    faults.extend(own_faults)
    return table


def _new_ids(before: Sequence[Station], stations: Sequence[Station]) -> dict[str, str]:
    """Returns the new ids by the old. A station that is moved keeps its name and gets a new id."""
    old_ids, ids = {station.id for station in before}, {station.id for station in stations}
    newcomers = [station for station in stations if station.id not in old_ids]
    return {
        old.id: new.id
        for old in before
        if old.id not in ids
        for new in newcomers
        if new.name == old.name and kilometres(new.point, old.point) <= _MOVED_AT_MOST_KILOMETRES
    }


def _placed_as_before(
    stations: Sequence[Station], placed: Sequence[Station], before: Sequence[Station], new_ids: dict[str, str]
) -> list[Station]:
    """Gives the stations that have no address the places that they had.

    The list of addresses is another file, which can fail or lag behind the table.
    """
    done = {station.id for station in placed}
    earlier = {new_ids.get(station.id, station.id): station for station in before}
    return [
        station._replace(prefecture=old.prefecture, areas=old.areas, formal_name=old.formal_name)
        for station in stations
        if station.id not in done and (old := earlier.get(station.id))
    ]
