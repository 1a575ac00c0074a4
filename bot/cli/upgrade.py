"""Migrating the database for a command that may run beside the bot."""

from pathlib import Path

from bot.instance import sole_instance
from bot.store import FILE_NAME
from bot.store.database import Database
from bot.store.files import format_of
from bot.store.migrations import MIGRATIONS


def upgrade_if_alone(data_dir: Path) -> None:
    """Raises AlreadyRunning rather than change the format under an older release that is still writing to it."""
    path = data_dir / FILE_NAME
    if path.exists() and format_of(path) < len(MIGRATIONS):
        with sole_instance(data_dir):
            Database(path).close()
