"""A made-up timeline to judge rules on. Whatever it is not told of is calm, and every gauge silent."""

from datetime import UTC, datetime

from bot.own_rules.facts import Bulletins, ForeseenSeries, HeldBulletin, HeldWarning, Warnings
from bot.watch.spells import Zoning
from criteria.hazards import Hazard, warning_name
from criteria.history import Measurement

LONG_AGO = datetime(2000, 1, 1, tzinfo=UTC)
NEVER = datetime(2100, 1, 1, tzinfo=UTC)


class Timeline:
    """Each thing holds from `start` up to but not at `end`. An area or station of None is every one."""

    def __init__(self, names=None):
        self._names = names or {}
        self._warnings, self._bulletins, self._outages, self._figures = [], [], [], []
        self._zonings, self._foreseen = [], []

    def warn(self, area, hazard, level, start=LONG_AGO, end=NEVER, **how):
        name = warning_name(hazard, level) if hazard else "?"
        self._warnings.append((area, start, end, HeldWarning(hazard, level, name, start, **how)))
        return self

    def bulletin(self, area, phenomenon, start=LONG_AGO, end=NEVER):
        self._bulletins.append((area, start, end, HeldBulletin(phenomenon, phenomenon.value, start)))
        return self

    def outage(self, area=None, start=LONG_AGO, end=NEVER, hazards=Hazard):
        self._outages.append((area, start, end, frozenset(hazards)))
        return self

    def read(self, station, what, value, start=LONG_AGO, end=NEVER, **how):
        """The last word on a time stands. A value of None is a missing reading."""
        self._figures.append((station, start, end, (what, value, how)))
        return self

    def zone(self, area, hazard, level, zones, start=LONG_AGO, end=NEVER):
        self._zonings.append((area, hazard, Zoning(start, level, tuple(zones.items()), end)))
        return self

    def foresee(self, area, hazard, *steps, zone=""):
        self._foreseen.append((area, ForeseenSeries(hazard, steps, zone)))
        return self

    def zonings(self, area, hazard):
        return [zoning for *of, zoning in self._zonings if of == [area, hazard]]

    def foreseen(self, area, by):
        return [series for where, series in self._foreseen if where == area]

    def town_name(self, area):
        return self._names.get(area, area)

    def warnings(self, area, at):
        unconfirmed = frozenset().union(*_holding(self._outages, area, at))
        held = _holding(self._warnings, area, at)
        return Warnings(tuple(w._replace(sure=w.sure and w.hazard not in unconfirmed) for w in held), unconfirmed)

    def bulletins(self, area, at):
        return Bulletins(tuple(_holding(self._bulletins, area, at)), not _holding(self._outages, area, at))

    def figure(self, station, what, counting, at):
        for measured, value, how in reversed(_holding(self._figures, station, at)):
            if measured is what:
                return None if value is None else Measurement(value=value, at=at, **how)
        return None

    def turns(self, area, start, end):
        spans = (*self._warnings, *self._bulletins, *self._outages)
        return [at for where, *times, _ in spans if where in (None, area) for at in times if start <= at <= end]


def _holding(spans, place, at):
    return [what for where, start, end, what in spans if where in (None, place) and start <= at < end]
