"""Buttons carry their whole request in Telegram's 64 bytes, so they keep working after a restart."""

import re
from collections.abc import Iterable
from dataclasses import replace

from bot.delivery.message import Button, Buttons
from bot.language.request import (
    HIGHLAND,
    LOWLAND,
    SEA,
    TAKES_REGIONS,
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
from bot.language.times.dates import Date
from bot.language.times.periods import Anchor, Period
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
    """Makes a button. A request that is too long loses detail, and its figures together: some alone could mislead."""
    if fits(request):
        return Button(label, encode(request))
    hazards = dict.fromkeys(Want(hazard) for figure in request.suppositions for hazard in figure.measure.hazards)
    plain = Request(request.intent, request.places, (*request.wants, *hazards))
    for shorter in (replace(request, wants=()), replace(request, wants=(), stations=()), plain):
        if fits(shorter):
            return Button(label, encode(shorter))
    return Button(label, encode(Request(request.intent, request.places[:4])))


def fits(request: Request) -> bool:
    return len(encode(request).encode()) <= MAX_DATA_BYTES


def rows(buttons: Iterable[Button], width: int = 3) -> Buttons:
    listed = list(dict.fromkeys(buttons))
    return tuple(tuple(listed[start : start + width]) for start in range(0, len(listed), width))


def decode(data: str, gazetteer: Gazetteer) -> Request | None:
    """Returns a button's request, or None if kijun did not make it or its place has since gone."""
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
            tuple(_supposition(figure) for figure in match["figures"].split(",") if figure),
            match["mesh"],
            circumstances=_circumstances(match["circumstances"]) if match["circumstances"] else UNSAID,
            period=_period(match["period"]) if match["period"] else None,
            measures=tuple(_QUANTITIES[letter] for letter in match["measures"] or ""),
            statistic=Statistic(match["statistic"]) if match["statistic"] else None,
            stations=_stations(match["stations"], gazetteer) if match["stations"] else (),
        )
    except (LookupError, ValueError):
        return None
    return request if _makes_sense(request) else None


def _makes_sense(request: Request) -> bool:
    valid = all(want.hazard is not Hazard.OTHER and want.level in (None, *want.hazard.levels) for want in request.wants)
    placed = request.intent in _WITHOUT_PLACES or (
        bool(request.places) and request.intent not in (Intent.GLOSSARY, Intent.THANKS)
    )
    takes_its_places = request.intent in TAKES_REGIONS or not any(place.region for place in request.places)
    return valid and placed and takes_its_places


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
    """Writes a place's code. A region's key begins with a letter that no area's code does."""
    return place.region or place.areas[0].code + _WHOLE_CITY * (len(place.areas) > 1)


def _encode_supposition(figure: Supposition) -> str:
    """Writes a supposed figure. A name does not fit: a zone keeps only its kind, and a station is left out."""
    hours = f"@{figure.hours:.1f}".removesuffix(".0") if figure.hours else ""
    terrain = terrain_of(figure.where)
    kind = SEA if is_water(figure.where) else _TERRAINS[terrain] if terrain else figure.where
    zone = f"z{ZONE_KINDS.index(kind)}" if kind in ZONE_KINDS else ""
    return f"{_QUANTITY_LETTERS[figure.measure]}{figure.value:.2f}".removesuffix(".00") + hours + zone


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
    dates = tuple(
        Date(digits // 10_000, digits // 100 % 100, digits % 100) for digits in map(int, match[4].split("@")[1:])
    )
    if not all(date.exists for date in dates):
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
    days = tuple(Day(int(digits[:-3]), int(digits[-3:-1]), int(digits[-1])) for digits in match[6].split(",") if digits)
    if not all(day.exists for day in days):
        raise ValueError(text)
    return Circumstances(days, int(match[1]), Snow(int(match[2])), match[3] == "1", int(match[5]), match[4] == "1")
