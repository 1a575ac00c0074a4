"""Takes reports from either source into the stored state. The newer wins, so both together push once."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from bot.feeds.warnings import comparing
from bot.feeds.warnings.polling.ordering import put_in_order
from bot.places.gazetteer import Gazetteer
from bot.reports import RIVER_GROUP, AreaReport, Report, RiverForecast, Source
from bot.store import Store
from bot.store.timeline.spells import Selection
from bot.watch.sight import FOREVER, LONG_AGO, TELEGRAM_BEARS, Unseen, UnseenKind
from bot.watch.spells import Spell, Zoning, filled_in
from bot.watch.status import MOVES, Change, Issued
from criteria.hazards import Level


def take_reports(
    store: Store, reports: Sequence[Report], now: datetime, *, sure_of_time: bool, replaced: datetime | None = None
) -> None:
    """Records what the reports change. No two of them may cover the same group in the same area.

    A telegram that is older than what is held fills in the timeline, up to `replaced` if that is known.
    """
    states, areas = store.states, {area for report in reports for area in report.areas}
    with store.transaction():
        reports = put_in_order(store, reports, now, sure_of_time=sure_of_time)
        held = states.held_reports(areas)
        _note_new_areas(store, reports, {area for area, group in held if not group.startswith(RIVER_GROUP)}, now)
        in_force: dict[tuple[str, str], dict[str, Issued]] = {}
        for subject, status in states.in_force(areas).items():
            in_force.setdefault((subject.area, status.group), {})[subject.key] = status
        changes: list[Change] = []
        for report in reports:
            newer, twins, late = [], [], {}
            for area, state in report.areas.items():
                last = held.get((area, report.group))
                standing = in_force.get((area, report.group), {})
                if comparing.supersedes(report, last):
                    newer.append(area)
                    if standing or state.in_force:
                        changes += comparing.compare(report, area, standing)
                elif last and last.sent == report.sent:
                    twins.append(area)
                    changes += comparing.add_figures(report, area, standing) + comparing.rises(report, area, standing)
                elif last and report.source is Source.XML:
                    late[area] = replaced or _time_of_issue(last.sent)
            if late:
                _take_late(store, report, late)
            states.hold_report(report, newer)
            if twins and report.source is Source.JSON:
                states.keep_announcement(report, twins)
        states.record(changes)


def take_river(
    store: Store,
    gazetteer: Gazetteer,
    forecast: RiverForecast,
    now: datetime,
    *,
    sure_of_time: bool,
    replaced: datetime | None = None,
) -> None:
    with store.transaction():
        (report,) = put_in_order(store, [_river_report(store, gazetteer, forecast)], now, sure_of_time=sure_of_time)
        latest = store.states.latest_report(report.group)
        if latest is None or report.sent >= latest:
            take_reports(store, [report], now, sure_of_time=sure_of_time)
            return
        if forecast.issuance and latest - report.sent < TELEGRAM_BEARS:
            _extend_to_towns(store, report, latest, now, sure_of_time=sure_of_time)
        _take_late(store, report, dict.fromkeys(report.areas, replaced or _time_of_issue(latest)))


def _extend_to_towns(store: Store, late: Report, latest: datetime, now: datetime, *, sure_of_time: bool) -> None:
    """Puts the towns that only an earlier forecast named under the one in force, as reading in order would have."""
    covered = store.states.areas_in_force(late.group)
    standing = [status for status in store.states.in_force(covered).values() if status.group == late.group]
    named = {area for area, state in late.areas.items() if not state.in_force[0].towns_unnamed}
    if standing and (towns := named - covered):
        state = AreaReport((standing[0].issuance._replace(towns_unnamed=False),))
        present = replace(late, sent=latest, issued=standing[0].at, areas=dict.fromkeys(towns, state))
        take_reports(store, [present], now, sure_of_time=sure_of_time)


def _take_late(store: Store, report: Report, replaced: Mapping[str, datetime]) -> None:
    """Puts a report that has been replaced into the timeline, and logs the warnings in it that nobody has heard of."""
    by_area: dict[str, list[Spell]] = {area: [] for area in replaced}
    for spell in store.spells.touching(Selection(replaced, min(report.issued, *replaced.values()))):
        if spell.status.group == report.group:
            by_area[spell.subject.area].append(spell)
    old, new, missed, touched = [], [], [], []
    for area, spells in by_area.items():
        start = min(report.issued, replaced[area])
        turns = [turn for spell in spells for turn in (spell.start, spell.end) if turn > start]
        until = min([replaced[area], *turns])
        own = report if start == report.issued else replace(report, issued=start)
        standing = {spell.subject.key: spell.status for spell in spells if spell.holds(start)}
        changes = [change for change in comparing.compare(own, area, standing) if change.reason in MOVES]
        if _keep_zones(store, area, report.areas[area], start, replaced[area]) or changes:
            touched.append(area)
        if not changes:
            continue
        missed += comparing.missed(own, area, _highest_since(spells, start))
        touching = [spell for spell in spells if spell.end >= start and spell.start <= until]
        old += touching
        new += filled_in(touching, changes, start, until)
    store.spells.replace(old, new)
    store.states.record(missed)
    store.own_rules.judge_again(touched)


def _keep_zones(store: Store, area: str, state: AreaReport, start: datetime, end: datetime) -> bool:
    """Keeps the zones that a late report gave its warnings, and says whether it had any warning to keep them of."""
    zoned = [(issuance.hazard, issuance) for issuance in state.in_force if issuance.hazard and not issuance.river]
    for hazard, issuance in zoned:
        store.zonings.keep_late(area, hazard, Zoning(start, issuance.level, issuance.zones, end))
    return bool(zoned)


def _highest_since(spells: Sequence[Spell], start: datetime) -> dict[str, Level]:
    highest: dict[str, Level] = {}
    for spell in spells:
        if spell.end > start or spell.start >= start:
            highest[spell.subject.key] = max(spell.status.level, highest.get(spell.subject.key, Level.NONE))
    return highest


def _time_of_issue(sent: datetime) -> datetime:
    """Returns JMA's time of issue, which is that of sending, cut to the minute."""
    return sent.replace(second=0, microsecond=0)


def _note_new_areas(store: Store, reports: Sequence[Report], known: set[str], now: datetime) -> None:
    """Marks an area that JMA lists only now as unseen until now, since the looks so far said nothing of it."""
    new = {area for report in reports if not report.group.startswith(RIVER_GROUP) for area in report.areas} - known
    if new and store.unseen.last_look(UnseenKind.MAP).start > LONG_AGO:
        for area in new:
            store.unseen.rewrite(UnseenKind.AREA, area, LONG_AGO, FOREVER, [Unseen(LONG_AGO, now)])


def _river_report(store: Store, gazetteer: Gazetteer, forecast: RiverForecast) -> Report:
    """Matches a forecast to areas.

    A town stays under a forecast until it is lifted, since a later report may name fewer towns or none.
    """
    issuance, earlier = forecast.issuance, store.states.areas_in_force(forecast.report.group)
    named = {area.code for city in forecast.cities for area in gazetteer.areas_of_city(city)} | {
        city for city in forecast.cities if not gazetteer.areas_of_city(city)
    }
    unnamed = {
        subject.area for subject, status in store.states.in_force(earlier).items() if status.issuance.towns_unnamed
    }
    if not named:
        unnamed |= {area.code for area in gazetteer.areas.values() if area.office in forecast.offices} - earlier
    if issuance is None:
        return replace(forecast.report, areas=dict.fromkeys(named | earlier | unnamed, AreaReport()))
    areas = {
        area: AreaReport((issuance._replace(towns_unnamed=area in unnamed and area not in named),))
        for area in named | earlier | unnamed
    }
    return replace(forecast.report, areas=areas)
