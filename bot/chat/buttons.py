"""Buttons carry their whole request in Telegram's 64 bytes, so they keep working after a restart."""

import re
from collections.abc import Iterable
from dataclasses import replace

from bot.delivery.message import Button, Buttons
from bot.language.dates import Date
from bot.language.periods import Anchor, Period
from bot.language.question import TAKES_REGIONS
from bot.language.request import (
    HIGHLAND,
    LOWLAND,
    SEA,
    UNSAID,
    ZONE_KINDS,
    Circumstances,
    Day,
    Intent,
    Request,
    Snow,
    Supposition,
    Want,
)
from bot.places.area import Place
from bot.places.gazetteer import Gazetteer
from criteria.footnotes import DIRECTIONS
from criteria.hazards import Hazard, Level
from criteria.quantities import Quantity, Statistic
from criteria.zones import Terrain, is_water, terrain_of

MAX_DATA_BYTES = 64

# Buttons stay in chats for years, so whatever is new takes a new letter.
_HAZARDS = {
    "r": Hazard.RAIN,
    "f": Hazard.FLOOD,
    "l": Hazard.LANDSLIDE,
    "g": Hazard.SURGE,
    "w": Hazard.WIND,
    "b": Hazard.SNOWSTORM,
    "s": Hazard.SNOW,
    "v": Hazard.WAVE,
    "t": Hazard.THUNDER,
    "m": Hazard.SNOWMELT,
    "o": Hazard.FOG,
    "d": Hazard.DRY,
    "a": Hazard.AVALANCHE,
    "c": Hazard.COLD,
    "z": Hazard.FROST,
    "i": Hazard.ICING,
    "e": Hazard.WET_SNOW,
    "x": Hazard.OTHER,
}
_QUANTITIES = {
    "w": Quantity.WIND,
    "g": Quantity.GUST,
    "v": Quantity.WAVE,
    "f": Quantity.VISIBILITY,
    "s": Quantity.SNOWFALL,
    "d": Quantity.SNOW_DEPTH,
    "r": Quantity.RAIN,
    "t": Quantity.TEMPERATURE,
    "n": Quantity.MIN_TEMPERATURE,
    "x": Quantity.MAX_TEMPERATURE,
    "a": Quantity.MEAN_TEMPERATURE,
    "o": Quantity.WATER_TEMPERATURE,
    "b": Quantity.BELOW_NORMAL,
    "i": Quantity.MIN_BELOW_NORMAL,
    "j": Quantity.MEAN_BELOW_NORMAL,
    "h": Quantity.HUMIDITY,
    "e": Quantity.EFFECTIVE_HUMIDITY,
    "k": Quantity.MIN_HUMIDITY,
    "m": Quantity.MELT,
    "u": Quantity.RAIN_AND_MELT,
    "p": Quantity.PRESSURE,
    "A": Quantity.RAIN_10M,
    "B": Quantity.RAIN_1H,
    "C": Quantity.RAIN_3H,
    "D": Quantity.RAIN_24H,
    "E": Quantity.RAIN_SPELL,
    "F": Quantity.RAIN_3_DAYS,
    "G": Quantity.RAIN_30_DAYS,
    "H": Quantity.SNOWFALL_1H,
    "I": Quantity.SNOWFALL_6H,
    "J": Quantity.SNOWFALL_12H,
    "K": Quantity.SNOWFALL_24H,
    "L": Quantity.SNOW_SPELL,
}
_HAZARD_LETTERS = {hazard: letter for letter, hazard in _HAZARDS.items()}
_QUANTITY_LETTERS = {quantity: letter for letter, quantity in _QUANTITIES.items()}
_WHOLE_CITY = "+"
_WITHOUT_PLACES = (Intent.HELP, Intent.ALIVE)
_TERRAINS = {Terrain.LOWLAND: LOWLAND, Terrain.HIGHLAND: HIGHLAND}
_DATA = re.compile(
    r"(?P<intent>.)\|(?P<places>[\w+,]*)\|(?P<wants>(?:[a-z][02345])*)\|(?P<figures>[\w.,@-]*)\|(?P<mesh>\d*)"
    r"(?:\|(?P<circumstances>[\d,]+))?"
    r"(?:~(?P<period>[^~]*)~(?P<measures>[a-zA-Z]*)~(?P<statistic>[a-z]?)~(?P<stations>[^~]*))?",
    re.ASCII,
)
_PERIOD = re.compile(r"([a-z])(-?\d{1,5})(?:,(-?\d{1,5}))?((?:@\d{1,8}){0,2})", re.ASCII)
_SUPPOSITION = re.compile(r"(.)(-?\d{1,11}(?:\.\d\d?)?)(?:@(\d{1,11}(?:\.\d)?))?(?:z([0-3]))?")
_CIRCUMSTANCES = re.compile(r"(\d\d?),(\d)([01])([01]),(\d{1,11})((?:,\d{4,5})*)")


def button(label: str, request: Request) -> Button:
    """A request too long to fit gives up its detail. Figures go all or none, since some alone could mislead."""
    if fits(request):
        return Button(label, encode(request))
    hazards = dict.fromkeys(Want(hazard) for each in request.suppositions for hazard in each.measure.hazards)
    plain = Request(request.intent, request.places, (*request.wants, *hazards))
    for each in (replace(request, wants=()), replace(request, wants=(), stations=()), plain):
        if fits(each):
            return Button(label, encode(each))
    return Button(label, encode(Request(request.intent, request.places[:4])))


def fits(request: Request) -> bool:
    return len(encode(request).encode()) <= MAX_DATA_BYTES


def rows(buttons: Iterable[Button], width: int = 3) -> Buttons:
    listed = list(dict.fromkeys(buttons))
    return tuple(tuple(listed[start : start + width]) for start in range(0, len(listed), width))


def decode(data: str, gazetteer: Gazetteer) -> Request | None:
    """None for anything that kijun did not make, or whose place has since gone."""
    match = _DATA.fullmatch(data)
    if match is None:
        return None
    try:
        request = Request(
            Intent(match["intent"]),
            tuple(_place(code, gazetteer) for code in match["places"].split(",") if code),
            tuple(
                Want(_HAZARDS[letter], Level(int(level)) or None)
                for letter, level in re.findall("(.)(.)", match["wants"])
            ),
            tuple(_supposition(each) for each in match["figures"].split(",") if each),
            match["mesh"],
            circumstances=_circumstances(match["circumstances"]) if match["circumstances"] else UNSAID,
            period=_period(match["period"]) if match["period"] else None,
            measures=tuple(_QUANTITIES[letter] for letter in match["measures"] or ""),
            statistic=Statistic(match["statistic"]) if match["statistic"] else None,
            stations=_stations(match["stations"], gazetteer) if match["stations"] else (),
        )
    except (LookupError, ValueError):
        return None
    valid = all(want.hazard is not Hazard.OTHER and want.level in (None, *want.hazard.levels) for want in request.wants)
    placed = request.intent in _WITHOUT_PLACES or (
        bool(request.places) and request.intent not in (Intent.GLOSSARY, Intent.THANKS)
    )
    takes_its_places = request.intent in TAKES_REGIONS or not any(place.region for place in request.places)
    return request if valid and placed and takes_its_places else None


def places_on(buttons: Buttons, gazetteer: Gazetteer) -> list[Place]:
    """Returns the places that the buttons ask about. An answer's buttons all lead on from its own."""
    requests = [decode(button.data, gazetteer) for row in buttons for button in row]
    return list(dict.fromkeys(place for request in requests if request for place in request.places))


def encode(request: Request) -> str:
    subject = "|".join(
        (
            request.intent,
            ",".join(map(_encode_place, request.places)),
            "".join(f"{_HAZARD_LETTERS[want.hazard]}{want.level or 0:d}" for want in request.wants),
            ",".join(map(_encode_supposition, request.suppositions)),
            request.mesh,
            *([_encode_circumstances(request.circumstances)] if request.circumstances != UNSAID else []),
        )
    )
    period = _encode_period(request.period) if request.period else ""
    measures = "".join(_QUANTITY_LETTERS[measure] for measure in request.measures)
    details = (period, measures, request.statistic or "", ",".join(request.stations))
    return "~".join((subject, *details)) if any(details) else subject


def _encode_period(period: Period) -> str:
    end = "" if period.end is None else f",{period.end}"
    dates = "".join(f"@{year * 10_000 + month * 100 + day}" for year, month, day in period.dates)
    return f"{period.anchor}{period.start}{end}{dates}"


def _encode_place(place: Place) -> str:
    """A region's key begins with a letter that no area's code does."""
    return place.region or place.areas[0].code + _WHOLE_CITY * (len(place.areas) > 1)


def _encode_supposition(each: Supposition) -> str:
    """A name does not fit: a zone keeps only its kind, and a station is left out."""
    hours = f"@{each.hours:.1f}".removesuffix(".0") if each.hours else ""
    terrain = terrain_of(each.where)
    kind = SEA if is_water(each.where) else _TERRAINS[terrain] if terrain else each.where
    zone = f"z{ZONE_KINDS.index(kind)}" if kind in ZONE_KINDS else ""
    return f"{_QUANTITY_LETTERS[each.measure]}{each.value:.2f}".removesuffix(".00") + hours + zone


def _encode_circumstances(circumstances: Circumstances) -> str:
    days = "".join(f",{month}{day:02}{third}" for month, day, third in circumstances.days)
    flags = f"{circumstances.snow:d}{circumstances.raining:d}{circumstances.paced:d}"
    return f"{circumstances.direction},{flags},{circumstances.lasting_hours}{days}"


def _place(code: str, gazetteer: Gazetteer) -> Place:
    if gazetteer.whole and code in gazetteer.regions:
        return gazetteer.regions[code].place
    area = gazetteer.areas[code.removesuffix(_WHOLE_CITY)]
    city = gazetteer.city_of(area)
    return Place(city.name, city.areas) if code.endswith(_WHOLE_CITY) else Place.of(area)


def _period(text: str) -> Period:
    match = _PERIOD.fullmatch(text)
    if match is None:
        raise ValueError(text)
    dates = tuple(Date(each // 10_000, each // 100 % 100, each % 100) for each in map(int, match[4].split("@")[1:]))
    if not all(each.exists for each in dates):
        raise ValueError(text)
    return Period(Anchor(match[1]), int(match[2]), int(match[3]) if match[3] else None, dates)


def _stations(text: str, gazetteer: Gazetteer) -> tuple[str, ...]:
    names = tuple(text.split(","))
    if not {station.name for station in gazetteer.stations.values()}.issuperset(names):
        raise LookupError(text)
    return names


def _supposition(text: str) -> Supposition:
    match = _SUPPOSITION.fullmatch(text)
    if match is None:
        raise ValueError(text)
    where = ZONE_KINDS[int(match[4])] if match[4] else ""
    return Supposition(_QUANTITIES[match[1]], float(match[2]), float(match[3] or 0), where)


def _circumstances(text: str) -> Circumstances:
    match = _CIRCUMSTANCES.fullmatch(text)
    if match is None or int(match[1]) >= len(DIRECTIONS):
        raise ValueError(text)
    days = tuple(Day(int(each[:-3]), int(each[-3:-1]), int(each[-1])) for each in match[6].split(",") if each)
    if not all(each.exists for each in days):
        raise ValueError(text)
    return Circumstances(days, int(match[1]), Snow(int(match[2])), match[3] == "1", int(match[5]), match[4] == "1")
