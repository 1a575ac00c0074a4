"""Days of the week: 平日, 月〜金, 火・木."""

import re

from bot.language.times.patterns import TO

WEEK = "月火水木金土日"
WEEKDAY = f"(?:[{WEEK}](?:曜日?)?)"
WEEKDAYS = (
    f"(?:平日|週末|土日|{WEEKDAY}{TO}{WEEKDAY}(?:まで)?|[{WEEK}]曜日?|{WEEKDAY}(?:[・、]{WEEKDAY})+|月水金|火木土?)"
)


def weekdays_in(text: str) -> set[int]:
    """Returns the days that matches of `WEEKDAYS` name, with 0 for Monday."""
    written = re.sub("曜日?", "", text.replace("平日", "月~金").replace("週末", "土日"))
    days = {WEEK.index(letter) for letter in written if letter in WEEK}
    for stretch in re.finditer(f"([{WEEK}]){TO}([{WEEK}])", written):
        first, last = WEEK.index(stretch[1]), WEEK.index(stretch[2])
        days |= {(first + count) % 7 for count in range((last - first) % 7)}
    return days
