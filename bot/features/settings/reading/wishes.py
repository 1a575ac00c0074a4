"""Which setting a wish in words asks for: 通知止めて, 警報だけにして, 雷は要らない."""

from collections.abc import Sequence
from datetime import datetime, time
from enum import Enum, auto
from typing import NamedTuple

from bot.features.settings.reading.mute_times import Quiet, quiet_in
from bot.language.data_files import Rules, beside
from bot.language.request import Want
from bot.preferences import QuietHours
from criteria.hazards import SHEET_HAZARDS, Hazard

NIGHT = QuietHours(time(22), time(6))


class Setting(Enum):
    SHOW = auto()
    UNKNOWN = auto()
    MUTE = auto()
    NIGHTS = auto()
    RESUME = auto()
    FROM_ADVISORY = auto()
    FROM_WARNING = auto()
    FROM_DANGER = auto()
    HAZARDS_ON = auto()
    HAZARDS_OFF = auto()
    HAZARDS_ONLY = auto()
    OBSERVED_ON = auto()
    OBSERVED_OFF = auto()
    OUTLOOK_ON = auto()
    OUTLOOK_OFF = auto()


class Wish(NamedTuple):
    setting: Setting
    hazards: tuple[Hazard, ...] = ()
    quiet: Quiet | None = None


_SETTINGS = Rules(beside(__file__, "wishes.tsv"))


def wish_in(text: str, wants: Sequence[Want], written: datetime) -> Wish:
    named = {kin for want in wants for kin in want.hazard.kin}
    hazards = tuple(hazard for hazard in SHEET_HAZARDS if hazard in named)
    quiet = quiet_in(text, written)
    facts = [fact for fact, holds in (("hazard", hazards), ("time", quiet)) if holds]
    name = _SETTINGS.decide(text.lower().replace(" ", ""), facts)
    if not name:
        return Wish(Setting.UNKNOWN)
    setting = Setting[name]
    return Wish(setting, hazards, NIGHT if setting is Setting.NIGHTS else quiet)
