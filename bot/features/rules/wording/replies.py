"""The replies to /rule and /rules, and to their buttons."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime, timedelta

from bot.features.rules.facts.last_storm import Trial
from bot.features.rules.facts.spelling import Spelling
from bot.features.rules.facts.states import RuleState
from bot.features.rules.facts.vocabulary import Reach
from bot.features.rules.reading.outcomes import AssumedReading, Choice, Declined, Lacking, Omission
from bot.features.rules.wording import notes, reading, states
from bot.features.rules.wording.evidence import LABEL, MARK, name_text, quoted_names
from bot.features.rules.wording.last_storm import trial_text
from bot.features.rules.wording.meaning import said_back, to_copy
from bot.own_rules.meaning import MOST_RULES, Lifted, Named, OwnRule, has_go_ahead, tests_of
from bot.store.own_rules.drafts import DRAFT_KEPT
from bot.wording import examples
from bot.wording.fitting import GAP, Part, Priority, fit
from bot.wording.phrases import lines, paragraphs

SET = "登録"
UNDO = "元に戻す"
PRESS_TO_SET = "よければ管理者が「登録」を押してください"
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
MOST_DRAFT_LINES = 14
_OMISSIONS = {
    Omission.WIDENS: "元の基準より広くなり、該当しないはずのときにも通知します",
    Omission.NARROWS: "元の基準より狭くなり、除いた条件だけに該当するときは通知しません",
}
_LONGEST_LABEL = 16
NO_RULES = lines("このチャットに独自基準はありません。", f"例: {_EXAMPLE}", "書き方: /rule")


def help_text() -> str:
    return paragraphs(
        "独自の基準を「/rule 名前: 条件」で送ると、読み方を確認してから登録できます。",
        lines(
            f"/rule 登校: 平日6時に{examples.TOWN}に暴風警報なら自宅待機、10時までに解除なら午後から登校",
            f"/rule 除雪: {examples.TOWN}で12時間の降雪が10cmで1次出動、30cmで2次出動",
            f"/rule 朝の状況: 毎朝6時に{examples.TOWN}の状況を",
        ),
        lines(
            "書ける: 警報・注意報と解除、速報、早期注意情報、見通し、雨・雪・風・気温・湿度・視程、除く、2つ以上、続いた時間、曜日・祝日・期間",
            "書けない: 水位、キキクル、避難情報、人の判断",
            f"一覧・休止・削除: /rules({MOST_RULES}件まで)",
        ),
    )


def offer(
    shown: Sequence[RuleState],
    trials: Mapping[str, Trial],
    noted: Iterable[str],
    spelling: Spelling,
    ending: str,
    now: datetime,
) -> str:
    """Words a draft. If it is long, it does without its gaps, and without the evidence that all is calm."""
    parts = [Part(f"{quoted_names(state.rule.name for state in shown)}を、次のように読みました。")]
    notes_part = [Part(f"※{note}") for note in noted]
    for state in shown:
        rule = state.rule
        parts.append(Part(lines(f"■{name_text(rule.name)}" if len(shown) > 1 else None, said_back(rule, spelling))))
        parts += notes_part if len(shown) == 1 else []
        standing = states.standing(state, now, with_evidence=has_go_ahead(rule.any_rung))
        parts += [GAP, Part(standing, {Priority.USEFUL: states.standing(state, now)})]
        parts += [Part(trial_text(rule, trials[rule.name]))] if rule.name in trials else []
    parts += notes_part if len(shown) > 1 else []
    return fit([*parts, GAP, Part(ending)], MOST_DRAFT_LINES, if_cut="")


def draft_notes(
    rules: Sequence[OwnRule], assumptions: Iterable[AssumedReading], reach: Reach, spelling: Spelling
) -> list[str]:
    return [*notes.unsaid(rules, spelling), *notes.reach_notes(reach), *reading.assumption_notes(assumptions)]


def replacing(replaced: Sequence[OwnRule], renewed: Sequence[str], spelling: Spelling) -> str:
    """Warns of what is replaced. The `renewed` rules name a replaced one, and take its new condition."""
    return lines(
        *(
            f"⚠️ 同じ名前の{quoted_names([rule.name])}を置き換えます。いまの内容: {said_back(rule, spelling)}"
            for rule in replaced
        ),
        f"これを使う{quoted_names(renewed)}も、新しい条件になります。" if renewed else None,
    )


def was_set(
    shown: Sequence[RuleState], spelling: Spelling, now: datetime, *, thread: int | None, asked_in: int | None
) -> str:
    """Says a lifting back, since a button from release 1.1 was sent under a draft that read it otherwise."""
    where = "もとのトピック" if thread != asked_in else "このトピック" if thread else "このチャット"
    return paragraphs(
        f"独自基準{quoted_names(state.rule.name for state in shown)}を登録しました。",
        *(
            lines(
                f"■{name_text(state.rule.name)}" if len(shown) > 1 else None,
                said_back(state.rule, spelling) if isinstance(state.rule.test, Lifted) else None,
                states.standing(state, now),
                notes.when_it_speaks(state.rule),
            )
            for state in shown
        ),
        f"通知は{where}に届きます。一覧と削除: /rules",
    )


def named_rule_changed(names: Iterable[str], text: str) -> str:
    return lines(
        f"確認のあとで{quoted_names(names)}が変更または削除されたため、登録していません。もう一度送ってください。",
        COMMAND + name_text(text),
    )


def not_set(outcome: Choice | Lacking | Declined, text: str, spelling: Spelling, command: str = COMMAND) -> str:
    if isinstance(outcome, Declined) and outcome.understood and outcome.omission:
        return paragraphs(
            lines("このままでは登録できません。", *reading.reasons(outcome)),
            f"これを除けば登録できますが、{_OMISSIONS[outcome.omission]}。よければ、次の行を送ってください(直してもかまいません)。",
            lines(*(COMMAND + to_copy(rule, spelling) for rule in outcome.understood)),
            None if command else "/rule は管理者が送れます。",
        )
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
        lines(
            said_back(state.rule, spelling),
            *(f"※{note}" for note in draft_notes([state.rule], (), reach, spelling)),
            notes.when_it_speaks(state.rule),
        ),
    )


def details_label(name: str) -> str:
    return f"詳しく: {name_text(name)}"


def delete_label(name: str) -> str:
    return f"削除: {name_text(name)}"


def deleted(name: str, rule: OwnRule | None, resting: Sequence[str], spelling: Spelling) -> str:
    return lines(
        f"独自基準{quoted_names([name])}を削除しました。この基準の通知は届きません。",
        f"これを使う{quoted_names(resting)}は、削除前の条件のまま判定を続けます。" if resting else None,
        f"内容: {said_back(rule, spelling)}" if rule else None,
    )


def erased(rules: Sequence[OwnRule], spelling: Spelling) -> str:
    """Gives a line for each rule, after those of the rules that it names."""
    in_order = sorted(rules, key=lambda rule: sum(isinstance(test, Named) for test in tests_of(rule)))
    texts = (COMMAND + to_copy(rule, spelling) for rule in in_order)
    return lines(f"独自基準{len(rules)}件も削除しました。戻すには、1行ずつ送ってください。", *texts)
