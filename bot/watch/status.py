"""Where each watched thing stands. These are stored, so a change to them needs a migration."""

from collections.abc import Iterable
from datetime import datetime
from enum import StrEnum
from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from bot.reports import ExpectedFigure, Issuance
from criteria.conditions import Frozen
from criteria.evaluation import Assumption, Check
from criteria.hazards import Hazard, Level


class Kind(StrEnum):
    ISSUED = "issued"  # 【気象庁発表】
    OBSERVED = "observed"  # 【観測】
    OUTLOOK = "outlook"  # 【見通し】
    BULLETIN = "bulletin"  # 気象防災速報, which is also 【気象庁発表】
    EARLY_WARNING = "early_warning"  # 早期注意情報, which is also 【見通し】
    OUTAGE = "outage"  # kijun cannot confirm what is issued


class Subject(NamedTuple):
    """One thing that has a level."""

    area: str
    kind: Kind
    key: str  # a hazard, a river forecast, or a code that kijun does not know
    station: str = ""


class _Status(Frozen):
    level: Level
    at: datetime
    quiet: bool = False  # true, but not news


class Issued(_Status):
    kind: Literal[Kind.ISSUED] = Kind.ISSUED
    group: str
    office: str
    issuance: Issuance  # once lifted, the last that was in force
    cancelled: bool = False
    headline: str = ""  # of the latest report, kept from level 4 up
    worsened: datetime | None = None  # when a river last got worse within this level
    continued: bool = False  # first seen as 継続, so it came to this level at some time before `at`

    @property
    def hazard(self) -> Hazard | None:
        return self.issuance.hazard

    @property
    def gist(self) -> str:
        """What, besides the level, a chat must hear of when it changes."""
        if self.worsened and self.level:
            return self.worsened.isoformat()
        zones = sorted(f"{zone}:{level.value}" for zone, level in self.issuance.zones)
        return ",".join(zones) if self.level else ""

    def has_shrunk_from(self, gist: str) -> bool:
        """Whether its zones differ from those of an earlier gist, and none of them has newly reached its level."""
        own = {zone for zone in self.gist.split(",") if zone.endswith(f":{self.level.value}")}
        return bool(own) and self.gist != gist and (not gist or own <= set(gist.split(",")))


class Observed(_Status):
    kind: Literal[Kind.OBSERVED] = Kind.OBSERVED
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


class Expected(_Status):
    kind: Literal[Kind.OUTLOOK] = Kind.OUTLOOK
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


class Phenomenon(StrEnum):
    """What a 気象防災速報 reports."""

    RAINBAND = "rainband"  # 線状降水帯発生
    RAINBAND_IMMINENT = "rainband_imminent"  # 線状降水帯直前予測
    RECORD_RAIN = "record_rain"  # 記録的短時間大雨
    SHORT_SNOW = "short_snow"  # 短時間大雪
    TORNADO = "tornado"  # 竜巻注意
    TORNADO_SIGHTED = "tornado_sighted"  # 竜巻目撃
    OTHER = "other"  # one that kijun does not know


_HAZARD_OF = {
    **dict.fromkeys((Phenomenon.RAINBAND, Phenomenon.RAINBAND_IMMINENT, Phenomenon.RECORD_RAIN), Hazard.RAIN),
    Phenomenon.SHORT_SNOW: Hazard.SNOW,
    **dict.fromkeys((Phenomenon.TORNADO, Phenomenon.TORNADO_SIGHTED), Hazard.THUNDER),
}


def hazard_of(phenomenon: Phenomenon) -> Hazard | None:
    return _HAZARD_OF.get(phenomenon)


class Bulletin(_Status):
    """JMA gives it no level and never lifts it. `level` is only how it passes a chat's filters, and NONE once over."""

    kind: Literal[Kind.BULLETIN] = Kind.BULLETIN
    phenomenon: Phenomenon
    title: str
    text: str  # JMA's own words
    office: str
    until: datetime
    edition: str  # changes when there is news, and not with a mere renewal
    cancelled: bool = False

    @property
    def hazard(self) -> Hazard | None:
        return hazard_of(self.phenomenon)

    @property
    def gist(self) -> str:
        return self.edition if self.level else ""


class Chance(NamedTuple):
    """A stretch in which JMA thinks a warning possible."""

    start: datetime
    end: datetime
    high: bool  # 高, or else 中


class EarlyWarning(_Status):
    """`level` is only how it passes a chat's filters: WARNING while a 高 is ahead, ADVISORY for 中 alone."""

    kind: Literal[Kind.EARLY_WARNING] = Kind.EARLY_WARNING
    hazard: Hazard
    office: str
    region: str  # the name of the region for which it is given
    chances: tuple[Chance, ...] = ()
    edition: str = ""  # changes when there is a new 高 or, with none ahead, a new 中

    @property
    def gist(self) -> str:
        return self.edition if self.level else ""


class Outage(_Status):
    kind: Literal[Kind.OUTAGE] = Kind.OUTAGE
    since: datetime
    rivers_only: bool = False  # the warnings are confirmed, but not the river forecasts

    @property
    def hazard(self) -> None:
        return None

    @property
    def gist(self) -> str:
        return ""


Status = Annotated[Issued | Observed | Expected | Bulletin | EarlyWarning | Outage, Field(discriminator="kind")]


class Reason(StrEnum):
    ROSE = "rose"
    FELL = "fell"
    AMENDED = "amended"  # the same level, in other zones or at another time
    WENT_SILENT = "went_silent"
    MISSED = "missed"  # learned of after it was over: it joins the history and leaves the state alone
    NOT_NEWS = "not_news"  # the state is updated and the history left alone


MOVES = (Reason.ROSE, Reason.FELL)  # those by which a level changes


class Change(NamedTuple):
    subject: Subject
    status: Status
    reason: Reason


def precedence(status: Status) -> int:
    """Among things at one level: the sheets' own order, which puts rain and wind before 雷."""
    return list(Hazard).index(status.hazard) if status.hazard else -1


def movement(old: Level, new: Level) -> Reason:
    return Reason.ROSE if new > old else Reason.FELL if new < old else Reason.AMENDED


def level_in_force(hazard: Hazard, in_force: Iterable[Issued]) -> Level:
    """The outlook has one class for wind, with or without snow."""
    return max((each.level for each in in_force if each.hazard in hazard.kin), default=Level.NONE)
