"""Lengths of time: 12時間, 半日, 3日間."""

import re
from collections.abc import Iterator
from datetime import timedelta
from typing import NamedTuple

from bot.language.numerals import IN_KANA, NUMBER, values
from criteria.history import HOUR

_LENGTH = re.compile(
    rf"({NUMBER}|{IN_KANA}(?=じかん)) ?(時間半?|じかん|h(?![a-z])|日間"
    r"|(?<=[1-9一二三四五])(?<![\d月].)日(?=で|(?<=が.日)(?:$|\W|なら|だと)|(?<=[1一]日)[に ]"
    r"|(?<=[1一]日)の(?![朝昼夕夜午])"
    r"|目|連続|続|だけ|も続|以上続|雨量|降雪))"  # not 25日に
    r"|(?P<half_day>半日|はんにち|[一ひ]と?晩|ひとばん)|(?P<day>一昼夜|いちにち|(?<![今明昨本前\d])日(?=降[雪水]|雨量))"
    r"|(?P<hour>毎時|時間[あ当]たり|時間(?=雨量))"
)


class Length(NamedTuple):
    start: int
    end: int
    duration: timedelta

    @property
    def hours(self) -> float:
        return self.duration / HOUR


def find_lengths(text: str) -> Iterator[Length]:
    for match in _LENGTH.finditer(text) if re.search("時|日|晩|夜|h|じかん|ばん|にち", text) else ():
        if re.match("(?:では|じゃ)なく", text[match.end() :]):
            continue
        if match[1]:
            hours = values(match[1])[0] * (24 if match[2].startswith("日") else 1) + 0.5 * match[2].endswith("半")
        else:
            hours = {"half_day": 12, "day": 24, "hour": 1}[match.lastgroup or ""]
        yield Length(match.start(), match.end(), HOUR * hours)
