"""`kijun backup`."""

from pathlib import Path

from bot.cli.errors import CommandError
from bot.settings import Settings
from bot.store import FILE_NAME
from bot.store.files import copy


def backup(settings: Settings, target: Path) -> int:
    source = settings.data_dir / FILE_NAME
    if not source.exists():
        raise CommandError(f"there is no database at {source}")
    copy(source, target)
    print(f"copied {source} to {target}")
    return 0
