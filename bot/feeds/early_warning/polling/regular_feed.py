"""Follows JMA's feed of regular reports, to know where each office's latest 早期注意情報 is."""

import asyncio
from collections.abc import Iterable
from datetime import datetime, timedelta

from bot.feeds.early_warning.parsing import LONG_REGULAR_FEED_URL, REGULAR_FEED_URL, SHORT, WEEKLY, senders
from bot.jma.atom import FeedEntry, read_feed
from bot.jma.client import JmaClient, Validators
from bot.jma.clock import SLACK
from bot.jma.errors import Faults, JmaError

_SHORT_FEED_REACH = timedelta(minutes=9)
_LONG_FEED_LAG = timedelta(minutes=70)  # it is rewritten hourly, so a hole at its end takes this long to fill
_LONG_FEED_EVERY = timedelta(minutes=10)
_KEPT_OF_A_KIND = 3  # the latest may be a drill, or damaged


class RegularFeed:
    def __init__(self, client: JmaClient) -> None:
        self._client = client
        self._entries: dict[tuple[str, str], list[FeedEntry]] = {}  # by type and office, newest first
        self._read_at: datetime | None = None
        self._hole_found: datetime | None = None  # since when reports older than the short feed may be unseen
        self._long_feed_due: datetime | None = None
        self._long_feed_validators: Validators | None = None

    def entries(self, type_: str, office: str) -> list[FeedEntry]:
        """Returns an office's telegrams of one type, newest first."""
        return _newest_first(entry for code in senders(office) for entry in self._entries.get((type_, code), []))

    def urls(self) -> set[str]:
        return {entry.url for entries in self._entries.values() for entry in entries}

    def is_older_than(self, age: timedelta, now: datetime) -> bool:
        return self._read_at is None or abs(now - self._read_at) >= age

    async def read(self, now: datetime, *, catch_up: bool = False) -> Faults:
        async with self._client.polling(REGULAR_FEED_URL) as (body, faults):
            recent = await _entries_in(body, faults, now)
        if catch_up or self.is_older_than(_SHORT_FEED_REACH, now):
            self._hole_found = self._long_feed_due = now
        self._read_at = now
        self._add(recent)
        return faults + [f"長期フィード: {fault}" for fault in await self._fill_hole(recent, now)]

    async def _fill_hole(self, recent: list[FeedEntry], now: datetime) -> Faults:
        if self._hole_found is None or (self._long_feed_due and now < self._long_feed_due):
            return []
        if now - self._hole_found > _LONG_FEED_LAG:
            self._hole_found = None
        faults: Faults = []
        try:
            download = await self._client.fetch_if_changed(LONG_REGULAR_FEED_URL, self._long_feed_validators)
            entries = await _entries_in(download.body, faults, now) if download else []
        except JmaError as error:
            return [str(error)]
        self._long_feed_due = now + _LONG_FEED_EVERY
        if download and not faults:
            self._long_feed_validators = download.validators
        if entries and recent and entries[-1].updated >= recent[0].updated:
            self._hole_found = None
        self._add(entries)
        return faults

    def _add(self, entries: Iterable[FeedEntry]) -> None:
        for entry in entries:
            if entry.type in (SHORT, WEEKLY):
                held = self._entries.setdefault((entry.type, entry.office), [])
                if entry not in held:
                    held[:] = _newest_first([entry, *held])[:_KEPT_OF_A_KIND]


async def _entries_in(body: bytes, faults: Faults, now: datetime) -> list[FeedEntry]:
    return (await asyncio.to_thread(read_feed, body, faults, now + SLACK)).entries


def _newest_first(entries: Iterable[FeedEntry]) -> list[FeedEntry]:
    return sorted(entries, key=lambda entry: (entry.updated, entry.url), reverse=True)
