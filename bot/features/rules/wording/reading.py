"""What the reader of rules assumed, asked, lacked or declined."""

from collections.abc import Iterable
from typing import NamedTuple

from bot.features.rules.reading.gaps import MissingTime, gap_in, hours_lacked
from bot.features.rules.reading.outcomes import (
    Ambiguity,
    Assumed,
    AssumedReading,
    Choice,
    Declined,
    Lack,
    Lacking,
    Why,
)
from bot.features.rules.wording.evidence import name_text
from bot.own_rules.meaning import (
    MOST_DEPTH,
    MOST_NAME_LENGTH,
    MOST_OUTCOME_LENGTH,
    MOST_RULES,
    MOST_RUNGS,
    MOST_TESTS,
    MOST_TEXT_LENGTH,
)
from bot.wording.phrases import lines


class _LackWords(NamedTuple):
    why: str
    wanted: str  # what belongs in the blank
    blank: str = "○○"  # what the words become


_ASSUMED = {
    Assumed.NO_GAUGE: "{words}には測る観測所がないため、判定に含めません",
    Assumed.LEFT_OUT: "「{words}」は、特別警報になっても数えません",
    Assumed.RENAMED: "「{words}」は、いまの名前の「{taken}」としました",
    Assumed.NEAREST: "「{words}」は、「{taken}」としました",
    Assumed.UNSEEN_RIVER: "「{words}」の氾濫の予報は受信記録がなく、名前は未確認です。気象庁の名前や対象の市町村と違うと判定できません",
    Assumed.UNSEEN_ZONE: "区域名「{words}」は未確認です。気象庁の名前と違うと判定できません",
    Assumed.ROUGHLY: "「{words}」に幅は持たせず、書かれた値で判定します",
    Assumed.DAILY_START: "「{words}」は毎日{taken}に数え直します",
    Assumed.MANUAL_START: "登録した時から数えます。作業のたびに管理者が /rules でリセットしてください",
    Assumed.MEAN_WIND: "瞬間風速ではなく10分間の平均です",
    Assumed.SNOW_DEPTH: "積雪は雪の深さです(新雪なら「降雪」)",
    Assumed.RESET: "数え直す条件は仮のものです",
    Assumed.DAYS_END_YESTERDAY: "前3日間・前30日間は当日を含みません",
    Assumed.WINDOW_HOLDS: "一度該当すると時間帯の終わりまで該当",
    Assumed.LIFTING: "下のレベルへの切り替えも解除とします",
    Assumed.ORDER: "重なれば「{taken}」を優先します",
    Assumed.SCHOOL_DAYS: "学校の休みは「7/21〜8/31を除く」と書き足すか、/rules で休止してください",
    Assumed.SHORTENED: f"対応は{MOST_OUTCOME_LENGTH}文字までのため、一部を省きました",
    Assumed.ASIDE: "「{words}」は、条件に含めていません",
}

_ASKED = {
    Ambiguity.SUCCESSOR: "「{words}」は、2026年5月の変更より前の名前です。いまの情報では次が近いと考えられますが、同じ基準とは限りません。判定に使うものを選んでください。",
    Ambiguity.PLACE: "「{words}」はどこのことですか?",
    Ambiguity.JOINT: "「{words}」は、両方そろったときですか、どちらかひとつでよいですか?",
    Ambiguity.GROUPING: "「{words}」は、どちらの組み合わせですか?",
    Ambiguity.NEGATION: "「{words}」は、どれも出ていないときですか、出ていないものがひとつでもあるときですか?",
    Ambiguity.ABSENCE: "「{words}」は、ほかの条件と組み合わせられません。「出ていない」として判定してよいですか?\nもともと出ていなかったときも該当します。",
    Ambiguity.EXTENT: "「{words}」は、すべてでそろったときですか、どこかひとつでよいですか?",
    Ambiguity.TOTAL: "「{words}」の合計は、いつ判定しますか?",
    Ambiguity.MEASURE: "「{words}」は、どの値のことですか?",
    Ambiguity.COMPARISON: "「{words}」は、どちら側で該当としますか?",
    Ambiguity.ROUNDING: "「{words}」は、観測の単位に直すと端数が出ます。次の値で判定してよいですか?",
    Ambiguity.HOUR: "「{words}」はどちらの時刻ですか?",
    Ambiguity.REMARK: "「{words}」は、補足ですか?\n補足なら、下を選んでください。この中に条件があっても、それは判定できません。",
    Ambiguity.SETTING: "「{words}」は、条件に含めますか?",
    Ambiguity.DAYS: "「{words}」は、どちらの意味ですか?",
    Ambiguity.ACTION: "「{words}」は、該当したときの対応ですか?\n対応なら、下を選んでください。この中に条件があっても、それは判定できません。",
}
_LACKS = {
    Lack.PLACE: _LackWords("どの市町村のことか分かりません。", "市町村名", "○○で"),
    Lack.KNOWN_PLACE: _LackWords(
        "「{words}」という市町村、地域、アメダス観測所は見つかりません。道路や自治体が独自に置いた観測所は使えません。",
        "市町村か観測所の名前",
    ),
    Lack.GAUGE: _LackWords("「{words}」には、その値を測るアメダス観測所がありません。", "ほかの市町村か観測所の名前"),
    Lack.FIGURE: _LackWords("「{words}」には、基準の値がひとつ必要です。", "基準(積雪10cm以上、風速10m以上など)"),
    Lack.MEASURE: _LackWords("「{words}」が何の値か分かりません。", "値の種類(1時間雨量、積雪、風速など)", "○○{words}"),
    Lack.LEVEL: _LackWords("「{words}」が注意報か警報か分かりません。", "「注意報」か「警報」", "{words}○○"),
    Lack.RULE: _LackWords(
        "「{words}」という独自基準は、このチャットにありません。先に /rule で作ることもできます。", "その条件"
    ),
    Lack.DATES: _LackWords("「{words}」がいつからいつまでか分かりません。", "日付(7/21、8/31など)", "{words}(○○〜○○)"),
    Lack.CONDITION: _LackWords("判定する条件が書かれていません。", "条件(暴風警報が出たら、など)"),
}
_LACKS_HOURS = {
    MissingTime.MOMENT: _LackWords("「{words}」が何時か分かりません。", "時刻(8時など)"),
    MissingTime.STRETCH: _LackWords(
        "「{words}」が何時から何時までか分かりません。", "時刻(8時、15時など)", "○○から○○まで"
    ),
    MissingTime.UNSAID: _LackWords("何時にお知らせするか分かりません。", "時刻(6時など)", "毎日○○に"),
}
_WHY = {
    Why.FORECAST: "予想や見込みは、早期注意情報と「警報級の見込み」のほかは判定できません",
    Why.DECISION: "人の判断は判定できません",
    Why.RIVER: "川の水位は取得していません",
    Why.EVACUATION: "避難情報は市町村が出すもので、取得していません",
    Why.KIKIKURU: "キキクルの危険度は取得していません",
    Why.CALENDAR: "行事などの予定は分かりません(曜日、日付、祝日を除くことは指定できます)",
    Why.GUST: "瞬間風速は判定できません(平均風速ならできます)",
    Why.DURATION: "続いた時間は「風速15m以上が30分続いたら」の形で、10分単位で48時間まで条件にできます",
    Why.COUNT: "数は「A、B、Cのうち2つ以上」「2市町村以上に」の形で、重ならないものだけ数えられます",
    Why.NEGATION: "否定や除外は「暴風警報が出ていなければ」「警報(波浪を除く)」の形だけ条件にできます",
    Why.ABSENCE: "時間帯の間ずっと起きないことは判定できません。「8時に出ていなければ」のように時刻で書いてください",
    Why.LIFTING: "解除は「暴風警報が解除されたら」のように、警報・注意報がすべて解除されることだけを、単独で条件にできます",
    Why.LIFTING_TIME: "解除の時刻は「10時までに解除されたら」の形で書いてください。時刻を書かない単独の基準なら、解除のときにお知らせします",
    Why.HISTORY: "それまでの経過は条件にできません",
    Why.OTHER_DATA: "この情報は取得していません",
    Why.SPAN: "この長さの合計は判定できません",
    Why.NO_SUCH_WARNING: "この名前の警報・注意報はありません",
    Why.IMPOSSIBLE: "ありえない値か単位です",
    Why.MIXED_TIMES: "時刻や曜日は基準全体にだけ付けられます。別々の基準に分けてください",
    Why.TIMED_RULE: "時刻や時間帯の決まった基準は、ほかの基準の条件にできません。名前の代わりに、その条件を書いてください",
    Why.HIDDEN_CONDITION: "対応の中に、判定できない時期や場面の条件があるようです",
    Why.CYCLE: "自分自身を条件に含むことになります",
    Why.UNREAD: "意味を読み取れません",
    Why.STAGES: "後の時刻の判定は、同じ日の、ひとつの条件の続きとしてだけ書けます。別々の基準に分けてください",
    Why.ORDER: "同時に該当したとき、どの対応になるか決められません。別々の基準に分けてください",
    Why.OUTCOME_TOO_LONG: f"対応は{MOST_OUTCOME_LENGTH}文字までです",
    Why.TOO_MANY_RUNGS: f"ひとつの基準に入る段階は{MOST_RUNGS}個までです",
    Why.NAME_TOO_LONG: f"名前は{MOST_NAME_LENGTH}文字までです",
    Why.TEXT_TOO_LONG: f"条件の文は{MOST_TEXT_LENGTH}文字までです",
    Why.NAMED_BY_ANOTHER: "この名前はほかの基準の条件に使われているため、時刻や時間帯を付けたり、解除の基準にしたりできません。別の名前にしてください",
    Why.TOO_DEEP: f"「かつ」「または」とほかの基準を重ねられるのは{MOST_DEPTH}段までです",
    Why.TOO_MANY_TESTS: f"ひとつの基準に入る条件は、ほかの基準の分も含めて{MOST_TESTS}個までです",
    Why.TOO_MANY_RULES: f"独自基準はひとつのチャットに{MOST_RULES}件までです。/rules で不要なものを削除してください",
}
_IN_A_FILE = {
    Lack.RULE: "「{words}」という独自基準は、この宛先の rules にありません。",
    Why.TOO_MANY_RULES: f"独自基準はひとつの宛先に{MOST_RULES}件までです。",
}


def assumption_notes(assumptions: Iterable[AssumedReading]) -> list[str]:
    """Words the assumptions. Those that differ only in their quoted words share a line."""
    alike: dict[tuple[Assumed, str], list[AssumedReading]] = {}
    for assumption in assumptions:
        alike.setdefault((assumption.what, assumption.taken), []).append(assumption)
    return [
        _ASSUMED[what].format(
            words=_quoted(assumption.words for assumption in own), taken=_quoted(assumption.taken for assumption in own)
        )
        for (what, _), own in alike.items()
    ]


def _quoted(texts: Iterable[str]) -> str:
    """Joins texts so that they can stand between one pair of brackets."""
    return "」「".join(dict.fromkeys(map(name_text, texts)))


def not_understood(outcome: Choice | Lacking | Declined, text: str, *, command: str = "") -> str:
    """Says why `text` is no rule yet and what to write, without buttons. `command` begins each line to copy."""
    match outcome:
        case Choice():
            rewritten = (
                f"・{name_text(option.label)}なら\n{command}{name_text(option.text)}" for option in outcome.options
            )
            return lines(question(outcome), *rewritten)
        case Lacking():
            return _lacking(outcome, " ".join(text.split()), command)
        case Declined():
            return _declined(outcome)


def not_understood_in_a_file(outcome: Choice | Lacking | Declined, text: str) -> str:
    """Says why a destination's rule was not read. It has no chat in which to give a command."""
    if isinstance(outcome, Lacking) and outcome.what is Lack.RULE:
        return _IN_A_FILE[Lack.RULE].format(words=name_text(outcome.words))
    if isinstance(outcome, Declined) and any(reason.why is Why.TOO_MANY_RULES for reason in outcome.reasons):
        return _IN_A_FILE[Why.TOO_MANY_RULES]
    return not_understood(outcome, text)


def question(choice: Choice) -> str:
    return _ASKED[choice.asked].format(words=name_text(choice.words))


def _lacking(lacking: Lacking, text: str, command: str) -> str:
    lack = _LACKS_HOURS[hours_lacked(lacking.words)] if lacking.what is Lack.HOUR else _LACKS[lacking.what]
    gap = gap_in(text, lacking)
    return lines(
        lack.why.format(words=name_text(lacking.words)),
        f"次の○○を{lack.wanted}に書き換えてください。",
        command + name_text(gap.before + lack.blank.format(words=gap.words) + gap.after),
    )


def _declined(declined: Declined) -> str:
    has_words = any(reason.words for reason in declined.reasons)
    return lines(
        *reasons(declined),
        "判定できる条件だけで書き直してください。" if has_words else None,
    )


def reasons(declined: Declined) -> list[str]:
    """Returns a line for each phrase, with all that is wrong with it."""
    by_phrase: dict[str, list[str]] = {}
    for reason in dict.fromkeys(declined.reasons):
        by_phrase.setdefault(reason.words, []).append(_WHY[reason.why])
    return [_reason(words, "。".join(whys)) for words, whys in by_phrase.items()]


def _reason(words: str, why: str) -> str:
    return f"・「{name_text(words)}」: {why}" if words else f"・{why}"
