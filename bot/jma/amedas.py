"""AMeDAS: the map of every station at one time, and the three-hour files of one station."""

from collections.abc import Collection
from datetime import datetime, timedelta
from typing import Any

from bot.jma.errors import JmaError, expecting, load_json
from bot.settings import JMA_URL
from criteria.history import JST, Element, Reading, on_the_hour

LATEST_TIME_URL = f"{JMA_URL}/bosai/amedas/data/latest_time.txt"
BLOCK = timedelta(hours=3)

_SUMS = {
    "precipitation1h": Element.RAIN_1H,
    "precipitation24h": Element.RAIN_24H,
    "snow1h": Element.SNOWFALL_1H,
    "snow6h": Element.SNOWFALL_6H,
    "snow12h": Element.SNOWFALL_12H,
    "snow24h": Element.SNOWFALL_24H,
}
_ELEMENTS = {
    "wind": Element.WIND,
    "windDirection": Element.WIND_DIRECTION,
    "temp": Element.TEMPERATURE,
    "humidity": Element.HUMIDITY,
    "visibility": Element.VISIBILITY,
    "snow": Element.SNOW_DEPTH,
    "weather": Element.SNOW_SEEN,
    **_SUMS,
}
# Wider than Japan's records. Whatever falls outside is a fault, whatever its flag says.
_POSSIBLE = {Element.WIND: (0, 120), Element.WIND_DIRECTION: (0, 16), Element.TEMPERATURE: (-60, 60)}
_GOOD_FLAGS, _INCOMPLETE_FLAG = (0, 1), 4
_SNOW_WEATHER, _UNKNOWN_WEATHER = (9, 10, 12, 14), (30, 31)


def map_url(at: datetime) -> str:
    return f"{JMA_URL}/bosai/amedas/data/map/{at.astimezone(JST):%Y%m%d%H%M}00.json"


def block_of(at: datetime) -> datetime:
    """The start of the point file that holds this time."""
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
    """Readings by station id. The file holds no time, so the caller gives the one in its name."""
    records = _records(body)
    return {id_: _reading(records[id_], at) for id_ in (records if stations is None else stations) if id_ in records}


def read_point(body: bytes) -> list[Reading]:
    with expecting("地点の観測値"):
        return [
            _reading(record, datetime.strptime(stamp, "%Y%m%d%H%M%S").replace(tzinfo=JST))
            for stamp, record in _records(body).items()
        ]


def _records(body: bytes) -> dict[str, dict[str, Any]]:
    root = load_json(body)
    pairs = root.items() if isinstance(root, dict) else ()
    if records := {key: record for key, record in pairs if key.isdigit() and isinstance(record, dict)}:
        return records
    raise JmaError("観測のデータが空か、形式が想定と違います")


def _reading(record: dict[str, Any], at: datetime) -> Reading:
    """A station with no working gauge sends a zero with a null or bad flag, so the flag decides."""
    values: dict[Element, float] = {}
    incomplete = set()
    for key, element in _ELEMENTS.items():
        match record.get(key):
            case [int() | float() as value, int() as flag] if not isinstance(value, bool):
                low, high = _POSSIBLE.get(element, (0, 100_000))
                partial = flag == _INCOMPLETE_FLAG and key in _SUMS
                if not ((flag in _GOOD_FLAGS or partial) and low <= value <= high):
                    continue
                if element is not Element.SNOW_SEEN:
                    values[element] = float(value)
                elif value not in _UNKNOWN_WEATHER:
                    values[element] = float(value in _SNOW_WEATHER)
                if partial:
                    incomplete.add(element)
    return Reading(at, values, frozenset(incomplete))
