"""What one subscription is owed: the difference between how things stand and what the chat last heard."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from bot.store.chats import Preferences, Subscription, Told, ToldBySubject
from bot.watch.outlook import level_in_force
from bot.watch.status import (
    Bulletin,
    Change,
    EarlyWarning,
    Expected,
    Issued,
    Kind,
    Observed,
    Phenomenon,
    Reason,
    Status,
    Subject,
)
from criteria.hazards import WIND_HAZARDS, Hazard, Level

_Key = tuple[Kind, str]
_UNTOLD = Told(Level.NONE)
_SWITCHED_WITH = {Kind.BULLETIN: Kind.ISSUED, Kind.EARLY_WARNING: Kind.OUTLOOK}  # in /settings
_OTHER_WIND = {
    (Kind.ISSUED, one.value): (Kind.ISSUED, other.value) for one, other in (WIND_HAZARDS, WIND_HAZARDS[::-1])
}


@dataclass(frozen=True)
class News:
    status: Status
    before: Told
    peak: Status | None = None  # a higher level that came and went before the chat could be told
    replaces: Hazard | None = None  # the other wind hazard, of which `before` then speaks
    also: tuple[Observed, ...] = ()  # other stations at the same level
    fallen: Observed | None = None  # the station that explains a fall, which need not be the highest now
    warned: bool = False  # of an observation: JMA's warning for its hazard is in force
    was_muted: bool = False  # it was a mute that kept the peak from the chat

    @property
    def highest(self) -> Level:
        return (self.peak or self.status).level

    @property
    def loud(self) -> bool:
        """Advisory-level news, falls, 早期注意情報, and readings that only bear out a warning arrive without sound."""
        status, before = self.status, self.before
        if self.warned or isinstance(status, EarlyWarning):
            return False
        if self.rings_for_peak:
            return True
        if status.level == before.level >= Level.WARNING and isinstance(status, Issued):
            return self.replaces is not None or not status.has_shrunk_from(before.gist)
        return before.level < status.level >= Level.WARNING

    @property
    def rings_for_peak(self) -> Level | None:
        """The level that was missed, where that is grave and there is no rise to ring for."""
        risen = self.before.level < self.status.level >= Level.WARNING
        return self.peak.level if self.peak and self.peak.level >= Level.DANGER and not risen else None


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
    ledger = _Ledger(preferences, preferences.muted(now), told, in_force, _unheard_warnings(held), now)
    subjects = dict.fromkeys(_key(subject) for subject in (*states, *(change.subject for change in (*changes, *held))))

    def settle(key: _Key, ledger: _Ledger) -> tuple[News | None, Told]:
        standing = {subject: status for subject, status in states.items() if _key(subject) == key and heeds(subject)}
        return ledger.settle(key, standing, [c for c in changes if _key(c.subject) == key and heeds(c.subject)])

    settled = {key: settle(key, ledger) for key in subjects}
    for key, other in _OTHER_WIND.items():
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


def _unheard_warnings(changes: Sequence[Change]) -> dict[_Key, Change]:
    """Each subject's last 警報 among changes made during a mute, unless something graver followed and got through."""
    unheard: dict[_Key, Change] = {}
    for change in changes:
        subject, status, reason = change
        if _is_urgent(status, status.level):
            unheard.pop(_key(subject), None)
        elif isinstance(status, Issued) and status.level is Level.WARNING and reason in (Reason.ROSE, Reason.MISSED):
            unheard[_key(subject)] = change
    return unheard


def _is_urgent(status: Status, level: Level) -> bool:
    """What no mute, filter or minimum may stop."""
    if isinstance(status, Bulletin):
        return status.phenomenon is Phenomenon.RAINBAND
    return status.kind is Kind.OUTAGE or (
        status.kind is Kind.ISSUED and (level >= Level.DANGER or status.hazard is None)
    )


@dataclass(frozen=True)
class _Ledger:
    preferences: Preferences
    muted: bool
    told: ToldBySubject
    in_force: Sequence[Issued]
    unheard: Mapping[_Key, Change]  # because of a mute that has ended
    now: datetime

    def settle(
        self, key: _Key, standing: Mapping[Subject, Status], moves: Sequence[Change]
    ) -> tuple[News | None, Told]:
        """The news on one subject, if any, and the chat's last word on it afterwards."""
        before = self.told.get(key, _UNTOLD)
        unheard = [self.unheard[key]] if key in self.unheard else []
        if not standing and not moves and not unheard:
            return None, _UNTOLD
        if not standing:  # all that is known of it is that it came and went
            last = [*unheard, *moves][-1]
            standing = {last.subject: last.status.model_copy(update={"level": Level.NONE})}
        level = max(status.level for status in standing.values())
        top = {subject: status for subject, status in standing.items() if status.level == level}
        status, *others = sorted(top.values(), key=_telling_order)
        word = Told(level, status.gist)
        if isinstance(status, Expected):
            return self._outlook(status, before, moves)
        if isinstance(status, Bulletin):
            return self._bulletin(status, before, moves)
        if isinstance(status, EarlyWarning):
            return self._early_warning(status, before, moves)
        if status.quiet:
            return None, min(before, word)
        risen = [each.status for each in (*unheard, *moves) if each.reason in (Reason.ROSE, Reason.MISSED)]
        missed = [each for each in risen if each.level > max(level, before.level) and self._lets_through(each)]
        peak = max(missed, key=lambda each: each.level, default=None)
        # A send that failed may still have arrived, so a level that went and came back is said again.
        restated = level > Level.NONE and set(top) <= {
            each.subject for each in moves if each.reason is not Reason.MISSED
        }
        was_open = before.level or self.told.get(_OTHER_WIND.get(key, key), _UNTOLD).level
        closes_a_word = was_open and level != before.level and (not self.muted or _is_urgent(status, before.level))
        if peak or closes_a_word or (level and (word != before or restated) and self._lets_through(status)):
            also = tuple(each for each in others if isinstance(each, Observed) and level and each.gist == status.gist)
            falls = [m.status for m in moves if m.reason is Reason.FELL and isinstance(m.status, Observed)]
            warned = isinstance(status, Observed) and level_in_force(status.hazard, self.in_force) >= Level.WARNING
            fallen, was_muted = falls[-1] if falls else None, any(peak is each.status for each in unheard)
            return News(status, before, peak, also=also, fallen=fallen, warned=warned, was_muted=was_muted), word
        return None, before

    def _outlook(self, status: Expected, before: Told, moves: Sequence[Change]) -> tuple[News | None, Told]:
        word = Told(status.level, status.gist) if self._wants(status) else _UNTOLD
        if status.quiet or Level.NONE < status.level <= level_in_force(status.hazard, self.in_force) >= before.level:
            return None, word if word.level <= before.level else before
        if moves and moves[-1].reason is Reason.ROSE and word.level <= before.level:
            before = _UNTOLD  # the last spell ended without a word
        withdrawn = status.level < before.level
        if self.muted or word == before or not (word.level or withdrawn):
            return None, before
        return News(status, before), word

    def _bulletin(self, status: Bulletin, before: Told, moves: Sequence[Change]) -> tuple[News | None, Told]:
        if status.cancelled and before.level and any(each.reason is Reason.FELL for each in moves):
            return News(status, before), _UNTOLD  # silent, so a mute need not keep a false alarm standing
        if not status.level or status.until <= self.now:
            return None, _UNTOLD
        return self._once(status, before, moves)

    def _early_warning(self, status: EarlyWarning, before: Told, moves: Sequence[Change]) -> tuple[News | None, Told]:
        high = status.level >= Level.WARNING
        if not status.level or not any(each.high == high and self.now < each.end for each in status.chances):
            return None, _UNTOLD
        if level_in_force(status.hazard, self.in_force) >= Level.WARNING:
            return None, Told(status.level, status.gist)  # nor is it news when the warning is lifted
        return self._once(status, before, moves)

    def _once(self, status: Bulletin | EarlyWarning, before: Told, moves: Sequence[Change]) -> tuple[News | None, Told]:
        """For what ends without a word: each edition is told once, and as if it were the first."""
        word = Told(status.level, status.gist)
        if any(each.reason is Reason.ROSE for each in moves):
            before = _UNTOLD  # the chat's last word may be of one that has ended since
        if word.gist == before.gist and word.level <= before.level:
            return None, word
        return (News(status, _UNTOLD), word) if self._lets_through(status) else (None, before)

    def _lets_through(self, status: Status) -> bool:
        return _is_urgent(status, status.level) or (not self.muted and self._wants(status))

    def _wants(self, status: Status) -> bool:
        chosen = self.preferences
        kind = _SWITCHED_WITH.get(status.kind, status.kind)
        if kind in chosen.kinds_off or status.hazard in chosen.hazards_off or status.level < chosen.minimum:
            return False
        if isinstance(status, Expected):
            return status.level >= Level.WARNING or chosen.advisory_outlooks
        if isinstance(status, EarlyWarning):
            return status.level >= Level.WARNING or chosen.medium_chances
        return not (isinstance(status, Observed) and status.undated_frost) or chosen.undated_frost


def _key(subject: Subject) -> _Key:
    return subject.kind, subject.key


def _telling_order(status: Status) -> tuple[bool, bool, float, float]:
    """Among stations at one level: one with a live reading, then the latest, then the furthest over."""
    margins = [check.margin or 0 for check in status.checks[:1]] if isinstance(status, Observed) else []
    return (
        status.quiet and status.level > Level.NONE,
        bool(status.gist),
        -status.at.timestamp(),
        min(margins, default=0),
    )


def _pair_winds(news: dict[_Key, News]) -> None:
    """強風 giving way to 風雪 is one piece of news. Told as two, its first half would read as an all-clear."""
    for key, other in _OTHER_WIND.items():
        begun, ended = news.get(key), news.get(other)
        if begun and ended and begun.status.level and not begun.before.level and not ended.status.level:
            peak = max(filter(None, (begun.peak, ended.peak)), key=lambda each: each.level, default=None)
            peak = peak if peak and peak.level > begun.status.level else None
            replaces = ended.status.hazard if ended.before.level else None
            news[key] = replace(begun, before=ended.before, peak=peak, replaces=replaces)
            del news[other]
