"""What 時系列情報 says, and what follows from it. These are stored, so a change to them needs a migration."""

from datetime import datetime
from typing import Literal, NamedTuple

from bot.reports import ExpectedFigure
from bot.watch.status import NewsKind, Status
from criteria.conditions import Frozen
from criteria.hazards import Hazard, Level


class OutlookStep(Frozen):
    start: datetime
    end: datetime
    level: Level | None  # None where JMA gives no class
    figures: tuple[ExpectedFigure, ...] = ()
    with_snow: bool = False


class Series(Frozen):
    hazard: Hazard
    zone: str
    steps: tuple[OutlookStep, ...]


class TimedFigure(NamedTuple):
    start: datetime
    end: datetime
    figure: ExpectedFigure


class Outlook(Frozen):
    """時系列情報 for one area."""

    issued: datetime
    office: str
    series: tuple[Series, ...]
    other_figures: tuple[TimedFigure, ...] = ()  # those that go with no class, such as the 24-hour totals


class Expected(Status):
    kind: Literal[NewsKind.OUTLOOK] = NewsKind.OUTLOOK
    hazard: Hazard
    office: str
    start: datetime
    end: datetime
    announced_start: datetime
    warning_from: datetime | None = None  # when warning class is first expected, if that is before `start`
    zones: tuple[str, ...] = ()
    figures: tuple[ExpectedFigure, ...] = ()
    with_snow: bool = False

    @property
    def gist(self) -> str:
        return self.announced_start.isoformat() if self.level else ""
