"""One area as an answer or a push sees it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from bot.places.area import Area
from bot.watch.status import Bulletin, Issued
from criteria.annex import AnnexRow, CellRange
from criteria.hazards import Hazard
from criteria.sheet import Sheet


@dataclass(frozen=True)
class AnnexValues:
    """What is held of one hazard's annexes for one area."""

    numbers: frozenset[str] = frozenset()
    spans: Sequence[CellRange] = ()
    rivers: Sequence[AnnexRow] = ()  # annex 3


@dataclass(frozen=True)
class TownCriteria:
    """All that an answer may say about one area."""

    title: str
    sheet: Sheet
    annex: Callable[[Hazard], AnnexValues]
    annex_page: str
    pdf: str = ""  # where the sheet was downloaded from
    announcements: Sequence[str] = ()

    @property
    def original(self) -> str:
        """Returns where a person can read JMA's own sheet."""
        return self.pdf or self.annex_page


@dataclass(frozen=True)
class Confirmations:
    """How far the present is known in several areas."""

    times: Mapping[str, datetime]  # by code, of the areas whose warnings are sure
    rivers_known: bool
    bulletins_known: bool

    @property
    def oldest(self) -> datetime | None:
        return min(self.times.values(), default=None)


@dataclass(frozen=True)
class Town:
    """What a push needs to know of its area."""

    area: Area
    title: str
    criteria: TownCriteria | None
    in_force: Sequence[Issued]
    confirmed: datetime | None
    sure: bool  # no look at what is in force has failed or been missed since
    rivers_known: bool
    bulletins_known: bool
    bulletins: Sequence[Bulletin]  # that hold now, gravest first
