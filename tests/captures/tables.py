"""All Japan, from the captured tables."""

from functools import cache

from bot.jma import tables
from bot.places.addresses import place_stations
from bot.places.area import Area
from bot.places.gazetteer import Gazetteer
from tests.fakes.jma import zipped
from tests.shared import SHARED, table

FOLDER = SHARED / "jma/tables"


def addresses_zip():
    return zipped({"ame_master.csv": (FOLDER / "ame_master_20260324_utf8.csv").read_bytes()})


def serve(jma):
    jma.put(tables.AREAS_URL, (FOLDER / "area_2026-03-12.json").read_bytes())
    jma.put(tables.BOXES_URL, (FOLDER / "class20relm_2022-02.json").read_bytes())
    jma.put(tables.STATIONS_URL, (FOLDER / "amedastable_2026-03-26.json").read_bytes())
    jma.put(tables.ADDRESSES_URL, addresses_zip())


@cache
def march():
    """The 1,788 areas before the split."""
    boxes = tables.read_boxes((FOLDER / "class20relm_2022-02.json").read_bytes())
    areas = tables.read_areas((FOLDER / "area_2026-03-12.json").read_bytes())
    return _with_stations([area._replace(box=boxes.get(area.code)) for area in areas])


@cache
def july():
    """The 1,805 areas after it. That list has no offices, so each takes its forerunner's."""
    by_city = {code[:3]: area for code, area in march().areas.items()}
    areas = [
        march().areas.get(row["code"]) or Area(row["code"], row["name"], row["kana"], *by_city[row["code"][:3]][3:5])
        for row in table("jma/tables/warning_areas_2026-07.tsv")
    ]
    names = {row["code"]: row for row in table("jma/tables/warning_areas_2026-07.tsv")}
    return _with_stations(
        [area._replace(name=names[area.code]["name"], kana=names[area.code]["kana"]) for area in areas]
    )


def _with_stations(areas):
    stations = tables.read_stations((FOLDER / "amedastable_2026-03-26.json").read_bytes())
    return Gazetteer(areas, place_stations(stations, tables.read_addresses(addresses_zip()), Gazetteer(areas, ())))
