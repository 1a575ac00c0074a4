"""Facts for a time of day, when how things stood a few minutes ago must not pass for how they stand."""

from collections.abc import Callable, Iterable
from datetime import datetime

from bot.own_rules.facts import Bulletins, Facts, Warnings
from bot.own_rules.meaning import Gauged, Reset
from bot.own_rules.totals import Figure
from criteria.hazards import Hazard


class FreshFacts:
    def __init__(self, facts: Facts, confirmed: Callable[[str], datetime | None]) -> None:
        """`confirmed` says when an area's warnings last were."""
        self._facts, self._confirmed = facts, confirmed

    def town_name(self, area: str) -> str:
        return self._facts.town_name(area)

    def warnings(self, area: str, at: datetime) -> Warnings:
        warnings = self._facts.warnings(area, at)
        if self._is_seen(area, at):
            return warnings
        return Warnings(tuple(each._replace(sure=False) for each in warnings.held), unconfirmed=frozenset(Hazard))

    def bulletins(self, area: str, at: datetime) -> Bulletins:
        bulletins = self._facts.bulletins(area, at)
        return bulletins if self._is_seen(area, at) else bulletins._replace(confirmed=False)

    def figure(self, station: str, what: Gauged, reset: Reset | None, at: datetime) -> Figure | None:
        return self._facts.figure(station, what, reset, at)

    def turns(self, area: str, start: datetime, end: datetime) -> Iterable[datetime]:
        return self._facts.turns(area, start, end)

    def _is_seen(self, area: str, at: datetime) -> bool:
        confirmed = self._confirmed(area)
        return confirmed is not None and confirmed >= at
