"""What the spotters of times share."""

import re
from collections.abc import Callable, Iterator
from typing import Protocol, TypeVar

DASH = "[-~〜ー−–—]"
TO = f"(?: ?(?:から|より|{DASH}) ?)"


class Spotted(Protocol):
    @property
    def end(self) -> int: ...


SpottedT = TypeVar("SpottedT", bound=Spotted)


def source_of(pattern: re.Pattern[str]) -> str:
    """Returns a pattern without its named groups, so that another pattern can hold it twice."""
    return "(?:{})".format(re.sub(r"\(\?P<\w+>", "(?:", pattern.pattern))


def scan(text: str, read_at: Callable[[str, int], SpottedT | None]) -> Iterator[SpottedT]:
    """Yields all that `read_at` finds, from left to right and without overlaps."""
    offset = 0
    while offset < len(text):
        found = read_at(text, offset)
        if found is not None:
            yield found
        offset = offset + 1 if found is None else found.end
