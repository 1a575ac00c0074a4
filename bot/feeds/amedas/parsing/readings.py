"""AMeDAS: the map of every station at one time, and the three-hour files of one station."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from bot.jma.errors import Faults, JmaError, expecting, load_json, misshapen, note, skipping
from bot.settings import JMA_URL
from criteria.history import JST, Reading, on_the_hour
from criteria.quantities import Method, Quantity

LATEST_TIME_URL = f"{JMA_URL}/bosai/amedas/data/latest_time.txt"

_QUANTITIES = {
    "wind": Quantity.WIND,
    "windDirection": Quantity.WIND_DIRECTION,
    "temp": Quantity.TEMPERATURE,
    "humidity": Quantity.HUMIDITY,
    "visibility": Quantity.VISIBILITY,
    "snow": Quantity.SNOW_DEPTH,
    "weather": Quantity.SNOW_SEEN,
    "precipitation10m": Quantity.RAIN_10M,
    "precipitation1h": Quantity.RAIN_1H,
    "precipitation3h": Quantity.RAIN_3H,
    "precipitation24h": Quantity.RAIN_24H,
    "snow1h": Quantity.SNOWFALL_1H,
    "snow6h": Quantity.SNOWFALL_6H,
    "snow12h": Quantity.SNOWFALL_12H,
    "snow24h": Quantity.SNOWFALL_24H,
}
_GOOD_FLAGS, _INCOMPLETE_FLAG = (0, 1), 4
_SNOW_WEATHER, _UNKNOWN_WEATHER = (9, 10, 12, 14), (30, 31)


@dataclass(frozen=True)
class StationMap:
    readings: dict[str, Reading]  # by station id, of every station asked for that the map lists
    damaged: frozenset[str]  # those whose record, or a value of it, makes no sense

    @property
    def usable(self) -> bool:
        return any(reading.values for reading in self.readings.values())


def map_url(at: datetime) -> str:
    return f"{JMA_URL}/bosai/amedas/data/map/{at.astimezone(JST):%Y%m%d%H%M}00.json"


def block_of(at: datetime) -> datetime:
    """Returns the start of the point file that holds this time."""
    hour = on_the_hour(at)
    return hour.replace(hour=hour.hour // 3 * 3)


def point_url(station: str, block: datetime) -> str:
    return f"{JMA_URL}/bosai/amedas/data/point/{station}/{block.astimezone(JST):%Y%m%d_%H}.json"


def read_latest_time(body: bytes) -> datetime:
    with expecting("最新の観測時刻"):
        moment = datetime.fromisoformat(body.decode("utf-8-sig").strip())
        moment = moment.astimezone(JST) if moment.tzinfo else moment.replace(tzinfo=JST)
    return moment.replace(minute=moment.minute // 10 * 10, second=0, microsecond=0)


def read_map(body: bytes, at: datetime, stations: Collection[str] | None = None) -> dict[str, Reading]:
    return read_stations(body, at, stations).readings


def read_stations(body: bytes, at: datetime, stations: Collection[str] | None = None) -> StationMap:
    """Reads the map of one time. The file holds no time, so the caller gives the one in its name."""
    records = _records(body)
    readings, damaged = {}, set()
    for station in records if stations is None else stations:
        if station in records and station.isdigit():
            readings[station], sound = _reading(records[station], at)
            if not sound:
                damaged.add(station)
    return StationMap(readings, frozenset(damaged))


def read_point(body: bytes, faults: Faults | None = None) -> list[Reading]:
    readings = []
    for stamp, record in _records(body).items():
        with skipping("過去の観測値の一部", faults):
            reading, sound = _reading(record, datetime.strptime(stamp, "%Y%m%d%H%M%S").replace(tzinfo=JST))
            if sound or reading.values:
                readings.append(reading)
            if not sound:
                note(faults, misshapen("過去の観測値の一部"))
    if not readings:
        raise JmaError(misshapen("過去の観測値"))
    return readings


def _records(body: bytes) -> dict[str, Any]:
    root = load_json(body)
    if isinstance(root, dict) and any(key.isdigit() and isinstance(record, dict) for key, record in root.items()):
        return root
    raise JmaError("観測のデータが空か、形式が想定と違います")


def _reading(record: Any, at: datetime) -> tuple[Reading, bool]:
    """Returns the reading, and whether the record is sound. A broken gauge sends a zero, so the flag decides."""
    if not isinstance(record, dict):
        return Reading(at, {}), False
    values: dict[Quantity, float] = {}
    incomplete, sound = set(), True
    for key, quantity in _QUANTITIES.items():
        match record.get(key):
            case None | [None, _] | [_, None]:
                continue
            case [int() | float() as value, int() as flag] if not isinstance(value, bool):
                partial = flag == _INCOMPLETE_FLAG and quantity.method is Method.WINDOW
                if flag not in _GOOD_FLAGS and not partial:
                    continue
                low, high = quantity.bounds
                if not low <= value <= high:
                    sound = False
                    continue
                if quantity is not Quantity.SNOW_SEEN:
                    values[quantity] = float(value)
                elif value not in _UNKNOWN_WEATHER:
                    values[quantity] = float(value in _SNOW_WEATHER)
                if partial:
                    incomplete.add(quantity)
            case _:
                sound = False
    return Reading(at, values, frozenset(incomplete)), sound
