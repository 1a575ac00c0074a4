"""The replies to /subscribe, /unsubscribe and /subscriptions."""

from collections.abc import Sequence
from datetime import datetime

from bot.features.settings.wording.menu import settings
from bot.preferences import Preferences
from bot.wording import examples
from bot.wording.phrases import lines, listed, paragraphs
from bot.wording.regions import WARNINGS_ONLY

SUBSCRIBE = "通知を始める"
UNSUBSCRIBE = "通知をやめる"
NO_SUBSCRIPTIONS = lines("通知中の市町村はありません。", examples.command("subscribe"))
WHICH_TO_LEAVE = "どの市町村の通知をやめますか?\nすべてやめて、設定と独自基準も消すには: /unsubscribe all"


def offer(command: str, names: Sequence[str], *, has_button: bool) -> str:
    return f"{'下のボタンを押すか、' if has_button else ''}/{command} {' '.join(names)} と送ってください。"


def forgotten(names: Sequence[str], erased: str | None) -> str:
    return paragraphs(
        "すべての通知をやめ、このチャットの設定を消しました。",
        lines("通知を元に戻すには、次の行を送ってください。", f"/subscribe {' '.join(names)}")
        if names
        else "通知中の市町村はありませんでした。",
        erased,
    )


def already_subscribed(title: str, state: str) -> str:
    return lines(f"{title}はすでに通知中です。通知はここに届きます。", state)


def regions_already_subscribed(names: Sequence[str]) -> str:
    return lines(f"{listed(names)}はすでに通知しています。通知はここに届きます。", WARNINGS_ONLY)


def now_by_name(names: Sequence[str]) -> str:
    return f"{listed(names)}は、【観測】と【見通し】も通知します。"


def warnings_only(name: str) -> str:
    """Names a region in the list of subscriptions."""
    return f"{name}(気象庁発表と早期注意情報のみ)"


def cannot_subscribe(title: str) -> str:
    return (
        f"{title}は気象庁の区域一覧で確認できていないため、通知を始められません。基準についての質問には答えられます。"
    )


def too_many_subscriptions(most: int) -> str:
    return f"ひとつのチャットに通知できるのは{most}区域までです。これを超えるため、今回はどれも追加していません。"


def without_sheet(explanation: str) -> str:
    return lines(
        explanation, "【気象庁発表】と【見通し】は届きます。【観測】は、基準表が使えるようになるまで届きません。"
    )


def unsubscribed(left: Sequence[str], never: Sequence[str]) -> str:
    return lines(
        f"{listed(left)}の通知をやめました。" if left else None,
        f"{listed(never)}は、もともと通知していません。" if never else None,
    )


def subscriptions(titles: Sequence[str], preferences: Preferences, now: datetime) -> str:
    return paragraphs(lines("通知中の市町村", *(f"・{title}" for title in titles)), settings(preferences, now))
