"""A station's rainfall."""

from datetime import datetime

from bot.facts.rainfall import Rainfall
from bot.wording.phrases import number, time_of
from criteria.history import Measurement


def rainfall_line(rainfall: Rainfall | None, now: datetime) -> str:
    """雨量: 高鍋 1時間62.5mm、24時間288mm(18:50、区域外)"""
    if rainfall is None:
        return "雨量: 不明"
    outside = "" if rainfall.post.kilometres is None else "、区域外"
    return f"雨量: {rainfall.post.station.name} {main_sums(rainfall)}({time_of(rainfall.at, now)}{outside})"


def main_sums(rainfall: Rainfall) -> str:
    """The hour's and the day's. A shorter sum stands in for one that is unknown."""
    short, long = _sum("1時間", rainfall.hour), _sum("24時間", rainfall.day)
    if rainfall.hour is None and rainfall.ten_minutes:
        short = _sum("10分", rainfall.ten_minutes)
    if rainfall.day is None and rainfall.three_hours:
        long = _sum("3時間", rainfall.three_hours)
    return f"{short}、{long}"


def all_sums(rainfall: Rainfall) -> str:
    sums = {"10分": rainfall.ten_minutes, "1時間": rainfall.hour, "3時間": rainfall.three_hours, "24時間": rainfall.day}
    return "、".join(_sum(period, measured) for period, measured in sums.items())


def _sum(period: str, measured: Measurement | None) -> str:
    """A sum with gaps is a lower bound, and a lower bound of zero says nothing."""
    if measured is None or (measured.maybe_higher and not measured.value):
        return f"{period}は不明"
    return f"{period}{number(measured.value)}mm{'以上' if measured.maybe_higher else ''}"
