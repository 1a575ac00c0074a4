"""Only one bot may run on a data folder: two would both push."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout


class AlreadyRunning(Exception):
    pass


@contextmanager
def sole_instance(data_dir: Path, patience: float = 0) -> Iterator[None]:
    """Holds the data folder's lock, or raises AlreadyRunning. The system releases it however the process ends."""
    data_dir.mkdir(parents=True, exist_ok=True)
    lock = FileLock(data_dir / "kijun.lock")
    try:
        lock.acquire(timeout=patience)
    except Timeout:
        raise AlreadyRunning(f"another kijun is already running on {data_dir}") from None
    try:
        yield
    finally:
        lock.release()
