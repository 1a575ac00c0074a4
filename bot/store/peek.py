"""A look into a database that neither creates nor migrates it."""

import sqlite3
from contextlib import closing
from pathlib import Path

from bot.store.documents import Document, T


def peek(path: Path, document: Document[T]) -> T | None:
    """None also if there is no database that can be read."""
    try:
        with closing(sqlite3.connect(f"{path.absolute().as_uri()}?mode=ro", uri=True)) as connection:
            row = connection.execute("SELECT body FROM documents WHERE name = ?", (document.name,)).fetchone()
    except sqlite3.DatabaseError:
        return None
    return document.adapter.validate_json(row[0]) if row else None
