"""The facts for judging one rule at many moments of a time that may lie far back."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from datetime import datetime
from functools import cache

from bot.own_rules.facts import Bulletins, Warnings
from bot.places.area import Area
from bot.polling.rule_facts import StoredFacts
from bot.store import Store
from bot.store.states import KEPT
from bot.store.timeline.spells import Selection
from bot.watch.spells import Spell

_Stretch = tuple[str, int, int]


class PastFacts(StoredFacts):
    """Reads an area once between two of its own turns, however often the other areas turn meanwhile."""

    def __init__(
        self, store: Store, area_of: Callable[[str], Area], now: datetime, since: datetime, until: datetime
    ) -> None:
        super().__init__(store, area_of, now)
        self._earliest = max(since, now - KEPT)
        self._all_turns = cache(lambda area: sorted({self._earliest, now, *self._read_turns(area, since, until)}))
        self._spells = cache(lambda area: store.spells.touching(Selection([area], since, until)))
        self._warnings_in: dict[_Stretch, Warnings] = {}
        self._bulletins_in: dict[_Stretch, Bulletins] = {}

    def warnings(self, area: str, at: datetime) -> Warnings:
        if (stretch := self._stretch(area, at)) not in self._warnings_in:
            self._warnings_in[stretch] = super().warnings(area, at)
        return self._warnings_in[stretch]

    def bulletins(self, area: str, at: datetime) -> Bulletins:
        if (stretch := self._stretch(area, at)) not in self._bulletins_in:
            self._bulletins_in[stretch] = super().bulletins(area, at)
        return self._bulletins_in[stretch]

    def turns(self, area: str, start: datetime, end: datetime) -> tuple[datetime, ...]:
        turns = self._all_turns(area)
        return tuple(turns[bisect_left(turns, start) : bisect_right(turns, end)])

    def _standing(self, area: str, at: datetime) -> list[Spell]:
        if at >= self._now:
            return super()._standing(area, at)
        return [spell for spell in self._spells(area) if spell.holds(at) or spell.start == at]

    def _stretch(self, area: str, at: datetime) -> _Stretch:
        """Names the time between two turns. The moment of a turn is a stretch of its own."""
        turns = self._all_turns(area)
        return area, bisect_left(turns, at), bisect_right(turns, at)
