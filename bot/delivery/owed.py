"""What one subscription is owed: the difference between how things stand and what the chat last heard."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from bot.delivery.ledger import OTHER_WIND, Key, Ledger, is_urgent
from bot.delivery.news import News
from bot.preferences import Preferences
from bot.store.chats import Subscription, Told, ToldBySubject
from bot.watch.status import (
    Change,
    Issued,
    Kind,
    Reason,
    Status,
    Subject,
)
from criteria.hazards import Level


@dataclass(frozen=True)
class Briefing:
    subscription: Subscription
    news: tuple[News, ...]
    told: ToldBySubject  # what the chat will have heard once this is sent
    settles_something: bool  # even with no news, the chat's record has to move on
    held_after: int | None  # for the subscription, once this is sent

    @property
    def greeting(self) -> bool:
        return self.subscription.cursor is None

    @property
    def loud(self) -> bool:
        levels = (word.level for (kind, _), word in self.told.items() if kind is not Kind.EARLY_WARNING)
        return any(each.loud for each in self.news) or (self.greeting and any(each >= Level.WARNING for each in levels))


def owed(
    subscription: Subscription,
    preferences: Preferences,
    told: ToldBySubject,
    states: Mapping[Subject, Status],
    changes: Sequence[Change],
    held: Sequence[Change],
    heeds: Callable[[Subject], bool],
    now: datetime,
) -> Briefing:
    """`changes` are those after the subscription's cursor, and `heeds` says which stations the chat uses.

    `held` are those since a mute that has now ended first kept a warning back.
    """
    greeting = subscription.cursor is None
    in_force = [status for status in states.values() if isinstance(status, Issued) and status.level]
    told = {} if greeting else told
    moved = bool(changes)
    changes, held = _since(subscription, changes), _since(subscription, held)
    ledger = Ledger(preferences, preferences.muted(now), told, in_force, _unheard_warnings(held), now)
    subjects = dict.fromkeys(_key(subject) for subject in (*states, *(change.subject for change in (*changes, *held))))

    def settle(key: Key, ledger: Ledger) -> tuple[News | None, Told]:
        standing = {subject: status for subject, status in states.items() if _key(subject) == key and heeds(subject)}
        return ledger.settle(key, standing, [c for c in changes if _key(c.subject) == key and heeds(c.subject)])

    settled = {key: settle(key, ledger) for key in subjects}
    for key, other in OTHER_WIND.items():
        if key in settled and other in settled and settled[other][0]:  # a mute must not let half of a switch through
            settled[key] = settle(key, replace(ledger, muted=False))
    # The greeting itself lists what is in force.
    news = {key: item for key, (item, _) in settled.items() if item and not (greeting and key[0] is Kind.ISSUED)}
    _pair_winds(news)
    after = {key: word for key, (_, word) in settled.items() if word.level}
    held_after = subscription.held_after if ledger.muted and not greeting else None
    if held_after is None and ledger.muted and _unheard_warnings(changes):
        held_after = subscription.cursor
    settles_something = moved or after != told or held_after != subscription.held_after
    return Briefing(subscription, tuple(news.values()), after, settles_something, held_after)


def _since(subscription: Subscription, changes: Sequence[Change]) -> list[Change]:
    return [each for each in changes if each.reason is not Reason.MISSED or each.status.at >= subscription.since]


def _unheard_warnings(changes: Sequence[Change]) -> dict[Key, Change]:
    """Each subject's last 警報 among changes made during a mute, unless something graver followed and got through."""
    unheard: dict[Key, Change] = {}
    for change in changes:
        subject, status, reason = change
        if is_urgent(status, status.level):
            unheard.pop(_key(subject), None)
        elif isinstance(status, Issued) and status.level is Level.WARNING and reason in (Reason.ROSE, Reason.MISSED):
            unheard[_key(subject)] = change
    return unheard


def _key(subject: Subject) -> Key:
    return subject.kind, subject.key


def _pair_winds(news: dict[Key, News]) -> None:
    """強風 giving way to 風雪 is one piece of news. Told as two, its first half would read as an all-clear.

    One that came and went untold stays apart and is said to be over, since a send that failed may still have arrived.
    """
    for key, other in OTHER_WIND.items():
        begun, ended = news.get(key), news.get(other)
        has_begun = begun and begun.status.level and not begun.before.level
        has_ended = ended and ended.before.level and not ended.status.level
        if begun and ended and has_begun and has_ended:
            peak = max(filter(None, (begun.peak, ended.peak)), key=lambda each: each.level, default=None)
            peak = peak if peak and peak.level > begun.status.level else None
            news[key] = replace(begun, before=ended.before, peak=peak, replaces=ended.status.hazard)
            del news[other]
