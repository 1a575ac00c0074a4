"""JMA's tables of areas and stations."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter

from bot.jma.archives import members
from bot.jma.errors import JmaError, expecting, load_json
from bot.places.addresses import Address
from bot.places.area import Area, Box, Point, Sensor, Station
from bot.settings import JMA_URL

AREAS_URL = f"{JMA_URL}/bosai/common/const/area.json"
BOXES_URL = f"{JMA_URL}/bosai/common/const/class20relm.json"
STATIONS_URL = f"{JMA_URL}/bosai/amedas/const/amedastable.json"
ADDRESSES_URL = f"{JMA_URL}/jma/kishou/know/amedas/ame_master.zip"

# Places in `elems`. Visibility has none, but is measured where pressure is.
_SENSOR_DIGITS = {Sensor.TEMPERATURE: 0, Sensor.WIND: 3, Sensor.HUMIDITY: 6, Sensor.SNOW: 5, Sensor.VISIBILITY: 7}


class _Wire(BaseModel):
    model_config = ConfigDict(defer_build=True, allow_inf_nan=False)


class _Node(_Wire):
    name: str = Field(min_length=1)
    parent: str = ""
    kana: str = ""


class _AreaTable(_Wire):
    offices: dict[str, _Node]
    class10s: dict[str, _Node]
    class15s: dict[str, _Node]
    class20s: dict[str, _Node] = Field(min_length=1)


class _Box(_Wire):
    sw: Point
    ne: Point


class _Station(_Wire):
    name: str = Field(alias="kjName")
    kana: str = Field(alias="knName", default="")
    elems: str = Field(min_length=8)
    lat: tuple[float, float]  # degrees, minutes
    lon: tuple[float, float]
    alt: float


def outline_url(code: str) -> str:
    return f"{JMA_URL}/bosai/common/const/geojson/class20s/{code}.json"


def read_areas(body: bytes) -> list[Area]:
    with expecting("区域の表"):
        table = _AreaTable.model_validate(load_json(body))
        areas = []
        for code, node in table.class20s.items():
            office = table.class10s[table.class15s[node.parent].parent].parent
            if not re.fullmatch(r"\d{7}/\d{6}", f"{code}/{office}"):  # both go into addresses
                raise ValueError(code)
            areas.append(Area(code, node.name, node.kana, office, table.offices[office].name))
    return areas


def read_boxes(body: bytes) -> dict[str, Box]:
    with expecting("区域の範囲の表"):
        boxes = TypeAdapter(dict[str, _Box]).validate_python(load_json(body))
    return {code: (*box.sw, *box.ne) for code, box in boxes.items()}


def read_stations(body: bytes) -> list[Station]:
    with expecting("観測所の表"):
        table = TypeAdapter(dict[str, _Station]).validate_python(load_json(body))
    return [
        Station(
            id_,
            each.name,
            each.kana,
            (round(each.lat[0] + each.lat[1] / 60, 4), round(each.lon[0] + each.lon[1] / 60, 4)),
            each.alt,
            "".join(sensor for sensor, digit in _SENSOR_DIGITS.items() if each.elems[digit] != "0"),
        )
        for id_, each in table.items()
        if id_.isdecimal()
    ]


def read_addresses(body: bytes) -> dict[str, Address]:
    """From `ame_master.zip`. A station with two sites has two rows, of which the first is the main one."""
    data = next((data for _, data in members(io.BytesIO(body), (".csv",))), b"")
    addresses: dict[str, Address] = {}
    with expecting("観測所の一覧"):
        try:
            text = data.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = data.decode("cp932")
        for row in csv.DictReader(unicodedata.normalize("NFKC", text).splitlines(), restval=""):
            address, *rest = row["所在地"].split() or [""]
            formal = next((word for word in rest if word.endswith(("気象台", "観測所", "測候所"))), "")
            addresses.setdefault(row["観測所番号"], Address(row["都府県振興局"], address, formal))
    if not addresses:
        raise JmaError("観測所の一覧が空です")
    return addresses


def read_outline(body: bytes) -> list[list[Point]]:
    """Every ring of an area's GeoJSON."""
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
                yield [(p[1], p[0]) for p in TypeAdapter(list[list[float]]).validate_python(node)]
        case list():
            for child in node:
                yield from _rings(child)
