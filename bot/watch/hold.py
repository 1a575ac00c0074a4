"""A rise counts at once, and a fall only once it has held. Observations and a chat's own rules both go by this."""

from datetime import datetime, timedelta

from criteria.conditions import Frozen
from criteria.history import DAY, STEP, day_of, start_of
from criteria.truth import Truth

HOLD = timedelta(minutes=30)


class Hold(Frozen):
    """A limit that has been met, and counts as met until its fall has held. It is stored."""

    last_met: datetime
    below_since: datetime | None = None


def hold_after(old: Hold | None, truth: Truth, measured_at: datetime, *, daily: bool) -> Hold | None:
    """Returns the hold after a reading, or None if the limit was never met or its fall has now held."""
    if truth is Truth.MET:
        return Hold(last_met=measured_at)
    if old is None:
        return None
    if truth is Truth.UNKNOWN:
        return Hold(last_met=old.last_met)  # it breaks a fall that was being timed
    since = old.below_since or measured_at
    # A day's figure starts afresh at midnight, so only a whole day without meeting the limit is a fall.
    held_at = start_of(day_of(old.last_met)) + 2 * DAY - STEP if daily else since + HOLD
    return None if measured_at >= held_at else Hold(last_met=old.last_met, below_since=since)
