"""From a file to checked sheets."""

from pathlib import Path

from criteria.checks import faults
from criteria.formats import rows_of
from criteria.formats.plain import decode
from criteria.layout import read_rows, split_sheets
from criteria.sheet import Sheet, SheetError

MAX_FILE_BYTES = 20_000_000  # also the most that Telegram lets a bot download
TOO_LARGE = f"ファイルが大きすぎます(上限{MAX_FILE_BYTES // 1_000_000}MB)"


def read_file(path: Path) -> list[Sheet]:
    """Every sheet in a file. Raises SheetError, which names the file, unless all of them are usable."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise SheetError(f"{path.name}: ファイルを開けません({error.strerror})") from error
    return read_bytes(data, path.name)


def read_bytes(data: bytes, name: str) -> list[Sheet]:
    """As `read_file`. The content decides the format; `name` is only for errors."""
    try:
        if len(data) > MAX_FILE_BYTES:
            raise SheetError(TOO_LARGE)
        if not data.strip():
            raise SheetError("ファイルが空です")
        if data[:16].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \r\n").startswith(b"{"):
            return [_checked(Sheet.from_json(decode(data)))]
        return [_checked(read_rows(rows)) for rows in split_sheets(rows_of(data))]
    except SheetError as error:
        raise SheetError(f"{name}: {error}") from error


def read_row_by_row(data: bytes, name: str) -> list[Sheet]:
    """For a sheet from JMA. A row that is absent or fails a check is marked so, and the others stand."""
    return read_bytes(data, name)


def _checked(sheet: Sheet) -> Sheet:
    if found := faults(sheet):
        raise SheetError(f"{sheet.name}: " + "。".join(dict.fromkeys(found)))
    return sheet
