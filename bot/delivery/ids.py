"""The ids by which a program that reads pushes tells one piece of news from another.

An id holds only what is stored and stays as it is until the push has been recorded, so it outlasts a crash.
"""

from bot.chats import Chat
from bot.delivery.message import id_of
from bot.delivery.news import News
from bot.delivery.owed import Briefing
from bot.store.own_rules.events import LoggedEvent
from bot.watch.status import Issued, Status


def id_of_news(briefing: Briefing, news: News) -> str:
    """Goes by the time of the last change, since a reading's own time moves on while the news stays the same."""
    status, record, thing = news.status, briefing.record, _thing(news.status)
    moves = [move.status for move in record.changes if _thing(move.status) == thing and record.heeds(move.subject)]
    moved_at = moves[-1].at.timestamp() if moves else None
    return _id(briefing, *thing, news.before.level, status.level, status.gist, len(moves), moved_at)


def id_of_standing(briefing: Briefing, status: Issued) -> str:
    return _id(briefing, *_thing(status), status.level, status.gist, status.at.timestamp())


def id_of_start(briefing: Briefing, *, confirmed: bool) -> str:
    return _id(briefing, "started", confirmed)


def id_of_event(chat: Chat, logged: LoggedEvent) -> str:
    """Holds more than the row's number, which SQLite may give to another once the row is deleted."""
    event = logged.event
    return id_of(chat, logged.id, event.name, event.occasion, event.finding.truth, event.finding.at.timestamp())


def _id(briefing: Briefing, *parts: str | float | None) -> str:
    subscription = briefing.subscription
    return id_of(subscription.chat, subscription.area, subscription.since.timestamp(), subscription.cursor, *parts)


def _thing(status: Status) -> list[str]:
    return [str(part) for part in (status.kind, *status.identity)]
