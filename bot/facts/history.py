"""What has changed in some areas, and since when their warnings have stood."""

from collections.abc import Collection
from datetime import datetime
from functools import lru_cache
from typing import Generic, NamedTuple

from bot.facts.records import Records
from bot.reports import Issuance
from bot.store import Store
from bot.store.timeline.spells import Selection
from bot.watch.spells import Ending, Spell
from bot.watch.status import Change, Issued, NewsKind, Reason, S, precedence
from criteria.hazards import Level


class PastChange(NamedTuple, Generic[S]):
    change: Change[S]
    before: Issuance | None = None  # the warning that this one took the place of


def spells_in_force(records: Records, areas: Collection[str]) -> list[Spell]:
    """Returns the warnings as they are now, each under the time at which it came to its level, gravest first."""
    statuses = records.store.states.in_force(areas)
    spells = []
    for spell in records.store.spells.ongoing(areas):
        since = {"at": spell.start, "continued": spell.status.continued}
        spells.append(spell._replace(status=statuses[spell.subject].model_copy(update=since)))
    return sorted(spells, key=lambda spell: (-spell.status.level, precedence(spell.status)))


def entries(store: Store, selection: Selection, kinds: Collection[NewsKind], most: int) -> list[PastChange]:
    """Returns the latest changes, newest first: where spells begin and end, and the log's changes of these kinds.

    Times are to the minute. Within one, what ended comes before what began, and what came and went lies between.
    """
    placed: list[tuple[datetime, int, PastChange]] = []
    for spell in store.spells.lifted(selection, most):
        placed.append((spell.end, 0 if spell.start < spell.end else 2, _lift(spell)))
    for spell in store.spells.begun(selection, most):
        placed.append((spell.start, 3 if spell.start < spell.end else 1, _issue(spell)))
    placed += [(change.status.at, 4, PastChange(change)) for change in store.states.logged(selection, kinds, most)]
    placed.sort(key=lambda item: item[:2], reverse=True)
    return [entry for _, _, entry in placed[:most]]


def _issue(spell: Spell) -> PastChange:
    reason = Reason.FELL if spell.before and spell.before.level > spell.status.level else Reason.ROSE
    return PastChange(
        Change(spell.subject, spell.status, Reason.MISSED if spell.ending is Ending.UNKNOWN else reason), spell.before
    )


def _lift(spell: Spell) -> PastChange:
    status = spell.status
    lifted = _lifted(status.issuance, status.group, status.office, spell.end, spell.ending is Ending.CANCELLED)
    return PastChange(Change(spell.subject, lifted, Reason.FELL))


@lru_cache(maxsize=1024)  # an office's towns share theirs, which halves what a prefecture's 経過表 takes
def _lifted(issuance: Issuance, group: str, office: str, at: datetime, cancelled: bool) -> Issued:
    return Issued(level=Level.NONE, at=at, group=group, office=office, issuance=issuance, cancelled=cancelled)
