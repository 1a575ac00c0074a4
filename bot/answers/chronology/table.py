"""The facts of a 経過表. They are gathered a town and a station at a time, so that warnings can go out meanwhile."""

import asyncio
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache
from typing import NamedTuple

from bot.answers import regions
from bot.answers.chronology.happenings import Gap, Happening, Step, gaps_of, happenings_in
from bot.answers.chronology.last_storm import Stretch, last_storm, stormy_by_rules, stormy_in
from bot.answers.chronology.peaks import StationFigures, figures_of
from bot.answers.in_force.spells import Span, past_of
from bot.answers.records import Records
from bot.language.periods import Period
from bot.own_rules.findings import Occasion, RuleEvent
from bot.own_rules.meaning import OwnRule, Reached, needs_of, tests_in
from bot.places.area import Area, Place, Station
from bot.places.stations import all_posts
from bot.store.states import KEPT
from bot.watch.status import Issued
from criteria.evaluation import Truth
from criteria.hazards import Level
from criteria.history import DAY

MOST_HAPPENINGS = 30_000  # in one file, which keeps it to a few megabytes
_RULES_READ_AT_ONCE = 10 * DAY
_INSTANT = timedelta(microseconds=1)


class TooManyHappeningsError(ValueError):
    pass


class Scope(NamedTuple):
    """Where and when."""

    name: str
    areas: Sequence[Area]
    span: Span
    storm: Stretch | None  # if that is what the span is
    rule_log: Sequence[RuleEvent]  # all that is kept of the rules that concern these areas


@dataclass(frozen=True)
class Chronology:
    scope: Scope
    now: datetime
    record_began: datetime
    titles: dict[Area, str]
    happenings: Sequence[Happening]  # what was already in force, then oldest first
    rules_carried: Sequence[RuleEvent]  # by which a rule already stood met or unknown
    rule_events: Sequence[RuleEvent]
    gaps: dict[Gap, list[str]]  # each with the names of its places
    stations: Sequence[StationFigures]
    warnings_now: Sequence[Issued]  # 警報 or higher, gravest first, as last confirmed


async def give_way() -> None:
    """A send takes many turns of the loop, and `sleep(0)` would give it only one."""
    await asyncio.sleep(0.002)


def own_places(records: Records, chat: int) -> list[Place]:
    """Those that it subscribes to, or else those that its rules are about."""
    if places := regions.subscribed(records, chat).places:
        return places
    gazetteer = records.catalogue.gazetteer
    codes = {code for held in records.store.own_rules.of_chat(chat) for code in _areas_of(records, held.rule)}
    return list(gazetteer.cover(gazetteer.area(code) for code in sorted(codes)))


async def scope_of(
    records: Records, chat: int, name: str, areas: Sequence[Area], period: Period | None
) -> Scope | None:
    """None if the last storm is wanted and the record holds none."""
    now = records.clock.now()
    rule_log = await _rule_log(records, chat, {area.code for area in areas})
    if period:
        start, end = period.span(now)
        return Scope(name, areas, Span(min(start, now), min(end, now), is_over=end < now), None, rule_log)
    stretches = stormy_by_rules(rule_log, now)
    for area in areas:
        stretches += stormy_in(past_of(records, area))
        await give_way()
    storm = last_storm(stretches)
    return storm and Scope(name, areas, Span(storm.start, storm.end), storm, rule_log)


async def stations_of(records: Records, chat: int, areas: Sequence[Area]) -> list[Station]:
    """Those that speak for the areas, and those that the chat's rules about the areas name."""
    gazetteer, chosen = records.catalogue.gazetteer, records.store.chats.preferences(chat)
    found = []
    for area in areas:
        found += [post.station for post in all_posts(gazetteer, area, chosen.stations_added, chosen.stations_dropped)]
        await give_way()
    codes = {area.code for area in areas}
    for held in records.store.own_rules.of_chat(chat):
        if codes & _areas_of(records, held.rule):
            found += filter(None, map(gazetteer.stations.get, sorted(needs_of(held.rule).stations)))
    return list(dict.fromkeys(found))


async def gather(records: Records, chat: int, scope: Scope, stations: Sequence[Station]) -> Chronology:
    """Raises TooManyHappeningsError."""
    span, now = scope.span, records.clock.now()
    rule_events = [each for each in scope.rule_log if span.holds(each.finding.at)]
    happenings: list[Happening] = []
    gaps: dict[Gap, list[Area]] = {}
    warnings_now: list[Issued] = []
    for area in scope.areas:
        past = past_of(records, area)
        happenings += happenings_in(past, span)
        if len(happenings) + len(rule_events) > MOST_HAPPENINGS:
            raise TooManyHappeningsError
        warnings_now += [each for each in past.town.in_force if each.level >= Level.WARNING]
        for gap in gaps_of(records, past):
            if gap.touches(span):
                gaps.setdefault(gap, []).append(area)
        await give_way()
    happenings.sort(key=lambda each: (each.step is not Step.CARRIED, each.at))

    figures = []
    for station in stations:
        figures.append(figures_of(records, station, span))
        await give_way()
    summarise = cache(records.catalogue.gazetteer.summarise)  # most gaps are of the same areas
    return Chronology(
        scope,
        now,
        records.store.sources.coverage(now).began,
        {area: records.title(area) for area in scope.areas},
        happenings,
        _rules_carried(scope),
        rule_events,
        {gap: summarise(tuple(gaps[gap])) for gap in sorted(gaps, key=lambda each: each.start)},
        figures,
        sorted(warnings_now, key=lambda each: -each.level),
    )


def _rules_carried(scope: Scope) -> list[RuleEvent]:
    latest = {each.name: each for each in scope.rule_log if each.finding.at < scope.span.start}
    changed = (each for each in latest.values() if each.occasion is Occasion.CHANGED)
    return [each for each in changed if each.finding.truth is not Truth.NOT_MET]


async def _rule_log(records: Records, chat: int, codes: Collection[str]) -> list[RuleEvent]:
    """A rule whose areas are not known, as a deleted one's are not, is taken to be about the chat's own."""
    rules, now = records.store.own_rules, records.clock.now()
    own = {area.code for place in own_places(records, chat) for area in place.areas}
    areas = {each.rule.name: _areas_of(records, each.rule) for each in rules.of_chat(chat)}
    is_all_its_own = own.issubset(codes) and bool(own)

    def concerns(event: RuleEvent) -> bool:
        about = areas.get(event.name) or own
        return is_all_its_own or not about or not about.isdisjoint(codes)

    found = []
    start = now - KEPT
    while start <= now:
        events = rules.events(chat, start, start + _RULES_READ_AT_ONCE - _INSTANT)
        start += _RULES_READ_AT_ONCE
        if events:
            found += [each for each in events if each.occasion is not Occasion.DAILY_REPORT and concerns(each)]
            await give_way()
    return found


def _areas_of(records: Records, rule: OwnRule) -> set[str]:
    stations = records.catalogue.gazetteer.stations
    codes = set(needs_of(rule).areas)
    for test in tests_in(rule.test):
        if isinstance(test, Reached) and test.town:
            codes.update(test.town.areas)
        elif isinstance(test, Reached):
            codes.update(code for gauge in test.gauges if gauge.id in stations for code in stations[gauge.id].areas)
    return codes
