"""Daily normals of temperature, against which 低温 is judged."""

from collections.abc import Collection
from typing import BinaryIO

from bot.jma.archives import members
from bot.jma.errors import Faults, skipping
from bot.settings import JMA_DATA_URL
from criteria.history import Normals
from criteria.quantities import Quantity

NORMALS_URL = f"{JMA_DATA_URL}/stats/data/mdrr/normal/2020/data/normal_amedas_daily.zip"
MAX_NORMALS_BYTES = 200_000_000
NORMALS_DEADLINE_SECONDS = 900

_QUANTITIES = {500: Quantity.MEAN_TEMPERATURE, 700: Quantity.MIN_TEMPERATURE}
_VALID = 8
_MOST_TENTHS = 500  # of a degree


def read_normals(archive: BinaryIO, stations: Collection[str], faults: Faults | None = None) -> dict[str, Normals]:
    """Returns the normals by station id. A station that is new or has moved has no file, and so has none."""
    found: dict[str, Normals] = {station: {} for station in stations}
    for name, data in members(archive, tuple(f"nml_amd_d_{station}.csv" for station in stations)):
        found[name[:-4].rpartition("_")[2]] = _read_station(data.decode("cp932", errors="replace"), faults)
    return found


def _read_station(text: str, faults: Faults | None) -> Normals:
    normals = {}
    for line in filter(str.strip, text.splitlines()):
        fields = line.split(",")
        with skipping("平年値の一部の行", faults):
            if quantity := _QUANTITIES.get(int(fields[2])):
                for day, (value, remark) in enumerate(zip(fields[7::2], fields[8::2], strict=False), 1):
                    if remark.strip() and int(remark) == _VALID:
                        if abs(int(value)) > _MOST_TENTHS:
                            raise ValueError("not a temperature")
                        normals[quantity, int(fields[6]), day] = int(value) / 10
    return normals
