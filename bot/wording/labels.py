"""The labels of the buttons that several features offer."""

from bot.facts.places.choices import OfferedPlace
from bot.language.request import Intent

WHOLE_SHEET = "全基準"
DETAILS = "詳しく"
HISTORY = "最近の変化"
HELP = "使い方"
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
    return f"{title}の状況" if title else QUESTIONS[Intent.NOW]


def place(choice: OfferedPlace, *, in_full: bool) -> str:
    if not in_full:
        return choice.name
    area = choice.place.areas[0]
    district = f"({area.district})" if choice.has_twin else ""
    return f"{area.prefecture} {choice.name}{district}"
