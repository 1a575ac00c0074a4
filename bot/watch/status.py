"""Where each watched thing stands. These are stored, so a change to them needs a migration."""

from collections.abc import Hashable, Iterable
from datetime import datetime
from enum import StrEnum
from typing import TYPE_CHECKING, Generic, Literal, NamedTuple

from typing_extensions import TypeVar

from bot.reports import Issuance
from criteria.conditions import Frozen
from criteria.hazards import Hazard, Level


class NewsKind(StrEnum):
    """The names under which the kinds of news are stored."""

    ISSUED = "issued"  # 【気象庁発表】
    OBSERVED = "observed"  # 【観測】
    OUTLOOK = "outlook"  # 【見通し】
    BULLETIN = "bulletin"  # 気象防災速報, which is also 【気象庁発表】
    EARLY_WARNING = "early_warning"  # 早期注意情報, which is also 【見通し】
    OUTAGE = "outage"  # kijun cannot confirm what is issued


class Subject(NamedTuple):
    """One thing that has a level."""

    area: str
    kind: NewsKind
    key: str  # a hazard, a river forecast, or a code that kijun does not know
    station: str = ""


class Status(Frozen):
    """Where one subject stands. A feed with a kind of news of its own has a subclass in its `values.py`."""

    kind: NewsKind
    level: Level
    at: datetime
    quiet: bool = False  # true, but not news

    if TYPE_CHECKING:  # a subclass has it as a field or as a property, and pydantic lets no field override a property

        @property
        def hazard(self) -> Hazard | None: ...

    @classmethod
    def __pydantic_init_subclass__(cls, **options: object) -> None:
        if "hazard" not in cls.model_fields and not hasattr(cls, "hazard"):
            raise TypeError(f"{cls.__name__} needs a field or a property `hazard`")

    @property
    def gist(self) -> str:
        """Returns what, besides the level, a chat must hear of when it changes."""
        return ""

    @property
    def identity(self) -> tuple[Hashable, ...]:
        """Returns what tells it from the other things of its kind in one area."""
        return (self.hazard,)

    @property
    def is_lost(self) -> bool:
        """Returns whether its source fell silent while it stood at its level."""
        return False

    def is_urgent(self, level: Level) -> bool:
        """Returns whether, at this level, no mute, filter or minimum may stop it."""
        return False

    def is_worse_than(self, gist: str) -> bool:
        """Returns whether it has got worse within its level since it had that gist."""
        return False


class Issued(Status):
    kind: Literal[NewsKind.ISSUED] = NewsKind.ISSUED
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
        if self.worsened and self.level:
            return self.worsened.isoformat()
        zones = sorted(f"{zone}:{level.value}" for zone, level in self.issuance.zones)
        return ",".join(zones) if self.level else ""

    @property
    def identity(self) -> tuple[Hashable, ...]:
        return self.hazard or self.issuance.code, self.issuance.river

    def is_urgent(self, level: Level) -> bool:
        return level >= Level.DANGER or self.hazard is None

    def is_worse_than(self, gist: str) -> bool:
        """Takes any amendment for the worse, unless its zones changed and none of them newly reached its level."""
        zones = {zone for zone in self.gist.split(",") if zone.endswith(f":{self.level.value}")}
        has_shrunk = bool(zones) and self.gist != gist and (not gist or zones <= set(gist.split(",")))
        return not has_shrunk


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


class Bulletin(Status):
    """JMA gives it no level and never lifts it. `level` is only how it passes a chat's filters, and NONE once over."""

    kind: Literal[NewsKind.BULLETIN] = NewsKind.BULLETIN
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
    def identity(self) -> tuple[Hashable, ...]:
        return self.phenomenon, self.title

    def is_urgent(self, level: Level) -> bool:
        return self.phenomenon is Phenomenon.RAINBAND

    @property
    def gist(self) -> str:
        return self.edition if self.level else ""


class Outage(Status):
    kind: Literal[NewsKind.OUTAGE] = NewsKind.OUTAGE
    since: datetime
    rivers_only: bool = False  # the warnings are confirmed, but not the river forecasts

    @property
    def hazard(self) -> None:
        return None

    @property
    def identity(self) -> tuple[Hashable, ...]:
        return (self.rivers_only,)

    def is_urgent(self, level: Level) -> bool:
        return True


class Reason(StrEnum):
    ROSE = "rose"
    FELL = "fell"
    AMENDED = "amended"  # the same level, in other zones or at another time
    WENT_SILENT = "went_silent"
    MISSED = "missed"  # learned of after it was over: it joins the history and leaves the state alone
    NOT_NEWS = "not_news"  # the state is updated and the history left alone


MOVES = (Reason.ROSE, Reason.FELL)  # those by which a level changes


S = TypeVar("S", bound=Status, default=Status, covariant=True)


class Change(NamedTuple, Generic[S]):
    subject: Subject
    status: S
    reason: Reason


def precedence(status: Status) -> int:
    """Returns its place among things at one level: the sheets' own order, which puts rain and wind before 雷."""
    return list(Hazard).index(status.hazard) if status.hazard else -1


def movement(old: Level, new: Level) -> Reason:
    return Reason.ROSE if new > old else Reason.FELL if new < old else Reason.AMENDED


def level_in_force(hazard: Hazard, in_force: Iterable[Issued]) -> Level:
    """Returns the level of the hazard's warning, counting wind with and without snow as one, as the outlook does."""
    return max((status.level for status in in_force if status.hazard in hazard.kin), default=Level.NONE)
