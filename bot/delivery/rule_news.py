"""What a thread is owed of its own rules: each rule's latest word, and what it must not miss from before that.

A chat set its rules on purpose, so no mute, minimum or switch applies to them.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from bot.own_rules.findings import Finding, LiftState, Occasion, RuleEvent
from criteria.truth import Truth

LATE_AFTER = timedelta(minutes=5)


@dataclass(frozen=True)
class RuleNews:
    event: RuleEvent  # the latest
    before: Truth | None  # the chat's last word on the rule
    missed: tuple[Finding, ...]  # the times that it was met before the chat could be told, and that are over
    delayed: bool
    rung_before: int = 0
    outcome_before: str = ""

    @property
    def truth(self) -> Truth:
        return self.event.finding.truth

    @property
    def has_risen(self) -> bool:
        """Returns whether it is met, and not on a rung that the chat has already heard of or passed."""
        is_no_higher = self.before is Truth.MET and self.event.finding.rung <= self.rung_before
        return self.truth is Truth.MET and (not is_no_higher or self._was_not_met_meanwhile)

    @property
    def _was_not_met_meanwhile(self) -> bool:
        return self.event.before is not Truth.MET and self.event.occasion is Occasion.CHANGED

    @property
    def loud(self) -> bool:
        if self.event.is_later_check:  # people have been waiting for it since the first
            return True
        if state := self.event.finding.lift_state:
            return self._rings_for(state)
        if self.event.corrects:  # somebody may be acting on the yes that it takes back
            return Truth.MET in (self.truth, self.event.before)
        if self.event.stops_work(self.before):
            return True
        match self.event.occasion:
            case Occasion.CHANGED:  # one that was met and is unknown now may well be met still
                return self.has_risen or (self.truth is Truth.UNKNOWN and bool(self.missed))
            case Occasion.AT_ITS_TIME:
                return self.truth is not Truth.NOT_MET
            case Occasion.WINDOW_CLOSED:
                return self.has_risen
            case _:
                return False

    def _rings_for(self, state: LiftState) -> bool:
        """Returns whether that verdict rings.

        At its time, a warning that still stands matters as much as its lifting.
        """
        if self.event.occasion is Occasion.LIFTING:
            return state is LiftState.LIFTED or (state is LiftState.IN_FORCE and self.before is Truth.MET)
        return state not in (LiftState.NEVER_STOOD, LiftState.NOT_IN_FORCE)

    @property
    def pressing(self) -> bool:
        """Returns whether it rings, or somebody is waiting for it at this hour."""
        return self.loud or self.event.occasion is Occasion.AT_ITS_TIME


def rule_news(untold: Iterable[RuleEvent], now: datetime) -> list[RuleNews]:
    """Returns one for each rule, in the order in which they are to be read. `untold` is oldest first."""
    by_rule: dict[str, list[RuleEvent]] = {}
    for event in untold:
        by_rule.setdefault(event.name, []).append(event)
    return sorted((_news(events, now) for events in by_rule.values()), key=_rank, reverse=True)


def _news(events: Sequence[RuleEvent], now: datetime) -> RuleNews:
    ends_a_pause = any(event.ends_a_pause for event in events)
    events = _without_overturned(events)
    latest = events[-1].model_copy(update={"ends_a_pause": True}) if ends_a_pause else events[-1]
    start = _start_of_present(events)
    first = events[start if latest.occasion is Occasion.WINDOW_CLOSED else 0]
    delayed = latest.late or now - latest.finding.at > LATE_AFTER
    return RuleNews(
        latest, first.before, _times_met(events[:start], latest), delayed, first.rung_before, first.outcome_before
    )


def _without_overturned(events: Sequence[RuleEvent]) -> list[RuleEvent]:
    kept: list[RuleEvent] = []
    for event in events:
        if event.corrects:
            kept = [
                earlier
                for earlier in kept
                if (earlier.occasion, earlier.finding.at) != (event.occasion, event.finding.at)
            ]
        kept.append(event)
    return kept


def _start_of_present(events: Sequence[RuleEvent]) -> int:
    """Finds where the events begin that the latest one speaks for.

    A window's result speaks for the changes within that window too.
    """
    start = len(events) - 1
    if events[-1].occasion is Occasion.WINDOW_CLOSED:
        while start and events[start - 1].occasion is Occasion.CHANGED:
            start -= 1
    return start


def _times_met(events: Sequence[RuleEvent], latest: RuleEvent) -> tuple[Finding, ...]:
    """Returns the times at which it was met. The close of a window that was met is not a second time."""
    return tuple(
        event.finding
        for event in events
        if event.finding.truth is Truth.MET
        and event.occasion is not Occasion.DAILY_REPORT
        and not _is_passed_on_the_way_up(event, latest)
        and not (event.occasion is Occasion.WINDOW_CLOSED and event.before is Truth.MET)
    )


def _is_passed_on_the_way_up(event: RuleEvent, latest: RuleEvent) -> bool:
    return (
        event.occasion is Occasion.CHANGED and latest.before is Truth.MET and event.finding.rung < latest.finding.rung
    )


def _rank(news: RuleNews) -> tuple[bool, bool, bool, Truth, datetime]:
    is_verdict = news.event.occasion is not Occasion.DAILY_REPORT
    return news.loud, news.pressing, is_verdict, news.truth, news.event.finding.at
