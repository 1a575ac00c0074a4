"""The replies to /rule and /rules, and to their buttons."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta

from bot.features.rules.facts.spelling import Spelling
from bot.features.rules.facts.states import RuleState
from bot.features.rules.facts.vocabulary import Reach
from bot.features.rules.reading.outcomes import AssumedReading, Choice, Declined, Lacking
from bot.features.rules.wording import notes, reading, states
from bot.features.rules.wording.evidence import LABEL, MARK, name_text
from bot.features.rules.wording.meaning import said_back, to_copy
from bot.own_rules.meaning import MOST_RULES, Named, OwnRule, tests_of
from bot.store.own_rules.drafts import DRAFT_KEPT
from bot.wording import examples
from bot.wording.phrases import lines, paragraphs

SET = "登録"
UNDO = "元に戻す"
PRESS_TO_SET = "まだ登録していません。この読み方でよければ、管理者が「登録」を押してください。"
SET_IN_A_CHAT = "ここでは登録しません。登録するには、同じ文をチャットで送ってください。"
ALREADY_SET = "この内容ですでに登録されています。一覧: /rules"
CHANGED_MEANWHILE = "確認のあとで、同じ名前の基準が変わりました。もう一度確認してください。"
ALREADY_DELETED = "その独自基準は、すでに削除されています。一覧: /rules"
EXPIRED = (
    f"このボタンは期限切れです({DRAFT_KEPT // timedelta(hours=1)}時間まで)。何も変更していません。"
    "/rule をもう一度送ってください。いまの一覧: /rules"
)
COMMAND = "/rule "
_EXAMPLE = f"/rule 休校: 朝6時に{examples.TOWN}に暴風警報が出ていたら"
_LONGEST_LABEL = 16
NO_RULES = lines("このチャットに独自基準はありません。", f"例: {_EXAMPLE}", "書き方: /rule")


def help_text() -> str:
    return paragraphs(
        lines(
            "休校や除雪など、独自の基準に該当したらお知らせします。",
            "「/rule 名前: 条件」と送ると、読み方を確認してから登録できます。",
        ),
        lines(
            _EXAMPLE,
            f"/rule 除雪: {examples.TOWN}で12時間の降雪が10cm以上",
            f"/rule 朝の状況: 毎朝6時に{examples.TOWN}の状況を",
        ),
        lines(
            "書けるもの: 警報・注意報とその解除、気象防災速報、風速、雨量、降雪、積雪、気温、湿度、時刻、曜日、期間、ほかの基準の名前",
            "書けないもの: 予想、川の水位、キキクル、避難情報、人の判断",
        ),
        f"一覧と削除: /rules({MOST_RULES}件まで)",
    )


def offer(
    shown: Sequence[RuleState], assumptions: Iterable[AssumedReading], reach: Reach, spelling: Spelling, now: datetime
) -> str:
    noted = [*reading.assumption_notes(assumptions), *notes.reach_notes(reach)]
    noted += notes.cautions([state.rule for state in shown])
    is_ladder = len(shown) > 1
    parts = [
        lines(f"■{name_text(state.rule.name)}" if is_ladder else None, said_back(state.rule, spelling))
        for state in shown
    ]
    standings = [states.standing(state, now) for state in shown]
    if is_ladder:
        parts, standings = [lines(*pair) for pair in zip(parts, standings, strict=True)], []
    return paragraphs(
        f"{_names(state.rule.name for state in shown)}を、次のように読みました。",
        *parts,
        lines("補足", *(f"・{note}" for note in noted)) if noted else None,
        *standings,
    )


def replacing(replaced: Sequence[OwnRule], renewed: Sequence[str], spelling: Spelling) -> str:
    """Warns of what is replaced. The `renewed` rules name a replaced one, and take its new condition."""
    return lines(
        *(
            f"⚠️ 同じ名前の{_names([rule.name])}を置き換えます。いまの内容: {said_back(rule, spelling)}"
            for rule in replaced
        ),
        f"これを使う{_names(renewed)}も、新しい条件になります。" if renewed else None,
    )


def was_set(shown: Sequence[RuleState], now: datetime, *, thread: int | None, asked_in: int | None) -> str:
    where = "もとのトピック" if thread != asked_in else "このトピック" if thread else "このチャット"
    return paragraphs(
        f"独自基準{_names(state.rule.name for state in shown)}を登録しました。",
        *(
            lines(
                f"■{name_text(state.rule.name)}" if len(shown) > 1 else None,
                states.standing(state, now),
            )
            for state in shown
        ),
        f"通知は{where}に届きます。一覧と削除: /rules",
    )


def named_rule_changed(names: Iterable[str], text: str) -> str:
    return lines(
        f"確認のあとで{_names(names)}が変更または削除されたため、登録していません。もう一度送ってください。",
        COMMAND + name_text(text),
    )


def not_set(outcome: Choice | Lacking | Declined, text: str, command: str = COMMAND) -> str:
    heading = "この基準は登録できません。" if isinstance(outcome, Declined) else "このままでは登録できません。"
    return lines(heading, reading.not_understood(outcome, text, command=command))


def choice(asked: Choice) -> tuple[str, list[str]]:
    """Returns the question and its buttons' labels. A phone would cut a long label, so those go in the text."""
    labels = [name_text(option.label) for option in asked.options]
    if all(len(label) <= _LONGEST_LABEL for label in labels):
        return reading.question(asked), labels
    numbered = [f"{number}. {label}" for number, label in enumerate(labels, 1)]
    return lines(reading.question(asked), *numbered), numbered


def listing(shown: Sequence[RuleState], unreadable: Iterable[str], spelling: Spelling, now: datetime) -> str:
    broken = [
        f"■{name_text(name)}\n⚠️ 保存した内容を読めず、判定していません。登録し直してください。" for name in unreadable
    ]
    entries = [
        lines(
            f"■{name_text(state.rule.name)}",
            said_back(state.rule, spelling),
            states.standing(state, now, with_evidence=False),
        )
        for state in shown
    ]
    return paragraphs(f"{MARK}{LABEL}{len(entries) + len(broken)}件", *entries, *broken)


def details(state: RuleState, reach: Reach, spelling: Spelling, now: datetime) -> str:
    return paragraphs(
        states.answer(state, now),
        lines(said_back(state.rule, spelling), *notes.reach_notes(reach)),
    )


def details_label(name: str) -> str:
    return f"詳しく: {name_text(name)}"


def delete_label(name: str) -> str:
    return f"削除: {name_text(name)}"


def deleted(name: str, rule: OwnRule | None, resting: Sequence[str], spelling: Spelling) -> str:
    return lines(
        f"独自基準{_names([name])}を削除しました。この基準の通知は届きません。",
        f"これを使う{_names(resting)}は、削除前の条件のまま判定を続けます。" if resting else None,
        f"内容: {said_back(rule, spelling)}" if rule else None,
    )


def erased(rules: Sequence[OwnRule], spelling: Spelling) -> str:
    """Gives a line for each rule, after those of the rules that it names."""
    in_order = sorted(rules, key=lambda rule: sum(isinstance(test, Named) for test in tests_of(rule)))
    texts = (COMMAND + to_copy(rule, spelling) for rule in in_order)
    return lines(f"独自基準{len(rules)}件も削除しました。戻すには、1行ずつ送ってください。", *texts)


def _names(names: Iterable[str]) -> str:
    return "".join(f"「{name_text(name)}」" for name in names)
