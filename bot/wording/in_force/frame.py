"""What these answers share: their length, and how they say what is not known."""

from collections.abc import Sequence

from bot.answers.in_force.asked import Asked
from bot.answers.in_force.spells import Past, Span
from bot.answers.town import Town
from bot.watch.status import Kind
from bot.wording.fitting import Part, fit, height
from bot.wording.phrases import CREDIT, LABELS, colour_of, issuance_name, ladder_name, listed, stamp, time_of
from criteria.hazards import Hazard, Level, warning_name

MOST_LINES = 14
_MOST_NAMED = 3
NO_RIVERS = "※河川の氾濫情報と速報は未確認です。"


def framed(head: Sequence[str | None], items: Sequence[Part], tail: Sequence[str | None] = ()) -> str:
    """As many of the items as there is room for, in their order, and a count of the rest."""
    before = [Part(text) for text in head if text]
    after = [Part(text) for text in (*tail, CREDIT) if text]
    for shown in range(min(len(items), MOST_LINES), -1, -1):
        rest = [Part(f"ほか{len(items) - shown}件(下のボタンから)")] if shown < len(items) else []
        parts = [*before, *items[:shown], *rest, *after]
        if sum(height(part.least) for part in parts) <= MOST_LINES:
            break
    return fit(parts, MOST_LINES, "")


def asked_name(asked: Asked) -> str:
    if asked.hazard is None:
        return asked.level.term if asked.level else "警報・注意報"
    if asked.level:
        return warning_name(asked.hazard, asked.level)
    if asked.hazard is Hazard.FLOOD:
        return "指定河川の氾濫情報"
    if len(asked.hazard.levels) == 1:
        return warning_name(asked.hazard, asked.hazard.levels[0])
    return f"{ladder_name(asked.hazard)}の警報・注意報"


def source(past: Past) -> str:
    town = past.town
    confirmed = f"{time_of(town.confirmed, past.now)}確認" if town.confirmed and town.sure else ""
    return f"{town.title}{LABELS[Kind.ISSUED]}{confirmed}"


def doubt(past: Past) -> str | None:
    town = past.town
    if town.sure:
        return None
    since = f"{time_of(town.confirmed, past.now)}から" if town.confirmed else ""
    return f"⚠️ 警報・注意報を{since}確認できていません。いまの状況は分かりません。"


def warnings_in_force(town: Town) -> str | None:
    """For an answer about something else, which alone could read as calm."""
    warnings = sorted((each for each in town.in_force if each.level >= Level.WARNING), key=lambda each: -each.level)
    if not warnings:
        return None
    names = listed(issuance_name(each.issuance) for each in warnings[:_MOST_NAMED])
    more = f"など{len(warnings)}件" if len(warnings) > _MOST_NAMED else ""
    when = "いま" if town.sure else "最後の確認では"
    return f"{colour_of(warnings[0].issuance, warnings[0].level)} {when}{names}{more}が発表中"


def reach(past: Past, span: Span) -> str | None:
    """How far the record goes back, if the span goes as far."""
    began, has_gap = past.coverage.began, past.has_gap_in(span)
    if span.start <= began:
        return f"※記録は{stamp(began, past.now)}からです。" + ("途中に記録のない時間があります。" if has_gap else "")
    return "※途中に記録のない時間があります。" if has_gap else None
