"""The demo's winter: a winter low passes 稚内 overnight. Every figure is synthetic."""

import math
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import pairwise

from bot.demo.jma import MadeUpJma, Record, Zones
from bot.demo.scene import Press, Scene
from criteria.history import DAY, DAYS_NEEDED, HOUR, JST, STEP

START = datetime(2026, 12, 20, 22, 0, tzinfo=JST)
PEAK = START + timedelta(hours=7, minutes=10)
END = START + timedelta(hours=17)

_TOWN = "0121400"
# Hours from the start, and the wind at 宗谷岬 then.
_WIND = (
    (-30, 4),
    (-8, 6),
    (0, 9),
    (3, 12),
    (4.5, 17),
    (6.3, 23),
    (7, 27),
    (8, 26),
    (9, 21),
    (12, 16),
    (14, 10),
    (18, 7),
)
_SNOW = (4.5, 10.5)  # from and to which hour
_SHELTER = {"11001": 1.0, "11016": 0.62, "11061": 0.7, "11121": 0.4}
_ADVISORY: Zones = {"陸上": "20", "宗谷海峡": "20"}
_ISSUES: dict[float, Sequence[tuple[str, dict[str, Zones]]]] = {
    0: (("VPWW58", {}), ("VPWW59", {"16": {}})),
    2: (("VPWW58", {"15": _ADVISORY}), ("VPWW61", {"14": {}})),
    6: (("VPWW58", {"02": {"陸上": "30", "宗谷海峡": "30"}}), ("VPWW59", {"07": {}})),
    11: (("VPWW58", {"15": _ADVISORY}), ("VPWW59", {"16": {}})),
    16: (("VPWW58", {}), ("VPWW59", {}), ("VPWW61", {})),
}
_CALM = "01 01 01 01 01 01 01 01"


def _prepare() -> MadeUpJma:
    """Returns a JMA that has the week before, for the bot to fill in."""
    jma = MadeUpJma("011000", "稚内地方気象台")
    for step in range((DAYS_NEEDED + 1) * (DAY // STEP), 0, -1):
        _observe(jma, START - STEP * step)
    _forecast(jma, START - 5 * HOUR, _CALM, [9, 9, 10, 12, 12, 10, 9, 8])
    _early_warning(jma, START - 5 * HOUR, "なし 中 中 なし")
    return jma


def _advance(jma: MadeUpJma, at: datetime) -> None:
    hours = (at - START) / HOUR
    _observe(jma, at)
    for group, kinds in _ISSUES.get(hours, ()):
        jma.issue(at, group, {_TOWN: kinds})
    if hours == 1:
        _forecast(jma, at, "20 30 30 20 20 01 01 01", [15, 20, 20, 16, 13, 10, 8, 8])
    elif hours == 7:
        _forecast(jma, at, "30 20 20 01 01 01 01 01", [20, 16, 13, 10, 8, 8, 7, 7])
        _early_warning(jma, at, "高 なし なし なし")
    elif hours == 13:
        _forecast(jma, at, "20 01 01 01 01 01 01 01", [13, 10, 8, 8, 7, 7, 6, 6])
        _early_warning(jma, at, "なし なし なし なし")


def _early_warning(jma: MadeUpJma, at: datetime, ranks: str) -> None:
    jma.send_early_warning(at, "011000", "宗谷地方", "風(風雪)", ranks)


def _forecast(jma: MadeUpJma, at: datetime, wind: str, speeds: list[int]) -> None:
    classes = {
        ("風危険度", "陸上"): wind,
        ("風危険度", "宗谷海峡"): wind,
        ("波危険度", ""): wind.replace("01", "20")
        if "30" not in wind or at >= PEAK - HOUR
        else _CALM.replace("01", "20"),
        ("雪危険度", ""): _CALM,
        ("大雨浸水危険度", ""): _CALM,
    }
    jma.forecast(at, [_TOWN], classes, {"陸上": speeds, "宗谷海峡": [speed + 5 for speed in speeds]})


def _observe(jma: MadeUpJma, at: datetime) -> None:
    hours = (at - START) / HOUR
    gust = 0.7 * math.sin(hours * 9.1) + 0.5 * math.sin(hours * 23.7)
    snowing, fallen = _SNOW[0] < hours <= _SNOW[1], _fallen(hours)
    snow = {f"snow{window}h": fallen - _fallen(hours - window) for window in (1, 6, 12, 24)}
    windows = {"10m": 1 / 6, "1h": 1, "3h": 3, "24h": 24}
    melted = {f"precipitation{name}": (fallen - _fallen(hours - span)) / 2 for name, span in windows.items()}
    records: dict[str, Record] = {}
    for station, shelter in _SHELTER.items():
        records[station] = {
            "wind": round((_between(hours) + gust) * shelter, 1),
            "windDirection": 12,
            "temp": round(-3.2 + 0.8 * math.sin((hours - 10) * math.pi / 12), 1),
            "humidity": round(76 + 6 * math.sin(hours / 3)),
            "weather": 10 if snowing else 1,
            **melted,
            **({"visibility": round((900 if snowing else 9000) + 300 * gust, -1)} if station == "11016" else {}),
            **({} if station == "11001" else {"snow": 14 + fallen, **snow}),
        }
    jma.observe(at, records)


def _fallen(hours: float) -> int:
    return round(4 * (min(max(hours, _SNOW[0]), _SNOW[1]) - _SNOW[0]))


def _between(hours: float) -> float:
    for (start, low), (end, high) in pairwise(_WIND):
        if start <= hours <= end:
            return low + (high - low) * (hours - start) / (end - start)
    return _WIND[0][1]


BLIZZARD = Scene(
    opening="【デモ】稚内を通る冬の低気圧を再生します。基準は本物ですが、警報・観測値・見通しはすべて架空です。",
    start=START,
    end=END,
    prepare=_prepare,
    advance=_advance,
    typed={
        START: (
            "稚内の強風注意報の基準は?",
            "/subscribe 稚内",
            "/rule 登校判断: 朝6時に暴風警報か暴風雪警報が出ていたら自宅待機",
            Press("登録"),
        ),
        PEAK: ("稚内いまどう?", "積雪何センチ?", "いつまで続く?"),
        END: ("/report",),
    },
)
