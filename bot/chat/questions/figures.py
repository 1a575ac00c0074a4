"""Finds supposed figures in a question: 風速14メートル, 12時間に45センチ, 氷点下5度."""

import math
import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from bot.chat.request import DEPARTURES, Measure, Supposition
from criteria.hazards import WIND_HAZARDS, Hazard

# Patterns are for folded text, in which katakana has become hiragana.
_UNITS = {
    "m/s": r"(?:m|めーとる|めーたー|米) ?(?:/ ?(?:sec|s|秒)|毎秒)|mps|ms",
    "km/h": r"(?:km|きろ(?:めーとる)?) ?(?:/ ?(?:h|時)|毎時)",
    "kt": r"のっと|kt|knots?",
    "cm": r"cm|せんち(?:めーとる)?|糎",
    "mm": r"mm|みり(?:めーとる)?",
    "km": r"km|きろ(?:めーとる)?",
    "m": r"m(?![a-z])|めーとる|めーたー",
    "℃": r"°c|度c?|°|ど(?=[でだなにはの?]|$)",
    "%": r"%|ぱーせんと|ぱー",
}
_NUMBER = r"\d{1,3}(?:,\d{3})+|\d{1,7}(?:\.\d{1,3})?|[〇一二三四五六七八九十百千]{1,7}"
_MINUS = r"まいなす|氷点下|零下|ひょうてんか|[-−–—‐▲]|(?<!べる)ー"
_FIGURE = re.compile(
    rf"(?<![\d.])(?P<minus>(?:{_MINUS}) ?){{0,2}}(?P<number>{_NUMBER})(?!\d) ?"
    rf"(?P<unit>{'|'.join(_UNITS.values())})?"
    # 1m20cm, 2メートル半
    r"(?:(?<=[mるー])(?P<centimetres>\d\d?)(?![\d.時日月%度]|/s|m(?!m)) ?(?:cm|せんち)?|(?P<half>半)(?!日))?"
)
_WINDOW = re.compile(
    rf"({_NUMBER}) ?(時間半?|h(?![a-z])|日間|(?<=[1-3一二三])(?<![\d月].)日(?=[でにの]))|(半日)"
)  # not 25日に
_NOT_A_FIGURE = re.compile(r"時|h|日|月|年|分|番|号|区|個|回|つ|人|丁目|/|:|-\d|格子")
_CUES = {
    Measure.GUST: "瞬間(?:最大)?(?:風速)?|突風|がすと",
    Measure.EFFECTIVE_HUMIDITY: "実[効行](?:湿度)?",
    Measure.HUMIDITY: "湿度|しつど|最小",
    Measure.WATER_TEMPERATURE: "水温",
    Measure.MIN_TEMPERATURE: "最低(?:気温)?",
    Measure.MAX_TEMPERATURE: "最高(?:気温)?",
    Measure.MEAN_TEMPERATURE: "平均気温",
    Measure.TEMPERATURE: "気温|温度|きおん",
    Measure.WIND: "風雪|吹雪|ふぶ|風|かぜ|ふうそく|秒速|時速|吹",
    Measure.WAVE: "波|なみ|うねり|しけ",
    Measure.VISIBILITY: "視程|視界|霧|がす(?!と)|見通し|見え",
    Measure.SNOW_DEPTH: "積雪",
    Measure.SNOWFALL: "雪|ゆき|積も|降[っるりれ]|ふっ",
    Measure.RAIN: "雨|降水",
}
_CUE = re.compile("|".join(f"(?P<{measure.name}>{pattern})" for measure, pattern in _CUES.items()))
_TEMPERATURES = [each for each in _CUES if each.name.endswith("TEMPERATURE")]
_SPEEDS = {Measure.WIND: 1.0, Measure.GUST: 1.0}
# For each unit, what it may measure and the factor to the sheets' unit. The first is assumed where nothing says.
_MEASURES: dict[str, dict[Measure, float]] = {
    "m/s": _SPEEDS,
    "km/h": dict.fromkeys(_SPEEDS, 1 / 3.6),
    "kt": dict.fromkeys(_SPEEDS, 1852 / 3600),
    "cm": {Measure.SNOWFALL: 1, Measure.SNOW_DEPTH: 1, Measure.WAVE: 0.01},
    "mm": {Measure.RAIN: 1},
    "km": {Measure.VISIBILITY: 1000, **dict.fromkeys(_SPEEDS, 1 / 3.6)},
    "m": {**_SPEEDS, Measure.WAVE: 1, Measure.VISIBILITY: 1, Measure.SNOWFALL: 100, Measure.SNOW_DEPTH: 100},
    "℃": dict.fromkeys([Measure.TEMPERATURE, *_TEMPERATURES], 1),
    "%": {Measure.HUMIDITY: 1, Measure.EFFECTIVE_HUMIDITY: 1},
}
_OF_HAZARD = {
    **dict.fromkeys(WIND_HAZARDS, Measure.WIND),
    Hazard.WAVE: Measure.WAVE,
    Hazard.FOG: Measure.VISIBILITY,
    Hazard.SNOW: Measure.SNOWFALL,
}
_DEPARTURES = {Measure.MIN_TEMPERATURE: Measure.MIN_BELOW_NORMAL, Measure.MEAN_TEMPERATURE: Measure.MEAN_BELOW_NORMAL}
_BELOW_NORMAL = re.compile(r"(?:平年|例年)(?:値)?(?:より|比|から|と比べて?|を)も?(?:[^\d]{0,5}気温[がは]?)? ?$")
_BEAUFORT = re.compile(r"風力[がは]? ?(1[01]|[1-9])(?![\d.mめ])")
_FORCE_FROM = (0.3, 1.6, 3.4, 5.5, 8.0, 10.8, 13.9, 17.2, 20.8, 24.5, 28.5, 32.7)  # m/s, for forces 1 to 12
_MOST_METRES = {Measure.SNOWFALL: 3, Measure.SNOW_DEPTH: 8, Measure.WAVE: 25, Measure.WIND: 99, Measure.GUST: 99}


class Found(NamedTuple):
    start: int
    end: int
    number: float
    unit: str


def find_figures(text: str) -> Iterator[Found]:
    """A number counts if it has a unit, a minus sign in words, or a word such as 風速 just before it."""
    for match in _FIGURE.finditer(text):
        unit = next((name for name, pattern in _UNITS.items() if re.fullmatch(pattern, match["unit"] or "")), "")
        before, after = text[: match.start()], text[match.end() :]
        in_kanji = not match["number"][0].isdigit()
        if after.startswith("格子") or (in_kanji and (not unit or before.endswith("何") or match[0] == "一度")):
            continue
        if not unit and re.match("まいなす|氷点下|零下", match[0]):
            unit = "℃"
        cued = re.search(r"(?:風速|秒速|波高|視程|湿度|実効|気温|水温|積雪|降雪|風|波)(?:の深さ)?[がはも:]? ?$", before)
        if unit or (cued and not _NOT_A_FIGURE.match(after)):
            # A hyphen between two figures is a range, and only a temperature can be negative.
            minus = match["minus"] and unit in ("℃", "") and not re.search(r"[\d度c]$", before)
            number = _number(match["number"]) + (0.5 if match["half"] else int(match["centimetres"] or 0) / 100)
            yield Found(match.start(), match.end(), -number if minus else number, unit)


def find_windows(text: str) -> Iterator[tuple[int, int, float]]:
    """Start, end and hours of each 12時間 or 半日."""
    for match in _WINDOW.finditer(text):
        hours = 12 if match[3] else _number(match[1]) * (24 if match[2].startswith("日") else 1)
        yield match.start(), match.end(), hours + 0.5 * match[0].endswith("半")


def suppositions(text: str, hazards: Collection[Hazard]) -> tuple[Supposition, ...]:
    """`text` has its places blanked out, so that the 波 of 丹波 is no cue."""
    cues = [(match.start(), Measure[match.lastgroup or ""]) for match in _CUE.finditer(text)]
    windows, found, previous_end = list(find_windows(text)), [], 0
    for figure in find_figures(text):
        factors = _MEASURES.get(figure.unit) or dict.fromkeys(_CUES, 1)
        if figure.unit == "m":  # 雪で15m is a wind, since no such snow falls
            factors = {
                each: by for each, by in factors.items() if figure.number <= _MOST_METRES.get(each, math.inf)
            } or factors
        near = [measure for at, measure in reversed(cues) if previous_end <= at < figure.start]
        after = [measure for at, measure in cues if at >= figure.end]
        earlier = [measure for at, measure in reversed(cues) if at < previous_end]
        named = [_OF_HAZARD[hazard] for hazard in hazards if hazard in _OF_HAZARD]
        # In 「25mの突風」 the word after the figure is what it measures.
        bound = after[:1] if re.match(r"(?:以上|くらい|ぐらい|も)?(?:の|吹|降|積)", text[figure.end :]) else []
        measure = next(each for each in (*bound, *near, *after, *earlier, *named, *factors) if each in factors)
        if (
            measure is Measure.WIND
            and figure.unit
            and Measure.GUST in near[:2]
            and "平均" not in text[previous_end : figure.start]
        ):
            measure = Measure.GUST
        value, hours = figure.number * factors[measure], 0.0
        if measure in _TEMPERATURES and _BELOW_NORMAL.search(text[: figure.start]):
            warmer = re.match("も?(?:以上)?高", text[figure.end :])
            measure, value = _DEPARTURES.get(measure, Measure.BELOW_NORMAL), -abs(value) if warmer else abs(value)
        elif measure in (Measure.SNOWFALL, Measure.SNOW_DEPTH, Measure.RAIN):
            own = [each for each in windows if previous_end <= each[0] < figure.start]
            hours = own[-1][2] if own else windows[0][2] if windows and windows[0][0] >= figure.end else 0
            if hours == 1 and (
                goes_on := [each[2] for each in windows if each[0] >= figure.end and "続" in text[each[1] :][:4]]
            ):
                value, hours = value * goes_on[0], goes_on[0]  # 1時間5センチが10時間続いたら
            measure = Measure.SNOWFALL if own and measure is Measure.SNOW_DEPTH else measure
        if measure not in _TEMPERATURES and measure not in DEPARTURES:
            value = abs(value)
        found.append(Supposition(measure, round(value, 2), hours))
        previous_end = figure.end
    for force in (int(each) for each in _BEAUFORT.findall(text)):  # both ends of its range
        found += [
            Supposition(Measure.WIND, speed) for speed in (_FORCE_FROM[force - 1], round(_FORCE_FROM[force] - 0.1, 1))
        ]
    return tuple(dict.fromkeys(found))


def _number(text: str) -> float:
    if text[0].isdigit():
        return float(text.replace(",", ""))
    total = digits = 0
    for character in text:
        if character in "十百千":
            total, digits = total + (digits or 1) * 10 ** ("十百千".index(character) + 1), 0
        else:
            digits = digits * 10 + "〇一二三四五六七八九".index(character)
    return total + digits
