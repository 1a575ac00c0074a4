"""Every way of writing a place's name, and what each means."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from enum import IntEnum
from typing import NamedTuple

from rapidfuzz import fuzz, process

from bot.places.area import Area, Place, Station
from bot.places.cities import KANA_SUFFIXES, City
from bot.places.wards import WARDS

SUFFIXES = tuple(KANA_SUFFIXES)  # 市, 区, 町, 村
_SAME = {
    **{code: code - 0x60 for code in range(ord("ァ"), ord("ヴ") + 1)},
    **str.maketrans("ヶヵ龍竈﨑髙檜澤邊邉嶋曾舘惠條檮冨", "けけ竜釜崎高桧沢辺辺島曽館恵条梼富"),
}
_RESPELT = frozenset(map(chr, _SAME))
_KANA_ENDINGS = {kanji: re.compile(f"(?:{kana})$") for kanji, kana in KANA_SUFFIXES.items()}


class Form(IntEnum):
    """Where one spelling has meanings of several forms, the lowest form wins."""

    FULL = 0  # 稚内市, わっかないし
    SHORT = 1  # 稚内
    STATION = 2  # 宗谷岬


class Meaning(NamedTuple):
    form: Form
    places: tuple[Place, ...]
    station: str = ""  # its name as JMA writes it, for that form


def spelling(text: str) -> str:
    """Spells NFKC text as the index does: in hiragana, with variant kanji made one. Its length is kept."""
    return text if _RESPELT.isdisjoint(text) else text.translate(_SAME)  # translating is slow, and seldom needed


def name_key(name: str) -> str:
    """Returns a name from JMA's tables or a file as the index spells it."""
    return spelling(unicodedata.normalize("NFKC", name))


def name_index(cities: Iterable[City], stations: Iterable[Station], areas: Mapping[str, Area]) -> dict[str, Meaning]:
    index: dict[str, Meaning] = {}
    cities = list(cities)
    towns = ((name, form, place, name if form is Form.STATION else "") for name, form, place in _town_names(cities))
    for name, form, place, station in (*towns, *_station_names(stations, cities, areas)):
        if not (key := name_key(name)):
            continue
        known = index.get(key)
        if known is None or form < known.form:
            index[key] = Meaning(form, (place,), station)
        elif form == known.form and all(earlier.areas[0] != place.areas[0] for earlier in known.places):
            index[key] = known._replace(places=(*known.places, place))
    for key in [key for key in index if "かわ" in key[2:] or "がわ" in key[2:]]:  # あさひかわ is often read あさひがわ
        index.setdefault(key.replace("かわ", "がわ") if "かわ" in key else key.replace("がわ", "かわ"), index[key])
    for area in areas.values():
        if not _is_told_apart_by_name(area, index):
            index[name_key(coded_name(area))] = Meaning(Form.FULL, (Place.of(area),))
    return index


def coded_name(area: Area) -> str:
    """Names a part that bears its city's name, or a town with a namesake in its own prefecture, by its code."""
    return f"{area.name}({area.code})"


def _is_told_apart_by_name(area: Area, index: Mapping[str, Meaning]) -> bool:
    meaning = index.get(name_key(area.name))
    places = meaning.places if meaning else ()
    if len(places) == 1:
        return places[0].areas == (area,)
    return [place.areas for place in places if place.areas[0].prefecture == area.prefecture] == [(area,)]


def near_misses(index: Mapping[str, Meaning], text: str, most: int = 4, least: int = 0) -> list[Place]:
    """Returns what a misspelt name may have meant, best first. `least` is a likeness, in percent, to settle for."""
    found = process.extract(spelling(text), list(index), scorer=fuzz.ratio, limit=4 * most, score_cutoff=least or 50)
    # One kanji in two is a likely slip, but half of a long reading is chance.
    floor = max(
        found[0][1] - 15 if found else 0,
        least or (50 if len(text) <= 3 and not re.fullmatch("[ぁ-ん]+", spelling(text)) else 65),
    )
    places = (place for name, score, _ in found if score >= floor for place in index[name].places)
    return list(dict.fromkeys(places))[:most]


def _town_names(cities: list[City]) -> Iterator[tuple[str, Form, Place]]:
    # Whole cities come first: where a part has the city's own name (郡山市), the name means the whole.
    for city in cities:
        whole = Place(city.name, city.areas)
        yield city.name, Form.FULL, whole
        yield city.kana, Form.FULL, whole
        if suffix := _KANA_ENDINGS.get(city.name[-1:]):
            yield city.name[:-1], Form.SHORT, whole
            yield suffix.sub("", city.kana), Form.SHORT, whole
        if len(city.areas) == 1 or not city.areas[0].name.endswith("区"):
            for ward in WARDS.get(city.name, "").split():
                yield from ((f"{prefix}{ward}区", Form.FULL, whole) for prefix in ("", city.name))
    for city in (city for city in cities if len(city.areas) > 1 or city.name != city.areas[0].name):
        for area in city.areas:
            part, rest = Place.of(area), area.name.removeprefix(city.name)
            own = Form.SHORT if city.name[:-1] == area.name else Form.FULL
            yield from ((name, own, part) for name in (area.name, area.kana))
            if not area.name.startswith(city.name):
                yield f"{city.name}({area.name})", Form.FULL, part  # as the bot itself writes it
            if rest:
                yield from ((f"{prefix}{rest}", Form.FULL, part) for prefix in (city.name, f"{city.name}の"))
                yield f"{city.name[:-1]}{rest}", Form.SHORT, part
                if not re.search("[東西南北]部|平地|山間部|[（(]", rest):
                    yield rest, Form.FULL if rest.endswith("区") else Form.STATION, part


def _station_names(
    stations: Iterable[Station], cities: list[City], areas: Mapping[str, Area]
) -> Iterator[tuple[str, Form, Place, str]]:
    city_names = {area.code: city.name for city in cities for area in city.areas}
    for station in stations:
        if homes := tuple(areas[code] for code in station.areas if code in areas):
            place = Place(homes[0].name if len(homes) == 1 else city_names[homes[0].code], homes)
            spellings = (station.name, *station.kana.split("："), station.formal_name)  # コエトイ：稚内空港
            yield from ((name, Form.STATION, place, station.name) for name in spellings)
