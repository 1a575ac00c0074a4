"""The plain figures of a sheet, which can be set beside other towns'."""

import re
from typing import NamedTuple

from criteria.conditions import thresholds
from criteria.hazards import WIND_HAZARDS, Hazard
from criteria.sheet import Criterion, Sheet
from criteria.zones import is_water

# The other hazards' criteria differ in kind from town to town, or are not in the sheet.
COMPARABLE = (*WIND_HAZARDS, Hazard.SNOW, Hazard.WAVE, Hazard.SNOWMELT, Hazard.FOG, Hazard.DRY, Hazard.FROST)


class SheetFigure(NamedTuple):
    hazard: str
    level: int
    quantity: str
    value: float
    label: str  # the zone and season, where the figure has them


def figures_of(sheet: Sheet) -> list[SheetFigure]:
    """Returns the sheet's comparable figures. Those for the sea are left out, except for waves."""
    return [
        SheetFigure(criterion.hazard.value, criterion.level.value, threshold.quantity.value, threshold.value, label)
        for criterion in sheet.criteria
        if criterion.hazard in COMPARABLE
        for rule in criterion.rules
        if criterion.hazard is Hazard.WAVE or not is_water(rule.zone)
        for season in [rule.season.wording if rule.season and criterion.hazard is not Hazard.FROST else ""]
        for label in [f"{rule.zone if rule.zone not in (None, '陸上') else ''} {season}".strip()]
        for threshold in thresholds(rule.condition)
    ]


class StormIndex(NamedTuple):
    """How strong a typhoon must be for a 特別警報. Either figure is enough."""

    pressure: float  # hPa, at most
    wind: float  # m/s, at least


def storm_index(criterion: Criterion) -> StormIndex | None:
    wording = " ".join(cell.wording for cell in criterion.cells if not cell.unread)
    match = re.search(r"中心気圧 ?(\d+) ?hPa以下、?(?:又|また)は、?最大風速 ?(\d+) ?m/s以上", wording)
    return StormIndex(float(match[1]), float(match[2])) if match else None
