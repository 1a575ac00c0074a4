"""The facts for judging rules, from what is stored: for now, and for the past as far as it is known."""

from collections.abc import Callable, Iterator, Sequence
from datetime import datetime, timedelta
from functools import cache

from bot.own_rules.facts import Bulletins, ForeseenSeries, HeldBulletin, HeldWarning, Warnings
from bot.own_rules.figures import latest_figure
from bot.own_rules.meaning import Counting, Foresight
from bot.places.area import Area
from bot.polling.rule_foresight import foreseen_series
from bot.reports import RIVER_GROUP, name_of
from bot.store import Store
from bot.store.telegrams import REMEMBERED
from bot.store.timeline.spells import Selection
from bot.watch.sight import Sight, Unknown, Unseen, UnseenKind, within
from bot.watch.spells import Spell, Zoning
from bot.watch.status import Issued
from criteria.hazards import WIND_HAZARDS, Hazard, Level
from criteria.history import Measurement
from criteria.quantities import Quantity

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
    """The facts for one pass over the rules. Each thing is read once, so make another when the store has changed."""

    def __init__(
        self,
        store: Store,
        area_of: Callable[[str], Area],
        now: datetime,
        slept: timedelta = timedelta(),
        *,
        strictly: bool = False,
    ) -> None:
        """Reads `strictly` for a time of day, when how things stood at the last poll must not pass for the present."""
        self._store, self._area_of, self._now, self._strictly = store, area_of, now, strictly
        self._earliest = now - REMEMBERED  # no rule looks further back
        self._history = cache(store.daily_totals.history)
        self._sight = cache(lambda area: store.unseen.sight([area], now, self._earliest, slept))
        self._held_reports = cache(lambda area: store.states.held_reports([area]))
        self._warnings = cache(self._read_warnings)
        self._bulletins = cache(self._read_bulletins)
        self._zonings = cache(lambda area, hazard: store.zonings.of(area, hazard, now))
        self._foreseen = cache(lambda area, by: foreseen_series(store, area, by, now))
        self._figure = cache(self._read_figure)
        self._turns = cache(lambda area, start, end: tuple(self._read_turns(area, start, end)))

    def town_name(self, area: str) -> str:
        return self._area_of(area).name

    def warnings(self, area: str, at: datetime) -> Warnings:
        return self._warnings(area, at)

    def bulletins(self, area: str, at: datetime) -> Bulletins:
        return self._bulletins(area, at)

    def zonings(self, area: str, hazard: Hazard) -> Sequence[Zoning]:
        return self._zonings(area, hazard)

    def foreseen(self, area: str, by: Foresight) -> Sequence[ForeseenSeries]:
        return self._foreseen(area, by)

    def figure(self, station: str, what: Quantity, counting: Counting | None, at: datetime) -> Measurement | None:
        return self._figure(station, what, counting, at)

    def turns(self, area: str, start: datetime, end: datetime) -> tuple[datetime, ...]:
        return self._turns(area, start, end)

    def _read_figure(self, station: str, what: Quantity, counting: Counting | None, at: datetime) -> Measurement | None:
        return latest_figure(self._history(station), what, at, counting)

    def _read_warnings(self, area: str, at: datetime) -> Warnings:
        sight = self._sight(area)
        doubtful, rivers_known = self._doubtful_groups(area, at), self._is_known(sight.rivers(), at)
        held = []
        for spell in self._standing(area, at):
            group = spell.status.group
            if group.startswith(RIVER_GROUP):
                known = rivers_known or self._is_last_word(sight, area, group, at)
            else:
                known = group not in doubtful
            held.append(_held(spell.status, sure=known or spell.start == at))
        unconfirmed = {hazard for group in doubtful for hazard in _HAZARDS_OF[group]}
        return Warnings(tuple(held), frozenset(unconfirmed if rivers_known else unconfirmed | {Hazard.FLOOD}))

    def _standing(self, area: str, at: datetime) -> list[Spell]:
        """Returns the spells at a time. One in force counts even if its time of issue is ahead, as a river's can be."""
        if at >= self._now:
            return self._store.spells.ongoing([area])
        touching = self._store.spells.touching(Selection([area], at))
        return [spell for spell in touching if spell.holds(at) or spell.start == at or spell.start > self._now]

    def _doubtful_groups(self, area: str, at: datetime) -> set[str]:
        """Returns the groups in doubt. In a gap that is over, one is known if JMA has sent none of it since."""
        unknown = self._sight(area).warnings(self._area_of(area))
        if self._is_known(unknown, at):
            return set()
        if unknown.present.at is None or unknown.present.at <= at:
            return set(_HAZARDS_OF)
        held = self._held_reports(area)
        return set(_HAZARDS_OF) - {group for (_, group), report in held.items() if report.sent <= at}

    def _is_last_word(self, sight: Sight, area: str, group: str, at: datetime) -> bool:
        """Says whether the feed has been followed since a river's forecast, whatever is unknown of other rivers."""
        report = self._held_reports(area).get((area, group))
        feed = sight.looks(UnseenKind.FEED)
        return report is not None and report.sent <= at and not within(self._times(feed), report.sent, at)

    def _read_bulletins(self, area: str, at: datetime) -> Bulletins:
        if at >= self._now:
            statuses = self._store.states.current_bulletins(area, at)
        else:
            touching = self._store.spells.bulletins(Selection([area], at, at))
            statuses = list({status.phenomenon: status for _, status in touching if at < status.until}.values())
        held = tuple(HeldBulletin(status.phenomenon, status.title, status.at) for status in statuses)
        return Bulletins(held, confirmed=self._is_known(self._sight(area).bulletins(self._area_of(area)), at))

    def _read_turns(self, area: str, start: datetime, end: datetime) -> Iterator[datetime]:
        selection, sight, town = Selection([area], start, end), self._sight(area), self._area_of(area)
        for spell in self._store.spells.touching(selection):
            yield from (spell.start, spell.end)
        for _, bulletin in self._store.spells.bulletins(selection):
            yield from (bulletin.at, bulletin.until)
        for unknown in (sight.warnings(town), sight.rivers(), sight.bulletins(town)):
            for unseen in within(self._times(unknown), start, end):
                yield from (unseen.start + _INSTANT, unseen.end - _INSTANT, unseen.end)

    def _is_known(self, unknown: Unknown, at: datetime) -> bool:
        if at >= self._now and not self._strictly:
            return unknown.present.sure
        return at >= self._earliest and not any(unseen.holds(at) for unseen in self._times(unknown))

    def _times(self, unknown: Unknown) -> Sequence[Unseen]:
        return unknown.strictly if self._strictly else unknown.times


def _held(status: Issued, *, sure: bool) -> HeldWarning:
    issuance = status.issuance
    return HeldWarning(
        issuance.hazard,
        status.level,
        name_of(issuance),
        status.at,
        status.continued,
        sure,
        _HAZARDS_OF.get(status.group, ()),
        issuance.river,
        issuance.towns_unnamed,
    )
