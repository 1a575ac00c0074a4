"""What a push was worked out from, for a reader that must tell one piece of news from another."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import NamedTuple

from bot.chats import Chat
from bot.delivery.message import id_of
from bot.delivery.news import News
from bot.delivery.owed import Briefing
from bot.store.own_rules.events import LoggedEvent
from bot.watch.status import Bulletin, Change, Issued, Outage, Status, Subject


class PushBasis(NamedTuple):
    """An id holds only what is stored and stays as it is until the push has been recorded, so it outlasts a crash."""

    briefing: Briefing
    states: Mapping[Subject, Status]
    changes: Sequence[Change]  # after the subscription's cursor
    heeds: Callable[[Subject], bool]

    @property
    def in_force(self) -> list[Issued]:
        return [status for status in self.states.values() if isinstance(status, Issued) and status.level]

    def id_of_news(self, news: News) -> str:
        """A state's own time will not do: a reading's moves on while the news stays the same."""
        status, thing = news.status, _thing(news.status)
        moves = [each.status for each in self.changes if _thing(each.status) == thing and self.heeds(each.subject)]
        moved_at = moves[-1].at.timestamp() if moves else None
        return self._id(*map(str, thing), news.before.level, status.level, status.gist, len(moves), moved_at)

    def id_of_standing(self, status: Issued) -> str:
        return self._id(*map(str, _thing(status)), status.level, status.gist, status.at.timestamp())

    def id_of_start(self, *, confirmed: bool) -> str:
        return self._id("started", confirmed)

    def _id(self, *parts: str | float | None) -> str:
        own = self.briefing.subscription
        return id_of(own.chat, own.area, own.since.timestamp(), own.cursor, *parts)


def id_of_event(chat: Chat, logged: LoggedEvent) -> str:
    """SQLite may give a deleted row's number to another."""
    event = logged.event
    return id_of(chat, logged.id, event.name, event.occasion, event.finding.truth, event.finding.at.timestamp())


def _thing(status: Status) -> tuple[Hashable, ...]:
    """What, in one area, the status is of."""
    match status:
        case Issued(issuance=issuance):
            return status.kind, status.hazard or issuance.code, issuance.river
        case Bulletin():
            return status.kind, status.phenomenon, status.title
        case Outage():
            return status.kind, status.rivers_only
    return status.kind, status.hazard
