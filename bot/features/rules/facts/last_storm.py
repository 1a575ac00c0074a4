"""What a rule would have said in the last storm that is on record for its towns."""

from collections.abc import Collection
from datetime import datetime
from enum import Enum, auto
from typing import NamedTuple

from bot.facts.last_storm import StormyTime, last_storm
from bot.facts.records import Records
from bot.facts.rule_towns import codes_of_rule
from bot.own_rules.days import applies
from bot.own_rules.manual_totals import restarted
from bot.own_rules.meaning import Lasted, OwnRule, needs_of, tests_of
from bot.own_rules.replaying import Replay, replay
from bot.polling.past_facts import PastFacts
from bot.store.timeline.spells import Selection
from criteria.history import DAY, HOUR, STEP, day_of, start_of

# Someone is waiting for the draft.
_MOST_DAYS = 4
_MOST_SPELLS = 800
_MOST_READINGS = 4000
_MOST_LASTING_AREAS = 30
_LOOK_BACK = 2 * DAY  # for what has lasted, or was so at an earlier time


class Untried(Enum):
    NOT_ITS_DAYS = auto()
    TOO_WIDE = auto()


class Trial(NamedTuple):
    storm: StormyTime | None = None  # None if none is on record
    result: Replay | Untried = Replay([], has_gaps=True)
    is_cut: bool = False  # the storm began earlier, and only its last days were tried


def tried_on_the_last_storm(records: Records, rule: OwnRule) -> Trial | None:
    """Reads history. Returns None for a daily report, and for a rule whose time in this storm has yet to come."""
    if rule.test is None:
        return None
    now, areas = records.clock.now(), codes_of_rule(records, rule)
    whole = last_storm(records.store, areas, (), now, _MOST_SPELLS)
    if whole is None:
        return Trial()
    storm = _last_days(records, areas, whole)
    result = _tried(records, rule, storm, now)
    return Trial(storm, result, is_cut=storm != whole) if result else None


def _last_days(records: Records, areas: Collection[str], storm: StormyTime) -> StormyTime:
    """Returns as many of its last days as are quick to go through, and at least 24 hours."""
    for days in range(_MOST_DAYS, 0, -1):
        start = max(storm.start, start_of(day_of(storm.end) - DAY * days))
        if records.store.spells.size(Selection(areas, start, storm.end)) <= _MOST_SPELLS:
            break
    return storm._replace(start=start)


def _tried(records: Records, rule: OwnRule, storm: StormyTime, now: datetime) -> Replay | Untried | None:
    start, end = _judged_between(rule, storm, now)
    days = (start + DAY * number for number in range((day_of(storm.end) - day_of(start)).days + 1))
    if not any(applies(rule, day) for day in days):
        return Untried.NOT_ITS_DAYS
    if not rule.times and _is_too_wide(rule, (end - start) // STEP):
        return Untried.TOO_WIDE
    facts = PastFacts(records.store, records.catalogue.gazetteer.area, now, start - _LOOK_BACK, end)
    result = replay(restarted(rule, storm.start), facts, start, end)
    return result if result.said or not rule.times else None


def _is_too_wide(rule: OwnRule, steps: int) -> bool:
    """Says whether it would take seconds. What must have lasted is looked back over at every step."""
    needs = needs_of(rule)
    hours = max((test.minutes / 60 for test in tests_of(rule) if isinstance(test, Lasted)), default=0)
    readings = len(needs.stations) * steps * max(hours, 1)
    return readings > _MOST_READINGS or (hours > 0 and len(needs.areas) > _MOST_LASTING_AREAS)


def _judged_between(rule: OwnRule, storm: StormyTime, now: datetime) -> tuple[datetime, datetime]:
    """Returns the storm's whole days for a rule with times, and for any other an hour more in which to stand down."""
    if rule.times:
        return start_of(day_of(storm.start)), min(start_of(day_of(storm.end) + DAY) - STEP / 10, now)
    return storm.start, min(storm.end + HOUR, now)
