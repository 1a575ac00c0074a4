"""How a rule stands and why, and what a chat is told of it. These are stored."""

from collections.abc import Iterable, Iterator
from datetime import datetime, time
from enum import StrEnum
from typing import Annotated, Literal

from pydantic import Field

from bot.own_rules.meaning import DailyStart, Foresight, ManualStart, Reset, Window
from bot.watch.status import Phenomenon
from criteria.conditions import Comparison, Frozen
from criteria.hazards import Hazard, Level
from criteria.quantities import Quantity
from criteria.truth import Truth


class WarningFound(Frozen):
    """A warning or a 気象防災速報 that is in force."""

    kind: Literal["warning"] = "warning"
    town: str
    name: str  # JMA's
    since: datetime
    continued: bool = False  # it was issued at some time before `since`
    zone: str = ""  # the one that the rule asks about


class Missing(Frozen):
    """What a test looks for: 気象防災速報 if it has no level, and any of them if it names none."""

    level: Level | None = None
    hazards: tuple[Hazard, ...] = ()
    phenomena: tuple[Phenomenon, ...] = ()
    but: tuple[Hazard, ...] = ()
    zone: str = ""
    river: str = ""


class NoWarning(Frozen):
    """None of those that the rule names is in force, or, if not `confirmed`, that cannot be told."""

    kind: Literal["no_warning"] = "no_warning"
    place: str
    confirmed: bool = True
    missing: Missing | None = None  # None if it is not confirmed, and in events stored without it
    instead: tuple[str, ...] = ()  # in force and easily taken for it: a lower level, or 暴風雪 for 暴風


class FigureFound(Frozen):
    kind: Literal["figure"] = "figure"
    station: str  # its name
    what: Quantity
    comparison: Comparison
    limit: float
    truth: Truth
    value: float | None = None  # None if it is missing or stale
    at: datetime | None = None
    at_least: bool = False  # a total with gaps
    at_most: bool = False  # a minimum with gaps
    began: datetime | None = None  # of a spell
    reset: Reset | None = None
    start: DailyStart | ManualStart | None = None
    directions: tuple[int, ...] = ()  # that the rule asks for
    direction: int | None = None  # of the same reading, if it asks for any


class ExpectationFound(Frozen):
    """What JMA expects, which is no warning. If it is met, the hazard, the level and the hours are JMA's."""

    kind: Literal["expectation"] = "expectation"
    place: str
    by: Foresight
    truth: Truth
    hazards: tuple[Hazard, ...]
    level: Level  # of 早期注意情報, WARNING for 高 and ADVISORY for 中
    hours: tuple[tuple[datetime, datetime], ...] = ()  # or else those that were looked at
    issued: datetime | None = None  # None if it is unknown


class CountFound(Frozen):
    """How many of a list's conditions are met."""

    kind: Literal["count"] = "count"
    met: int
    unknown: int
    among: int
    needed: int


class LastedFound(Frozen):
    """Whether what is so at present has been so for long enough."""

    kind: Literal["lasted"] = "lasted"
    minutes: int
    truth: Truth
    since: datetime | None = None  # while it is known to be too short
    evidence: tuple["Evidence", ...]  # of the present


class EarlierFound(Frozen):
    """How things stood at an earlier time."""

    kind: Literal["as_at"] = "as_at"
    at: datetime
    evidence: tuple["Evidence", ...]


class OutOfSeason(Frozen):
    """The day is outside the rule's season, or is not one of its weekdays."""

    kind: Literal["out_of_season"] = "out_of_season"


Evidence = Annotated[
    WarningFound | NoWarning | FigureFound | ExpectationFound | CountFound | LastedFound | EarlierFound | OutOfSeason,
    Field(discriminator="kind"),
]


def evidence_in(evidence: Iterable[Evidence], *, also_earlier: bool = False) -> Iterator[Evidence]:
    """Yields each piece, and those within it that are of the same time."""
    for found in evidence:
        yield found
        if isinstance(found, LastedFound) or (also_earlier and isinstance(found, EarlierFound)):
            yield from evidence_in(found.evidence, also_earlier=also_earlier)


class LiftState(StrEnum):
    """What has become of the warnings whose lifting a rule waits for."""

    LIFTED = "lifted"
    IN_FORCE = "in_force"
    NEVER_STOOD = "never_stood"  # that day
    NOT_IN_FORCE = "not_in_force"  # and whether one was, earlier that day, is unknown
    UNCONFIRMED = "unconfirmed"


class Lifting(Frozen):
    state: LiftState
    warnings: tuple[WarningFound, ...] = ()  # the last to be lifted
    at: datetime | None = None
    exact: bool = True  # or else they were lifted unseen, at some time up to `at`


class Finding(Frozen):
    """How a rule stands, with what decided it: what is met if it is met, what is unknown if it is unknown."""

    truth: Truth
    at: datetime
    evidence: tuple[Evidence, ...] = ()
    more: int = 0  # pieces of evidence left out, as for the towns of a prefecture
    lifting: Lifting | None = None  # of a rule that waits for one
    rung: int = 0  # the one that is met, counted from the lowest as 0
    outcome: str = ""  # what the town's rule calls for, if it says so
    may_be: str = ""  # the outcome that it would call for if what is unknown were met

    @property
    def lift_state(self) -> LiftState | None:
        return self.lifting.state if self.lifting else None


class Occasion(StrEnum):
    CHANGED = "changed"  # it became met, not met or unknown
    LIFTING = "lifting"  # news of a lifting that is awaited at any time, which begins no stretch of being met
    AT_ITS_TIME = "at_its_time"
    WINDOW_CLOSED = "window_closed"  # the result for the whole window
    DAILY_REPORT = "daily_report"
    DELETED = "deleted"  # this and those after it are only logged, and their finding is unknown
    REPLACED = "replaced"
    PAUSED = "paused"
    RESUMED = "resumed"
    RESTARTED = "restarted"  # its manual totals


class RuleEvent(Frozen):
    """One line of a rule's log."""

    name: str
    occasion: Occasion
    finding: Finding
    before: Truth | None = None
    late: bool = False  # kijun was not running at the time, and judged it afterwards from the history
    corrects: bool = False  # it replaces the answer `before`, given for the same time before all its news was in
    window: Window | None = None
    areas: tuple[str, ...] = ()  # of a daily report
    is_go_ahead: bool = False  # the rule's being met says that it is calm enough
    rung_before: int = 0
    outcome_before: str = ""
    is_later_check: bool = False
    ends_a_pause: bool = False  # it is the first word of the rule since its pause ran out
    next_check: time | None = None  # of the same day, if this one has left it open

    @property
    def is_good_news(self) -> bool:
        """Says whether people may take it as leave to go ahead."""
        finding = self.finding
        if finding.lift_state:
            return finding.lift_state not in (LiftState.IN_FORCE, LiftState.UNCONFIRMED)
        if finding.truth is Truth.NOT_MET:
            return bool(finding.outcome) and not self.is_go_ahead  # 出ていなければ通常登校
        return self.is_go_ahead and finding.truth is Truth.MET

    def stops_work(self, last_word: Truth | None) -> bool:
        """Says whether it takes back a go-ahead on which people may be acting. The end of its days is no news."""
        truth = self.finding.truth
        is_worse = last_word is not None and truth < last_word
        is_out_of_season = set(self.finding.evidence) == {OutOfSeason()}
        return self.is_go_ahead and self.occasion is Occasion.CHANGED and is_worse and not is_out_of_season
