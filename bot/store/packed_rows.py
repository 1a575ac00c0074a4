"""The form in which one town's rows of one annex are stored."""

import json
import re
import zlib
from collections.abc import Sequence
from functools import cache

from criteria.annex import AnnexRow

_ROWS_PER_PART = 1000
_PACKED_BYTES_PER_PART = 8192


def pack_rows(rows: Sequence[AnnexRow]) -> bytes:
    """Returns a JSON array, compressed as it is written: a large town's text would be many times its rows' size."""
    packer = zlib.compressobj()
    parts = [packer.compress(b"[")]
    for start in range(0, len(rows), _ROWS_PER_PART):
        items = json.dumps(rows[start : start + _ROWS_PER_PART])[1:-1]
        parts.append(packer.compress(f"{',' if start else ''}{items}".encode()))
    return b"".join([*parts, packer.compress(b"]"), packer.flush()])


def unpack_rows(packed: bytes) -> list[AnnexRow]:
    """Reads the rows one by one, and shares equal figures, so that a large town takes little memory."""
    text, decoder = zlib.decompress(packed).decode(), json.JSONDecoder()
    shared = cache(lambda *figure: figure)
    rows, position = [], 0
    while (start := text.find("[", position + 1)) >= 0:
        (mesh, place, gauge, figures, river_number), position = decoder.raw_decode(text, start)
        rows.append(AnnexRow(mesh, place, gauge, tuple(shared(*figure) for figure in figures), river_number))
    return rows


def unpack_cell(packed: bytes, mesh: str) -> list[AnnexRow]:
    """Returns the rows of one cell, and those of no cell.

    The rest of the town is only searched as text, a part at a time.
    """
    row_start = re.compile(rf'\["(?:{re.escape(mesh)})?", "')
    longest_start = len(f'["{mesh}", "')
    unpacker, decoder = zlib.decompressobj(), json.JSONDecoder()
    rows, text = [], ""
    for offset in range(0, len(packed), _PACKED_BYTES_PER_PART):
        text += unpacker.decompress(packed[offset : offset + _PACKED_BYTES_PER_PART]).decode("ascii")
        while found := row_start.search(text):
            try:
                (cell, place, gauge, figures, river_number), end = decoder.raw_decode(text, found.start())
            except json.JSONDecodeError:  # the row ends in the next part
                break
            rows.append(AnnexRow(cell, place, gauge, tuple(map(tuple, figures)), river_number))
            text = text[end:]
        text = text[found.start() :] if found else text[-longest_start:]
    return rows
