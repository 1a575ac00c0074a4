"""Which zone or station a figure is for."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from bot.language.data_files import Meanings, beside
from bot.language.figures.spotting import Figure
from bot.language.request import HIGHLAND, LAND, LOWLAND, SEA, is_zone

_LOCATIONS = Meanings(beside(__file__, "locations.tsv"), str)
_REJECTED = re.compile("上?[、 ]?(?:では|じゃ)なく")


class Location(NamedTuple):
    """A zone or a station, where the question names it. A town is a location with no name."""

    at: int
    where: str


def locations_in(text: str) -> list[Location]:
    found = _LOCATIONS.found_in(text)
    return [
        Location(match.start(), kind or match[0]) for match, kind in found if not _REJECTED.match(text, match.end())
    ]


def where_of(figure: Figure, locations: Sequence[Location], since: int, *, last: bool) -> str | None:
    """Returns the location named since the figure before, or after a figure that stands alone, or else None."""
    locations = [location for location in locations if location.where or since]
    before = sorted(location for location in locations if since <= location.at < figure.start)
    after = sorted(location for location in locations if location.at >= figure.end and last and not since)
    has_a_zone = any(is_zone(location.where) for location in before)
    asked = [location for location in after if is_zone(location.where) and not has_a_zone]
    named = [location.where for location in asked or before or after]
    if {LAND, SEA} <= set(named) or {LOWLAND, HIGHLAND} <= set(named):  # 陸上も海上も
        return ""
    return named[-1] if named else None
