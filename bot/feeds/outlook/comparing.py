"""What JMA's outlook changes. It is news only where it runs ahead of what is in force."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from bot.feeds.outlook.values import Expected, Outlook
from bot.reports import ExpectedFigure
from bot.watch.runs import Run, runs
from bot.watch.status import Change, NewsKind, Reason, Subject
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


class _ZoneStep(NamedTuple):
    zone: str
    start: datetime
    end: datetime
    level: Level | None
    figures: tuple[ExpectedFigure, ...]
    with_snow: bool


def lasting(outlook: Outlook, hazard: Hazard, level: Level, now: datetime) -> ExpectedRun | None:
    """Returns how long a warning's class is expected to last, or else the highest warning class below it."""
    if now - outlook.issued > STALE_AFTER:
        return None
    steps = [step for kin in hazard.kin for step in _steps(outlook, kin, now)]
    kept = min(level, max((step.level or Level.NONE for step in steps), default=Level.NONE))
    if kept < min(level, Level.WARNING):
        return None
    run, *later = runs(step for step in steps if (step.level or Level.NONE) >= kept)
    is_first = run.start == min(step.start for step in steps)  # an outlook may begin some hours after it is issued
    following = [step for step in steps if step.start <= run.end < step.end]
    is_damaged = not unread(outlook).isdisjoint(hazard.kin)  # the zone that was lost may last longer
    return ExpectedRun(
        kept,
        start=min(run.start, now) if is_first else run.start,
        end=run.end,
        open_ended=is_damaged or not following or any(step.level is None for step in following),
        resumes=later[0].start if later else None,
        figures=_worst_in(run),
    )


def expectation(outlook: Outlook, hazard: Hazard, now: datetime) -> Expected | None:
    """Returns the highest class still ahead with its first unbroken hours, or None if JMA gives no class."""
    ahead = [step for step in _steps(outlook, hazard, now) if step.level is not None]
    if not ahead:
        return None
    level = max(step.level or Level.NONE for step in ahead)
    run = runs(step for step in ahead if step.level == level)[0]
    first_warning = min((step.start for step in ahead if (step.level or 0) >= Level.WARNING), default=None)
    return Expected(
        level=level,
        at=outlook.issued,
        hazard=hazard,
        office=outlook.office,
        start=run.start,
        end=run.end,
        announced_start=run.start,
        warning_from=first_warning if first_warning and first_warning < run.start else None,
        zones=tuple(dict.fromkeys(step.zone for step in run.parts if step.zone)),
        figures=_worst_in(run),
        with_snow=any(step.with_snow for step in run.parts),
    )


def unread(outlook: Outlook) -> set[Hazard]:
    """Returns the hazards of which some part was damaged."""
    return {series.hazard for series in outlook.series if not series.steps}


def compare(
    area: str, hazard: Hazard, old: Expected | None, outlook: Outlook, in_force: Level, now: datetime
) -> Change | None:
    new = expectation(outlook, hazard, now)
    if old and old.level and (new is None or new.level < old.level):
        blank = any(step.level is None and step.start < old.end for step in _steps(outlook, hazard, now))
        if now < old.end and (new is None or blank or hazard in unread(outlook)):
            return None  # no class is not a withdrawal
        new = new or old.model_copy(update={"level": Level.NONE})
    if new is None or not (new.level or (old and old.level)):
        return None
    reason = _reason(old, new, in_force, now)
    if reason is Reason.NOT_NEWS:
        new = _untold(old, new, in_force)
    return None if new == old else Change(Subject(area, NewsKind.OUTLOOK, hazard.value), new, reason)


def _untold(old: Expected | None, new: Expected, in_force: Level) -> Expected:
    """Returns the status to keep for a change that is no news, which remembers what was last told of its class."""
    if old is None or old.level != new.level:
        return new.model_copy(update={"quiet": True})
    return new.model_copy(update={"quiet": old.quiet or in_force >= new.level, "announced_start": old.announced_start})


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


def _steps(outlook: Outlook, hazard: Hazard, now: datetime) -> list[_ZoneStep]:
    """Returns the hazard's steps that are not yet over, in all zones."""
    return [
        _ZoneStep(series.zone, step.start, step.end, step.level, step.figures, step.with_snow)
        for series in outlook.series
        if series.hazard is hazard
        for step in series.steps
        if step.end > now
    ]


def _worst_in(run: Run[_ZoneStep]) -> tuple[ExpectedFigure, ...]:
    return worst_figures(figure for step in run.parts for figure in step.figures)


def worst_figures(figures: Iterable[ExpectedFigure]) -> tuple[ExpectedFigure, ...]:
    """Returns the highest figure of each label and zone, or for humidity the lowest."""
    worst: dict[tuple[str, str], tuple[float, ExpectedFigure]] = {}
    for figure in figures:
        try:
            severity = float(figure.value) * (-1 if figure.unit == "%" else 1)
        except ValueError:
            continue
        key = (figure.label, figure.zone)
        worst[key] = max(worst.get(key, (severity, figure)), (severity, figure))
    return tuple(figure for _, figure in worst.values())
