"""The demo's summer: an evening downpour over one region of 宮崎県. Every figure and sentence is synthetic."""

from datetime import datetime, timedelta

from bot.demo.jma import MadeUpJma, Record, Zones
from bot.demo.scene import Scene
from criteria.history import DAY, HOUR, JST, STEP

START = datetime(2027, 7, 9, 17, 0, tzinfo=JST)

_REGION = {
    "4520800": "西都市",
    "4540100": "高鍋町",
    "4540200": "新富町",
    "4540400": "木城町",
    "4540500": "川南町",
    "4540600": "都農町",
}
_ELSEWHERE = {"4520100": ("宮崎市", "450011"), "4520300": ("延岡市", "450021")}
_AREA_TABLE = {
    "offices": {"450000": {"name": "宮崎県"}},
    "class10s": {
        "450010": {"name": "南部平野部", "parent": "450000"},
        "450020": {"name": "北部平野部", "parent": "450000"},
    },
    "class15s": {
        "450011": {"name": "宮崎地区", "parent": "450010"},
        "450021": {"name": "延岡・日向地区", "parent": "450020"},
        "450022": {"name": "西都・高鍋地区", "parent": "450020"},
    },
    "class20s": {code: {"name": name, "parent": "450022"} for code, name in _REGION.items()}
    | {code: {"name": name, "parent": parent} for code, (name, parent) in _ELSEWHERE.items()},
}
# At 高鍋, in each ten minutes from the start.
_RAINFALL = (1, 2, 3, 5, 6, 8, 9, 10, 11, 12, 11, 9.5, 9, 7, 5, 3, 2, 1, 0.5)
_SHARE = {"87293": 1.0, "87331": 0.7, "87376": 0.2}
# By minutes from the start, the code of 大雨 in each town of the region, in the order above.
_CODES = {0: "", 20: "10 10 10 10 10 10", 70: "03 03 03 10 03 10", 110: "03 43 43 03 03 10", 200: "10 03 03 10 10 10"}
_RAINBAND_EXPECTED = 90
_HEADLINES = {110: "西都・高鍋地区では、低い土地の浸水や川の増水に厳重に警戒してください。"}


def _prepare() -> MadeUpJma:
    jma = MadeUpJma("450000", "宮崎地方気象台")
    jma.list_areas(_AREA_TABLE)
    for step in range(DAY // STEP, 0, -1):
        _observe(jma, START - STEP * step)
    jma.send_early_warning(START, "450020", "北部平野部", "大雨", "高 中 なし なし")
    return jma


def _advance(jma: MadeUpJma, at: datetime) -> None:
    minutes = (at - START) // timedelta(minutes=1)
    _observe(jma, at)
    jma.list_in_feed(at, "VPFJ50")  # kijun does not read these, but takes a feed that stands still for broken
    if minutes in _CODES:
        areas: dict[str, dict[str, Zones]] = {code: {} for code in (*_REGION, *_ELSEWHERE)}
        for town, code in zip(_REGION, _CODES[minutes].split(), strict=False):
            areas[town] = {code: {}}
        jma.issue(at, "VPWW55", areas, _HEADLINES.get(minutes, ""))
    if minutes == _RAINBAND_EXPECTED:
        title = "宮崎県気象防災速報(線状降水帯直前予測)"
        text = "北部平野部では、まもなく線状降水帯ができるおそれがあります。"
        jma.send_bulletin(at, "450020", "線状降水帯直前", title, text)
    if minutes in (0, 70):
        classes = "31 21 11 11" if minutes else "21 21 11 11"
        jma.forecast(at, list(_REGION), {("大雨浸水危険度", ""): classes}, {})


def _observe(jma: MadeUpJma, at: datetime) -> None:
    fallen = _RAINFALL[: max((at - START) // STEP + 1, 0)]
    dry_steps = max((at - START) // STEP + 1 - len(_RAINFALL), 0)
    latest_first = [0.0] * dry_steps + list(reversed(fallen))
    windows = {"precipitation10m": 1, "precipitation1h": 6, "precipitation3h": 18, "precipitation24h": 144}
    records: dict[str, Record] = {}
    for station, share in _SHARE.items():
        rain = {key: round(2 * share * sum(latest_first[:steps])) / 2 for key, steps in windows.items()}
        records[station] = {"wind": 4.2, "windDirection": 7, "temp": 25.1, "humidity": 96, "visibility": 4000, **rain}
    jma.observe(at, records)


DOWNPOUR = Scene(
    opening="【デモ】続いて、宮崎県の夏の大雨を再生します。これもすべて架空です。",
    start=START,
    end=START + 3 * HOUR + 2 * STEP,
    prepare=_prepare,
    advance=_advance,
    typed={
        START: ("/subscribe 西都・高鍋地区",),
        START + 2 * HOUR: ("/now 西都・高鍋地区", "新富町いまどう?"),
    },
)
