"""Sets a chat's last word on one subject against how it stands, under the chat's mutes and filters."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from bot.delivery.news import News
from bot.preferences import Preferences
from bot.store.chats import Told, ToldBySubject
from bot.watch import spells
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
    level_in_force,
)
from criteria.hazards import Level

Key = tuple[Kind, str]
_UNTOLD = Told(Level.NONE)
_SWITCHED_WITH = {Kind.BULLETIN: Kind.ISSUED, Kind.EARLY_WARNING: Kind.OUTLOOK}  # in /settings
OTHER_WIND = {(Kind.ISSUED, one): (Kind.ISSUED, other) for one, other in spells.OTHER_WIND.items()}


def is_urgent(status: Status, level: Level) -> bool:
    """What no mute, filter or minimum may stop."""
    if isinstance(status, Bulletin):
        return status.phenomenon is Phenomenon.RAINBAND
    return status.kind is Kind.OUTAGE or (
        status.kind is Kind.ISSUED and (level >= Level.DANGER or status.hazard is None)
    )


@dataclass(frozen=True)
class Ledger:
    preferences: Preferences
    muted: bool
    told: ToldBySubject
    in_force: Sequence[Issued]
    unheard: Mapping[Key, Change]  # because of a mute that has ended
    now: datetime

    def settle(self, key: Key, standing: Mapping[Subject, Status], moves: Sequence[Change]) -> tuple[News | None, Told]:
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
        moved = {each.subject for each in moves if each.reason is not Reason.MISSED}
        restated = level > Level.NONE and set(top) <= moved
        was_open = before.level or self.told.get(OTHER_WIND.get(key, key), _UNTOLD).level
        closes_a_word = was_open and level != before.level and (not self.muted or is_urgent(status, before.level))
        is_worth_saying = level and (word != before or restated) and self._lets_through(status)
        if peak or closes_a_word or is_worth_saying:
            also = tuple(each for each in others if isinstance(each, Observed) and level and each.gist == status.gist)
            falls = [m.status for m in moves if m.reason is Reason.FELL and isinstance(m.status, Observed)]
            warned = isinstance(status, Observed) and level_in_force(status.hazard, self.in_force) >= Level.WARNING
            fallen, was_muted = falls[-1] if falls else None, any(peak is each.status for each in unheard)
            return News(status, before, peak, also=also, fallen=fallen, warned=warned, was_muted=was_muted), word
        return None, before

    def _outlook(self, status: Expected, before: Told, moves: Sequence[Change]) -> tuple[News | None, Told]:
        word = Told(status.level, status.gist) if self._wants(status) else _UNTOLD
        in_force = level_in_force(status.hazard, self.in_force)
        is_overtaken = status.level > Level.NONE and in_force >= max(status.level, before.level)
        if status.quiet or is_overtaken:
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
        return is_urgent(status, status.level) or (not self.muted and self._wants(status))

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


def _telling_order(status: Status) -> tuple[bool, bool, float, float]:
    """Among stations at one level: one with a live reading, then the latest, then the furthest over."""
    margins = [check.margin or 0 for check in status.checks[:1]] if isinstance(status, Observed) else []
    return (
        status.quiet and status.level > Level.NONE,
        bool(status.gist),
        -status.at.timestamp(),
        min(margins, default=0),
    )
