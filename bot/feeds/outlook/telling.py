"""How a chat is told what JMA expects: only while that runs ahead of what is in force."""

from bot.delivery.news import News
from bot.delivery.telling import UNTOLD, Backlog, Settled, Subscriber, Telling
from bot.feeds.outlook.values import Expected
from bot.preferences import Preferences
from bot.store.chats import Told
from bot.watch.status import Reason, level_in_force
from criteria.hazards import Level


class ExpectedTelling(Telling[Expected]):
    status_type = Expected
    reaches_regions = False  # a whole region's would bury its warnings

    def settle(self, subscriber: Subscriber, backlog: Backlog[Expected]) -> Settled[Expected]:
        status, before, moves = self.leading(backlog), backlog.before, backlog.moves
        word = Told(status.level, status.gist) if self.is_wanted(status, subscriber.preferences) else UNTOLD
        in_force = level_in_force(status.hazard, subscriber.in_force)
        is_overtaken = status.level > Level.NONE and in_force >= max(status.level, before.level)
        if status.quiet or is_overtaken:
            return None, word if word.level <= before.level else before
        if moves and moves[-1].reason is Reason.ROSE and word.level <= before.level:
            before = UNTOLD  # the last spell ended without a word
        is_withdrawn = status.level < before.level
        if subscriber.muted or word == before or not (word.level or is_withdrawn):
            return None, before
        return News(status, before), word

    def is_wanted(self, status: Expected, chosen: Preferences) -> bool:
        return super().is_wanted(status, chosen) and (status.level >= Level.WARNING or chosen.advisory_outlooks)
