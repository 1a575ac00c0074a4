"""How a place is written: its name, and the prefecture, region, town, 郡 or bracket that says which one is meant.

Questions, lists and rules all find their places here. Each says for itself which readings it accepts.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from bot.language.words.lexicon import fold, prefecture_codes, short_prefectures
from bot.language.words.segments import COUNTY, KANJI
from bot.places.area import Place
from bot.places.names import SUFFIXES, Form, Meaning
from bot.places.region_names import RegionNames
from bot.places.regions import REGION_KINDS, is_only_a_direction

LONGEST_NAME = 32
_MOST_QUALIFIERS = 3
_LINKS = ("", " ", "の", "ん", "内の", "管内", "管内の", "にある")
_COUNTY = re.compile(rf"{COUNTY.pattern}[ の]?")
_OPENING_BRACKET = re.compile(r" ?\(")
_CLOSING_BRACKET = re.compile(rf"(?: ?{COUNTY.pattern})?\)")
_TOWN_ENDING = re.compile("の?(?:全域|全体)|内(?![陸部容])")  # 稚内管内 is more than the town
_REGION_ENDING = re.compile(f"{_TOWN_ENDING.pattern}|の?全市町村|管内")
_KANJI = re.compile(f"[{KANJI}]")


@dataclass(frozen=True)
class PlaceNames:
    """The names to look for, as `fold` spells them."""

    towns: Mapping[str, Meaning]  # with their parts and their stations
    regions: RegionNames = field(default_factory=dict)


@dataclass(frozen=True)
class WrittenPlace:
    """A name with its qualifiers: all of 広島県府中市内, whose `name` is 府中市."""

    start: int
    end: int
    name_start: int
    name: str
    places: tuple[Place, ...]  # several if the name is shared; none for a prefecture whose towns are not known
    form: Form | None = None  # None for a prefecture or a region
    station: str = ""  # its name, if this is one
    prefecture: str = ""  # the code of the one that the name may also mean, as 静岡 may
    is_qualified: bool = False
    is_contradicted: bool = False  # none of the places lies where it is said to: 青森県稚内市
    may_be_two: bool = False  # 静岡 湖西 is as well a list of two towns
    ending: str = ""  # 内, の全域

    @property
    def name_end(self) -> int:
        return self.name_start + len(self.name)

    @property
    def is_town(self) -> bool:
        """Tells whether it is a town, a part of one or a station in one."""
        return self.form is not None


def place_at(text: str, start: int, names: PlaceNames, accepts: Callable[[WrittenPlace], bool]) -> WrittenPlace | None:
    """Returns the longest accepted reading of a place that begins here. `text` is in normal form."""
    spotter = _Spotter(text, names)
    readings = (spotter.with_what_follows(reading) for reading in spotter.addresses_at(start))
    return max(filter(accepts, readings), key=_rank, default=None)


def in_prefecture(written: WrittenPlace, code: str) -> WrittenPlace:
    """Narrows a name by a prefecture that the reader has found further off."""
    return _narrowed(written, _of_prefecture(written.places, code))


def _rank(written: WrittenPlace) -> tuple[int, bool, int]:
    return written.end, not written.is_contradicted, len(written.name)


class _Spotter:
    def __init__(self, text: str, names: PlaceNames) -> None:
        self._text, self._folded, self._names = text, fold(text), names

    def addresses_at(self, start: int) -> Iterator[WrittenPlace]:
        """Yields each name that begins here, and each narrower one that it leads on to."""
        for name in self._names_past_a_county(start):
            yield from self._leading_on(name, _MOST_QUALIFIERS)

    def with_what_follows(self, written: WrittenPlace) -> WrittenPlace:
        written = self._with_bracket(written) or self._with_prefecture_after(written) or written
        ending = (_TOWN_ENDING if written.is_town else _REGION_ENDING).match(self._text, written.end)
        if ending is None or any(name.end > ending.end() for name in self._names_at(written.end)):  # 大洲市内子町
            return written
        return replace(written, end=ending.end(), ending=ending[0])

    def _names_past_a_county(self, start: int) -> Iterator[WrittenPlace]:
        """Yields the names that begin here or after a 郡. JMA's tables have no 郡, so it narrows nothing."""
        yield from self._names_at(start)
        if county := _COUNTY.match(self._text, start):
            yield from (replace(name, start=start) for name in self._names_at(county.end()) if name.is_town)

    def _names_at(self, start: int) -> Iterator[WrittenPlace]:
        towns, regions, prefectures = self._names.towns, self._names.regions, prefecture_codes()
        for end in range(start + 1, min(start + LONGEST_NAME, len(self._text)) + 1):
            key = self._folded[start:end]
            if key in towns or key in regions or key in prefectures:
                yield from self._meanings(start, end, key)

    def _meanings(self, start: int, end: int, key: str) -> Iterator[WrittenPlace]:
        """Yields a region before a town, since the region's places include any town of the same name."""
        town, regions = self._names.towns.get(key), self._names.regions.get(key, ())
        name = WrittenPlace(
            start, end, start, self._text[start:end], regions, prefecture=prefecture_codes().get(key, "")
        )
        if town is None or (regions and town.form is not Form.FULL):  # JMA also has a region called 大阪市
            yield name
        if town is None:
            return
        yield replace(name, places=town.places, form=town.form, station=town.station)
        suffix = self._text[end : end + 1]
        if town.form is Form.SHORT and suffix in SUFFIXES and key + suffix not in self._names.towns:  # コサイ市
            places = tuple(place for place in town.places if place.name.endswith(suffix))
            if places:
                yield WrittenPlace(start, end + 1, start, name.name + suffix, places, Form.FULL)

    def _leading_on(self, outer: WrittenPlace, most: int) -> Iterator[WrittenPlace]:
        yield outer
        if not most or outer.is_contradicted or outer.may_be_two:
            return
        for link in _LINKS:
            if self._text.startswith(link, outer.end):
                for inner in self._inner_names(outer, link):
                    yield from self._leading_on(replace(inner, start=outer.start, prefecture=""), most - 1)

    def _inner_names(self, outer: WrittenPlace, link: str) -> Iterator[WrittenPlace]:
        start = outer.end + len(link)
        if link in (" ", "の"):
            yield from self._parts_written_apart(outer, start)
        names = list(self._names_past_a_county(start))
        for inner in names:
            if len(inner.name) == 1 and _KANJI.match(self._text, inner.end):  # 三重県の津波
                continue
            inside = self._inside(inner, outer)
            is_cut_short = any(name.end > inner.end for name in names)  # the 石川 of 福井県石川県
            if link == " ":
                yield from self._across_a_space(outer, inner, inside)
            elif inside or (_can_contradict(outer, link, inner) and not is_cut_short):
                yield _narrowed(inner, inside)

    def _parts_written_apart(self, outer: WrittenPlace, start: int) -> Iterator[WrittenPlace]:
        """Yields the names that the tables hold only in one piece: 静岡市 南部, 高知県の嶺北."""
        is_a_town = outer.form is Form.FULL
        if not is_a_town and not outer.prefecture:
            return
        first, known = fold(outer.name), self._names.towns if is_a_town else self._names.regions
        for end in range(start + 2, min(start + LONGEST_NAME, len(self._text)) + 1):
            if (key := first + self._folded[start:end]) in known:
                yield from (replace(part, is_qualified=True) for part in self._meanings(outer.name_start, end, key))

    def _inside(self, inner: WrittenPlace, outer: WrittenPlace) -> tuple[Place, ...]:
        """Returns those of a name's places that lie in what the outer name may mean."""
        if outer.prefecture:
            return _of_prefecture(inner.places, outer.prefecture)
        if outer.form is Form.STATION:
            return ()
        regions = self._names.regions.get(f"{fold(outer.name)}地方", ())  # the 上川 of 上川の旭川 is not 上川町
        areas = {area for place in (*outer.places, *regions) for area in place.areas}
        inside = tuple(
            place
            for place in inner.places
            if (areas.issuperset(place.areas) if place.region else not areas.isdisjoint(place.areas))
        )
        is_vague = len(outer.places) > 1 and is_only_a_direction(outer.name)  # 北部 tells no namesakes apart
        return inner.places if inside and is_vague else inside

    def _across_a_space(
        self, outer: WrittenPlace, inner: WrittenPlace, inside: tuple[Place, ...]
    ) -> Iterator[WrittenPlace]:
        """Yields 福井県 鯖江 and 福井 池田 as one town each. 福井 池田 大野 is a list, and 福井 鯖江 may be one."""
        if not inside:
            return
        if outer.prefecture and not self._is_a_towns_name(fold(outer.name)):
            yield _narrowed(inner, inside)
        elif not self._has_a_town_beside(outer.start, inner.end):
            tells_apart = len(inside) < len(inner.places)
            if tells_apart or outer.prefecture:
                yield replace(_narrowed(inner, inside), may_be_two=not tells_apart)

    def _has_a_town_beside(self, start: int, end: int) -> bool:
        before = self._folded[max(start - LONGEST_NAME, 0) : start].split(" ")[-2:]
        after = self._folded[end : end + LONGEST_NAME].split(" ")[:2]
        return (not before[-1] and self._is_a_towns_name(before[0])) or (
            not after[0] and self._is_a_towns_name(after[-1].partition("の")[0])
        )

    def _is_a_towns_name(self, key: str) -> bool:
        return key in self._names.towns and self._names.towns[key].form is not Form.STATION

    def _with_bracket(self, written: WrittenPlace) -> WrittenPlace | None:
        """Reads 府中市(広島県), 新富町(宮崎県児湯郡) and 稚内市(宗谷岬)."""
        opening = _OPENING_BRACKET.match(self._text, written.end)
        if opening is None or written.is_contradicted:
            return None
        for bracketed in self.addresses_at(opening.end()):
            closing = _CLOSING_BRACKET.match(self._text, bracketed.end)
            if closing and (narrowed := self._by_bracket(written, bracketed)):
                return replace(narrowed, start=written.start, end=closing.end(), prefecture="")
        only_a_county = _CLOSING_BRACKET.match(self._text, opening.end())
        return replace(written, end=only_a_county.end()) if only_a_county else None

    def _by_bracket(self, written: WrittenPlace, bracketed: WrittenPlace) -> WrittenPlace | None:
        if bracketed.is_contradicted:
            return None
        if bracketed.form is Form.STATION and not bracketed.prefecture:
            stations = self._inside(bracketed, written) if written.is_town else ()
            return _narrowed(bracketed, stations) if stations else None
        in_one_piece = () if written.is_town else self._names.regions.get(fold(bracketed.name + written.name), ())
        inside = in_one_piece or self._inside(written, bracketed)
        return _narrowed(written, inside) if inside or _is_only_a_region(bracketed) else None

    def _with_prefecture_after(self, written: WrittenPlace) -> WrittenPlace | None:
        """Reads 府中市 広島県. Where there are no namesakes to tell apart, the two are a list."""
        if len(written.places) < 2 or written.is_contradicted or not self._text.startswith(" ", written.end):
            return None
        after = max(self.addresses_at(written.end + 1), key=_rank, default=None)
        if after is None or not after.prefecture or not _is_only_a_region(after):
            return None
        inside = self._inside(written, after)
        return replace(_narrowed(written, inside), end=after.end) if 0 < len(inside) < len(written.places) else None


def _narrowed(written: WrittenPlace, inside: tuple[Place, ...]) -> WrittenPlace:
    return replace(written, places=inside or written.places, is_qualified=True, is_contradicted=not inside)


def _of_prefecture(places: tuple[Place, ...], code: str) -> tuple[Place, ...]:
    return tuple(place for place in places if place.areas[0].code.startswith(code))


def _is_only_a_region(written: WrittenPlace) -> bool:
    """Tells whether it is written as no town or ordinary word is: 青森県, 宗谷地方."""
    if written.prefecture:
        return fold(written.name) not in short_prefectures()
    return not written.is_town and written.name.endswith(REGION_KINDS) and not is_only_a_direction(written.name)


def _can_contradict(outer: WrittenPlace, link: str, inner: WrittenPlace) -> bool:
    """Tells whether the words surely say that a town lies in a region. 青森の稚内 does, and 青森稚内 may be a list."""
    is_distinct = inner.form is Form.FULL or len(inner.name) >= (2 if _KANJI.search(inner.name) else 5)
    if not inner.is_town or not is_distinct or is_only_a_direction(inner.name):
        return False
    is_a_prefecture = bool(outer.prefecture and link and _KANJI.match(outer.name))
    return _is_only_a_region(outer) or (is_a_prefecture and inner.form is not Form.STATION)
