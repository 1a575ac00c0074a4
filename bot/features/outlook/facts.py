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
from bot.feeds.outlook.values import Outlook, Series, TimedFigure
from bot.language.request import Intent, Request
from bot.places.area import Area
from bot.reports import ExpectedFigure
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
        return max((each.level or Level.NONE for each in self.stretches), default=Level.NONE)

    @property
    def is_known(self) -> bool:
        return any(each.level is not None for each in self.stretches)

    @property
    def has_gaps(self) -> bool:
        return any(each.level is None or each.partial for each in self.stretches)

    @property
    def worst(self) -> list[ExpectedFigure]:
        """The figures that tell its peak, one for each zone."""
        leading = _FIGURES.get(self.hazard, ())[:1]
        return list(worst_figures(each.figure for each in self.figures if each.figure.label in leading))

    @property
    def lacks_figures(self) -> bool:
        """It is of a kind that has figures, but this outlook gives none."""
        return self.hazard in _FIGURES and not self.figures

    @property
    def totals(self) -> list[TimedFigure]:
        """Its other figures, each of which has a day of its own."""
        return [each for each in self.figures if each.figure.label != _FIGURES[self.hazard][0]]

    def level_in(self, window: AskedHours) -> Level | None:
        """The gravest class, or None unless all of the window has one."""
        own = [each for each in self.stretches if window.meets(each.start, each.end)]
        covered = own and own[0].start <= window.start and window.end <= own[-1].end
        if not covered or any(each.level is None or each.partial for each in own):
            return None
        return max(each.level or Level.NONE for each in own)

    def hours_of(self, figure: ExpectedFigure) -> list[AskedHours]:
        hours: list[AskedHours] = []
        for each in self.figures:
            if each.figure != figure:
                continue
            start = hours.pop().start if hours and each.start <= hours[-1].end else each.start
            hours.append(AskedHours(start, each.end))
        return hours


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
    """With no hazard named, every one that is in force or expected, and those that have everyday figures."""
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
        found = [each for each in found if each.level or each.in_force or each.hazard in _EVERYDAY]
    found.sort(key=lambda each: (-each.level, -each.in_force))
    early = [_within(each, window) for each in early_warnings_of(records, area) if each.hazard in hazards]
    horizon = _horizon(outlook, hazards)
    early = [each for each in early if each.chances]
    return Prospects(town, now, asked, outlook, horizon, bool(named), found, early, deadline)


def spells(stretches: Sequence[ClassHours], level: Level) -> list[ExpectedHours]:
    found: list[ExpectedHours] = []
    for stretch, following in pairwise([*stretches, None]):
        if stretch is None or (stretch.level or Level.NONE) < level:
            continue
        start = found.pop().start if found and found[-1].end == stretch.start else stretch.start
        open_ended = following is None or following.level is None or following.partial
        found.append(ExpectedHours(start, stretch.end, open_ended))
    return found


def _asked(request: Request, now: datetime) -> AskedHours | None:
    if request.period is None or request.period.end is None:
        return None
    start, end = request.period.span(now)
    end = max(end, start + _MOMENT)
    return AskedHours(max(start, now), end)


def _deadline(asked: AskedHours | None, now: datetime) -> AskedHours | None:
    """A period that has begun, as in 今日中 or 朝までに, is asked about for its end."""
    if asked is None or asked.end <= now:
        return None
    return asked if asked.start > now else AskedHours(asked.end, asked.end + _MOMENT)


def _named_hazards(request: Request) -> list[Hazard]:
    """The outlook has one class for wind, with or without snow."""
    hazards = [want.hazard for want in request.wants] or [each.hazards[0] for each in request.measures]
    distinct = list(dict.fromkeys(hazard.kin[0] for hazard in hazards))
    return distinct if len(distinct) <= _MOST_NAMED else []


def _may_mean_a_snowstorm(request: Request, named: Sequence[Hazard], wind: Prospect) -> bool:
    """In a blizzard, 「雪いつ止む?」 and 「視界はいつ良くなる?」 must not hear only of heavy snow or fog."""
    of_snow = not {Hazard.SNOW, Hazard.FOG}.isdisjoint(named) and Hazard.WIND not in named
    of_snow &= not any(want.level for want in request.wants)
    return of_snow and wind.with_snow and bool(wind.level or wind.in_force)


def _horizon(outlook: Outlook | None, hazards: Sequence[Hazard]) -> datetime | None:
    """The daily classes reach further than the three-hourly ones, and must not speak for them."""
    series = outlook.series if outlook else ()
    return min((each.steps[-1].end for each in series if each.steps and each.hazard in hazards), default=None)


def _within(status: EarlyWarning, window: AskedHours) -> EarlyWarning:
    chances = tuple(each for each in status.chances if window.meets(each.start, each.end))
    return status.model_copy(update={"chances": chances})


def _prospect(outlook: Outlook | None, hazard: Hazard, town: Town, window: AskedHours) -> Prospect:
    in_force = level_in_force(hazard, town.in_force)
    snowstorm = hazard is Hazard.WIND and any(each.hazard is Hazard.SNOWSTORM for each in town.in_force)
    if outlook is None or window.end <= window.start:
        return Prospect(hazard, snowstorm, in_force, (), {}, (), ())
    series = [each for each in outlook.series if each.hazard is hazard]
    steps = [step for each in series for step in each.steps if window.meets(step.start, step.end)]
    classed = [TimedFigure(step.start, step.end, figure) for step in steps for figure in step.figures]
    others = [each for each in outlook.other_figures if window.meets(each.start, each.end)]
    figures = {each for each in (*classed, *others) if each.figure.label in _FIGURES.get(hazard, ())}
    damaged = hazard in unread(outlook)
    return Prospect(
        hazard,
        with_snow=snowstorm or any(step.with_snow for step in steps),
        in_force=in_force,
        stretches=_stretches(series, window, damaged=damaged),
        by_zone={each.zone: _stretches([each], window, damaged=damaged) for each in series if each.zone},
        figures=sorted(figures, key=lambda each: (each.start, each.figure.zone != "陸上", each)),
        directions=[each for each in others if hazard is Hazard.WIND and each.figure.label == WIND_DIRECTION],
    )


def _stretches(series: Sequence[Series], window: AskedHours, *, damaged: bool) -> list[ClassHours]:
    """In JMA's own steps, which are not cut to the window."""
    steps = [step for each in series for step in each.steps if window.meets(step.start, step.end)]
    edges = sorted({edge for step in steps for edge in (step.start, step.end)})
    stretches: list[ClassHours] = []
    for start, end in pairwise(edges):
        levels = [step.level for step in steps if step.start <= start < step.end]
        level = max((each for each in levels if each is not None), default=None)
        partial = damaged or None in levels
        if partial and not level:
            level, partial = None, False
        goes_on = stretches and (stretches[-1].level, stretches[-1].partial) == (level, partial)
        stretches.append(ClassHours(stretches.pop().start if goes_on else start, end, level, partial))
    return stretches
