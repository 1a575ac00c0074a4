"""The tides that a 高潮 warning expects, worded alike from JSON and XML."""

from datetime import datetime
from zoneinfo import ZoneInfo

_LABELS = {"高潮基準超過": "基準超過", "高潮ピーク": "ピーク"}


def tide_remark(type_: str, zone: str, measure: str, metres: str, time: str) -> str:
    """Empty without a height. `measure` is JMA's word for what the height is of, such as 潮位."""
    if type_ not in _LABELS or not metres:
        return ""
    return f"{zone} {_LABELS[type_]} {measure}{metres}m{_when(time)}".strip()


def _when(time: str) -> str:
    try:
        moment = datetime.fromisoformat(time)
        if moment.tzinfo:
            moment = moment.astimezone(ZoneInfo("Asia/Tokyo"))
    except (ValueError, OverflowError):  # the height is still worth telling
        return ""
    return f"({moment.day}日{moment:%H:%M}頃)"
