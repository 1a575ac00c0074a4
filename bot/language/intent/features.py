"""What the model sees of a message. After a change here, run `./run train`."""

import re

from bot.language.places import Placed
from bot.language.words.lexicon import Role, fold
from bot.language.words.segments import Segment
from bot.places.names import Form

_LONGEST_GRAM = 3
_SIGNS = {Role.HAZARD: "H", Role.LEVEL: "L", Role.NUMBERED_LEVEL: "L", Role.FIGURE: "F", Role.TODAY: "T"}
_UNTELLING = (Role.FILLER, Role.GAP, Role.UNKNOWN, Role.PLACE)


def masked(placed: Placed, *, by_role: bool = False) -> str:
    """Returns the message folded, with @ for a town, & for a station and 0 for a number.

    `by_role` makes any place @, and puts a letter for a hazard, a level and so on.
    """
    towns = {at for name in placed.mentions if name.places or not name.weak for at in range(name.start, name.end)}
    parts = [_place_sign(word, by_role) if word.start in towns else _spelt(word, by_role) for word in placed.words]
    return re.sub(r"\d+(?:\.\d+)?", "0", re.sub("@+", "@", "".join(parts))).rstrip("。 ")


def features(placed: Placed) -> set[str]:
    found: set[str] = set()
    for text in (f"^{masked(placed)}$", f"^{masked(placed, by_role=True)}$"):
        for length in range(1, _LONGEST_GRAM + 1):
            found.update(text[start : start + length] for start in range(len(text) - length + 1))
    roles = sorted({word.role.name for word in placed.words if word.role not in _UNTELLING})
    found.update(f"<{first} {second}>" for first in roles for second in roles if first <= second)
    return found


def _place_sign(word: Segment, by_role: bool) -> str:
    return "&" if word.meaning and word.meaning.form is Form.STATION and not by_role else "@"


def _spelt(word: Segment, by_role: bool) -> str:
    return _SIGNS[word.role] if by_role and word.role in _SIGNS else fold(word.text)
