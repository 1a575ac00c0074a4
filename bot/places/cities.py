"""Puts the parts of a split city back together. JMA's table does not say which they are."""

import os
import re
from collections.abc import Iterable
from typing import NamedTuple

from bot.places.area import Area

# Cities none of whose parts bears the city's name.
_UNNAMED = {
    "20201": ("長野市", "ながのし"),
    "20202": ("松本市", "まつもとし"),
    "20209": ("伊那市", "いなし"),
    "20215": ("塩尻市", "しおじりし"),
    "42209": ("対馬市", "つしまし"),
}
KANA_SUFFIXES = {"市": "し", "区": "く", "町": "ちょう|まち", "村": "むら|そん"}


class City(NamedTuple):
    """A municipality."""

    name: str
    kana: str
    areas: tuple[Area, ...]


def cities_of(areas: Iterable[Area]) -> list[City]:
    groups: dict[str, list[Area]] = {}
    for area in areas:
        ward_of = re.fullmatch("(.+市).+区", area.name) if area.name.endswith("区") else None
        key = area.code if area.provisional else area.code[:2] + ward_of[1] if ward_of else area.code[:5]
        groups.setdefault(key, []).append(area)
    return [_city(key, tuple(parts)) for key, parts in groups.items()]


def _city(key: str, parts: tuple[Area, ...]) -> City:
    first = parts[0]
    if len(parts) == 1 and (first.provisional or first.name[-1] in KANA_SUFFIXES):
        return City(first.name, first.kana, parts)
    if key in _UNNAMED:
        return City(*_UNNAMED[key], parts)
    name = next((match[0] for part in parts if (match := re.match(".+?[市町村](?![市町村])", part.name))), None)
    if name is None:
        return City(first.name, first.kana, parts)
    shared = os.path.commonprefix([part.kana for part in parts if part.name.startswith(name)])  # noqa: RUF071
    suffix = KANA_SUFFIXES[name[-1]]
    kana = re.fullmatch(f".+(?:{suffix})", shared) or re.match(f".{{{len(name) - 1},}}?(?:{suffix})", shared)
    return City(name, kana[0] if kana else "", parts)
