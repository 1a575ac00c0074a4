"""The lengths of time over which a supposed figure falls or lasts."""

from bot.language.times.expressions import time_at
from bot.language.times.lengths import Length, find_lengths


def windows_in(text: str) -> list[Length]:
    """Returns the lengths but for 3日前, which is a day, and any finer than half an hour, such as 10分間."""
    return [
        length
        for length in find_lengths(text)
        if length.hours % 0.5 == 0 and (not length.is_in_days or time_at(text, length.start) == length)
    ]
