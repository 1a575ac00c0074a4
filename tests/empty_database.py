"""A copy of a new database, since running every migration takes longer than most tests do."""

import tempfile
from functools import cache
from pathlib import Path

from bot.store import FILE_NAME, Store


def provide_database(folder):
    """Puts an empty database into the folder, unless one is there."""
    folder.mkdir(parents=True, exist_ok=True)
    if not (folder / FILE_NAME).exists():
        (folder / FILE_NAME).write_bytes(_migrated())


@cache
def _migrated():
    with tempfile.TemporaryDirectory() as folder:
        Store(Path(folder)).database.close()
        return Path(folder, FILE_NAME).read_bytes()
