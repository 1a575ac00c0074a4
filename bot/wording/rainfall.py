"""A station's rainfall."""

from datetime import datetime

from bot.facts.rainfall import Rainfall
from bot.wording.phrases import time_of
from bot.wording.station_figures import amount_text, bound_of
from criteria.history import HOUR
from criteria.quantities import Quantity


def rainfall_line(rainfall: Rainfall | None, now: datetime) -> str:
    """Writes 雨量: 高鍋 1時間62.5mm、24時間288mm(18:50、区域外)."""
    if rainfall is None:
        return "雨量: 不明"
    outside = "" if rainfall.post.kilometres is None else "、区域外"
    return f"雨量: {rainfall.post.station.name} {main_sums(rainfall)}({time_of(rainfall.at, now)}{outside})"


def main_sums(rainfall: Rainfall) -> str:
    """Writes the hour's and the day's. A shorter sum stands in for one that is unknown."""
    pairs = ((Quantity.RAIN_1H, Quantity.RAIN_10M), (Quantity.RAIN_24H, Quantity.RAIN_3H))
    windows = (next((window for window in pair if window in rainfall.sums), pair[0]) for pair in pairs)
    return "、".join(_sum(rainfall, window) for window in windows)


def all_sums(rainfall: Rainfall) -> str:
    return "、".join(_sum(rainfall, window) for window in reversed(Quantity.RAIN.windows.values()))


def _sum(rainfall: Rainfall, window: Quantity) -> str:
    length = f"{window.span // HOUR}時間" if window.span >= HOUR else f"{window.span.seconds // 60}分"
    fallen = rainfall.sums.get(window)
    if fallen is None or fallen.says_nothing:
        return f"{length}は不明"
    return length + amount_text(window, fallen.value) + bound_of(fallen)
