"""The table of what stood from when to when: warnings, river forecasts and 気象防災速報."""

import json
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from bot.reports import Issuance
from bot.store.database import Database, moment
from bot.watch.sight import FOREVER, LONG_AGO
from bot.watch.spells import Ending, Spell, carried_on
from bot.watch.status import Bulletin, Change, Issued, NewsKind, Subject
from criteria.hazards import Hazard, Level

_COLUMNS = "area, key, status, ended, ending, before, after"
_IN_AREAS = "area IN (SELECT value FROM json_each(?))"
_ONGOING = f"ended = {FOREVER.timestamp()}"
_AT_ONCE = "key, level, began"  # what is the same for the towns that one report issues a warning for


class Selection(NamedTuple):
    """What touches a time, with both of its ends."""

    areas: Collection[str]
    start: datetime = LONG_AGO
    end: datetime = FOREVER
    warnings: Collection[tuple[Hazard | None, Level]] | None = None  # of spells; None for all
    keys: Collection[str] | None = None  # of the log's changes: hazards and 速報; None for all


class Tally(NamedTuple):
    """How often one warning was issued. For several towns at once counts as once."""

    latest: Issued
    times: int
    switched: bool  # at least once, something took its place


class Spells:
    def __init__(self, database: Database) -> None:
        self._database = database

    def follow(self, changes: Iterable[Change]) -> None:
        """Begins and ends spells by changes of the present state."""
        by_report: dict[tuple[str, str, datetime], list[Change]] = {}
        for change in changes:
            if isinstance(change.status, Issued):
                by_report.setdefault((change.subject.area, change.status.group, change.status.at), []).append(change)
        old = self.ongoing({area for area, _, _ in by_report}) if by_report else []
        by_area: dict[str, list[Spell]] = {}
        for spell in old:
            by_area.setdefault(spell.subject.area, []).append(spell)
        over: list[Spell] = []
        for (area, _, _), own in by_report.items():
            after = carried_on(by_area.get(area, []), own)
            by_area[area] = [spell for spell in after if spell.ongoing]
            over += [spell for spell in after if not spell.ongoing]
        self.replace(old, [*over, *(spell for spells in by_area.values() for spell in spells)])

    def replace(self, old: Collection[Spell], new: Collection[Spell]) -> None:
        before, after = set(old), set(new)
        with self._database.transaction():
            self._database.write_many(
                "DELETE FROM spells WHERE area = ? AND kind = ? AND ended = ? AND began = ? AND key = ? AND level = ?",
                (_identity(spell.subject, spell.status, spell.end) for spell in before - after),
            )
            self._insert(map(_row, after - before))

    def lose_track(self, subjects: Mapping[Subject, datetime]) -> None:
        """Ends these spells with no lift. Each is known to have stood at the time given."""
        old = [spell for spell in self.ongoing({subject.area for subject in subjects}) if spell.subject in subjects]
        new = [spell._replace(end=max(spell.start, subjects[spell.subject]), ending=Ending.UNKNOWN) for spell in old]
        self.replace(old, new)

    def keep_bulletins(self, bulletins: Sequence[tuple[Subject, Bulletin]]) -> None:
        """Keeps how long one report of a 速報 held in each area, in place of what was known of that before."""
        identities = [_identity(subject, status, status.until) for subject, status in bulletins]
        with self._database.transaction():
            self._database.write_many(
                "DELETE FROM spells WHERE area = ? AND kind = ? AND ended >= ? AND began = ? AND key = ? AND level = ?",
                identities,
            )
            self._insert(
                (*identity, "", Ending.CANCELLED if status.cancelled else Ending.ENDED, None, None, _json(status))
                for identity, (_, status) in zip(identities, bulletins, strict=True)
            )

    def ongoing(self, areas: Collection[str]) -> list[Spell]:
        return self._select(Selection(areas, FOREVER), "1")

    def touching(self, selection: Selection) -> list[Spell]:
        return self._select(selection, "1 ORDER BY began, level")

    def over(self, selection: Selection, most: int) -> list[Spell]:
        """Returns those that have ended, the latest first."""
        return self._select(selection, f"NOT {_ONGOING} ORDER BY ended DESC, level DESC LIMIT {most:d}")

    def begun(self, selection: Selection, most: int) -> list[Spell]:
        """Returns those that began within the time, the latest first."""
        return self._select(selection, f"{_began_in(selection)} ORDER BY began DESC, level DESC LIMIT {most:d}")

    def lifted(self, selection: Selection, most: int) -> list[Spell]:
        """Returns those that were lifted or cancelled within the time with nothing in their place, the latest first."""
        return self._select(selection, f"{_lifted_in(selection)} ORDER BY ended DESC, level DESC LIMIT {most:d}")

    def size(self, selection: Selection) -> int:
        """Counts each town's apart."""
        where, values = _where(selection, NewsKind.ISSUED)
        return int(self._database.value(f"SELECT count(*) FROM spells WHERE {where}", *values))

    def count(self, selection: Selection) -> int:
        """Counts what several towns went through together as one."""
        return self._count(selection, f"{_AT_ONCE}, ended", "1")

    def count_turns(self, selection: Selection) -> int:
        """Counts what `begun` and `lifted` give, in the same way."""
        starts = self._count(selection, _AT_ONCE, _began_in(selection))
        return starts + self._count(selection, "key, level, ended", _lifted_in(selection))

    def tallies(self, selection: Selection) -> list[Tally]:
        """Counts those that began within the time and were not cancelled, by warning."""
        where, values = _where(selection, NewsKind.ISSUED)
        # SQLite takes a bare column from the row that has the query's one max().
        sql = f"""SELECT status, max(began), count(DISTINCT began), count(after) FROM spells
            WHERE {where} AND {_began_in(selection)} AND ending != 'cancelled' GROUP BY key, level ORDER BY 2 DESC"""
        rows = self._database.query(sql, *values)
        return [Tally(_issued(status), times, bool(switches)) for status, _, times, switches in rows]

    def bulletins(self, selection: Selection) -> list[tuple[Subject, Bulletin]]:
        """Returns each report of a 速報, oldest first. One that was withdrawn is `cancelled`, and holds until then."""
        where, values = _where(selection, NewsKind.BULLETIN)
        rows = self._database.query(f"SELECT area, key, status FROM spells WHERE {where} ORDER BY began", *values)
        return [(Subject(area, NewsKind.BULLETIN, key), Bulletin.model_validate_json(body)) for area, key, body in rows]

    def last_storm_end(self, areas: Collection[str]) -> datetime | None:
        """Returns the latest end of a 速報, or of a 警報 or higher, that was not cancelled."""
        sql = """SELECT ended FROM spells WHERE area = ? AND kind = ? AND level >= ? AND ending != 'cancelled'
            ORDER BY ended DESC LIMIT 1"""
        stormy = ((NewsKind.ISSUED, Level.WARNING), (NewsKind.BULLETIN, Level.NONE))
        ends = [end for area in areas for kind in stormy if (end := self._database.value(sql, area, *kind))]
        return moment(max(ends)) if ends else None

    def prune(self, before: datetime) -> None:
        sql = "DELETE FROM spells WHERE area IN (SELECT area FROM reports) AND kind IN ('issued', 'bulletin')"
        self._database.query(f"{sql} AND ended < ?", before.timestamp())

    def _select(self, selection: Selection, rest: str) -> list[Spell]:
        where, values = _where(selection, NewsKind.ISSUED)
        rows = self._database.query(f"SELECT {_COLUMNS} FROM spells WHERE {where} AND {rest}", *values)
        return [
            Spell(
                Subject(area, NewsKind.ISSUED, key), _issued(status), moment(end), Ending(ending), *map(_named, links)
            )
            for area, key, status, end, ending, *links in rows
        ]

    def _count(self, selection: Selection, columns: str, condition: str) -> int:
        where, values = _where(selection, NewsKind.ISSUED)
        sql = f"SELECT count(*) FROM (SELECT DISTINCT {columns} FROM spells WHERE {where} AND {condition})"
        return int(self._database.value(sql, *values))

    def _insert(self, rows: Iterable[Sequence[object]]) -> None:
        self._database.write_many("INSERT OR REPLACE INTO spells VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", rows)


def _where(selection: Selection, kind: NewsKind) -> tuple[str, list[object]]:
    where = f"{_IN_AREAS} AND kind = ? AND ended >= ? AND began <= ?"
    values: list[object] = [json.dumps(list(selection.areas)), kind, selection.start.timestamp()]
    values.append(selection.end.timestamp())
    if selection.warnings is not None:
        where += " AND hazard || level IN (SELECT value FROM json_each(?))"
        values.append(json.dumps([f"{hazard or ''}{level:d}" for hazard, level in selection.warnings]))
    return where, values


def _began_in(selection: Selection) -> str:
    return f"began >= {selection.start.timestamp()}"


def _lifted_in(selection: Selection) -> str:
    return f"ended <= {selection.end.timestamp()} AND after IS NULL AND ending IN ('ended', 'cancelled')"


def _identity(subject: Subject, status: Issued | Bulletin, end: datetime) -> tuple[object, ...]:
    return subject.area, subject.kind, end.timestamp(), status.at.timestamp(), subject.key, status.level


def _row(spell: Spell) -> tuple[object, ...]:
    """Leaves out the figures, which were of one moment and are most of a status."""
    issuance = spell.status.issuance._replace(figures=(), tides=(), gauges=())
    status = spell.status.model_copy(update={"issuance": issuance, "headline": ""})
    links = (_name(spell.before), _name(spell.after))
    return *_identity(spell.subject, status, spell.end), status.hazard or "", spell.ending, *links, _json(status)


def _json(status: Issued | Bulletin) -> str:
    return status.model_dump_json(exclude_defaults=True)


def _name(issuance: Issuance | None) -> str | None:
    """Keeps no more of a neighbouring spell than it takes to name it."""
    if issuance is None:
        return None
    parts = issuance.code, issuance.hazard, issuance.level, issuance.name, issuance.river
    return json.dumps(parts, ensure_ascii=False)


@lru_cache(maxsize=256)
def _named(text: str | None) -> Issuance | None:
    if text is None:
        return None
    code, hazard, level, name, river = json.loads(text)
    return Issuance(code, hazard and Hazard(hazard), Level(level), name, river=river)


@lru_cache(maxsize=1024)  # an office's towns share theirs
def _issued(body: str) -> Issued:
    return Issued.model_validate_json(body)
