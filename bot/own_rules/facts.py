"""What a rule is judged on."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import NamedTuple, Protocol

from bot.own_rules.meaning import Counting, Foresight
from bot.watch.sight import FOREVER, LONG_AGO
from bot.watch.spells import Zoning
from bot.watch.status import Phenomenon
from criteria.hazards import Hazard, Level
from criteria.history import Measurement
from criteria.quantities import Quantity


class HeldWarning(NamedTuple):
    hazard: Hazard | None  # None for a code that kijun does not know
    level: Level
    name: str
    since: datetime
    continued: bool = False  # it was issued at some time before `since`
    sure: bool = True  # or else it may have been lifted unseen
    may_be: tuple[Hazard, ...] = ()  # of an unknown code, the hazards of the report that carried it
    river: str = ""  # the name of its forecast
    towns_unnamed: bool = False  # it may be for another town on the river


class Warnings(NamedTuple):
    """The warnings in one area at one time."""

    held: tuple[HeldWarning, ...] = ()
    unconfirmed: frozenset[Hazard] = frozenset()  # of these, more may be in force than is held


class HeldBulletin(NamedTuple):
    phenomenon: Phenomenon
    name: str
    since: datetime


class Bulletins(NamedTuple):
    """The 速報 in one area at one time."""

    held: tuple[HeldBulletin, ...] = ()
    confirmed: bool = True


class ForeseenStep(NamedTuple):
    """What JMA expects of some hours. Of 早期注意情報, 高 is WARNING and 中 is ADVISORY."""

    start: datetime
    end: datetime
    level: Level | None = None  # None if it is missing or damaged, or JMA gives no class
    issued: datetime = LONG_AGO
    known_from: datetime = LONG_AGO
    stale_from: datetime = FOREVER
    with_snow: bool = False


class ForeseenSeries(NamedTuple):
    """One hazard in one zone. Wind is one hazard, with or without snow."""

    hazard: Hazard
    steps: Sequence[ForeseenStep]  # in order of time
    zone: str = ""


class Facts(Protocol):
    def town_name(self, area: str) -> str: ...

    def warnings(self, area: str, at: datetime) -> Warnings: ...

    def bulletins(self, area: str, at: datetime) -> Bulletins: ...

    def zonings(self, area: str, hazard: Hazard) -> Sequence[Zoning]:
        """Returns what is known of the zones of a hazard's warnings. Of those that hold at a time, the last counts."""

    def foreseen(self, area: str, by: Foresight) -> Sequence[ForeseenSeries]: ...

    def figure(self, station: str, what: Quantity, counting: Counting | None, at: datetime) -> Measurement | None:
        """Returns the station's figure, or None if it is missing, flagged or stale."""

    def turns(self, area: str, start: datetime, end: datetime) -> Iterable[datetime]:
        """Returns every time in the span at which a warning, a 速報 or an unknown stretch may have begun or ended."""
