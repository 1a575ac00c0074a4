"""What someone wants. A sentence, a command and a button all become one of these."""

import calendar
from dataclasses import dataclass
from datetime import date
from enum import IntEnum, StrEnum
from typing import NamedTuple

from bot.language.times.periods import Period
from bot.places.area import Area, Place
from criteria.hazards import Hazard, Level
from criteria.quantities import Quantity, Statistic
from criteria.zones import is_water, terrain_of


class Intent(StrEnum):
    """The kind of a request. The letters travel in buttons, which stay in chats for years: never reuse one."""

    CRITERIA = "c"
    WHOLE_SHEET = "w"
    NOW = "n"
    DETAILS = "i"  # the long form of NOW
    HISTORY = "h"
    SUBSCRIBE = "s"
    UNSUBSCRIBE = "u"
    LOWEST = "l"
    HIGHEST = "g"
    EXTREMES = "x"
    RANKS = "r"  # every town, in order
    RANKS_FROM_TOP = "q"
    DIFFERENCES = "f"  # between whole sheets
    CELL = "m"  # the annexes' values for one 1 km cell
    SOURCE = "o"  # the sheet's office and date
    ORIGINAL = "p"  # JMA's own page, as a picture
    GLOSSARY = "d"
    HELP = "?"
    THANKS = "t"
    IN_FORCE = "a"  # what is, or whether a named warning still is
    SINCE = "b"  # when a warning was issued or lifted
    TIMES = "j"  # how often
    COURSE = "C"  # what happened in a period
    READING = "e"  # now, or a total or an extreme
    MARGIN = "k"  # how far a reading is from a criterion
    UNTIL = "v"
    PEAK = "P"
    OUTLOOK = "y"
    NEARBY = "z"  # what is in force in the region or the neighbouring towns
    ALIVE = "A"  # whether the bot is working
    WISH = "W"  # for a setting
    RULE = "R"  # a wish to be told when something holds
    REPORT = "T"  # the 経過表
    RIVER = "F"  # what the river forecasts say
    NOT_HELD = "X"
    UNSURE = "U"


TAKES_REGIONS = (
    Intent.SUBSCRIBE,
    Intent.UNSUBSCRIBE,
    Intent.NOW,
    Intent.HISTORY,
    Intent.REPORT,
    Intent.IN_FORCE,
    Intent.NEARBY,
    Intent.SINCE,
    Intent.TIMES,
    Intent.COURSE,
    Intent.RIVER,
)
RANKINGS = (Intent.LOWEST, Intent.HIGHEST, Intent.EXTREMES, Intent.RANKS, Intent.RANKS_FROM_TOP)
AHEAD = (Intent.UNTIL, Intent.PEAK, Intent.OUTLOOK)
OF_CRITERIA = (Intent.CRITERIA, Intent.WHOLE_SHEET)
OF_WARNINGS = (Intent.IN_FORCE, Intent.NEARBY, Intent.SINCE, Intent.TIMES, Intent.UNTIL)
OF_THE_WEATHER = (*OF_WARNINGS, Intent.PEAK, Intent.OUTLOOK, Intent.COURSE, Intent.READING, Intent.MARGIN, Intent.RIVER)


class Want(NamedTuple):
    hazard: Hazard
    level: Level | None = None  # None for the whole ladder


# The kinds of zone that a question can name, whatever a sheet calls its own.
LAND, SEA, LOWLAND, HIGHLAND = ZONE_KINDS = ("陸上", "海上", "平地", "山地")


def is_zone(where: str) -> bool:
    return where == LAND or is_water(where) or terrain_of(where) is not None


class Supposition(NamedTuple):
    measure: Quantity
    value: float  # in the sheets' units
    hours: float = 0  # for snowfall and rain; 0 if not said
    where: str = ""  # one of ZONE_KINDS, or the name of a zone or a station


class Snow(IntEnum):
    UNSAID = 0
    NONE = 1
    FALLING = 2
    BLOWING = 3  # so that one cannot see


class Day(NamedTuple):
    month: int
    day: int = 0  # 0 if not said
    third: int = 0  # 1 for 上旬 to 3 for 下旬; 0 if not said

    @property
    def exists(self) -> bool:
        return 1 <= self.month <= 12 and bool(self.dates)

    @property
    def dates(self) -> list[date]:
        """Returns the dates that it may be, in a leap year, so that every day has one."""
        days = range(1, calendar.monthrange(2024, self.month)[1] + 1)
        days_said = (day for day in days if self.day in (0, day) and self.third in (0, min((day + 9) // 10, 3)))
        return [date(2024, self.month, day) for day in days_said]


class Claim(NamedTuple):
    """A figure that the asker takes to be a criterion: 大雪警報は50cmでしたっけ?"""

    want: Want
    figure: Supposition
    days: tuple[Day, ...] = ()
    bound: str = ""  # 以上 or 以下, if either is said
    unasked: bool = False  # it is denied or taken for granted, so that a yes would answer some other question


class Circumstances(NamedTuple):
    """What a what-if says besides its figures."""

    days: tuple[Day, ...] = ()
    direction: int = 0  # of the wind, numbered as in AMeDAS
    snow: Snow = Snow.UNSAID
    raining: bool = False
    lasting_hours: int = 0
    paced: bool = False  # the snowfall is worked out from a rate


UNSAID = Circumstances()


@dataclass(frozen=True)
class Request:
    intent: Intent
    places: tuple[Place, ...] = ()
    wants: tuple[Want, ...] = ()
    suppositions: tuple[Supposition, ...] = ()
    mesh: str = ""
    prefecture: str = ""  # its code, to narrow a ranking
    terms: tuple[str, ...] = ()  # of the glossary
    circumstances: Circumstances = UNSAID
    claims: tuple[Claim, ...] = ()
    period: Period | None = None
    measures: tuple[Quantity, ...] = ()  # that are asked for
    statistic: Statistic | None = None
    stations: tuple[str, ...] = ()  # by name
    candidates: tuple[Intent, ...] = ()  # what an unsure request may be, likeliest first
    text: str = ""  # of a wish or a rule, which have readers of their own
    unheld: str = ""  # the subject that was really asked about, if kijun does not hold it (`unheld.tsv`)
    rivers: tuple[str, ...] = ()  # and their gauges, as the question names them

    @property
    def areas(self) -> list[Area]:
        """Returns the areas of all its places, without repeats."""
        return list(dict.fromkeys(area for place in self.places for area in place.areas))
