"""The facts for judging rules, from what is stored: for now, and for the past as far as it is known."""

from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from functools import cache, cached_property

from bot.own_rules.facts import Bulletins, HeldBulletin, HeldWarning, Warnings
from bot.own_rules.meaning import Gauged, Reset
from bot.own_rules.totals import Figure, measure
from bot.reports import RIVER_GROUP, name_of
from bot.store import Store
from bot.store.coverage import outages
from bot.store.coverage.continuity import (
    BULLETINS,
    REPORTS_KEPT,
    RUNS_KEPT,
    BulletinRun,
    Continuity,
    KeptReport,
    KeptWarning,
    Lapse,
    Stretch,
)
from bot.store.coverage.sources import Confirmations
from bot.store.issued_log import IssuedLog
from bot.watch.outage import is_recent
from bot.watch.status import Issued
from criteria.hazards import WIND_HAZARDS, Hazard, Level

_HAZARDS_OF: dict[str, tuple[Hazard, ...]] = {
    "VPWW55": (Hazard.RAIN,),
    "VPWW56": (Hazard.LANDSLIDE,),
    "VPWW57": (Hazard.SURGE,),
    "VPWW58": WIND_HAZARDS,
    "VPWW59": (Hazard.WAVE,),
    "VPWW60": (Hazard.SNOW,),
    "VPWW61": tuple(hazard for hazard in Hazard if hazard.levels == (Level.ADVISORY,)),
}
_INSTANT = timedelta(microseconds=1)


class StoredFacts:
    """For one pass over any number of rules: each thing is read once, so make another when the store has changed."""

    def __init__(self, store: Store, names_of_towns: Callable[[str], str], now: datetime) -> None:
        self._store, self._names_of_towns, self._now = store, names_of_towns, now
        self._continuity = Continuity(store.database)
        self._log = cache(lambda area: IssuedLog(store.database, area, now))
        self._history = cache(store.readings.history)
        self._days = cache(store.daily_totals.days)
        self._kept_reports = cache(self._continuity.kept_reports)
        self._confirmed = cache(self._read_confirmed)
        self._warnings = cache(self._read_warnings)
        self._bulletins = cache(self._read_bulletins)
        self._figure = cache(self._read_figure)
        self._turns = cache(lambda area, start, end: tuple(self._read_turns(area, start, end)))

    def town_name(self, area: str) -> str:
        return self._names_of_towns(area)

    def warnings(self, area: str, at: datetime) -> Warnings:
        return self._warnings(area, at)

    def bulletins(self, area: str, at: datetime) -> Bulletins:
        return self._bulletins(area, at)

    def figure(self, station: str, what: Gauged, reset: Reset | None, at: datetime) -> Figure | None:
        return self._figure(station, what, reset, at)

    def turns(self, area: str, start: datetime, end: datetime) -> tuple[datetime, ...]:
        return self._turns(area, start, end)

    def _read_figure(self, station: str, what: Gauged, reset: Reset | None, at: datetime) -> Figure | None:
        return measure(what, self._history(station), self._days(station), at, reset)

    def _read_warnings(self, area: str, at: datetime) -> Warnings:
        logged = self._log(area).warnings(at)
        lapse = self._lapse(area, at)
        doubtful = set(_HAZARDS_OF) if self._is_outside(self._confirmed(area), at) else set()
        kept: dict[str, list[KeptReport]] = {}
        if lapse and not doubtful:
            kept = self._kept_by_group(area, lapse, at)
            doubtful = self._doubtful_groups(area, lapse, at, kept)
        rivers_known = self._feed_lapse(at) is None and not self._is_outside(self._feed_confirmed, at)
        if lapse or self._feed_lapse(at):
            logged = [*logged, *self._log(area).missed(at)]

        held = []
        for status in logged:
            known = rivers_known if status.group.startswith(RIVER_GROUP) else status.group not in doubtful
            if status.group not in kept:
                held.append(_held(status, sure=known or status.at == at))
        for group, reports in kept.items():
            held += [
                _held_as_kept(each, reports, area, at, known=group not in doubtful) for each in reports[-1].areas[area]
            ]
        unconfirmed = {hazard for group in doubtful for hazard in _HAZARDS_OF[group]}
        return Warnings(tuple(held), frozenset(unconfirmed if rivers_known else unconfirmed | {Hazard.FLOOD}))

    def _kept_by_group(self, area: str, lapse: Lapse, at: datetime) -> dict[str, list[KeptReport]]:
        kept: dict[str, list[KeptReport]] = {}
        for report in self._kept_reports(lapse):
            if area in report.areas and report.issued <= at:
                kept.setdefault(report.group, []).append(report)
        return kept

    def _doubtful_groups(self, area: str, lapse: Lapse, at: datetime, kept: dict[str, list[KeptReport]]) -> set[str]:
        """Within a lapse, a group is known if the feed was caught up, or if JMA has sent none of it since."""
        if self._is_caught_up(self._offices.get(area, ""), lapse, at):
            return {group for group, reports in kept.items() if area in reports[-1].partial}
        held = self._store.states.held_reports([area])
        unchanged = {group for (_, group), report in held.items() if report.sent <= at}
        for group in unchanged:  # the state is that of the last report, which the kept ones may lack
            kept.pop(group, None)
        return set(_HAZARDS_OF) - unchanged

    def _read_bulletins(self, area: str, at: datetime) -> Bulletins:
        if self._now - RUNS_KEPT < at < self._now and self._runs is not None:
            runs = [each for each in self._runs.get(area, ()) if each.start <= at < each.end]
            latest = {each.phenomenon: each for each in sorted(runs, key=lambda each: each.start)}
            held = tuple(HeldBulletin(each.phenomenon, each.title, each.start) for each in latest.values())
        else:
            held = tuple(HeldBulletin(each.phenomenon, each.title, each.at) for each in self._log(area).bulletins(at))
        lapse = self._feed_lapse(at)
        unread = lapse is not None and not self._is_caught_up(BULLETINS, lapse, at)
        return Bulletins(held, confirmed=not unread and not self._is_outside(self._feed_confirmed, at))

    def _read_turns(self, area: str, start: datetime, end: datetime) -> Iterator[datetime]:
        yield from self._log(area).times(start, end)
        yield from (each.start for each in (self._runs or {}).get(area, ()))
        for lapse in (*self._lapses, *self._feed_lapses):
            if lapse.start < end and start < lapse.end:
                yield from (lapse.start + _INSTANT, lapse.end - _INSTANT, lapse.end)
                yield from (report.issued for report in self._kept_reports(lapse) if area in report.areas)
        yield from (last + _INSTANT for last in (self._confirmed(area), self._feed_confirmed) if last)
        yield self._began

    def _is_outside(self, confirmed: datetime | None, at: datetime) -> bool:
        """Whether the time is before the record began, or after a last confirmation that is no longer recent."""
        if confirmed is None or at < self._began:
            return True
        return at > confirmed and not is_recent(confirmed, max(at, self._now))

    def _is_caught_up(self, part: str, lapse: Lapse, at: datetime) -> bool:
        if self._now - lapse.start > (RUNS_KEPT if part == BULLETINS else REPORTS_KEPT):
            return False
        return any(each.start <= lapse.start and at <= each.end for each in self._stretches.get(part, ()))

    def _lapse(self, area: str, at: datetime) -> Lapse | None:
        if at >= self._now:
            return None
        own = (each for each in self._lapses if each.holds(at) and (not each.areas or area in each.areas))
        return min(own, key=lambda each: each.start, default=None)

    def _feed_lapse(self, at: datetime) -> Lapse | None:
        return None if at >= self._now else next((each for each in self._feed_lapses if each.holds(at)), None)

    def _read_confirmed(self, area: str) -> datetime | None:
        return self._confirmations.of(area) if self._store.sources.is_listed(area) else None

    @cached_property
    def _confirmations(self) -> Confirmations:
        return self._store.sources.confirmations()

    @cached_property
    def _feed_confirmed(self) -> datetime | None:
        return outages.rivers_confirmed(self._store)

    @cached_property
    def _began(self) -> datetime:
        return min(self._store.sources.coverage(self._now).began, self._now)

    @cached_property
    def _gaps(self) -> tuple[Lapse, ...]:
        """A database from before lapses were kept has these alone."""
        return tuple(Lapse(start=start, end=end) for start, end in self._store.sources.coverage(self._now).gaps)

    @cached_property
    def _lapses(self) -> tuple[Lapse, ...]:
        return (*self._continuity.warning_lapses(), *self._gaps)

    @cached_property
    def _feed_lapses(self) -> tuple[Lapse, ...]:
        return (*self._continuity.feed_lapses(), *self._gaps)

    @cached_property
    def _stretches(self) -> dict[str, tuple[Stretch, ...]]:
        return self._continuity.stretches()

    @cached_property
    def _runs(self) -> dict[str, list[BulletinRun]] | None:
        return self._continuity.bulletin_runs()

    @cached_property
    def _offices(self) -> dict[str, str]:
        return self._continuity.offices()


def _held(status: Issued, *, sure: bool) -> HeldWarning:
    issuance = status.issuance
    return HeldWarning(
        issuance.hazard,
        status.level,
        name_of(issuance),
        status.at,
        status.continued,
        sure and not issuance.towns_unnamed,
        _HAZARDS_OF.get(status.group, ()),
    )


def _held_as_kept(
    warning: KeptWarning, reports: list[KeptReport], area: str, at: datetime, *, known: bool
) -> HeldWarning:
    """As the last of a group's kept reports has it, since the first of those in a row that do."""
    since, continued = reports[-1].issued, warning.continued
    for report in reversed(reports):
        same = [each for each in report.areas[area] if (each.hazard, each.level) == (warning.hazard, warning.level)]
        if not same:
            break
        since, continued = report.issued, same[0].continued
    sure = known or reports[-1].issued == at
    return HeldWarning(
        warning.hazard, warning.level, warning.name, since, continued, sure, _HAZARDS_OF[reports[-1].group]
    )
