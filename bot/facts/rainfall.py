"""How much rain has fallen in a town. JMA's criteria for rain are indices, so it is never held against them."""

from dataclasses import dataclass
from datetime import datetime

from bot.facts.records import Records
from bot.places.area import Area
from bot.places.stations import Post, rain_posts
from bot.preferences import Preferences
from bot.watch.assessment import STALE_AFTER
from criteria.history import HOUR, Measurement
from criteria.quantities import Quantity


@dataclass(frozen=True)
class Rainfall:
    """One station's running sums, up to one time."""

    post: Post
    at: datetime
    sums: dict[Quantity, Measurement]  # without those that are missing or flagged

    @property
    def wet(self) -> bool:
        """Tells whether any rain has been measured in the last 24 hours."""
        return any(fallen.value for fallen in self.sums.values())


def latest_rainfall(records: Records, area: Area, chosen: Preferences) -> Rainfall | None:
    """Returns that of the town's wettest station. None means that none has a fresh figure, not that it is dry."""
    return next(iter(rainfalls(records, area, chosen)), None)


def rainfalls(records: Records, area: Area, chosen: Preferences) -> list[Rainfall]:
    """Returns that of each of the town's stations that has a fresh figure, wettest first."""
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
    sums = {window: fallen for window in Quantity.RAIN.windows.values() if (fallen := history.reported(window, at))}
    return Rainfall(post, at, sums) if sums else None


def _wetness(rainfall: Rainfall) -> tuple[float, float, int]:
    """Ranks by the last hour, then by the day. Where a sum is unknown, the next shorter one is the least it can be."""
    within_hour = [fallen.value for window, fallen in rainfall.sums.items() if window.span <= HOUR]
    within_day = [fallen.value for fallen in rainfall.sums.values()]
    return max(within_hour, default=0), max(within_day), len(within_day)
