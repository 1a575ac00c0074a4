"""Gives a report that is stamped ahead of JMA's own time a place in the order, so that it locks out none that follow.

The place is remembered, since both sources go on serving the report, even after its stamp has come true.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from bot.jma.clock import SLACK
from bot.reports import Report, Source
from bot.store import Store
from bot.store.documents import Document
from bot.store.timeline.spells import Selection
from criteria.conditions import Frozen

_JUST_AFTER = timedelta(milliseconds=1)  # JMA's stamps are in whole seconds
_CACHED_FOR = timedelta(minutes=1)
_SAME_ERROR = timedelta(hours=1)  # two stamps this close are wrong alike, and still in order between themselves
_REMEMBERED = timedelta(days=90)
_UNKNOWN_AGE = timedelta(days=1)


class _Misdated(Frozen):
    group: str
    stamp: datetime
    areas: frozenset[str]
    place: datetime


_MISDATED = Document("misdated_reports", list[_Misdated])


def put_in_order(store: Store, reports: Sequence[Report], now: datetime, *, sure_of_time: bool) -> list[Report]:
    """Returns the reports, each with its place as `sent`. Until the time is sure, no stamp is newly called wrong."""
    known = store.documents.get(_MISDATED) or []
    count = len(known)
    if sure_of_time:
        known += _mend_stored(store, reports, now)
    ordered = []
    for report in reports:
        related = [
            misdated
            for misdated in known
            if misdated.group == report.group and not misdated.areas.isdisjoint(report.areas)
        ]
        place = next((misdated.place for misdated in related if misdated.stamp == report.sent), None)
        if place is None and sure_of_time and report.sent > now + SLACK:
            place = _find_place(store, report, related, now)
            known.append(_Misdated(group=report.group, stamp=report.sent, areas=frozenset(report.areas), place=place))
        ordered.append(replace(report, sent=place) if place else report)
    if len(known) > count:
        store.documents.put(_MISDATED, [misdated for misdated in known if now - misdated.place < _REMEMBERED])
    return ordered


def _find_place(store: Store, report: Report, related: Sequence[_Misdated], now: datetime) -> datetime:
    """Returns the earliest that it can have been sent: after its source was last read, and after the report held."""
    later = [misdated.place for misdated in related if timedelta() < misdated.stamp - report.sent < _SAME_ERROR]
    if later:
        return min(later) - _JUST_AFTER / 2
    last_read = min(store.sources.health(report.source).succeeded or now, now)
    place = last_read - _CACHED_FOR
    catching_up = report.source is Source.XML and now - last_read > 2 * SLACK
    for (_, group), held in store.states.held_reports(report.areas).items():
        # The map shows the present, and a report from a gap may be older than that.
        if group == report.group and not (catching_up and held.source is Source.JSON):
            place = max(place, held.sent + _JUST_AFTER)
    return place


def _mend_stored(store: Store, reports: Sequence[Report], now: datetime) -> list[_Misdated]:
    """Gives a place to the stamps that were stored before the time was sure."""
    groups = {report.group for report in reports}
    mended = []
    for (group, stamp), areas in store.states.held_ahead_of(now + SLACK, groups).items():
        spells = [
            spell
            for spell in store.spells.touching(Selection(areas, now - _UNKNOWN_AGE, now))
            if spell.status.group == group
        ]
        previous = max((turn for spell in spells for turn in (spell.start, spell.end) if turn <= now), default=None)
        # The time of issue is cut to the minute, so the report before was sent within a minute of it.
        place = min(previous + timedelta(minutes=1), now) - _JUST_AFTER if previous else now - _UNKNOWN_AGE
        store.states.restamp(group, areas, place)
        mended.append(_Misdated(group=group, stamp=stamp, areas=frozenset(areas), place=place))
    return mended
