"""Where one station stands against one hazard's criteria."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from bot.places.area import Area
from bot.places.gazetteer import Gazetteer
from bot.places.stations import SENSOR_FOR, Post, guide_stations, posts_for, site_of
from criteria.conditions import quantities
from criteria.evaluation import judge
from criteria.hazards import Hazard, Level
from criteria.history import HOUR, History, on_the_hour
from criteria.measuring import StationWeather
from criteria.quantities import Quantity
from criteria.sheet import Sheet
from criteria.truth import Truth
from criteria.verdicts import Verdict

STALE_AFTER = timedelta(minutes=40)  # a reading is normally 6 to 21 minutes old

_JUDGED_LEVELS = (Level.ADVISORY, Level.WARNING)  # above these, JMA's criteria are not figures at a station


@dataclass(frozen=True)
class Assessment:
    hazard: Hazard
    post: Post
    at: datetime
    verdicts: dict[Level, Verdict]
    direction: int | None
    daily: bool  # the criterion rests on a day's extreme or mean
    hourly: bool  # all of its figures come only on the hour
    undated_frost: bool

    @property
    def measured_at(self) -> datetime:
        return on_the_hour(self.at) if self.hourly else self.at

    @property
    def level(self) -> Level:
        """Returns the highest level whose criterion is met."""
        return max(
            (level for level, verdict in self.verdicts.items() if verdict.truth is Truth.MET), default=Level.NONE
        )

    @property
    def next_level(self) -> Level | None:
        return min((level for level in self.verdicts if level > self.level), default=None)

    @property
    def has_figures(self) -> bool:
        """Says whether there is a reading that can be shown beside the criterion."""
        checks = [check for verdict in self.verdicts.values() for check in verdict.checks]
        return any(check.measured and (check.truth is not Truth.UNKNOWN or check.limit is None) for check in checks)

    @property
    def out_of_season(self) -> bool:
        return all(verdict.truth is Truth.NOT_MET and not verdict.checks for verdict in self.verdicts.values())

    @property
    def unmeasured(self) -> bool:
        """Says whether the station gave no usable figure, as opposed to figures that do not settle the matter."""
        checks = [check for verdict in self.verdicts.values() for check in verdict.checks]
        return any(check.measured is None or check.truth is Truth.UNKNOWN for check in checks)


def assess(
    gazetteer: Gazetteer,
    area: Area,
    sheet: Sheet,
    history_of: Callable[[str], History],
    at: datetime,
    added: Collection[str] = (),
    dropped: Collection[str] = (),
) -> Iterator[Assessment]:
    """Judges every observable hazard at every station that speaks for it."""
    guided = guide_stations(gazetteer, area, sheet)
    for hazard in SENSOR_FOR:
        rules = [rule for criterion in sheet.ladder(hazard) for rule in criterion.rules]
        measured = {quantity for rule in rules for quantity in quantities(rule.condition)}
        for post in posts_for(gazetteer, area, hazard, added, dropped):
            history, site = history_of(post.station.id), site_of(post.station, guided)
            verdicts = {
                level: verdict
                for level in _JUDGED_LEVELS
                if (verdict := judge(sheet, hazard, level, site, StationWeather(history), at))
            }
            if verdicts:
                yield Assessment(
                    hazard,
                    post,
                    at,
                    verdicts,
                    direction=history.wind_direction(at) if Quantity.WIND in measured else None,
                    daily=any(quantity.is_daily for quantity in measured),
                    hourly={quantity.step for quantity in measured} == {HOUR},
                    undated_frost=hazard is Hazard.FROST
                    and not all(rule.season and rule.season.spans for rule in rules),
                )
