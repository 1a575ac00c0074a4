"""Where a town stands now, gathered for the reply to /now and its picture."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache

from bot.facts.alarms import early_warnings_known, early_warnings_of
from bot.facts.history import spells_in_force
from bot.facts.rainfall import Rainfall, gauges_of, rainfalls
from bot.facts.records import Records
from bot.facts.town import Town
from bot.features.now.facts import relevance
from bot.feeds.early_warning.values import EarlyWarning
from bot.feeds.outlook.comparing import expectation
from bot.feeds.outlook.values import Expected, Outlook
from bot.places.area import Area
from bot.places.stations import SENSOR_FOR, Post
from bot.preferences import Preferences
from bot.watch.assessment import STALE_AFTER, Assessment, assess
from bot.watch.spells import Spell
from criteria.hazards import SHEET_HAZARDS, Hazard, Level
from criteria.history import History, Measurement
from criteria.quantities import Quantity
from criteria.sheet import Criterion

_PLAIN = (
    Quantity.WIND,
    Quantity.TEMPERATURE,
    Quantity.SNOW_DEPTH,
    Quantity.SNOWFALL_12H,
    Quantity.HUMIDITY,
)


@dataclass(frozen=True)
class PlainReadings:
    post: Post
    measured: Mapping[Quantity, Measurement]
    direction: int | None


@dataclass(frozen=True)
class Situation:
    town: Town
    now: datetime
    in_force: Sequence[Spell]
    announcements: Sequence[str]
    stations: Sequence[str]
    observed_at: datetime | None
    standings: Sequence[Sequence[Assessment]]  # by hazard and then by station, nearest to the criterion first
    without_station: Sequence[Hazard]
    without_figures: Sequence[Hazard]
    unread: Sequence[Criterion]  # those that stations' readings would be held against
    plain_readings: Sequence[PlainReadings]  # of the stations that have any
    gauges: Sequence[Post]
    rainfalls: Sequence[Rainfall]  # wettest first
    history_of: Callable[[str], History]
    outlook: Outlook | None
    expected: Sequence[Expected]
    early_warnings: Sequence[EarlyWarning]
    early_warnings_known: bool

    @property
    def fresh(self) -> bool:
        return self.observed_at is not None and self.now - self.observed_at <= STALE_AFTER

    @property
    def notable(self) -> list[Assessment]:
        return relevance.notable(self.standings, {each.status.hazard for each in self.in_force})

    @property
    def unmeasured(self) -> list[Hazard]:
        """The hazards whose stations gave no usable figure."""
        leading = (stations[0] for stations in self.standings)
        return [each.hazard for each in leading if not each.has_figures and not each.out_of_season]

    @property
    def missed(self) -> list[Hazard]:
        """Those of the unmeasured that could matter in this weather."""
        in_force = {each.status.hazard for each in self.in_force}
        is_warm = min(self._temperatures, default=0) >= relevance.WARM
        remote = set(relevance.WINTRY if is_warm else ())
        if any(each.wet for each in self.rainfalls):
            remote.add(Hazard.DRY)
        return [each for each in self.unmeasured if each in in_force or each not in remote]

    @property
    def rainfall(self) -> Rainfall | None:
        return self.rainfalls[0] if self.rainfalls else None

    @property
    def rain_matters(self) -> bool:
        warned = any(each.status.hazard in relevance.RAIN_HAZARDS for each in self.in_force)
        return warned or (any(each.wet for each in self.rainfalls) and not self._is_freezing)

    @property
    def _is_freezing(self) -> bool:
        """What a gauge then catches is melted snow."""
        return bool(self._temperatures) and max(self._temperatures) <= 0

    @property
    def _temperatures(self) -> list[float]:
        measured = (each.measured.get(Quantity.TEMPERATURE) for each in self.plain_readings)
        return [each.value for each in measured if each]

    @property
    def pictured(self) -> list[Assessment]:
        """What the words show. On a calm, dry day they give the wind, and so does the picture."""
        if self.notable or self.rain_matters:
            return self.notable
        return [stations[0] for stations in self.standings if stations[0].hazard is Hazard.WIND]

    @property
    def pictured_stations(self) -> list[str]:
        gauge = [self.rainfall.post] if self.rainfall and self.rain_matters else []
        posts = [*gauge, *(each.post for each in self.pictured)]
        return list(dict.fromkeys(post.station.id for post in posts))


def gather(records: Records, area: Area, chosen: Preferences) -> Situation:
    """Readings and outlooks that are too old are left out, and so show as unknown."""
    store, now, town = records.store, records.clock.now(), records.town(area)
    stations, history_of = records.stations_of(area, chosen), cache(store.readings.history)
    observed_at = store.readings.newest(stations)
    by_hazard: dict[Hazard, list[Assessment]] = {}
    fresh_at = observed_at if observed_at and now - observed_at <= STALE_AFTER else None
    if town.criteria and fresh_at:
        added, dropped = chosen.stations_added, chosen.stations_dropped
        for each in sorted(
            assess(records.catalogue.gazetteer, area, town.criteria.sheet, history_of, fresh_at, added, dropped),
            key=_nearness,
        ):
            by_hazard.setdefault(each.hazard, []).append(each)
    criteria = town.criteria.sheet.criteria if town.criteria else ()
    unread = [each for each in criteria if each.unread and each.hazard in SENSOR_FOR and each.level <= Level.WARNING]
    accounted_for = {*by_hazard, *(each.hazard for each in unread)}
    unjudged = [hazard for hazard in SENSOR_FOR if hazard not in accounted_for]
    plain = []
    if fresh_at:
        plain = [_plain(post, history_of(post.station.id), fresh_at) for post in records.posts(area, chosen)]
    with_rules = {each.hazard for each in criteria if each.rules}
    without_station = [h for h in unjudged if h in with_rules and not records.stations_for(area.code, h, chosen)]
    outlook = records.outlook(area)
    expected = [one for hazard in SHEET_HAZARDS if outlook and (one := expectation(outlook, hazard, now))]
    return Situation(
        town,
        now,
        in_force=spells_in_force(records, [area.code]),
        announcements=records.announcements(area),
        stations=stations,
        observed_at=observed_at,
        standings=list(by_hazard.values()),
        without_station=without_station,
        without_figures=[hazard for hazard in unjudged if hazard not in without_station],
        unread=unread,
        plain_readings=[each for each in plain if each.measured],
        gauges=gauges_of(records, area, chosen),
        rainfalls=rainfalls(records, area, chosen),
        history_of=history_of,
        outlook=outlook,
        expected=sorted(expected, key=lambda each: (-each.level, each.start)),
        early_warnings=early_warnings_of(records, area),
        early_warnings_known=early_warnings_known(records, area),
    )


def _plain(post: Post, history: History, at: datetime) -> PlainReadings:
    measured = {quantity: found for quantity in _PLAIN if (found := history.measure(quantity, at))}
    return PlainReadings(post, measured, history.wind_direction(at))


def _nearness(assessment: Assessment) -> tuple[bool, int, float]:
    """A bare 霜 criterion is met all winter, which is no reason to put it first."""
    verdict = assessment.verdicts[assessment.level or min(assessment.verdicts)]
    return assessment.undated_frost, -assessment.level, verdict.distance
