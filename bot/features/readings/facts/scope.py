"""What a question about readings comes to in one town: the measures, the period and the stations."""

from datetime import datetime
from typing import NamedTuple

from bot.facts.rainfall import gauges_of
from bot.facts.records import Records
from bot.features.readings.facts.station_values import AskedValue
from bot.language.details import MEASURES_OF
from bot.language.periods import Anchor, Period
from bot.language.request import Intent, Request
from bot.places.area import Area
from bot.places.stations import Post, candidates, posts_for
from bot.preferences import Preferences
from criteria.hazards import Hazard, Level
from criteria.history import DAY
from criteria.quantities import Quantity, Sensor, Statistic

# The hazards whose criteria a measure is held against. The first also decides which stations have it.
HAZARDS_FOR = {
    Quantity.WIND: (Hazard.WIND, Hazard.SNOWSTORM),
    Quantity.SNOW_DEPTH: (Hazard.SNOW,),
    Quantity.SNOWFALL: (Hazard.SNOW,),
    Quantity.RAIN: (),
    Quantity.TEMPERATURE: (Hazard.COLD, Hazard.FROST),
    Quantity.HUMIDITY: (Hazard.DRY,),
    Quantity.EFFECTIVE_HUMIDITY: (Hazard.DRY,),
    Quantity.VISIBILITY: (Hazard.FOG,),
}
_OVERVIEW = (Quantity.WIND, Quantity.TEMPERATURE, Quantity.SNOW_DEPTH, Quantity.RAIN, Quantity.HUMIDITY)
_COMPARED = (Quantity.WIND, Quantity.SNOWFALL, Quantity.VISIBILITY, Quantity.HUMIDITY, Quantity.TEMPERATURE)
_FORECAST = (Quantity.WIND, Quantity.GUST, Quantity.WAVE, Quantity.SNOWFALL, Quantity.SNOW_DEPTH, Quantity.RAIN)
_STAND_INS = {Quantity.GUST: Quantity.WIND}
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
    """Of a split city, only the part that holds the station named."""
    areas: list[Area] = []
    for place in request.places:
        holders = {post.station: area for area in reversed(place.areas) for post in _named(records, area, request)}
        areas += list(holders.values()) or place.areas
    return list(dict.fromkeys(areas))


def is_for_the_outlook(request: Request, now: datetime) -> bool:
    """Its period has not begun, and JMA's outlook has what it asks for."""
    is_ahead = request.period is not None and _begun(request.period, now) is None
    is_forecast = not request.measures or request.measures[0] in _FORECAST
    return request.intent is Intent.READING and is_ahead and is_forecast


def scope_of(records: Records, area: Area, chosen: Preferences, request: Request) -> ReadingScope:
    hazards = list(dict.fromkeys(want.hazard for want in request.wants))
    hazards = hazards if len(hazards) <= _MOST_NAMED else []
    said = list(request.measures) or [measure for hazard in hazards for measure in MEASURES_OF.get(hazard, ())]
    not_held: list[Quantity | Hazard] = [each for each in said if each not in HAZARDS_FOR]
    not_held += [each for each in hazards if each in _WATERS]
    margin, general = request.intent is Intent.MARGIN, not said and not not_held
    if general:
        said = list(_COMPARED if margin else _OVERVIEW)
    period = _begun(request.period, records.clock.now())
    is_a_stretch = period is not None and not period.is_moment
    if Quantity.SNOW_DEPTH in said and is_a_stretch and request.statistic in (None, Statistic.TOTAL):
        said.append(Quantity.SNOWFALL)  # snow settles, so the depths alone would understate what fell
    if margin and Quantity.SNOW_DEPTH in said and Quantity.SNOWFALL in said:
        said.sort(key=lambda each: each is Quantity.SNOW_DEPTH)  # 大雪 is judged by what falls
    measures = dict.fromkeys(_STAND_INS.get(each, each) for each in said)
    named = _named(records, area, request)
    topics = [
        _topic(records, area, chosen, AskedValue.of(each, period, request.statistic), named)
        for each in measures
        if each in HAZARDS_FOR
    ]
    if general:
        topics = [each for each in topics if each.posts and not each.unequipped] or topics[:1]
    level = next((want.level for want in request.wants if want.level), None)
    ahead = request.period is not None and period is None
    return ReadingScope(area, topics, list(dict.fromkeys(not_held)), hazards, level, margin, general, ahead)


def _begun(period: Period | None, now: datetime) -> Period | None:
    """None for one that is still ahead. After midnight, 今夜 is the night that began yesterday."""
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
    def posts(added: frozenset[str], dropped: frozenset[str]) -> list[Post]:
        return posts_for(records.catalogue.gazetteer, area, HAZARDS_FOR[asked.measure][0], added, dropped)

    if asked.measure is Quantity.RAIN:
        usual = gauges_of(records, area, chosen)
        able = [post for post in named if post in usual or Sensor.RAIN in post.station.sensors]
    else:
        usual = posts(frozenset(chosen.stations_added), frozenset(chosen.stations_dropped))
        able = [post for post in named if post in posts(frozenset(), frozenset())]
    return MeasureAtPosts(asked, able or usual, [post.station.name for post in named if post not in able])
