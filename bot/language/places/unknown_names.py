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


def unknown_names(found: Sequence[Segment], names: Mapping[str, Meaning]) -> Iterator[Mention]:
    text, done = text_of(found), 0
    for index, segment in enumerate(found):
        if segment.role is not Role.UNKNOWN or segment.start < done:
            continue
        first = last = index
        while first and found[first - 1].start >= done and _is_fragment(found[first - 1], segment):
            first -= 1
        while last + 1 < len(found) and found[last].text not in SUFFIXES and _is_fragment(found[last + 1], segment):
            last += 1
        if found[last].text == "の" and last > index:
            last -= 1
        start, done = found[first].start, found[last].end
        name = text[start:done]
        if not _NAME_LIKE.match(name):
            name = re.sub("(?<=...)(?:の|では?|は|と)$", "", name)
        of_warning = not name.endswith(SUFFIXES) and any(e.role is Role.LEVEL for e in found[last + 1 : last + 2])
        if of_warning or is_ordinary(text, start, start + len(name), names):  # 波朗警報 is a slip, but not for a town
            continue
        if name.endswith(SUFFIXES) and len(name) > 1:
            yield Mention(start, start + len(name), name, ())
        elif _is_name_like(name) and _in_a_place_slot(found, first, last, text[start + len(name) :]):
            yield Mention(start, start + len(name), name, (), weak=True)


def towns_in_kana(found: Sequence[Segment]) -> Iterator[Mention]:
    """Kana that end as a town's name does, between the words that say something: いまの・ちょうししの・かぜ."""
    text = text_of(found)
    for says_nothing, group in groupby(found, lambda each: each.role in (Role.FILLER, Role.UNKNOWN)):
        words = list(group)
        match = _KANA_TOWN.fullmatch(text, words[0].start, words[-1].end) if says_nothing else None
        has_a_long_word = any(each.role is Role.FILLER and len(each.text) > 3 for each in words)  # みとおし
        if match and not has_a_long_word and not is_plain_kana(text, *match.span(1)):
            yield Mention(*match.span(1), match[1], (), weak=True)


def opening_name(found: Sequence[Segment], names: Mapping[str, Meaning]) -> list[Mention]:
    """The last guard: an opening 「Xの」 whose X is no word, though it can be cut into particles (わ・っ・か・に)."""
    town = _OPENING_TOWN.match(text_of(found))
    opens_with_here = Role.HERE in roles_in(found[:1])
    if town and not opens_with_here and not is_ordinary(town.string, 0, town.end(), names):
        return [Mention(0, town.end(), town[0], ())]
    lead = list(takewhile(_says_nothing, found))
    lead = lead[: next((at + 1 for at, each in enumerate(lead) if at and each.text in ("の", " ")), len(lead))]
    if len(lead) < 2 or lead[-1].text not in ("の", "で", "では", " "):
        return []
    name = "".join(each.text for each in lead[:-1])
    crumbs = (
        all(len(each.text) == 1 or each.text in ("なら", "ない", *KANA_SUFFIXES) for each in lead[:-1])
        and len(name) > 1
    )
    crumbs = crumbs and re.fullmatch(f"[ぁ-ん]+|[{KANJI}]+", name) is not None
    strange = crumbs or any(each.role is Role.UNKNOWN for each in lead)
    opens_oddly = lead[0].role is Role.UNKNOWN or (strange and len(name) < 5 and lead[0].role is Role.FILLER)
    unknown = (crumbs or opens_oddly) and not is_ordinary(text_of(found), 0, len(name), names)
    possible = unknown or ((strange or not re.search("[ぁ-ん]", name)) and sounds_like_a_town(name, names))
    return [Mention(0, len(name), name, (), weak=True)] if possible else []


def _says_nothing(word: Segment) -> bool:
    one_letter_hazard = len(word.text) == 1 and word.role is Role.HAZARD
    return word.text == " " or word.role in (Role.FILLER, Role.UNKNOWN) or one_letter_hazard


def _is_fragment(segment: Segment, unknown: Segment) -> bool:
    """A known word that may be part of an unknown name: the 霧 of 霧島, the さ and ら of さっぽろ."""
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


def _in_a_place_slot(found: Sequence[Segment], first: int, last: int, rest: str) -> bool:
    before = found[first - 1] if first else None
    opens = before is None or before.role in (*_BREAKS, Role.PREFECTURE) or before.text in JOINTS
    if before and before.role is Role.ASKING and not re.match(f"[{KANJI}ァ-ヴ]", found[first].text):
        return False  # the したく of 確認したく
    early = not any(each.role in (Role.HAZARD, Role.LEVEL) for each in found[:first])
    closes = (
        last + 1 == len(found)
        or found[last + 1].role in _EDGES
        or rest.startswith((*"のではともやに", "だと", "なら", "って"))
    )
    leads_on = (
        rest.startswith(("の", "では", "だと", "なら")) and before is not None and before.text in ("は", "で", "が")
    )
    return closes and (opens or early or leads_on)
