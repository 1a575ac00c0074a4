"""From a file to checked sheets."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from criteria.checks import marked, refusals
from criteria.footnotes import is_closed
from criteria.formats import may_be_cut, rows_of
from criteria.formats.plain import text_of
from criteria.layout import PrintedSheet, read_rows, split_sheets
from criteria.sheet import Sheet, SheetError

MAX_FILE_BYTES = 20_000_000  # also the most that Telegram lets a bot download
TOO_LARGE = f"ファイルが大きすぎます(上限{MAX_FILE_BYTES // 1_000_000}MB)"


def read_file(path: Path) -> list[Sheet]:
    """Returns every sheet in a file. Raises SheetError, which names the file, unless all of them are usable."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise SheetError(f"{path.name}: ファイルを開けません({error.strerror})") from error
    return read_bytes(data, path.name)


def read_bytes(data: bytes, name: str) -> list[Sheet]:
    """Does as `read_file`. The content decides the format; `name` is only for errors."""
    with _naming(name):
        drafts = _drafts(data)
        sheets = [_accepted(draft) for draft in drafts]
        last_line = drafts[-1].last_line
        if last_line and may_be_cut(data) and not is_closed(last_line):
            raise SheetError(f"{sheets[-1].name}: 最後の行が途中で切れています: {last_line[:30]}")
        return sheets


def read_row_by_row(data: bytes, name: str) -> list[Sheet]:
    """Reads a sheet from JMA. A row that is absent or fails a check is marked so, and the others stand."""
    with _naming(name):
        sheets = [marked(draft.sheet) for draft in _drafts(data)]
        usable = [sheet for sheet in sheets if not all(criterion.unread for criterion in sheet.criteria)]
        if not usable:
            raise SheetError(f"{sheets[0].name}: 読み取れる行がありません")
        return usable


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except SheetError as error:
        raise SheetError(f"{name}: {error}") from error


def _drafts(data: bytes) -> list[PrintedSheet]:
    if len(data) > MAX_FILE_BYTES:
        raise SheetError(TOO_LARGE)
    if not data.strip():
        raise SheetError("ファイルが空です")
    if data[:16].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \r\n").startswith(b"{"):
        return [PrintedSheet(Sheet.from_json(text_of(data)), faults=(), last_line=None)]
    return [read_rows(rows) for rows in split_sheets(rows_of(data))]


def _accepted(draft: PrintedSheet) -> Sheet:
    sheet = marked(draft.sheet)
    if reasons := [*draft.faults, *refusals(sheet)]:
        raise SheetError(f"{sheet.name}: " + "。".join(dict.fromkeys(reasons)))
    return sheet
