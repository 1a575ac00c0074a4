"""Reads the warning map again, parsing only the reports whose bytes have changed: a few of some three hundred."""

import re

from bot.feeds.warnings.parsing.warning_json import WarningMap, read_map
from bot.jma.errors import JmaError
from bot.reports import Report

_FIRST_KEY = re.compile(rb'\s*\[\s*(\{\s*"\w+")')


class MapReader:
    def __init__(self) -> None:
        self._known: dict[bytes, list[Report]] = {}

    def read(self, body: bytes) -> WarningMap:
        """Reads as `read_map` does, to which it leaves any map that is not plainly sound."""
        known, self._known = self._known, {}
        pieces = _pieces(body)
        try:
            read = {piece: known[piece] if piece in known else _read_piece(piece) for piece in pieces}
        except JmaError:
            return read_map(body)
        reports = [report for piece in pieces for report in read[piece]]
        if not reports:
            return read_map(body)
        self._known = read
        return WarningMap(reports, [], frozenset())


def _pieces(body: bytes) -> list[bytes]:
    """Cuts the map into its reports.

    Every report begins with the same key. A cut in the wrong place leaves a piece that is not JSON.
    """
    opening, whole = _FIRST_KEY.match(body), body.rstrip()
    if opening is None or not whole.endswith(b"]"):
        return []
    *others, last = (opening[1] + rest.rstrip() for rest in whole[opening.end() : -1].split(opening[1]))
    if not all(piece.endswith(b",") for piece in others):
        return []
    return [*(piece[:-1] for piece in others), last]


def _read_piece(piece: bytes) -> list[Report]:
    found = read_map(b"[%s]" % piece)
    if found.faults:
        raise JmaError(found.faults[0])
    return found.reports
