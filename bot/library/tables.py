"""JMA's tables of areas and stations: kept, refreshed, and stood in for by the bundled towns until then."""

import asyncio
from collections.abc import Callable
from typing import TypeVar

from bot.jma import tables
from bot.jma.client import JmaClient
from bot.jma.errors import JmaError
from bot.places import bundled
from bot.places.addresses import place_stations
from bot.places.area import Area, Station
from bot.places.gazetteer import Gazetteer
from bot.store import Store
from bot.store.documents import Document

T = TypeVar("T")

_AREAS = Document("areas", list[Area])
_STATIONS = Document("stations", list[Station])
_RETIRED = Document("retired_area", Area)  # by code


def held_gazetteer(store: Store) -> Gazetteer:
    areas, stations = store.documents.get(_AREAS) or [], store.documents.get(_STATIONS) or bundled.STATIONS
    table = Gazetteer(areas, ())
    unlisted = [area for area in bundled.AREAS if area.code not in table.areas and not table.successors(area)]
    return Gazetteer([*areas, *unlisted], stations)


def has_tables(store: Store) -> bool:
    return store.documents.has(_AREAS)


def retired_area(store: Store, code: str) -> Area | None:
    """An area as it was before it left the table."""
    return store.documents.get(_RETIRED, code)


async def download_tables(store: Store, client: JmaClient) -> JmaError | None:
    """Raises if the areas cannot be had. A lesser table that fails keeps its old content, and its error is returned."""
    faults: list[JmaError] = []

    async def optional(url: str, read: Callable[[bytes], T]) -> T | None:
        try:
            return read(await client.poll(url))
        except JmaError as error:
            faults.append(JmaError(f"{url.rpartition('/')[2]}: {error}"))
            return None

    areas = tables.read_areas(await client.poll(tables.AREAS_URL))
    old = store.documents.get(_AREAS) or list(bundled.AREAS)
    if len(areas) < len(old) / 2:
        raise JmaError(f"区域の表が途中で切れています({len(areas)}区域)")
    boxes = await optional(tables.BOXES_URL, tables.read_boxes) or {}
    old_boxes = {area.code: area.box for area in old}
    areas = [area._replace(box=boxes.get(area.code) or old_boxes.get(area.code)) for area in areas]
    stations = await optional(tables.STATIONS_URL, tables.read_stations)
    addresses = await optional(tables.ADDRESSES_URL, tables.read_addresses) if stations else None
    placed = None
    if stations and addresses:
        placed = await asyncio.to_thread(place_stations, stations, addresses, Gazetteer(areas, ()))
        if len(placed) < len(store.documents.get(_STATIONS) or ()) / 2:
            faults.append(JmaError(f"観測所の表が途中で切れています({len(placed)}地点)"))
            placed = None
    with store.transaction():
        store.documents.put(_AREAS, areas)
        listed = {area.code for area in areas}
        for area in (area for area in old if area.code not in listed):
            store.documents.put(_RETIRED, area, area.code)
        if placed:
            store.documents.put(_STATIONS, placed)
    return faults[0] if faults else None
