"""Whether a chat is told of a subject: its last word is set against how that stands, under its mutes and filters."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import ClassVar, Generic, TypeVar

from bot.delivery.news import News
from bot.preferences import Preferences
from bot.store.chats import Told
from bot.watch.status import Change, Issued, NewsKind, Reason, Status, Subject
from criteria.hazards import Level

S = TypeVar("S", bound=Status)

UNTOLD = Told(Level.NONE)


@dataclass(frozen=True)
class Subscriber:
    """A chat as it stands towards one area."""

    preferences: Preferences
    muted: bool
    in_force: Sequence[Issued]
    now: datetime


@dataclass(frozen=True)
class Backlog(Generic[S]):
    """All that bears on one hazard, or river, of one kind of news. It has several subjects if it has stations."""

    before: Told  # the chat's last word on it
    standing: Mapping[Subject, S]
    moves: Sequence[Change[S]]  # since that word
    unheard: Change[S] | None = None  # because of a mute that has ended

    @cached_property
    def highest(self) -> Mapping[Subject, S]:
        """Returns those at the highest level. If all that is known is that it came and went, it is at no level."""
        if not self.standing:
            last = self.all_moves[-1]
            return {last.subject: last.status.model_copy(update={"level": Level.NONE})}
        level = max(status.level for status in self.standing.values())
        return {subject: status for subject, status in self.standing.items() if status.level == level}

    @property
    def all_moves(self) -> list[Change[S]]:
        return [self.unheard, *self.moves] if self.unheard else list(self.moves)

    def has_moved(self, reason: Reason) -> bool:
        return any(move.reason is reason for move in self.moves)


Settled = tuple[News[S] | None, Told]  # the news, if any, and the chat's last word afterwards


class Telling(Generic[S]):
    """How one kind of news is told. As it stands here, it suits a level that rises and falls."""

    status_type: type[S]
    switched_with: ClassVar[NewsKind | None] = None  # the kind in /settings that turns it off, if that is another
    reaches_regions: ClassVar[bool] = True  # it goes to chats that subscribe to an area only as part of a region
    can_ring: ClassVar[bool] = True

    @cached_property
    def kind(self) -> NewsKind:
        return NewsKind(self.status_type.model_fields["kind"].default)

    def settle_area(self, subscriber: Subscriber, backlogs: Mapping[str, Backlog[S]]) -> dict[str, Settled[S]]:
        """Settles all of this kind in one area, by the subjects' keys."""
        return {key: self.settle(subscriber, backlog) for key, backlog in backlogs.items()}

    def settle(self, subscriber: Subscriber, backlog: Backlog[S]) -> Settled[S]:
        return self.settle_level(subscriber, backlog, was_open=backlog.before.level > Level.NONE)

    def leading(self, backlog: Backlog[S]) -> S:
        """Returns the status that speaks for those at the highest level."""
        return next(iter(backlog.highest.values()))

    def is_wanted(self, status: S, chosen: Preferences) -> bool:
        is_off = (self.switched_with or self.kind) in chosen.kinds_off or status.hazard in chosen.hazards_off
        return not is_off and status.level >= chosen.minimum

    def gets_through(self, subscriber: Subscriber, status: S) -> bool:
        return status.is_urgent(status.level) or (
            not subscriber.muted and self.is_wanted(status, subscriber.preferences)
        )

    def settle_level(self, subscriber: Subscriber, backlog: Backlog[S], *, was_open: bool) -> Settled[S]:
        """Tells each rise that gets through, and the end of whatever was told. `was_open` says that something was."""
        status, before = self.leading(backlog), backlog.before
        level, word = status.level, Told(status.level, status.gist)
        if status.quiet:
            return None, min(before, word)
        peak = self._missed_peak(subscriber, backlog, above=max(level, before.level))
        # A send that failed may still have arrived, so a level that went and came back is said again.
        moved = {move.subject for move in backlog.moves if move.reason is not Reason.MISSED}
        is_restated = backlog.highest.keys() <= moved
        closes_a_word = was_open and level != before.level and (not subscriber.muted or status.is_urgent(before.level))
        is_worth_saying = level and (word != before or is_restated) and self.gets_through(subscriber, status)
        if peak or closes_a_word or is_worth_saying:
            was_muted = backlog.unheard is not None and peak is backlog.unheard.status
            return News(status, before, peak, was_muted=was_muted), word
        return None, before

    def settle_once(self, subscriber: Subscriber, backlog: Backlog[S]) -> Settled[S]:
        """Tells each edition once, and as if it were the first. That suits what ends without a word."""
        if backlog.has_moved(Reason.ROSE):  # the chat's last word may be of one that has ended since
            backlog = replace(backlog, before=UNTOLD)
        status, before = self.leading(backlog), backlog.before
        word = Told(status.level, status.gist)
        if word.gist == before.gist and word.level <= before.level:
            return None, word
        if self.gets_through(subscriber, status):
            return News(status, UNTOLD, soundless=not self.can_ring), word
        return None, before

    def _missed_peak(self, subscriber: Subscriber, backlog: Backlog[S], above: Level) -> S | None:
        risen = [move.status for move in backlog.all_moves if move.reason in (Reason.ROSE, Reason.MISSED)]
        missed = [status for status in risen if status.level > above and self.gets_through(subscriber, status)]
        return max(missed, key=lambda status: status.level, default=None)
