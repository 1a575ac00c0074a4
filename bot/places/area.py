"""Areas, stations and the distance between them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from bot.places.prefectures import PREFECTURES

Point = tuple[float, float]  # latitude, longitude
Box = tuple[float, float, float, float]  # south, west, north, east

PROVISIONAL = "x"  # begins the code of a town known only from an operator's sheet


class Area(NamedTuple):
    """The smallest unit for which JMA issues warnings: a municipality, or a part of one."""

    code: str
    name: str
    kana: str = ""
    office: str = ""
    district: str = ""  # 府県予報区, the office's territory
    box: Box | None = None

    @property
    def prefecture(self) -> str:
        return PREFECTURES[self.code[:2]][0] if self.code[:2] in PREFECTURES else self.district

    @property
    def provisional(self) -> bool:
        return self.code.startswith(PROVISIONAL)

    @property
    def centre(self) -> Point | None:
        return None if self.box is None else ((self.box[0] + self.box[2]) / 2, (self.box[1] + self.box[3]) / 2)

    def may_hold(self, point: Point) -> bool:
        box = self.box
        return box is not None and box[0] <= point[0] <= box[2] and box[1] <= point[1] <= box[3]


class Place(NamedTuple):
    """What a name means: one area, all the parts of a split city, or a region."""

    name: str
    areas: tuple[Area, ...]
    region: str = ""  # its key in `Gazetteer.regions`, if it is one

    @classmethod
    def of(cls, area: Area) -> "Place":
        return cls(area.name, (area,))


class Station(NamedTuple):
    id: str
    name: str
    kana: str
    point: Point
    altitude: float
    sensors: str  # letters of Sensor
    prefecture: str = ""  # its two-digit code
    areas: tuple[str, ...] = ()  # more than one when it is not known which part of a split city holds it
    formal_name: str = ""  # 旭川地方気象台


def kilometres(start: Point, end: Point) -> float:
    """Returns the distance on a flat earth, which is good to 0.1% over the tens of kilometres that matter here."""
    north = (start[0] - end[0]) * 111.0
    east = (start[1] - end[1]) * 111.3 * math.cos(math.radians((start[0] + end[0]) / 2))
    return math.hypot(north, east)


def outline_holds(rings: Sequence[Sequence[Point]], point: Point) -> bool:
    """Tells whether the point is inside, by the even-odd rule, so that islands and holes need no telling apart."""
    inside = False
    for ring in rings:
        for (lat1, lon1), (lat2, lon2) in zip(ring, [*ring[1:], *ring[:1]], strict=True):
            if (lat1 > point[0]) != (lat2 > point[0]):
                inside ^= point[1] < lon1 + (point[0] - lat1) * (lon2 - lon1) / (lat2 - lat1)
    return inside
