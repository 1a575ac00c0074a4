"""Reads the 目安 in a footnote: which station, which figure, in which winds."""

import re

from criteria.labels import ends_open
from criteria.sheet import Footnote, Guide

# AMeDAS numbers the directions clockwise from 1; 0 is calm.
DIRECTIONS = (
    *("静穏", "北北東", "北東", "東北東", "東", "東南東", "南東", "南南東", "南"),
    *("南南西", "南西", "西南西", "西", "西北西", "北西", "北北西", "北"),
)

_AND = r"および|及び|並びに|または|又は|[、,・]"
_WINDS = (
    rf"(?:風向が)?((?:[東西南北]{{1,3}}(?:の風)?(?:{_AND}|と)?)+?)(?:の風)?(?:においては|では|の(?:場合|とき|時)は?)、?"
)
_CLAUSE = re.compile(
    rf"(?:([^はの]+(?:の[^はの観]+)?)の観測値は、?)?(?:{_WINDS})?(\d{{1,2}}(?:\.\d)?)m/s(?:を目安とし)?[、,]?"
)


def read_footnote(mark: int, wording: str) -> Footnote:
    return Footnote(mark=mark, wording=wording, guides=_guides(wording.replace(" ", "")))


def wind_speeds(wording: str) -> list[float]:
    return [float(speed) for speed in re.findall(r"(\d+(?:\.\d)?) ?(?:m/s|m/秒|メートル)", wording)]


def is_closed(wording: str) -> bool:
    """Returns whether the wording ends as a sentence does, or as 気温は…の値."""
    names_a_source = re.search(r"は.+の(?:観測)?値$", wording) and "m/s" not in wording
    return bool(names_a_source or re.search(r"(?:[。.]|する|ます|です|いる|ある|よる|目安)$", wording))


def is_cut(wording: str) -> bool:
    """Returns whether the wording plainly stops short. A footnote may otherwise end in any way."""
    if is_closed(wording):
        return False
    stops_within_a_guide = "観測値は" in wording and not re.search(r"目安(?!とす?$)|(?:m/s|\))$", wording)
    return not wording or ends_open(wording) or stops_within_a_guide


def _guides(text: str) -> tuple[Guide, ...]:
    """Returns all the guides, or none if any part of the sentence is not understood."""
    body, ending, rest = text.rpartition("を目安とする")
    if not ending or rest.strip("。."):
        return ()
    guides: list[Guide] = []
    stations: list[str] = []
    position = 0
    while position < len(body):
        clause = _CLAUSE.match(body, position)
        if clause is None:
            return ()
        stations = re.split(rf"{_AND}|(?<=[)台所])と", clause[1]) if clause[1] else stations
        winds = re.findall("[東西南北]+", clause[2] or "")
        if not stations or not all(stations) or not set(winds) <= set(DIRECTIONS):
            return ()
        directions = tuple(DIRECTIONS.index(wind) for wind in winds)
        guides += [Guide(station=name, value=float(clause[3]), directions=directions) for name in stations]
        position = clause.end()
    return tuple(guides)
