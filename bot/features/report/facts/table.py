"""The facts of a 経過表. Gathering them reads history, so it goes through `Store.off_loop`."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import NamedTuple

from bot.chats import Chat
from bot.facts import regions
from bot.facts.last_storm import StormyTime, last_storm, stormy_by_rules
from bot.facts.records import Records
from bot.facts.rule_towns import areas_of_rules, codes_of_rule
from bot.facts.span import Span
from bot.features.report.facts.happenings import Happening, HappeningKind, Lost, happenings_in, unseen_in
from bot.features.report.facts.peaks import StationFigures, figures_of
from bot.language.times.periods import Period
from bot.own_rules.findings import Occasion, RuleEvent
from bot.own_rules.meaning import needs_of
from bot.places.area import Area, Place, Station
from bot.places.stations import all_posts
from bot.reports import Unfetched
from bot.store.states import KEPT
from bot.watch.sight import Unseen
from criteria.history import DAY
from criteria.truth import Truth

MOST_HAPPENINGS = 30_000  # in one file, which keeps it to a few megabytes


class TooManyHappeningsError(ValueError):
    pass


class ReportScope(NamedTuple):
    """The places and the time that a 経過表 covers."""

    name: str
    areas: Sequence[Area]
    span: Span
    storm: StormyTime | None  # if that is what the span is
    rule_log: Sequence[RuleEvent]  # all that is kept of the rules that concern these areas


@dataclass(frozen=True)
class Chronology:
    scope: ReportScope
    now: datetime
    record_began: datetime
    titles: dict[Area, str]
    happenings: Sequence[Happening]  # what was already in force, then oldest first
    rules_carried: Sequence[RuleEvent]  # by which a rule already stood met or unknown
    rule_events: Sequence[RuleEvent]
    gaps: dict[tuple[Unseen, Lost], list[str]]  # event with the names of its places
    stations: Sequence[StationFigures]


def own_places(records: Records, chat: Chat) -> list[Place]:
    """Returns the places that a chat subscribes to, or else those that its rules are about."""
    if places := regions.subscribed(records, chat).places:
        return places
    return list(records.catalogue.gazetteer.cover(areas_of_rules(records, chat)))


def scope_of(
    records: Records, chat: Chat, name: str, areas: Sequence[Area], period: Period | None
) -> ReportScope | None:
    """Returns what the 経過表 covers, or None if the last storm is wanted and the record holds none."""
    now = records.clock.now()
    rule_log = _rule_log(records, chat, {area.code for area in areas})
    if period:
        start, end = period.span(now)
        return ReportScope(name, areas, Span(min(start, now), min(end, now), is_over=end < now), None, rule_log)
    codes = [area.code for area in areas]
    storm = last_storm(records.store, codes, stormy_by_rules(rule_log, now), now, MOST_HAPPENINGS)
    return storm and ReportScope(name, areas, Span(storm.start, storm.end), storm, rule_log)


def stations_of(records: Records, chat: Chat, areas: Sequence[Area]) -> list[Station]:
    """Returns the stations that speak for the areas, and those that the chat's rules about the areas name."""
    gazetteer, chosen = records.catalogue.gazetteer, records.store.chats.preferences(chat)
    found = []
    for area in areas:
        found += [post.station for post in all_posts(gazetteer, area, chosen.stations_added, chosen.stations_dropped)]
    codes = {area.code for area in areas}
    for held in records.store.own_rules.of_chat(chat):
        if codes & codes_of_rule(records, held.rule):
            found += filter(None, map(gazetteer.stations.get, sorted(needs_of(held.rule).stations)))
    return list(dict.fromkeys(found))


def gather(
    records: Records, chat: Chat, scope: ReportScope, stations: Mapping[Station, Unfetched | None]
) -> Chronology:
    """Gathers the facts, or raises TooManyHappeningsError. `stations` says why each may lack readings."""
    store, span, now = records.store, scope.span, records.clock.now()
    codes, began = [area.code for area in scope.areas], store.unseen.began(now)
    rule_events = [event for event in scope.rule_log if span.holds(event.finding.at)]
    if store.spells.size(span.of(codes)) > MOST_HAPPENINGS:
        raise TooManyHappeningsError
    sight = store.unseen.sight(codes, now, max(span.start, began))
    happenings: list[Happening] = []
    gaps: dict[tuple[Unseen, Lost], list[Area]] = {}
    for area in scope.areas:
        happenings += happenings_in(store, area, span, MOST_HAPPENINGS + 1)
        if len(happenings) + len(rule_events) > MOST_HAPPENINGS:
            raise TooManyHappeningsError
        for gap in unseen_in(sight, area, span, began):
            gaps.setdefault(gap, []).append(area)
    happenings.sort(key=lambda happening: (happening.step is not HappeningKind.CARRIED, happening.at))
    summarise = cache(records.catalogue.gazetteer.summarise)  # most gaps are of the same areas
    return Chronology(
        scope,
        now,
        began,
        {area: records.title(area) for area in scope.areas},
        happenings,
        _rules_carried(scope),
        rule_events,
        {gap: summarise(tuple(gaps[gap])) for gap in sorted(gaps, key=lambda gap: gap[0].start)},
        [figures_of(records, station, span, unfetched) for station, unfetched in stations.items()],
    )


def _rules_carried(scope: ReportScope) -> list[RuleEvent]:
    latest = {event.name: event for event in scope.rule_log if event.finding.at < scope.span.start}
    changed = (event for event in latest.values() if event.occasion is Occasion.CHANGED)
    return [event for event in changed if event.finding.truth is not Truth.NOT_MET]


def _rule_log(records: Records, chat: Chat, codes: Collection[str]) -> list[RuleEvent]:
    """Returns the events of the rules about some areas. A deleted rule is taken to be about the chat's own."""
    rules, now = records.store.own_rules, records.clock.now()
    own = {area.code for place in own_places(records, chat) for area in place.areas}
    areas = {held.rule.name: codes_of_rule(records, held.rule) for held in rules.of_chat(chat)}
    is_all_its_own = own.issubset(codes) and bool(own)

    def concerns(event: RuleEvent) -> bool:
        about = areas.get(event.name) or own
        return is_all_its_own or not about or not about.isdisjoint(codes)

    events = rules.events(chat, now - KEPT, now + DAY)
    return [event for event in events if event.occasion is not Occasion.DAILY_REPORT and concerns(event)]
