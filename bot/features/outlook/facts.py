"""What JMA's outlook holds for a town over a stretch of time. Nothing here is kijun's own forecast."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

from bot.facts.alarms import early_warnings_of
from bot.facts.records import Records
from bot.facts.town import Town
from bot.feeds.early_warning.values import EarlyWarning
from bot.feeds.outlook.comparing import unread, worst_figures
from bot.feeds.outlook.values import Outlook, OutlookStep, Series, TimedFigure
from bot.language.request import Intent, Request
from bot.places.area import Area
from bot.reports import ExpectedFigure
from bot.watch.runs import Run, runs
from bot.watch.status import level_in_force
from criteria.hazards import SHEET_HAZARDS, Hazard, Level

WIND_DIRECTION = "風向"

_RAIN = ("1時間最大雨量", "24時間最大雨量")
# The first of a hazard's figures is the one that tells its peak.
_FIGURES = {
    Hazard.WIND: ("最大風速",),
    Hazard.SNOW: ("6時間最大降雪量", "24時間最大降雪量"),
    Hazard.RAIN: _RAIN,
    Hazard.LANDSLIDE: _RAIN,
    Hazard.WAVE: ("波高",),
    Hazard.SURGE: ("潮位",),
    Hazard.DRY: ("最小湿度", "実効湿度"),
}
_EVERYDAY = (Hazard.WIND, Hazard.WAVE, Hazard.SNOW, Hazard.RAIN)
_MOST_NAMED = 5  # more come only from a word such as 警報, which names none
_MOMENT = timedelta(seconds=1)
_FAR_AHEAD = timedelta(days=30)


class AskedHours(NamedTuple):
    start: datetime
    end: datetime

    def meets(self, start: datetime, end: datetime) -> bool:
        return start < self.end and self.start < end

    @property
    def is_a_moment(self) -> bool:
        return self.end - self.start <= _MOMENT


class ClassHours(NamedTuple):
    """Unbroken hours of one class."""

    start: datetime
    end: datetime
    level: Level | None  # None where JMA gives no class
    partial: bool = False  # some zone has no class, and may be worse


class ExpectedHours(NamedTuple):
    """Unbroken hours at or above a class."""

    start: datetime
    end: datetime
    open_ended: bool  # the outlook does not say that the class is over at `end`


class Prospect(NamedTuple):
    """One hazard within the window."""

    hazard: Hazard
    with_snow: bool
    in_force: Level
    stretches: Sequence[ClassHours]  # the gravest of its zones
    by_zone: dict[str, list[ClassHours]]
    figures: Sequence[TimedFigure]
    directions: Sequence[TimedFigure]

    @property
    def level(self) -> Level:
        return max((stretch.level or Level.NONE for stretch in self.stretches), default=Level.NONE)

    @property
    def is_known(self) -> bool:
        return any(stretch.level is not None for stretch in self.stretches)

    @property
    def has_gaps(self) -> bool:
        return any(stretch.level is None or stretch.partial for stretch in self.stretches)

    @property
    def worst(self) -> list[ExpectedFigure]:
        """Returns the figures that tell its peak, one for each zone."""
        leading = _FIGURES.get(self.hazard, ())[:1]
        return list(worst_figures(timed.figure for timed in self.figures if timed.figure.label in leading))

    @property
    def lacks_figures(self) -> bool:
        """Says whether the hazard is of a kind that has figures, but this outlook gives none."""
        return self.hazard in _FIGURES and not self.figures

    @property
    def totals(self) -> list[TimedFigure]:
        """Returns its other figures, each of which has a day of its own."""
        return [timed for timed in self.figures if timed.figure.label != _FIGURES[self.hazard][0]]

    def level_in(self, window: AskedHours) -> Level | None:
        """Returns the gravest class, or None unless all of the window has one."""
        own = [stretch for stretch in self.stretches if window.meets(stretch.start, stretch.end)]
        covered = own and own[0].start <= window.start and window.end <= own[-1].end
        if not covered or any(stretch.level is None or stretch.partial for stretch in own):
            return None
        return max(stretch.level or Level.NONE for stretch in own)

    def hours_of(self, figure: ExpectedFigure) -> list[Run[TimedFigure]]:
        return runs(timed for timed in self.figures if timed.figure == figure)


class Prospects(NamedTuple):
    town: Town
    now: datetime
    asked: AskedHours | None  # the period of the question
    outlook: Outlook | None  # None if absent or stale
    horizon: datetime | None  # where the outlook ends for these hazards
    named: bool  # the question chose the hazards
    hazards: Sequence[Prospect]  # gravest first
    early_warnings: Sequence[EarlyWarning]
    deadline: AskedHours | None  # when an "until" question hopes that it is over

    @property
    def is_past(self) -> bool:
        return self.asked is not None and self.asked.end <= self.now


def gather(records: Records, area: Area, request: Request) -> Prospects:
    """Gathers what is expected of the hazards that a question names.

    With none named, it takes those that are in force or expected, and those that have everyday figures.
    """
    now, town, outlook = records.clock.now(), records.town(area), records.outlook(area)
    asked, deadline = _asked(request, now), None
    if request.intent is Intent.UNTIL:  # its end is given wherever that falls
        asked, deadline = None, _deadline(asked, now)
    window = asked or AskedHours(now, now + _FAR_AHEAD)
    named = _named_hazards(request)
    if _may_mean_a_snowstorm(request, named, _prospect(outlook, Hazard.WIND, town, window)):
        named.append(Hazard.WIND)
    hazards = named or [hazard for hazard in SHEET_HAZARDS if hazard is not Hazard.SNOWSTORM]
    found = [_prospect(outlook, hazard, town, window) for hazard in hazards]
    if not named:
        found = [prospect for prospect in found if prospect.level or prospect.in_force or prospect.hazard in _EVERYDAY]
    found.sort(key=lambda prospect: (-prospect.level, -prospect.in_force))
    early = [_within(status, window) for status in early_warnings_of(records, area) if status.hazard in hazards]
    horizon = _horizon(outlook, hazards)
    early = [status for status in early if status.chances]
    return Prospects(town, now, asked, outlook, horizon, bool(named), found, early, deadline)


def hours_from(stretches: Sequence[ClassHours], level: Level) -> list[ExpectedHours]:
    """Returns the unbroken hours at or above a class."""
    known_starts = {stretch.start for stretch in stretches if stretch.level is not None and not stretch.partial}
    raised = runs(stretch for stretch in stretches if (stretch.level or Level.NONE) >= level)
    return [ExpectedHours(run.start, run.end, open_ended=run.end not in known_starts) for run in raised]


def _asked(request: Request, now: datetime) -> AskedHours | None:
    if request.period is None or request.period.end is None:
        return None
    start, end = request.period.span(now)
    end = max(end, start + _MOMENT)
    return AskedHours(max(start, now), end)


def _deadline(asked: AskedHours | None, now: datetime) -> AskedHours | None:
    """Returns the time by which the asker hopes that it is over.

    A period that has begun, as in 今日中 or 朝までに, is asked about for its end.
    """
    if asked is None or asked.end <= now:
        return None
    return asked if asked.start > now else AskedHours(asked.end, asked.end + _MOMENT)


def _named_hazards(request: Request) -> list[Hazard]:
    """Returns the hazards that a question names. The outlook has one class for wind, with or without snow."""
    hazards = [want.hazard for want in request.wants] or [measure.hazards[0] for measure in request.measures]
    distinct = list(dict.fromkeys(hazard.kin[0] for hazard in hazards))
    return distinct if len(distinct) <= _MOST_NAMED else []


def _may_mean_a_snowstorm(request: Request, named: Sequence[Hazard], wind: Prospect) -> bool:
    """Says whether a question about snow or fog must hear of the wind too.

    In a blizzard, 「雪いつ止む?」 and 「視界はいつ良くなる?」 must not hear only of heavy snow or fog.
    """
    of_snow = not {Hazard.SNOW, Hazard.FOG}.isdisjoint(named) and Hazard.WIND not in named
    of_snow &= not any(want.level for want in request.wants)
    return of_snow and wind.with_snow and bool(wind.level or wind.in_force)


def _horizon(outlook: Outlook | None, hazards: Sequence[Hazard]) -> datetime | None:
    """Returns where the first of the hazards' classes ends.

    The daily classes reach further than the three-hourly ones, and must not speak for them.
    """
    series = outlook.series if outlook else ()
    return min((zone.steps[-1].end for zone in series if zone.steps and zone.hazard in hazards), default=None)


def _within(status: EarlyWarning, window: AskedHours) -> EarlyWarning:
    chances = tuple(chance for chance in status.chances if window.meets(chance.start, chance.end))
    return status.model_copy(update={"chances": chances})


def _prospect(outlook: Outlook | None, hazard: Hazard, town: Town, window: AskedHours) -> Prospect:
    in_force = level_in_force(hazard, town.in_force)
    snowstorm = hazard is Hazard.WIND and any(status.hazard is Hazard.SNOWSTORM for status in town.in_force)
    if outlook is None or window.end <= window.start:
        return Prospect(hazard, snowstorm, in_force, (), {}, (), ())
    zones = [series for series in outlook.series if series.hazard is hazard]
    steps = _steps_in(zones, window)
    others = [timed for timed in outlook.other_figures if window.meets(timed.start, timed.end)]
    damaged = hazard in unread(outlook)
    return Prospect(
        hazard,
        with_snow=snowstorm or any(step.with_snow for step in steps),
        in_force=in_force,
        stretches=_stretches(steps, damaged=damaged),
        by_zone={
            series.zone: _stretches(_steps_in([series], window), damaged=damaged) for series in zones if series.zone
        },
        figures=_figures(hazard, steps, others),
        directions=[timed for timed in others if hazard is Hazard.WIND and timed.figure.label == WIND_DIRECTION],
    )


def _steps_in(zones: Sequence[Series], window: AskedHours) -> list[OutlookStep]:
    """Returns JMA's own steps that meet the window, without cutting them to it."""
    return [step for series in zones for step in series.steps if window.meets(step.start, step.end)]


def _figures(hazard: Hazard, steps: Sequence[OutlookStep], others: Sequence[TimedFigure]) -> list[TimedFigure]:
    """Returns the hazard's figures in order of time, with those on land first."""
    classed = [TimedFigure(step.start, step.end, figure) for step in steps for figure in step.figures]
    own = {timed for timed in (*classed, *others) if timed.figure.label in _FIGURES.get(hazard, ())}
    return sorted(own, key=lambda timed: (timed.start, timed.figure.zone != "陸上", timed))


def _stretches(steps: Sequence[OutlookStep], *, damaged: bool) -> list[ClassHours]:
    """Returns the course of the gravest class among the steps, which may be of several zones."""
    edges = sorted({edge for step in steps for edge in (step.start, step.end)})
    stretches: list[ClassHours] = []
    for start, end in pairwise(edges):
        levels = [step.level for step in steps if step.start <= start < step.end]
        level = max((given for given in levels if given is not None), default=None)
        partial = damaged or None in levels
        if partial and not level:
            level, partial = None, False
        goes_on = stretches and (stretches[-1].level, stretches[-1].partial) == (level, partial)
        stretches.append(ClassHours(stretches.pop().start if goes_on else start, end, level, partial))
    return stretches
