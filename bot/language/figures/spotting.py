"""How a figure is written, in a question or in a rule: 14メートル, 氷点下5度, 1m20cm, 10m台.

Every function takes text in NFKC, folded or not.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from bot.language.data_files import Wordings, beside, table
from bot.language.numerals import IN_KANA, NUMBER, values
from bot.language.words.lexicon import fold

_WORDS = Wordings(beside(__file__, "spotting.tsv"))
_UNITS = dict(table(beside(__file__, "spotting.tsv")))
_FIGURE = re.compile(
    rf"(?:{_WORDS.opening.pattern})(?P<minus>(?:{_WORDS.minus.pattern}) ?){{0,2}}"
    rf"(?P<number>{NUMBER}|{IN_KANA}|半(?=m|{_WORDS.metres.pattern})|零(?=度))(?!\d)"
    rf"(?: ?(?P<unit>{'|'.join(_UNITS.values())}))?"
    rf"(?:{_WORDS.centimetres.pattern}|(?P<half>{_WORDS.half.pattern})|(?P<per_hour>{_WORDS.per_hour.pattern}))?"
    rf"(?P<loosely>{_WORDS.loosely.pattern})?"
)
# From a unit as it is written to one that a measure has. People say 10メートル of a wind, and 40キロ for km/h.
_FACTORS = {
    ("m", "m/s"): 1,
    ("km/h", "m/s"): 1 / 3.6,
    ("km", "m/s"): 1 / 3.6,
    ("kt", "m/s"): 1852 / 3600,
    ("km", "m"): 1000,
    ("cm", "m"): 0.01,
    ("ft", "m"): 0.3048,
    ("m", "cm"): 100,
    ("mm", "cm"): 0.1,
    ("尺", "cm"): 30.3,
    ("割", "%"): 10,
}


class Figure(NamedTuple):
    """A number with its sign and its unit, and where it stands in the text."""

    start: int
    end: int
    values: tuple[float, ...]  # both ends, if it is a range such as 10m台
    unit: str  # empty if none was written
    is_loose: bool = False  # its values are a guess at what was meant: 10m台, 10m弱, 3、5m
    is_per_hour: bool = False  # 30mm/h

    def is_in(self, unit: str) -> bool:
        """Says whether its values hold in that unit just as they are written."""
        return self.unit in ("", unit) or _FACTORS.get((self.unit, unit)) == 1

    def converted_to(self, unit: str) -> tuple[float, ...]:
        """Returns its values in a measure's own unit, or none if such a measure is never written as this is."""
        factor = 1 if self.is_in(unit) else _FACTORS.get((self.unit, unit))
        return tuple(round(float(value * factor), 6) for value in self.values) if factor else ()


def figure_at(text: str, at: int) -> Figure | None:
    """Returns the figure that begins at this offset. One in digits need have no unit."""
    match = _FIGURE.match(fold(text), at)
    return _figure(match) if match else None


def figures_in(text: str) -> Iterator[Figure]:
    return (figure for match in _FIGURE.finditer(fold(text)) if (figure := _figure(match)))


def rough_figure_at(text: str, at: int) -> Figure | None:
    """Returns the range or the estimate that begins at this offset as one loose figure: 10〜15m, 約10m, 10mくらい."""
    folded = fold(text)
    about = _WORDS.about.match(folded, at)
    first = figure_at(text, about.end() if about else at)
    if first is None:
        return None
    up_to = _WORDS.up_to.match(folded, first.end)
    last = figure_at(text, up_to.end()) if up_to else None
    if last and last.unit:
        return Figure(at, last.end, first.values + last.values, last.unit, is_loose=True)
    or_so = _WORDS.or_so.match(folded, first.end)
    if first.unit and (about or or_so):
        return first._replace(start=at, end=or_so.end() if or_so else first.end, is_loose=True)
    return None


def freezing_point_at(text: str, at: int) -> Figure | None:
    """Returns 0℃ for a 氷点下 that begins at this offset, whether or not a number follows."""
    match = _WORDS.freezing.match(fold(text), at)
    return Figure(at, match.end(), (0.0,), "℃") if match else None


def is_below_zero_in_words(text: str, at: int) -> bool:
    """Says whether the figure at this offset has a word for its sign, which covers a whole range: 氷点下3〜5度."""
    return _WORDS.below_zero.match(fold(text), at) is not None


def in_digits(text: str) -> str:
    """Returns the text with the number of each exact figure in plain digits: 三十ミリ as 30ミリ."""
    for match in reversed(list(_FIGURE.finditer(fold(text)))):
        figure = _figure(match)
        is_in_a_name = _WORDS.rest_of_a_town.match(text, match.end())  # 九度山町
        if figure and not is_in_a_name and not figure.is_loose and not _WORDS.digits.fullmatch(match["number"]):
            number = f"{_numbers(match['number'])[0]:.10g}"
            text = text[: match.start("number")] + number + text[match.end("number") :]
    return text


def stands_alone(text: str, figure: Figure) -> bool:
    """Says whether a number with no unit is free of words that make it a count, a date or a label."""
    folded = fold(text)
    is_followed_well = _WORDS.bare_after.match(folded, figure.end) and not _WORDS.up_to_a_date.match(folded, figure.end)
    return bool(is_followed_well) and not _WORDS.not_before.search(folded, 0, figure.start)


def _figure(match: re.Match[str]) -> Figure | None:
    text, unit = match.string, _unit(match)
    if _is_another_word(match, unit):
        return None
    found = _amounts(match, unit)
    # A dash straight after a temperature is no sign, but makes this the end of a range: 3度-5度.
    is_dashed = bool(match["minus"]) and not is_below_zero_in_words(text, match.start())
    ends_a_range = is_dashed and _WORDS.degrees_before.search(text, 0, match.start()) is not None
    if match["minus"] and not ends_a_range:
        found = tuple(0.0 - value for value in found)
    is_loose = ends_a_range or len(found) > 1 or _is_guessed(match)
    return Figure(match.start(), match.end(), found, unit, is_loose, bool(match["per_hour"]))


def _unit(match: re.Match[str]) -> str:
    if match["unit"]:
        return next(unit for unit, pattern in _UNITS.items() if re.fullmatch(pattern, match["unit"]))
    is_a_temperature = _WORDS.below_zero.match(match[0]) and match["number"] not in ("に", "ご", "一")  # 氷点下に
    return "℃" if is_a_temperature else ""


def _is_another_word(match: re.Match[str], unit: str) -> bool:
    """Says whether it only looks like a figure: 1km格子, 何十メートル, the 十 of 十勝, the にど of 稚内にどのくらい."""
    text, (start, end) = match.string, match.span()
    if _WORDS.grid.match(text, end):
        return True
    if match["number"][0].isdigit():
        return False
    if not unit:
        is_of_wind = _WORDS.wind_before.search(text, 0, start) and _WORDS.surely_a_number.fullmatch(match["number"])
        return not (is_of_wind and _WORDS.bare_after.match(text, end))
    if match[0] in ("一度", "いちど"):
        return _means_once(text, start, end)
    return text.endswith(("何", "数"), 0, start) or _WORDS.which.match(text, start) is not None


def _means_once(text: str, start: int, end: int) -> bool:
    is_a_degree = _WORDS.temperature_before.search(text, 0, start) or _WORDS.colder_after.match(text, end)
    return not is_a_degree or _WORDS.even_once.match(text, end) is not None


def _is_guessed(match: re.Match[str]) -> bool:
    """Says whether it is hedged or has two readings: 3、5m may be a list, 1m5 150cm and 1時間にじゅうミリ 10mm."""
    has_one_last_digit = len(match["centimetres"] or "") == 1 and match.end("centimetres") == match.end()
    has_a_comma = _WORDS.decimal_comma.fullmatch(match["number"])
    may_have_a_particle = _WORDS.particle_or_two.match(match.string, match.start())
    return bool(match["loosely"] or has_one_last_digit or has_a_comma or may_have_a_particle)


def _numbers(number: str) -> tuple[float, ...]:
    return {"半": (0.5,), "零": (0.0,)}.get(number) or values(number)


def _amounts(match: re.Match[str], unit: str) -> tuple[float, ...]:
    """Returns the values without their sign."""
    fraction = 0.5 if match["half"] else values(match["centimetres"] or "0")[0] / 100
    found = tuple(number + fraction for number in _numbers(match["number"]))
    loosely, value = match["loosely"], found[0]
    if not loosely:
        return found
    if not loosely.startswith("台"):
        return (value - (1 if unit in ("cm", "mm", "%") else 0.1),)
    width = 10 if value >= 10 and value % 10 == 0 else 1
    low, high = (0.5 if "後半" in loosely else 0), (0.4 if "前半" in loosely else 0.9)
    return value + low * width, value + high * width
