"""Reads the operator's folder of sheets. Only files that have changed are parsed again."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from stat import S_ISREG

from bot import __version__
from bot.store.sheets import Holding, Origin
from criteria.figures import SheetFigure, figures_of
from criteria.sheet import Sheet, SheetError

_CLUTTER = ("thumbs.db", "desktop.ini")


@dataclass
class Scan:
    holdings: list[Holding] = field(default_factory=list)
    bodies: dict[str, tuple[str, list[SheetFigure]]] = field(default_factory=dict)  # the new ones, by digest
    failures: list[str] = field(default_factory=list)

    def add(self, sheet: Sheet, origin: Origin, source: str, stamp: str = "", area: str = "") -> Holding:
        body = sheet.to_json()
        digest = hashlib.sha256(body.encode()).hexdigest()[:32]
        self.bodies[digest] = body, figures_of(sheet)
        holding = Holding(origin, source, stamp, area, sheet.name, sheet.district, sheet.as_of.isoformat(), digest)
        self.holdings.append(holding)
        return holding


def scan_folder(folder: Path, held: Sequence[Holding]) -> Scan:
    """A file that has gone bad keeps its last good sheets. Touches no database, so it can run in a thread."""
    scan = Scan()
    before: dict[str, list[Holding]] = {}
    for holding in held:
        before.setdefault(holding.source, []).append(holding)
    exists = os.path.isdir(folder)  # noqa: PTH112 (Path.is_dir raises without permission)
    if held and not exists:
        scan.failures.append(f"{_printable(folder.name)}: フォルダがありません")
    for path in _files(folder, scan.failures) if exists else ():
        source = _printable(path.relative_to(folder).as_posix())
        old = before.pop(source, [])
        try:
            stamp = _stamp(path)
            if old and old[0].stamp == stamp:
                scan.holdings += old
                continue
            from criteria.reading import read_file  # the parser is slow to import, and mostly not needed

            for sheet in read_file(path):
                scan.add(sheet, Origin.OPERATOR, source, stamp)
        except SheetError as error:
            scan.holdings += old
            scan.failures.append(source.removesuffix(_printable(path.name)) + _printable(str(error)))
    if scan.failures:  # a file that is gone may be the bad one under its old name
        scan.holdings += [holding for holdings in before.values() for holding in holdings]
    return scan


def save_sheet(folder: Path, code: str, sheet: Sheet) -> None:
    """The name comes from the area's code, never from what a user called the file."""
    folder.mkdir(parents=True, exist_ok=True)
    draft = folder / f".upload-{code}"
    draft.write_text(sheet.to_json(indent=1) + "\n", encoding="utf-8")
    draft.replace(folder / f"upload-{code}.json")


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
    return f"{stat.st_mtime_ns:020} {stat.st_ctime_ns} {stat.st_size} {__version__}"


def _printable(name: str) -> str:
    """A file name that is not UTF-8 holds surrogates, which neither SQLite nor Telegram takes."""
    data = name.encode("utf-8", "surrogateescape")
    try:
        return data.decode()
    except UnicodeDecodeError:
        return name.encode("utf-8", "backslashreplace").decode()
