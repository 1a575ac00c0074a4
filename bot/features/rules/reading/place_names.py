"""The town, region or station whose name begins at a point of a rule."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from bot.features.rules.reading.outcomes import Vocabulary
from bot.language.words.lexicon import fold
from bot.places.area import Place
from bot.places.names import Form, coded_name

_LONGEST_NAME = 24
_BETWEEN = re.compile(r"[の ]?(?:[一-龥]{1,4}郡)?")


class Name(NamedTuple):
    end: int
    places: tuple[Place, ...]  # several if the name is shared
    station: str = ""  # its name, if this is one
    short: str = ""  # 稚内, which may also be the name of a station


def name_at(text: str, start: int, vocabulary: Vocabulary) -> Name | None:
    """With whatever tells it from its namesakes: 広島県府中市, 宗谷地方の稚内市, 府中市(広島県)."""
    name = _longest(text, start, vocabulary)
    if name is None:
        return None
    while inner := _within(name, text, vocabulary):
        name = inner
    outer = _longest(text, name.end + 1, vocabulary) if text.startswith("(", name.end) else None
    if outer and text.startswith(")", outer.end) and (places := _inside(name, outer)):
        return name._replace(end=outer.end + 1, places=places)
    return name._replace(end=name.end + text.startswith("内", name.end))


def exact_name(place: Place, name: Name, vocabulary: Vocabulary) -> str:
    """A way to write one of a name's places that means no other."""
    area = place.areas[0]
    town = area.prefecture + place.name
    ways = (f"{town}の{name.station}",) if name.station else (place.name, town) if place.region else (town,)
    for way in ways:
        read = name_at(way, 0, vocabulary)
        if read and read.end == len(way) and [each.areas for each in read.places] == [place.areas]:
            return way
    return coded_name(area) if len(place.areas) == 1 else town


def _within(outer: Name, text: str, vocabulary: Vocabulary) -> Name | None:
    between = _BETWEEN.match(text, outer.end)
    inner = _longest(text, between.end() if between else outer.end, vocabulary)
    is_a_list = text.startswith(" ", outer.end) and not any(each.region for each in outer.places)
    if inner is None or is_a_list or not (places := _inside(inner, outer)):
        return None
    return inner._replace(places=places)


def _inside(inner: Name, outer: Name) -> tuple[Place, ...]:
    areas = {area for place in outer.places for area in place.areas}
    return tuple(place for place in inner.places if areas.issuperset(place.areas))


def _longest(text: str, start: int, vocabulary: Vocabulary) -> Name | None:
    return next(_names(text, start, vocabulary), None)


def _names(text: str, start: int, vocabulary: Vocabulary) -> Iterator[Name]:
    for end in range(min(start + _LONGEST_NAME, len(text)), start + 1, -1):
        written = text[start:end]
        town = vocabulary.names.get(fold(written))
        places = vocabulary.regions.get(fold(written)) or (town.places if town else ())
        is_a_few_kana = re.fullmatch("[ぁ-ん]{1,4}", written) is not None  # なら is not 奈良
        if not places or (is_a_few_kana and not any(each.name.startswith(written) for each in places)):
            continue
        if town and places == town.places:
            yield Name(end, places, town.station, written if town.form is Form.SHORT else "")
        else:
            yield Name(end, places)
