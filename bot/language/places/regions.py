"""Finds the prefectures and regions that are named for their own sake, and not to say where a town is."""

import re
from collections.abc import Sequence
from functools import partial

from bot.language.places.mentions import Mention
from bot.language.places.spotting import PlaceNames, WrittenPlace, place_at
from bot.language.words.lexicon import JOINTS
from bot.places.names import Form
from bot.places.prefectures import PREFECTURES
from bot.places.regions import is_only_a_direction

_PREFECTURE = "|".join(name for name, _ in PREFECTURES.values())
_MARK = r"[^\w々〆]"
_JOINT = "|".join(sorted(JOINTS, key=len, reverse=True))
_OPENS = re.compile(rf"^|{_MARK}|{_JOINT}|[ぁ-ん]|今|現在")
_CLOSES = re.compile(rf"$|{_MARK}|[ぁ-ん]|今|現在|{_JOINT}|{_PREFECTURE}")
_TOWN_AFTER_NO = re.compile(r"の[^\Wぁ-ん]{1,6}[市町村郡]")
_TOWN_AFTER_A_SPACE = re.compile(rf" (?!{_PREFECTURE})\w*[市町村区郡](?!\w)")


def named_regions(text: str, names: PlaceNames) -> list[Mention]:
    openings = {0, *(match.end() for match in _OPENS.finditer(text))}
    found: list[Mention] = []
    at = 0
    while at < len(text):
        written = _place_at(text, at, names) if at in openings else None
        if written and not written.is_town and not _only_locates(text, written, names):
            found.append(Mention.of(written)._replace(text=text[written.start : written.name_end], name_offset=0))
            openings.add(written.end)
        at = written.end if written else at + 1
    return found


def without(text: str, mentions: Sequence[Mention]) -> str:
    """Blanks the mentions out. The length is kept, so positions carry over."""
    for mention in mentions:
        text = text[: mention.start] + "、" * (mention.end - mention.start) + text[mention.end :]
    return text


def _place_at(text: str, start: int, names: PlaceNames) -> WrittenPlace | None:
    return place_at(text, start, names, partial(_is_a_whole_word, text))


def _is_a_whole_word(text: str, written: WrittenPlace) -> bool:
    if written.may_be_two:
        return False
    if not written.is_town:
        return bool(written.places and _CLOSES.match(text, written.end))
    if written.form is Form.STATION and written.is_contradicted:  # 福井県の山中
        return False
    runs_on = re.match("[ぁ-ん]{2}", text[written.end - 1 : written.end + 1])  # the いま of いまどう
    return written.form is Form.FULL or not runs_on


def _only_locates(text: str, region: WrittenPlace, names: PlaceNames) -> bool:
    """Tells whether it is a side of the town before it (稚内の沿岸), or where an unknown town is (北海道の架空町)."""
    if not region.is_qualified and is_only_a_direction(region.name) and text.endswith("の", 0, region.start):
        return True
    if _TOWN_AFTER_NO.match(text, region.end):
        return True
    if not region.prefecture or not _TOWN_AFTER_A_SPACE.match(text, region.end):
        return False
    following = _place_at(text, region.end + 1, names)
    return following is None or following.form is Form.STATION
