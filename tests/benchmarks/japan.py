"""A synthetic Japan with as many areas and offices as the real one."""

from itertools import groupby

from bot.jma.folders import FOLDERS
from bot.places.area import Area, Station
from bot.places.prefectures import PREFECTURES
from tests.fakes.channel import on_telegram
from tests.fakes.jma import report

_KANJI, _KANA = (
    "阿伊宇江尾加木久毛古佐志須世曽多知津手戸奈仁沼根野羽比布部保真見武芽茂矢由与良里留礼呂",
    "あいうえおかきくけこさしすせそたちつてとなにぬねのはひふへほまみむめもやゆよらりるれろ",
)
GROUPS = ("VPWW55", "VPWW56", "VPWW58", "VPWW59", "VPWW61")


def _area(number):
    office = list(FOLDERS)[number * len(FOLDERS) // 1805]
    letters = number % 43, number // 43
    name, kana = ("".join(alphabet[at] for at in letters) for alphabet in (_KANJI, _KANA))
    south, west = 30 + number // 43 * 0.2, 130 + number % 43 * 0.2
    code = f"{office[:2]}{600 + number % 400}00"
    return Area(
        code,
        f"{name}原町",
        f"{kana}はらちょう",
        office,
        PREFECTURES[office[:2]][0],
        (south, west, south + 0.2, west + 0.2),
    )


AREAS = [_area(number) for number in range(1805)]
STATIONS = [
    Station(f"{n + 20000}", f"{area.name[:2]}岬", "", area.centre, 10, "TWHS", area.code[:2], (area.code,))
    for n, area in enumerate(AREAS[:1300])
]
OFFICES = {office: list(areas) for office, areas in groupby(AREAS, key=lambda area: area.office)}


def warning_map(at, storms):
    """`storms` has, by office, when its reports were sent and the codes in force in all its areas."""
    reports = []
    for office, areas in OFFICES.items():
        sent, codes = storms.get(office, (at, {}))
        for group in GROUPS:
            kinds = {area.code: [(codes[group], {"陸上": "20"})] if group in codes else [] for area in areas}
            reports.append(report(group, sent if group in codes else at, kinds, office=f"{office}地方気象台"))
    return reports


def subscribe(store, clock, pairs):
    with store.transaction():
        for chat, area in pairs:
            store.chats.subscribe(on_telegram(chat), area, None, clock.now())
        store.database.query("UPDATE subscriptions SET cursor = ?", store.states.last_change())
