"""Notices: what chats and operators are told that is not about the weather."""

from collections.abc import Sequence
from datetime import timedelta

from bot.chats import DESTINATION, channel_of, id_in_channel
from bot.features.operators.wording.commands import bullets, listing_faults
from bot.features.operators.wording.differences import difference_lines, is_known_change
from bot.features.rules.wording.evidence import LABEL, MARK, name_text, quoted_names
from bot.notices import (
    AreaChanged,
    BotChanged,
    DeliveryChanged,
    DestinationFailing,
    DestinationRecovered,
    DestinationsRemoved,
    HolidaysLeftOut,
    HostClock,
    ListingFaulty,
    Notice,
    RecipientsRefused,
    RuleBroken,
    RuleReread,
    RuleResumed,
    SheetRevised,
    SheetWithdrawn,
    SourcesChanged,
    TelegramChanged,
    Trouble,
    Unconfirmed,
    Worded,
)
from bot.wording.phrases import credit_line, lines, listed, paragraphs


def notice_text(notice: Notice, can_answer: bool = True) -> str:
    match notice:
        case SheetRevised():
            return _sheet_revised(notice)
        case SheetWithdrawn():
            return _sheet_withdrawn(notice, can_answer)
        case AreaChanged():
            return _area_changed(notice, can_answer)
        case SourcesChanged():
            return _sources_changed(notice, can_answer)
        case HostClock():
            return _host_clock(notice.ahead_by)
        case DeliveryChanged():
            return _delivery_changed(notice)
        case DestinationFailing():
            advice = "届くまで送り直します。アドレスが変わったのであれば、宛先ファイルを直して読み直してください。"
            return lines(f"⚠️ 宛先「{notice.name}」に通知が届いていません", notice.reason, advice)
        case DestinationRecovered():
            return f"✅ 宛先「{notice.name}」に通知がまた届くようになりました"
        case Unconfirmed():
            return lines(
                f"⚠️ 宛先「{id_in_channel(notice.chat)}」に通知が届いたか確認できません",
                f"通知: {notice.headline}",
                f"{notice.sends}回送っても応答がなかったため、この通知の再送をやめました。届いているか、ほかの方法で確かめてください。",
            )
        case RecipientsRefused():
            heading = f"⚠️ 宛先「{notice.name}」の一部のアドレスに届いていません"
            return lines(bullets(heading, notice.remarks), "ほかのアドレスには届いています。")
        case DestinationsRemoved():
            advice = f"間違いであれば、{notice.kept.days}日以内に書き戻して読み直すと、続きから通知します。"
            return lines(bullets("⚠️ 宛先ファイルから消えた宛先への通知を止めました", notice.names), advice)
        case ListingFaulty():
            return listing_faults(notice.faults) or ""
        case TelegramChanged():
            return _telegram_changed(notice.fault)
        case BotChanged():
            return _bot_changed(notice)
        case RuleBroken() | RuleReread() | HolidaysLeftOut() | RuleResumed():
            return _about_rules(notice, can_answer)
        case Worded():
            return notice.text


def _about_rules(notice: RuleBroken | RuleReread | HolidaysLeftOut | RuleResumed, can_answer: bool) -> str:
    match notice:
        case RuleBroken():
            return _rule_broken(notice, can_answer)
        case RuleReread():
            return _rule_reread(notice, can_answer)
        case HolidaysLeftOut():
            return _holidays_left_out(notice, can_answer)
        case RuleResumed():
            return f"{MARK}{LABEL}{name_text(notice.name)} の休止が終わり、再開しました。"


def _sheet_revised(notice: SheetRevised) -> str:
    news = "基準が変わりました" if is_known_change(notice.differences) else "基準表が新しくなりました"
    changed = difference_lines(notice.differences)
    return lines(f"📋 {notice.area}の{news}", *changed, credit_line(notice.office, notice.as_of))


def _sheet_withdrawn(notice: SheetWithdrawn, can_answer: bool) -> str:
    answers = "基準の回答と" if can_answer else ""
    return f"📋 {notice.area}の基準表が取り下げられました。取得し直すまで、{answers}【観測】の通知は止まります。"


def _area_changed(notice: AreaChanged, can_answer: bool) -> str:
    if notice.successors:
        return f"📋 気象庁の区域の変更により、{notice.old}の通知を{listed(notice.successors)}に引き継ぎました。"
    return lines(
        f"⚠️ {notice.old}が気象庁の区域一覧からなくなり、引き継ぎ先が分かりません。",
        "/subscribe に新しい市町村名を付けて送り、通知を始め直してください。"
        if can_answer
        else "この区域の通知は届きません。ボットの運用者に、市町村の設定の変更を頼んでください。",
    )


def _rule_broken(notice: RuleBroken, can_answer: bool) -> str:
    name = name_text(notice.name)
    if notice.mended:
        return f"✅{LABEL}{name} の判定を再開しました。"
    if notice.chat is not None:
        own_id = id_in_channel(notice.chat)
        owner = f"宛先「{own_id}」" if channel_of(notice.chat) == DESTINATION else f"チャット {own_id} "
        return f"⚠️ {owner}の独自基準 {name} を判定できません。ログを確認してください。"
    remedy = "/rule で同じ名前で登録し直してください。" if can_answer else "ボットの運用者に知らせてください。"
    return lines(
        f"⚠️{LABEL}{name} の判定が止まっています",
        f"ボットの内部の問題で、該当しても通知できません。{remedy}",
    )


def _rule_reread(notice: RuleReread, can_answer: bool) -> str:
    name, text = name_text(notice.name), name_text(notice.text)
    until_now = "これまでは、解除されたときではなく、その時刻にまだ発表中のときに「該当します」とお知らせしていました。"
    if notice.renamed is None:
        return lines(
            f"⚠️{LABEL}「{name}」の読み方を直しました",
            f"登録された文: {text}",
            until_now,
            "これからは、その時刻までに解除されていれば該当です。解除されていないときも、その旨をお知らせします。",
            f"名前や対応をこれまでの読み方に合わせていた場合は、{'/rule で登録し直して' if can_answer else 'ボットの運用者に変更を頼んで'}ください。",
        )
    return lines(
        f"⚠️{LABEL}「{name}」は登録し直してください",
        f"登録された文: {text}",
        until_now,
        f"この文は自動では直せないため、名前を「{name_text(notice.renamed)}」に変えました。引き続き、発表中なら該当です。",
        "解除を条件にするには、「暴風警報が10時までに解除されたら」のような文を"
        + (
            " /rule で送ってください。古い基準は /rules で削除できます。"
            if can_answer
            else "設定するよう、ボットの運用者に頼んでください。"
        ),
    )


def _holidays_left_out(notice: HolidaysLeftOut, can_answer: bool) -> str:
    names = quoted_names(notice.names)
    remedy = "/rule で登録し直して" if can_answer else "設定するよう、ボットの運用者に頼んで"
    return lines(
        f"⚠️{LABEL}「平日」に祝日を含めないようにしました",
        f"対象: {names or 'これから登録する基準'}",
        "これからは、祝日や振替休日を平日として判定・通知しません。",
        f"祝日も含めるには、「平日」を「月曜から金曜」に変えて{' ' if can_answer else ''}{remedy}ください。",
    )


def _sources_changed(notice: SourcesChanged, can_answer: bool) -> str:
    faults = [f"{source.label}: {fault}" for source, fault in notice.faults.items()]
    failing = bullets("⚠️ 気象庁のデータの取得に問題があります", faults)
    recovered = listed(source.label for source in notice.recovered)
    meanwhile = "基準についての質問には答えられます。" if can_answer else ""
    return paragraphs(
        failing and lines(failing, f"復旧するまで自動で取得し直します。{meanwhile}"),
        recovered and f"✅ 取得が復旧しました: {recovered}",
    )


def _host_clock(ahead_by: timedelta | None) -> str:
    if ahead_by is None:
        return "✅ サーバーの時計が正しい時刻に戻りました。"
    direction = "進んで" if ahead_by > timedelta() else "遅れて"
    return lines(
        f"⚠️ サーバーの時計が、気象庁の時刻より約{_length(abs(ahead_by))}{direction}います",
        "通知と判定は気象庁の時刻で続けています。サーバーの時刻合わせ(NTP)を確認してください。",
    )


def _length(span: timedelta) -> str:
    minutes = round(span / timedelta(minutes=1))
    if minutes < 120:
        return f"{minutes}分"
    hours = round(minutes / 60)
    if hours < 48:
        return f"{hours}時間"
    days = round(hours / 24)
    return f"{days}日" if days < 730 else f"{round(days / 365)}年"


def _delivery_changed(notice: DeliveryChanged) -> str:
    return paragraphs(
        _chats("⚠️ 通知を届けられていないチャットがあります", notice.failing, "届くまで送り直します。"),
        _chats(
            "⚠️ ボットが投稿できなくなったチャットがあります",
            notice.given_up,
            "ふだんの通知は止めますが、気象庁の発表があるたびに送ってみます。市町村の登録と設定は1年間残します。",
        ),
        _chats("✅ 通知がまた届くようになりました", notice.recovered, ""),
    )


def _chats(heading: str, troubles: Sequence[Trouble], advice: str) -> str | None:
    named = bullets(
        heading,
        [
            f"チャット {id_in_channel(trouble.chat)}" + (f": {trouble.reason}" if trouble.reason else "")
            for trouble in troubles
        ],
    )
    return named and lines(named, advice)


def _telegram_changed(fault: str | None) -> str:
    if fault is None:
        return "✅ Telegramにまたつながるようになりました"
    return lines(
        "⚠️ Telegramにつながりません",
        fault,
        "Telegramのチャットへの通知と回答が止まっているおそれがあります。メールとWebhookへの通知は続けます。",
    )


def _bot_changed(notice: BotChanged) -> str:
    return lines(
        f"⚠️ トークンが別のボットのものに変わりました(@{notice.before} → @{notice.now})",
        f"通知する市町村と設定はそのままです。ボットを替えたのであれば、各グループに @{notice.now} を追加してください。",
        "間違いであれば、TELEGRAM_BOT_TOKEN を戻して再起動してください。届かなかった警報はそのとき届きます。",
    )
