"""The directions from which a wind must blow."""

import re
from collections.abc import Iterable, Sequence

from bot.features.rules.reading.outcomes import Why
from bot.features.rules.reading.terms import Term
from bot.features.rules.reading.tokens import WORDS, TokenKind
from bot.features.rules.reading.worksheet import Worksheet, declined
from criteria.footnotes import DIRECTIONS

_POINTS = len(DIRECTIONS) - 1


def directions_of(term: Term, draft: Worksheet) -> tuple[int, ...]:
    """Returns AMeDAS's numbers for them. As in JMA's usage, 北 spans 45 degrees and 北寄り 90."""
    words = term.all(TokenKind.DIRECTION)
    if len(words) > 1:
        raise declined(Why.UNREAD, draft.words(term.core))
    found: set[int] = set()
    for listed in WORDS.bearings.findall(words[0].text) if words else ():
        for sector in re.split(f"(?!から)(?:{WORDS.listing.pattern})", listed):
            ends = list(WORDS.bearing.finditer(sector))
            found.update(_points(ends, listed))
    return tuple(sorted(found)) if len(found) < _POINTS else ()


def _points(ends: Sequence[re.Match[str]], words: str) -> list[int]:
    """Returns a sector's points, clockwise. Between two ends it goes the shorter way."""
    first, *_, last = [DIRECTIONS.index(end[0].removesuffix(end["leaning"] or "")) for end in (*ends, *ends)]
    if len(ends) == 1:
        width = 2 if ends[0]["leaning"] else 1
        return _on_the_compass(range(first - width, first + width + 1))
    steps = (last - first) % _POINTS
    if len(ends) > 2 or steps in (0, _POINTS // 2):
        raise declined(Why.UNREAD, words)
    start, steps = (first, steps) if steps < _POINTS // 2 else (last, _POINTS - steps)
    return _on_the_compass(range(start, start + steps + 1))


def _on_the_compass(points: Iterable[int]) -> list[int]:
    return [(point - 1) % _POINTS + 1 for point in points]
