"""Draws a PDF's pages for a phone. It runs in a worker, and only there are its libraries imported."""

import ctypes
import importlib.util
import io
import os
import unicodedata
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from criteria.sheet import SheetError

if TYPE_CHECKING:
    from PIL.Image import Image
    from pypdfium2 import PdfDocument, PdfPage

MOST_PAGES = 3
_LONG_SIDE = 2400  # pixels; with the margin, within the 2,560 that Telegram keeps
_MARGIN = 64  # on both sides, it also keeps a single line within Telegram's 20 to 1
_HEADING = "府県予報区"  # once in each sheet, beside the town's name
_SYSTEM_FONTS = ("/usr/share/fonts", "/usr/local/share/fonts")


def draw_pages(data: bytes, town: str) -> tuple[list[bytes], int]:
    """Returns the first pages of the town's sheet as PNGs, and how many more it has."""
    import pypdfium2

    _offer_a_japanese_font()
    try:
        with pypdfium2.PdfDocument(data) as document:
            numbers = _pages_of(document, town)
            drawn = [_draw(document[number]) for number in numbers[:MOST_PAGES]]
    except pypdfium2.PdfiumError as error:
        raise SheetError("PDFが壊れているか、パスワードで保護されています") from error
    pictures = [_png(image) for image in drawn if image]
    if not pictures:
        raise SheetError("PDFが白紙です")
    return pictures, len(numbers) - len(drawn)


@cache
def _offer_a_japanese_font() -> None:
    """Restarts PDFium with a Japanese font.

    A PDF need not embed its fonts, and on a server with no Japanese one PDFium would draw an empty table.
    """
    import pypdfium2.raw as pdfium

    package = importlib.util.find_spec("matplotlib_fontja")
    assert package and package.origin
    folders = [os.fsencode(folder) for folder in (Path(package.origin).parent, *_SYSTEM_FONTS)]
    paths = (ctypes.c_char_p * (len(folders) + 1))(*folders, None)
    config = pdfium.FPDF_LIBRARY_CONFIG(version=2)
    config.m_pUserFontPaths = ctypes.cast(paths, type(config.m_pUserFontPaths))
    pdfium.FPDF_DestroyLibrary()  # importing it has started it without them
    pdfium.FPDF_InitLibraryWithConfig(config)


def _pages_of(document: "PdfDocument", town: str) -> range:
    """Returns the town's pages, since one file may hold the sheets of all the parts of a city."""
    texts = [_squeezed(page.get_textpage().get_text_bounded()) for page in document]
    starts = [number for number, text in enumerate(texts) if _HEADING in text]
    own = [number for number in starts if _squeezed(town) in texts[number]]
    if not own:
        return range(len(texts))
    return range(own[0], next((number for number in starts if number > own[-1]), len(texts)))


def _squeezed(text: str) -> str:
    return "".join(unicodedata.normalize("NFKC", text).split())


def _draw(page: "PdfPage") -> "Image | None":
    """Returns the page without the paper's margins, or None if it is blank."""
    from PIL import ImageOps

    image = page.render(scale=_LONG_SIDE / max(page.get_size())).to_pil().convert("RGB")
    inked = ImageOps.invert(image).getbbox()
    return ImageOps.expand(image.crop(inked), _MARGIN, "white") if inked else None


def _png(image: "Image") -> bytes:
    """Returns a PNG of 256 colours, with which even a noisy scan stays under Telegram's 10 MB."""
    from PIL.Image import Quantize

    file = io.BytesIO()
    image.quantize(method=Quantize.FASTOCTREE).save(file, "PNG")
    return file.getvalue()
