"""A chat's settings, as /settings shows them."""

from collections.abc import Sequence
from datetime import datetime

from bot.features.settings.wording import muting
from bot.preferences import Preferences
from bot.watch.status import NewsKind
from bot.wording.phrases import lines, listed, stamp
from criteria.hazards import SHEET_HAZARDS, Level

KINDS = {NewsKind.ISSUED: "気象庁発表", NewsKind.OBSERVED: "観測", NewsKind.OUTLOOK: "見通し"}
MINIMUMS = {Level.ADVISORY: "注意報以上", Level.WARNING: "警報以上", Level.DANGER: "危険警報以上"}
# The labels of buttons.
HAZARDS = "現象を選ぶ"
STATIONS = "観測所を選ぶ"
ADVISORY_OUTLOOKS = "注意報級の見通し"
MEDIUM_CHANCES = "早期注意情報の[中]"
UNDATED_FROST = "霜の観測"
BACK = "戻る"

WHICH_HAZARDS = "通知する現象を選んでください(✅が通知あり)。"
WHICH_STATIONS = "【観測】に使う観測所を選んでください(✅が使用中)。"
NO_STATIONS = "選べる観測所がありません。先に /subscribe で市町村の通知を始めてください。"


def erased_settings(chosen: Preferences, added: Sequence[str], dropped: Sequence[str], now: datetime) -> str:
    return lines(
        "消した設定(/settings で選び直せます)",
        _choices(chosen, now),
        f"・追加した観測所: {listed(added)}" if added else None,
        f"・外した観測所: {listed(dropped)}" if dropped else None,
        f"毎日の停止に戻すには: /mute {muting.typed(chosen.quiet_hours)}" if chosen.quiet_hours else None,
    )


def settings(chosen: Preferences, now: datetime) -> str:
    return lines("通知の設定", _choices(chosen, now), muting.ALWAYS)


def _choices(chosen: Preferences, now: datetime) -> str:
    off = listed(hazard.term() for hazard in SHEET_HAZARDS if hazard in chosen.hazards_off)
    return lines(
        f"・レベル: {MINIMUMS[chosen.minimum]}",
        f"・種類: {listed(name for kind, name in KINDS.items() if kind not in chosen.kinds_off) or 'なし'}",
        f"・現象: {f'{off}を除く' if off else 'すべて'}",
        f"・見通し: {'注意報級' if chosen.advisory_outlooks else '警報級'}から",
        f"・早期注意情報: {'[高]と[中]' if chosen.medium_chances else '[高]のみ'}",
        f"・霜の観測(時期の定めがない区域): {'通知する' if chosen.undated_frost else '通知しない'}",
        f"・{stamp(chosen.muted_until)}まで一時停止中" if chosen.muted_until and now < chosen.muted_until else None,
        f"・{muting.daily(chosen.quiet_hours)}は停止" if chosen.quiet_hours else None,
    )


def rule_count(count: int) -> str | None:
    return f"独自基準: {count}件(一覧は /rules)" if count else None


def switch(name: str, *, on: bool) -> str:
    return f"{'✅' if on else '⬜'} {name}"
