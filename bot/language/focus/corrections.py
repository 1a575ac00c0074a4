"""Takes out of a question what it mentions but does not ask about."""

import re
from collections.abc import Sequence
from itertools import takewhile

from bot.language.lazy_regex import regex
from bot.language.words.lexicon import JOINTS, Role, is_measure
from bot.language.words.segments import Segment, text_of
from criteria.hazards import Hazard, Level

_LEVELS = (Role.LEVEL, Role.NUMBERED_LEVEL)
_ASKING = {*_LEVELS, Role.CRITERIA}
_SAID = (Role.PLACE, Role.HAZARD, Role.OUTSIDE, Role.FIGURE, *_LEVELS)
_OF_THAT = ("の", "ほう", "方", "基準", "話", "こと", "やつ", "市", "町")
_PART_ENDS = regex("[。!?]|(?:ので|ため|けど|けれど|ですが|ますが|んだが)、?|[るたいだ]から、?")
_DONE_WITH = regex(
    "は(?:もう)?(?:[分わ]か(?:った|りました|って)|知って|承知|確認(?:済|でき|しました)|いい|[い要]らな|[い要]りません|不要|結構|けっこう|置いと|ともかく)"
    r"(?:[^か?、。\s]{0,9}?(?:ので|んで|けど|が、|ですが|。|、|\s|$)|[^か?、。\s]{0,5}から)"
)
_WHEN_CLOSED = regex(
    r"(?:になる|になります|になん|にすべき|です|ければならない)?(?:の?(?:でしょう)?(?:か|\?|$)|[^。、]{0,4}基準|のは(?:何|どの|なん))"
)
_FORECAST = regex("天気(?!図|予報で[い言]う|予報の区)|晴れ(?:る|ます)")
_LIFTING = regex(
    "解除の?(?:基準|条件|目安|たいみんぐ|タイミング)|(?:いつ|どうな|どう|下回|何[^。]{0,8})[^。]{0,12}解除(?!された)"
    "|解除(?:される|になる|する|され)の?(?:は|って|基準|条件)|(?:たら|れば)解除|解除(?:は|って)(?:いつ|何|どう|なん)"
)


def without_rejected(found: Sequence[Segment]) -> list[Segment]:
    """旭川じゃなくて稚内, 「風速18、いや22」, 「波は分かったので風を」, 雪以外. Positions are kept."""
    kept = list(found)
    for index, segment in enumerate(found):
        if segment.role is Role.NOT:
            for at in _replaced(kept, index):
                kept[at] = kept[at].as_role(Role.REJECTED)
        elif segment.role is Role.EXCEPT:
            for at in takewhile(lambda at: _is_listed(found[at]), range(index - 1, -1, -1)):
                role = Role.EXCLUDED if found[at].role is Role.HAZARD else Role.REJECTED
                kept[at] = kept[at].as_role(role) if found[at].role in _SAID else kept[at]
    for match in _DONE_WITH.finditer(text_of(found)):
        part = next(part for part in _parts(kept) if part[-1].end > match.start())
        since = max((each.end for each in part if each.text == "、" and each.end <= match.start()), default=0)
        done = [each for each in part if since <= each.start < match.start() and each.role in _SAID]
        others = {each.role for each in kept if each not in done}
        if others & {Role.HAZARD, Role.PLACE, *_LEVELS}:
            gone = [each for each in done if each.role in (*others, Role.FIGURE)]
            gone += [each for each in done if each.role in _LEVELS and Role.HAZARD in {each.role for each in gone}]
            kept = [each.as_role(Role.REJECTED) if each in gone else each for each in kept]
    return kept


def without_background(found: Sequence[Segment]) -> list[Segment]:
    """In 「今朝は強風で大変でした。波浪警報の基準は?」, only the second sentence asks anything."""
    parts = _parts(found)
    roles = [{each.role for each in part} for part in parts]
    asking = [
        part
        for part, own in zip(parts, roles, strict=True)
        if own & _ASKING and any(each.role is Role.HAZARD and not _only_measures(each, part) for each in part)
    ]
    if not asking:
        return list(found)
    kept = []
    for part, own in zip(parts, roles, strict=True):
        reported = Role.NOW in own and Role.CRITERIA not in own and part[0].start < asking[-1][0].start
        idle = not own & {Role.FIGURE, Role.ASKING} and (reported or not own & _ASKING)
        roles_gone = (Role.HAZARD, Role.NOW, Role.TODAY, Role.OUTSIDE, *_LEVELS) if idle else ()
        kept += [each.as_filler() if each.role in roles_gone else each for each in part]
    return kept


def outside_topics(found: Sequence[Segment]) -> list[str]:
    """Beside a real hazard, such a word may only say why the question is asked: 避難の判断に使うので."""
    on_the_subject = any(each.role in (Role.HAZARD, Role.NUMBERED_LEVEL) for each in found)
    topics = ["解除の基準"] if "解除" in text_of(found) and _LIFTING.search(text_of(found)) else []
    if _FORECAST.search(text_of(found)) and not any(each.role in (*_ASKING, Role.FIGURE) for each in found):
        topics.append("天気予報")
    for index, segment in enumerate(found):
        if segment.role not in (Role.OUTSIDE, Role.NUMBERED_LEVEL):
            continue
        around = [*found[max(index - 1, 0) : index], *found[index + 1 : index + 2]]
        asked = any(
            each.role in _LEVELS
            or (each.text in JOINTS and each.text != "、" and segment.word.label not in ("避難情報", "休校や運休"))
            for each in around
        )
        asked = asked or text_of(found[index + 1 : index + 3]).startswith(("の基準", "の注意報", "の警報"))
        asked = asked or (
            segment.word.label == "休校や運休" and _WHEN_CLOSED.match(text_of(found[index + 1 :])) is not None
        )
        asked = asked or (segment.word.label == "熱中症" and any(each.role is Role.FIGURE for each in found))
        reason = re.match("[^。、]{0,10}(?:ため|ので)", text_of(found[index + 1 :])) is not None
        if segment.role is Role.OUTSIDE and (asked or not (on_the_subject or reason)):
            topic = segment.word.label
            own_word = (
                topic in ("熱中症", "噴火") and topic not in segment.text and not re.search("[ぁ-ん]{3}", segment.text)
            )
            topics.append(f"{segment.text}({topic})" if own_word and topic not in topics else topic)
        elif segment.role is Role.NUMBERED_LEVEL and segment.word.level is Level.NONE:
            topics.append("警戒レベル1")
    return topics


def without_outside(found: Sequence[Segment], topics: Sequence[str]) -> list[Segment]:
    """The 警報 of 津波警報 is not a question about every other 警報."""
    if not set(topics) - {"警戒レベル1", "休校や運休"}:
        return list(found)
    kept, after_hazard, heat = [], False, any("熱中症" in each for each in topics)
    for segment in found:
        if heat and (segment.role is Role.FIGURE or Hazard.COLD in segment.word.hazards) and "低温" not in segment.text:
            segment = segment.as_filler()  # 気温36度 is no question about the cold
        after_hazard = segment.role is Role.HAZARD or (after_hazard and segment.role is not Role.OUTSIDE)
        numbered = segment.role is Role.NUMBERED_LEVEL and any(each.role is Role.HAZARD for each in found)
        stays = after_hazard or numbered or segment.role not in (*_LEVELS, Role.FIGURE)
        kept.append(segment if stays else segment.as_filler())
    return kept


def _parts(found: Sequence[Segment]) -> list[list[Segment]]:
    """Sentences, and the clauses that give a reason or a preamble."""
    ends = [match.end() for match in _PART_ENDS.finditer(text_of(found))]
    parts: dict[int, list[Segment]] = {}
    for segment in found:
        parts.setdefault(sum(end <= segment.start for end in ends), []).append(segment)
    return list(parts.values())


def _only_measures(segment: Segment, part: Sequence[Segment]) -> bool:
    follows = text_of([each for each in part if each.start >= segment.end])
    return is_measure(segment.text) and not re.match("の?(?:基準|注意報|警報)", follows)


def _is_listed(segment: Segment) -> bool:
    return segment.role in (Role.HAZARD, *_LEVELS) or segment.text in JOINTS[:2]


def _replaced(found: Sequence[Segment], index: int) -> list[int]:
    """Of each kind that follows the marker, the nearest one before it."""
    marker, before = found[index].text, text_of(found[:index])
    if (
        not re.search("な[くいかし]|くて", marker)
        and not re.search(r"[\W_あ]$", before)
        and marker[0] in "違ち"
        and not before.endswith("いや")
    ):
        return []  # 風雪と違う
    after = list(takewhile(lambda each: each.text != "?" and each.role is not Role.NOT, found[index + 1 :]))
    if marker == "じゃない" and after and after[0].text in ("か", "の", "です", "ですか", "っけ"):
        return []
    after = list(takewhile(lambda each: each.text not in ("。", "、"), _from_first_said(after)))
    sorry = re.match("す[みい]|ごめ|失礼", marker) and not re.search(r"でした|だった|です(?![かが])|\d", text_of(after))
    if (sorry and found[index - 1].role is not Role.NOT) or any(each.text == "も" for each in after):
        return []  # すみません、旭川も
    if marker.startswith("やっぱ") and not re.search("けど、?$|[、。 ]$", before):
        return []
    kinds = {_kind(each) for each in after if each.role in _SAID}
    kinds |= {Role.PLACE for each in found[index + 1 : index + 2] if each.role is Role.HERE}  # 旭川じゃなくてうち
    run = list(takewhile(lambda at: found[at].text != "?", range(index - 1, -1, -1)))
    denied = next((found[at] for at in run if found[at].role is not Role.GAP and found[at].text not in _OF_THAT), None)
    if "なく" in marker and (denied is None or denied.role not in _SAID):
        return []  # 24時間ではなく12時間の降雪
    nearest = [next((at for at in run if _kind(found[at]) is kind), None) for kind in kinds]
    return [at for at in nearest if at is not None]


def _from_first_said(found: Sequence[Segment]) -> Sequence[Segment]:
    return found[next((at for at, each in enumerate(found[:6]) if each.role in _SAID), len(found)) :]


def _kind(segment: Segment) -> Role:
    return {Role.NUMBERED_LEVEL: Role.LEVEL, Role.OUTSIDE: Role.HAZARD}.get(segment.role, segment.role)
