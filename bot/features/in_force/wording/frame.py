"""What these answers share: their length, and how they say what is not known."""

from collections.abc import Sequence

from bot.features.in_force.facts.asked import AskedWarning
from bot.features.in_force.facts.past import Past
from bot.watch.status import NewsKind
from bot.wording.fitting import Part, fit, height
from bot.wording.phrases import CREDIT, LABELS, ladder_name, stamp, time_of
from bot.wording.unconfirmed import FeedKnown
from criteria.hazards import Hazard, warning_name

MOST_LINES = 14


def framed(
    head: Sequence[str | None],
    items: Sequence[Part],
    tail: Sequence[str | None] = (),
    *,
    total: int = 0,
    taken: int = 0,
) -> str:
    """Shows as many of the items as there is room for, in their order, and counts the rest.

    `total` is how many there are, where `items` has only the first of them. `taken` lines are left free.
    """
    before = [Part(text) for text in head if text]
    after = [Part(text) for text in (*tail, CREDIT) if text]
    for shown in range(min(len(items), MOST_LINES), -1, -1):
        rest = [Part(f"ほか{max(total, len(items)) - shown}件(下のボタンから)")] if shown < len(items) else []
        parts = [*before, *items[:shown], *rest, *after]
        if sum(height(part.least) for part in parts) <= MOST_LINES - taken:
            break
    return fit(parts, MOST_LINES - taken, "")


def asked_name(asked: AskedWarning) -> str:
    if asked.hazard is None:
        return asked.level.term if asked.level else "警報・注意報"
    if asked.level:
        return warning_name(asked.hazard, asked.level)
    if asked.hazard is Hazard.FLOOD:
        return "指定河川の氾濫情報"
    if len(asked.hazard.levels) == 1:
        return warning_name(asked.hazard, asked.hazard.levels[0])
    return f"{ladder_name(asked.hazard)}の警報・注意報"


def absent_name(asked: AskedWarning, facts: FeedKnown) -> str:
    """Names what can be said not to be out. A bare 警報 takes in the river forecasts."""
    return asked_name(asked) if asked.hazard or facts.rivers_known else f"河川以外の{asked_name(asked)}"


def source(past: Past) -> str:
    town = past.town
    confirmed = f"{time_of(town.confirmed, past.now)}確認" if town.confirmed and town.sure else ""
    return f"{town.title}{LABELS[NewsKind.ISSUED]}{confirmed}"


def doubt(past: Past) -> str | None:
    town = past.town
    if town.sure:
        return None
    since = f"{time_of(town.confirmed, past.now)}から" if town.confirmed else ""
    return f"⚠️ 警報・注意報を{since}確認できていません。いまの状況は分かりません。"


def reach(past: Past, asked: Sequence[AskedWarning] = ()) -> str | None:
    """Says how far the record goes back, if the span goes as far. With nothing asked, it is about 速報."""
    has_gap = past.has_gap(asked)
    if past.span.start <= past.began:
        return f"※記録は{stamp(past.began, past.now)}からです。" + (
            "途中に記録のない時間があります。" if has_gap else ""
        )
    return "※途中に記録のない時間があります。" if has_gap else None
