"""An area's log as spells: each a warning at one level from its issue to its end, whatever was amended between."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from bot.answers.in_force.history import Entry, by_time, entries_of
from bot.answers.records import Records
from bot.answers.town import Town
from bot.language.periods import Period
from bot.places.area import Area
from bot.store.coverage.sources import Coverage
from bot.watch.status import Bulletin, Change, Issued, Kind, Reason, Subject, precedence
from criteria.hazards import WIND_HAZARDS


class Span(NamedTuple):
    start: datetime
    end: datetime
    is_over: bool = False  # then its end belongs to what follows, as midnight does to the new day

    def holds(self, moment: datetime) -> bool:
        return self.start <= moment and not self.precedes(moment)

    def precedes(self, moment: datetime) -> bool:
        return self.end <= moment if self.is_over else self.end < moment


class Spell(NamedTuple):
    status: Issued  # as it began. If it is `continued`, it was issued at some unknown time before
    ongoing: bool = False
    ending: Issued | None = None  # its lift or what took its place; None also if its end was never seen

    @property
    def cancelled(self) -> bool:
        return self.ending is not None and self.ending.cancelled and not self.ending.level

    def touches(self, span: Span) -> bool:
        if span.precedes(self.status.at):
            return False
        if self.ending:
            return self.ending.at > span.start
        return self.ongoing or self.status.at >= span.start


class Past(NamedTuple):
    """What is and what was in force in one area."""

    town: Town
    now: datetime
    spells: Sequence[Spell]  # newest first
    log: Sequence[Change]  # of warnings and 速報, newest first
    coverage: Coverage

    @property
    def ongoing(self) -> list[Spell]:
        """Gravest first."""
        spells = [each for each in self.spells if each.ongoing]
        return sorted(spells, key=lambda each: (-each.status.level, precedence(each.status)))

    @property
    def bulletins(self) -> list[Bulletin]:
        return [each.status for each in self.log if isinstance(each.status, Bulletin) and each.status.level]

    def span_of(self, period: Period | None) -> Span:
        if period is None:
            earliest = min((each.status.at for each in self.log), default=self.now)
            latest = max((each.status.at for each in self.log), default=self.now)
            return Span(min(earliest, self.coverage.began), max(latest, self.now))
        start, end = period.span(self.now)
        return Span(min(start, self.now), min(end, self.now), is_over=start < end < self.now)

    def has_gap_in(self, span: Span) -> bool:
        return any(start < span.end and end > span.start for start, end in self.coverage.gaps)

    def entries_in(self, span: Span) -> list[Entry]:
        return [each for each in entries_of(self.log) if span.holds(each.change.status.at)]


def past_of(records: Records, area: Area) -> Past:
    states, now = records.store.states, records.clock.now()
    issued = states.log_of(area.code, Kind.ISSUED)
    spells = _spells(issued, states.in_force([area.code]))
    log = sorted([*issued, *states.log_of(area.code, Kind.BULLETIN)], key=lambda each: each.status.at)
    return Past(records.town(area), now, spells, log[::-1], records.store.sources.coverage(now))


def _spells(log: Sequence[Change], in_force: dict[Subject, Issued]) -> list[Spell]:
    spells, at_once = [], by_time(log)
    running: dict[Subject, Issued] = {}
    for subject, status, reason in log:
        if not isinstance(status, Issued):
            continue
        if reason is Reason.MISSED:
            spells.append(Spell(status))
            continue
        first = running.get(subject)
        if first and first.level == status.level:
            continue
        if first:
            spells.append(Spell(running.pop(subject), ending=_other_wind(status, at_once[status.at]) or status))
        if status.level:
            issue_is_pruned = reason is Reason.AMENDED
            running[subject] = status.model_copy(update={"continued": True}) if issue_is_pruned else status
    for subject, status in in_force.items():
        first = running.pop(subject, status)
        began = first if first.level == status.level else status
        spells.append(Spell(status.model_copy(update={"at": began.at, "continued": began.continued}), ongoing=True))
    spells += [Spell(status) for status in running.values()]
    return sorted(spells, key=lambda each: (each.status.at, each.status.level), reverse=True)


def _other_wind(lift: Issued, log: Sequence[Change]) -> Issued | None:
    """A switch between 暴風 and 暴風雪 is logged as a lift and an issue at one time."""
    if lift.level or lift.hazard not in WIND_HAZARDS:
        return None
    for _, status, _ in log:
        if isinstance(status, Issued) and status.level and status.at == lift.at and status.hazard in WIND_HAZARDS:
            return status
    return None
