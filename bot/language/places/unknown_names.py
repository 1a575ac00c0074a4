"""Finds what looks like a place but is in no table. It must not be answered for with the chat's own town."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, takewhile

from bot.language.places.mentions import Mention
from bot.language.places.ordinary_words import KANA_SUFFIXES, is_ordinary, is_plain_kana, sounds_like_a_town
from bot.language.words.lexicon import JOINTS, Role
from bot.language.words.segments import KANJI, Segment, roles_in, text_of
from bot.places.names import SUFFIXES, Meaning

_KANA_TOWN = re.compile(f"の?([ぁ-んー]{{2,10}}(?:{'|'.join(KANA_SUFFIXES)}))(?:の|では?|は)?")
_OPENING_TOWN = re.compile(f"(?!市町村|町村|隣町)[{KANJI}]{{2,5}}[市町村](?=[のではと ])")
_NAME_LIKE = re.compile(rf"[{KANJI}ァ-ヴー]+")
_BREAKS = (Role.GAP, Role.ASKING, Role.NOW, Role.TODAY)  # a name may stand on either side of these
_EDGES = (*_BREAKS, Role.HAZARD, Role.LEVEL, Role.NUMBERED_LEVEL, Role.CRITERIA, Role.FIGURE)


def unknown_names(words: Sequence[Segment], names: Mapping[str, Meaning]) -> Iterator[Mention]:
    text = text_of(words)
    for first, last in _unknown_stretches(words):
        start = words[first].start
        name = text[start : words[last].end]
        if not _NAME_LIKE.match(name):
            name = re.sub("(?<=...)(?:の|では?|は|と)$", "", name)
        end = start + len(name)
        of_warning = not name.endswith(SUFFIXES) and Role.LEVEL in roles_in(words[last + 1 : last + 2])
        if of_warning or is_ordinary(text, start, end, names):  # 波朗警報 is a slip, but not for a town
            continue
        if name.endswith(SUFFIXES) and len(name) > 1:
            yield Mention(start, end, name, ())
        elif _is_name_like(name) and _in_a_place_slot(words, first, last, text[end:]):
            yield Mention(start, end, name, (), weak=True)


def _unknown_stretches(words: Sequence[Segment]) -> Iterator[tuple[int, int]]:
    """Yields the first and the last index of each unknown word, with the fragments around it."""
    last = -1
    for index, word in enumerate(words):
        if word.role is not Role.UNKNOWN or index <= last:
            continue
        first = index
        while first - 1 > last and _is_fragment(words[first - 1], word):
            first -= 1
        last = index
        while last + 1 < len(words) and words[last].text not in SUFFIXES and _is_fragment(words[last + 1], word):
            last += 1
        if words[last].text == "の" and last > index:
            last -= 1
        yield first, last


def towns_in_kana(words: Sequence[Segment]) -> Iterator[Mention]:
    """Yields kana that end as a town's name does, between words that say something: いまの・ちょうししの・かぜ."""
    text = text_of(words)
    for says_nothing, group in groupby(words, lambda word: word.role in (Role.FILLER, Role.UNKNOWN)):
        run = list(group)
        match = _KANA_TOWN.fullmatch(text, run[0].start, run[-1].end) if says_nothing else None
        has_a_long_word = any(word.role is Role.FILLER and len(word.text) > 3 for word in run)  # みとおし
        if match and not has_a_long_word and not is_plain_kana(text, *match.span(1)):
            yield Mention(*match.span(1), match[1], (), weak=True)


def opening_name(words: Sequence[Segment], names: Mapping[str, Meaning]) -> list[Mention]:
    """Returns the X of an opening 「Xの」 if it is no word, though it can be cut into particles (わ・っ・か・に)."""
    text = text_of(words)
    town = _OPENING_TOWN.match(text)
    if town and words[0].role is not Role.HERE and not is_ordinary(text, 0, town.end(), names):
        return [Mention(0, town.end(), town[0], ())]
    lead = list(takewhile(_says_nothing, words))
    lead = lead[: next((at + 1 for at, word in enumerate(lead) if at and word.text in ("の", " ")), len(lead))]
    if len(lead) < 2 or lead[-1].text not in ("の", "で", "では", " "):
        return []
    name = text_of(lead[:-1])
    return [Mention(0, len(name), name, (), weak=True)] if _may_be_a_name(lead[:-1], text, names) else []


def _may_be_a_name(opening: Sequence[Segment], text: str, names: Mapping[str, Meaning]) -> bool:
    name = text_of(opening)
    are_short = all(len(word.text) == 1 or word.text in ("なら", "ない", *KANA_SUFFIXES) for word in opening)
    are_crumbs = are_short and re.fullmatch(f"[ぁ-ん]{{2,}}|[{KANJI}]{{2,}}", name) is not None
    is_strange = are_crumbs or Role.UNKNOWN in roles_in(opening)
    opens_oddly = opening[0].role is Role.UNKNOWN or (is_strange and len(name) < 5 and opening[0].role is Role.FILLER)
    if (are_crumbs or opens_oddly) and not is_ordinary(text, 0, len(name), names):
        return True
    return (is_strange or not re.search("[ぁ-ん]", name)) and sounds_like_a_town(name, names)


def _says_nothing(word: Segment) -> bool:
    one_letter_hazard = len(word.text) == 1 and word.role is Role.HAZARD
    return word.text == " " or word.role in (Role.FILLER, Role.UNKNOWN) or one_letter_hazard


def _is_fragment(segment: Segment, unknown: Segment) -> bool:
    """Tells whether a word may be part of an unknown name: the 霧 of 霧島, the さ and ら of さっぽろ."""
    if segment.role is Role.UNKNOWN:
        return True
    if re.fullmatch("[ぁ-ん]+", unknown.text):
        return len(segment.text) <= 2 and bool(re.fullmatch("[ぁ-ん]+", segment.text) or segment.text in SUFFIXES)
    katakana = re.fullmatch("[ァ-ヴー]{1,2}", segment.text) and re.search("[ァ-ヴー]", unknown.text)
    return bool(katakana) or (len(segment.text) == 1 and re.match(f"[{KANJI}]", segment.text) is not None)


def _is_name_like(name: str) -> bool:
    if re.fullmatch("[ぁ-んー]+", name):
        return 3 <= len(name) <= 12 or name.endswith(KANA_SUFFIXES)
    return 2 <= len(name) <= 12 and re.fullmatch(rf"[{KANJI}ぁ-ヴー]*[{KANJI}ァ-ヴー]|[A-Za-z]{{3,}}", name) is not None


def _in_a_place_slot(words: Sequence[Segment], first: int, last: int, rest: str) -> bool:
    before = words[first - 1] if first else None
    opens = before is None or before.role in (*_BREAKS, Role.PREFECTURE) or before.text in JOINTS
    if before and before.role is Role.ASKING and not re.match(f"[{KANJI}ァ-ヴ]", words[first].text):
        return False  # the したく of 確認したく
    early = not any(word.role in (Role.HAZARD, Role.LEVEL) for word in words[:first])
    closes = (
        last + 1 == len(words)
        or words[last + 1].role in _EDGES
        or rest.startswith((*"のではともやに", "だと", "なら", "って"))
    )
    leads_on = (
        rest.startswith(("の", "では", "だと", "なら")) and before is not None and before.text in ("は", "で", "が")
    )
    return closes and (opens or early or leads_on)
