"""Talk about the weather, and even about warnings, is the group's own. A question about a criterion is not."""

import re
from collections.abc import Sequence

from bot.language.clauses import Draft
from bot.language.lazy_regex import regex
from bot.language.request import RANKINGS, Intent
from bot.language.words.lexicon import Role
from bot.language.words.segments import Segment, roles_in

# Patterns are for folded text.
_ASKS = regex(
    r"\?|教え[てれ]|おしえて|ご教示|知りたい|しりたい|見せて|出して$|お願いいたします|確認しておきたい|でしたよね|意味が[分わ]から|ど[のれん][くぐ]らい(?:で[出で]る)?$|[分わ]から[ずなん]|どういう意味|どうなっ[とて][るま]|見たい|一覧(?:を)?ください|確認(?:させて|したい|お願い)|いく[つら]|なんぼ|どんだけ|ほしい|欲しい|失念|忘れ(?:まし|た|ちゃ)|[分わ]かる[人方]|知ってる[人方]"
    r"|(?:基準値?|きじゅん|条件|全部|一覧|とは|は|って|[いたっ]ら|だと|なら|から|の|か|かい|かね|け|かな|でしょう|だろう?|べ|何|なに|お願い(?:します)?"
    r"|比べて|くらべて|比較|どこ|どれ|どっち.{0,3}|(?:何|なん)\w{1,5})[ 。.!ー〜]*$|(?:ます|です|でしょう"
    r"|ません)か[。 ]"
)
_CRITERION = regex("基準|規準|きじゅん|しきい|閾値|の目安|[がる]目安|報の指標|報の(?:らいん|境目|ぼーだー)")
_OWN_CRITERION = regex(
    "(?:参集|配備|招集|召集|出動|休校|休園|中止|出港|出漁|除雪|避難|手当|運休|欠航|待機|開設|判断)の?基準"
)
_HOW_MUCH = regex(
    "(?:何|なん)(?:m|めーと|めーた|せんち|cm|みり|mm|度|ど|°|%|ぱー|へくと|hpa|のっと|時間前|時間で)|数[値字]|条件|しきい|閾値"
    "|(?:いくつ|いくら|なんぼ|ど[のれん][くぐ]らい|どの程度|どれだけ|どんだけ)(?!い[まる]|続|で解除|かか|の人|出て|前)"
    "|(?:どういう|どんな|どのような)(?:とき|時|場合|台風|状況)|報(?:が出る|になる)(?:気温|風速|湿度|波|雪|雨量|視程)|どうな(?:ったら|ると)|いつ(?:出る|でる|発表され)[の?ん]"
)
_ABOUT_THE_NAME = regex(
    "なくな|無くな|廃止|(?:何|なに|どう)(?:に)?(?:なっ|変わっ)た|何になっ|(?:って|は|に.{0,6})(?:ある|あり|ない|無い)|名前|名称"
)
_STATES = regex("ます|ました|です|[たるいねよ][。! ]*$|超|越|到達|変更|見直|確認|共有|更新")
_OF_PEOPLE = regex("誰|だれ|何人|何名|出勤|集合|参集|休校|休み|中止|連絡|どうし(?:ます|よう)|どうする")


def is_for_the_bot(draft: Draft) -> bool:
    request, mentions, _ = draft.clauses[0]
    found, text = draft.findings.words, draft.findings.text
    misnamed = any("台風" not in each.name for each in draft.misnomers)
    roles = roles_in(found)
    placed = any(each.places and (not each.weak or each.start == 0) for each in mentions)
    asks, criterion = bool(_ASKS.search(text)), bool(_CRITERION.search(text))
    levelled = bool(roles & {Role.LEVEL, Role.NUMBERED_LEVEL}) or misnamed
    plain = Role.UNKNOWN not in roles_in(found)
    named = levelled and Role.HAZARD in roles
    of_something_else = any(e.role is Role.UNKNOWN and text.startswith(("の基準", "基準"), e.end) for e in found)
    if (_OWN_CRITERION.search(text) and not re.search("(?:警報|注意報)の(?:発表)?基準", text)) or (
        of_something_else and not named
    ):
        return False  # 雪の日の時間外手当の基準
    if _OF_PEOPLE.search(text) and not criterion and not _HOW_MUCH.search(text):
        return False
    if request.claims:
        return asks and (levelled or criterion)
    if request.suppositions:
        supposing = re.search("だと|たら|なら|れば|場合", text) is not None
        hypothetical = placed and plain and supposing and not roles & {Role.NOW, Role.TODAY}
        return asks and (hypothetical or criterion or (levelled and (Role.NOW not in roles or supposing)))
    match request.intent:
        case Intent.CRITERIA if (
            request.wants
            and (levelled or Role.HAZARD in roles or (placed and criterion))
            and (levelled or Role.OUTSIDE not in roles)
        ):
            if criterion or (
                (plain or named)
                and re.search("(?:いくつ|何m|何めーとる|何せんち|何度|報はどこ)から|くらいで[出で]る", text)
            ):
                return asks or ((placed or named) and plain and not _STATES.search(text))
            wonders = _HOW_MUCH.search(text) or request.terms or (misnamed and _ABOUT_THE_NAME.search(text))
            differs = named and re.search("違[いう]|ちが[いう]|比べ|くらべ|比較", text)
            return levelled and (
                bool((wonders or differs) and (asks or plain)) or (placed and plain and _only_names(found))
            )
        case Intent.CRITERIA:
            return asks and placed and criterion and Role.OUTSIDE in roles
        case Intent.WHOLE_SHEET | Intent.DIFFERENCES:
            return asks and criterion and plain and (placed or Role.WHOLE in roles)
        case ranking if ranking in RANKINGS:
            return (asks or plain) and (criterion or (named and plain)) and bool(request.wants)
        case Intent.GLOSSARY:
            return (
                asks
                and bool(re.search("とは|何|なに|なん|意味|違|ちが|どういう|基準", text))
                and (plain or levelled or Role.HAZARD in roles)
            )
        case Intent.NOW:
            return asks and placed and plain and re.search("(?:いま|今|現在)(?:は|の)?(?:どう|状況)", text) is not None
    return False


def _only_names(found: Sequence[Segment]) -> bool:
    """As in 「稚内の強風注意報は?」, with no verb that would make it talk about today."""
    joints = ("の", "は", "って", "を", "と", "ください", " ", "、", "・")
    return all(each.role not in (Role.FILLER, Role.GAP, Role.NOW) or each.text in joints for each in found)
