"""Finds the figures in a question: 14メートル, 氷点下5度."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from bot.language.data_files import Wordings, beside, table
from bot.language.numerals import IN_KANA, NUMBER, values

# Patterns are for folded text, in which katakana has become hiragana.
_WORDS = Wordings(beside(__file__, "spotting.tsv"))
_METRES = _WORDS.metres.pattern
_UNITS = dict(table(beside(__file__, "spotting.tsv")))
_UNIT = "|".join(_UNITS.values())
BELOW_ZERO = "まいなす|氷点下|零下|れいか|ひょうてんか"
_MINUS = rf"{BELOW_ZERO}|[-−–—‐▲△]|(?<![ぁ-ん])ー|(?<=[がはでも])ー"
_FIGURE = re.compile(
    rf"(?<![\d.])(?P<minus>(?:{_MINUS}) ?){{0,2}}(?P<number>{NUMBER}|{IN_KANA}|半(?=m|{_METRES})|零(?=度))(?!\d)"
    rf"(?: ?(?P<unit>{_UNIT}))?"
    # 1m20cm, 2メートル半
    r"(?:(?<=[mるー])(?P<centimetres>\d\d?|[二三四五六七八九]?十[一二三四五六七八九]?)(?![\d.時日月%度]|/s"
    r"|m(?!m)) ?(?:cm|せんち)?"
    r"|(?<=[mるー度ち])(?P<half>半|はん)(?![日らぱ]))?"
    r"(?P<loosely>台(?!風)(?:の?[前後]半)?|弱(?![いくま])|足らず|(?:を?(?:ちょっと|少し|わずかに|ちょい)(?:切る|下回る|手前)))?"
)


class Figure(NamedTuple):
    start: int
    end: int
    values: tuple[float, ...]  # both ends, if it is a range such as 10m台
    unit: str  # empty if none was written


def find_figures(text: str) -> Iterator[Figure]:
    for match in _FIGURE.finditer(text) if _WORDS.may_count.search(text) else ():
        unit = next((name for name, pattern in _UNITS.items() if re.fullmatch(pattern, match["unit"] or "")), "")
        before, after = text[: match.start()], text[match.end() :]
        if not unit and re.match(BELOW_ZERO, match[0]) and match["number"] not in "にご一":
            unit = "℃"
        if _counts(match, unit, before, after):
            # A hyphen between two figures is a range, and only a temperature can be negative.
            minus = match["minus"] and unit in ("℃", "") and not re.search(r"(?<![-\d.])[\d.]+(?:度|°c)?$", before)
            found = _values(match, unit)
            yield Figure(match.start(), match.end(), tuple(-each for each in found) if minus else found, unit)


def _counts(match: re.Match[str], unit: str, before: str, after: str) -> bool:
    number = match["number"]
    if after.startswith(("格子", "四方", "めっしゅ")):
        return False
    if number[0].isdigit():
        if not unit and re.match(r" ?(?:[~〜、・-]|から|と) ?\d+ ?[月日時年]", after):  # 5〜10月
            return False
        return bool(unit) or (_WORDS.bare_after.match(after) is not None and not _WORDS.not_before.search(before))
    if not unit:
        return re.search("(?:風速|ふうそく|秒速|[風波]|かぜ|なみ)[がは]? ?$", before) is not None and bool(
            re.fullmatch(".{0,3}(?:十|じゅう|てん|点).*", number) and _WORDS.bare_after.match(after)
        )
    once = match[0] in ("一度", "いちど") and not re.search("(?:気温|最低|最高|温度)[がは]? ?$", before)
    which = match[0] == "にど" and after.startswith(("の", "な", "く"))  # 稚内にどのくらい
    return not (once or which or before.endswith(("何", "数")))


def _values(match: re.Match[str], unit: str) -> tuple[float, ...]:
    found = {"半": (0.5,), "零": (0.0,)}.get(match["number"]) or values(match["number"])
    found = tuple(each + (0.5 if match["half"] else values(match["centimetres"] or "0")[0] / 100) for each in found)
    loosely, value = match["loosely"] or "", found[0]
    if loosely.startswith("台"):
        width = 10 if value >= 10 and value % 10 == 0 else 1
        low, high = (0.5 if "後半" in loosely else 0), (0.4 if "前半" in loosely else 0.9)
        return value + low * width, value + high * width
    return (value - (1 if unit in ("cm", "mm", "%") else 0.1),) if loosely else found
