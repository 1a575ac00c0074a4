"""Whether the bot is doing its work for one chat."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from bot.chats import Chat
from bot.facts.records import Records
from bot.facts.regions import subscribed
from bot.preferences import Preferences
from bot.watch.sight import UnseenKind

_READINGS_LATE = timedelta(minutes=40)


class Vitals(NamedTuple):
    now: datetime
    followed: Sequence[str]
    chosen: Preferences
    confirmed: datetime | None  # the oldest among the chat's towns
    sure: bool
    rivers_known: bool
    bulletins_known: bool
    has_stations: bool
    observed: datetime | None

    @property
    def readings_late(self) -> bool:
        return self.observed is None or self.now - self.observed > _READINGS_LATE


def vitals(records: Records, chat: Chat) -> Vitals:
    store, now = records.store, records.clock.now()
    own, chosen = subscribed(records, chat), store.chats.preferences(chat)
    areas = records.subscribed(chat)
    sight = records.sight(areas)
    present = [sight.warnings(area).present for area in areas] or [sight.looks(UnseenKind.MAP).present]
    times = [confirmation.at for confirmation in present]
    stations = [station for area in own.by_name for station in records.stations_of(area, chosen)]
    return Vitals(
        now,
        [records.catalogue.gazetteer.name_of(place) for place in own.places],
        chosen,
        confirmed=None if None in times else min(filter(None, times)),
        sure=all(confirmation.sure for confirmation in present),
        rivers_known=sight.rivers().present.sure,
        bulletins_known=all(sight.bulletins(area).present.sure for area in areas),
        has_stations=bool(stations),
        observed=store.readings.newest(stations),
    )
