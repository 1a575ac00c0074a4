"""PDFs of a ruled table, as JMA publishes them."""

import io
import itertools
import statistics
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import pdfplumber
from pdfplumber.page import Page
from pdfplumber.utils.text import dedupe_chars

from criteria.sheet import SheetError
from criteria.text import UNREADABLE

MAX_PAGES = 200
_STRAIGHT = 1.0  # points that a rule may lean; anything more is the diagonal stroke of an empty cell


@dataclass(frozen=True)
class _Glyph:
    text: str
    left: float
    right: float
    top: float
    bottom: float

    @property
    def size(self) -> float:
        return self.bottom - self.top

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    def inside(self, box: tuple[float, float, float, float]) -> bool:
        return box[0] <= (self.left + self.right) / 2 < box[2] and box[1] <= self.middle < box[3]


def pdf_rows(data: bytes) -> list[list[str]]:
    try:
        with pdfplumber.open(io.BytesIO(data)) as pdf:
            if len(pdf.pages) > MAX_PAGES:
                raise SheetError(f"ページが多すぎます(上限{MAX_PAGES}ページ)")
            rows = []
            for page in pdf.pages:
                rows += _page_rows(page)
                page.close()
    except (SheetError, MemoryError):
        raise
    except Exception as error:  # pdfminer has no one error for a damaged file
        raise SheetError("PDFとして読めません。壊れているか、パスワードで保護されています") from error
    if not any(text for row in rows for text in row):
        raise SheetError("文字の情報がないPDF(スキャン画像)です。気象庁のPDFをそのまま使ってください")
    if all(len(row) == 1 for row in rows) and any("府県予報区" in row[0] for row in rows):
        raise SheetError("PDFの表に罫線がなく、欄の区切りが分かりません")
    return rows


def _page_rows(page: Page) -> list[list[str]]:
    """Puts each cell in the row in which it starts. Text outside the tables makes rows of one cell."""
    glyphs = [_glyph_of(character) for character in _printed_once(page.chars)]
    placed: list[tuple[float, list[str]]] = []
    boxes = sorted(_cell_boxes(page), key=lambda box: (box[1], box[0]))
    for top, row in itertools.groupby(boxes, key=lambda box: box[1]):
        cells = []
        for box in row:
            cells.append(_cell_text([glyph for glyph in glyphs if glyph.inside(box)], box[0], box[2]))
            glyphs = [glyph for glyph in glyphs if not glyph.inside(box)]
        placed.append((top, cells))
    placed += [(line[0].middle, [_line_text(line)]) for line in _lines(glyphs)]
    return [cells for _, cells in sorted(placed, key=lambda top_and_cells: top_and_cells[0])]


def _glyph_of(character: dict[str, Any]) -> _Glyph:
    text = UNREADABLE if character["text"].startswith("(cid:") else character["text"]
    return _Glyph(text, character["x0"], character["x1"], character["top"], character["bottom"])


def _printed_once(characters: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Drops the second printing by which bold is often faked."""
    by_text = defaultdict(list)  # pdfplumber's time grows with the square of the number that it is given at once
    for character in characters:
        by_text[character["text"]].append(character)
    kept = {id(character) for alike in by_text.values() for character in dedupe_chars(alike)}
    return [character for character in characters if id(character) in kept]


def _cell_boxes(page: Page) -> list[tuple[float, float, float, float]]:
    rules: list[Any] = [
        edge for edge in page.edges if min(edge["x1"] - edge["x0"], edge["bottom"] - edge["top"]) <= _STRAIGHT
    ]
    upright = [{**rule, "orientation": "v"} for rule in rules if rule["bottom"] - rule["top"] > _STRAIGHT]
    level = [{**rule, "orientation": "h"} for rule in rules if rule["x1"] - rule["x0"] > _STRAIGHT]
    if len(upright) < 2 or len(level) < 2:
        return []
    settings = {
        "vertical_strategy": "explicit",
        "horizontal_strategy": "explicit",
        "explicit_vertical_lines": [{**rule, "object_type": "line_edge"} for rule in upright],
        "explicit_horizontal_lines": [{**rule, "object_type": "line_edge"} for rule in level],
    }
    return [box for table in page.find_tables(settings) for box in table.cells]


def _lines(glyphs: list[_Glyph]) -> list[list[_Glyph]]:
    """Groups glyphs into lines, the largest first, so that a superscript joins the line that it overlaps most."""
    lines: list[list[_Glyph]] = []
    for glyph in sorted(glyphs, key=lambda glyph: -glyph.size):
        overlaps = [min(glyph.bottom, line[0].bottom) - max(glyph.top, line[0].top) for line in lines]
        if overlaps and max(overlaps) > 0.35 * glyph.size:
            lines[overlaps.index(max(overlaps))].append(glyph)
        else:
            lines.append([glyph])
    return [sorted(line, key=lambda glyph: glyph.left) for line in sorted(lines, key=lambda line: line[0].top)]


def _line_text(line: list[_Glyph]) -> str:
    size = max(glyph.size for glyph in line)
    middle = statistics.median(glyph.middle for glyph in line if glyph.size > 0.85 * size)
    text, last_right = "", line[0].left
    for raised, run in itertools.groupby(
        line, lambda glyph: glyph.size <= 0.85 * size and glyph.middle < middle - 0.1 * size
    ):
        part = ""
        for glyph in run:
            part += " " * (glyph.left - last_right > 0.4 * size) + glyph.text
            last_right = glyph.right
        text += f"<sup>{part}</sup>" if raised and part.strip(" *＊※").isdigit() else part
    return text


def _cell_text(glyphs: list[_Glyph], left: float, right: float) -> str:
    """Joins a cell's lines. One that runs to the cell's edge was wrapped, and goes on in the next with no space."""
    text = ""
    for line in _lines(glyphs):
        padding = min(line[0].left - left, line[0].size)
        wrapped = right - padding - line[-1].right < 2 * line[-1].size
        text += _line_text(line) + ("" if wrapped else " ")
    return text.strip()
