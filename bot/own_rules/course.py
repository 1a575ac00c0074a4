"""Takes a rule's old standing, the facts and the time, and gives its new standing and what its chat must hear."""

from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from bot.own_rules import appointments, ladders, lifting
from bot.own_rules.appointments import Appointment
from bot.own_rules.days import applies
from bot.own_rules.facts import Facts
from bot.own_rules.findings import Finding, LiftState, Occasion, OutOfSeason, RuleEvent
from bot.own_rules.holding import holds_after, is_held_back, is_held_up
from bot.own_rules.judging import judge, met_within
from bot.own_rules.meaning import Lifted, OwnRule, Rung, Test, has_go_ahead, needs_of, tests_of
from bot.own_rules.missed import look_back
from bot.own_rules.naming import on_its_days
from bot.own_rules.standing import Reported, Standing
from bot.own_rules.turns import moments_of, turns_with_time
from bot.watch.outage import OUTAGE_AFTER
from criteria.history import DAY, HOUR, STEP, day_of, start_of
from criteria.truth import Truth

LATE_AFTER = timedelta(minutes=2)
CORRECTED_WITHIN = HOUR  # JMA's cache is a minute behind, and a reading comes up to ten minutes after its time

_INSTANT = timedelta(microseconds=1)
_SOON = timedelta(seconds=30)
_LOWEST_RUNG = (Truth.MET, 0)


class Moment(NamedTuple):
    """What a judgement goes by."""

    now: datetime
    facts: Facts
    fresh_facts: Facts  # the same, but sure of no warning, or lack of one, after they were last confirmed
    seen_until: datetime  # the warnings have been asked for since then, so the times up to it can be answered
    caught_up: datetime | None  # the history has been asked for up to here, so missed times can be answered too
    running_since: datetime
    in_outage: Callable[[str], bool]  # of an area
    sure_of_time: bool = True

    def is_late(self, at: datetime) -> bool:
        return at < self.running_since or self.now - at > LATE_AFTER

    def has_history_of(self, at: datetime) -> bool:
        return self.caught_up is not None and at <= self.caught_up


class Judgement(NamedTuple):
    standing: Standing
    events: list[RuleEvent]
    due: datetime  # when to judge it again, even if nothing happens
    appointment: datetime | None
    lacks_history: bool  # a time that was missed waits for the catch-up


def advance(rule: OwnRule, standing: Standing, moment: Moment) -> Judgement:
    standing = _with_the_clock(standing, moment)
    standing, corrections = _corrected(rule, standing, moment)
    owed = appointments.owed_between(rule, standing.settled_until, moment.seen_until)
    lacks_history = any(moment.is_late(at) and not moment.has_history_of(at) for at, _ in owed)
    reports: list[RuleEvent] = []
    if not lacks_history:
        standing, reports = _reported(rule, standing, owed, moment)
    appointment = appointments.next_after(rule, standing.settled_until)
    owes_a_result = appointment is not None and appointment <= moment.now  # the last window's comes first
    is_waiting = lacks_history or owes_a_result
    changes: list[RuleEvent] = []
    if isinstance(rule.test, Lifted) and not rule.times:
        standing, changes = _until_lifted(rule, rule.test, standing, moment)
    elif (test := rule.any_rung) and not rule.times and not is_waiting:
        follow = _within_window if rule.window else _all_the_time
        standing, changes = follow(rule, test, standing, moment)
    events = [*corrections, *reports, *changes]
    lacks_history = lacks_history or _awaits_backlog(standing, moment)
    due = moment.now if lacks_history else _due(rule, standing, moment.facts, moment.now)
    standing = standing.model_copy(update={"judged": moment.now})
    return Judgement(standing, events, due, appointment, lacks_history)


def stands(rule: OwnRule, facts: Facts, at: datetime) -> Finding:
    """Judges a rule with no memory of how it stood before. A daily report has no condition, and is never met."""
    if rule.test is None:
        return Finding(truth=Truth.NOT_MET, at=at)
    span = appointments.open_span(rule, at)
    if span is None and not applies(rule, at):
        return Finding(truth=Truth.NOT_MET, at=at, evidence=(OutOfSeason(),))

    def judged(test: Test) -> Finding:
        so_far = met_within(test, facts, span.opens, at) if span else None
        return so_far if so_far and so_far.truth is Truth.MET else judge(test, facts, at)

    return _on_its_ladder(rule, judged)


def _on_its_ladder(rule: OwnRule, judged: Callable[[Test], Finding]) -> Finding:
    return ladders.on_ladder(rule.rungs, rule.otherwise, judged)


def _with_the_clock(standing: Standing, moment: Moment) -> Standing:
    """Starts afresh if the rule was settled up to a time that was never real. No other step back repeats a report."""
    ahead = standing.settled_until - moment.now
    if ahead > DAY or (standing.on_a_guess and moment.sure_of_time and ahead > LATE_AFTER):
        return Standing(finding=standing.finding, settled_until=moment.now)
    return standing


def _reported(
    rule: OwnRule, standing: Standing, owed: list[Appointment], moment: Moment
) -> tuple[Standing, list[RuleEvent]]:
    if moment.seen_until <= standing.settled_until:
        return standing, []
    events = []
    for appointment in owed:
        if not ladders.is_to_speak(rule, moment.fresh_facts, appointment.at):
            continue
        said = standing.finding if _is_of_window(standing.finding, rule, appointment.at - _INSTANT) else None
        finding = _answer(rule, appointment, moment)
        if said and _height(said) >= max(_height(finding), _LOWEST_RUNG):
            finding = said.model_copy(update={"at": appointment.at})
        events.append(_event(rule, appointment.occasion, finding, said, late=moment.is_late(appointment.at)))
        reported = Reported(
            at=appointment.at,
            occasion=appointment.occasion,
            truth=finding.truth,
            said=moment.now,
            lift_state=finding.lift_state,
            rung=finding.rung,
            outcome=finding.outcome,
        )
        standing = Standing(settled_until=appointment.at, reported=reported)
    settled = {"settled_until": moment.seen_until, "on_a_guess": not moment.sure_of_time}
    return standing.model_copy(update=settled), events


def _corrected(rule: OwnRule, standing: Standing, moment: Moment) -> tuple[Standing, list[RuleEvent]]:
    """Gives an answer again if it was unknown, or if later news of the same time has overturned it."""
    old = standing.reported
    if old is None:
        return standing, []
    if moment.now - old.said > CORRECTED_WITHIN:
        return standing.model_copy(update={"reported": None}), []
    if rule.window and old.truth is Truth.MET:  # once met within it, a rule stays met
        return standing, []
    finding = _answer(rule, Appointment(old.at, old.occasion), moment)
    is_the_same = (finding.truth, finding.lift_state, finding.rung) == (old.truth, old.lift_state, old.rung)
    is_no_surer = finding.truth is Truth.UNKNOWN and old.lift_state is not LiftState.UNCONFIRMED
    if is_the_same or is_no_surer:
        return standing, []
    said = Finding(truth=old.truth, at=old.at, rung=old.rung, outcome=old.outcome)
    event = _event(rule, old.occasion, finding, said).model_copy(update={"corrects": True})
    answer = {
        "truth": finding.truth,
        "lift_state": finding.lift_state,
        "rung": finding.rung,
        "outcome": finding.outcome,
    }
    reported = old.model_copy(update=answer)
    return standing.model_copy(update={"reported": reported}), [event]


def _answer(rule: OwnRule, appointment: Appointment, moment: Moment) -> Finding:
    at = appointment.at
    if rule.test is None:
        return stands(rule, moment.facts, at)
    facts = moment.fresh_facts
    if span := appointments.open_span(rule, at - _INSTANT):
        return _on_its_ladder(rule, lambda test: met_within(test, facts, span.opens, at)).model_copy(update={"at": at})
    if stage := ladders.later_check_at(rule, at):
        return ladders.checked(stage, facts, at)
    return _on_its_ladder(rule, lambda test: judge(test, facts, at))


def _within_window(rule: OwnRule, test: Test, standing: Standing, moment: Moment) -> tuple[Standing, list[RuleEvent]]:
    if standing.finding and not _is_of_window(standing.finding, rule, moment.now):
        standing = standing.model_copy(update={"finding": None, "unknown_since": None})
    last = standing.finding
    if _height(last) == (Truth.MET, len(rule.higher)) or not appointments.open_span(rule, moment.now):
        return standing, []
    finding = stands(rule, moment.facts, moment.now)
    if _truth(standing) is Truth.MET and _height(finding) <= _height(last):
        return standing, []
    return _follow(rule, standing, finding, moment)


def _all_the_time(rule: OwnRule, test: Test, standing: Standing, moment: Moment) -> tuple[Standing, list[RuleEvent]]:
    facts, now = moment.facts, moment.now
    finding = stands(rule, facts, now)
    was_met = _truth(standing) is Truth.MET
    standing, missed = look_back(on_its_days(rule, test), standing, finding, facts)
    if missed:
        missed = stands(rule, facts, missed.at)
        met = _event(rule, Occasion.CHANGED, missed, standing.finding, late=True)
        over = _event(rule, Occasion.CHANGED, finding, missed)
        return standing.model_copy(update={"finding": finding, "unknown_since": None}), [met, over]
    is_met_again = _truth(standing) is Truth.NOT_MET and finding.truth is Truth.MET
    if is_met_again and has_go_ahead(test) and is_held_back(test, facts, now):
        return standing.model_copy(update={"unknown_since": None}), []
    is_live = applies(rule, now) and (was_met or finding.truth is Truth.MET)
    holds = holds_after(test, standing.holds, facts, now) if is_live else {}
    if holds != standing.holds:  # a copy costs as much as judging a warning
        standing = standing.model_copy(update={"holds": holds})
    left = _rungs_left(rule, standing.finding, finding)
    if holds and any(is_held_up(rung.test, holds, facts, now) for rung in left if _has_fallen(rung, facts, now)):
        return standing.model_copy(update={"unknown_since": None}), []
    may_still_stand = finding.truth is Truth.MET and not all(_has_fallen(rung, facts, now) for rung in left)
    if may_still_stand and (since := _too_fresh_to_say(rule, standing, moment)):
        return standing.model_copy(update={"unknown_since": since}), []
    return _follow(rule, standing, finding, moment)


def _rungs_left(rule: OwnRule, last: Finding | None, present: Finding) -> Sequence[Rung]:
    """Returns the rungs that the rule steps down from, if it is known to stand lower than the chat last heard."""
    if last is None or last.truth is not Truth.MET or present.truth is Truth.UNKNOWN:
        return ()
    return rule.rungs[present.rung + 1 if present.truth is Truth.MET else 0 : last.rung + 1]


def _has_fallen(rung: Rung, facts: Facts, now: datetime) -> bool:
    return judge(rung.test, facts, now).truth is Truth.NOT_MET


def _until_lifted(rule: OwnRule, test: Lifted, standing: Standing, moment: Moment) -> tuple[Standing, list[RuleEvent]]:
    found = lifting.next_word(test, standing.finding, moment.facts, moment.now)
    if found is None:
        return standing, []
    word = _on_its_ladder(rule, lambda _: found)
    if word.lift_state is LiftState.UNCONFIRMED and (since := _too_fresh_to_say(rule, standing, moment)):
        return standing.model_copy(update={"unknown_since": since}), []
    is_told = applies(rule, moment.now) and lifting.is_news(word, standing.finding)
    events = [_event(rule, Occasion.LIFTING, word, standing.finding)] if is_told else []
    return standing.model_copy(update={"finding": word, "unknown_since": None}), events


def _too_fresh_to_say(rule: OwnRule, standing: Standing, moment: Moment) -> datetime | None:
    """Returns since when a rule has been unknown, unless that has been said or is now to be."""
    since = min(standing.unknown_since or moment.now, moment.now)
    has_had_its_grace = moment.now - since >= OUTAGE_AFTER or any(map(moment.in_outage, needs_of(rule).areas))
    return None if _truth(standing) is Truth.UNKNOWN or has_had_its_grace else since


def _awaits_backlog(standing: Standing, moment: Moment) -> bool:
    """Says whether a gap has ended, and what JMA has of it has not yet been asked for."""
    gap = standing.unwatched
    return gap is not None and not _is_unknown(standing) and not moment.has_history_of(gap[1])


def _is_unknown(standing: Standing) -> bool:
    """Says whether the present is unknown, and not only whether a warning stood earlier in the day."""
    is_of_the_past = standing.finding is not None and standing.finding.lift_state is LiftState.NOT_IN_FORCE
    return standing.unknown_since is not None or (_truth(standing) is Truth.UNKNOWN and not is_of_the_past)


def _follow(rule: OwnRule, standing: Standing, finding: Finding, moment: Moment) -> tuple[Standing, list[RuleEvent]]:
    before = standing.finding
    if finding.truth is Truth.UNKNOWN and (since := _too_fresh_to_say(rule, standing, moment)):
        return standing.model_copy(update={"unknown_since": since}), []
    standing = standing.model_copy(update={"finding": finding, "unknown_since": None})
    if _height(finding) == _height(before) and not _is_now_sure(before, finding):
        return standing, []
    return standing, [_event(rule, Occasion.CHANGED, finding, before, late=moment.is_late(finding.at))]


def _is_of_window(finding: Finding | None, rule: OwnRule, at: datetime) -> bool:
    """Says whether it was found in the window that is open at a time."""
    span = appointments.open_span(rule, at)
    return finding is not None and span is not None and span.opens <= finding.at < span.closes


def _height(finding: Finding | None) -> tuple[Truth, int]:
    """Orders findings from not met up to the top rung. A rule of which nothing has been said is not met."""
    return (finding.truth, finding.rung) if finding else (Truth.NOT_MET, 0)


def _is_now_sure(before: Finding | None, finding: Finding) -> bool:
    """Says whether a rung that was told as the least that holds has turned out to be the highest."""
    return before is not None and finding.truth is Truth.MET and bool(before.may_be) and not finding.may_be


def _truth(standing: Standing) -> Truth | None:
    return standing.finding.truth if standing.finding else None


def _event(
    rule: OwnRule, occasion: Occasion, finding: Finding, before: Finding | None, *, late: bool = False
) -> RuleEvent:
    areas = tuple(dict.fromkeys(area for place in rule.places for area in place.areas))
    stage = ladders.later_check_at(rule, finding.at)
    return RuleEvent(
        name=rule.name,
        occasion=occasion,
        finding=finding,
        before=before.truth if before else None,
        late=late,
        window=rule.window,
        areas=areas,
        is_go_ahead=has_go_ahead(stage.rungs[finding.rung].test if stage else rule.test),
        rung_before=before.rung if before else 0,
        outcome_before=before.outcome if before else "",
        is_later_check=stage is not None,
        next_check=ladders.next_check(rule, finding),
    )


def _due(rule: OwnRule, standing: Standing, facts: Facts, now: datetime) -> datetime:
    """Returns when to judge again. Days turn at midnight, and a reading goes stale without anything arriving."""
    times = [start_of(day_of(now) + DAY)]
    if rule.window:
        times.append(appointments.next_opening(rule.window, now))
    for test in () if rule.times else reversed(list(tests_of(rule))):  # a figure first cuts the search short
        if test.kind == "reached":
            times.append(now + STEP)
        if turns_with_time(test):
            times.append(moments_of(test, facts, now, min(times))[1])
    if _is_unknown(standing) or standing.unwatched or (standing.reported and standing.reported.truth is Truth.UNKNOWN):
        times.append(now + _SOON)  # a recovery need not change anything else
    return min(times)
