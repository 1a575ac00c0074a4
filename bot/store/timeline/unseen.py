"""The table of the times at which each source was not seen."""

import json
from collections.abc import Collection, Iterable
from datetime import datetime, timedelta
from functools import cache

from bot.store.database import Database, moment
from bot.store.states import KEPT, NOT_A_RIVER
from bot.watch.sight import (
    FOREVER,
    LONG_AGO,
    TELEGRAM_BEARS,
    Sight,
    Unseen,
    UnseenKind,
    within,
)

_ALWAYS = [Unseen(LONG_AGO)]
_LONGEST_WAIT = timedelta(minutes=10)


class UnseenTimes:
    def __init__(self, database: Database) -> None:
        self._database = database

    def sight(
        self, areas: Collection[str], now: datetime, since: datetime = FOREVER, slept: timedelta = timedelta()
    ) -> Sight:
        """Returns one that can answer for these areas, from `since` on or else for the present."""
        rows: dict[tuple[str, str], list[Unseen]] = {}
        codes, after = json.dumps(list(areas)), min(since, now) - TELEGRAM_BEARS
        sql = """SELECT kind, scope, start, until, next_look FROM unseen WHERE kind IN ('map', 'area')
            AND scope IN (SELECT value FROM json_each(?)) AND until > ? ORDER BY until"""
        for kind, scope, *times in self._database.query(sql, codes, after.timestamp()):
            rows.setdefault((kind, scope), []).append(_unseen(*times))
        # Nothing is known of an area that no report has ever listed, however well the feeds are doing.
        sql = f"""SELECT value FROM json_each(?)
            WHERE NOT EXISTS (SELECT 1 FROM reports WHERE area = value AND {NOT_A_RIVER})"""
        rows |= {(UnseenKind.AREA, area): _ALWAYS for (area,) in self._database.query(sql, codes)}
        shared = cache(lambda kind, scope: self.of(kind, scope, after))

        def stored(kind: UnseenKind, scope: str) -> list[Unseen]:
            is_of_an_area = scope and kind in (UnseenKind.MAP, UnseenKind.AREA)
            return rows.get((kind, scope), []) if is_of_an_area else shared(kind, scope)

        return Sight(stored, now, slept)

    def of(self, kind: UnseenKind, scope: str = "", after: datetime = LONG_AGO) -> list[Unseen]:
        """Returns those that end after a time, oldest first."""
        sql = "SELECT start, until, next_look FROM unseen WHERE kind = ? AND scope = ? AND until > ? ORDER BY until"
        rows = self._database.query(sql, kind, scope, after.timestamp())
        return [_unseen(*row) for row in rows] or self._before_any_look(kind, scope)

    def scopes(self, kind: UnseenKind) -> set[str]:
        return {scope for (scope,) in self._database.query("SELECT DISTINCT scope FROM unseen WHERE kind = ?", kind)}

    def open_scopes(self, kind: UnseenKind) -> set[str]:
        """Returns the areas or offices that are not being seen now."""
        sql = "SELECT scope FROM unseen WHERE kind = ? AND scope != '' AND until = ?"
        return {scope for (scope,) in self._database.query(sql, kind, FOREVER.timestamp())}

    def last_look(self, kind: UnseenKind) -> Unseen:
        """Returns the time since the map or the feed was last looked at."""
        return self.of(kind, after=FOREVER - _LONGEST_WAIT)[-1]

    def began(self, now: datetime) -> datetime:
        """Returns the time from which the timeline speaks."""
        sql = "SELECT min(until) FROM unseen WHERE (kind = 'map' AND scope = '' OR kind = 'office') AND start = 0"
        first = self._database.value(sql)
        return now if first is None else min(max(moment(first), now - KEPT), now)

    def looked(self, kind: UnseenKind, now: datetime, interval: float, reaches_back_to: datetime = FOREVER) -> None:
        """Notes a good look at the map or the feed. If it is on time, it vouches for all since the last one."""
        last = self.last_look(kind)
        since = min(last.start if last.is_only_a_wait(now) else now, reaches_back_to, now)
        wait = min(timedelta(seconds=2 * interval + 15), _LONGEST_WAIT)  # a poll may be timed late, and be slow
        self.rewrite(kind, "", since, FOREVER, [Unseen(now, FOREVER, now + wait)])

    def failed(self, kind: UnseenKind) -> None:
        """Notes a look that told nothing, so that the time since the last one is no longer only a wait."""
        sql = "UPDATE unseen SET next_look = NULL WHERE kind = ? AND scope = '' AND until = ? AND next_look IS NOT NULL"
        self._database.query(sql, kind, FOREVER.timestamp())

    def keep_open(self, kind: UnseenKind, scopes: Collection[str], last_seen: datetime, now: datetime) -> None:
        """Makes these, and no others, the scopes that are not being seen."""
        before = self.open_scopes(kind)
        for scope in before.difference(scopes):
            self.rewrite(kind, scope, now, FOREVER, [])
        for scope in set(scopes) - before:
            self.rewrite(kind, scope, last_seen, FOREVER, [Unseen(last_seen)])

    def rewrite(self, kind: UnseenKind, scope: str, start: datetime, end: datetime, times: Iterable[Unseen]) -> None:
        """Says that between `start` and `end` all was seen but these times, which do not overlap."""
        old = [unseen for unseen in self.of(kind, scope, start - timedelta(microseconds=1)) if unseen.start <= end]
        earlier = [Unseen(unseen.start, unseen.end) for unseen in within(old, LONG_AGO, start)]
        new = within(times, start, end)
        if earlier and new and earlier[-1].end == new[0].start and not new[0].next_look:
            new[0] = new[0]._replace(start=earlier.pop().start)
        if (rows := [*earlier, *new, *within(old, end, FOREVER)]) == old:
            return
        with self._database.transaction():
            sql = "DELETE FROM unseen WHERE kind = ? AND scope = ? AND until = ?"
            self._database.write_many(sql, ((kind, scope, unseen.end.timestamp()) for unseen in old))
            self._database.write_many(
                "INSERT OR REPLACE INTO unseen VALUES (?, ?, ?, ?, ?)",
                ((kind, scope, *(time and time.timestamp() for time in unseen)) for unseen in rows),
            )

    def prune(self, now: datetime) -> None:
        """Keeps the time before each first look, which is how a source is known to have had one."""
        self._database.query("DELETE FROM unseen WHERE until < ? AND start > 0", (now - KEPT).timestamp())

    def _before_any_look(self, kind: UnseenKind, scope: str) -> list[Unseen]:
        """Returns all time for a source that has had no look yet.

        An area's or a prefecture's rows are only exceptions.
        """
        if scope and kind is not UnseenKind.OFFICE:
            return []
        has_had_one = self._database.value("SELECT 1 FROM unseen WHERE kind = ? AND scope = ? LIMIT 1", kind, scope)
        return [] if has_had_one else _ALWAYS


def _unseen(start: float, until: float, next_look: float | None) -> Unseen:
    return Unseen(moment(start), moment(until), None if next_look is None else moment(next_look))
