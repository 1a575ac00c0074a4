"""The plain figures of a sheet, which can be set beside other towns'."""

from typing import NamedTuple

from criteria.conditions import thresholds
from criteria.hazards import WIND_HAZARDS, Hazard
from criteria.sheet import Sheet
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
    """Figures for the sea are left out, except for waves."""
    return [
        SheetFigure(criterion.hazard.value, criterion.level.value, each.quantity.value, each.value, label)
        for criterion in sheet.criteria
        if criterion.hazard in COMPARABLE
        for rule in criterion.rules
        if criterion.hazard is Hazard.WAVE or not is_water(rule.zone)
        for season in [rule.season.wording if rule.season and criterion.hazard is not Hazard.FROST else ""]
        for label in [f"{rule.zone if rule.zone not in (None, '陸上') else ''} {season}".strip()]
        for each in thresholds(rule.condition)
    ]
