"""What is remembered of a rule from one judgement to the next. It is stored."""

from datetime import datetime

from bot.own_rules.findings import Finding, LiftState, Occasion
from bot.watch.hold import Hold
from criteria.conditions import Frozen
from criteria.truth import Truth


class Reported(Frozen):
    """An answer given for a time of day or a window, which news that arrives late may yet correct."""

    at: datetime
    occasion: Occasion
    truth: Truth
    said: datetime
    lift_state: LiftState | None = None
    rung: int = 0
    outcome: str = ""


class Standing(Frozen):
    finding: Finding | None = None  # the chat's last word, with the latest evidence for it
    settled_until: datetime  # its times of day and its windows are dealt with up to here
    judged: datetime | None = None
    on_a_guess: bool = False  # the clock was unchecked, so `settled_until` may lie in the future
    unknown_since: datetime | None = None  # while that is too fresh to be said
    unwatched: tuple[datetime, datetime] | None = None  # the first unknown moment, and when the present was known again
    heard_met: bool = False  # what is yet to be looked through may begin with a "met" that the chat has heard
    holds: dict[str, Hold] = {}  # noqa: RUF012 (pydantic copies it)
    reported: Reported | None = None
