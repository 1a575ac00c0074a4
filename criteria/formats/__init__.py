"""From a file's bytes to rows of text. The PDF and workbook libraries are slow to import, so they load on demand."""

from criteria.formats.plain import plain_rows, text_of
from criteria.sheet import SheetError


def may_be_cut(data: bytes) -> bool:
    """Returns whether it is text that stops within a line. A PDF or a workbook that is cut off does not open at all."""
    return not (is_pdf(data) or _is_workbook(data) or text_of(data).endswith(("\n", "\r")))


def rows_of(data: bytes) -> list[list[str]]:
    if is_pdf(data):
        from criteria.formats.pdf import pdf_rows

        return pdf_rows(data)
    if _is_workbook(data):
        from criteria.formats.workbook import workbook_rows

        return workbook_rows(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise SheetError("古いExcel形式(.xls)か、パスワード付きのファイルです。パスワードなしの.xlsxで保存してください")
    if data.startswith((b"\x89PNG", b"\xff\xd8\xff")):
        raise SheetError("画像は読めません。気象庁のPDFをそのまま使ってください")
    return plain_rows(data)


def is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:1024]


def _is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")
