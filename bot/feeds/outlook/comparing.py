"""What JMA's outlook changes. It is news only where it runs ahead of what is in force."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from bot.reports import ExpectedFigure, Outlook, OutlookStep
from bot.watch.status import Change, Expected, Kind, Reason, Subject
from criteria.hazards import Hazard, Level

STALE_AFTER = timedelta(hours=13)  # two regular issues have been missed

_ONE_STEP = timedelta(hours=3)
_DAILY_HAZARDS = (Hazard.DRY, Hazard.AVALANCHE, Hazard.COLD, Hazard.FROST)


class ExpectedRun(NamedTuple):
    """How long the outlook keeps a class."""

    level: Level
    start: datetime
    end: datetime
    open_ended: bool  # the outlook says nothing of the time after `end`
    resumes: datetime | None  # when the class is next expected after a break
    figures: tuple[ExpectedFigure, ...]


def lasting(outlook: Outlook, hazard: Hazard, level: Level, now: datetime) -> ExpectedRun | None:
    """For a warning in force. Where the outlook stops short of its level, the highest warning class that it has."""
    if now - outlook.issued > STALE_AFTER:
        return None
    steps = sorted((step for kin in hazard.kin for _, step in _steps(outlook, kin, now)), key=lambda step: step.start)
    kept = min(level, max((step.level or Level.NONE for step in steps), default=Level.NONE))
    if kept < min(level, Level.WARNING):
        return None
    spell, *later = [step for step in steps if (step.level or Level.NONE) >= kept]
    start, end, figures = spell.start, spell.end, list(spell.figures)
    if start == steps[0].start:  # an outlook may begin some hours after it is issued
        start = min(start, now)
    while later and later[0].start <= end:
        step = later.pop(0)
        end = max(end, step.end)
        figures += step.figures
    following = [step for step in steps if step.start <= end < step.end]
    open_ended = not following or any(step.level is None for step in following)
    return ExpectedRun(kept, start, end, open_ended, later[0].start if later else None, worst_figures(figures))


def expectation(outlook: Outlook, hazard: Hazard, now: datetime) -> Expected | None:
    """The highest class still ahead and its first unbroken spell. None if JMA gives no class."""
    ahead = [(zone, step) for zone, step in _steps(outlook, hazard, now) if step.level is not None]
    if not ahead:
        return None
    level = max(step.level or Level.NONE for _, step in ahead)
    spell: list[tuple[str, OutlookStep]] = []
    for zone, step in sorted((each for each in ahead if each[1].level == level), key=lambda each: each[1].start):
        if not spell or step.start <= max(each.end for _, each in spell):
            spell.append((zone, step))
    first_warning = min((step.start for _, step in ahead if (step.level or 0) >= Level.WARNING), default=None)
    return Expected(
        level=level,
        at=outlook.issued,
        hazard=hazard,
        office=outlook.office,
        start=spell[0][1].start,
        end=max(step.end for _, step in spell),
        announced_start=spell[0][1].start,
        warning_from=first_warning if first_warning and first_warning < spell[0][1].start else None,
        zones=tuple(dict.fromkeys(zone for zone, _ in spell if zone)),
        figures=worst_figures(figure for _, step in spell for figure in step.figures),
        with_snow=any(step.with_snow for _, step in spell),
    )


def unread(outlook: Outlook) -> set[Hazard]:
    """The hazards of which some part was damaged."""
    return {each.hazard for each in outlook.series if not each.steps}


def compare(
    area: str, hazard: Hazard, old: Expected | None, outlook: Outlook, in_force: Level, now: datetime
) -> Change | None:
    new = expectation(outlook, hazard, now)
    if old and old.level and (new is None or new.level < old.level):
        blank = any(step.level is None and step.start < old.end for _, step in _steps(outlook, hazard, now))
        if now < old.end and (new is None or blank or hazard in unread(outlook)):
            return None  # no class is not a withdrawal
        new = new or old.model_copy(update={"level": Level.NONE})
    if new is None or not (new.level or (old and old.level)):
        return None
    reason = _reason(old, new, in_force, now)
    if reason is Reason.NOT_NEWS:
        same = old is not None and old.level == new.level
        quiet = not same or in_force >= new.level or (old is not None and old.quiet)
        new = new.model_copy(update={"quiet": quiet, "announced_start": (old if old and same else new).announced_start})
    return None if new == old else Change(Subject(area, Kind.OUTLOOK, hazard.value), new, reason)


def _reason(old: Expected | None, new: Expected, in_force: Level, now: datetime) -> Reason:
    ahead = new.level > in_force
    if old is None or new.level > old.level:
        return Reason.ROSE if ahead else Reason.NOT_NEWS
    if new.level < old.level:
        # One that came true, or whose time has passed, ends without a word.
        if not old.quiet and in_force < old.level and now < old.end:
            return Reason.FELL
        return Reason.ROSE if ahead and new.start > old.end else Reason.NOT_NEWS  # a later spell that it had hidden
    step = timedelta(days=1) if new.hazard in _DAILY_HAZARDS else _ONE_STEP
    moved = abs(max(new.start, now) - max(old.announced_start, now)) > step
    return Reason.AMENDED if ahead and moved else Reason.NOT_NEWS


def _steps(outlook: Outlook, hazard: Hazard, now: datetime) -> list[tuple[str, OutlookStep]]:
    return [
        (each.zone, step) for each in outlook.series if each.hazard is hazard for step in each.steps if step.end > now
    ]


def worst_figures(figures: Iterable[ExpectedFigure]) -> tuple[ExpectedFigure, ...]:
    """For each label and zone, the highest figure; for humidity, the lowest."""
    worst: dict[tuple[str, str], tuple[float, ExpectedFigure]] = {}
    for figure in figures:
        try:
            severity = float(figure.value) * (-1 if figure.unit == "%" else 1)
        except ValueError:
            continue
        key = (figure.label, figure.zone)
        worst[key] = max(worst.get(key, (severity, figure)), (severity, figure))
    return tuple(figure for _, figure in worst.values())
