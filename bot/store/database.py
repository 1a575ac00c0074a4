"""The connection: opening, migrating, transactions, and reading away from the event loop."""

import asyncio
import logging
import os
import shutil
import sqlite3
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from contextvars import ContextVar
from datetime import datetime
from pathlib import Path
from typing import Any, TypeVar

from bot.store import files
from bot.store.errors import DAMAGED, StoreError, explained
from bot.store.migrations import MIGRATIONS, Migration
from criteria.history import JST

logger = logging.getLogger(__name__)
logger.setLevel(logging.WARNING)  # every command must say where it put the copy, however quiet its log is

T = TypeVar("T")
_MOST_READERS = 2  # more would be no faster, and each thread keeps the memory that it has used
_LITTLE_ROOM_BYTES = 20_000_000
_LOCK_SECONDS = 10
_LOOKS_PER_SECOND = 20
SYNCHRONOUS = "FULL"  # a commit survives a power cut
_SYNCHRONOUS_NORMAL = 1


def moment(seconds: float) -> datetime:
    return datetime.fromtimestamp(seconds, JST)


class Database:
    def __init__(self, path: Path, migrations: Sequence[Migration] = MIGRATIONS) -> None:
        if sqlite3.sqlite_version_info < (3, 34):
            raise StoreError(f"this Python has SQLite {sqlite3.sqlite_version}, and kijun needs 3.34 or later")
        self.path = path
        self._readers = asyncio.Semaphore(_MOST_READERS)
        self._of_thread: ContextVar[sqlite3.Connection] = ContextVar("connection")
        with explained(path):
            if not path.exists():
                self._create(migrations)
            self._of_loop = self._connect()
            try:
                self._prepare(migrations)
            except BaseException:
                self._of_loop.close()
                raise

    @property
    def _connection(self) -> sqlite3.Connection:
        return self._of_thread.get(self._of_loop)

    async def off_loop(self, read: Callable[[], T]) -> T:
        """Runs a long read in a thread, where its queries go to a connection of its own. Warnings go out meanwhile."""

        def with_own_connection() -> T:
            with explained(self.path), closing(self._connect()) as connection:
                token = self._of_thread.set(connection)
                try:
                    return read()
                finally:
                    self._of_thread.reset(token)

        async with self._readers:
            return await asyncio.to_thread(with_own_connection)

    def query(self, sql: str, *parameters: object) -> list[Any]:
        try:
            return self._connection.execute(sql, parameters).fetchall()
        except sqlite3.DatabaseError:
            with explained(self.path):  # entering it for every query would cost as much as a short one
                raise

    def value(self, sql: str, *parameters: object) -> Any:
        rows = self.query(sql, *parameters)
        return rows[0][0] if rows else None

    def write_many(self, sql: str, rows: Iterable[Sequence[object]]) -> None:
        with self.transaction():
            self._connection.executemany(sql, rows)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Runs the block in a transaction.

        Within another, it is rolled back alone and committed with it. Never await inside: all tasks share the
        connection.
        """
        with explained(self.path):
            if self._connection.in_transaction:
                with self._savepoint():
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
        """Runs a transaction that does not wait for the disk, for what would be worked out again if it were lost.

        It survives a crash at once, and a power cut from the next ordinary commit on, which syncs the whole log.
        """
        if self._connection.in_transaction:
            with self.transaction():
                yield
            return
        usual = self.value("PRAGMA synchronous")
        self.query(f"PRAGMA synchronous = {min(usual, _SYNCHRONOUS_NORMAL)}")
        try:
            with self.transaction():
                yield
        finally:
            self.query(f"PRAGMA synchronous = {usual}")

    @property
    def in_transaction(self) -> bool:
        return self._connection.in_transaction

    def is_locked(self) -> bool:
        """Returns whether another process is writing, so that a write here would hold up the event loop."""
        if self.in_transaction:
            return False
        self.query("PRAGMA busy_timeout = 0")
        try:
            self._connection.execute("BEGIN IMMEDIATE")
            self._connection.rollback()
        except sqlite3.DatabaseError as error:
            return error.sqlite_errorcode == sqlite3.SQLITE_BUSY  # any other fault shows in the write itself
        finally:
            self.query(f"PRAGMA busy_timeout = {_LOCK_SECONDS * 1000}")
        return False

    async def unlocked(self) -> None:
        """Waits for another process's write while the event loop goes on. It does not yield if there is none."""
        for _ in range(_LOCK_SECONDS * _LOOKS_PER_SECOND):
            if not self.is_locked():
                return
            await asyncio.sleep(1 / _LOOKS_PER_SECOND)

    def outside_writes(self) -> int:
        """Returns a number that changes whenever another process commits."""
        return int(self.value("PRAGMA data_version"))

    def verify(self, but: Collection[str]) -> None:
        """Reads all tables but those named and writes a page, so that damage or a full disk shows at the start."""
        for (table,) in self.query("SELECT name FROM sqlite_master WHERE type = 'table'"):
            if table not in but and self.value(f"PRAGMA quick_check({table})") != "ok":
                raise StoreError(f"the database {self.path} {DAMAGED}")
        self.query(f"PRAGMA user_version = {self.value('PRAGMA user_version')}")

    def close(self) -> None:
        self._of_loop.close()

    def _connect(self) -> sqlite3.Connection:
        return sqlite3.connect(self.path, timeout=_LOCK_SECONDS, isolation_level=None)

    @contextmanager
    def _savepoint(self) -> Iterator[None]:
        connection = self._connection
        connection.execute("SAVEPOINT nested")
        try:
            yield
        except BaseException:
            if connection.in_transaction:  # on a full disk, SQLite has already rolled all of it back
                connection.execute("ROLLBACK TO nested")
            raise
        finally:
            if connection.in_transaction:
                connection.execute("RELEASE nested")

    def _create(self, migrations: Sequence[Migration]) -> None:
        """Builds the file under another name, so that an empty file under the real one can only mean damage."""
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
            raise StoreError(f"the database {self.path} {DAMAGED}")
        if version > len(migrations):
            raise StoreError(f"the database {self.path} was written by a newer kijun. Upgrade, or restore a backup")
        for pragma in ("journal_mode = WAL", f"synchronous = {SYNCHRONOUS}"):
            self.query(f"PRAGMA {pragma}")
        if shutil.disk_usage(self.path).free < _LITTLE_ROOM_BYTES:
            self.query("PRAGMA wal_autocheckpoint = 1")  # slower, but the log no longer takes the room that is left
        if version < len(migrations):
            self._keep_copy(version)
            _migrate(self._connection, migrations, version)
        self.query("PRAGMA foreign_keys = ON")  # only now, or a step that rebuilds a table would empty its children

    def _keep_copy(self, version: int) -> None:
        """Keeps the file as the release that wrote it can open it, since no migration can be undone."""
        kept = self.path.with_name(f"{self.path.stem}-format-{version}{self.path.suffix}")
        unfinished = kept.with_name(f"{kept.name}.new")
        with self.transaction():
            if self.value("PRAGMA user_version") != version:
                return  # another process has made the copy, and gone on
            unfinished.unlink(missing_ok=True)
            files.copy(self.path, unfinished)
            unfinished.replace(kept)
        logger.warning("upgrading the database. A copy of it as it was is kept at %s", kept)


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
    """Runs the statements one by one. `executescript` would first commit, and so let go of the lock."""
    statement = ""
    for part in script.split(";"):
        statement += f"{part};"
        if sqlite3.complete_statement(statement):
            connection.execute(statement)
            statement = ""
