"""Mutes and quiet hours."""

from datetime import datetime, timedelta

from bot.features.settings.reading.mute_times import Quiet
from bot.preferences import Preferences, QuietHours
from bot.wording.phrases import hour_text, lines, stamp

UNMUTE = "再開する"
ALWAYS = "線状降水帯の発生、危険警報と特別警報は、設定にかかわらず必ず届きます。独自基準の通知も止まりません(休止は /rules)。"
HOW_LONG = lines(
    "通知を止める長さを選んでください(最長7日)。",
    "例: /mute 3h、/mute 6時まで",
    "毎日(16時間まで): /mute 22:00-6:00",
    "再開は /mute off",
)
NOT_MUTED = "通知は止めていないため、再開の操作はいりません。"


def typed(hours: QuietHours) -> str:
    return f"{hour_text(hours.start)}-{hour_text(hours.end)}"


def daily(hours: QuietHours | QuietHours) -> str:
    return f"毎日{hours.start:%H:%M}〜{'翌' if hours.end < hours.start else ''}{hours.end:%H:%M}"


def when(quiet: Quiet) -> str:
    if isinstance(quiet, QuietHours):
        return daily(quiet)
    if isinstance(quiet, datetime):
        return f"{stamp(quiet)}まで"
    hours, minutes = divmod(round((quiet - timedelta(days=quiet.days)) / timedelta(minutes=1)), 60)
    parts = ((quiet.days, "日"), (hours, "時間"), (minutes, "分"))
    return "".join(f"{count}{unit}" for count, unit in parts if count)


def label(quiet: Quiet) -> str:
    return f"{when(quiet)} 止める"


def in_effect(chosen: Preferences, now: datetime) -> list[str]:
    pauses = []
    if chosen.muted_until and now < chosen.muted_until:
        pauses.append(f"{stamp(chosen.muted_until)}までの一時停止")
    if chosen.quiet_hours:
        pauses.append(f"{daily(chosen.quiet_hours)}の停止")
    return pauses


def ended(chosen: Preferences, now: datetime) -> str:
    pauses = in_effect(chosen, now)
    if not pauses:
        return NOT_MUTED
    return lines(
        f"通知を再開しました。{'と、'.join(pauses)}をやめました。",
        f"毎日の停止に戻すには: /mute {typed(chosen.quiet_hours)}" if chosen.quiet_hours else None,
    )


def already_over(until: datetime) -> str:
    return f"/mute が届いたときには指定の時間({stamp(until)}まで)を過ぎていたため、実行していません。必要なら、もう一度送ってください。"


def muted(until: datetime, hours: QuietHours | None) -> str:
    return lines(
        f"{stamp(until)}まで通知を止めます。その後は自動で再開し、その時点の状況をお知らせします。",
        f"{daily(hours)}の停止も続きます。" if hours else None,
        ALWAYS,
        "すぐに再開するには: /mute off",
    )


def quiet_hours(hours: QuietHours) -> str:
    return lines(
        f"{daily(hours)}は、警報も含めて通知を止めます。変化があれば、{hours.end:%H:%M}にその時点の状況をお知らせします。",
        ALWAYS,
        "やめるには: /mute off",
    )


def hours_label(count: int) -> str:
    return f"{count}時間"
