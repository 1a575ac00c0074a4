"""A rule that an admin has paused is neither judged nor reported, and takes up again with no memory."""

from datetime import datetime, timedelta
from typing import NamedTuple

from bot.own_rules.course import stands
from bot.own_rules.facts import Facts
from bot.own_rules.meaning import Lifted, OwnRule
from bot.own_rules.standing import Standing

LONGEST_PAUSE = timedelta(days=366)  # from now to its end


class Pause(NamedTuple):
    begins: datetime | None  # None for at once, and for one that has begun
    ends: datetime

    def has_begun(self, now: datetime) -> bool:
        return self.begins is None or self.begins <= now

    def covers(self, now: datetime) -> bool:
        return self.has_begun(now) and now < self.ends


def standing_after(pause: Pause, rule: OwnRule, facts: Facts) -> Standing:
    """Returns a standing that owes nothing from before the pause's end, and all from then on."""
    is_awaiting_a_lifting = isinstance(rule.test, Lifted) and not rule.times
    finding = stands(rule, facts, pause.ends) if is_awaiting_a_lifting else None
    # A time of day at the very end is owed, but not the result of a window that closes then.
    settled = pause.ends if rule.window else pause.ends - timedelta.resolution
    return Standing(finding=finding, settled_until=settled, judged=pause.ends)
