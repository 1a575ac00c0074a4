"""The words by which a sheet's cells are told apart, since their columns cannot be trusted."""

import re
from functools import lru_cache
from typing import NamedTuple

from criteria.conditions import ON_SHEETS
from criteria.hazards import SHEET_HAZARDS, Hazard, Level
from criteria.seasons import SEASON
from criteria.text import CELLS_REMEMBERED, split_marks
from criteria.zones import ZONE

DISTRICT, SUBDIVISION, REGION = PLACE_LABELS = ("府県予報区", "一次細分区域", "市町村等をまとめた地域")
LEVELS = {level.term: level for level in Level if level}
INDICATOR = re.compile(
    r"表面雨量指数基準|流域雨量指数基準|複合基準|60分雨量及び土壌雨量指数基準|土壌雨量指数基準"
    r"|水位\(高潮予報区間に限る\)又は潮位|潮位|平均風速|降雪の深さ|有義波高|視程"
)
FIGURE = re.compile(r"\d ?(m/s|m/秒|cm|mm|m|℃|%)")
NOTE = re.compile(r"[※*]|\(?(?:注|備考|メモ)\d?[):. ]")
SNOWING = re.compile(r" ?※?雪(?:による視程障害)?を伴う$")
# Words that name some other product or measure, and so neither a zone nor the rest of a cell.
FOREIGN = re.compile(r"情報|警報|注意報|アラート|大雨|洪水|竜巻|突風|瞬間|高温|暫定|参考|備考")

_HAZARDS: dict[str, tuple[Hazard, ...]] = {
    **{hazard.term(level): (hazard,) for hazard in SHEET_HAZARDS for level in hazard.levels},
    "雪崩": (Hazard.AVALANCHE,),
}
_ICE_AND_SNOW = re.compile(r"着[氷雪](?:[・、,/]|及び)?\(?着?[氷雪]\)?")
_HAZARD_LABEL = re.compile(rf"(?:レベル([2-5]))?(.+?)({'|'.join(LEVELS)})?")
_TERMS = "|".join(quantity.term for quantity in ON_SHEETS)
_PART = re.compile(
    rf"\(?{SEASON}\)?(?![のをも])|[①-⑨・]|\(?[1-9][). ]|【?{ZONE}】?(?:[: では\d]|$)|\(?(?:{_TERMS}|風速|積雪|平均気温)"
    rf"|かつ|又は|または|あるいは|もしくは|ただし|但し|以[上下]|平年より|発表期間|-?[\d.]+ ?(?:m|cm|℃|%|時間降雪)"
)
_OPEN_END = re.compile(r"(?:[、,:(~はがのをにでとやし]|かつ|より|及び|および|いずれか)$")


class HazardLabel(NamedTuple):
    name: str
    hazards: tuple[Hazard, ...]
    level: Level | None  # where the label itself says it, as レベル3大雨 and 大雪警報 do


@lru_cache(maxsize=CELLS_REMEMBERED)
def label(text: str) -> str:
    """Returns the text without spaces and marks. A bare ※ points to a note that is kept for the whole sheet."""
    return split_marks(text)[0].replace(" ", "").removesuffix("(※)").rstrip("※*")


@lru_cache(maxsize=CELLS_REMEMBERED)
def hazard_label(text: str) -> HazardLabel | None:
    match = _HAZARD_LABEL.fullmatch(label(text))
    if match is None:
        return None
    number, name, term = match.groups()
    hazards = (Hazard.ICING, Hazard.WET_SNOW) if _ICE_AND_SNOW.fullmatch(name) else _HAZARDS.get(name)
    level = Level(int(number)) if number else LEVELS.get(term)
    return HazardLabel(name, hazards, level) if hazards else None


def is_label(text: str) -> bool:
    word = label(text)
    return word in LEVELS or word in PLACE_LABELS or bool(hazard_label(text) or INDICATOR.fullmatch(word))


def is_river_label(text: str) -> bool:
    return "氾濫" in text and "河川予報区" in label(text) and not NOTE.match(text)


def looks_like_a_criterion(text: str) -> bool:
    return bool(FIGURE.search(text) or re.search("別紙|場合", text))


def is_suffix(text: str) -> bool:
    """Returns whether it is a footnote mark or 雪を伴う, which mean nothing without the figure before them."""
    return not label(text) or SNOWING.fullmatch(label(text)) is not None


def ends_open(text: str) -> bool:
    """Returns whether the sentence cannot stop here."""
    return _OPEN_END.search(text) is not None or text.count("(") > text.count(")")


def starts_a_part(text: str) -> bool:
    """Returns whether it begins as the next season, item, zone or term of a criterion does."""
    return is_suffix(text) or _PART.match(text) is not None
