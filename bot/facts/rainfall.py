"""How much rain has fallen in a town. JMA's criteria for rain are indices, so it is never held against them."""

from dataclasses import dataclass
from datetime import datetime

from bot.facts.records import Records
from bot.places.area import Area
from bot.places.stations import Post, rain_posts
from bot.preferences import Preferences
from bot.watch.assessment import STALE_AFTER
from criteria.history import Measurement
from criteria.quantities import Quantity


@dataclass(frozen=True)
class Rainfall:
    """One station's sums in mm, up to one time. A sum that is missing or flagged is None."""

    post: Post
    at: datetime
    ten_minutes: Measurement | None
    hour: Measurement | None
    three_hours: Measurement | None
    day: Measurement | None

    @property
    def sums(self) -> list[Measurement]:
        return [each for each in (self.ten_minutes, self.hour, self.three_hours, self.day) if each]

    @property
    def wet(self) -> bool:
        """Whether any rain has been measured in the last 24 hours."""
        return any(each.value for each in self.sums)


def latest_rainfall(records: Records, area: Area, chosen: Preferences) -> Rainfall | None:
    """At the town's wettest station. None if no station has a fresh figure, which does not mean that it is dry."""
    return next(iter(rainfalls(records, area, chosen)), None)


def rainfalls(records: Records, area: Area, chosen: Preferences) -> list[Rainfall]:
    """At each of the town's stations that has a fresh figure, wettest first."""
    found = [_latest_at(records, post) for post in gauges_of(records, area, chosen)]
    return sorted(filter(None, found), key=_wetness, reverse=True)


def gauges_of(records: Records, area: Area, chosen: Preferences) -> list[Post]:
    return rain_posts(records.catalogue.gazetteer, area, chosen.stations_added, chosen.stations_dropped)


def _latest_at(records: Records, post: Post) -> Rainfall | None:
    readings = records.store.readings
    at = readings.newest([post.station.id])
    if at is None or records.clock.now() - at > STALE_AFTER:
        return None
    history = readings.history(post.station.id)
    rainfall = Rainfall(
        post,
        at,
        ten_minutes=history.reported(Quantity.RAIN_10M, at),
        hour=history.reported(Quantity.RAIN_1H, at),
        three_hours=history.reported(Quantity.RAIN_3H, at),
        day=history.reported(Quantity.RAIN_24H, at),
    )
    return rainfall if rainfall.sums else None


def _wetness(rainfall: Rainfall) -> tuple[float, float, int]:
    """By the last hour, then by the day. Where a sum is unknown, the next shorter one is the least it can be."""
    within_hour = [each.value for each in (rainfall.ten_minutes, rainfall.hour) if each]
    within_day = [each.value for each in rainfall.sums]
    return max(within_hour, default=0), max(within_day), len(within_day)
