"""What one subscription is owed: the difference between how things stand and what the chat last heard."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from bot.delivery.news import News
from bot.delivery.telling import UNTOLD, Backlog, Settled, Subscriber, Telling
from bot.preferences import Preferences
from bot.store.chats import Subscription, ToldBySubject
from bot.watch.status import Change, Issued, NewsKind, Reason, Status, Subject
from criteria.hazards import Level

Tellings = Mapping[NewsKind, Telling[Any]]


@dataclass(frozen=True)
class AreaRecord:
    """What is stored of one area, as it concerns one subscription."""

    told: ToldBySubject
    states: Mapping[Subject, Status]
    changes: Sequence[Change]  # after the subscription's cursor
    held: Sequence[Change]  # since a mute that has now ended first kept a warning back
    heeds: Callable[[Subject], bool]  # it leaves out the stations that the chat does not use

    @property
    def in_force(self) -> list[Issued]:
        return [status for status in self.states.values() if isinstance(status, Issued) and status.level]


@dataclass(frozen=True)
class Briefing:
    subscription: Subscription
    record: AreaRecord  # that it was worked out from
    news: tuple[News, ...]
    told: ToldBySubject  # what the chat will have heard once this is sent
    loud: bool
    settles_something: bool  # even with no news, the chat's record has to move on
    held_after: int | None  # for the subscription, once this is sent

    @property
    def greeting(self) -> bool:
        return self.subscription.cursor is None


def owed(
    subscription: Subscription, preferences: Preferences, record: AreaRecord, tellings: Tellings, now: datetime
) -> Briefing:
    greeting = subscription.cursor is None
    subscriber = Subscriber(preferences, preferences.muted(now), record.in_force, now)
    before = {} if greeting else record.told
    settled: dict[tuple[NewsKind, str], Settled[Status]] = {}
    for kind, backlogs in _backlogs(subscription, before, record).items():
        settled |= {(kind, key): result for key, result in tellings[kind].settle_area(subscriber, backlogs).items()}
    # The greeting itself lists what is in force.
    news = [news for (kind, _), (news, _) in settled.items() if news and not (greeting and kind is NewsKind.ISSUED)]
    told = {key: word for key, (_, word) in settled.items() if word.level}
    loud = any(piece.loud for piece in news) or (greeting and _has_a_warning(told, tellings))
    held_after = _held_after(subscription, record.changes) if subscriber.muted else None
    settles_something = bool(record.changes) or told != before or held_after != subscription.held_after
    return Briefing(subscription, record, tuple(news), told, loud, settles_something, held_after)


def _backlogs(
    subscription: Subscription, told: ToldBySubject, record: AreaRecord
) -> dict[NewsKind, dict[str, Backlog[Status]]]:
    """Returns, by kind and key, each thing that stands, has moved or was kept from the chat."""
    unheard = _unheard_warnings(_since(subscription, record.held))
    standing: dict[tuple[NewsKind, str], dict[Subject, Status]] = {}
    moves: dict[tuple[NewsKind, str], list[Change]] = {}
    for subject, status in record.states.items():
        if record.heeds(subject):
            standing.setdefault(_key(subject), {})[subject] = status
    for change in _since(subscription, record.changes):
        if record.heeds(change.subject):
            moves.setdefault(_key(change.subject), []).append(change)
    backlogs: dict[NewsKind, dict[str, Backlog[Status]]] = {}
    for key in dict.fromkeys((*standing, *moves, *unheard)):
        backlog = Backlog(told.get(key, UNTOLD), standing.get(key, {}), moves.get(key, ()), unheard.get(key))
        backlogs.setdefault(key[0], {})[key[1]] = backlog
    return backlogs


def _has_a_warning(told: ToldBySubject, tellings: Tellings) -> bool:
    return any(word.level >= Level.WARNING and tellings[kind].can_ring for (kind, _), word in told.items())


def _held_after(subscription: Subscription, changes: Sequence[Change]) -> int | None:
    """Returns, for a chat that is muted, the cursor after which a warning was first kept from it."""
    if subscription.cursor is not None and subscription.held_after is not None:
        return subscription.held_after
    return subscription.cursor if _unheard_warnings(_since(subscription, changes)) else None


def _since(subscription: Subscription, changes: Sequence[Change]) -> list[Change]:
    return [
        change for change in changes if change.reason is not Reason.MISSED or change.status.at >= subscription.since
    ]


def _unheard_warnings(changes: Sequence[Change]) -> dict[tuple[NewsKind, str], Change]:
    """Returns each subject's last 警報 among changes made during a mute, unless something graver got through later."""
    unheard: dict[tuple[NewsKind, str], Change] = {}
    for change in changes:
        subject, status, reason = change
        if status.is_urgent(status.level):
            unheard.pop(_key(subject), None)
        elif (
            subject.kind is NewsKind.ISSUED and status.level is Level.WARNING and reason in (Reason.ROSE, Reason.MISSED)
        ):
            unheard[_key(subject)] = change
    return unheard


def _key(subject: Subject) -> tuple[NewsKind, str]:
    return subject.kind, subject.key
