"""Keeping text from being read as markup, while its links still work."""

import re
from collections.abc import Callable

# It ends before anything that could open a mention or close a masked link.
_LINK = re.compile(r"(https?://[\w./:#?&=%+-]*[A-Za-z0-9/])", re.ASCII)
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff]")
_TO_FULL_WIDTH = 0xFEE0  # from an ASCII sign to its full-width form


def printable(text: str) -> str:
    """Replaces what cannot be printed with spaces.

    JSON takes six bytes for a control character, and UTF-8 has none for half a surrogate pair.
    """
    return _UNPRINTABLE.sub(" ", text)


def full_width(text: str, characters: str) -> str:
    return text.translate({ord(character): ord(character) + _TO_FULL_WIDTH for character in characters})


def split_at_links(text: str, most: int = 0) -> list[tuple[str, bool]]:
    """Returns the pieces in order, each with whether it is a link. Links past the first `most` count as text."""
    return [(piece, index % 2 == 1) for index, piece in enumerate(_LINK.split(text, most)) if piece]


def outside_links(text: str, escape: Callable[[str], str]) -> str:
    """Escapes all but the links, since the address of JMA's warning page has underscores."""
    return "".join(piece if is_link else escape(piece) for piece, is_link in split_at_links(text))
