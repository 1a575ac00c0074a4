"""How a chat is told that a station has reached a criterion, or fallen below it."""

from dataclasses import replace

from bot.delivery.telling import Backlog, Settled, Subscriber, Telling
from bot.feeds.amedas.values import Observed
from bot.preferences import Preferences
from bot.watch.status import Reason, level_in_force
from criteria.hazards import Level


class ObservedTelling(Telling[Observed]):
    status_type = Observed
    reaches_regions = False  # a whole region's would bury its warnings

    def settle(self, subscriber: Subscriber, backlog: Backlog[Observed]) -> Settled[Observed]:
        news, word = super().settle(subscriber, backlog)
        if news is None:
            return None, word
        status, *others = sorted(backlog.highest.values(), key=_telling_order)
        also = tuple(other for other in others if status.level and other.gist == status.gist)
        falls = [move.status for move in backlog.moves if move.reason is Reason.FELL]
        bears_out_a_warning = level_in_force(status.hazard, subscriber.in_force) >= Level.WARNING
        return replace(news, also=also, fallen=falls[-1] if falls else None, soundless=bears_out_a_warning), word

    def leading(self, backlog: Backlog[Observed]) -> Observed:
        return min(backlog.highest.values(), key=_telling_order)

    def is_wanted(self, status: Observed, chosen: Preferences) -> bool:
        return super().is_wanted(status, chosen) and (chosen.undated_frost or not status.undated_frost)


def _telling_order(status: Observed) -> tuple[bool, bool, float, float]:
    """Orders the stations at one level: one with a live reading, then the latest, then the furthest over."""
    margin = status.checks[0].margin if status.checks else None
    return status.quiet and status.level > Level.NONE, status.silent, -status.at.timestamp(), margin or 0
