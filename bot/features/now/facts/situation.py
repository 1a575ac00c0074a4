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
from criteria.measuring import measure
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
        return relevance.notable(self.standings, {spell.status.hazard for spell in self.in_force})

    @property
    def unmeasured(self) -> list[Hazard]:
        """Returns the hazards whose stations gave no usable figure."""
        leading = (stations[0] for stations in self.standings)
        return [
            assessment.hazard for assessment in leading if not assessment.has_figures and not assessment.out_of_season
        ]

    @property
    def missed(self) -> list[Hazard]:
        """Returns those of the unmeasured that could matter in this weather."""
        in_force = {spell.status.hazard for spell in self.in_force}
        is_warm = min(self._temperatures, default=0) >= relevance.WARM
        remote = set(relevance.WINTRY if is_warm else ())
        if any(rainfall.wet for rainfall in self.rainfalls):
            remote.add(Hazard.DRY)
        return [hazard for hazard in self.unmeasured if hazard in in_force or hazard not in remote]

    @property
    def rainfall(self) -> Rainfall | None:
        return self.rainfalls[0] if self.rainfalls else None

    @property
    def rain_matters(self) -> bool:
        warned = any(spell.status.hazard in relevance.RAIN_HAZARDS for spell in self.in_force)
        return warned or (any(rainfall.wet for rainfall in self.rainfalls) and not self._is_freezing)

    @property
    def _is_freezing(self) -> bool:
        """Says whether it is freezing at every station, when what a gauge catches is melted snow."""
        return bool(self._temperatures) and max(self._temperatures) <= 0

    @property
    def _temperatures(self) -> list[float]:
        measured = (readings.measured.get(Quantity.TEMPERATURE) for readings in self.plain_readings)
        return [temperature.value for temperature in measured if temperature]

    @property
    def pictured(self) -> list[Assessment]:
        """Returns what the words show. On a calm, dry day they give the wind, and so does the picture."""
        if self.notable or self.rain_matters:
            return self.notable
        return [stations[0] for stations in self.standings if stations[0].hazard is Hazard.WIND]

    @property
    def pictured_stations(self) -> list[str]:
        gauge = [self.rainfall.post] if self.rainfall and self.rain_matters else []
        posts = [*gauge, *(assessment.post for assessment in self.pictured)]
        return list(dict.fromkeys(post.station.id for post in posts))


def gather(records: Records, area: Area, chosen: Preferences) -> Situation:
    """Gathers a town's situation. Readings and outlooks that are too old are left out, and so show as unknown."""
    store, now, town = records.store, records.clock.now(), records.town(area)
    stations, history_of = records.stations_of(area, chosen), cache(store.readings.history)
    observed_at = store.readings.newest(stations)
    standings, plain = [], []
    if observed_at and now - observed_at <= STALE_AFTER:
        standings = _standings(records, town, chosen, history_of, observed_at)
        plain = [_plain(post, history_of(post.station.id), observed_at) for post in records.posts(area, chosen)]
    unread, without_station, without_figures = _uncompared(records, town, chosen, standings)
    outlook = records.outlook(area)
    return Situation(
        town,
        now,
        in_force=spells_in_force(records, [area.code]),
        announcements=records.announcements(area),
        stations=stations,
        observed_at=observed_at,
        standings=standings,
        without_station=without_station,
        without_figures=without_figures,
        unread=unread,
        plain_readings=[readings for readings in plain if readings.measured],
        gauges=gauges_of(records, area, chosen),
        rainfalls=rainfalls(records, area, chosen),
        history_of=history_of,
        outlook=outlook,
        expected=_expected(outlook, now) if outlook else (),
        early_warnings=early_warnings_of(records, area),
        early_warnings_known=early_warnings_known(records, area),
    )


def _standings(
    records: Records, town: Town, chosen: Preferences, history_of: Callable[[str], History], at: datetime
) -> list[list[Assessment]]:
    if town.criteria is None:
        return []
    added, dropped = chosen.stations_added, chosen.stations_dropped
    assessments = assess(records.catalogue.gazetteer, town.area, town.criteria.sheet, history_of, at, added, dropped)
    by_hazard: dict[Hazard, list[Assessment]] = {}
    for assessment in sorted(assessments, key=_nearness):
        by_hazard.setdefault(assessment.hazard, []).append(assessment)
    return list(by_hazard.values())


def _uncompared(
    records: Records, town: Town, chosen: Preferences, standings: Sequence[Sequence[Assessment]]
) -> tuple[list[Criterion], list[Hazard], list[Hazard]]:
    """Returns the criteria that are unread, the other hazards that lack a station, and the rest that went unjudged."""
    criteria = town.criteria.sheet.criteria if town.criteria else ()
    unread = [
        criterion
        for criterion in criteria
        if criterion.unread and criterion.hazard in SENSOR_FOR and criterion.level <= Level.WARNING
    ]
    accounted_for = {stations[0].hazard for stations in standings} | {criterion.hazard for criterion in unread}
    unjudged = [hazard for hazard in SENSOR_FOR if hazard not in accounted_for]
    with_rules = {criterion.hazard for criterion in criteria if criterion.rules}
    without_station = [
        hazard
        for hazard in unjudged
        if hazard in with_rules and not records.stations_for(town.area.code, hazard, chosen)
    ]
    return unread, without_station, [hazard for hazard in unjudged if hazard not in without_station]


def _expected(outlook: Outlook, now: datetime) -> list[Expected]:
    found = filter(None, (expectation(outlook, hazard, now) for hazard in SHEET_HAZARDS))
    return sorted(found, key=lambda expected: (-expected.level, expected.start))


def _plain(post: Post, history: History, at: datetime) -> PlainReadings:
    measured = {quantity: found for quantity in _PLAIN if (found := measure(history, quantity, at))}
    return PlainReadings(post, measured, history.wind_direction(at))


def _nearness(assessment: Assessment) -> tuple[bool, int, float]:
    """Orders assessments by how near they are to a criterion.

    A bare 霜 criterion is met all winter, which is no reason to put it first.
    """
    verdict = assessment.verdicts[assessment.level or min(assessment.verdicts)]
    return assessment.undated_frost, -assessment.level, verdict.distance
