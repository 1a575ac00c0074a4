"""What JMA has said, as plain values. JSON and XML both become these."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple

from criteria.hazards import Hazard, Level, warning_name

RIVER_GROUP = "river:"


class Source(StrEnum):
    """What is polled: the name under which its health is stored, and the one that operators read."""

    label: str

    def __new__(cls, value: str, label: str = "") -> "Source":
        member = str.__new__(cls, value)
        member._value_, member.label = value, label
        return member

    JSON = "json", "警報・注意報(JSON)"
    XML = "xml", "警報・氾濫(XML)"
    OBSERVATIONS = "observations", "アメダス"
    OUTLOOK = "outlook", "時系列情報"
    EARLY_WARNING = "early_warning", "早期注意情報"
    TABLES = "tables", "区域と観測所の表"


class Unfetched(StrEnum):
    """Why kijun lacks readings that JMA may have. 欠測 is only what JMA itself lacks."""

    PENDING = "pending"
    FAILED = "failed"
    TOO_OLD = "too_old"  # older than kijun keeps, or of more stations than it fetches for one answer


class ExpectedFigure(NamedTuple):
    """A figure that JMA expects, such as 最大風速 25 m/s."""

    label: str
    value: str
    unit: str
    zone: str = ""


class Tide(NamedTuple):
    """A height that JMA expects of a storm surge: its peak, or else where it passes the criterion."""

    peak: bool
    measure: str  # 潮位 or うちあげ高水位
    metres: str
    at: datetime | None
    zone: str = ""


class RiverReading(NamedTuple):
    value: str
    at: datetime
    stage: int  # the report's レベル for this value, 0 to 5


class RiverGauge(NamedTuple):
    name: str
    measure: str  # 水位 or 流量
    unit: str
    observed: RiverReading | None
    expected: RiverReading | None  # the highest of the forecast
    danger: str = ""  # its 氾濫危険水位

    @property
    def gravity(self) -> tuple[int, int]:
        """Returns the highest stage that it is or will be at, then the one that it is at. Unknown comes last."""
        observed, expected = (reading.stage if reading else -1 for reading in (self.observed, self.expected))
        return max(observed, expected), observed


class FloodZone(NamedTuple):
    """The districts of one town that may flood from one gauge's stretch of a river, or from one overflow."""

    gauge: str  # empty for an overflow
    overflow: str  # its place, without the bank
    prefecture: str
    town: str
    town_code: str  # of the whole municipality; empty where the report gives only addresses
    districts: tuple[str, ...]  # empty where the report names only the town


class Issuance(NamedTuple):
    """One warning or advisory in force in one area."""

    code: str
    hazard: Hazard | None  # None for a code that kijun does not know
    level: Level
    name: str = ""  # JMA's, where the report gives one
    zones: tuple[tuple[str, Level], ...] = ()
    additions: tuple[str, ...] = ()  # 竜巻, うねり
    remarks: tuple[str, ...] = ()
    figures: tuple[ExpectedFigure, ...] = ()
    river: str = ""
    towns_unnamed: bool = False  # a river forecast that names only prefectures
    tides: tuple[Tide, ...] = ()
    gauges: tuple[RiverGauge, ...] = ()  # gravest first
    flood_zones: tuple[FloodZone, ...] = ()


def name_of(issuance: Issuance) -> str:
    name = warning_name(issuance.hazard, issuance.level) if issuance.hazard else issuance.name or issuance.code
    return f"{issuance.river} {name}".strip()


class AreaReport(NamedTuple):
    in_force: tuple[Issuance, ...] = ()
    lifted: frozenset[str] = frozenset()  # the codes that the report says are lifted
    partial: bool = False  # a kind could not be read, so what is absent may still be in force
    continued: frozenset[str] = frozenset()  # the codes that an earlier report issued


@dataclass(frozen=True, slots=True)
class Report:
    """The whole state of one group of hazards, for the areas that it lists."""

    group: str  # a report type such as VPWW58, or `river:` and the forecast's id
    source: Source
    sent: datetime  # orders reports
    issued: datetime  # shown to people
    office: str
    areas: Mapping[str, AreaReport]
    announcement: str = ""
    cancelled: bool = False
    headline: str = ""  # JMA's own sentence for the whole report


@dataclass(frozen=True)
class RiverForecast:
    """A report whose towns are not yet matched to areas."""

    report: Report
    issuance: Issuance | None  # None once lifted or cancelled
    cities: frozenset[str]
    offices: frozenset[str]
