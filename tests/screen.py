"""How long a message is on a phone."""

import unicodedata

COLUMNS = 40  # 20 full-width characters
_TAKE_NO_ROOM = ("Mn", "Me", "Cf")  # combining marks, variation selectors and joiners
_FULL_WIDTH = ("W", "F", "A")  # a Japanese font sets the ambiguous ones, such as ℃ and →, at full width


def screen_lines(text):
    """The lines that the text fills on a screen 20 full-width characters wide, with wrapped and empty ones."""
    return sum(_wrapped_lines(line) for line in text.split("\n"))


def _wrapped_lines(line):
    lines, used = 1, 0
    for character in line:
        width = _columns(character)
        if used + width > COLUMNS:
            lines, used = lines + 1, 0
        used += width
    return lines


def _columns(character):
    if unicodedata.category(character) in _TAKE_NO_ROOM:
        return 0
    return 2 if unicodedata.east_asian_width(character) in _FULL_WIDTH else 1
