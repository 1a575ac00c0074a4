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
    return [Location(each.start(), kind or each[0]) for each, kind in found if not _REJECTED.match(text, each.end())]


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
