"""Cuts a question into words. Japanese has no spaces, so the cheapest way to cover the whole text wins."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from bot.chat.questions.figures import find_figures, find_windows
from bot.chat.questions.lexicon import Role, Word, fold, lexicon, short_prefectures
from bot.places.names import Form, Meaning
from criteria.hazards import Level

KANJI = "一-龥々〆ヶヵ﨑髙"
_LONGEST_WORD = 24
_NUMBERED_LEVEL = re.compile(r"(?:警戒|けいかい)?(?:れべる|level|lv\.?|(?<![a-z])l) ?([1-5一二三四五])(?!\d)(?:相当)?")
_FURTHER_LEVEL = re.compile(
    r"(?:(?<=れべる[2-5][と・、や,~〜])|(?<=れべる[2-5]から))([2-5])(?![\d.a-z時])"
)  # レベル2と3
_WIND_FROM = re.compile("(?!東北の)[東西南北]{1,3}(?:寄り|より|から)?の?(?=[強暴]?風|かぜ)")
_COUNT = re.compile(r"\d+(?:つの)?(?:市町村?|町|区域)")
_COUNTY = re.compile(rf"(?:(?![都道府県])[{KANJI}]){{1,4}}郡")
_WATERS = re.compile(rf"[{KANJI}]{{1,3}}(?:海峡|湾|灘)")
_GAP = re.compile(r"[^\wー?]|_")
_PARTICLES = "のはでとやにもがをだなっ"
_COSTS = {Role.PLACE: 1.05, Role.FILLER: 1.0, Role.GAP: 0.1, Role.FIGURE: 0.5, Role.UNKNOWN: 3.0}
_MEANINGFUL_COST = 0.9


class Segment(NamedTuple):
    start: int
    end: int
    text: str
    word: Word
    meaning: Meaning | None = None  # for a place

    @property
    def role(self) -> Role:
        return self.word.role

    def as_filler(self) -> "Segment":
        return self._replace(word=Word(Role.FILLER), meaning=None)


def segments(text: str, names: Mapping[str, Meaning]) -> list[Segment]:
    """`text` is in NFKC. Neighbouring unknown characters become one segment."""
    folded = fold(text)
    figures = {each.start: each.end for each in find_figures(folded)}
    figures |= {start: end for start, end, _ in find_windows(folded)}
    best: list[tuple[float, Segment | None]] = [(float("inf") if end else 0.0, None) for end in range(len(text) + 1)]
    for start in range(len(text)):
        for segment, cost in _candidates(text, folded, start, names, figures):
            if best[start][0] + cost < best[segment.end][0]:
                best[segment.end] = best[start][0] + cost, segment
    found: list[Segment] = []
    end = len(text)
    while last := best[end][1]:
        if found and last.role is found[-1].role is Role.UNKNOWN:
            last = last._replace(end=found[-1].end, text=last.text + found.pop().text)
        found.append(last)
        end = last.start
    return found[::-1]


def _candidates(
    text: str, folded: str, start: int, names: Mapping[str, Meaning], figures: Mapping[int, int]
) -> Iterator[tuple[Segment, float]]:
    def segment(end: int, word: Word, meaning: Meaning | None = None, extra: float = 0) -> tuple[Segment, float]:
        return Segment(start, end, text[start:end], word, meaning), _COSTS.get(word.role, _MEANINGFUL_COST) + extra

    yield segment(start + 1, Word(Role.GAP if _GAP.match(text, start) else Role.UNKNOWN))
    if start in figures:
        yield segment(figures[start], Word(Role.FIGURE))
    if match := _NUMBERED_LEVEL.match(folded, start) or _FURTHER_LEVEL.match(folded, start):
        number = "12345一二三四五".index(match[1]) % 5 + 1
        yield segment(match.end(), Word(Role.NUMBERED_LEVEL, level=Level(number) if number > 1 else Level.NONE))
    for pattern in (_COUNTY, _WATERS):
        if match := pattern.match(text, start):
            yield segment(match.end(), Word(Role.FILLER), extra=0.05 * len(match[0]))
    if match := _WIND_FROM.match(text, start) or _COUNT.match(text, start):
        yield segment(match.end(), Word(Role.FILLER), extra=0.3)
    words = lexicon()
    for end in range(start + 1, min(start + _LONGEST_WORD, len(text)) + 1):
        key = folded[start:end]
        if key in words and _stands_as_word(text, start, end, words[key]):
            yield segment(end, words[key], extra=0.02 if len(key) == 1 else 0)  # 新ひだか・ちょう, not 新・ひだかちょう
        if key in names and _stands_as_name(text, start, end, names[key]):
            # 「ならの大雪」 begins with 奈良, though なら is also a particle.
            opening = (
                start == 0
                and text[end : end + 1] in ("の", " ")
                and names[key].form is not Form.STATION
                and _is_hiragana(key)
            )
            yield segment(end, Word(Role.PLACE), names[key], -0.1 if opening else 0)
        if key in short_prefectures() and (len(key) > 3 or not _is_hiragana(key)):
            yield segment(end, Word(Role.PREFECTURE, topic=short_prefectures()[key]), extra=0.2)


def _stands_as_word(text: str, start: int, end: int, word: Word) -> bool:
    """Short kana words also occur inside others: the なみ of ちなみに, the ノ of ノルウェー."""
    if end - start > 2 or not _is_hiragana(fold(text[start:end])):
        return True
    before, after = text[start - 1 : start], text[end : end + 1]
    if _is_katakana(text[start:end]):
        particle = end - start == 1 or word.role is not Role.FILLER
        return particle and (end - start == 1 or not _is_katakana(before) or before in "ノハデ")
    if word.role is Role.HAZARD:
        return not _is_hiragana(before) or before in _PARTICLES or not _is_hiragana(after)
    return True


def _stands_as_name(text: str, start: int, end: int, meaning: Meaning) -> bool:
    """Every pair of kana is the name of some town, so a short reading needs clear edges."""
    name, before, after = text[start:end], text[start - 1 : start], text[end : end + 1]
    if after == "郡":
        return False
    if not _is_hiragana(fold(name)) or len(name) >= 5:
        return True
    if _is_katakana(name):
        return not _is_katakana(before) and (not _is_katakana(after) or len(name) >= 4 or after in "ノデハ")
    opens = not before or bool(_GAP.match(before)) or before in "県都府道郡" or text[:start].endswith(("けん", "ぐん"))
    closes = not _is_hiragana(after) or after in _PARTICLES
    if len(name) == 4 and meaning.form is not Form.STATION:
        return opens or (closes and (not _is_hiragana(before) or before in _PARTICLES))
    return closes and (opens or (len(name) >= 3 and before in "とやの" and meaning.form is not Form.STATION))


def _is_hiragana(text: str) -> bool:
    return re.fullmatch("[ぁ-ゔー]+", text) is not None


def _is_katakana(text: str) -> bool:
    return re.fullmatch("[ァ-ヴー]+", text) is not None
