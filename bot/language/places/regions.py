"""Finds the prefectures and regions that are named for their own sake, and not to say where a town is."""

import re
from collections.abc import Mapping, Sequence

from bot.language.places.mentions import Mention
from bot.language.words.lexicon import JOINTS, fold
from bot.places.area import Place
from bot.places.names import Form, Meaning
from bot.places.prefectures import PREFECTURES
from bot.places.region_names import RegionNames
from bot.places.regions import is_only_a_direction, is_prefecture

_LONGEST_NAME = 24
_PREFECTURES = tuple(name for name, _ in PREFECTURES.values())
_MARK = r"[^\w々〆]"
_JOINT = "|".join(sorted(JOINTS, key=len, reverse=True))
_OPENS = re.compile(rf"(?:^|{_MARK}|{_JOINT})$")
_OPENS_IN_A_SENTENCE = re.compile("(?:[ぁ-ん]|今|現在)$")
_ALL_OF_IT = re.compile("(?:の?(?:全域|全体|全市町村)|管内|内)?")
_CLOSES = re.compile(rf"$|{_MARK}|[ぁ-ん]|今|現在|{_JOINT}")
_AFTER_A_PREFECTURE = re.compile("(?<=[都道府県])[ の]|の")
_MARKS = re.compile(f"{_MARK}*")
_LAST_ENTRY = re.compile(rf"(\w+)({_MARK}+)$")


def named_regions(text: str, regions: RegionNames, towns: Mapping[str, Meaning]) -> list[Mention]:
    reader = _RegionReader(text, regions, towns)
    found: list[Mention] = []
    at = 0
    while at < len(text):
        follows_a_region = bool(found) and found[-1].end == at
        mention = reader.region_at(at) if follows_a_region or reader.may_open(at) else None
        if mention and not reader.only_locates(mention):
            found.append(mention)
        at = mention.end if mention else at + 1
    return found


def without(text: str, mentions: Sequence[Mention]) -> str:
    """Its length is kept, so positions carry over."""
    for each in mentions:
        text = text[: each.start] + "、" * (each.end - each.start) + text[each.end :]
    return text


class _RegionReader:
    def __init__(self, text: str, regions: RegionNames, towns: Mapping[str, Meaning]) -> None:
        self._text, self._folded, self._regions, self._towns = text, fold(text), regions, towns

    def may_open(self, at: int) -> bool:
        before = self._text[max(at - _LONGEST_NAME, 0) : at]
        return bool(_OPENS.search(before) or _OPENS_IN_A_SENTENCE.search(before))

    def region_at(self, start: int) -> Mention | None:
        """The longest, unless a town's name is longer."""
        town_end, _ = self._town_at(start)
        for end in range(min(start + _LONGEST_NAME, len(self._text)), max(start, town_end - 1), -1):
            written = self._folded[start:end]
            places = self._regions.get(written)
            is_joined = " " in written or "の" in written
            if not places and is_joined and not written.endswith((" ", "の")):  # 千葉県 北西部, 千葉の北西部
                places = self._regions.get(_AFTER_A_PREFECTURE.sub("", written, count=1))
            if not places:
                continue
            stop = end + len(_matched(_ALL_OF_IT.match(self._text, end)))
            if _CLOSES.match(self._text, stop) or self._text.startswith(_PREFECTURES, stop):
                return Mention(start, stop, self._text[start:end], places)
        return None

    def only_locates(self, mention: Mention) -> bool:
        return self._is_part_of_the_town_before(mention) or self._locates_what_follows(mention)

    def _is_part_of_the_town_before(self, mention: Mention) -> bool:
        """稚内の沿岸, 静岡市 南部, 府中市(広島県)."""
        before = self._folded[max(mention.start - _LONGEST_NAME, 0) : mention.start]
        if is_only_a_direction(mention.text) and before.endswith("の"):
            return True
        entry = _LAST_ENTRY.search(before)
        if entry is None:
            return False
        name, gap = entry.groups()
        if name + fold(mention.text) in self._towns:
            return True
        places = self._towns[name].places if name in self._towns else ()
        tells_apart = len(places) > 1 and is_prefecture(mention.places[0])
        return _any_within(places, mention) and (tells_apart or "(" in gap)

    def _locates_what_follows(self, mention: Mention) -> bool:
        """宗谷地方の稚内市, 福井県 池田町, 福井県 吉田郡永平寺町."""
        if self._text.startswith("の", mention.end):
            _, town = self._town_at(mention.end + 1)
            is_unknown_town = re.match(r"の[^\Wぁ-ん]{1,6}[市町村郡]", self._text[mention.end :]) is not None
            return is_unknown_town or (town is not None and _any_within(town.places, mention))
        gap = _matched(_MARKS.match(self._text, mention.end))
        start = mention.end + len(gap)
        if not is_prefecture(mention.places[0]) or start == len(self._text):
            return False
        _, town = self._town_at(start)
        if gap and self.region_at(start):
            return False
        if town is not None and _any_within(town.places, mention):
            return gap in ("", " ") or len(town.places) > 1
        is_sure = town is not None and town.form is not Form.STATION
        entry = re.split(_MARK, self._text[start:], maxsplit=1)[0]
        is_addressed = entry.startswith(_PREFECTURES)
        return gap == " " and not is_sure and not is_addressed and entry.endswith(tuple("市町村区郡"))

    def _town_at(self, start: int) -> tuple[int, Meaning | None]:
        for end in range(min(start + _LONGEST_NAME, len(self._text)), start + 1, -1):
            meaning = self._towns.get(self._folded[start:end])
            if meaning is None:
                continue
            is_whole_word = not re.match("[ぁ-ん]{2}", self._text[end - 1 : end + 1])  # not the いま of いまどう
            if is_whole_word or meaning.form is Form.FULL:
                return end, meaning
        return start, None


def _any_within(places: Sequence[Place], mention: Mention) -> bool:
    return any(place.areas[0] in region.areas for place in places for region in mention.places)


def _matched(match: re.Match[str] | None) -> str:
    return match[0] if match else ""
