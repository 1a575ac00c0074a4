"""The slow work: JMA's tables daily, subscribed towns' sheets weekly, and telling chats what that changed."""

import asyncio
import contextlib
import logging
from datetime import datetime, timedelta

from bot.feeds.amedas.polling.observations import ABSENT_STATIONS
from bot.feeds.feed import PollContext
from bot.feeds.monitor import PollResult
from bot.jma.errors import JmaError
from bot.library import tables
from bot.library.catalogue import Recheck, Reload, Revision
from bot.library.downloads import DownloadError
from bot.notices import AreaChanged, Notice, SheetRevised, SheetWithdrawn
from bot.places.area import Area
from bot.reports import Source
from bot.store.documents import Document
from bot.watch.sight import UnseenKind
from criteria.differences import differences
from criteria.history import DAY, HOUR

logger = logging.getLogger(__name__)

SHEETS_EVERY = timedelta(days=7)
_TABLES_AGAIN = timedelta(minutes=10)
_STATIONS_SOUGHT_FOR = timedelta(hours=2)  # after that, one that left the map is looked for hourly
_TOLD_GONE = Document("area_gone", bool)  # by area


class Upkeep:
    def __init__(self, context: PollContext) -> None:
        self._store, self._clock, self._client = context.store, context.clock, context.client
        self._catalogue, self._downloads, self._tasks = context.catalogue, context.downloads, context.tasks
        self._tables_tried: float | None = None
        self._unlisted: set[str] = set()
        self._absent_since: dict[str, datetime] = {}  # by station
        self._sheets_tried: dict[str, datetime] = {}
        self._annexes_tried: dict[str, datetime] = {}
        self._pruned: datetime | None = None
        self._reloading = asyncio.Lock()

    async def poll_tables(self) -> PollResult | None:
        return await self._download_tables() if self._tables_due(self._clock.now()) else None

    def _tables_due(self, now: datetime) -> bool:
        """Returns whether JMA's tables are to be fetched now.

        A subscribed area that the warnings do not list may have been split, and until it is followed, it is deaf.
        """
        sources, watched = self._store.sources, self._store.chats.watched_areas()
        listed = self._store.states.reported_areas() - self._store.unseen.open_scopes(UnseenKind.AREA)
        before, self._unlisted = self._unlisted, watched.keys() - listed
        health = sources.health(Source.TABLES)
        absent = self._store.documents.get(ABSENT_STATIONS) or set()  # each may have been given a new id
        self._absent_since = {station: self._absent_since.get(station, now) for station in absent}
        if self._unlisted - before or not tables.has_tables(self._store):
            return True
        waited = DAY if self._tables_tried is None else timedelta(seconds=self._clock.seconds() - self._tables_tried)
        if self._unlisted or health.failures:
            return waited >= _TABLES_AGAIN
        if absent:
            sought_for = now - max(self._absent_since.values())
            if not sought_for:
                return True
            return waited >= (_TABLES_AGAIN if sought_for < _STATIONS_SOUGHT_FOR else HOUR)
        return health.succeeded is None or now - health.succeeded >= DAY

    async def _download_tables(self) -> PollResult:
        self._tables_tried = self._clock.seconds()
        fault = await tables.download_tables(self._store, self._client)
        self._catalogue.reopen()
        self._follow_stations()
        return PollResult(fault=str(fault or ""))

    def _follow_stations(self) -> None:
        """Moves rules and chats' choices of stations to the stations' new ids."""
        new_ids, chats = tables.new_station_ids(self._store), self._store.chats
        if not new_ids:
            return
        self._store.own_rules.follow_stations(new_ids)
        for chat in {
            subscription.chat for area in chats.subscribed_areas() for subscription in chats.subscribers(area)
        }:
            chosen = chats.preferences(chat)
            added = frozenset(new_ids.get(station, station) for station in chosen.stations_added)
            dropped = frozenset(new_ids.get(station, station) for station in chosen.stations_dropped)
            if (added, dropped) != (chosen.stations_added, chosen.stations_dropped):
                chats.prefer(chat, chosen.model_copy(update={"stations_added": added, "stations_dropped": dropped}))

    async def reload(self) -> Reload:
        async with self._reloading:
            scan = await self._catalogue.scan()
            with self._store.transaction():
                if self._catalogue.differs_from(scan):
                    self._catalogue.keep(scan)
                revisions, added = self.publish()
        for failure in scan.failures:
            logger.warning("sheet not loaded: %r", failure)
        return Reload(len(scan.holdings), revisions, added, scan.failures, self._catalogue.outranked)

    async def recheck(self, *, everything: bool) -> Recheck:
        """Asks JMA for the subscribed towns' sheets and annexes: all of them, or those that are due."""
        if everything:
            self._downloads.forget_pages()
            with contextlib.suppress(JmaError):  # the daily poll reports it
                await self._download_tables()
                self.publish()
        now = self._clock.now()
        watched = [
            area for code in self._store.chats.named_areas() if (area := self._catalogue.gazetteer.areas.get(code))
        ]
        revisions, failures = [], []
        for area in (area for area in watched if everything or self._sheet_due(area, now)):
            self._sheets_tried[area.code] = now
            try:
                if await self._downloads.sheet(area):
                    revisions += self.publish()[0]
            except DownloadError as error:
                failures.append(f"{area.name}: {error}")
        if due := [area for area in watched if everything or now >= self._annexes_tried.get(area.office, now)]:
            failed = await self._downloads.annexes(due)
            self._annexes_tried |= {area.office: now + (DAY if failed else SHEETS_EVERY) for area in due}
            failures += failed
        for failure in failures:
            logger.warning("not downloaded: %r", failure)
        return Recheck(revisions, failures)

    def publish(self) -> tuple[list[Revision], list[Area]]:
        """Tells chats of changed sheets and areas. Returns the revisions, and the areas that got a first sheet."""
        revisions: list[Revision] = []
        with self._store.transaction():
            added = self._catalogue.publish(revisions.append)
            for revision in revisions:
                self._tell_subscribers(revision)
            self._follow_areas()
        return revisions, [self._catalogue.gazetteer.area(code) for code in added]

    def prune(self) -> None:
        now = self._clock.now()
        if self._pruned is None or now - self._pruned >= HOUR:
            self._pruned = now
            with self._store.transaction():
                self._store.own_rules.prune(now)
                self._store.rule_drafts.prune(now)
                self._store.unseen.prune(now)
                self._store.telegrams.prune(now)
                self._store.sent_messages.prune(now)
                for part in (self._store.states, self._store.daily_totals, self._store.chats, self._store.notices):
                    part.prune(now)
            self._tasks.start_once("roll_up", self._roll_up)

    async def _roll_up(self) -> None:
        """Sums a station at a time, since all Japan's day takes seconds and a warning must not wait for it."""
        now = self._clock.now()
        for station, fall, since in self._store.own_rules.manual_totals():
            self._store.daily_totals.keep_rest_of_day(station, fall, since, now)
        for station in self._store.readings.due(now):
            self._store.daily_totals.roll_up(station, now)
            await asyncio.sleep(0)

    def _sheet_due(self, area: Area, now: datetime) -> bool:
        checked, tried = self._downloads.checked(area), self._sheets_tried.get(area.code)
        patience = DAY if area.code in self._catalogue.holdings else HOUR
        return not (checked and now - checked < SHEETS_EVERY) and not (tried and now - tried < patience)

    def _tell_subscribers(self, revision: Revision) -> None:
        subscribers = self._store.chats.subscribers(revision.area.code)
        if subscribers and (notice := _notice_of(revision)):
            for subscription in subscribers:
                self._store.notices.post(subscription.chat, subscription.thread, notice, self._clock.now())

    def _follow_areas(self) -> None:
        chats, gazetteer, now = self._store.chats, self._catalogue.gazetteer, self._clock.now()
        for code in (code for code in chats.subscribed_areas() if code not in gazetteer.areas):
            old = tables.retired_area(self._store, code) or gazetteer.area(code)
            successors = gazetteer.successors(old)
            if not successors and self._store.documents.has(_TOLD_GONE, code):
                continue
            notice = AreaChanged(old=old.name, successors=tuple(map(gazetteer.title, successors)))
            for subscription in chats.subscribers(code):
                self._store.notices.post(subscription.chat, subscription.thread, notice, now, loud=not successors)
                for area in successors:
                    chats.subscribe(
                        subscription.chat, area.code, subscription.thread, now, by_region=subscription.by_region
                    )
                if successors:
                    chats.unsubscribe(subscription.chat, code)
            self._store.documents.put(_TOLD_GONE, not successors, code)


def _notice_of(revision: Revision) -> Notice | None:
    """Returns the notice, or None if nothing in the criteria differs or it is another copy of the same edition."""
    old, new = revision.old, revision.new
    if new is None:
        return SheetWithdrawn(area=revision.area.name)
    changed = tuple(differences(old, new))
    same_edition = old.as_of == new.as_of and not any(difference.alters_a_figure for difference in changed)
    if same_edition or not changed:
        return None
    return SheetRevised(area=revision.area.name, differences=changed, office=new.office, as_of=new.as_of)
