"""Where a station stands against a criterion. It is stored, so a change to it needs a migration."""

from datetime import datetime
from typing import Literal

from bot.watch.status import NewsKind, Status
from criteria.hazards import Hazard, Level
from criteria.verdicts import Assumption, Check


class Observed(Status):
    kind: Literal[NewsKind.OBSERVED] = NewsKind.OBSERVED
    hazard: Hazard
    station: str  # its name
    kilometres: float | None = None  # from the area's centre, if it is outside
    checks: tuple[Check, ...] = ()
    compared: Level | None = None  # the level whose limits the checks hold
    direction: int | None = None
    assumptions: tuple[Assumption, ...] = ()
    undated_frost: bool = False
    last_met: datetime | None = None
    below_since: datetime | None = None
    highest_while_below: Level = Level.NONE
    missing_since: datetime | None = None
    silent: bool = False  # its readings stopped while it was over the criterion

    @property
    def gist(self) -> str:
        return "silent" if self.silent else ""

    @property
    def is_lost(self) -> bool:
        return self.silent and self.level > Level.NONE
