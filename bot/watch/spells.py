"""What stood from when to when: a spell is one warning at one level, whatever was amended meanwhile."""

from collections.abc import Sequence
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple

from bot.reports import Issuance
from bot.watch.sight import FOREVER
from bot.watch.status import Change, Issued, Subject
from criteria.hazards import WIND_HAZARDS, Level

# JMA lists a switch between 暴風 and 暴風雪 as the end of one and the start of the other. It is one event.
OTHER_WIND = {one.value: other.value for one, other in (WIND_HAZARDS, WIND_HAZARDS[::-1])}


class Ending(StrEnum):
    NOT_YET = ""
    ENDED = "ended"  # it was lifted, or something took its place
    CANCELLED = "cancelled"
    UNKNOWN = "unknown"  # it is over, but nobody saw when


class Spell(NamedTuple):
    subject: Subject
    status: Issued  # as it began. If it is `continued`, it was issued at some unknown time before
    end: datetime = FOREVER
    ending: Ending = Ending.NOT_YET
    before: Issuance | None = None  # what it took the place of: another level, or the other wind hazard
    after: Issuance | None = None  # what took its place

    @property
    def start(self) -> datetime:
        return self.status.at

    @property
    def ongoing(self) -> bool:
        return self.ending is Ending.NOT_YET

    def holds(self, at: datetime) -> bool:
        return self.start <= at < self.end


class Zoning(NamedTuple):
    """The zones that one report gave a warning."""

    start: datetime
    level: Level
    zones: tuple[tuple[str, Level], ...]
    end: datetime = FOREVER  # or until a later report


def carried_on(ongoing: Sequence[Spell], changes: Sequence[Change]) -> list[Spell]:
    """Returns what becomes of one area's ongoing spells by the changes of one report."""
    standing = {spell.subject: spell for spell in ongoing}
    ended, begun = [], []
    for subject, status in _moves(standing, changes):
        if old := standing.pop(subject, None):
            ended.append(_ended(old, status))
        if status.level:
            begun.append(Spell(subject, status))
    return [*standing.values(), *_linked(ended, begun)]


def filled_in(spells: Sequence[Spell], changes: Sequence[Change], start: datetime, until: datetime) -> list[Spell]:
    """Does the same for a report that was read after the one that replaced it, and so speaks only until then.

    `spells` are all that touch that time, and none of them begins or ends within it.
    """
    standing = {spell.subject: spell for spell in spells if spell.holds(start)}
    result = [spell for spell in spells if not spell.holds(start)]
    for subject, status in _moves(standing, changes):
        if old := standing.pop(subject, None):
            result.append(_ended(old, status))
            if old.end > until:
                resumed = old.status.model_copy(update={"at": until, "continued": False})
                result.append(old._replace(status=resumed, before=None))
        if status.level:
            result.append(Spell(subject, status, until, Ending.ENDED))
    result = _joined([*result, *standing.values()])
    for turn in (start, until):
        ended = [spell for spell in result if spell.start < spell.end == turn]
        begun = [spell for spell in result if turn == spell.start < spell.end]
        result = [*(spell for spell in result if spell not in (*ended, *begun)), *_linked(ended, begun)]
    return result


def _moves(standing: dict[Subject, Spell], changes: Sequence[Change]) -> list[tuple[Subject, Issued]]:
    levels = {subject: spell.status.level for subject, spell in standing.items()}
    return [
        (subject, status)
        for subject, status, _ in changes
        if isinstance(status, Issued) and status.level != levels.get(subject, Level.NONE)
    ]


def _ended(spell: Spell, by: Issued) -> Spell:
    """Ends a spell. A misdated report's spell may seem to begin after the report that ends it."""
    status = spell.status if spell.start <= by.at else spell.status.model_copy(update={"at": by.at})
    ending = Ending.CANCELLED if by.cancelled and not by.level else Ending.ENDED
    return spell._replace(status=status, end=by.at, ending=ending, after=None)


def _linked(ended: Sequence[Spell], begun: Sequence[Spell]) -> list[Spell]:
    """Notes which of those that begin at one moment takes the place of which of those that end at it."""
    olds = {spell.subject.key: spell._replace(after=None) for spell in ended}
    news = {spell.subject.key: spell._replace(before=None) for spell in begun}
    for key, old in olds.items():
        other = OTHER_WIND.get(key)
        if heir := key if key in news else other if other in news and other not in olds else None:
            olds[key] = old._replace(after=news[heir].status.issuance)
            news[heir] = news[heir]._replace(before=old.status.issuance)
    return [*olds.values(), *news.values()]


def _joined(spells: Sequence[Spell]) -> list[Spell]:
    """Makes one spell of two in a row that are the same warning at the same level."""
    result: list[Spell] = []
    for spell in sorted(spells, key=lambda spell: (spell.subject, spell.status.level, spell.start, spell.end)):
        last = result[-1] if result else None
        if last and (last.subject, last.status.level, last.end) == (spell.subject, spell.status.level, spell.start):
            result[-1] = last._replace(end=spell.end, ending=spell.ending, after=spell.after)
        else:
            result.append(spell)
    return result
