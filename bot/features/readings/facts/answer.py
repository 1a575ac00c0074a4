"""The readings that a question asks for, and where they stand against the criteria."""

import math
from collections.abc import Callable, Mapping, Sequence
from datetime import datetime
from functools import cache, partial
from typing import NamedTuple

from bot.facts.records import Records
from bot.facts.town import Town
from bot.features.readings.facts.scope import MeasureAtPosts, ReadingScope
from bot.features.readings.facts.station_values import AskedValue, Aspect, Value, Values, values_of
from bot.feeds.outlook.comparing import expectation
from bot.feeds.outlook.values import Expected
from bot.places.stations import SENSOR_FOR, Post
from bot.reports import Unfetched
from bot.store.readings import KEPT
from bot.watch.assessment import STALE_AFTER, Assessment, assess
from criteria.hazards import Hazard
from criteria.history import DAY, HOUR, STEP, History, on_the_hour
from criteria.quantities import Quantity, Severe

_ALWAYS_COMPARED = (Quantity.WIND, Quantity.SNOW_DEPTH, Quantity.SNOWFALL)
_NEAR = 0.5  # as a verdict's distance: the other measures are set beside a criterion only from here on
_HELD_AGAINST = (Hazard.WIND, Hazard.SNOWSTORM, Hazard.SNOW, Hazard.COLD, Hazard.FROST, Hazard.DRY, Hazard.FOG)
_FORECAST_AS: dict[Quantity | Hazard, Hazard] = {Quantity.WAVE: Hazard.WAVE, Hazard.SURGE: Hazard.SURGE}


class StationRow(NamedTuple):
    """One station's part of the answer."""

    post: Post
    latest: datetime | None  # of its last reading
    found: Values | None = None  # None if it has no reading recent enough
    standing: Assessment | None = None
    kept_from: datetime | None = None  # where its record begins, if the period begins earlier
    unfetched: Unfetched | None = None  # why it is not whole, if that is not for want of readings at JMA
    needs_from: datetime | None = None  # the earliest reading that `found` may need


class Block(NamedTuple):
    topic: MeasureAtPosts
    rows: list[StationRow]  # gravest first


class Measured(NamedTuple):
    scope: ReadingScope
    town: Town
    now: datetime
    blocks: list[Block]
    expected: dict[Hazard, Expected | None]  # JMA's outlook, for what no station measures

    @property
    def rows(self) -> list[StationRow]:
        return [row for block in self.blocks for row in block.rows]

    @property
    def values(self) -> list[Value]:
        return [value for row in self.rows if row.found for value in row.found.values]


class MissingReadings(NamedTuple):
    station: str
    since: datetime
    until: datetime


def gather(records: Records, scope: ReadingScope, unfetched: Mapping[str, Unfetched]) -> Measured:
    """Works the answer out. `unfetched` has the stations for which a fetch has failed or is still going on."""
    town, now = records.town(scope.area), records.clock.now()
    history_of = cache(records.store.daily_totals.history)
    assessments = _assessments(records, scope, town, history_of)
    blocks = []
    for topic in scope.topics:
        hazards = _hazards_compared(scope, topic.asked, town)
        own = [assessment for assessment in assessments if assessment.hazard in hazards]
        asks_for_frost = Hazard.FROST in scope.hazards and Hazard.COLD not in scope.hazards
        if not asks_for_frost:  # a 霜 criterion with no dates is met all winter
            own = [assessment for assessment in own if not assessment.undated_frost]
        own.sort(key=lambda assessment: (-assessment.level, assessment.out_of_season, hazards.index(assessment.hazard)))
        rows = [_row(records, topic.asked, post, history_of(post.station.id)) for post in topic.posts]
        rows = [_with_cause(topic.asked, row, unfetched) for row in rows]
        rows = [row._replace(standing=_standing(scope, topic.asked, row, own)) for row in rows]
        rows.sort(key=partial(_gravity, scope, topic.asked.measure))
        blocks.append(Block(topic, rows))
    if scope.general and scope.margin:
        blocks.sort(key=lambda block: _nearness(block.rows[0].standing if block.rows else None))
    return Measured(scope, town, now, blocks, _expected(records, scope))


def gaps_in(report: Measured, *, by_daily_sums: bool) -> list[MissingReadings]:
    """Returns the stretches whose readings, if fetched, may make the answer whole.

    With `by_daily_sums`, a whole day of a total is taken from the one reading at its end.
    """
    gaps = []
    for block in report.blocks:
        asked = block.topic.asked
        for row in block.rows:
            if row.needs_from is None or row.found is None or row.unfetched or not _lacks_readings(asked, row):
                continue
            station, until = row.post.station.id, row.found.end
            since = max(row.needs_from, _first_kept(report.now))
            if by_daily_sums and row.found.values[0].aspect is Aspect.TOTAL:
                while until - since >= DAY:
                    gaps.append(MissingReadings(station, until, until))
                    until -= DAY
                since += STEP  # a sum stamped at the start fell before it
            if since <= until:
                gaps.append(MissingReadings(station, since, until))
    return list(dict.fromkeys(gaps))


def _lacks_readings(asked: AskedValue, row: StationRow) -> bool:
    return row.found is None or bool(row.kept_from) or not row.found.are_whole or _may_hide_a_spell(asked, row)


def _with_cause(asked: AskedValue, row: StationRow, unfetched: Mapping[str, Unfetched]) -> StationRow:
    if row.unfetched or not _lacks_readings(asked, row):
        return row
    return row._replace(unfetched=unfetched.get(row.post.station.id))


def _may_hide_a_spell(asked: AskedValue, row: StationRow) -> bool:
    """Tells whether something fell in the last day, but the hours that would say when are not held."""
    if not asked.is_since_onset or row.found is None or row.found.start:
        return False
    return any(value.measured and value.measured.value for value in row.found.values)


def _first_kept(now: datetime) -> datetime:
    return on_the_hour(now - KEPT) + HOUR


def _row(records: Records, asked: AskedValue, post: Post, history: History) -> StationRow:
    readings, now = records.store.readings, records.clock.now()
    latest, oldest = readings.newest([post.station.id]), readings.oldest(post.station.id)
    if latest is None or oldest is None:
        return StationRow(post, None)
    period_end = asked.period.span(now)[1] if asked.period else now
    if now - latest > STALE_AFTER and period_end > latest:
        return StationRow(post, latest)
    start, end = asked.span(now, latest)
    if asked.period and not asked.period.is_moment and start == end and not asked.is_since_onset:
        return StationRow(post, latest)  # the period began after the last reading
    needs_from = asked.reaches_back_to(history, start, end)
    first = on_the_hour(oldest - STEP) + HOUR
    is_beyond_the_record = start < _first_kept(now)
    if is_beyond_the_record:
        start = min(max(first, _first_kept(now)), end)
    found = values_of(history, asked, start, end, until_now=period_end >= now)
    is_cut_short = is_beyond_the_record or (start < oldest and not found.are_whole)
    if end < _first_kept(now):
        return StationRow(post, latest, found, kept_from=_first_kept(now), unfetched=Unfetched.TOO_OLD)
    return StationRow(
        post, latest, found, kept_from=max(start, oldest) if is_cut_short else None, needs_from=needs_from
    )


def _assessments(
    records: Records, scope: ReadingScope, town: Town, history_of: Callable[[str], History]
) -> list[Assessment]:
    latest = records.store.readings.newest(scope.stations)
    if town.criteria is None or latest is None or records.clock.now() - latest > STALE_AFTER:
        return []
    return list(
        assess(records.catalogue.gazetteer, scope.area, town.criteria.sheet, history_of, latest, scope.stations)
    )


def _hazards_compared(scope: ReadingScope, asked: AskedValue, town: Town) -> list[Hazard]:
    """Returns those that were named, or else the usual ones. One that is in force comes first."""
    usual = [hazard for hazard in _HELD_AGAINST if SENSOR_FOR[hazard] is asked.measure.sensor]
    if not usual:
        return []
    has_snowfall = any(topic.asked.measure is Quantity.SNOWFALL for topic in scope.topics)
    if asked.measure is Quantity.SNOW_DEPTH and has_snowfall:
        return []
    named = [hazard for hazard in scope.hazards if SENSOR_FOR.get(hazard) is asked.measure.sensor]
    is_open = not named or named == [Hazard.WIND]  # 風 alone does not say whether it comes with snow
    in_force = {warning.hazard for warning in town.in_force}
    return sorted(usual if is_open else named, key=lambda hazard: hazard not in in_force)


def _standing(
    scope: ReadingScope, asked: AskedValue, row: StationRow, assessments: Sequence[Assessment]
) -> Assessment | None:
    own = next((found for found in assessments if (found.post, found.at) == (row.post, row.latest)), None)
    if own is None or row.found is None or scope.margin:
        return own
    is_a_running_sum = asked.measure is Quantity.SNOWFALL and row.found.end == on_the_hour(own.at)
    if (asked.period and not is_a_running_sum) or not own.has_figures:
        return None
    is_near = _nearness(own) <= (0, _NEAR)
    return own if is_near or (asked.measure in _ALWAYS_COMPARED and not scope.general) else None


def _nearness(standing: Assessment | None) -> tuple[int, float]:
    if standing is None:
        return 0, math.inf
    return -standing.level, standing.verdicts[standing.next_level or standing.level].distance


def _gravity(scope: ReadingScope, measure: Quantity, row: StationRow) -> tuple[float, ...]:
    known = [value for value in row.found.values if value.measured] if row.found else []
    if not known or known[0].measured is None:
        return (math.inf,)
    aspect, value = known[0].aspect, known[0].measured.value
    low_is_worse = aspect is Aspect.LOWEST or (measure.base.severe is not Severe.HIGH and aspect is not Aspect.HIGHEST)
    level, distance = _nearness(row.standing)
    return level, distance if scope.margin else 0, value if low_is_worse else -value


def _expected(records: Records, scope: ReadingScope) -> dict[Hazard, Expected | None]:
    hazards = [_FORECAST_AS[subject] for subject in scope.not_held if subject in _FORECAST_AS]
    outlook, now = records.outlook(scope.area), records.clock.now()
    if outlook is None:
        return dict.fromkeys(hazards)
    return {hazard: expectation(outlook, hazard, now) for hazard in hazards}
