"""Takes reports from either source into the stored state. The newer wins, so both together push once."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from bot.places.gazetteer import Gazetteer
from bot.polling.issued.ordering import put_in_order
from bot.reports import AreaReport, Report, RiverForecast, Source
from bot.store import Store
from bot.store.coverage.continuity import Continuity
from bot.watch import issued
from bot.watch.status import Change, Issued


def take_reports(store: Store, reports: Sequence[Report], now: datetime, *, sure_of_time: bool) -> None:
    """No two of the reports may cover the same group in the same area."""
    states, areas = store.states, {area for report in reports for area in report.areas}
    with store.transaction():
        reports = put_in_order(store, reports, now, sure_of_time=sure_of_time)
        held = states.held_reports(areas)
        in_force: dict[tuple[str, str], dict[str, Issued]] = {}
        for subject, status in states.in_force(areas).items():
            in_force.setdefault((subject.area, status.group), {})[subject.key] = status
        changes: list[Change] = []
        for report in reports:
            newer, twins, missed = [], [], []
            for area, state in report.areas.items():
                last = held.get((area, report.group))
                standing = in_force.get((area, report.group), {})
                if issued.supersedes(report, last):
                    newer.append(area)
                    if standing or state.in_force:
                        changes += issued.compare(report, area, standing)
                elif last and last.sent == report.sent:
                    twins.append(area)
                    changes += issued.add_figures(report, area, standing) + issued.rises(report, area, standing)
                elif report.source is Source.XML and state.in_force:
                    missed += _missed(store, report, area)
            if missed:
                changes += missed
                Continuity(store.database).warnings_missed(report.issued, now, {each.subject.area for each in missed})
            states.hold_report(report, newer)
            if twins and report.source is Source.JSON:
                states.keep_announcement(report, twins)
        states.record(changes)


def take_river(
    store: Store, gazetteer: Gazetteer, forecast: RiverForecast, now: datetime, *, sure_of_time: bool
) -> None:
    states = store.states
    with store.transaction():
        (report,) = put_in_order(store, [_river_report(store, gazetteer, forecast)], now, sure_of_time=sure_of_time)
    latest = states.latest_report(report.group)
    if latest and report.sent < latest and not states.areas_in_force(report.group):  # read after its own lift
        for area in report.areas:
            states.record(_missed(store, report, area))
    else:
        take_reports(store, [report], now, sure_of_time=sure_of_time)


def _missed(store: Store, report: Report, area: str) -> list[Change]:
    since = min(report.issued, report.sent)  # a misdated report's time of issue is as wrong as its stamp
    return issued.missed(report, area, store.states.highest_since(area, since))


def _river_report(store: Store, gazetteer: Gazetteer, forecast: RiverForecast) -> Report:
    """A town stays under a forecast until it is lifted, since a later report may name fewer towns or none."""
    issuance, earlier = forecast.issuance, store.states.areas_in_force(forecast.report.group)
    named = {area.code for city in forecast.cities for area in gazetteer.areas_of_city(city)} | {
        city for city in forecast.cities if not gazetteer.areas_of_city(city)
    }
    unnamed = {subject.area for subject, each in store.states.in_force(earlier).items() if each.issuance.towns_unnamed}
    if not named:
        unnamed |= {area.code for area in gazetteer.areas.values() if area.office in forecast.offices} - earlier
    if issuance is None:
        return replace(forecast.report, areas=dict.fromkeys(named | earlier | unnamed, AreaReport()))
    areas = {
        area: AreaReport((issuance._replace(towns_unnamed=area in unnamed and area not in named),))
        for area in named | earlier | unnamed
    }
    return replace(forecast.report, areas=areas)
