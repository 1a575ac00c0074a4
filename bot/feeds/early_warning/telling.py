"""How a chat is told of 早期注意情報: each 高 or 中 once, and without sound."""

from bot.delivery.telling import UNTOLD, Backlog, Settled, Subscriber, Telling
from bot.feeds.early_warning.values import EarlyWarning
from bot.preferences import Preferences
from bot.store.chats import Told
from bot.watch.status import NewsKind, level_in_force
from criteria.hazards import Level


class EarlyWarningTelling(Telling[EarlyWarning]):
    switched_with = NewsKind.OUTLOOK
    status_type = EarlyWarning
    can_ring = False

    def settle(self, subscriber: Subscriber, backlog: Backlog[EarlyWarning]) -> Settled[EarlyWarning]:
        status = self.leading(backlog)
        high = status.level >= Level.WARNING
        is_ahead = any(chance.high == high and subscriber.now < chance.end for chance in status.chances)
        if not status.level or not is_ahead:
            return None, UNTOLD
        if level_in_force(status.hazard, subscriber.in_force) >= Level.WARNING:
            return None, Told(status.level, status.gist)  # nor is it news when the warning is lifted
        return self.settle_once(subscriber, backlog)

    def is_wanted(self, status: EarlyWarning, chosen: Preferences) -> bool:
        return super().is_wanted(status, chosen) and (status.level >= Level.WARNING or chosen.medium_chances)
