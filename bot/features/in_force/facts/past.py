"""What the timeline says of some areas over a period.

The methods read history, so call them through `Store.off_loop`. Each reads only as much as a reply can show, and leaves
the counting to SQLite.
"""

from collections.abc import Sequence

from bot.facts.history import PastChange, entries, spells_in_force
from bot.facts.records import Records
from bot.facts.span import span_of
from bot.features.in_force.facts.asked import AskedWarning, any_takes
from bot.language.times.periods import Period
from bot.places.area import Area
from bot.store.timeline.spells import Selection, Tally
from bot.watch.bulletins import subject_of
from bot.watch.sight import within
from bot.watch.spells import Spell
from bot.watch.status import Bulletin, NewsKind, Phenomenon, hazard_of
from criteria.hazards import Hazard, Level

_MOST_ITEMS = 14  # as many as an answer has lines
_ALL_WARNINGS = [(hazard, level) for hazard in (*Hazard, None) for level in Level if level]
_ANNOUNCED = (NewsKind.ISSUED, NewsKind.BULLETIN)


class Past:
    def __init__(self, records: Records, areas: Sequence[Area], period: Period | None = None) -> None:
        self._store, self._areas, self.now = records.store, areas, records.clock.now()
        self.period, self.span = period, span_of(period, self.now)
        self.titles = {area.code: records.title(area) for area in areas}
        self.town = records.town(areas[0])
        self.began = self._store.unseen.began(self.now)
        self.unconfirmed = self.titles.keys() - records.confirmations(areas).times.keys()
        self.ongoing = spells_in_force(records, self.titles)
        self._selection, self._most = self.span.of(self.titles), _MOST_ITEMS * len(areas)

    def standing(self, asked: Sequence[AskedWarning]) -> list[Spell]:
        """Returns those that touch the span and are still in force."""
        return [spell for spell in self.ongoing if any_takes(asked, spell.status) and self.span.touches(spell)]

    def over(self, asked: Sequence[AskedWarning]) -> list[Spell]:
        """Returns the latest that touch the span and have ended."""
        return list(filter(self.span.touches, self._store.spells.over(self._of(asked), self._most)))

    def count(self, asked: Sequence[AskedWarning]) -> int:
        return self._store.spells.count(self._of(asked))

    def carried(self, asked: Sequence[AskedWarning]) -> list[Spell]:
        """Returns those that were in force when the span began."""
        start = self.span.start
        touching = self._store.spells.touching(self._of(asked)._replace(end=start))
        return [spell for spell in touching if spell.start < start < spell.end]

    def tallies(self, asked: Sequence[AskedWarning]) -> list[Tally]:
        """Returns how often each warning was issued, the most frequent first."""
        return sorted(self._store.spells.tallies(self._of(asked)), key=lambda tally: -tally.times)

    def turns(self, asked: Sequence[AskedWarning]) -> tuple[list[PastChange], int]:
        """Returns the latest changes of warnings and 速報, and how many there are in all."""
        selection = self._of(asked)
        if all(warning.hazard for warning in asked):
            hazards = {warning.hazard for warning in asked}
            bulletins = [phenomenon for phenomenon in Phenomenon if hazard_of(phenomenon) in hazards]
            selection = selection._replace(keys=[*filter(None, hazards), *bulletins])
        count = self._store.spells.count_turns(selection) + self._store.states.count_logged(selection, _ANNOUNCED)
        return entries(self._store, selection, _ANNOUNCED, self._most), count

    def bulletins(self, phenomena: Sequence[Phenomenon]) -> tuple[list[tuple[str, Bulletin]], int]:
        """Returns the latest that were news, each with its area, and how many there are in all."""
        states, kinds = self._store.states, [NewsKind.BULLETIN]
        selection = self._selection._replace(keys=[subject_of("", phenomenon).key for phenomenon in phenomena])
        logged = states.logged(selection, kinds, self._most)
        latest = [(subject.area, status) for subject, status, _ in logged if isinstance(status, Bulletin)]
        return [item for item in latest if item[1].level], states.count_logged(selection, kinds, falls=False)

    def has_gap(self, asked: Sequence[AskedWarning] = ()) -> bool:
        """Says whether some of the span is unknown, for these warnings or else for 速報.

        The present has its own notes.
        """
        start = max(self.span.start, self.began)
        sight = self._store.unseen.sight(self.titles, self.now, start)
        unknown = [sight.warnings(area) if asked else sight.bulletins(area) for area in self._areas]
        if any(warning.hazard in (None, Hazard.FLOOD) for warning in asked):
            unknown.append(sight.rivers())
        times = {unseen for source in unknown for unseen in source.times if not unseen.is_open}
        return bool(within(times, start, min(self.span.end, self.now)))

    def _of(self, asked: Sequence[AskedWarning]) -> Selection:
        wanted = [
            (hazard, level)
            for hazard, level in _ALL_WARNINGS
            if any(warning.covers(hazard, level) for warning in asked)
        ]
        return self._selection._replace(warnings=wanted)
