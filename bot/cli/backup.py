"""`kijun backup`."""

from contextlib import closing
from pathlib import Path

from bot.cli import CommandError
from bot.settings import Settings
from bot.store import FILE_NAME
from bot.store.database import Database


def backup(settings: Settings, target: Path) -> int:
    source = settings.data_dir / FILE_NAME
    if not source.exists():
        raise CommandError(f"there is no database at {source}")
    with closing(Database(source)) as database:
        target.touch(mode=0o600, exist_ok=False)
        try:
            database.back_up(target)
        except BaseException:
            target.unlink()
            raise
    print(f"copied {source} to {target}")
    return 0
