"""Takes out of a question what it mentions but does not ask about."""

from collections.abc import Sequence

from bot.chat.questions.lexicon import JOINTS, Role
from bot.chat.questions.segments import Segment
from criteria.hazards import Level

_LEVELS = (Role.LEVEL, Role.NUMBERED_LEVEL)
_ASKING = {*_LEVELS, Role.CRITERIA}


def without_rejected(found: Sequence[Segment]) -> list[Segment]:
    """旭川じゃなくて稚内, 暴風警報ではなく強風注意報. Positions are kept."""
    kept = list(found)
    for index in (index for index, each in enumerate(found) if each.role in (Role.NOT, Role.EXCEPT)):
        roles = {each.role for each in found[index + 1 :]} & {Role.PLACE, Role.HAZARD, *_LEVELS}
        roles |= {Role.HAZARD} if found[index].role is Role.EXCEPT else set()
        while index and found[index - 1].role in roles:
            index -= 1
            kept[index] = found[index].as_filler()
    return kept


def without_background(found: Sequence[Segment]) -> list[Segment]:
    """In 「今朝は強風で大変でした。波浪警報の基準は?」, only the second sentence asks anything."""
    sentences: list[list[Segment]] = [[]]
    for segment in found:
        sentences[-1].append(segment)
        sentences += [[]] * (segment.text in ("。", "!"))
    roles = [{each.role for each in sentence} for sentence in sentences]
    if not any(Role.HAZARD in own and own & _ASKING for own in roles):
        return list(found)
    return [
        each.as_filler()
        if each.role in (Role.HAZARD, Role.NOW) and not own & {*_ASKING, Role.FIGURE, Role.ASKING}
        else each
        for sentence, own in zip(sentences, roles, strict=True)
        for each in sentence
    ]


def outside_topics(found: Sequence[Segment]) -> list[str]:
    """Beside a real hazard, such a word may only say why the question is asked: 避難の判断に使うので."""
    topical = any(each.role is Role.HAZARD for each in found)
    topics = []
    for index, segment in enumerate(found):
        around = [*found[max(index - 1, 0) : index], *found[index + 1 : index + 2]]
        asked = any(each.role in _LEVELS or (each.text in JOINTS and each.text != "、") for each in around)
        if segment.role is Role.OUTSIDE and (asked or not topical):
            topics.append(segment.word.topic)
        elif segment.role is Role.NUMBERED_LEVEL and segment.word.level is Level.NONE:
            topics.append("警戒レベル1")
    return topics


def without_outside(found: Sequence[Segment]) -> list[Segment]:
    """The 警報 of 津波警報 is not a question about every other 警報."""
    if not any(each.role is Role.OUTSIDE for each in found):
        return list(found)
    kept, after_hazard = [], False
    for segment in found:
        after_hazard = segment.role is Role.HAZARD or (after_hazard and segment.role is not Role.OUTSIDE)
        numbered = segment.role is Role.NUMBERED_LEVEL and any(each.role is Role.HAZARD for each in found)
        if after_hazard or numbered or segment.role not in (*_LEVELS, Role.FIGURE):
            kept.append(segment)
    return kept
