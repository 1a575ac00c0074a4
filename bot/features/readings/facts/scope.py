"""What a question about readings comes to in one town: the measures, the period and the stations."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from bot.facts.records import Records
from bot.features.readings.facts.station_values import AskedValue
from bot.language.details import MEASURES_OF
from bot.language.request import Intent, Request
from bot.language.times.periods import Anchor, Period
from bot.places.area import Area
from bot.places.stations import Post, candidates, posts_measuring
from bot.preferences import Preferences
from criteria.days import span_of
from criteria.hazards import Hazard, Level
from criteria.history import DAY, day_of
from criteria.quantities import Method, Quantity, Statistic

_OVERVIEW = (Quantity.WIND, Quantity.TEMPERATURE, Quantity.SNOW_DEPTH, Quantity.RAIN, Quantity.HUMIDITY)
_COMPARED = (Quantity.WIND, Quantity.SNOWFALL, Quantity.VISIBILITY, Quantity.HUMIDITY, Quantity.TEMPERATURE)
_FORECAST = (Quantity.WIND, Quantity.GUST, Quantity.WAVE, Quantity.SNOWFALL, Quantity.SNOW_DEPTH, Quantity.RAIN)
_WATERS = (Hazard.SURGE, Hazard.FLOOD)
_MOST_NAMED = 4  # a level said alone stands for more hazards than this


class MeasureAtPosts(NamedTuple):
    asked: AskedValue
    posts: list[Post]
    unequipped: list[str]  # the stations that were named, but do not measure it


class ReadingScope(NamedTuple):
    area: Area
    topics: list[MeasureAtPosts]
    not_held: list[Quantity | Hazard]
    hazards: list[Hazard]  # that were named
    level: Level | None
    margin: bool
    general: bool  # no measure was named
    ahead: bool  # the period has not begun, so the present stands in

    @property
    def stations(self) -> list[str]:
        return list(dict.fromkeys(post.station.id for topic in self.topics for post in topic.posts))


def areas_asked(records: Records, request: Request) -> list[Area]:
    """Returns the areas of the request: of a split city, only the part that holds the station named."""
    areas: list[Area] = []
    for place in request.places:
        holders = {post.station: area for area in reversed(place.areas) for post in _named(records, area, request)}
        areas += list(holders.values()) or place.areas
    return list(dict.fromkeys(areas))


def is_for_the_outlook(request: Request, now: datetime) -> bool:
    """Tells whether its period has not begun, and JMA's outlook has what it asks for."""
    is_ahead = request.period is not None and _begun(request.period, now) is None
    is_forecast = not request.measures or request.measures[0].base in _FORECAST
    return request.intent is Intent.READING and is_ahead and is_forecast


def scope_of(records: Records, area: Area, chosen: Preferences, request: Request) -> ReadingScope:
    hazards = _hazards_named(request)
    said = list(request.measures) or [measure for hazard in hazards for measure in MEASURES_OF.get(hazard, ())]
    not_held = _not_held(said, hazards)
    margin, general = request.intent is Intent.MARGIN, not said and not not_held
    if general:
        said = list(_COMPARED if margin else _OVERVIEW)
    now, named = records.clock.now(), _named(records, area, request)
    period = _begun(request.period, now)
    asked = (AskedValue.of(measure, period, request.statistic) for measure in _shown(said, request, period, now))
    topics = [_topic(records, area, chosen, value, named) for value in dict.fromkeys(asked)]
    if general:
        topics = [topic for topic in topics if topic.posts and not topic.unequipped] or topics[:1]
    level = next((want.level for want in request.wants if want.level), None)
    ahead = request.period is not None and period is None
    return ReadingScope(area, topics, not_held, hazards, level, margin, general, ahead)


def _not_held(measures: Sequence[Quantity], hazards: Sequence[Hazard]) -> list[Quantity | Hazard]:
    unobserved = [measure for measure in measures if not measure.is_observed]
    return list(dict.fromkeys([*unobserved, *(hazard for hazard in hazards if hazard in _WATERS)]))


def _hazards_named(request: Request) -> list[Hazard]:
    hazards = list(dict.fromkeys(want.hazard for want in request.wants))
    return hazards if len(hazards) <= _MOST_NAMED else []


def _shown(said: Sequence[Quantity], request: Request, period: Period | None, now: datetime) -> list[Quantity]:
    """Returns the observed quantities that answer for those that were said, in their order."""
    shown = [_stand_in(measure, period, now) for measure in said]
    is_a_stretch = period is not None and not period.is_moment
    if Quantity.SNOW_DEPTH in shown and is_a_stretch and request.statistic in (None, Statistic.TOTAL):
        shown.append(Quantity.SNOWFALL)  # snow settles, so the depths alone would understate what fell
    if request.intent is Intent.MARGIN and Quantity.SNOW_DEPTH in shown and Quantity.SNOWFALL in shown:
        shown.sort(key=lambda measure: measure is Quantity.SNOW_DEPTH)  # 大雪 is judged by what falls
    return [measure for measure in shown if measure.is_observed]


def _stand_in(measure: Quantity, period: Period | None, now: datetime) -> Quantity:
    """Returns the measure, or the nearest thing to it that the readings give."""
    if measure is Quantity.GUST and not measure.is_observed:
        return Quantity.WIND
    if measure.method is Method.MEAN_YESTERDAY and period:
        start, end = period.span(now)
        return measure if (start, end) == span_of(day_of(start)) and end <= now else measure.base
    return measure


def _begun(period: Period | None, now: datetime) -> Period | None:
    """Returns the period, unless it is still ahead. After midnight, 今夜 is the night that began yesterday."""
    if period is None:
        return None
    start, end = period.span(now)
    if start <= now:
        return period
    if period.anchor is Anchor.MIDNIGHT and period.end and 18 <= period.start < 24 and now <= end - DAY:
        return Period(period.anchor, period.start - 24, period.end - 24)
    return None


def _named(records: Records, area: Area, request: Request) -> list[Post]:
    nearby = candidates(records.catalogue.gazetteer, area)
    return [post for post in nearby if post.kilometres is None and post.station.name in request.stations]


def _topic(records: Records, area: Area, chosen: Preferences, asked: AskedValue, named: list[Post]) -> MeasureAtPosts:
    gazetteer = records.catalogue.gazetteer
    usual = posts_measuring(gazetteer, area, asked.measure, chosen.stations_added, chosen.stations_dropped)
    able = [post for post in named if post in posts_measuring(gazetteer, area, asked.measure)]
    return MeasureAtPosts(asked, able or usual, [post.station.name for post in named if post not in able])
