"""The last storm: the latest run of 警報 or higher, 速報 and met rules, with the advisories that led in and out."""

from collections.abc import Collection, Iterable, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from bot.own_rules.findings import Occasion, RuleEvent
from bot.store import Store
from bot.store.timeline.spells import Selection
from bot.watch.runs import runs
from bot.watch.sight import FOREVER
from bot.watch.spells import Ending, Spell
from criteria.hazards import Level
from criteria.history import DAY, HOUR
from criteria.truth import Truth

LULL = 6 * HOUR  # a longer one parts two storms
LONGEST_LEAD = DAY  # 波浪注意報 can stand for weeks, and must not join the storms within them
_READ_AT_ONCE = 10 * DAY


class StormyTime(NamedTuple):
    start: datetime
    end: datetime
    ongoing: bool = False


def last_storm(
    store: Store, areas: Collection[str], of_rules: Sequence[StormyTime], now: datetime, most: int
) -> StormyTime | None:
    """Reads back only until the storm's start is found, or until it is known to hold more than `most` spells."""
    ends = [*filter(None, [store.spells.last_storm_end(areas)]), *(stretch.end for stretch in of_rules)]
    if not ends:
        return None
    stretches, until = list(of_rules), FOREVER
    since = min(max(ends), now) - _READ_AT_ONCE
    while True:
        stretches += [stretch for area in areas for stretch in _stormy_in(store, Selection([area], since, until), now)]
        storm = _joined(stretches, LULL)[-1]
        is_whole = storm.start - LONGEST_LEAD - LULL > since
        if is_whole or store.spells.size(Selection(areas, storm.start, storm.end)) > most:
            return storm
        stretches, since, until = [storm, *of_rules], since - _READ_AT_ONCE, since + LONGEST_LEAD


def _stormy_in(store: Store, selection: Selection, now: datetime) -> list[StormyTime]:
    """Finds the stormy times. An advisory counts if it became one of their warnings, or one of those became it."""
    by_hazard: dict[object, list[Spell]] = {}
    for spell in store.spells.touching(selection):
        hazard, issuance = spell.status.hazard, spell.status.issuance
        if spell.ending is not Ending.CANCELLED:
            by_hazard.setdefault((hazard.kin if hazard else issuance.code, issuance.river), []).append(spell)
    bulletins = (status for _, status in store.spells.bulletins(selection) if not status.cancelled)
    found = [_stretch(status.at, status.until, now) for status in bulletins]
    for spells in by_hazard.values():
        warnings = [_stretch(spell.start, spell.end, now) for spell in spells if spell.status.level >= Level.WARNING]
        unbroken = _joined((_stretch(spell.start, spell.end, now) for spell in spells), timedelta())
        for warning in warnings:
            whole = next(stretch for stretch in unbroken if stretch.end >= warning.end)
            start, end = max(whole.start, warning.start - LONGEST_LEAD), min(whole.end, warning.end + LONGEST_LEAD)
            found.append(StormyTime(start, end, whole.ongoing and end == whole.end))
    return found


def stormy_by_rules(events: Sequence[RuleEvent], now: datetime) -> list[StormyTime]:
    """Returns when rules were met. One stays met while it is unknown, and until it is deleted or replaced."""
    found = []
    running: dict[str, StormyTime] = {}
    for event in events:
        at, truth = event.finding.at, event.finding.truth
        before = running.pop(event.name, None)
        if before is None and truth is not Truth.MET:
            continue
        stretch = StormyTime(before.start if before else at, at)
        if event.occasion is Occasion.CHANGED and truth is not Truth.NOT_MET:
            running[event.name] = stretch
        else:
            found.append(stretch)
    return found + [StormyTime(stretch.start, now, True) for stretch in running.values()]


def _stretch(start: datetime, end: datetime, now: datetime) -> StormyTime:
    return StormyTime(start, max(start, min(end, now)), end > now)


def _joined(stretches: Iterable[StormyTime], lull: timedelta) -> list[StormyTime]:
    return [StormyTime(run.start, run.end, any(part.ongoing for part in run.parts)) for run in runs(stretches, lull)]
