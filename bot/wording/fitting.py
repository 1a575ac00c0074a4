"""Fits a message to a phone's screen, giving the room to what matters most."""

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum, auto

_COLUMNS = 40  # 20 full-width characters
_NARROW = ("Na", "H")  # a Japanese font sets all else, such as ℃ and →, at full width


class Priority(IntEnum):
    """The order in which room is given out."""

    URGENT = auto()
    IMPORTANT = auto()
    USEFUL = auto()
    DETAIL = auto()
    SPACING = auto()


@dataclass(frozen=True)
class Part:
    """One thing to say. A form with a later priority says more than one with an earlier."""

    least: str | None = None  # said whatever the length; None if the part may be left out
    fuller: Mapping[Priority, str] = field(default_factory=dict)


GAP = Part(fuller={Priority.SPACING: ""})


def fit(parts: Sequence[Part], most_lines: int, if_cut: str) -> str:
    """Joins the parts in their order. If one had to be left out, `if_cut` stands before the last."""
    forms = _choose(parts, most_lines)
    if any(form is None and part is not GAP for part, form in zip(parts, forms, strict=True)):
        forms = _choose([*parts[:-1], Part(if_cut), parts[-1]], most_lines)
    return "\n".join(form for form in forms if form is not None)


def _choose(parts: Sequence[Part], most_lines: int) -> list[str | None]:
    forms = [part.least for part in parts]
    room = most_lines - sum(map(height, forms))
    for priority in Priority:
        for index, part in enumerate(parts):
            if priority not in part.fuller:
                continue
            growth = height(part.fuller[priority]) - height(forms[index])
            if growth <= max(room, 0):
                forms[index] = part.fuller[priority]
                room -= growth
    return forms


def height(text: str | None) -> int:
    if text is None:
        return 0
    height, used = 1, 0
    for character in text:
        width = 1 if unicodedata.east_asian_width(character) in _NARROW else 2
        if character == "\n":
            height, used = height + 1, 0
        elif used + width > _COLUMNS:
            height, used = height + 1, width
        else:
            used += width
    return height
