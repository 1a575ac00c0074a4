"""Which entries of the glossary a question asks for."""

import re
from collections.abc import Sequence

from bot.chat.questions.lexicon import Role, is_retired
from bot.chat.questions.segments import Segment, text_of

# Patterns are for folded text.
_WHAT = r"(?:何|なに|なん)(?=$|\W|[でだなねのそよか]|ぞ|や|じゃ)"
_DEFINE = re.compile(
    r"(?<![こあひ])とは(?!別|違|限|思|言|ちが)"
    rf"|(?:って|ちゃ|というの[はが]|ってのは|とゆうのは|て)(?:そもそも|一体|いったい|結局|、| )*{_WHAT}"
    rf"|意味|いみ|定義|用語|何それ|なにそれ|(?:何|なん)の(?:こと|単位|略)|どういう(?:こと|もの|やつ|状態|現象)|どんな(?:もの|やつ|状態|現象)"
    "|どのような(?:もの|こと|状態|現象)|(?:何|なん)[てと]読|読み方|よみかた|の説明|を説明|について説明|のこと(?:です|だ|で|\\?)|どう(?:やって)?(?:測|計算|求)"
)
_DIFFER = re.compile("違[いうっ]|ちが[いう]|区別|どっちが[上重]|どちらが[上重]|使い分け|同じ(?:もの|こと)")
_BETWEEN = (Role.PLACE, Role.CRITERIA, Role.FIGURE)
# Questions about the system as a whole, each with an entry of its own.
GENERAL = {
    "基準と発表": "(?:達し|超え|越え|こえ|満た|到達)[^。]{0,14}(?:必ず|かならず|絶対|自動|すぐ|即)"
    "|(?:必ず|絶対)[^。]{0,6}(?:出|発表)"
    "|(?:達し|超え|満たし)て(?:い?る|い?ない|た)のに|(?:達し|超え|満たさ)なくても|(?:予想|予報)で(?:も)?(?:出|発表)[^。]*(?:実測|観測)",
    "2026年5月の変更": "改正|改定|変更点|(?:名前|名称|何|なに|どこ)が(?:どう)?変わ|どう変わ"
    "|新(?:しい)?(?:制度|体系|防災気象情報)|5月から変わ",
    "注意報だけの現象": "注意報(?:しか|だけ|のみ)(?:が|の)?(?:ない|無い|現象|もの|やつ)"
    "|警報(?:が|の)(?:ない|無い)(?:現象|もの|やつ|の[はっ])",
    "警戒レベル": "れべる[1-5][^。]{0,12}(?:避難|逃げ|何をす|どうす|行動)|避難[^。]{0,10}(?:どの|何)れべる"
    "|(?:何|どの)れべる"
    "|(?:警報|注意報)[はっ]て?(?:警戒)?れべる(?:いくつ|何|なん|で[い言])",
    "陸上と海上": "陸上?と海上?[^。]{0,12}(?:[分わ]かれ|別れ)",
}
_GENERAL = {term: re.compile(pattern) for term, pattern in GENERAL.items()}
_LOOSELY = {"積雪": "積雪の深さ", "降雪": "降雪の深さ", "突風": "瞬間風速"}


def asked_terms(found: Sequence[Segment], text: str, *, placed: bool) -> tuple[str, ...]:
    """Beside a town, 「AとBの違い」 is about its criteria, unless A and B are technical terms."""
    terms = [term for term, pattern in _GENERAL.items() if pattern.search(text)]
    for pattern in (_DEFINE, _DIFFER):
        for match in pattern.finditer(text):
            run = _run_before(found, match.start())
            technical = [term for each in run if (term := _term_of(each))]
            hazards = [each for each in run if each.role is Role.HAZARD and not is_retired(each.word)]
            if any(each.role is Role.HAZARD for each in found):  # 高潮のレベルごとの違い
                technical = [each for each in technical if each != "警戒レベル"]
            if technical and (pattern is _DEFINE or not placed or len(technical) > 1):
                terms += technical
            elif hazards and not placed:
                terms += [each.word.hazards[0].term() for each in hazards]
            elif not any(each.role is Role.HAZARD for each in found) and (pattern is _DEFINE or not placed):
                terms += [each.word.level.term for each in run if each.role is Role.LEVEL and each.word.level]
                terms += ["警戒レベル" for each in run if each.role is Role.NUMBERED_LEVEL]
    return tuple(dict.fromkeys(terms))


def bare_terms(found: Sequence[Segment]) -> tuple[str, ...]:
    """A technical term with nothing else to go on is a request to explain it."""
    if any(each.word.topic == "強度並" for each in found):  # no sheet has a figure for it
        return ("強度並",)
    if any(each.role is Role.LEVEL or (each.role is Role.HAZARD and not each.word.topic) for each in found):
        return ()
    if "の目安" in text_of(found):
        return ()
    return tuple(dict.fromkeys(term for each in found if each.word.topic and (term := _term_of(each))))


def _term_of(segment: Segment) -> str:
    if segment.role not in (Role.TERM, Role.HAZARD) or is_retired(segment.word):
        return ""
    return segment.word.topic or _LOOSELY.get(segment.text, "")


def _run_before(found: Sequence[Segment], end: int) -> list[Segment]:
    """The words that a marker such as とは can refer to."""
    run: list[Segment] = []
    for segment in reversed([each for each in found if each.start < end]):
        if segment.role in _BETWEEN or segment.text in ("。", "?"):
            break
        run.append(segment)
    return run[::-1]
