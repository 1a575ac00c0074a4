"""What a rule would have said over some past time, found by taking it through the same course as a rule that is set."""

from datetime import datetime
from itertools import pairwise
from typing import NamedTuple

from bot.own_rules import appointments
from bot.own_rules.course import Moment, advance
from bot.own_rules.facts import Facts
from bot.own_rules.findings import Finding
from bot.own_rules.judging import truths_within
from bot.own_rules.meaning import Lifted, OwnRule, needs_of
from bot.own_rules.standing import Standing
from criteria.history import DAY, STEP, day_of, on_the_hour, start_of
from criteria.truth import Truth


class Replay(NamedTuple):
    said: list[Finding]  # oldest first
    has_gaps: bool  # at some time it could not be judged


def replay(rule: OwnRule, facts: Facts, start: datetime, end: datetime) -> Replay:
    standing = Standing(settled_until=start - STEP)
    said: list[Finding] = []
    has_gaps = False
    for now in _moments(rule, facts, start, end):
        moment = Moment(now, facts, facts, now, now, start, in_outage=lambda _: True)  # so a gap is told at once
        judgement = advance(rule, standing, moment)
        standing = judgement.standing.model_copy(update={"judged": None})  # so it looks back for nothing missed
        said += [event.finding for event in judgement.events]
        words = [*(event.finding for event in judgement.events), *filter(None, [standing.finding])]
        has_gaps |= bool(standing.unknown_since) or any(word.truth is Truth.UNKNOWN or word.may_be for word in words)
    return Replay(said, has_gaps)


def _moments(rule: OwnRule, facts: Facts, start: datetime, end: datetime) -> list[datetime]:
    """Returns the times at which the rule can have something to say."""
    days = [start_of(day_of(start) + DAY * number) for number in range((day_of(end) - day_of(start)).days + 1)]
    moments = {owed.at for day in days for owed in appointments.owed_between(rule, day - STEP, day + DAY)}
    if not rule.times:
        moments |= {start, end, *days}
        moments |= {appointments.next_opening(rule.window, day) for day in days} if rule.window else set()
        for rung in rule.rungs:
            course = truths_within(rung.test.test if isinstance(rung.test, Lifted) else rung.test, facts, start, end)
            moments |= {after.at for before, after in pairwise(course) if after.truth is not before.truth}
        if needs_of(rule).stations:  # a fall counts once it has held
            moments |= {on_the_hour(start) + STEP * step for step in range((end - on_the_hour(start)) // STEP + 1)}
    return sorted(moment for moment in moments if start <= moment <= end)
