"""What kind of question it is."""

import re
from collections.abc import Sequence

from bot.chat.questions.lexicon import Role, is_retired
from bot.chat.questions.mentions import Mention
from bot.chat.questions.segments import Segment
from bot.chat.request import Intent


def terms_of(found: Sequence[Segment], *, explicit: bool) -> tuple[str, ...]:
    terms = [
        s.word.topic for s in found if s.role in (Role.TERM, Role.HAZARD) and s.word.topic and not is_retired(s.word)
    ]
    if explicit and not terms and not any(each.role is Role.HAZARD for each in found):
        terms += [each.word.level.term for each in found if each.role is Role.LEVEL and each.word.level]
        terms += ["警戒レベル" for each in found if each.role is Role.NUMBERED_LEVEL]
    if explicit and not terms:
        terms += [{"積雪": "積雪の深さ", "降雪": "降雪の深さ"}[s.text] for s in found if s.text in ("積雪", "降雪")]
    return tuple(dict.fromkeys(terms))


def intent_of(
    roles: set[Role], found: Sequence[Segment], places: Sequence[Mention], supposed: bool, terms: bool, text: str
) -> Intent:
    topical = bool({each.role for each in found} & {Role.HAZARD, Role.LEVEL, Role.NUMBERED_LEVEL})
    known = [each for each in places if each.places]
    for role, intent in (
        (Role.UNSUBSCRIBE, Intent.UNSUBSCRIBE),
        (Role.SUBSCRIBE, Intent.SUBSCRIBE),
        (Role.HELP, Intent.HELP),
    ):
        if role in roles and Role.CRITERIA not in roles:
            return intent
    if Role.THANKS in roles and not topical and not known:
        return Intent.THANKS
    if supposed:
        return Intent.CRITERIA
    if re.search(
        "いつ時点|いつ現在|いつの(?:もの|基準|でーた|情報)|どこの気象台|どの気象台|発表官署|出典|更新日", text
    ):
        return Intent.SOURCE
    bare = all(each.word.topic or each.role not in (Role.HAZARD, Role.LEVEL) for each in found)
    if terms and not places and "強度並" in text and "基準" not in text:  # no sheet has a figure for it
        return Intent.GLOSSARY
    if terms and not known and (Role.MEANING in roles or (bare and not roles & {Role.CRITERIA, Role.NOW, Role.MOST})):
        return Intent.GLOSSARY
    extreme = re.search(
        r"(?:全国|日本)で?最[低高小大]|(?:最[低高小大]|[低高]い|大きい|小さい)(?:な)?(?:の|ところ|所|市|町|自治体|まち)?(?:は|って)?(?:どこ|[市町]は)",
        text,
    )
    if topical and not places and re.search("比較|比べ", text) and re.search(r"\d|全[部て国]|各|ほか|他", text):
        return Intent.EXTREMES
    if len(known) != 1 and (Role.MOST in roles or extreme) and roles & {Role.LOW, Role.HIGH, Role.STRICT, Role.MOST}:
        ends = roles & {Role.LOW, Role.HIGH}
        return Intent.LOWEST if ends == {Role.LOW} else Intent.HIGHEST if ends == {Role.HIGH} else Intent.EXTREMES
    if Role.HISTORY in roles and Role.CRITERIA not in roles:
        return Intent.HISTORY
    how_is_it = re.search(r"どう(?:です|かな|なって|\?|$)", text) and not topical
    about_criteria = Role.CRITERIA in roles or "目安" in text
    if Role.EXCEEDING in roles or (not about_criteria and (Role.NOW in roles or (how_is_it and places))):
        return Intent.NOW
    hinted = any(each.word.hazards for each in found)
    if not topical and not hinted and roles & {Role.WHOLE, Role.CRITERIA} and Role.OUTSIDE not in roles and not terms:
        return (
            Intent.CRITERIA
            if Role.WHOLE not in roles and _asks_for_something_unknown(found, places)
            else Intent.WHOLE_SHEET
        )
    return Intent.CRITERIA


def _asks_for_something_unknown(found: Sequence[Segment], places: Sequence[Mention]) -> bool:
    """「稚内の紫外線の基準」 should hear that it was not understood, not get the whole sheet."""
    stray = [
        each for each in found if each.role is Role.UNKNOWN and not any(m.start <= each.start < m.end for m in places)
    ]
    return any(re.search("[^ぁ-ん]{2}", each.text) for each in stray)
