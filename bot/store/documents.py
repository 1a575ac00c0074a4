"""Values that are only ever read and replaced whole: tables from JMA, outlooks, the health of sources."""

import sqlite3
from collections.abc import Iterable
from pathlib import Path
from typing import Generic, TypeVar

from pydantic import TypeAdapter

from bot.store.database import Database
from bot.store.files import read_only

T = TypeVar("T")


class Document(Generic[T]):
    """A name in the database and the type stored under it. Both are part of the stored format."""

    def __init__(self, name: str, type_: type[T]) -> None:
        self.name = name
        self.adapter: TypeAdapter[T] = TypeAdapter(type_)


class Documents:
    def __init__(self, database: Database) -> None:
        self._database = database

    def get(self, document: Document[T], key: str = "") -> T | None:
        body = self._database.value("SELECT body FROM documents WHERE name = ? AND key = ?", document.name, key)
        return None if body is None else document.adapter.validate_json(body)

    def by_key(self, document: Document[T]) -> dict[str, T]:
        rows = self._database.query("SELECT key, body FROM documents WHERE name = ?", document.name)
        return {key: document.adapter.validate_json(body) for key, body in rows}

    def forget(self, document: Document[T], keys: Iterable[str]) -> None:
        rows = ((document.name, key) for key in keys)
        self._database.write_many("DELETE FROM documents WHERE name = ? AND key = ?", rows)

    def has(self, document: Document[T], key: str = "") -> bool:
        return bool(self._database.value("SELECT 1 FROM documents WHERE name = ? AND key = ?", document.name, key))

    def put(self, document: Document[T], value: T, key: str = "") -> None:
        body = document.adapter.dump_json(value).decode()
        self._database.query("INSERT OR REPLACE INTO documents VALUES (?, ?, ?)", document.name, key, body)


def peek(path: Path, document: Document[T]) -> T | None:
    """Reads one without creating or migrating the database. Returns None also if there is none that can be read."""
    try:
        with read_only(path) as connection:
            row = connection.execute("SELECT body FROM documents WHERE name = ?", (document.name,)).fetchone()
    except sqlite3.DatabaseError:
        return None
    return document.adapter.validate_json(row[0]) if row else None
