"""Which readings are worth a place in /now and its picture."""

from collections.abc import Collection, Sequence

from bot.watch.assessment import Assessment
from criteria.hazards import WIND_HAZARDS, Hazard

RAIN_HAZARDS = (Hazard.RAIN, Hazard.LANDSLIDE, Hazard.FLOOD)
# A station's figure is only one part of these criteria, so being near it means little.
COMPOUND_HAZARDS = (Hazard.SNOWSTORM, Hazard.AVALANCHE, Hazard.ICING, Hazard.WET_SNOW)
WINTRY = (Hazard.SNOW, Hazard.SNOWSTORM, Hazard.WET_SNOW, Hazard.ICING, Hazard.FROST, Hazard.COLD)
WARM = 18  # ℃ at every station, from which the lack of a wintry figure is left to the details

_NEAR = 0.3  # of a verdict's distance: 9 m/s where the criterion is 13, or 3 ℃ short


def notable(standings: Sequence[Sequence[Assessment]], in_force: Collection[Hazard | None]) -> list[Assessment]:
    """Returns the leading station of each hazard that is in force, met or near. Those in force or met come first."""
    leading = [stations[0] for stations in standings if stations[0].has_figures]
    chosen = [assessment for assessment in leading if _bears_on(assessment, in_force) or _is_close(assessment)]
    winds = [assessment for assessment in chosen if assessment.hazard in WIND_HAZARDS]
    if len(winds) > 1:  # one anemometer speaks for both
        chosen.remove(min(winds, key=lambda assessment: (assessment.level, _wind_preference(assessment, in_force))))
    return sorted(chosen, key=lambda assessment: (-assessment.level, not _bears_on(assessment, in_force)))


def _bears_on(assessment: Assessment, in_force: Collection[Hazard | None]) -> bool:
    if assessment.hazard is Hazard.SNOW and Hazard.SNOWSTORM in in_force:
        return True
    return any(hazard in in_force for hazard in assessment.hazard.kin)


def _is_close(assessment: Assessment) -> bool:
    if assessment.undated_frost:  # met all winter
        return False
    if assessment.level:
        return True
    lowest = assessment.verdicts[min(assessment.verdicts)]
    return assessment.hazard not in COMPOUND_HAZARDS and lowest.distance <= _NEAR


def _wind_preference(assessment: Assessment, in_force: Collection[Hazard | None]) -> tuple[bool, bool]:
    return assessment.hazard in in_force, assessment.hazard is Hazard.WIND
