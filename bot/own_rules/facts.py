"""What a rule is judged on."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple, Protocol

from bot.own_rules.meaning import Reset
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
    sure: bool = True  # or else it may have been lifted unseen, or be for another town on the river
    may_be: tuple[Hazard, ...] = ()  # of an unknown code, the hazards of the report that carried it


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


class Facts(Protocol):
    def town_name(self, area: str) -> str: ...

    def warnings(self, area: str, at: datetime) -> Warnings: ...

    def bulletins(self, area: str, at: datetime) -> Bulletins: ...

    def figure(self, station: str, what: Quantity, reset: Reset | None, at: datetime) -> Measurement | None:
        """Returns the station's figure, or None if it is missing, flagged or stale."""

    def turns(self, area: str, start: datetime, end: datetime) -> Iterable[datetime]:
        """Returns every time in the span at which a warning, a 速報 or an unknown stretch may have begun or ended."""
