"""Excel workbooks."""

import io
import warnings
import zipfile
from datetime import date

import openpyxl

from criteria.formats.plain import MAX_COLUMNS, MAX_ROWS, TOO_MANY_ROWS
from criteria.sheet import SheetError

MAX_UNPACKED_BYTES = 50_000_000


def workbook_rows(data: bytes) -> list[list[str]]:
    """Returns the rows of every visible worksheet, one after another."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise SheetError(f"展開後のサイズが大きすぎます(上限{MAX_UNPACKED_BYTES // 1_000_000}MB)")
        with warnings.catch_warnings(action="ignore"):  # about styles that openpyxl does not keep
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            rows: list[list[str]] = []
            for worksheet in (worksheet for worksheet in book.worksheets if worksheet.sheet_state == "visible"):
                for values in worksheet.iter_rows(max_col=MAX_COLUMNS, values_only=True):
                    rows.append([_text(value) for value in values])
                    if len(rows) > MAX_ROWS:
                        raise SheetError(TOO_MANY_ROWS)
            return rows
    except (SheetError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no one error for a damaged file
        raise SheetError("Excelのファイル(.xlsx)として読めません。壊れているか、別の形式です") from error


def _text(value: object) -> str:
    if value is None:
        return ""
    return f"{value:%Y-%m-%d}" if isinstance(value, date) else str(value)
