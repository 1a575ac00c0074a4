"""The telegrams that the XML feed has listed in the last days, and which of them have been read."""

import json
from collections.abc import Collection, Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from bot.reports import Report
from bot.store.database import Database, moment
from bot.store.documents import Document, Documents

REMEMBERED = timedelta(days=8)  # longer than the long feed lists anything

_FOLLOWED_FROM = Document("telegrams_followed_from", datetime)


class UnreadTelegram(NamedTuple):
    """A telegram that has not been read whole."""

    url: str
    type: str
    office: str
    listed: datetime
    dated: bool  # if not, `listed` is borrowed from the newest entry that is
    replaced: datetime | None = None  # when the next of its type and office was listed
    fault: str = ""
    failures: int = 0  # of its download
    tried: datetime | None = None
    damaged: bool = False  # it arrived, so asking again would give the same


class Telegrams:
    def __init__(self, database: Database) -> None:
        self._database, self._documents = database, Documents(database)

    def followed_from(self, now: datetime) -> datetime:
        """Returns when the feed was first read, which is now if it never was. What was over by then is not wanted."""
        first = self._documents.get(_FOLLOWED_FROM)
        if first is None or first > now:
            self._documents.put(_FOLLOWED_FROM, first := now)
        return first

    def add(self, listed: Iterable[UnreadTelegram]) -> None:
        """Leaves alone those that are known already."""
        sql = "INSERT OR IGNORE INTO telegrams (url, type, office, listed, dated) VALUES (?, ?, ?, ?, ?)"
        self._database.write_many(sql, ((*new[:3], new.listed.timestamp(), new.dated) for new in listed))

    def unread(self, types: Collection[str], offices: Collection[str]) -> list[UnreadTelegram]:
        """Returns those of these types, and those of any type from these offices."""
        sql = """SELECT url, type, office, listed, dated,
            (SELECT min(listed) FROM telegrams AS later WHERE (later.type, later.office) = (own.type, own.office)
                AND later.listed > own.listed AND later.dated),
            fault, failures, tried, state = 'damaged' FROM telegrams AS own WHERE state != 'read'
            AND (type IN (SELECT value FROM json_each(?)) OR office IN (SELECT value FROM json_each(?)))"""
        rows = self._database.query(sql, json.dumps(list(types)), json.dumps(list(offices)))
        return [
            UnreadTelegram(
                url,
                type_,
                office,
                moment(listed),
                bool(dated),
                _at(replaced),
                fault,
                failures,
                _at(tried),
                bool(damaged),
            )
            for url, type_, office, listed, dated, replaced, fault, failures, tried, damaged in rows
        ]

    def note_failure(self, url: str, fault: str, now: datetime) -> None:
        sql = "UPDATE telegrams SET fault = ?, failures = failures + 1, tried = ? WHERE url = ?"
        self._database.query(sql, fault, now.timestamp(), url)

    def note_arrival(self, url: str, report: Report | None, fault: str) -> None:
        """Notes that it is never to be fetched again, even if only a part of it was understood."""
        sql = "UPDATE telegrams SET state = ?, fault = ?, report_group = ?, sent = ?, issued = ? WHERE url = ?"
        said = (report.group, report.sent.timestamp(), report.issued.timestamp()) if report else (None, None, None)
        self._database.query(sql, "damaged" if fault else "read", fault, *said, url)

    def next_issue(self, type_: str, office: str, report: Report) -> datetime | None:
        """Returns when the earliest report that has been read in this one's place was issued."""
        sql = """SELECT issued FROM telegrams WHERE type = ? AND office = ? AND report_group = ? AND sent > ?
            ORDER BY sent LIMIT 1"""
        return _at(self._database.value(sql, type_, office, report.group, report.sent.timestamp()))

    def prune(self, now: datetime) -> None:
        self._database.query("DELETE FROM telegrams WHERE listed < ?", (now - REMEMBERED).timestamp())


def _at(seconds: float | None) -> datetime | None:
    return None if seconds is None else moment(seconds)
