"""How one of a chat's rules stands, for someone who asks."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from bot.facts.records import Records
from bot.own_rules.appointments import open_span
from bot.own_rules.days import applies
from bot.own_rules.findings import Finding, Occasion, RuleEvent
from bot.own_rules.meaning import Lifted, OwnRule, has_go_ahead, needs_of
from bot.store.own_rules.rules import HeldRule
from criteria.history import DAY, JST, day_of, start_of
from criteria.truth import Truth

_DAYS_AHEAD = 2 * 366  # a short season need not hold one of its weekdays every year
_RESULTS = (Occasion.AT_ITS_TIME, Occasion.WINDOW_CLOSED)


@dataclass(frozen=True)
class RuleState:
    rule: OwnRule
    finding: Finding | None  # of its condition at this moment; None for a daily report
    applies: bool  # today is in its season and one of its weekdays
    live: bool  # it is being judged at this moment, and not only at a time or in a window to come
    next_time: datetime | None  # when it next reports, or its window next opens
    held: Finding | None = None  # the last word, which stands for the rest of its window or until calm has held
    result: RuleEvent | None = None  # today's latest, of a time or a window


def state_of(rule: OwnRule, finding: Finding | None, now: datetime) -> RuleState:
    live = is_live(rule, now)
    return RuleState(rule, finding, live or applies(rule, now), live, None if live else _next_time(rule, now))


def is_live(rule: OwnRule, now: datetime) -> bool:
    if rule.window:
        return open_span(rule, now) is not None
    return not rule.times and applies(rule, now)


def state_of_held(records: Records, held: HeldRule, finding: Finding | None) -> RuleState:
    rule, now = held.rule, records.clock.now()
    state = state_of(rule, finding, now)
    today = start_of(day_of(now))
    events = records.store.own_rules.events(held.chat, max(today, held.since), today + DAY)
    results = [event for event in events if event.name == rule.name and event.occasion in _RESULTS]
    if isinstance(rule.test, Lifted):  # the log also keeps what it answered while it was a check for the warning
        results = [result for result in results if result.finding.lifting]
    is_held = state.live and _last_word_stands(rule, held.standing, finding)
    return replace(state, held=held.standing if is_held else None, result=results[-1] if results else None)


def _last_word_stands(rule: OwnRule, last_word: Finding | None, finding: Finding | None) -> bool:
    told, present = (found.truth if found else None for found in (last_word, finding))
    if rule.window:
        return told is Truth.MET
    is_falling = (told, present) == (Truth.MET, Truth.NOT_MET) and bool(needs_of(rule).stations)
    is_a_lull = (told, present) == (Truth.NOT_MET, Truth.MET) and has_go_ahead(rule.test)
    return is_falling or is_a_lull


def _next_time(rule: OwnRule, now: datetime) -> datetime | None:
    times = sorted(rule.times or ([rule.window.opens] if rule.window else []))
    days = (day_of(now) + timedelta(days=ahead) for ahead in range(_DAYS_AHEAD))
    moments = (datetime.combine(day, time, JST) for day in days for time in times)
    return next((moment for moment in moments if moment > now and applies(rule, moment)), None)
