"""What a question takes back or leaves out: 旭川じゃなくて稚内, 「風速18、いや22」, 雪以外."""

import re
from collections.abc import Sequence
from itertools import takewhile

from bot.language.words.lexicon import JOINTS, LEVEL_ROLES, Role
from bot.language.words.segments import Segment, Words, roles_in, text_of

SUBJECTS = (Role.PLACE, Role.HAZARD, Role.OUTSIDE, Role.FIGURE, *LEVEL_ROLES)
_OF_THAT = ("の", "ほう", "方", "基準", "話", "こと", "やつ", "市", "町")


def without_corrected(found: Words) -> list[Segment]:
    kept = list(found)
    for index, segment in enumerate(found):
        if segment.role is Role.NOT:
            for at in _replaced(kept, index):
                kept[at] = kept[at].as_role(Role.REJECTED)
        elif segment.role is Role.EXCEPT:
            for at in takewhile(lambda at: _is_listed(found[at]), reversed(range(index))):
                if found[at].role in SUBJECTS:
                    kept[at] = kept[at].as_role(Role.EXCLUDED if found[at].role is Role.HAZARD else Role.REJECTED)
    return kept


def _is_listed(segment: Segment) -> bool:
    return segment.role in (Role.HAZARD, *LEVEL_ROLES) or segment.text in JOINTS[:2]


def _replaced(found: Sequence[Segment], index: int) -> list[int]:
    """Returns, for each role that follows the marker at `index`, where the nearest word of that role is before it."""
    if not _corrects(found, index):
        return []
    earlier = list(takewhile(lambda at: found[at].text != "?", reversed(range(index))))
    denied = (found[at] for at in earlier if found[at].role is not Role.GAP and found[at].text not in _OF_THAT)
    if "なく" in found[index].text and next(denied, found[index]).role not in SUBJECTS:
        return []  # 24時間ではなく12時間の降雪
    roles = {_broad_role(word) for word in _replacement(found, index) if word.role in SUBJECTS}
    if Role.HERE in roles_in(found[index + 1 : index + 2]):  # 旭川じゃなくてうち
        roles.add(Role.PLACE)
    nearest = {_broad_role(found[at]): at for at in reversed(earlier)}
    return [at for role, at in nearest.items() if role in roles]


def _corrects(found: Sequence[Segment], index: int) -> bool:
    """Says whether the marker at `index` takes something back, for most markers have another use too."""
    marker, before, replacement = found[index].text, text_of(found[:index]), _replacement(found, index)
    if marker.startswith(("違", "ち")) and not re.search(r"(?:[\W_あ]|いや)$", before):
        return False  # 風雪と違う
    if marker.startswith("やっぱ") and not re.search("(?:けど|[、。 ])$", before):
        return False
    if marker == "じゃない" and text_of(found[index + 1 : index + 2]) in ("か", "の", "です", "ですか", "っけ"):
        return False
    apologises = re.match("す[みい]|ごめ|失礼", marker) and found[index - 1].role is not Role.NOT
    restates = re.search(r"でした|だった|です(?![かが])|\d", text_of(replacement))
    adds = any(word.text == "も" for word in replacement)  # すみません、旭川も
    return not adds and not (apologises and not restates)


def _replacement(found: Sequence[Segment], index: int) -> list[Segment]:
    """Returns the words from the first subject soon after the marker to the end of its phrase."""
    after = list(takewhile(lambda word: word.text != "?" and word.role is not Role.NOT, found[index + 1 :]))
    first = next((at for at, word in enumerate(after[:6]) if word.role in SUBJECTS), len(after))
    return list(takewhile(lambda word: word.text not in ("。", "、"), after[first:]))


def _broad_role(segment: Segment) -> Role:
    return {Role.NUMBERED_LEVEL: Role.LEVEL, Role.OUTSIDE: Role.HAZARD}.get(segment.role, segment.role)
