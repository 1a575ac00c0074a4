"""Subjects that the sheets do not cover: 津波, 休校, when a warning is lifted."""

import re
from collections.abc import Sequence

from bot.language.data_files import Wordings, beside
from bot.language.words.lexicon import JOINTS, LEVEL_ROLES, Role
from bot.language.words.segments import Words, roles_in, text_of
from criteria.hazards import Hazard, Level

_WORDS = Wordings(beside(__file__, "outside.tsv"))
LIFTING = "解除の基準"
_CLOSURES, _HEAT, _LEVEL_ONE = "休校や運休", "熱中症", "警戒レベル1"


def outside_subjects(found: Words, *, of_the_sheets: bool) -> tuple[str, ...]:
    text = text_of(found)
    subjects = [LIFTING] if of_the_sheets and "解除" in text and _WORDS.when_lifted.search(text) else []
    for index, segment in enumerate(found):
        if segment.role is Role.OUTSIDE and _is_asked_about(found, index):
            label = segment.word.label
            synonym = (
                label in (_HEAT, "噴火") and label not in segment.text and not re.search("[ぁ-ん]{3}", segment.text)
            )
            subjects.append(f"{segment.text}({label})" if synonym and label not in subjects else label)
        elif segment.role is Role.NUMBERED_LEVEL and segment.word.level is Level.NONE:
            subjects.append(_LEVEL_ONE)
    return tuple(dict.fromkeys(subjects))


def _is_asked_about(found: Words, index: int) -> bool:
    """Says whether the word is a subject. Beside a real hazard it may only give a reason: 避難の判断に使うので."""
    label, roles, rest = found[index].word.label, roles_in(found), text_of(found[index + 1 :])
    neighbours = [*found[max(index - 1, 0) : index], *found[index + 1 : index + 2]]
    joined = any(word.text in JOINTS and word.text != "、" for word in neighbours)
    gives_a_reason = re.match("[^。、]{0,10}(?:ため|ので)", rest)
    return bool(
        not (gives_a_reason or roles & {Role.HAZARD, Role.NUMBERED_LEVEL})
        or roles_in(neighbours).intersection(LEVEL_ROLES)
        or (joined and label not in ("避難情報", _CLOSURES))
        or text_of(found[index + 1 : index + 3]).startswith(("の基準", "の注意報", "の警報"))
        or (label == _CLOSURES and _WORDS.when_closed.match(rest))
        or (label == _HEAT and Role.FIGURE in roles)
    )


def without_outside(found: Words, subjects: Sequence[str]) -> Words:
    """Sets aside the levels and figures of such subjects: 津波警報 is no question about every other 警報."""
    if not set(subjects) - {_LEVEL_ONE, _CLOSURES}:
        return found
    kept, after_hazard, heat = [], False, any(_HEAT in subject for subject in subjects)
    for segment in found:
        if heat and (segment.role is Role.FIGURE or Hazard.COLD in segment.word.hazards) and "低温" not in segment.text:
            segment = segment.as_filler()  # 気温36度 is no question about the cold
        after_hazard = segment.role is Role.HAZARD or (after_hazard and segment.role is not Role.OUTSIDE)
        numbered = segment.role is Role.NUMBERED_LEVEL and Role.HAZARD in roles_in(found)
        stays = after_hazard or numbered or segment.role not in (*LEVEL_ROLES, Role.FIGURE)
        kept.append(segment if stays else segment.as_filler())
    return tuple(kept)
