"""Which part of the sheets a question about criteria asks for."""

import re
from collections.abc import Sequence

from bot.language.findings import Findings
from bot.language.lazy_regex import regex
from bot.language.places.mentions import Mention
from bot.language.request import Intent, Request
from bot.language.words.lexicon import Role
from bot.language.words.segments import Segment, roles_in

# Patterns are for folded text with its places blanked out.
_SOURCE = regex(
    "いつ(?:時点|現在|付|更新)|いつの(?:もの|やつ|基準|でーた|情報|版)|何年[^。]{0,6}(?:現在|時点|版|もの)|ど(?:[この]+|ちらの)気象台|基準は[^。]{0,10}改[定正]後の?(?:もの|です|で)|発表官署|出典|更新日|最終更新"
    "|pdf|原本|原典|元の?(?:資料|でーた)|url|りんく|どこ(?:で見|に[載の]っ|が(?:発表|出))|(?:誰|だれ)が(?:発表|出|決)|気象台はどこ|管轄|担当の気象台|(?:どの|何という)(?:区域|地方|地域)に|予報の区分|予報で[い言]う|の気象台で(?:合|あ|い|よ)"
    "|最新(?:の(?:もの|やつ|基準))?(?:です|な|か|\\?)"
)
_ORIGINAL = regex("pdf|原本|原典|表の(?:画像|写真)")
_SHOW_IT = regex("(?:pdf|原本|原典|画像|写真)[をがもで]?(?:見せ|みせ|見たい|みたい|送|出して|表示|ください|ほし|欲し)")
_WHERE_IS_IT = regex("どこ|url|りんく|いつ")
_TOWN = "(?:ところ|とこ|所|市町村|市|町|村|自治体|まち|地域|区域|街)"
_TOWNS = f"(?:の|{_TOWN})"
_EXTREME = regex(
    rf"(?:全国|日本)で?最[低高小大]|(?:最[低高小大]|[低高緩]い|大きい|小さい|厳しい|ゆるい|出[やに][すく]い)な?{_TOWNS}?(?:は|って)?(?:どこ|[市町村]は)"
    "|どこが[^。]{0,12}(?:[低高緩]い|厳しい|出[やに][すく]い)|基準値?[がは]最[低高小大]|(?:最[低高小大]値?)と(?:最[低高小大])"
)
_RANKS = regex(
    r"(?:あと|ほかに|他に)どこ|らんきんぐ|(?:[低高]い|小さい|大きい|厳しい|出やすい|少ない|多い)(?:方から|ほうから)?順|順位|番目|何位|べすと\d|とっぷ\d|[上下]位"
    rf"|(?:(?:未満|以下|以上|より[^。]{{0,16}}[低高し]い|同じ[^。]{{0,8}}|[m/sちる])(?:の|で出る|でなる)?|[なあ][いる]|なしの){_TOWN}(?:は|って|を|が|あ[るり])"
    r"|(?:他|ほか|よそ|全国|周り|まわり)の?[^。]{0,6}(?:比[べ較]|くらべ|より)|(?:全部|すべて|全て|各|全|\dつ?)の?(?:市町村?|町|自治体)"
    "|全国(?:的に|で)[^。]{0,4}(?:[低高]い|厳しい)(?:方|ほう)"
)
_FROM_TOP = regex("(?:高い|大きい|多い)(?:方から|ほうから|順)|とっぷ|上位|番目に(?:高|大き)")


def part_asked_for(request: Request, findings: Findings) -> Intent:
    """Any intent but the glossary's."""
    found, places, text = findings.words, findings.places, findings.text
    figures = bool(request.suppositions or request.claims)
    roles = roles_in(found)
    on_the_subject = bool(roles & {Role.HAZARD, Role.LEVEL, Role.NUMBERED_LEVEL})
    known = {each.places for each in places if each.places}
    supposing = figures and re.search("たら|なら|だと", text) and not _ranks_towns(text)
    in_order = _RANKS.search(text) if len(known) < 2 else len(known) > 2 and re.search("らんきんぐ|[いな]順|順位", text)
    if on_the_subject and in_order and not supposing:
        return Intent.RANKS_FROM_TOP if _FROM_TOP.search(text) else Intent.RANKS
    if figures:
        return Intent.CRITERIA
    districts = known and any(each.word.label == "予報区" for each in found)
    about_one_criterion = Role.HAZARD in roles and "基準" in text
    if _SHOW_IT.search(text) and _ORIGINAL.search(text):
        return Intent.ORIGINAL
    if _ORIGINAL.search(text) and Role.HAZARD not in roles and not _WHERE_IS_IT.search(text):
        return Intent.ORIGINAL
    if (_SOURCE.search(text) or districts) and not about_one_criterion:
        return Intent.SOURCE
    ends = roles & {Role.LOW, Role.HIGH}
    most = (
        Role.MOST in roles
        and (ends or Role.STRICT in roles)
        and not re.search("れべる|段階|[一1]番[高上]い?の?警報", text)
    )
    if len(known) != 1 and not re.search("どの(?:注意報|警報)|数字はどれ", text) and (most or _EXTREME.search(text)):
        return Intent.LOWEST if ends == {Role.LOW} else Intent.HIGHEST if ends == {Role.HIGH} else Intent.EXTREMES
    if (
        most and Role.HAZARD in roles and re.search("全国|日本|[道県府都]内|他|ほか|市町村", text)
    ):  # 稚内の大雪警報は全国でいちばん高い?
        return Intent.RANKS
    hinted = any(each.word.hazards and each.role is not Role.REJECTED for each in found)
    if (
        not on_the_subject
        and not hinted
        and known
        and re.search("違[いうっ]|ちが[いう]|比[べ較]|くらべ|同じ|差|異な", text)
    ):
        return Intent.DIFFERENCES
    if (
        roles & {Role.WHOLE, Role.CRITERIA}
        and not on_the_subject
        and not hinted
        and not roles & {Role.OUTSIDE, Role.TERM}
    ):
        lost = Role.WHOLE not in roles and _asks_for_something_unknown(found, places, text)
        return Intent.CRITERIA if lost else Intent.WHOLE_SHEET
    return Intent.CRITERIA


def _ranks_towns(text: str) -> bool:
    return re.search(rf"{_TOWNS}(?:は|って)(?:どこ|ある)", text) is not None


def _asks_for_something_unknown(found: Sequence[Segment], places: Sequence[Mention], text: str) -> bool:
    """「稚内の紫外線の基準」 should hear that it was not understood, not get the whole sheet."""
    return any(
        each.role is Role.UNKNOWN
        and not any(place.start <= each.start < place.end for place in places)
        and re.search("[^ぁ-ん]{2}", each.text)
        and re.match("の?(?:基準|条件|きじゅん)|(?:は|って)(?:何|なん|いく|ど)", text[each.end :])
        for each in found
    )
