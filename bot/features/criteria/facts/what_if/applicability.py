"""Whether a rule holds where and when a question says."""

from collections.abc import Sequence

from bot.language.request import LAND, SEA, Day, is_zone
from criteria.conditions import Rule
from criteria.sheet import Criterion, Guide
from criteria.zones import is_water, terrain_of

_NEVER_IN = {"夏": (11, 12, 1, 2, 3), "冬": (6, 7, 8, 9)}


def holds_in(rule: Rule, criterion: Criterion, where: str) -> bool:
    """Matches a zone by name if the criterion has that name, or else by its kind. Stations stand on land."""
    if rule.zone is None or not where:
        return True
    if where not in (LAND, SEA) and any(sibling.zone and where.endswith(sibling.zone) for sibling in criterion.rules):
        return where.endswith(rule.zone)
    if is_water(where) or is_water(rule.zone):
        return is_water(where) and is_water(rule.zone)
    return not terrain_of(where) or terrain_of(rule.zone) in (None, terrain_of(where))


def is_station(guide: Guide, where: str) -> bool:
    return bool(where) and not is_zone(where) and where in guide.station


def may_hold_on(rule: Rule, days: Sequence[Day]) -> bool:
    """Says whether it may hold on any of the days. An undated 夏期 or 冬期 is out only in the depth of the other."""
    if not days or rule.season is None:
        return True
    if rule.season.spans:
        return any(rule.season.covers(date) for day in days for date in day.dates)
    return any(day.month not in _NEVER_IN.get(rule.season.wording[0], ()) for day in days)
