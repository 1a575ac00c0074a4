"""Settings offered for a wish in words, and what a press confirms."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from bot.features.settings.reading.mute_times import Quiet
from bot.features.settings.wording import muting
from bot.features.settings.wording.menu import KINDS, MINIMUMS
from bot.preferences import Preferences
from bot.watch.status import NewsKind
from bot.wording.phrases import lines
from criteria.hazards import Hazard, Level

SETTINGS = "通知の設定"
FOR_ALL_TOWNS = "設定は、このチャットのすべての市町村に共通です。"
NOT_UNDERSTOOD = (
    "ご希望どおりの設定は見つかりませんでした。下のボタンで設定を開くか、時間で止めるなら /mute を送ってください。"
)
NOT_YET_MUTED = "まだ止めていません。管理者が下のボタンを押すと止まります。"

_PRESS = "管理者が下のボタンを押すと、"
# Bulletins are switched with a hazard, which whoever turns it off may not expect.
_ALSO_STOPS = {Hazard.THUNDER: "竜巻の情報", Hazard.RAIN: "記録的短時間大雨などの速報", Hazard.SNOW: "短時間大雪の速報"}


class SettingWords(NamedTuple):
    label: str
    stem: str  # of a sentence, to take ます or ました
    caution: str | None = None


def minimum(level: Level) -> SettingWords:
    caution = {Level.WARNING: "注意報は届かなくなります。", Level.DANGER: "注意報と警報は届かなくなります。"}.get(level)
    return SettingWords(f"{MINIMUMS[level]}にする", f"通知を{MINIMUMS[level]}にし", caution)


def kind(which: NewsKind, *, on: bool) -> SettingWords:
    return _switch(f"【{KINDS[which]}】", on=on)


def hazards(named: Sequence[Hazard], *, on: bool) -> SettingWords:
    also = ["警報"] if any(Level.WARNING in hazard.levels for hazard in named) else []
    also += [_ALSO_STOPS[hazard] for hazard in named if hazard in _ALSO_STOPS]
    caution = f"注意報だけでなく、{'、'.join(also)}も届かなくなります。" if also and not on else None
    return _switch(_names(named), on=on)._replace(caution=caution)


def only_hazards(named: Sequence[Hazard]) -> SettingWords:
    names = _names(named)
    return SettingWords(f"{names}だけにする", f"通知を{names}だけにし", "ほかの現象は、警報も届かなくなります。")


def offer(change: SettingWords) -> str:
    return lines(f"{_PRESS}{change.stem}ます。", change.caution, muting.ALWAYS if change.caution else None)


def done(change: SettingWords) -> str:
    return f"{change.stem}ました。変更は /settings"


def offer_quiet(quiet: Quiet) -> str:
    return lines(f"{_PRESS}{muting.when(quiet)}、警報も含めて通知を止めます。", muting.ALWAYS)


def offer_to_resume(chosen: Preferences, now: datetime) -> str:
    pauses = muting.in_effect(chosen, now)
    return f"{_PRESS}{'と、'.join(pauses)}をやめて、通知を再開します。" if pauses else muting.NOT_MUTED


def _switch(name: str, *, on: bool) -> SettingWords:
    if on:
        return SettingWords(f"{name}を通知する", f"{name}の通知をオンにし")
    return SettingWords(f"{name}の通知を止める", f"{name}の通知を止め")


def _names(named: Sequence[Hazard]) -> str:
    return "・".join(hazard.term() for hazard in named)
