"""Which entries of the glossary a question asks for."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from bot.language.findings import Findings
from bot.language.lazy_regex import regex
from bot.language.request import RANKINGS, Intent, Request, Want
from bot.language.words.lexicon import Role, is_retired
from bot.language.words.segments import Segment, roles_in, text_of
from bot.places.area import Place
from criteria.hazards import WIND_HAZARDS, Hazard

# Patterns are for folded text.
_WHAT = r"(?:何|なに|なん)(?=$|\W|[でだなねのそよか]|ぞ|や|じゃ)"
_DEFINE = regex(
    r"(?<![こあひ])とは(?!別|違|限|思|言|ちが)"
    rf"|(?:って|ちゃ|というの[はが]|ってのは|とゆうのは|て)(?:そもそも|一体|いったい|結局|、| )*{_WHAT}"
    rf"|意味|いみ|定義|用語|何を[表示指]|何それ|なにそれ|(?:何|なん)の(?:こと|単位|略)|どういう(?:こと|もの|やつ|状態|現象)|どんな(?:もの|やつ|状態|現象)"
    "|どのような(?:もの|こと|状態|現象)|(?:何|なん)[てと]読|読み方|よみかた|の説明|を説明|について説明|のこと(?:です|だ|で|\\?)|どう(?:やって)?(?:測|計算|求)"
)
_DIFFER = regex(
    "違[いうっ]|ちが[いう]|区別|ど(?:っち|ちら)(?:が|より)[上下重]|何が変わる|使い分け|同じ(?:もの|こと|\\?|ですか)"
)
_BETWEEN = (Role.PLACE, Role.CRITERIA, Role.FIGURE)
_MOST_ASKED = 6
_TERMLESS = (Intent.SUBSCRIBE, Intent.UNSUBSCRIBE, Intent.HELP, Intent.THANKS, Intent.HISTORY)
# Questions about the system as a whole, each with an entry of its own.
GENERAL = {
    "基準と発表": "(?:達し|超え|越え|こえ|満た|到達)[^。]{0,14}(?:必ず|かならず|絶対|自動|すぐ|即)"
    "|(?:必ず|絶対)[^。]{0,6}(?:出|発表)"
    "|(?:達し|超え|満たし)て(?:い?る|い?ない|た)のに|(?:達し|超え|満たさ)なくても|(?:予想|予報)で(?:も)?(?:出|発表)[^。]*(?:実測|観測)"
    "|(?:未満|なければ|なかったら|届かな)[^。]{0,12}(?:出な|でな|出ませ)"
    "|のに[^。]{0,14}(?:出な|出ま|出て|出た|でな|発表され)",
    "2026年5月の変更": "改正|改定|変更点|(?:名前|名称|何|なに|どこ)が(?:どう)?変わ(?:った|りました|って)"
    "|どう変わ(?:った|りました)"
    "|新(?:しい)?(?:制度|体系|防災気象情報)|5月から変わ"
    "|5月に[^。]{0,3}変わ|[報1-5](?:って|は)(?:以?前|昔|今まで|これまで)の(?:何|なに|どれ)",
    "注意報だけの現象": "注意報(?:しか|だけ|のみ)(?:が|の)?(?:ない|無い|現象|もの|やつ|\\?|なの|ですか)"
    "|警報(?:が|の)(?:ない|無い)(?:現象|もの|やつ|の[はっ])",
    "警戒レベル": "れべる[1-5][^。]{0,12}(?:避難|逃げ|何をす|どうす|行動)|避難[^。]{0,10}(?:どの|何)れべる"
    "|(?:何|どの)れべる"
    "|(?:警報|注意報)[はっ]て?(?:警戒)?れべる(?:いくつ|何|なん|で[い言])",
    "基準の決め方": "(?:なぜ|なんで(?!す)|どうして)[^。]{0,20}(?:基準|[低高]い|違)"
    "|(?:[低高]い|違う|ちがう|基準)の?は(?:なぜ|なんで|どうして)"
    "|基準[^。]{0,12}違[^。]{0,16}(?:なぜ|どうして)|(?:全国|どこでも|どの町も)で?(?:同じ|共通|一律)"
    "|基準の(?:根拠|理由|決め方)|どう(?:やって)?決[まめ]",
    "目安": "目安[^。]{0,8}(?:なぜ|なんで|どうして|理由)|(?:なぜ|なんで|どうして)[^。]{0,12}目安"
    "|[二2]つ(?:書いて|ある|載って)|風向き?(?:で|によ)",
    "基準なし": "基準が(?:ない|無い)の(?:は|って)(?:なぜ|なんで|どうして)"
    "|(?:なぜ|なんで|どうして)[^。]{0,12}基準が(?:ない|無い)",
    "数値のない基準": "数[字値]の?(?:基準)?が(?:ない|無い|決まってい?ない)(?:注意報|警報|もの|の|やつ)",
    "観測所": "どの(?:あめだす|観測所|地点)|どこの(?:あめだす|観測所|値|観測|風)|どこで(?:測|観測)",
    "有義波高": "波浪[^。]{0,12}(?:[一1]番|いちばん)高い波|有義波高[^。]{0,10}(?:最大|実際)",
    "突風": "突風の?(?:注意報|警報)",
    "平均風速": "(?:報|基準)[はっ]て?瞬間(?:風速)?(?:ですか|\\?|なの|のこと)"
    "|平均[^。\\d]{0,10}瞬間[^。\\d]{0,6}(?:か|\\?|どっち)"
    "|瞬間[^。\\d]{0,10}平均[^。\\d]{0,6}(?:か|\\?|どっち)",
    "風速の換算": "(?:時速|のっと|kt|km/h)[にでだ]?(?:直|なお|換算|すると|したら|いうと|言うと|と?(?:何|なん"
    "|いく))|(?:何|なん)のっと",
    "霜の時期": "霜[^。]{0,16}(?:何月|いつから|いつまで|時期|期間|季節|いつ頃|いつごろ|冬も|冬でも|真冬)",
    "50年に一度": "50年に[1一]度[^。]{0,8}(?:何|なん|どの|どれ|いく|具体)",
    "降雪の深さ": "(?:積雪|積もって)[^。]{0,20}(?:それとも|ではなく|じゃなく)[^。]{0,8}降"
    "|大雪[^。]{0,16}積雪の?(?:こと|ですか|なの)",
    "陸上と海上": "陸上?と海上?[^。]{0,12}(?:[分わ]かれ|別れ)"
    "|(?:海峡|海上)」?(?:って|とは|という)[^。\\d]{0,8}(?:のこと|どこ|何\\W|なに\\W)",
}
_GENERAL = {term: regex(pattern) for term, pattern in GENERAL.items()}
_LOOSELY = {"積雪": "積雪の深さ", "降雪": "降雪の深さ", "突風": "瞬間風速"}


def with_terms(request: Request, findings: Findings) -> Request:
    """A question with terms and no town is the glossary's. It keeps its wants if figures would add to the answer."""
    if request.intent in _TERMLESS:
        return request
    found, text = findings.words, findings.text
    placed = any(each.places for each in findings.places)
    terms, roles = _asked_terms(found, text, placed=placed), roles_in(found)
    hazards = [each for each in found if each.role is Role.HAZARD]
    if request.suppositions:
        return replace(request, terms=tuple(each for each in terms if each not in ("警戒レベル", "平均風速")))
    if "目安" in terms and not request.wants:
        return replace(request, intent=Intent.GLOSSARY, terms=terms)
    if "陸上と海上" in terms and placed and not request.wants:
        request = replace(request, wants=tuple(map(Want, (*WIND_HAZARDS, Hazard.FOG))))
    if placed and not request.wants and any(each.word.label == "別紙" for each in found):
        return replace(request, intent=Intent.SOURCE, terms=("別紙",))
    if request.claims or (request.intent in (Intent.SOURCE, Intent.DIFFERENCES) and (placed or "この基準" in text)):
        return replace(request, terms=terms)
    if request.intent in RANKINGS and (set(terms) <= set(GENERAL) or Role.CRITERIA in roles):
        return replace(request, terms=tuple(each for each in terms if each in GENERAL))
    if not terms:
        bare = not placed and ("強度並" in text or not roles & {Role.CRITERIA, Role.NOW, Role.TODAY})
        terms = _bare_terms(found) if bare else ()
        return replace(request, intent=Intent.GLOSSARY, wants=(), terms=terms) if terms else request
    general = set(terms) & set(GENERAL)
    explains_a_sheet = not general or general & {"目安", "陸上と海上"} or set(terms) == {"警戒レベル"}
    if placed and request.wants and (hazards or explains_a_sheet):
        return replace(request, intent=Intent.CRITERIA, terms=terms)
    figures = Role.CRITERIA in roles or "の値" in text or not all(each.word.label for each in hazards)
    wants = request.wants if (hazards or "風向" in text) and figures and request.intent not in RANKINGS else ()
    return replace(request, intent=Intent.GLOSSARY, wants=wants, terms=terms)


def _asked_terms(found: Sequence[Segment], text: str, *, placed: bool) -> tuple[str, ...]:
    """Beside a town, 「AとBの違い」 is about its criteria, unless A and B are technical terms."""
    terms = [term for term, pattern in _GENERAL.items() if pattern.search(text)]
    plain = not any(each.role in (Role.LEVEL, Role.CRITERIA, Role.FIGURE) for each in found)
    if plain and not placed and not _DIFFER.search(text):
        terms += [term for each in found if text.startswith("って", each.end) and (term := _term_of(each))]
    if "基準の決め方" in terms and any(each.meaning and each.meaning.station for each in found):
        terms.append("目安")
    if "目安" in terms or "基準なし" in terms:  # these say why
        terms = [each for each in terms if each != "基準の決め方"]
    for pattern in (_DEFINE, _DIFFER):
        for match in islice(pattern.finditer(text), _MOST_ASKED):
            run = _run_before(found, match.start())
            technical = [term for each in run if (term := _term_of(each))]
            hazards = [each for each in run if each.role is Role.HAZARD and not is_retired(each.word)]
            if Role.HAZARD in roles_in(found):  # 高潮のレベルごとの違い
                technical = [each for each in technical if each != "警戒レベル"]
            technical += [e.word.label for e in found if e.word.label == "基準なし"]
            defines = pattern is _DEFINE
            of_warnings = not placed and (defines or len(hazards) > 1 or Role.LEVEL in roles_in(run))
            within_a_town = len({each.word.hazards for each in hazards}) > 1 and len(_towns(found)) == 1
            if technical and (defines or not placed or len(technical) > 1):
                terms += technical
            elif hazards and (of_warnings or within_a_town):
                terms += [each.word.hazards[0].term() for each in hazards]
            elif Role.HAZARD not in roles_in(found) and (defines or not placed):
                run = run if placed or defines else list(found)
                terms += [each.word.level.term for each in run if each.role is Role.LEVEL and each.word.level]
                terms += ["警戒レベル" for each in run if each.role is Role.NUMBERED_LEVEL]
    return tuple(dict.fromkeys(terms))


def _bare_terms(found: Sequence[Segment]) -> tuple[str, ...]:
    """A technical term with nothing else to go on is a request to explain it."""
    if any(each.word.label == "強度並" for each in found):  # no sheet has a figure for it
        return ("強度並",)
    if any(each.role is Role.LEVEL or (each.role is Role.HAZARD and not each.word.label) for each in found):
        return ()
    if "の目安" in text_of(found):
        return ()
    return tuple(dict.fromkeys(term for each in found if each.word.label and (term := _term_of(each))))


def _towns(found: Sequence[Segment]) -> set[tuple[Place, ...]]:
    return {each.meaning.places for each in found if each.meaning}


def _term_of(segment: Segment) -> str:
    if segment.role not in (Role.TERM, Role.HAZARD) or is_retired(segment.word):
        return ""
    return segment.word.label or _LOOSELY.get(segment.text, "")


def _run_before(found: Sequence[Segment], end: int) -> list[Segment]:
    """The words that a marker such as とは can refer to."""
    run: list[Segment] = []
    for segment in reversed([each for each in found if each.start < end]):
        of_term = any(
            each.word.label and 0 <= segment.start - each.end <= 2 for each in found
        )  # 目安と基準, 有義波高6m
        if (segment.role in _BETWEEN and not (of_term and not run[5:])) or segment.text in ("。", "?"):
            break
        run.append(segment)
    return run[::-1]
