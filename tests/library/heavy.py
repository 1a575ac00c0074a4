"""Synthetic files that take long to read."""

import io

import pypdfium2

from tests.fakes import sheets


def long_pdf(pages=200):
    one, whole = pypdfium2.PdfDocument(sheets.pdf()), pypdfium2.PdfDocument.new()
    whole.import_pages(one, [0] * pages)
    file = io.BytesIO()
    whole.save(file)
    return file.getvalue()


def large_annex(codes, cells):
    """About 30 bytes for each cell of each area."""
    lines = (
        (int(code), 60000000 + cell, 30 + cell % 9, 20 + cell % 7, 12 + cell % 5, 7)
        for code in codes
        for cell in range(cells)
    )
    return sheets.annex("１－１", sheets.SURFACE_HEADER, *lines)
