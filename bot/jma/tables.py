"""JMA's tables of areas and stations."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter

from bot.jma.archives import members
from bot.jma.errors import Faults, JmaError, expecting, load_json, misshapen, note, skipping
from bot.places.addresses import Address
from bot.places.area import Area, Box, Point, Station
from bot.places.regions import Division, Tier
from bot.settings import JMA_URL
from criteria.decoding import decode
from criteria.quantities import Sensor

AREAS_URL = f"{JMA_URL}/bosai/common/const/area.json"
BOXES_URL = f"{JMA_URL}/bosai/common/const/class20relm.json"
STATIONS_URL = f"{JMA_URL}/bosai/amedas/const/amedastable.json"
ADDRESSES_URL = f"{JMA_URL}/jma/kishou/know/amedas/ame_master.zip"

T = TypeVar("T")

# Places in `elems`. Visibility has none, but is measured where pressure is.
_SENSOR_DIGITS = {
    Sensor.TEMPERATURE: 0,
    Sensor.WIND: 3,
    Sensor.HUMIDITY: 6,
    Sensor.SNOW: 5,
    Sensor.VISIBILITY: 7,
    Sensor.RAIN: 1,
}


class _TableJson(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)


class _Node(_TableJson):
    name: str = Field(min_length=1)
    parent: str = ""
    kana: str = ""


class _AreaTable(_TableJson):
    offices: dict[str, Any]
    class10s: dict[str, Any]
    class15s: dict[str, Any]
    class20s: dict[str, Any]


class _Box(_TableJson):
    sw: Point
    ne: Point


_Minutes = Annotated[float, Field(ge=0, le=60)]


class _StationJson(_TableJson):
    name: str = Field(alias="kjName", min_length=1)
    kana: str = Field(alias="knName", default="")
    elems: str = Field(pattern=r"^\d{8}")
    lat: tuple[Annotated[float, Field(ge=20, le=46)], _Minutes]  # degrees, minutes
    lon: tuple[Annotated[float, Field(ge=122, le=154)], _Minutes]
    alt: float = Field(ge=-100, le=4000)


def outline_url(code: str) -> str:
    return f"{JMA_URL}/bosai/common/const/geojson/class20s/{code}.json"


def read_rows(what: str, table: Any, read: Callable[[str, Any], T], faults: Faults | None) -> dict[str, T]:
    """Returns the rows of a JSON table that can be read, by key. A table with none is refused."""
    rows = {}
    for key, row in table.items() if isinstance(table, dict) else ():
        with skipping(f"{what}の一部の行", faults):
            rows[key] = read(key, row)
    if not rows:
        raise JmaError(misshapen(what))
    return rows


def read_areas(body: bytes, faults: Faults | None = None) -> list[Area]:
    with expecting("区域の表"):
        table = _AreaTable.model_validate(load_json(body))

    def area(code: str, row: Any) -> Area:
        node = _Node.model_validate(row)
        class15 = _Node.model_validate(table.class15s[node.parent])
        office = _Node.model_validate(table.class10s[class15.parent]).parent
        if not re.fullmatch(r"\d{7}/\d{6}", f"{code}/{office}"):  # both go into addresses
            raise ValueError("not a code")
        return Area(code, node.name, node.kana, office, _Node.model_validate(table.offices[office]).name)

    return list(read_rows("区域の表", table.class20s, area, faults).values())


def read_divisions(body: bytes, areas: Iterable[Area]) -> list[Division]:
    """Returns the class10s and class15s of the areas that `read_areas` found in the same table."""
    table = _AreaTable.model_validate(load_json(body))
    members: dict[tuple[Tier, str, str], list[str]] = {}
    for area in areas:
        class15_code = _Node.model_validate(table.class20s[area.code]).parent
        class15 = _Node.model_validate(table.class15s[class15_code])
        class10 = _Node.model_validate(table.class10s[class15.parent])
        members.setdefault((Tier.CLASS10, class15.parent, class10.name), []).append(area.code)
        members.setdefault((Tier.CLASS15, class15_code, class15.name), []).append(area.code)
    return [Division(*heading, tuple(codes)) for heading, codes in members.items()]


def read_boxes(body: bytes, faults: Faults | None = None) -> dict[str, Box]:
    return read_rows("区域の範囲の表", load_json(body), _box, faults)


def _box(_code: str, row: Any) -> Box:
    box = _Box.model_validate(row)
    return (*box.sw, *box.ne)


def read_stations(body: bytes, faults: Faults | None = None) -> list[Station]:
    return list(read_rows("観測所の表", load_json(body), _station, faults).values())


def _station(id_: str, row: Any) -> Station:
    if not id_.isdecimal():  # it goes into addresses
        raise ValueError("not an id")
    wire = _StationJson.model_validate(row)
    point = round(wire.lat[0] + wire.lat[1] / 60, 4), round(wire.lon[0] + wire.lon[1] / 60, 4)
    sensors = "".join(sensor for sensor, digit in _SENSOR_DIGITS.items() if wire.elems[digit] != "0")
    return Station(id_, wire.name, wire.kana, point, wire.alt, sensors)


def read_addresses(body: bytes, faults: Faults | None = None) -> dict[str, Address]:
    """Reads `ame_master.zip`. A station with two sites has two rows, of which the first is the main one."""
    data = next((data for _, data in members(io.BytesIO(body), (".csv",))), b"")
    addresses: dict[str, Address] = {}
    with expecting("観測所の一覧"):
        text = decode(data, heading=data.partition(b"\n")[0]) or ""
        header, *rows = filter(str.strip, unicodedata.normalize("NFKC", text).splitlines())
        for line in rows:
            row = next(csv.DictReader([header, line], restval=""))  # singly, or a stray quote would swallow the rest
            if not row["観測所番号"].isdecimal() or not row["所在地"].strip() or "\ufffd" in row["所在地"]:
                note(faults, misshapen("観測所の一覧の一部の行"))
                continue
            address, *rest = row["所在地"].split()
            formal = next((word for word in rest if word.endswith(("気象台", "観測所", "測候所"))), "")
            addresses.setdefault(row["観測所番号"], Address(row["都府県振興局"], address, formal))
    if not addresses:
        raise JmaError("観測所の一覧が空です")
    return addresses


def read_outline(body: bytes) -> list[list[Point]]:
    """Returns every ring of an area's GeoJSON."""
    if rings := list(_rings(load_json(body))):
        return rings
    raise JmaError("区域の輪郭の形式が想定と違います")


def _rings(node: Any) -> Iterator[list[Point]]:
    match node:
        case dict():
            for key in ("features", "geometry", "geometries", "coordinates"):
                yield from _rings(node.get(key))
        case [[int() | float(), *_], *_]:
            with expecting("区域の輪郭"):
                yield [(point[1], point[0]) for point in TypeAdapter(list[list[float]]).validate_python(node)]
        case list():
            for child in node:
                yield from _rings(child)
