"""How one of a chat's rules stands, for someone who asks."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from bot.facts.records import Records
from bot.own_rules.appointments import open_span
from bot.own_rules.days import applies
from bot.own_rules.facts import Facts
from bot.own_rules.findings import Finding, Occasion, RuleEvent
from bot.own_rules.ladders import is_to_speak, later_check_at
from bot.own_rules.meaning import Lifted, OwnRule, Reached, has_go_ahead, tests_in
from bot.own_rules.pausing import Pause
from bot.store.own_rules.rules import HeldRule
from criteria.history import DAY, JST, day_of, start_of
from criteria.truth import Truth

_DAYS_AHEAD = 2 * 366  # a short season need not hold one of its weekdays every year
_RESULTS = (Occasion.AT_ITS_TIME, Occasion.WINDOW_CLOSED)


@dataclass(frozen=True)
class RuleState:
    rule: OwnRule
    applies: bool  # today is one of its days
    live: bool  # it is being judged at this moment, and not only at a time or in a window to come
    next_time: datetime | None  # when it next reports, or its window next opens
    pause: Pause | None = None  # that has begun or is to come
    finding: Finding | None = None  # of its condition at this moment; None for a daily report and during a pause
    held: Finding | None = None  # the last word, which stands for the rest of its window or until calm has held
    result: RuleEvent | None = None  # today's latest, of a time or a window

    def is_paused(self, now: datetime) -> bool:
        return self.pause is not None and self.pause.covers(now)


def state_of(rule: OwnRule, pause: Pause | None, facts: Facts, now: datetime) -> RuleState:
    """Returns all that can be said before its condition is judged."""
    pause = pause if pause and now < pause.ends else None
    is_on = open_span(rule, now) is not None if rule.window else not rule.times and applies(rule, now)
    live = is_on and not (pause and pause.covers(now))
    return RuleState(
        rule, is_on or applies(rule, now), live, None if live else _next_time(rule, pause, facts, now), pause
    )


def to_be_judged(state: RuleState, now: datetime) -> OwnRule | None:
    """Returns the rule if it is being judged just now, and otherwise the bare ladder of its next check."""
    rule = state.rule
    if rule.test is None or state.is_paused(now):
        return None
    if state.live:
        return rule
    stage = later_check_at(rule, state.next_time) if state.next_time else None
    (lowest, *higher), otherwise = (stage.rungs, stage.otherwise) if stage else (rule.rungs, rule.otherwise)
    return OwnRule(
        name=rule.name,
        text=rule.text,
        test=lowest.test,
        outcome=lowest.outcome,
        higher=tuple(higher),
        otherwise=otherwise,
    )


def with_its_past(records: Records, held: HeldRule, state: RuleState) -> RuleState:
    """Adds today's result, and the last word if that still stands."""
    rule, today = held.rule, start_of(day_of(records.clock.now()))
    events = records.store.own_rules.events(held.chat, max(today, held.since), today + DAY)
    results = [event for event in events if event.name == rule.name and event.occasion in _RESULTS]
    if isinstance(rule.test, Lifted):  # the log also keeps what it answered while it was a check for the warning
        results = [result for result in results if result.finding.lifting]
    if results and rule.later and not (state.next_time and later_check_at(rule, state.next_time)):
        state = replace(state, finding=None)  # the day is settled, and its first check must not seem to undo that
    is_held = state.live and held.standing and state.finding and _last_word_stands(rule, held.standing, state.finding)
    return replace(state, held=held.standing if is_held else None, result=results[-1] if results else None)


def _last_word_stands(rule: OwnRule, told: Finding, present: Finding) -> bool:
    if told.truth is not Truth.MET:
        is_a_lull = (told.truth, present.truth) == (Truth.NOT_MET, Truth.MET)
        return is_a_lull and not rule.window and has_go_ahead(rule.test)
    if rule.window:
        return (present.truth, present.rung) <= (told.truth, told.rung)
    is_lower = present.truth is Truth.NOT_MET or (present.truth is Truth.MET and present.rung < told.rung)
    left = rule.rungs[present.rung + 1 if present.truth is Truth.MET else 0 : told.rung + 1]
    has_figures = any(isinstance(test, Reached) for rung in left for test in tests_in(rung.test))
    return is_lower and has_figures and not present.may_be


def _next_time(rule: OwnRule, pause: Pause | None, facts: Facts, now: datetime) -> datetime | None:
    """Counts a later check only if it is the next of today's, and those before it have left the day open."""
    today = day_of(now)
    later = next((at for stage in rule.later if (at := datetime.combine(today, stage.at, JST)) > now), None)
    if later and datetime.combine(today, rule.times[0], JST) > now:
        later = None
    times = sorted(rule.times or ([rule.window.opens] if rule.window else []))
    days = (today + timedelta(days=ahead) for ahead in range(_DAYS_AHEAD))

    def counts(at: datetime) -> bool:
        return at > now and applies(rule, at) and not (pause and pause.covers(at))

    if later and counts(later) and is_to_speak(rule, facts, later):
        return later
    return next(filter(counts, (datetime.combine(day, time, JST) for day in days for time in times)), None)
