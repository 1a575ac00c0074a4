"""Cuts a question into words. Japanese has no spaces, so the cheapest way to cover the whole text wins."""

import re
from collections.abc import Container, Iterator, Mapping, Sequence
from typing import NamedTuple

from bot.language.figures.lenient import figures_of_question
from bot.language.times.clocks import find_clock_times
from bot.language.times.dates import find_dates
from bot.language.times.lengths import find_lengths
from bot.language.words.lexicon import Role, Word, fold, lexicon, short_prefectures
from bot.language.words.morphemes import Morpheme, WordClass, morphemes, morphemes_over
from bot.language.words.wrong_kanji import wrong_kanji
from bot.places.names import Form, Meaning
from criteria.hazards import Level

KANJI = "一-龥々〆ヶヵ﨑髙"
_LONGEST_WORD = 24
_NUMBERED_LEVEL = re.compile(
    r"(?:警戒|けいかい)?(?:れべる|level|lv\.?|(?<![a-z])l) ?([1-5一二三四五]|いち|に(?=$|\W|の|って)|さん|よん"
    r"|ご)(?!\d)(?:相当)?"
)
_FURTHER_LEVEL = re.compile(
    r"(?:(?<=れべる[2-5][と・、や,~〜])|(?<=れべる[2-5]から))([2-5])(?![\d.a-z時])"
)  # レベル2と3
_WIND_FROM = re.compile("(?!東北の)[東西南北]{1,3}(?:寄り|より|から)?の?(?=[強暴]?風|かぜ)")
_COUNT = re.compile(r"\d+(?:つの)?(?:市町村?|町|区域)")
COUNTY = re.compile(rf"(?:三方上中|(?!県)[{KANJI}]{{2,3}}?)郡")  # only one has four letters
WATERS = re.compile(rf"[{KANJI}]{{1,3}}(?:海峡|湾|灘)")
_GAP = re.compile(r"[^\wー?]|_")
_HIRAGANA, _KATAKANA = re.compile("[ぁ-ゔー]+"), re.compile("[ァ-ヴー]+")
_PARTICLES = "のはでとやにもがをだなっ"
_COSTS = {Role.PLACE: 1.05, Role.FILLER: 1.0, Role.GAP: 0.1, Role.FIGURE: 0.5, Role.UNKNOWN: 3.0}
_A_GAP, _UNKNOWN = Word(Role.GAP), Word(Role.UNKNOWN)
_MEANINGFUL_COST = 0.9
_HOMOPHONE_COST = 1.6
_STURDY = (Role.FILLER, Role.LEVEL, Role.CRITERIA, Role.ASKING, Role.PREFECTURE, Role.TERM)
_ORDINARY = (WordClass.NOUN, WordClass.OTHER)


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

    def as_role(self, role: Role) -> "Segment":
        return self._replace(word=self.word._replace(role=role), meaning=None)


Words = tuple[Segment, ...]  # they cover the whole text, whatever becomes of their roles


def roles_in(found: Sequence[Segment]) -> set[Role]:
    return {word.role for word in found}


def text_of(found: Sequence[Segment]) -> str:
    return "".join(word.text for word in found)


def cut_into_words(text: str, names: Mapping[str, Meaning]) -> Words:
    """Cuts NFKC text into words. Neighbouring unknown characters become one segment."""
    folded = fold(text)
    ready = _found_ahead(text, folded, names)
    cuts = {at: morpheme for morpheme in morphemes(text) for at in range(morpheme.start + 1, morpheme.end)}
    best: list[tuple[float, Segment | None]] = [(float("inf") if end else 0.0, None) for end in range(len(text) + 1)]
    for start in range(len(text)):
        patterned, listed = _patterned(text, folded, start, names), _listed(text, folded, start, names, cuts)
        for segment, cost in (*ready.get(start, ()), *patterned, *listed):
            if best[start][0] + cost < best[segment.end][0]:
                best[segment.end] = best[start][0] + cost, segment
    found: list[Segment] = []
    end = len(text)
    while last := best[end][1]:
        if found and last.role is found[-1].role is Role.UNKNOWN:
            last = last._replace(end=found[-1].end, text=last.text + found.pop().text)
        found.append(last)
        end = last.start
    return tuple(reversed(found))


def _found_ahead(text: str, folded: str, names: Container[str]) -> dict[int, list[tuple[Segment, float]]]:
    """Returns the figures, times and slips of the keyboard (農務注意報), by where they start."""
    figures = figures_of_question(folded)
    spans = [(figure.start, figure.end, Word(Role.FIGURE), 0.5 if figure.unit else 1) for figure in figures]
    spans += [(length.start, length.end, Word(Role.FILLER), 0.5) for length in find_lengths(folded)]
    spans += [(clock.start, clock.end, Word(Role.FILLER), 0.5) for clock in find_clock_times(folded)]
    spans += [(day.start, day.end, Word(Role.FILLER), 0.4) for day in find_dates(folded) if day.date.month]
    spans += [(*slip, _HOMOPHONE_COST) for slip in wrong_kanji(text, folded, names)]
    found: dict[int, list[tuple[Segment, float]]] = {}
    for start, end, word, cost in spans:
        found.setdefault(start, []).append((Segment(start, end, text[start:end], word), cost))
    return found


def _patterned(text: str, folded: str, start: int, names: Container[str]) -> Iterator[tuple[Segment, float]]:
    """Yields the words that begin here and that no table lists, each with its cost. Any letter is one."""
    is_a_gap = _GAP.match(text, start) and text[start] not in lexicon()
    yield _priced(text, start, start + 1, _A_GAP if is_a_gap else _UNKNOWN)
    if match := _NUMBERED_LEVEL.match(folded, start) or _FURTHER_LEVEL.match(folded, start):
        number = [*"12345一二三四五", "いち", "に", "さん", "よん", "ご"].index(match[1]) % 5 + 1
        level = Level(number) if number > 1 else Level.NONE
        yield _priced(text, *match.span(), Word(Role.NUMBERED_LEVEL, level=level))
    for pattern in (COUNTY, WATERS):
        if (match := pattern.match(text, start)) and f"{match[0][-2:]}市" not in names:  # 愛知蒲郡 is no 郡
            yield _priced(text, *match.span(), Word(Role.FILLER), extra=0.05 * len(match[0]))
    if match := _WIND_FROM.match(text, start) or _COUNT.match(text, start):
        yield _priced(text, *match.span(), Word(Role.FILLER), extra=0.3)


def _listed(
    text: str, folded: str, start: int, names: Mapping[str, Meaning], cuts: Mapping[int, Morpheme]
) -> Iterator[tuple[Segment, float]]:
    """Yields the words, towns and prefectures that begin here, each with its cost."""
    words, prefectures = lexicon(), short_prefectures()
    for end in range(start + 1, min(start + _LONGEST_WORD, len(text)) + 1):
        key = folded[start:end]
        if word := words.get(key):
            cut = [cuts[at] for at in (start, end) if at in cuts]
            if _stands_as_word(text, start, end, word) and not _is_chance(key, word, cut, text[:start]):
                extra = 0.02 if len(key) == 1 else 0  # 新ひだか・ちょう, not 新・ひだかちょう
                yield _priced(text, start, end, word, extra=extra)
        if key in names and _stands_as_name(text, start, end, names[key]) and not _is_inside_a_word(text, start, end):
            # 「ならの大雪」 begins with 奈良, though なら is also a particle.
            opens = start == 0 and text.startswith(("の", " "), end)
            favoured = opens and names[key].form is not Form.STATION and _is_hiragana(key)
            yield _priced(text, start, end, Word(Role.PLACE), names[key], -0.1 if favoured else 0)
        if key in prefectures and (len(key) > 3 or not _is_hiragana(key)):
            yield _priced(text, start, end, Word(Role.PREFECTURE, label=prefectures[key]), extra=0.2)


def _priced(
    text: str, start: int, end: int, word: Word, meaning: Meaning | None = None, extra: float = 0
) -> tuple[Segment, float]:
    return Segment(start, end, text[start:end], word, meaning), _COSTS.get(word.role, _MEANINGFUL_COST) + extra


def _is_chance(key: str, word: Word, cut: Sequence[Morpheme], before: str) -> bool:
    """Tells whether a short word only happens to lie across the dictionary's: the いま of 思います."""
    if all(morpheme.word_class is WordClass.UNLISTED for morpheme in cut) or len(key) > 3:
        return False
    if word.role in (Role.HAZARD, Role.OUTSIDE):  # in a question all in kana, the dictionary's cuts mean little
        ends_a_word = re.search(f"[{KANJI}][ぁ-ん]?$", before) is not None and not before.endswith(tuple(_PARTICLES))
        return _is_hiragana(key) and ends_a_word
    return word.role not in _STURDY and (len(key) == 1 or _is_hiragana(key))


def _is_inside_a_word(text: str, start: int, end: int) -> bool:
    """Tells whether a short name is part of a word, or in mid-sentence a word itself: the しか of 30%しかない."""
    if end - start > 3 or len(own := morphemes_over(text, start, end)) != 1:
        return False
    if (own[0].start, own[0].end) != (start, end):
        return end - start < 3 and own[0].word_class in _ORDINARY
    loanword = own[0].word_class is WordClass.NOUN and _is_katakana(text[start:end])
    return start > 0 and (own[0].word_class is WordClass.GRAMMAR or loanword) and text[start - 1] not in " と、県"


def _stands_as_word(text: str, start: int, end: int, word: Word) -> bool:
    """Tells whether it is a word here, for short kana also occur inside others: the なみ of ちなみに."""
    before, after = text[start - 1 : start], text[end : end + 1]
    if text[start:end] == "してい":
        return before in ("", " ", "の")
    if text[start:end] == "あっ":
        return after not in ("て", "た")
    if end - start > 2 or not _is_hiragana(fold(text[start:end])):
        return True
    if _is_katakana(text[start:end]):
        particle = end - start == 1 or word.role is not Role.FILLER
        return particle and (end - start == 1 or not _is_katakana(before) or before in "ノハデ")
    if word.role is Role.HAZARD:
        amid_kana = _is_hiragana(before) and before not in _PARTICLES and _is_hiragana(after)
        return not amid_kana or text.startswith(("ちゅうい", "けいほ"), end) or _follows_a_time(text, start)
    return True


def _stands_as_name(text: str, start: int, end: int, meaning: Meaning) -> bool:
    """Tells whether it is a name here. Every pair of kana is some town's, so a short reading needs clear edges."""
    name, before, after = text[start:end], text[start - 1 : start], text[end : end + 1]
    if after == "郡":
        return False
    if not _is_hiragana(fold(name)) or len(name) >= 5:
        return True
    if _is_katakana(name):
        return not _is_katakana(before) and (not _is_katakana(after) or len(name) >= 4 or after in "ノデハ")
    return _stands_as_hiragana_name(text, start, end, meaning)


def _stands_as_hiragana_name(text: str, start: int, end: int, meaning: Meaning) -> bool:
    name, before, after = text[start:end], text[start - 1 : start], text[end : end + 1]
    opens = not before or bool(_GAP.match(before)) or before in "県都府道郡" or text[:start].endswith(("けん", "ぐん"))
    closes = not _is_hiragana(after) or after in _PARTICLES or (len(name) > 2 and _opens_a_subject(text, end))
    if len(name) == 4 and meaning.form is not Form.STATION:
        return opens or (closes and (not _is_hiragana(before) or before in _PARTICLES))
    return closes and (opens or (len(name) >= 3 and before in "とやの" and meaning.form is not Form.STATION))


def _opens_a_subject(text: str, start: int) -> bool:
    words = (lexicon().get(text[start : start + length]) for length in range(2, 7))
    return any(word and word.role in (Role.HAZARD, Role.LEVEL, Role.TODAY) for word in words)


def _follows_a_time(text: str, start: int) -> bool:
    """Tells whether a word of time ends here, as before the なみ of いまなみなんメートル."""
    words = (lexicon().get(text[max(start - length, 0) : start]) for length in range(2, 5))
    return any(word and word.role is Role.TODAY for word in words)


def _is_hiragana(text: str) -> bool:
    return _HIRAGANA.fullmatch(text) is not None


def _is_katakana(text: str) -> bool:
    return _KATAKANA.fullmatch(text) is not None
