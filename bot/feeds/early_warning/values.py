"""What 早期注意情報 says, as plain values. They are stored, so a change to them needs a migration."""

from datetime import datetime
from enum import StrEnum
from typing import Literal, NamedTuple

from bot.watch.status import NewsKind, Status
from criteria.conditions import Frozen
from criteria.hazards import Hazard


class Likelihood(StrEnum):
    LOW = "low"
    MEDIUM = "medium"  # 中
    HIGH = "high"  # 高


class RankedStep(NamedTuple):
    start: datetime
    end: datetime
    rank: Likelihood


class Possibilities(Frozen):
    """One report's word on one region."""

    sent: datetime  # orders reports
    issued: datetime  # shown to people, and some 20 minutes later than `sent`
    office: str
    region: str
    steps: dict[Hazard, tuple[RankedStep, ...]]


class Parts(Frozen):
    """The latest of the two reports for one area."""

    short: Possibilities | None = None  # up to the day after tomorrow
    weekly: Possibilities | None = None  # by the day, and with one 雨 for both 大雨 and 土砂災害


class Chance(NamedTuple):
    """A stretch in which JMA thinks a warning possible."""

    start: datetime
    end: datetime
    high: bool  # 高, or else 中


class EarlyWarning(Status):
    """`level` is only how it passes a chat's filters: WARNING while a 高 is ahead, ADVISORY for 中 alone."""

    kind: Literal[NewsKind.EARLY_WARNING] = NewsKind.EARLY_WARNING
    hazard: Hazard
    office: str
    region: str  # the name of the region for which it is given
    chances: tuple[Chance, ...] = ()
    edition: str = ""  # changes when there is a new 高 or, with none ahead, a new 中

    @property
    def gist(self) -> str:
        return self.edition if self.level else ""
