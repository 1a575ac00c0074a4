"""Reads the operator's folder of sheets. Only files that have changed are parsed again."""

import asyncio
import hashlib
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from stat import S_ISREG
from typing import NamedTuple

from bot import __version__
from bot.library.parsing import READER_EDITION
from bot.store.sheets import Holding, Origin
from bot.worker import Worker, WorkerError
from criteria.figures import SheetFigure, figures_of
from criteria.reading import read_file
from criteria.sheet import Sheet, SheetError

_CLUTTER = ("thumbs.db", "recordstop.ini")


class BadFile(NamedTuple):
    """A file that could not be read. It is remembered, so that it is not read again until it changes."""

    stamp: str
    reason: str
    unfinished: bool = False  # the worker gave out, which may have been the host's fault


class _SheetFile(NamedTuple):
    path: Path
    source: str
    stamp: str


@dataclass
class Scan:
    holdings: list[Holding] = field(default_factory=list)
    bodies: dict[str, tuple[str, list[SheetFigure]]] = field(default_factory=dict)  # the new ones, by digest
    failures: list[str] = field(default_factory=list)
    bad_files: dict[str, BadFile] = field(default_factory=dict)  # by source

    def add(self, sheet: Sheet, origin: Origin, source: str, stamp: str = "", area: str = "") -> Holding:
        body = sheet.to_json()
        digest = hashlib.sha256(body.encode()).hexdigest()[:32]
        self.bodies[digest] = body, figures_of(sheet)
        holding = Holding(origin, source, stamp, area, sheet.name, sheet.district, sheet.as_of.isoformat(), digest)
        self.holdings.append(holding)
        return holding


async def scan_folder(folder: Path, held: Sequence[Holding], bad_files: Mapping[str, BadFile]) -> Scan:
    """Reads the files that have changed. One that has gone bad keeps its last good sheets."""
    scan, worker = Scan(), Worker()
    before: dict[str, list[Holding]] = {}
    for holding in held:
        before.setdefault(holding.source, []).append(holding)
    files = await asyncio.to_thread(_list_files, folder, scan.failures, expected=bool(held))
    for file in files:
        old, bad = before.pop(file.source, []), bad_files.get(file.source)
        if old and old[0].stamp == file.stamp:
            scan.holdings += old
            continue
        result = bad if bad and bad.stamp == file.stamp else await _read(worker, file)
        if isinstance(result, BadFile):
            scan.holdings += old
            scan.bad_files[file.source] = result
            scan.failures.append(result.reason)
        else:
            scan.holdings += result.holdings
            scan.bodies |= result.bodies
    if scan.failures:  # a file that is gone may be the bad one under its old name
        scan.holdings += [holding for holdings in before.values() for holding in holdings]
    return scan


def save_sheet(folder: Path, code: str, sheet: Sheet) -> None:
    """Writes an uploaded sheet. Its name comes from the area's code, never from what a user called the file."""
    folder.mkdir(parents=True, exist_ok=True)
    draft = folder / f".upload-{code}"
    draft.write_text(sheet.to_json(indent=1) + "\n", encoding="utf-8")
    draft.replace(folder / f"upload-{code}.json")


async def _read(worker: Worker, file: _SheetFile) -> Scan | BadFile:
    try:
        return await worker.run(_parse, file, name=file.path.name)
    except WorkerError as error:
        return BadFile(file.stamp, _reason(file.path, file.source, error), unfinished=True)


def _parse(file: _SheetFile) -> Scan | BadFile:
    scan = Scan()
    try:
        sheets = read_file(file.path)
    except SheetError as error:
        # A file that could not be opened may open next time as it is, so no stamp is to match.
        stamp = "" if isinstance(error.__cause__, OSError) else file.stamp
        return BadFile(stamp, _reason(file.path, file.source, error))
    for sheet in sheets:
        scan.add(sheet, Origin.OPERATOR, file.source, file.stamp)
    return scan


def _reason(path: Path, source: str, error: Exception) -> str:
    """Returns an error's text, which begins with the file's name, with the subfolder before it."""
    return source.removesuffix(_printable(path.name)) + _printable(str(error))


def _list_files(folder: Path, failures: list[str], *, expected: bool) -> list[_SheetFile]:
    if not os.path.isdir(folder):  # noqa: PTH112 (Path.is_dir raises without permission)
        if expected:
            failures.append(f"{_printable(folder.name)}: フォルダがありません")
        return []
    files = []
    for path in _files(folder, failures):
        source = _printable(path.relative_to(folder).as_posix())
        try:
            files.append(_SheetFile(path, source, _stamp(path)))
        except SheetError as error:
            failures.append(_reason(path, source, error))
    return files


def _files(folder: Path, failures: list[str]) -> Iterator[Path]:
    def unreadable(error: OSError) -> None:
        failures.append(f"{_printable(Path(error.filename).name)}: フォルダを開けません({error.strerror})")

    for parent, folders, names in os.walk(folder, onerror=unreadable):
        folders[:] = sorted(name for name in folders if not name.startswith((".", "__MACOSX")))
        for name in sorted(names):
            if not name.startswith((".", "~$")) and not name.endswith("~") and name.lower() not in _CLUTTER:
                yield Path(parent, name)


def _stamp(path: Path) -> str:
    try:
        stat = path.stat()
    except OSError as error:
        raise SheetError(f"{path.name}: ファイルを開けません({error.strerror})") from error
    if not S_ISREG(stat.st_mode):  # reading a pipe would never end
        raise SheetError(f"{path.name}: 通常のファイルではありません")
    return f"{stat.st_mtime_ns:020} {stat.st_ctime_ns} {stat.st_size} {__version__} {READER_EDITION}"


def _printable(name: str) -> str:
    """Returns a file name without surrogates.

    One that is not UTF-8 holds them, and neither SQLite nor Telegram takes them.
    """
    data = name.encode("utf-8", "surrogateescape")
    try:
        return data.decode()
    except UnicodeDecodeError:
        return name.encode("utf-8", "backslashreplace").decode()
