"""The tides that a 高潮 warning expects, read alike from JSON and XML."""

from datetime import datetime

from bot.jma.codes import is_number
from bot.jma.xml import folded
from bot.reports import Tide
from criteria.history import JST

PASSING, PEAK = "高潮基準超過", "高潮ピーク"


def read_tide(type_: str, zone: str, measure: str, metres: str, time: str) -> Tide | None:
    """Reads a tide, or returns None without a height or for a property of another type."""
    if type_ not in (PASSING, PEAK) or not is_number(metres):
        return None
    return Tide(type_ == PEAK, measure or "潮位", metres, _moment(time), folded(zone))


def _moment(time: str) -> datetime | None:
    try:
        moment = datetime.fromisoformat(time)
        return moment.astimezone(JST) if moment.tzinfo else moment.replace(tzinfo=JST)
    except (ValueError, OverflowError):  # the height is still worth telling
        return None
