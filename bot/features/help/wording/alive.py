"""Whether the bot is working, and what would explain its silence."""

from bot.features.help.facts import Vitals
from bot.features.settings.wording.menu import KINDS, MINIMUMS
from bot.features.settings.wording.muting import daily
from bot.features.subscriptions.wording import NO_SUBSCRIPTIONS
from bot.preferences import Preferences
from bot.wording.phrases import first_few, lines, time_of
from bot.wording.unconfirmed import feed_note
from criteria.hazards import SHEET_HAZARDS, Level

_MOST_NAMED = 3


def alive_text(facts: Vitals) -> str:
    confirmed = f"{time_of(facts.confirmed, facts.now)}に確認" if facts.confirmed else "未確認"
    return lines(
        _verdict(facts),
        f"警報・注意報: {confirmed}",
        feed_note(facts) if facts.sure else None,
        _readings(facts) if facts.has_stations else None,
        f"通知中: {first_few(facts.followed, _MOST_NAMED, '件')}" if facts.followed else NO_SUBSCRIPTIONS,
        (_filters(facts) or "変化があったときだけ通知します。") if facts.followed else None,
    )


def _verdict(facts: Vitals) -> str:
    if not facts.sure:
        return "⚠️ 気象庁の警報・注意報を確認できていません。通知がなくても、安全とは限りません。"
    if facts.chosen.muted(facts.now):
        return "動いていますが、通知は一時停止中です。"
    return "動いています。"


def _readings(facts: Vitals) -> str:
    if facts.observed is None:
        return "⚠️ 観測値: まだ届いていません"
    when = time_of(facts.observed, facts.now)
    return f"⚠️ 観測値: {when}から届いていません" if facts.readings_late else f"観測値: {when}の値まで取得"


def _filters(facts: Vitals) -> str:
    chosen = facts.chosen
    until = chosen.muted_until
    return lines(
        f"{time_of(until, facts.now)}まで停止(再開は /mute off)" if until and facts.now < until else None,
        f"{daily(chosen.quiet_hours)}は通知を止めています。" if chosen.quiet_hours else None,
        f"通知は{MINIMUMS[chosen.minimum]}だけです。" if chosen.minimum > Level.ADVISORY else None,
        _left_out(chosen),
    )


def _left_out(chosen: Preferences) -> str | None:
    off = [name for kind, name in KINDS.items() if kind in chosen.kinds_off]
    off += [hazard.term() for hazard in SHEET_HAZARDS if hazard in chosen.hazards_off]
    return f"通知しない設定: {first_few(off, _MOST_NAMED, '件')}(/settings)" if off else None
