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
    words = " ".join(word.text for word in term.all(TokenKind.DIRECTION))
    named, *others = [_listed(bearings) for bearings in WORDS.bearings.findall(words)] or [set()]
    if others:  # 東寄りの風(北東から南東まで) is of the range in brackets
        is_explained = len(WORDS.bearing.findall(WORDS.sector.sub("", words))) == len(others) == 1
        if not is_explained or named.isdisjoint(others[0]):
            raise declined(Why.UNREAD, draft.words(term.core))
        named = others[0]
    return tuple(sorted(named)) if len(named) < _POINTS else ()


def _listed(bearings: str) -> set[int]:
    sectors = re.split(f"(?!{WORDS.through.pattern})(?:{WORDS.listing.pattern})(?=[東西南北])", bearings)
    return {point for sector in sectors for point in _points(list(WORDS.bearing.finditer(sector)), bearings)}


def _points(ends: Sequence[re.Match[str]], words: str) -> list[int]:
    """Returns a sector's points, clockwise. A range goes the shorter way, and past an end only if that is 寄り."""
    first, *_, last = [DIRECTIONS.index(end[0].removesuffix(end["leaning"] or "")) for end in (*ends, *ends)]
    if len(ends) == 1:
        width = 2 if ends[0]["leaning"] else 1
        return _on_the_compass(range(first - width, first + width + 1))
    steps = (last - first) % _POINTS
    if len(ends) > 2 or steps in (0, _POINTS // 2):
        raise declined(Why.UNREAD, words)
    start, steps = (first, steps) if steps < _POINTS // 2 else (last, _POINTS - steps)
    leanings = [point for end in ends if end["leaning"] for point in _points([end], words)]
    return _on_the_compass(range(start, start + steps + 1)) + leanings


def _on_the_compass(points: Iterable[int]) -> list[int]:
    return [(point - 1) % _POINTS + 1 for point in points]
