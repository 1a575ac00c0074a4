"""How 気象防災速報 and 早期注意情報 are named wherever they appear. Neither is a warning, so neither has a colour."""

import unicodedata
from collections.abc import Sequence

from bot.facts.alarms import stretches
from bot.feeds.early_warning.values import EarlyWarning
from bot.watch.status import Bulletin, Phenomenon
from bot.wording.phrases import lines, listed, spell
from criteria.hazards import Level

EARLY_MARK = "🗓"

PHENOMENA = {
    Phenomenon.RAINBAND: "線状降水帯発生",
    Phenomenon.RAINBAND_IMMINENT: "線状降水帯直前予測",
    Phenomenon.RECORD_RAIN: "記録的短時間大雨",
    Phenomenon.SHORT_SNOW: "短時間大雪",
    Phenomenon.TORNADO: "竜巻注意",
    Phenomenon.TORNADO_SIGHTED: "竜巻目撃",
}


def bulletin_mark(status: Bulletin) -> str:
    if status.cancelled:
        return "↩️"
    return "🌪" if status.phenomenon in (Phenomenon.TORNADO, Phenomenon.TORNADO_SIGHTED) else "🚨"


def bulletin_name(status: Bulletin) -> str:
    name = PHENOMENA.get(status.phenomenon) or unicodedata.normalize("NFKC", status.title) or "気象防災速報"
    return f"{name} 取消" if status.cancelled else name


def bulletin_line(status: Bulletin) -> str:
    return f"{bulletin_mark(status)} {bulletin_name(status)}"


def bulletin_text(status: Bulletin) -> str:
    return lines(*(line.strip() for line in unicodedata.normalize("NFKC", status.text).splitlines()))


def possibility(*, high: bool) -> str:
    return f"警報級の可能性[{'高' if high else '中'}]"


def early_hazard(status: EarlyWarning) -> str:
    return status.hazard.term(Level.WARNING)


def early_spells(status: EarlyWarning, *, high: bool) -> str:
    return listed(spell(chance.start, chance.end) for chance in stretches(status, high=high))


def early_line(status: EarlyWarning, *, high: bool) -> str:
    return f"{EARLY_MARK} {early_hazard(status)} {possibility(high=high)} {early_spells(status, high=high)}"


def early_forms(statuses: Sequence[EarlyWarning], *, high: bool) -> tuple[str, str] | None:
    """Words the hazards that have 高, or else 中: by name alone, and with their hours. Returns None if none has."""
    own = [status for status in statuses if stretches(status, high=high)]
    if not own:
        return None
    title = f"{EARLY_MARK} {possibility(high=high)}"
    hours = (f"　{early_hazard(status)} {early_spells(status, high=high)}" for status in own)
    return f"{title} {listed(map(early_hazard, own))}", lines(title, *hours)


def early_change(status: EarlyWarning) -> str:
    """Describes a change of 早期注意情報, as a history lists it."""
    if not status.level:
        return f"{EARLY_MARK} {early_hazard(status)} 警報級の可能性[高][中]なし"
    return early_line(status, high=status.level >= Level.WARNING)
