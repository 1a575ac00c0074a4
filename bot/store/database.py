"""The connection: opening, migrating, transactions, and errors that say what to do."""

import os
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any

from bot.store.migrations import MIGRATIONS, Migration
from criteria.history import JST

SYNCHRONOUS = "FULL"  # a commit survives a power cut

_DAMAGED = "is damaged. kijun has left it as it is; restore it from a backup"
_ADVICE = {
    sqlite3.SQLITE_FULL: "cannot grow because the disk is full. Free some space and start kijun again",
    sqlite3.SQLITE_IOERR: "cannot be read or written. Check whether the disk is full or failing",
    sqlite3.SQLITE_CORRUPT: _DAMAGED,
    sqlite3.SQLITE_NOTADB: _DAMAGED,
    sqlite3.SQLITE_READONLY: "is read-only for this user",
    sqlite3.SQLITE_CANTOPEN: "cannot be opened. Check KIJUN_DATA_DIR and its permissions",
    sqlite3.SQLITE_BUSY: "is locked by another program",
}


class StoreError(Exception):
    """The database cannot be trusted to remember, so the bot must stop and say why."""


def moment(seconds: float) -> datetime:
    return datetime.fromtimestamp(seconds, JST)


class Database:
    def __init__(self, path: Path, migrations: Sequence[Migration] = MIGRATIONS) -> None:
        if sqlite3.sqlite_version_info < (3, 34):
            raise StoreError(f"this Python has SQLite {sqlite3.sqlite_version}, and kijun needs 3.34 or later")
        self.path = path
        with self._explained():
            if not path.exists():
                self._create(migrations)
            self._connection = sqlite3.connect(path, timeout=10, isolation_level=None)
            try:
                self._prepare(migrations)
            except BaseException:
                self._connection.close()
                raise

    def query(self, sql: str, *parameters: object) -> list[Any]:
        try:
            return self._connection.execute(sql, parameters).fetchall()
        except sqlite3.DatabaseError:
            with self._explained():  # entering it for every query would cost as much as a short one
                raise

    def value(self, sql: str, *parameters: object) -> Any:
        rows = self.query(sql, *parameters)
        return rows[0][0] if rows else None

    def write_many(self, sql: str, rows: Iterable[Sequence[object]]) -> None:
        with self.transaction():
            self._connection.executemany(sql, rows)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Joins the one already open, if any. Never await inside: all tasks share the connection."""
        with self._explained():
            if self._connection.in_transaction:
                yield
                return
            self._connection.execute("BEGIN IMMEDIATE")
            try:
                yield
                self._connection.commit()
            except BaseException:
                self._connection.rollback()
                raise

    @contextmanager
    def unsynced_transaction(self) -> Iterator[None]:
        """For what would be worked out again if it were lost. It does not wait for the disk.

        It survives a crash at once, and a power cut from the next ordinary commit on, which syncs the whole log.
        """
        if self._connection.in_transaction:
            yield
            return
        self.query("PRAGMA synchronous = NORMAL")
        try:
            with self.transaction():
                yield
        finally:
            self.query(f"PRAGMA synchronous = {SYNCHRONOUS}")

    def outside_writes(self) -> int:
        """A number that changes whenever another process commits."""
        return int(self.value("PRAGMA data_version"))

    def verify(self) -> None:
        """Reads the whole file and writes a page, so that damage or a full disk shows at the start."""
        if self.value("PRAGMA quick_check(1)") != "ok":
            raise StoreError(f"the database {self.path} {_DAMAGED}")
        self.query(f"PRAGMA user_version = {self.value('PRAGMA user_version')}")

    def back_up(self, target: Path) -> None:
        with self._explained():
            self._connection.execute("VACUUM INTO ?", (str(target),))

    def close(self) -> None:
        self._connection.close()

    def _create(self, migrations: Sequence[Migration]) -> None:
        """Built under another name, so that an empty file under the real one can only mean damage."""
        self.path.parent.mkdir(parents=True, exist_ok=True)
        draft = self.path.with_name(f"{self.path.name}.{os.getpid()}.new")
        try:
            draft.touch(mode=0o600)
            with closing(sqlite3.connect(draft, isolation_level=None)) as connection:
                connection.execute(f"PRAGMA synchronous = {SYNCHRONOUS}")
                _migrate(connection, migrations, 0)
                connection.execute("PRAGMA journal_mode = WAL")
            if not self.path.exists():  # another process may have got there first
                draft.rename(self.path)
        finally:
            draft.unlink(missing_ok=True)

    def _prepare(self, migrations: Sequence[Migration]) -> None:
        version = self.value("PRAGMA user_version")
        if version == 0:
            raise StoreError(f"the database {self.path} {_DAMAGED}")
        if version > len(migrations):
            raise StoreError(f"the database {self.path} was written by a newer kijun. Upgrade, or restore a backup")
        for pragma in ("journal_mode = WAL", f"synchronous = {SYNCHRONOUS}", "foreign_keys = ON"):
            self.query(f"PRAGMA {pragma}")
        _migrate(self._connection, migrations, version)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.DatabaseError as error:
            advice = _ADVICE.get(getattr(error, "sqlite_errorcode", 0) & 0xFF)
            if advice is None:
                raise
            raise StoreError(f"the database {self.path} {advice}") from error


def _migrate(connection: sqlite3.Connection, migrations: Sequence[Migration], applied: int) -> None:
    for number, step in enumerate(migrations[applied:], applied + 1):
        with connection:
            connection.execute("BEGIN IMMEDIATE")
            if connection.execute("PRAGMA user_version").fetchone()[0] >= number:
                continue  # another process took this step while we waited for the lock
            if isinstance(step, str):
                _run_script(connection, step)
            else:
                step(connection)
            connection.execute(f"PRAGMA user_version = {number}")


def _run_script(connection: sqlite3.Connection, script: str) -> None:
    """`executescript` would first commit, and so let go of the lock."""
    statement = ""
    for part in script.split(";"):
        statement += f"{part};"
        if sqlite3.complete_statement(statement):
            connection.execute(statement)
            statement = ""
