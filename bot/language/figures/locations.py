"""Which zone or station a figure is for."""

from collections.abc import Sequence
from typing import NamedTuple

from bot.language.figures.spotting import Figure
from bot.language.lazy_regex import one_of, regex, which
from bot.language.request import HIGHLAND, LAND, LOWLAND, SEA, is_zone

_AS_WRITTEN = ""
# For folded text.
_LOCATIONS = {
    _AS_WRITTEN: "[一-龥]{1,3}(?:海峡|(?<![台港])湾|灘)|[外内]海|日本海|山沿い|山間部|平野部"
    "|岬|気象台(?=で|の観測|の値| )",
    SEA: "海上|海峡|海域|沖(?!縄)|(?<![北東西南])海(?![道岸抜水沿外面])|船[を出]|出[港漁]|うみ|おき(?=[では ]|$)",
    LAND: "(?<![上大北三])陸|市街|街中|[町街]なか|市内|町内|おか(?=[では ])",
    HIGHLAND: "山地|山間|山の[方ほ]|山(?=[ではだな])",
    LOWLAND: "平地|平野",
}
_LOCATION = one_of(_LOCATIONS.values())
_REJECTED = regex("上?[、 ]?(?:では|じゃ)なく")


class Location(NamedTuple):
    """A zone or a station, where the question names it. A town is a location with no name."""

    at: int
    where: str


def locations_in(text: str) -> list[Location]:
    found = (match for match in _LOCATION.finditer(text) if not _REJECTED.match(text, match.end()))
    return [Location(match.start(), list(_LOCATIONS)[which(match)] or match[0]) for match in found]


def where_of(figure: Figure, locations: Sequence[Location], since: int, *, last: bool) -> str | None:
    """The location named since the figure before, or after a figure that stands alone. None if there is none."""
    locations = [each for each in locations if each.where or since]
    before = sorted(each for each in locations if since <= each.at < figure.start)
    after = sorted(each for each in locations if each.at >= figure.end and last and not since)
    asked = [each for each in after if is_zone(each.where) and not any(is_zone(other.where) for other in before)]
    named = [each.where for each in asked or before or after]
    if {LAND, SEA} <= set(named) or {LOWLAND, HIGHLAND} <= set(named):  # 陸上も海上も
        return ""
    return named[-1] if named else None
