"""Talk about the weather, and even about warnings, is the group's own. A question about a criterion is not."""

import re
from collections.abc import Sequence

from bot.chat.questions.lexicon import Role
from bot.chat.questions.mentions import Mention
from bot.chat.questions.segments import Segment
from bot.chat.request import Intent, Request


def is_for_the_bot(
    request: Request, mentions: Sequence[Mention], found: Sequence[Segment], roles: set[Role], text: str
) -> bool:
    placed = any(each.places and (not each.weak or each.start == 0) for each in mentions)
    ending = re.search(r"(?:基準値?|きじゅん|条件|全部|一覧|とは|は|って|[いた]ら|だと|なら|の|か)[ 。.!]*$", text)
    asks = (
        Role.ASKING in roles
        or bool(re.search(r"\?|いく[つら]|なんぼ|どんだけ", text))
        or bool(ending)
        or Role.MEANING in roles
    )
    levelled = bool(roles & {Role.LEVEL, Role.NUMBERED_LEVEL})
    plain = not any(each.role is Role.UNKNOWN for each in found)
    if request.suppositions:
        supposing = re.search("だと|たら|なら|れば|場合", text)
        hypothetical = placed and plain and supposing is not None and Role.NOW not in roles
        return asks and (hypothetical or Role.CRITERIA in roles or (levelled and (plain or supposing is not None)))
    criterion_word = re.search("基準|規準|きじゅん|しきい|閾値|の目安", text) is not None
    if any(each.role is Role.UNKNOWN and text.startswith(("の基準", "基準"), each.end) for each in found) and not (
        levelled and Role.HAZARD in roles
    ):
        return False  # 雪の日の時間外手当の基準
    match request.intent:
        case Intent.CRITERIA if (
            request.wants
            and roles & {Role.HAZARD, Role.LEVEL, Role.NUMBERED_LEVEL}
            and (levelled or Role.OUTSIDE not in roles)
        ):
            terse = placed and plain and not re.search("[ぁ-ん]", re.sub("なだれ|の", "", text)) and criterion_word
            if criterion_word:
                return asks or terse
            return levelled and (
                (bool(roles & {Role.CRITERIA, Role.MEANING}) and (asks or plain))
                or (placed and plain and _only_names(found))
            )
        case Intent.CRITERIA:
            return asks and placed and criterion_word and Role.OUTSIDE in roles
        case Intent.WHOLE_SHEET:
            return asks and criterion_word and placed and plain
        case Intent.LOWEST | Intent.HIGHEST | Intent.EXTREMES:
            return (asks or plain) and criterion_word and bool(request.wants)
        case Intent.GLOSSARY:
            return Role.MEANING in roles and plain
        case Intent.NOW:
            return asks and placed and plain and re.search("(?:いま|今|現在)(?:は|の)?(?:どう|状況)", text) is not None
    return False


def _only_names(found: Sequence[Segment]) -> bool:
    """As in 「稚内の強風注意報は?」, with no verb that would make it talk about today."""
    joints = ("の", "は", "って", "を", "と", "ください", " ", "、", "・")
    return all(each.role not in (Role.FILLER, Role.GAP) or each.text in joints for each in found)
