"""Reads a command's name and argument, and says whether it changes anything."""

import re
from typing import NamedTuple

from bot.language.words.normal_form import without_width

_ALIASES = {
    "基準": "kijun",
    "きじゅん": "kijun",
    "いま": "now",
    "今": "now",
    "状況": "now",
    "履歴": "history",
    "購読解除": "unsubscribe",
    "購読一覧": "subscriptions",
    "購読": "subscribe",
    "設定": "settings",
    "訓練": "drill",
    "ミュート": "mute",
    "使い方": "help",
    "ヘルプ": "help",
}
_COMMAND = re.compile(rf"/([a-z_0-9]+|{'|'.join(_ALIASES)}|\S*)\s*(.*)", re.DOTALL | re.IGNORECASE)
_FOR_ADMINS = ("subscribe", "unsubscribe", "settings", "mute", "drill")
_FOR_OPERATORS = ("reload", "status")
_CHANGING = ("subscribe", "unsubscribe", "mute", "drill", "reload")


class Command(NamedTuple):
    name: str
    argument: str

    @property
    def for_admins(self) -> bool:
        return self.name in _FOR_ADMINS

    @property
    def for_operators(self) -> bool:
        return self.name in _FOR_OPERATORS

    @property
    def changes(self) -> bool:
        return self.name in _CHANGING


def command_in(text: str) -> Command | None:
    match = _COMMAND.match(without_width(text).strip())
    if match is None:
        return None
    name = match[1].lower()
    return Command(_ALIASES.get(name, name), match[2].strip())
