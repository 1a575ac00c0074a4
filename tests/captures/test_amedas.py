import json

import pytest

from bot.feeds.amedas.parsing import readings as amedas
from criteria.quantities import Quantity
from tests.shared import SHARED, needs_captures
from tests.world import START

pytestmark = needs_captures
FOLDER = SHARED / "jma/amedas_map"
# Stations, those with a usable wind, and the strongest wind with its station.
FILES = {
    "20210224150000": (1295, 914, 15.2, "35002"),
    "20250628180000": (1286, 915, 8.0, "88621"),
    "off_hour": (34, 25, 5.2, "92006"),
    "on_hour": (34, 25, 5.2, "92006"),
    "flag6": (34, 25, 2.9, "91181"),
    "visibility280m": (34, 25, 3.7, "91236"),
    "20260807235000": (34, 25, 17.6, "91236"),
    "wind21": (34, 25, 21.4, "91141"),
    "typhoon_after": (34, 25, 13.2, "94081"),
}


def body(part):
    (path,) = FOLDER.glob(f"*{part}*")
    return path.read_bytes()


def test_no_file_is_left_out():
    assert len(list(FOLDER.iterdir())) == len(FILES)


@pytest.mark.parametrize("part", FILES)
def test_each_map_gives_exactly_the_values_that_are_flagged_good(part):
    readings, raw = amedas.read_map(body(part), START), json.loads(body(part))
    for key, element in {
        "wind": Quantity.WIND,
        "temp": Quantity.TEMPERATURE,
        "humidity": Quantity.HUMIDITY,
        "snow": Quantity.SNOW_DEPTH,
        "visibility": Quantity.VISIBILITY,
    }.items():
        good = {
            id_: record[key][0]
            for id_, record in raw.items()
            if key in record and record[key][1] in (0, 1) and record[key][0] is not None
        }
        assert {id_: reading.values[element] for id_, reading in readings.items() if element in reading.values} == good
    winds = [
        (reading.values[Quantity.WIND], id_) for id_, reading in readings.items() if Quantity.WIND in reading.values
    ]
    assert (len(readings), len(winds), *max(winds)) == FILES[part]


@pytest.mark.parametrize("part", FILES)
def test_rain_is_read_from_every_working_gauge_and_from_no_other(part):
    readings, raw = amedas.read_map(body(part), START), json.loads(body(part))
    for key, element in {
        "precipitation10m": Quantity.RAIN_10M,
        "precipitation1h": Quantity.RAIN_1H,
        "precipitation3h": Quantity.RAIN_3H,
        "precipitation24h": Quantity.RAIN_24H,
    }.items():
        sent = {id_: record[key] for id_, record in raw.items() if key in record}
        usable = {id_: value for id_, (value, flag) in sent.items() if flag in (0, 1, 4) and value is not None}
        assert usable
        assert {
            id_: reading.values[element] for id_, reading in readings.items() if element in reading.values
        } == usable


def test_a_winter_station_has_its_snow():
    values = amedas.read_map(body("20210224150000"), START)["11016"].values
    assert [values[quantity] for quantity in (Quantity.SNOW_DEPTH, Quantity.SNOWFALL_12H, Quantity.TEMPERATURE)] == [
        80,
        4,
        -6.8,
    ]


def test_fog_is_read_in_metres():
    assert (
        min(
            reading.values.get(Quantity.VISIBILITY, 1e9)
            for reading in amedas.read_map(body("visibility280m"), START).values()
        )
        == 280
    )


def test_point_files_are_in_japans_time():
    folder = SHARED / "jma/amedas_point"
    first = amedas.read_point((folder / "44132_20241123_18.json").read_bytes())[0]
    assert first.at.isoformat() == "2024-11-23T18:00:00+09:00"
    midnight = amedas.read_point(next(folder.glob("*midnight*")).read_bytes())[0]
    assert amedas.point_url("52606", amedas.block_of(midnight.at)).endswith("/52606/20261021_00.json")
    assert (
        amedas.read_latest_time((folder / "latest_time.txt").read_bytes()).isoformat()
        == (folder / "latest_time.txt").read_text().strip()
    )
