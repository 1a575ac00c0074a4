"""How a river gets worse within one level. Often only the forecast's headline says so."""

import re

from bot.reports import Issuance

OVERFLOWED = "《氾濫発生》"
_CONTINUED = "〔継続〕"
_LISTING = re.compile(r"氾濫発生箇所:(.*?)(?=氾濫のおそれがある区間|氾濫発生箇所|$)", re.DOTALL)
_PLACE = re.compile(r"(?:\([^)]*\)|[^\s、,])+")  # a comma in brackets parts nothing: (左岸、右岸)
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
    return _PLACE.findall(" ".join(_LISTING.findall(_headline(issuance))))


def mark_reached(issuance: Issuance) -> str:
    """The highest mark that the water is said to be at, such as 氾濫危険水位. One that is only expected is not."""
    marks: list[str] = _REACHED.findall(_headline(issuance))
    return max(marks, key=_height, default="")


def has_worsened(old: Issuance, new: Issuance) -> bool:
    """Both are of one level."""
    if not new.river:
        return False
    if has_overflowed(new):
        return not has_overflowed(old) or not set(overflow_places(new)) <= set(overflow_places(old))
    if (old.code, new.code) == (_DANGER_EXPECTED, _DANGER_REACHED):
        return True
    return not has_overflowed(old) and _height(mark_reached(new)) > _height(mark_reached(old))


def _headline(issuance: Issuance) -> str:
    return "\n".join(issuance.remarks)


def _height(mark: str) -> int:
    return next((height for height, name in enumerate(_MARKS, 1) if mark.startswith(name)), 0)
