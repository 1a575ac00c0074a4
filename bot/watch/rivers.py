"""How a river gets worse within one level. Often only the forecast's headline says so."""

import re

from bot.reports import Issuance

OVERFLOWED = "《氾濫発生》"
_CONTINUED = "〔継続〕"
_LISTING = re.compile(r"氾濫発生箇所:(.*?)(?=氾濫のおそれがある区間|氾濫発生箇所|$)", re.DOTALL)
# A space ends a place only after its bank: 森子 地先(左岸). A comma in or before brackets parts nothing: (左岸、右岸).
_PLACE = re.compile(r"(?:\([^)]*\)|[^\s、,]|(?<!岸\)) |[ 、,]+(?=\())+")
_BANKS = re.compile(r"[、,]?\((?:[左右両]岸[、,・]?)+\)")
_MARKS = ("氾濫注意", "避難判断", "氾濫危険")  # lowest first
_REACHED = re.compile(
    rf"((?:{'|'.join(_MARKS)})(?:水位|流量))」?(?:に到達し|に達し|を上回る(?:水位|流量)が続|を超えて)"
)
_DANGER_EXPECTED, _DANGER_REACHED = "40", "41"


def is_continued(issuance: Issuance) -> bool:
    return _CONTINUED in _headline(issuance)


def has_overflowed(issuance: Issuance) -> bool:
    return OVERFLOWED in _headline(issuance)


def overflow_places(issuance: Issuance) -> list[str]:
    """Returns the places where the river has overflowed.

    Only the headline gives a place's bank. The lists of districts add any place that it leaves out.
    """
    listing = "\n".join(_LISTING.findall(_headline(issuance)))
    places = [place.strip() for place in _PLACE.findall(listing) if place.strip()]
    others = [zone.overflow for zone in issuance.flood_zones if _unspaced(zone.overflow) not in _unspaced(listing)]
    return list(dict.fromkeys(places + others))


def mark_reached(issuance: Issuance) -> str:
    """Returns the highest mark that the water is said to be at, such as 氾濫危険水位, and not only expected at."""
    marks: list[str] = _REACHED.findall(_headline(issuance))
    return max(marks, key=_height, default="")


def has_worsened(old: Issuance, new: Issuance) -> bool:
    """Returns whether a river has got worse between two forecasts of one level."""
    if not new.river:
        return False
    if has_overflowed(new):
        return not has_overflowed(old) or not _overflowed_banks(new) <= _overflowed_banks(old)
    if (old.code, new.code) == (_DANGER_EXPECTED, _DANGER_REACHED):
        return True
    return not has_overflowed(old) and _height(mark_reached(new)) > _height(mark_reached(old))


def _overflowed_banks(issuance: Issuance) -> set[tuple[str, str]]:
    """Lists each place once for itself and once for each bank, however it is spaced."""
    found = set()
    for place in map(_unspaced, overflow_places(issuance)):
        banks = "".join(_BANKS.findall(place)).replace("両", "左右")
        found |= {(_BANKS.sub("", place), bank) for bank in ("", "左", "右") if bank in banks}
    return found


def _unspaced(text: str) -> str:
    return "".join(text.split())


def _headline(issuance: Issuance) -> str:
    return "\n".join(issuance.remarks)


def _height(mark: str) -> int:
    return next((height for height, name in enumerate(_MARKS, 1) if mark.startswith(name)), 0)
