"""What someone wants. A sentence, a command and a button all become one of these."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from bot.places.area import Place
from criteria.hazards import Hazard, Level


class Intent(StrEnum):
    """The letters travel in buttons, which stay in chats for years: never reuse one."""

    CRITERIA = "c"
    WHOLE_SHEET = "w"
    NOW = "n"
    HISTORY = "h"
    SUBSCRIBE = "s"
    UNSUBSCRIBE = "u"
    LOWEST = "l"
    HIGHEST = "g"
    EXTREMES = "x"
    CELL = "m"  # the annexes' values for one 1 km cell
    SOURCE = "o"  # the sheet's office and date
    GLOSSARY = "d"
    HELP = "?"
    THANKS = "t"


class Want(NamedTuple):
    hazard: Hazard
    level: Level | None = None  # None for the whole ladder


class Measure(StrEnum):
    """What a supposed figure is of. As with `Intent`, the letters are for good."""

    WIND = "w"
    GUST = "g"
    WAVE = "v"
    VISIBILITY = "f"
    SNOWFALL = "s"
    SNOW_DEPTH = "d"
    RAIN = "r"
    TEMPERATURE = "t"
    MIN_TEMPERATURE = "n"
    MAX_TEMPERATURE = "x"
    MEAN_TEMPERATURE = "a"
    WATER_TEMPERATURE = "o"
    BELOW_NORMAL = "b"
    MIN_BELOW_NORMAL = "i"
    MEAN_BELOW_NORMAL = "j"
    HUMIDITY = "h"
    EFFECTIVE_HUMIDITY = "e"


DEPARTURES = (Measure.BELOW_NORMAL, Measure.MIN_BELOW_NORMAL, Measure.MEAN_BELOW_NORMAL)
# What a figure is taken to be about when the question names no hazard.
HAZARDS_OF = {
    **dict.fromkeys((Measure.WIND, Measure.GUST), (Hazard.WIND,)),
    Measure.WAVE: (Hazard.WAVE,),
    Measure.VISIBILITY: (Hazard.FOG,),
    Measure.SNOWFALL: (Hazard.SNOW,),
    Measure.SNOW_DEPTH: (Hazard.SNOW, Hazard.AVALANCHE),
    Measure.RAIN: (Hazard.RAIN,),
    **dict.fromkeys((Measure.TEMPERATURE, Measure.MIN_TEMPERATURE), (Hazard.COLD, Hazard.FROST)),
    **dict.fromkeys((Measure.MEAN_TEMPERATURE, *DEPARTURES), (Hazard.COLD,)),
    Measure.MAX_TEMPERATURE: (Hazard.AVALANCHE,),
    Measure.WATER_TEMPERATURE: (Hazard.ICING,),
    **dict.fromkeys((Measure.HUMIDITY, Measure.EFFECTIVE_HUMIDITY), (Hazard.DRY,)),
}


class Supposition(NamedTuple):
    measure: Measure
    value: float  # in the sheets' units
    hours: float = 0  # for snowfall; 0 if not said


@dataclass(frozen=True)
class Request:
    intent: Intent
    places: tuple[Place, ...] = ()
    wants: tuple[Want, ...] = ()
    suppositions: tuple[Supposition, ...] = ()
    mesh: str = ""
    prefecture: str = ""  # its code, to narrow a ranking
    terms: tuple[str, ...] = ()  # of the glossary
    focus: str = ""  # the station or zone that a supposed figure is for
