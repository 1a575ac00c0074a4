"""What JMA expects, from the held 時系列情報 and 早期注意情報, in the one form that rules are judged on."""

from datetime import datetime, timedelta

from bot.feeds.early_warning.comparing import SHORT_STALE_AFTER, WEEKLY_STALE_AFTER
from bot.feeds.early_warning.held import held_possibilities
from bot.feeds.early_warning.values import Likelihood, Parts, Possibilities
from bot.feeds.outlook.comparing import STALE_AFTER
from bot.feeds.outlook.held import held_outlook, replaced_outlook
from bot.feeds.outlook.values import Outlook, Series
from bot.own_rules.facts import ForeseenSeries, ForeseenStep
from bot.own_rules.meaning import Foresight
from bot.store import Store
from bot.watch.sight import FOREVER, LONG_AGO
from criteria.hazards import Hazard, Level

_LEVELS = {Likelihood.LOW: Level.NONE, Likelihood.MEDIUM: Level.ADVISORY, Likelihood.HIGH: Level.WARNING}


def foreseen_series(store: Store, area: str, by: Foresight, now: datetime) -> list[ForeseenSeries]:
    if by is not Foresight.OUTLOOK:
        return _of_possibilities(held_possibilities(store, area), now)
    outlook = held_outlook(store, area)
    return _of_outlook(outlook, replaced_outlook(store, area), now) if outlook else []


def _of_outlook(outlook: Outlook, replaced: Outlook | None, now: datetime) -> list[ForeseenSeries]:
    """Takes the hours before an outlook begins from the one that it replaced: that of 23時 says nothing of today."""
    earlier = (
        {(series.hazard, series.zone): _classes(replaced, series, now) for series in replaced.series}
        if replaced
        else {}
    )
    found = []
    for series in outlook.series:
        steps = _classes(outlook, series, now)
        before = earlier.get((series.hazard, series.zone), ()) if steps else ()
        lead = [step for step in before if outlook.issued < step.end <= steps[0].start]
        found.append(ForeseenSeries(series.hazard, [*lead, *steps], series.zone))
    return found


def _classes(outlook: Outlook, series: Series, now: datetime) -> list[ForeseenStep]:
    times = outlook.issued, min(outlook.issued, now), outlook.issued + STALE_AFTER
    return [ForeseenStep(step.start, step.end, step.level, *times, step.with_snow) for step in series.steps]


def _of_possibilities(parts: Parts, now: datetime) -> list[ForeseenSeries]:
    """Joins the two reports. The short one is finer, and wins where they overlap."""
    short, weekly = _ranks(parts.short, SHORT_STALE_AFTER, now), _ranks(parts.weekly, WEEKLY_STALE_AFTER, now)
    if Hazard.RAIN in weekly:  # its 雨 is both
        weekly.setdefault(Hazard.LANDSLIDE, weekly[Hazard.RAIN])
    found = []
    for hazard in short | weekly:
        days = weekly.get(hazard, [])
        first = short.get(hazard) or [ForeseenStep(LONG_AGO, days[0].start if days else FOREVER)]
        horizon = first[-1].end
        later = [step._replace(start=max(step.start, horizon)) for step in days if step.end > horizon]
        found.append(ForeseenSeries(hazard, [*first, *(later if days else [ForeseenStep(horizon, FOREVER)])]))
    return found


def _ranks(part: Possibilities | None, stale_after: timedelta, now: datetime) -> dict[Hazard, list[ForeseenStep]]:
    """Leaves blank a hazard that the latest report lost. What is held of it is older, and so begins earlier."""
    if part is None:
        return {}
    times = part.issued, min(part.sent, part.issued, now), part.issued + stale_after
    begins = max((steps[0].start for steps in part.steps.values()), default=None)
    return {
        hazard: [
            ForeseenStep(start, end, _LEVELS[rank], *times) for start, end, rank in steps if steps[0].start == begins
        ]
        for hazard, steps in part.steps.items()
    }
