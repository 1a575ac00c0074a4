"""How a chat is told of warnings, of 気象防災速報, and that they cannot be confirmed."""

from collections.abc import Mapping
from dataclasses import replace

from bot.delivery.news import News
from bot.delivery.telling import UNTOLD, Backlog, Settled, Subscriber, Telling
from bot.watch.spells import OTHER_WIND
from bot.watch.status import Bulletin, Issued, NewsKind, Outage, Reason


class IssuedTelling(Telling[Issued]):
    status_type = Issued

    def settle_area(
        self, subscriber: Subscriber, backlogs: Mapping[str, Backlog[Issued]]
    ) -> dict[str, Settled[Issued]]:
        """Tells 強風 giving way to 風雪 as one piece of news. Told as two, it would begin with an all-clear."""
        winds = {key: other for key, other in OTHER_WIND.items() if key in backlogs and other in backlogs}

        def settle(key: str, subscriber: Subscriber) -> Settled[Issued]:
            was_open = backlogs[key].before.level or backlogs[winds.get(key, key)].before.level
            return self.settle_level(subscriber, backlogs[key], was_open=bool(was_open))

        settled = {key: settle(key, subscriber) for key in backlogs}
        for key, other in winds.items():
            if settled[other][0]:  # a mute must not let half of a switch through
                settled[key] = settle(key, replace(subscriber, muted=False))
        for key, other in winds.items():
            if switch := _as_a_switch(begun=settled[key][0], ended=settled[other][0]):
                settled[key], settled[other] = (switch, settled[key][1]), (None, settled[other][1])
        return settled


def _as_a_switch(begun: News[Issued] | None, ended: News[Issued] | None) -> News[Issued] | None:
    """Joins the two halves. One that came and went untold stays apart, since a send that failed may have arrived."""
    if not (begun and begun.status.level and not begun.before.level):
        return None
    if not (ended and ended.before.level and not ended.status.level):
        return None
    peaks = [peak for peak in (begun.peak, ended.peak) if peak and peak.level > begun.status.level]
    peak = max(peaks, key=lambda status: status.level, default=None)
    return replace(begun, before=ended.before, peak=peak, replaces=ended.status.hazard)


class BulletinTelling(Telling[Bulletin]):
    switched_with = NewsKind.ISSUED
    status_type = Bulletin

    def settle(self, subscriber: Subscriber, backlog: Backlog[Bulletin]) -> Settled[Bulletin]:
        status = self.leading(backlog)
        if status.cancelled and backlog.before.level and backlog.has_moved(Reason.FELL):
            return News(status, backlog.before), UNTOLD  # silent, so a mute need not keep a false alarm standing
        if not status.level or status.until <= subscriber.now:
            return None, UNTOLD
        return self.settle_once(subscriber, backlog)


class OutageTelling(Telling[Outage]):
    status_type = Outage
