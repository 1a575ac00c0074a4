"""Buttons carry their whole request in Telegram's 64 bytes, so they keep working after a restart."""

import re
from collections.abc import Iterable
from dataclasses import replace

from bot.chat.request import Intent, Measure, Request, Supposition, Want
from bot.delivery.message import Button, Buttons
from bot.places.area import Place
from bot.places.gazetteer import Gazetteer
from criteria.hazards import Hazard, Level

MAX_DATA_BYTES = 64

# One letter for each hazard. Buttons stay in chats for years, so a new hazard takes a new letter.
_LETTERS = dict(zip(Hazard, "rflgwbsvtmodacziex", strict=True))
_HAZARDS = {letter: hazard for hazard, letter in _LETTERS.items()}
_WHOLE_CITY = "+"
_DATA = re.compile(
    r"(?P<intent>.)\|(?P<places>[\w+,]*)\|(?P<wants>(?:[a-z][02345])*)\|(?P<figures>[\w.,@-]*)\|(?P<mesh>\d*)", re.ASCII
)


def button(label: str, request: Request) -> Button:
    """A request too long to fit gives up its detail: a longer answer is better than a dead button."""
    for each in (request, replace(request, suppositions=request.suppositions[:2], wants=())):
        if len(data := _encode(each)) <= MAX_DATA_BYTES:
            return Button(label, data)
    return Button(label, _encode(Request(request.intent, request.places[:4])))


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
        )
    except (KeyError, ValueError):
        return None
    valid = all(want.hazard is not Hazard.OTHER and want.level in (None, *want.hazard.levels) for want in request.wants)
    placed = request.intent is Intent.HELP or (
        bool(request.places) and request.intent not in (Intent.GLOSSARY, Intent.THANKS)
    )
    return request if valid and placed else None


def _encode(request: Request) -> str:
    return "|".join(
        (
            request.intent,
            ",".join(place.areas[0].code + _WHOLE_CITY * (len(place.areas) > 1) for place in request.places),
            "".join(f"{_LETTERS[want.hazard]}{want.level or 0:d}" for want in request.wants),
            ",".join(f"{each.measure}{each.value:.2f}@{each.hours:.1f}" for each in request.suppositions),
            request.mesh,
        )
    )


def _place(code: str, gazetteer: Gazetteer) -> Place:
    area = gazetteer.areas[code.removesuffix(_WHOLE_CITY)]
    city = gazetteer.city_of(area)
    return Place(city.name, city.areas) if code.endswith(_WHOLE_CITY) else Place.of(area)


def _supposition(text: str) -> Supposition:
    match = re.fullmatch(r"(.)(-?\d{1,11}\.\d\d)@(\d{1,11}\.\d)", text)
    if match is None:
        raise ValueError(text)
    return Supposition(Measure(match[1]), float(match[2]), float(match[3]))
