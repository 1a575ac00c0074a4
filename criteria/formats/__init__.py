"""From a file's bytes to rows of text. The PDF and workbook libraries are slow to import, so they load on demand."""

from criteria.formats.plain import plain_rows
from criteria.sheet import SheetError


def rows_of(data: bytes) -> list[list[str]]:
    if b"%PDF-" in data[:1024]:
        from criteria.formats.pdf import pdf_rows

        return pdf_rows(data)
    if data.startswith(b"PK\x03\x04"):
        from criteria.formats.workbook import workbook_rows

        return workbook_rows(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise SheetError("古いExcel形式(.xls)か、パスワード付きのファイルです。パスワードなしの.xlsxで保存してください")
    if data.startswith((b"\x89PNG", b"\xff\xd8\xff")):
        raise SheetError("画像は読めません。気象庁のPDFをそのまま使ってください")
    return plain_rows(data)
