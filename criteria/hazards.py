"""Hazards, levels and the names JMA gives to their combinations."""

from enum import IntEnum, StrEnum
from functools import cache


class Level(IntEnum):
    """A warning's level, numbered as JMA's 警戒レベル, though only four hazards show the number."""

    NONE = 0
    ADVISORY = 2
    WARNING = 3
    DANGER = 4
    EMERGENCY = 5

    @property
    def term(self) -> str:
        return _LEVEL_TERMS[self]


class Hazard(StrEnum):
    RAIN = "rain"
    FLOOD = "flood"
    LANDSLIDE = "landslide"
    SURGE = "surge"
    WIND = "wind"
    SNOWSTORM = "snowstorm"
    SNOW = "snow"
    WAVE = "wave"
    THUNDER = "thunder"
    SNOWMELT = "snowmelt"
    FOG = "fog"
    DRY = "dry"
    AVALANCHE = "avalanche"
    COLD = "cold"
    FROST = "frost"
    ICING = "icing"
    WET_SNOW = "wet_snow"
    OTHER = "other"

    def term(self, level: Level = Level.ADVISORY) -> str:
        """Returns the hazard's word. The wind ladders change theirs above advisory: 強風 becomes 暴風."""
        if level >= Level.WARNING and self in _STORM_TERMS:
            return _STORM_TERMS[self]
        return _HAZARD_TERMS[self]

    @property
    def kin(self) -> "tuple[Hazard, ...]":
        """Returns the hazard itself and any that JMA issues in its place."""
        return WIND_HAZARDS if self in WIND_HAZARDS else (self,)

    @property
    def numbered(self) -> bool:
        return self in (Hazard.RAIN, Hazard.FLOOD, Hazard.LANDSLIDE, Hazard.SURGE)

    @property
    def levels(self) -> tuple[Level, ...]:
        """Returns the ladder, lowest first."""
        if self.numbered:
            return (Level.ADVISORY, Level.WARNING, Level.DANGER, Level.EMERGENCY)
        if self in (Hazard.WIND, Hazard.SNOWSTORM, Hazard.SNOW, Hazard.WAVE):
            return (Level.ADVISORY, Level.WARNING, Level.EMERGENCY)
        return (Level.ADVISORY,)


SHEET_HAZARDS = tuple(hazard for hazard in Hazard if hazard is not Hazard.OTHER)
# JMA issues one of these two at a time, and switches between them without a lift.
WIND_HAZARDS = (Hazard.WIND, Hazard.SNOWSTORM)
SNOW_HAZARDS = (Hazard.SNOW, Hazard.SNOWSTORM, Hazard.AVALANCHE, Hazard.WET_SNOW, Hazard.SNOWMELT)

_LEVEL_TERMS = {
    Level.NONE: "",
    Level.ADVISORY: "注意報",
    Level.WARNING: "警報",
    Level.DANGER: "危険警報",
    Level.EMERGENCY: "特別警報",
}
_STORM_TERMS = {Hazard.WIND: "暴風", Hazard.SNOWSTORM: "暴風雪"}
_HAZARD_TERMS = {
    Hazard.RAIN: "大雨",
    Hazard.FLOOD: "氾濫",
    Hazard.LANDSLIDE: "土砂災害",
    Hazard.SURGE: "高潮",
    Hazard.WIND: "強風",
    Hazard.SNOWSTORM: "風雪",
    Hazard.SNOW: "大雪",
    Hazard.WAVE: "波浪",
    Hazard.THUNDER: "雷",
    Hazard.SNOWMELT: "融雪",
    Hazard.FOG: "濃霧",
    Hazard.DRY: "乾燥",
    Hazard.AVALANCHE: "なだれ",
    Hazard.COLD: "低温",
    Hazard.FROST: "霜",
    Hazard.ICING: "着氷",
    Hazard.WET_SNOW: "着雪",
    Hazard.OTHER: "その他の",
}


@cache
def warning_name(hazard: Hazard, level: Level) -> str:
    """Returns JMA's name for a hazard at a level: 暴風警報, レベル4大雨危険警報."""
    number = f"レベル{level.value}" if hazard.numbered else ""
    return f"{number}{hazard.term(level)}{level.term}"
