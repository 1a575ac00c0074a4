"""A rule's figure at any moment: that of the station's latest reading, while it is fresh."""

from datetime import datetime

from bot.own_rules.meaning import Reset
from bot.watch.assessment import STALE_AFTER
from criteria.history import STEP, History, Measurement
from criteria.measuring import measure, source_of
from criteria.quantities import Method, Quantity
from criteria.spans import USUAL_LULL, Lull, round_down


def latest_figure(history: History, quantity: Quantity, at: datetime, reset: Reset | None = None) -> Measurement | None:
    """Returns the quantity as of the latest reading up to `at`, or None if that is missing or stale."""
    latest = _latest_time(history, source_of(quantity), at)
    if quantity.method is Method.WHOLE_DAYS:
        # They need no fresh reading. But until that of 24:00 comes, the day before is not over.
        latest = latest or at
    return measure(history, quantity, latest, lull_of(reset)) if latest else None


def lull_of(reset: Reset | None) -> Lull:
    return Lull(reset.hours, reset.at_most) if reset else USUAL_LULL


def _latest_time(history: History, quantity: Quantity, at: datetime) -> datetime | None:
    time = round_down(at, STEP)
    while at - time <= STALE_AFTER:
        if found := history.reported(quantity, round_down(time, quantity.step)):
            return found.at
        time -= STEP
    return None
