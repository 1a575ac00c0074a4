"""Follows one rule through time, without a store or a chat."""

from bot.own_rules.course import Moment, advance
from bot.own_rules.standing import Standing
from tests.own_rules.builders import own_rule
from tests.own_rules.timeline import LONG_AGO
from tests.world import MINUTE, START


def at(minutes):
    return START + minutes * MINUTE


class Judge:
    """Judges one rule again and again, and serves each catch-up that it asks for."""

    def __init__(self, test):
        self.rule, self.standing = own_rule(test), Standing(settled_until=START)
        self.catch_ups, self.due = [], None

    def __call__(self, minutes, facts):
        now, caught_up = at(minutes), max(self.catch_ups, default=None)
        step = advance(self.rule, self.standing, Moment(now, facts, facts, now, caught_up, LONG_AGO, lambda _: True))
        self.standing, self.due = step.standing, step.due - now
        self.catch_ups += [now] if step.lacks_history else []
        return [(event.finding.truth, event.finding.at) for event in step.events]
