"""The labels of buttons."""

from bot.facts.places.choices import OfferedPlace
from bot.language.request import Intent
from bot.wording.phrases import ladder_name
from criteria.hazards import Hazard, Level, warning_name

WHOLE_SHEET = "全基準"
ORIGINAL = "原本"
DETAILS = "詳しく"
HISTORY = "最近の変化"
HELP = "使い方"
SUBSCRIBE = "通知を始める"
UNSUBSCRIBE = "通知をやめる"
HAZARDS = "現象を選ぶ"
STATIONS = "観測所を選ぶ"
ADVISORY_OUTLOOKS = "注意報級の見通し"
MEDIUM_CHANCES = "早期注意情報の[中]"
UNDATED_FROST = "霜の観測"
BACK = "戻る"
UNMUTE = "再開する"
CONFIRM = "取り込む"
CANCEL = "やめる"
# What a button that asks a question of each kind is called.
QUESTIONS = {
    Intent.NOW: "いまの状況",
    Intent.CRITERIA: "基準",
    Intent.IN_FORCE: "発表中の警報",
    Intent.SINCE: "いつから",
    Intent.TIMES: "発表の回数",
    Intent.COURSE: "これまでの経過",
    Intent.HISTORY: HISTORY,
    Intent.READING: "観測値",
    Intent.MARGIN: "基準との差",
    Intent.UNTIL: "いつまで",
    Intent.PEAK: "ピーク",
    Intent.OUTLOOK: "今後の見通し",
    Intent.NEARBY: "周辺の状況",
    Intent.ALIVE: "動作の確認",
    Intent.HELP: HELP,
}


def now(title: str = "") -> str:
    return f"{title}の状況" if title else "いまの状況"


def criterion(hazard: Hazard, level: Level) -> str:
    return f"{warning_name(hazard, level)}の基準"


def ladder(hazard: Hazard) -> str:
    return f"{ladder_name(hazard)}の基準"


def switch(name: str, *, on: bool) -> str:
    return f"{'✅' if on else '⬜'} {name}"


def place(choice: OfferedPlace, *, in_full: bool) -> str:
    if not in_full:
        return choice.name
    area = choice.place.areas[0]
    district = f"({area.district})" if choice.has_twin else ""
    return f"{area.prefecture} {choice.name}{district}"


def hours(count: int) -> str:
    return f"{count}時間"
