"""The last storm: the latest run of 警報 or higher, 速報 and met rules, with the advisories that led in and out."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from bot.answers.in_force.spells import Past, Spell
from bot.own_rules.findings import Occasion, RuleEvent
from bot.watch.status import Bulletin, Subject
from criteria.evaluation import Truth
from criteria.hazards import Level
from criteria.history import DAY, HOUR

LULL = 6 * HOUR  # a longer one parts two storms
LONGEST_LEAD = DAY  # 波浪注意報 can stand for weeks, and must not join the storms within them


class Stretch(NamedTuple):
    start: datetime
    end: datetime
    ongoing: bool = False


def last_storm(stretches: Iterable[Stretch]) -> Stretch | None:
    storms = _joined(stretches, LULL)
    return storms[-1] if storms else None


def stormy_in(past: Past) -> list[Stretch]:
    """An advisory belongs to a storm if it became one of its warnings, or one of them became it."""
    by_hazard: dict[object, list[Spell]] = {}
    for spell in past.spells:
        hazard, issuance = spell.status.hazard, spell.status.issuance
        if not spell.cancelled:
            by_hazard.setdefault((hazard.kin if hazard else issuance.code, issuance.river), []).append(spell)
    found = _of_bulletins(past)
    for spells in by_hazard.values():
        warnings = [_of_spell(each, past.now) for each in spells if each.status.level >= Level.WARNING]
        unbroken = _joined((_of_spell(each, past.now) for each in spells), timedelta())
        for warning in warnings:
            whole = next(each for each in unbroken if each.end >= warning.end)
            start, end = max(whole.start, warning.start - LONGEST_LEAD), min(whole.end, warning.end + LONGEST_LEAD)
            found.append(Stretch(start, end, whole.ongoing and end == whole.end))
    return found


def stormy_by_rules(events: Sequence[RuleEvent], now: datetime) -> list[Stretch]:
    """A rule stays met while it is unknown, and until it is deleted or replaced."""
    found = []
    running: dict[str, Stretch] = {}
    for event in events:
        at, truth = event.finding.at, event.finding.truth
        before = running.pop(event.name, None)
        if before is None and truth is not Truth.MET:
            continue
        stretch = Stretch(before.start if before else at, at)
        if event.occasion is Occasion.CHANGED and truth is not Truth.NOT_MET:
            running[event.name] = stretch
        else:
            found.append(stretch)
    return found + [Stretch(each.start, now, True) for each in running.values()]


def _of_spell(spell: Spell, now: datetime) -> Stretch:
    start = spell.status.at
    end = now if spell.ongoing else spell.ending.at if spell.ending else start
    return Stretch(start, max(start, end), spell.ongoing)


def _of_bulletins(past: Past) -> list[Stretch]:
    by_subject: dict[Subject, list[Stretch]] = {}
    for subject, status, _ in reversed(past.log):
        if isinstance(status, Bulletin) and status.level:
            end = max(status.at, min(status.until, past.now))
            by_subject.setdefault(subject, []).append(Stretch(status.at, end, status.until > past.now))
        elif isinstance(status, Bulletin) and status.cancelled:
            del by_subject.get(subject, [])[-1:]
    renewed = [Stretch(min(each.at, past.now), past.now, True) for each in past.town.bulletins]
    return [*renewed, *(each for stretches in by_subject.values() for each in stretches)]


def _joined(stretches: Iterable[Stretch], lull: timedelta) -> list[Stretch]:
    joined: list[Stretch] = []
    for each in sorted(stretches):
        if joined and each.start - joined[-1].end <= lull:
            last = joined[-1]
            joined[-1] = Stretch(last.start, max(last.end, each.end), last.ongoing or each.ongoing)
        else:
            joined.append(each)
    return joined
